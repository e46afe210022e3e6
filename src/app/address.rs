//! Keeps a browser's address, its history and what outlives a reload in step with the player.

use super::{Player, platform};

pub struct Address {
    /// The scene that the address is for.
    scene: usize,
    /// Each round of the quiz is an entry in the history, as each scene is.
    quiz_seed: Option<u64>,
    /// What it was last made for. Time that runs is left out, or it would always change.
    steady_link: String,
}

impl Address {
    pub fn new(player: &Player) -> Self {
        Self {
            scene: player.common().scene,
            quiz_seed: player.scene.quiz_seed(),
            steady_link: player.steady_link(),
        }
    }

    /// After the user has gone to another address, which is a history entry already.
    #[cfg(target_family = "wasm")]
    pub fn arrive(&mut self, player: &Player) {
        *self = Self { steady_link: String::new(), ..Self::new(player) };
    }

    pub fn update(&mut self, player: &Player) {
        let now = Self::new(player);
        if now.steady_link != self.steady_link {
            let left = if now.scene != self.scene {
                Some(player.link_to(self.scene))
            } else {
                (now.quiz_seed != self.quiz_seed).then(|| self.steady_link.clone())
            };
            platform::show_links(&player.links(), left);
            *self = now;
        }
    }
}
