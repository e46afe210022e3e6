//! Keeps a mixer in step with the scene and the clock.

use super::Player;
use crate::sound::Mixer;

/// More simulated seconds than this in one frame is a jump, which is not played.
const LONGEST_STEP: f64 = 0.5;

impl Player {
    pub fn is_sound_on(&self) -> bool {
        self.wants_sound.unwrap_or(self.scene.is_game())
    }

    /// As [`Self::listen`], but with nothing before the present.
    pub fn listen_from_now(&mut self, mixer: &mut Mixer) {
        self.heard_until = self.scene.time();
        self.listen(mixer);
    }

    /// Gives the `mixer` what has happened since the last call, to play over as long again.
    pub fn listen(&mut self, mixer: &mut Mixer) {
        self.wants_sound = self.wants_sound.or(self.scene.is_game().then_some(true));
        let is_listening =
            self.is_sound_on() && self.scene.has_sound() && self.destination.is_none();
        let now = self.scene.time();
        let before = std::mem::replace(&mut self.heard_until, now);
        let cues = self.scene.hear(is_listening);
        let is_running = is_listening && self.is_playing();
        mixer.set_timescale(if is_running { self.clock.timescale().into() } else { 0.0 });
        if !is_listening || now < before {
            return mixer.clear();
        }
        cues.into_iter().for_each(|cue| mixer.add(cue, before));
        if !is_running || now - before > LONGEST_STEP {
            mixer.skip(now - before);
        }
    }
}
