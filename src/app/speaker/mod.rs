//! Plays the mixer on the system's device, which is opened when sound is first wanted, and again
//! whenever it has been lost.

// cpal would need ALSA's headers to build on Linux.
#[cfg_attr(any(windows, target_os = "macos", target_family = "wasm"), path = "cpal.rs")]
#[cfg_attr(not(any(windows, target_os = "macos", target_family = "wasm")), path = "pulse.rs")]
mod device;
#[cfg_attr(target_family = "wasm", path = "on_input.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "on_thread.rs")]
mod keeper;

use super::{Notice, Player};
use crate::sound::Mixer;
use anyhow::Result;
use keeper::Keeper;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Clone, Default)]
struct SharedMixer(Arc<Mutex<Mixer>>);

impl SharedMixer {
    fn lock(&self) -> MutexGuard<'_, Mixer> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The mixer, and the stream that plays it if one is open.
struct Output {
    mixer: SharedMixer,
    stream: Option<device::Stream>,
}

impl Output {
    /// Opens the default device, unless a stream is still playing.
    fn keep_open(&mut self) -> Result<()> {
        // Sounds that were made while nothing could play them are dropped, or all would come at once.
        if self.stream.take_if(|stream| stream.is_lost()).is_some() {
            self.mixer.lock().clear();
        }
        if self.stream.is_none() {
            let opened = device::Stream::open(self.mixer.clone());
            if opened.is_err() {
                self.mixer.lock().clear();
            }
            self.stream = Some(opened?);
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Speaker {
    mixer: SharedMixer,
    /// Keeps the device open, from when sound is first wanted.
    keeper: Option<Keeper>,
    /// Whether the last try to open the device failed. The user is told once, not at every try.
    has_failed: bool,
}

impl Speaker {
    /// Call it once a frame, and with `is_input` while a click, a tap or a key is being handled.
    pub fn update(&mut self, player: &mut Player, is_input: bool) {
        player.listen(&mut self.mixer.lock());
        if !player.is_sound_on() {
            // Nothing is tried while the sound is off, and turning it on again brings a new note.
            if std::mem::take(&mut self.has_failed) {
                self.keeper = None;
            }
            return;
        }
        let output = || Keeper::new(Output { mixer: self.mixer.clone(), stream: None });
        let Some(outcome) = self.keeper.get_or_insert_with(output).poll(is_input) else { return };
        if let Err(error) = &outcome
            && !self.has_failed
        {
            let note = format!("There is no sound: {error:#}.");
            log::warn!("{note}");
            player.notice = Some(Notice::new(note));
        }
        self.has_failed = outcome.is_err();
    }
}
