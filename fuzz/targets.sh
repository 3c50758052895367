# Sourced by fuzz/run and tests/parts/fuzz: lists the Rust targets, and says how each is run.
# shellcheck shell=bash

TARGETS=()
for source in fuzz/src/bin/*.rs; do
    TARGETS+=("$(basename "$source" .rs)")
done

# configure TARGET: sets `seeds` to the folders of its first inputs, and `options` to those for libFuzzer.
configure() {
    seeds=("fuzz/seeds/$1") options=(-max_len=2048 -timeout=10)
    case $1 in
    reader | storage | c) seeds=(tests/golden/blobs) ;;
    command) seeds=(tests/golden/{blobs,columns}) ;;
    esac
    # A command's output is dropped, and so is the message of a panic: run the saved input again to see that.
    [[ $1 != *command ]] || options+=(-close_fd_mask=3)
}
