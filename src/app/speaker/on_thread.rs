//! Keeps the device open on the desktop. A thread does it, since a sound server can be slow to answer.

use super::Output;
use anyhow::Result;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const CHECK_INTERVAL: Duration = Duration::from_millis(500);

/// The thread ends, and closes the device, once this is dropped.
pub struct Keeper {
    outcomes: Receiver<Result<()>>,
}

impl Keeper {
    pub fn new(mut output: Output) -> Self {
        let (sender, outcomes) = channel();
        std::thread::spawn(move || {
            while sender.send(output.keep_open()).is_ok() {
                std::thread::sleep(CHECK_INTERVAL);
            }
        });
        Self { outcomes }
    }

    /// The outcome of the latest check of the device, if there has been one since the last call.
    pub fn poll(&mut self, _is_input: bool) -> Option<Result<()>> {
        self.outcomes.try_iter().last()
    }
}
