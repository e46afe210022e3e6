//! The `tumble` program.

fn main() -> std::process::ExitCode {
    tumble::internal::main()
}
