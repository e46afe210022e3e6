//! Every scene that the player has: the one that is shown, and the others as the user left them.

use super::Player;
use super::awaited::AwaitedModel;
use crate::app::Common;
use crate::playback::clock::Clock;
use crate::scenes::shared::Viewpoint;
use crate::scenes::{AnySettings, Import, SCENES, Scene};

/// What is kept for each scene.
pub struct Slot {
    /// What it was opened with, or will be.
    settings: Box<dyn AnySettings>,
    /// The scene itself, while another is shown.
    hidden: Option<Box<dyn Scene>>,
    /// Whether the settings hold something that the user brought or set.
    is_users: bool,
    /// The time that it has yet to get to, and the camera that it will open with.
    destination: Option<f64>,
    viewpoint: Option<Viewpoint>,
    /// Whether the user left the scene paused.
    pub is_paused: bool,
    pub awaited: Option<AwaitedModel>,
    /// The clock and the camera of a link whose model has come, until the scene is next shown.
    arrival: Option<Common>,
}

impl Slot {
    pub fn new(settings: Box<dyn AnySettings>) -> Self {
        Self {
            settings,
            hidden: None,
            is_users: false,
            destination: None,
            viewpoint: None,
            is_paused: false,
            awaited: None,
            arrival: None,
        }
    }

    /// For a scene that is to open at the time and with the camera of a link.
    pub fn at(settings: Box<dyn AnySettings>, link: &Common) -> Self {
        Self {
            is_users: true,
            destination: Some(link.time),
            viewpoint: link.viewpoint,
            is_paused: link.is_paused,
            ..Self::new(settings)
        }
    }

    pub fn is_used(&self) -> bool {
        self.hidden.is_some() || self.is_users
    }

    fn take_scene(&mut self) -> Box<dyn Scene> {
        self.hidden.take().unwrap_or_else(|| {
            let mut scene = self.settings.open();
            self.viewpoint.take().into_iter().for_each(|viewpoint| scene.look_from(viewpoint));
            scene
        })
    }
}

impl Player {
    /// Shows one of `SCENES`, as it was last seen.
    pub fn show(&mut self, index: usize) {
        if index != self.index {
            let slot = &mut self.slots[index];
            let (scene, destination) = (slot.take_scene(), slot.destination);
            self.show_opened(index, scene);
            self.destination = destination;
        }
    }

    /// Shows `scene` in place of the one that has this `index`.
    pub(super) fn show_opened(&mut self, index: usize, scene: Box<dyn Scene>) {
        self.slots[self.index].hidden = Some(std::mem::replace(&mut self.scene, scene));
        self.slots[self.index].destination = self.destination.take();
        self.slots[self.index].is_paused = self.clock.is_paused;
        self.slots[index].hidden = None;
        self.slots[index].destination = None;
        self.index = index;
        self.needs_preload = true;
        self.topic = self.scene.topic();
        self.clock.is_paused = self.slots[index].is_paused;
        // It may have no past to run back into.
        self.clock.is_reversed = false;
        if let Some(link) = self.slots[index].arrival.take() {
            self.go_to(&link);
        }
        self.follow_director();
    }

    /// Sets the clock and the camera as a link has them.
    fn go_to(&mut self, link: &Common) {
        self.clock = Clock::new(link.timescale.unwrap_or(1.0));
        self.clock.is_paused = link.is_paused;
        self.has_own_timescale =
            link.timescale.is_some() && self.settings(self.index).is_directed();
        self.destination = Some(link.time).filter(|&time| time > 0.0);
        if let Some(viewpoint) = link.viewpoint {
            self.scene.look_from(viewpoint);
        }
    }

    /// Opens the scene that takes `import` again, with it.
    pub(super) fn show_import(&mut self, import: &Import) {
        let (index, settings) = self.deliver(import);
        self.show_opened(index, settings.open());
    }

    /// The time that a scene is at or is going to, and where its camera has been moved.
    pub(super) fn place_in(&self, index: usize) -> (f64, Option<Viewpoint>) {
        let slot = &self.slots[index];
        let destination = if index == self.index { self.destination } else { slot.destination };
        match self.opened(index) {
            Some(scene) => (destination.unwrap_or(scene.time()), scene.viewpoint()),
            None => (destination.unwrap_or(0.0), slot.viewpoint),
        }
    }

    fn opened(&self, index: usize) -> Option<&dyn Scene> {
        if index == self.index {
            Some(self.scene.as_ref())
        } else {
            self.slots[index].hidden.as_deref()
        }
    }

    /// A scene's settings, as the user has them now.
    pub(super) fn settings(&self, index: usize) -> Box<dyn AnySettings> {
        self.opened(index)
            .and_then(Scene::settings)
            .unwrap_or_else(|| self.slots[index].settings.copy())
    }

    /// Adds `import` to the settings of the first scene that takes it. Returns that scene's index and
    /// the settings, which it has to be opened from again. If a link was waiting for this import,
    /// they are the link's settings.
    pub(super) fn deliver(&mut self, import: &Import) -> (usize, Box<dyn AnySettings>) {
        for index in 0..SCENES.len() {
            let mut settings = self.settings(index);
            if settings.take(import) {
                let awaited = self.slots[index].awaited.take();
                if let Some(link) = &awaited
                    && let Some(linked) = link.settings_with(settings.as_ref())
                {
                    let slot = Slot::at(linked.copy(), &link.common);
                    self.slots[index] = Slot { arrival: Some(link.common), ..slot };
                    return (index, linked);
                }
                self.slots[index] = Slot { is_users: true, awaited, ..Slot::new(settings.copy()) };
                return (index, settings);
            }
        }
        unreachable!("each kind of import has a scene that takes it")
    }

    /// Takes over the scenes that `earlier` had opened or filled, except the one that is shown here.
    pub(super) fn keep_scenes_of(&mut self, mut earlier: Self) {
        earlier.slots[earlier.index].destination = earlier.destination;
        earlier.slots[earlier.index].is_paused = earlier.clock.is_paused;
        earlier.slots[earlier.index].hidden = Some(earlier.scene);
        for (index, slot) in earlier.slots.into_iter().enumerate() {
            if index != self.index && slot.is_used() {
                self.slots[index] = slot;
            }
        }
    }
}
