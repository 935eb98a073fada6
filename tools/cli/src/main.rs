//! The `polyntt` command.

fn main() -> std::process::ExitCode {
    polyntt_cli::main()
}
