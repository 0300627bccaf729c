//! The `esox` command. All I/O is in [`cli`]; the library has none.

#![forbid(unsafe_code)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
