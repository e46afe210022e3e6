//! The `tumble` program.

use std::process::ExitCode;

/// The status with which Rust ends a program that panics.
const PANICKED: u8 = 101;

fn main() -> ExitCode {
    // Without this variable, as in most containers, Mesa prints an error of its own about Wayland.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet to read the environment.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    #[cfg(unix)]
    if is_hangup_ignored() {
        tumble::internal::keep_ignoring_hangups();
    }
    let status = std::panic::catch_unwind(tumble::internal::main).unwrap_or(PANICKED.into());
    #[cfg(windows)]
    if status != ExitCode::SUCCESS {
        keep_own_console_open();
    }
    status
}

/// Whether the program was started with SIGHUP ignored, as `nohup` starts it.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    // SAFETY: all zeros are a valid `sigaction`. With no new action, the call only reads the present one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// A program that was double-clicked has a console to itself, which would close with the error unread.
#[cfg(windows)]
fn keep_own_console_open() {
    use std::io::IsTerminal;

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetConsoleProcessList(ids: *mut u32, capacity: u32) -> u32;
    }
    let mut id = 0;
    // SAFETY: it writes at most `capacity` ids, and returns how many processes share the console.
    let is_alone = unsafe { GetConsoleProcessList(&mut id, 1) } == 1;
    // A script that reads the error through a pipe must not be kept waiting.
    if is_alone && std::io::stderr().is_terminal() && std::io::stdin().is_terminal() {
        eprintln!("Press Enter to close this window.");
        std::io::stdin().read_line(&mut String::new()).ok();
    }
}
