//! The `tumble` program.

fn main() -> std::process::ExitCode {
    // Without this variable, as in most containers, Mesa prints an error of its own about Wayland.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet to read the environment.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    tumble::internal::main()
}
