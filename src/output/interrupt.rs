//! Holds back Ctrl+C, a kill and the closing of the terminal while temporary files exist, so that
//! the files are removed before the program ends.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};

/// What the signal handlers share with the program.
struct Flags {
    /// Whether a signal ends the program at once, as it would with no handler.
    is_immediate: Arc<AtomicBool>,
    /// The number of a signal that has come, or 0.
    pending: Arc<AtomicUsize>,
}

static IGNORES_HANGUPS: AtomicBool = AtomicBool::new(false);

/// Leaves SIGHUP ignored. Call it before writing any file if the program was started with SIGHUP
/// ignored, as under `nohup`.
pub fn keep_ignoring_hangups() {
    IGNORES_HANGUPS.store(true, SeqCst);
}

static FLAGS: LazyLock<Mutex<Flags>> = LazyLock::new(|| {
    let flags = Flags { is_immediate: Arc::new(true.into()), pending: Arc::default() };
    #[cfg(unix)]
    let hangup = Some(signal_hook::consts::SIGHUP).filter(|_| !IGNORES_HANGUPS.load(SeqCst));
    #[cfg(not(unix))]
    let hangup = None;
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup) {
        // Without its handlers a signal still ends the program, only less tidily.
        flag::register_conditional_default(signal, flags.is_immediate.clone()).ok();
        flag::register_usize(signal, flags.pending.clone(), signal as usize).ok();
    }
    Mutex::new(flags)
});

/// A guard that holds back Ctrl+C and like signals. A signal that came meanwhile ends the program when
/// the guard is dropped.
pub struct DeferredInterrupt(MutexGuard<'static, Flags>);

impl DeferredInterrupt {
    pub fn begin() -> Self {
        let flags = FLAGS.lock().unwrap_or_else(PoisonError::into_inner);
        flags.is_immediate.store(false, SeqCst);
        Self(flags)
    }

    pub fn is_pending(&self) -> bool {
        self.0.pending.load(SeqCst) != 0
    }
}

impl Drop for DeferredInterrupt {
    fn drop(&mut self) {
        self.0.is_immediate.store(true, SeqCst);
        if self.is_pending() {
            low_level::emulate_default_handler(self.0.pending.load(SeqCst) as i32).ok();
        }
    }
}
