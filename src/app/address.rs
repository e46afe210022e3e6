//! Keeps a browser's address, its history and what outlives a reload in step with the player.

use super::{Player, platform};
use web_time::{Duration, Instant};

/// While frames keep coming, an address of more than this many bytes is made at most this often,
/// since a long game takes a while to compress.
const LONG: usize = 1000;
const INTERVAL: Duration = Duration::from_millis(250);

pub struct Address {
    /// The scene that the address is for.
    scene: usize,
    /// Each round of the quiz is an entry in the history, as each scene is.
    quiz_seed: Option<u64>,
    /// What it was last made for. Time that runs is left out, or it would always change.
    steady_link: String,
    made: Instant,
}

impl Address {
    pub fn new(player: &Player) -> Self {
        Self {
            scene: player.common().scene,
            quiz_seed: player.scene.quiz_seed(),
            steady_link: player.steady_link(),
            made: Instant::now(),
        }
    }

    /// After the user has gone to another address, which is a history entry already.
    #[cfg(target_family = "wasm")]
    pub fn arrive(&mut self, player: &Player) {
        *self = Self { steady_link: String::new(), ..Self::new(player) };
    }

    /// Call it after each frame. `is_moving` says that another frame will follow.
    pub fn update(&mut self, player: &Player, is_moving: bool) {
        let is_same_entry =
            (player.common().scene, player.scene.quiz_seed()) == (self.scene, self.quiz_seed);
        let is_long = self.steady_link.len() > LONG;
        if is_moving && is_long && is_same_entry && self.made.elapsed() < INTERVAL {
            return;
        }
        let now = Self::new(player);
        if now.steady_link != self.steady_link {
            let left = if now.scene != self.scene {
                Some(player.link_to(self.scene))
            } else {
                (now.quiz_seed != self.quiz_seed).then(|| self.steady_link.clone())
            };
            platform::show_links(&player.links(), left);
        }
        *self = now;
    }
}
