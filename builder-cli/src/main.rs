//! The `morphis` command.

fn main() -> std::process::ExitCode {
    morphishash_builder::cli::main(std::env::args_os())
}
