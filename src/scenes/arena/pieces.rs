//! Draws the debris: culled, at the detail its size deserves, and clear of the level.

use super::{cases, crowd, figure};
use crate::game::Game;
use crate::gibbing::{FigureModel, Look};
use crate::model::{DebrisModel, Lods};
use crate::render::{DrawList, Instance, InstanceFormat, Part, Style, View};
use crate::sim::{Fragment, Pose};
use std::sync::Arc;

pub struct Pieces {
    pub debris: Arc<DebrisModel>,
    /// The models of the game's bodies.
    pub figures: Vec<Arc<FigureModel>>,
    pub has_blood: bool,
}

impl Pieces {
    /// Any piece can be drawn among the others, alone in the close-up, and as a ghost in the strobe.
    pub fn preload(&self, list: &mut DrawList) {
        let preload_rigid = |list: &mut DrawList, lods: &Lods| {
            list.preload(lods.full(), Style::Solid, InstanceFormat::Instance);
            list.preload(lods.full(), Style::Solid, InstanceFormat::PART);
            list.preload(lods.full(), Style::Ghost, InstanceFormat::PART);
        };
        for has_blood in [false, true] {
            for shape in 0..self.debris.meshes.len() {
                self.debris
                    .look(shape, has_blood)
                    .iter()
                    .for_each(|lods| preload_rigid(list, lods));
            }
        }
        for Look { mesh, intact, .. } in
            self.figures.iter().flat_map(|model| model.looks()).flatten().flatten()
        {
            intact.iter().for_each(|mesh| list.preload(mesh, Style::Solid, InstanceFormat::SKIN));
            list.preload(mesh, Style::Solid, InstanceFormat::SKIN);
            list.preload(mesh, Style::Ghost, InstanceFormat::SKIN);
        }
    }

    /// Draws one piece in `thinning`, and all of the figure's.
    pub fn draw(&self, view: &mut View, game: &Game, lag: f32, thinning: u64) {
        let mut looks = self.debris.looks(self.has_blood);
        // Only play has targets, and then every case is the player's.
        if !game.targets().is_empty() {
            cases::draw(view, &self.debris, game.world(), lag);
            cases::SHAPES.into_iter().for_each(|shape| looks[shape] = &[]);
        }
        crowd::draw(view, &looks, game.world(), lag, thinning, fearless_simd::Level::new());
        for (body, stance) in game.bodies(lag) {
            if let Some(stance) = stance {
                figure::draw_body(view, body, stance, game.time(lag), self.has_blood);
            }
        }
        figure::draw_loose(view, game, lag, self.has_blood);
    }

    /// Draws a likeness of one piece at full detail, with `finish` applied to each part. A remnant that has gone is not drawn.
    pub fn draw_one(
        &self,
        view: &mut View,
        game: &Game,
        piece: &Fragment,
        pose: Pose,
        style: Style,
        finish: impl Fn(Part) -> Part,
    ) {
        let has_blood = self.has_blood;
        let Pose { position, orientation: rotation } = pose;
        if let Some(loose) = game.find_loose(piece.shape) {
            let instance = Instance { rotation, position, scale: 1.0 };
            figure::Painter { has_blood, style, finish, is_distant: false }.remnant(
                view,
                &loose.remnant,
                instance,
            );
        } else if piece.shape.index() < self.debris.meshes.len() {
            for lods in self.debris.look(piece.shape.index(), has_blood) {
                view.part(lods.full(), style, finish(Part::new(rotation, position, 1.0)));
            }
        }
    }
}
