//! From a link to the player's state, and back.

use super::awaited::AwaitedModel;
use super::{Player, Slot};
use crate::app::start::ModelCounts;
use crate::app::{Common, Notice, Start, link};
use crate::scenes::SCENES;

impl Player {
    pub fn from_link(address: &str) -> Self {
        Self::restored(address, "")
    }

    /// Opens `address`, with the other scenes as they were when [`Self::links`] gave `kept`.
    pub fn restored(address: &str, kept: &str) -> Self {
        let mut start = link::read(address);
        let shown = start.common.scene;
        let is_reload = kept.lines().next() == Some(address);
        let mut awaited: Vec<Option<AwaitedModel>> = SCENES.iter().map(|_| None).collect();
        let mut slots: Vec<Option<Slot>> = SCENES.iter().map(|_| None).collect();
        awaited[shown] = AwaitedModel::of(&start);
        for line in kept.lines().map(link::read) {
            let index = line.common.scene;
            if awaited[index].is_none() && (index != shown || is_reload) {
                awaited[index] = AwaitedModel::of(&line);
            }
            if index == shown {
                start.settings[shown].inherit(line.settings[shown].as_ref());
            } else {
                slots[index].get_or_insert(Slot::at(line.settings[index].copy(), &line.common));
            }
        }
        let lost_models = Vec::from_iter((0..SCENES.len()).filter(|&at| awaited[at].is_some()));
        let mut player = Self::started(start, &lost_models);
        for (index, (slot, awaited)) in slots.into_iter().zip(awaited).enumerate() {
            if let Some(slot) = slot {
                player.slots[index] = slot;
            }
            player.slots[index].awaited = awaited;
        }
        player
    }

    /// `lost_models` are the scenes that had a model of the user's when their link was made.
    fn started(mut start: Start, lost_models: &[usize]) -> Self {
        if !lost_models.is_empty() {
            let names: Vec<&str> = lost_models.iter().map(|&scene| SCENES[scene].name).collect();
            start.notes.push(format!(
                "The model that was open in the {} scene could not be kept: neither a link nor a \
                 reload holds files. Open it, and the scene will be as it was then.",
                names.join(" and the ")
            ));
        }
        let mut player = Self::new(start);
        // Without a director, a link's timescale is only where the clock starts.
        player.has_own_timescale &= player.settings(player.index).is_directed();
        player
    }

    /// Goes where a link leads. The user's models and the other scenes stay, and so do the graphics
    /// unless the link sets them.
    pub fn follow(&mut self, address: &str) {
        let mut start = link::read(address);
        let shown = start.common.scene;
        let present = self.settings(shown);
        let awaited = AwaitedModel::of(&start);
        let is_lost = awaited.as_ref().is_some_and(|link| link.settings_with(&*present).is_none());
        start.settings[shown].inherit(present.as_ref());
        let task = start.settings[shown].task_for_link().filter(|_| !is_lost);
        let mut earlier =
            std::mem::replace(self, Self::started(start, is_lost.then_some(shown).as_slice()));
        self.graphics.quality = self.graphics.quality.or(earlier.graphics.quality);
        self.graphics.forces_webgl |= earlier.graphics.forces_webgl;
        self.loader = std::mem::take(&mut earlier.loader);
        self.keep_scenes_of(earlier);
        self.slots[shown].awaited = awaited.filter(|_| is_lost || task.is_some());
        if let Some(task) = task {
            self.start(task);
        }
    }

    /// Goes back or forward to an address that this player wrote. If its scene has the same settings
    /// still, that is shown as it was left, with all that a link cannot hold.
    pub fn revisit(&mut self, address: &str) {
        let Start { common, mut settings, .. } = link::read(address);
        let (present, linked) = (self.settings(common.scene), &mut settings[common.scene]);
        linked.inherit(present.as_ref());
        if common.scene != self.index && linked.write_keys() == present.write_keys() {
            self.show(common.scene);
        } else {
            // An address that was written while a link waited for its model does not end the wait.
            let awaited = self.slots[common.scene].awaited.take();
            self.follow(address);
            if !common.has_own_model {
                self.slots[common.scene].awaited = awaited;
            }
        }
    }

    /// The keys of a link to the present.
    pub fn link(&self) -> String {
        self.link_to(self.index)
    }

    /// The same for any scene, as it was left.
    pub fn link_to(&self, index: usize) -> String {
        self.link_with(self.common_of(index))
    }

    /// A line for each scene that the user has been to, starting with the one that is shown.
    /// After those come the links that still wait for their models.
    pub fn links(&self) -> String {
        let others =
            (0..SCENES.len()).filter(|&index| index != self.index && self.slots[index].is_used());
        let links = [self.index].into_iter().chain(others).map(|index| self.link_to(index));
        let awaited = self.slots.iter().filter_map(|slot| Some(slot.awaited.as_ref()?.link()));
        links.chain(awaited).collect::<Vec<_>>().join("\n")
    }

    /// [`Self::link`] with the time left out while it runs, so that it does not always change.
    pub fn steady_link(&self) -> String {
        let common = self.common();
        self.link_with(Common { time: if common.is_paused { common.time } else { 0.0 }, ..common })
    }

    /// What to tell a user who has copied the link.
    pub fn link_notice(&self) -> Notice {
        let mut missing = self.scene.not_in_link();
        if self.common().has_own_model {
            missing.insert(0, "your model, so send that too".into());
        }
        match &missing[..] {
            [] => Notice::new("Link copied."),
            _ => Notice::new(format!(
                "Link copied. It will not match, since it leaves out {}.",
                missing.join("; and ")
            )),
        }
    }

    pub fn common(&self) -> Common {
        self.common_of(self.index)
    }

    fn common_of(&self, index: usize) -> Common {
        let settings = self.settings(index);
        let (time, viewpoint) = self.place_in(index);
        let is_shown = index == self.index;
        let timescale = if is_shown { self.clock.direction() } else { 1.0 } * self.clock.own_speed;
        // A timescale in a link overrules a director for good, so there it is written only if it does.
        let is_needed =
            if settings.is_directed() { self.has_own_timescale } else { timescale != 1.0 };
        Common {
            scene: index,
            time,
            viewpoint,
            has_own_model: settings.has_own_model(),
            model_counts: settings.model().as_deref().map(ModelCounts::of),
            is_paused: if is_shown { self.clock.is_paused } else { self.slots[index].is_paused },
            timescale: is_needed.then_some(timescale),
            graphics: self.graphics,
        }
    }

    fn link_with(&self, common: Common) -> String {
        link::write(&common, self.settings(common.scene).as_ref())
    }
}
