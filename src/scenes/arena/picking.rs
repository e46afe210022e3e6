//! What is under the pointer.

use super::Arena;
use crate::game::Game;
use crate::game::weapon::{Trigger, Weapon};
use crate::scenes::shared::labels;
use crate::sim::Fragment;
use egui::Pos2;
use glam::Vec3;

impl Arena {
    /// A shot from the camera, if that would hit the figure.
    pub(super) fn shot_at_figure(&self, at: Pos2) -> Option<Trigger> {
        /// The camera may be outside the room, looking through a wall, so the shot starts this near.
        const RUN_UP: f32 = 12.0;
        let (game, from, direction) = self.ray(at);
        let (body, stance) = game.bodies(0.0).next()?;
        let (distance, _) = body.cast_ray(stance?.frame, game.world().tick(), from, direction)?;
        Some(Trigger::new(
            Weapon::Machinegun,
            from + direction * (distance - RUN_UP),
            direction,
            Vec3::ZERO,
        ))
    }

    /// The game under a point of the screen, and the ray that is seen there.
    pub(super) fn ray(&self, at: Pos2) -> (&Game, Vec3, Vec3) {
        self.ray_in_pane_at(at, at)
    }

    /// The same for a point that may be outside the pane, which is the pane that `inside` is in.
    pub(super) fn ray_in_pane_at(&self, inside: Pos2, at: Pos2) -> (&Game, Vec3, Vec3) {
        let games = &self.comparison.state().games;
        let index = labels::slot_at(self.area, inside, games.len());
        let pane = labels::slot(self.area, index, games.len());
        let camera = self.camera(&games[index], pane);
        (&games[index], camera.position, camera.ray(pane, at))
    }

    /// The piece nearest the pointer, if it is within about 3°.
    pub(super) fn piece_at(&self, at: Pos2) -> Option<Fragment> {
        let (game, from, direction) = self.ray(at);
        let miss = |fragment: &Fragment| {
            let offset = fragment.position - from;
            (offset.cross(direction).length()
                - 0.7 * game.world().shape(fragment.shape).outer_radius())
                / offset.length()
        };
        let ahead = game
            .world()
            .fragments()
            .filter(|fragment| (fragment.position - from).dot(direction) > 0.0);
        ahead.min_by(|a, b| miss(a).total_cmp(&miss(b))).filter(|fragment| miss(fragment) < 0.05)
    }
}
