//! Starts and ends a round of the quiz, and makes its link for a friend.

use super::Player;
use crate::app::{Common, Graphics, link};
use crate::scenes::Import;
use web_time::SystemTime;

/// A new round's seed has at most six digits, so that it can be read out.
const SEEDS: u128 = 1_000_000;

impl Player {
    pub fn is_in_quiz(&self) -> bool {
        self.scene.quiz_seed().is_some()
    }

    pub(super) fn start_new_round(&mut self) {
        let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        // A browser's clock may count only milliseconds.
        let seed = (now.as_millis() % SEEDS) as u64;
        let is_repeat = self.scene.quiz_seed() == Some(seed);
        self.show_import(&Import::Quiz(Some(seed + u64::from(is_repeat))));
        self.run_forwards();
    }

    pub(super) fn leave_quiz(&mut self) {
        self.show_import(&Import::Quiz(None));
        self.run_forwards();
    }

    /// The keys of a link to the first burst of the round that is shown, without the visitor's guesses.
    pub fn link_to_round(&self) -> String {
        let mut settings = self.settings(self.index);
        settings.take(&Import::Quiz(self.scene.quiz_seed()));
        link::write(&Common { graphics: Graphics::default(), ..self.common() }, settings.as_ref())
    }
}
