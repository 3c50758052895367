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

apt_get() {
    local sudo=()
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0 "$@" </dev/null >&2
}

# Refreshes apt's lists, once. A source that is out of reach may not be one that is needed, so that is no error yet.
refresh_packages() {
    [[ ${PACKAGES_REFRESHED:-} ]] || apt_get update || say "some package lists could not be refreshed"
    PACKAGES_REFRESHED=1
}

# present COMMAND|/FILE
present() {
    if [[ $1 == /* ]]; then [[ -e $1 ]]; else command -v "$1" >/dev/null; fi
}

# need COMMAND|/FILE [PACKAGE...]: if it is missing, installs the Debian packages (by default, the one of its name).
need() {
    local wanted=$1
    present "$wanted" && return
    (($# == 1)) || shift
    present apt-get || die "$wanted is missing: install it (Debian has it in: $*)"
    say "$wanted is missing: installing $*"
    refresh_packages
    apt_get install -y --no-install-recommends "$@" || die "could not install $*: install $wanted yourself"
    present "$wanted" || die "$wanted is still missing after installing $*"
}

# need_component NAME SUBCOMMAND: a part of the Rust toolchain, such as `need_component rustfmt fmt`.
need_component() {
    cargo "$2" --version &>/dev/null && return
    say "$1 is missing: installing it with rustup"
    rustup component add "$1" || die "could not install $1: add it to your Rust toolchain"
}

# cross TARGET SUBCOMMAND [ARGUMENT...]: cargo for another target, in the current directory.
cross() {
    "$ROOT/tests/cross" "$@"
}

# emulate TARGET ELF [QEMU-ARGUMENT...]: runs a semihosted program on the target's board. Its output and exit status are the program's.
emulate() {
    local board
    case $1 in
    thumbv6m-*) need qemu-system-arm && board=(qemu-system-arm -M microbit) ;;
    thumbv7m-*) need qemu-system-arm && board=(qemu-system-arm -M mps2-an385) ;;
    riscv32*) need qemu-system-riscv32 qemu-system-misc && board=(qemu-system-riscv32 -M virt -bios none) ;;
    *) die "no board is known for $1" ;;
    esac
    timeout 120 "${board[@]}" -nic none -display none -monitor none -serial none \
        -semihosting-config enable=on,target=native -kernel "$2" "${@:3}" </dev/null
}

present cargo || die "cargo is missing: install Rust, as https://rustup.rs describes"
