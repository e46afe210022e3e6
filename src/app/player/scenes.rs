//! Every scene that the player has: the one that is shown, and the others as the user left them.

use super::Player;
use crate::scenes::{AnySettings, Import, SCENES, Scene};

/// What is kept for each scene.
pub struct Slot {
    /// What it was opened with, or will be.
    settings: Box<dyn AnySettings>,
    /// The scene itself, while another is shown.
    hidden: Option<Box<dyn Scene>>,
    /// Whether the settings hold something that the user brought.
    has_import: bool,
}

impl Slot {
    pub fn new(settings: Box<dyn AnySettings>) -> Self {
        Self { settings, hidden: None, has_import: false }
    }
}

impl Player {
    /// Shows one of `SCENES`, as it was last seen.
    pub fn show(&mut self, index: usize) {
        if index != self.index {
            let slot = &mut self.slots[index];
            let scene = slot.hidden.take().unwrap_or_else(|| slot.settings.open());
            self.show_opened(index, scene);
        }
    }

    /// Shows `scene` in place of the one that has this `index`.
    pub(super) fn show_opened(&mut self, index: usize, scene: Box<dyn Scene>) {
        self.slots[self.index].hidden = Some(std::mem::replace(&mut self.scene, scene));
        self.slots[index].hidden = None;
        self.index = index;
        self.needs_preload = true;
        self.destination = None;
        // It may have no past to run back into.
        self.clock.is_reversed = false;
    }

    /// A scene's settings, as the user has them now.
    pub(super) fn settings(&self, index: usize) -> Box<dyn AnySettings> {
        let slot = &self.slots[index];
        let scene = if index == self.index { Some(&self.scene) } else { slot.hidden.as_ref() };
        scene.and_then(|scene| scene.settings()).unwrap_or_else(|| slot.settings.copy())
    }

    /// Adds `import` to the settings of the first scene that takes it. Returns that scene's index and
    /// the settings, which it has to be opened from again.
    pub(super) fn deliver(&mut self, import: &Import) -> (usize, Box<dyn AnySettings>) {
        for index in 0..SCENES.len() {
            let mut settings = self.settings(index);
            if settings.take(import) {
                self.slots[index] = Slot { has_import: true, ..Slot::new(settings.copy()) };
                return (index, settings);
            }
        }
        unreachable!("each kind of import has a scene that takes it")
    }

    /// Takes over the scenes that `earlier` had opened or filled, except the one that is shown here.
    pub(super) fn keep_scenes_of(&mut self, mut earlier: Self) {
        earlier.slots[earlier.index].hidden = Some(earlier.scene);
        for (index, slot) in earlier.slots.into_iter().enumerate() {
            if index != self.index && (slot.hidden.is_some() || slot.has_import) {
                self.slots[index] = slot;
            }
        }
    }
}
