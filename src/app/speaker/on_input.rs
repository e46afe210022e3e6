//! Keeps the device open in a browser, which lets sound start only during the user's input.

use super::Output;
use anyhow::Result;

pub struct Keeper {
    output: Output,
}

impl Keeper {
    pub fn new(output: Output) -> Self {
        Self { output }
    }

    /// If the user's input is being handled, checks the device and returns the outcome.
    ///
    /// Browsers do not count Esc and some other keys as input. They then leave the audio context
    /// suspended and report no error, so the context is resumed at every input.
    pub fn poll(&mut self, is_input: bool) -> Option<Result<()>> {
        if !is_input {
            return None;
        }
        let opened = self.output.keep_open();
        Some(opened.and_then(|()| self.output.stream.iter().try_for_each(|stream| stream.play())))
    }
}
