# Sourced by the scripts in tests/ and .ci/: goes to the project's root, and defines how to install what is missing.
# shellcheck shell=bash

set -euo pipefail
ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
[[ ${KEEP_DIRECTORY:-} ]] || cd "$ROOT"

say() {
    echo "==> $*" >&2
}

die() {
    echo "error: $*" >&2
    exit 1
}

# The exit status of a part that cannot run on this machine.
SKIPPED=77

# skip REASON: ends a part that cannot run on this machine, which tests/run then reports as skipped, or in CI as failed.
skip() {
    say "skipped: $*"
    exit $SKIPPED
}

# Every script takes `--yes` anywhere among its arguments, and passes it on to the scripts that it runs.
for argument in "$@"; do
    shift
    if [[ $argument == --yes ]]; then export MORPHISHASH_YES=1; else set -- "$@" "$argument"; fi
done

# confirm_sudo PURPOSE: asks before sudo is used, unless the user is root, gave `--yes`, or this is CI.
confirm_sudo() {
    local answer
    ((EUID != 0)) && [[ ! ${MORPHISHASH_YES:-} && ! ${CI:-} && ${SUDO_ALLOWED_FOR:-} != "$1" ]] || return 0
    { printf 'Run `sudo apt-get` to %s? [y/N] ' "$1" >/dev/tty && read -r answer </dev/tty; } 2>/dev/null ||
        die "there is no terminal on which to ask before using sudo: $1 yourself, or pass --yes"
    [[ $answer == [yY]* ]] || die "nothing was installed: $1 yourself, and run this again"
    SUDO_ALLOWED_FOR=$1
}

# apt_get PURPOSE ARGUMENT...
apt_get() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
    confirm_sudo "$1"
    ((EUID == 0)) || command=(sudo "${command[@]}")
    "${command[@]}" "${@:2}" </dev/null >&2
}

# refresh_packages PURPOSE: refreshes apt's lists, once. An unreachable source may not be needed, so it is not an error.
refresh_packages() {
    [[ ${PACKAGES_REFRESHED:-} ]] || apt_get "$1" update || say "some package lists could not be refreshed"
    PACKAGES_REFRESHED=1
}

# exclusively COMMAND...: runs it while no other part installs anything. tests/run sets the lock if parts run side by side.
exclusively() {
    if [[ ${INSTALL_LOCK:-} ]]; then
        { flock 9 && "$@"; } 9>"$INSTALL_LOCK"
    else
        "$@"
    fi
}

# present COMMAND|/FILE
present() {
    if [[ $1 == /* ]]; then [[ -e $1 ]]; else command -v "$1" >/dev/null; fi
}

# need COMMAND|/FILE [PACKAGE...]: if it is missing, installs the Debian packages (by default, the one of its name).
need() {
    exclusively install_if_missing "$@"
}

install_if_missing() {
    local wanted=$1
    present "$wanted" && return
    (($# == 1)) || shift
    present apt-get || die "$wanted is missing: install it (Debian has it in: $*)"
    say "$wanted is missing: installing the Debian packages $*"
    refresh_packages "install $*"
    apt_get "install $*" install -y --no-install-recommends "$@" || die "could not install $*: install $wanted yourself"
    present "$wanted" || die "$wanted is still missing after installing $*"
}

# need_component NAME SUBCOMMAND: a part of the Rust toolchain, such as `need_component rustfmt fmt`.
need_component() {
    cargo "$2" --version &>/dev/null && return
    say "$1 is missing: installing it with rustup"
    exclusively rustup component add "$1" || die "could not install $1: add it to your Rust toolchain"
}

# add_target TARGET: installs Rust's library for a target with rustup, unless it is there. It fails if rustup has none.
add_target() {
    exclusively add_target_if_missing "$1"
}

add_target_if_missing() {
    compgen -G "$(rustc --print target-libdir --target "$1")/libcore-*.rlib" >/dev/null && return
    present rustup && rustup target list | grep -Fx "$1" >/dev/null || return
    say "the target $1 is missing: installing it with rustup"
    timeout 180 rustup target add "$1" >&2
}

# need_morphis: builds the command unless MORPHIS names one already, and puts it on the PATH.
need_morphis() {
    if [[ ! ${MORPHIS:-} ]]; then
        # An example brings in the tests' dependencies and their features, so this shares its build with `cargo test`.
        (cd "$ROOT" && cargo build --quiet --locked --bin morphis --example regenerate)
        # The command gets a folder of its own, because Cargo's also has a fuzz target that would hide GNU gperf.
        MORPHIS=${CARGO_TARGET_DIR:-$ROOT/target}/command/morphis
        mkdir -p "${MORPHIS%/*}" && ln -sf ../debug/morphis "$MORPHIS"
    fi
    export MORPHIS
    PATH=${MORPHIS%/*}:$PATH
}

# cross TARGET SUBCOMMAND [ARGUMENT...]: cargo for another target, in the current directory.
cross() {
    "$ROOT/tests/cross" "$@"
}

# emulate TARGET ELF [QEMU-ARGUMENT...]: runs a semihosted program on the target's board. Its output and exit status are the program's.
emulate() {
    local board
    case $1 in
    thumbv6m-*) need qemu-system-arm && board=(qemu-system-arm -M microbit -global nrf51-soc.flash-size=1048576) ;;
    thumbv7m-*) need qemu-system-arm && board=(qemu-system-arm -M mps2-an385) ;;
    riscv32*) need qemu-system-riscv32 qemu-system-misc && board=(qemu-system-riscv32 -M virt -bios none) ;;
    *) die "no board is known for $1" ;;
    esac
    timeout 120 "${board[@]}" -nic none -display none -monitor none -serial none \
        -semihosting-config enable=on,target=native -kernel "$2" "${@:3}" </dev/null
}

present cargo || die "cargo is missing: install Rust, as https://rustup.rs describes"
