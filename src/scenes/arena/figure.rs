//! Draws the figure: walking, and in pieces.

use super::instance::as_drawn;
use crate::game::{Body, Game, Stance};
use crate::gibbing::{FigureModel, Look};
use crate::model::Placement;
use crate::render::{Instance, Part, Skinning, Style, View};
use crate::sim::{Pose, RATE};
use glam::Affine3A;

/// A piece starts exactly as it stood. Over this many steps it takes on the lift that keeps debris
/// out of the floor.
const LIFT_STEPS: f32 = RATE as f32 / 10.0;

/// One piece of a figure, as it is bent at one time.
#[derive(Clone, Copy)]
pub struct Limb<'a> {
    pub model: &'a FigureModel,
    pub piece: usize,
    /// In ticks.
    pub bent_at: f64,
    pub has_blood: bool,
    /// Until a piece is loose or has a stump, caps could only show where they should not: through holes, and between sheets.
    pub has_caps: bool,
}

/// Draws the pieces that a `body` still has, if it has a `stance`, and those that have come off it.
pub fn draw(
    view: &mut View,
    model: &FigureModel,
    has_blood: bool,
    (body, stance): (&Body, Option<Stance>),
    game: &Game,
    lag: f32,
) {
    let world = game.world();
    let (time, phase) = (game.time(lag), f64::from(body.phase));
    for (piece, &shape) in body.shapes.iter().enumerate() {
        let limb = Limb { model, piece, bent_at: time + phase, has_blood, has_caps: false };
        if let Some(stance) = stance.filter(|_| body.has(piece, time)) {
            let Pose { position, orientation: rotation } = body.pose(stance.frame, piece, time);
            Limb { has_caps: body.has_stump(piece, time), ..limb }
                .draw(view, Instance { rotation, position, scale: 1.0 });
        }
        for member in world.members(shape).filter(|member| f64::from(member.born()) <= time) {
            let (pose, born) = (member.pose(lag), f64::from(member.born()));
            let mut instance = as_drawn(member, pose, lag);
            instance.position =
                pose.position.lerp(instance.position, ((time - born) as f32 / LIFT_STEPS).min(1.0));
            Limb { bent_at: born + phase, has_caps: true, ..limb }.draw(view, instance);
        }
    }
}

impl Limb<'_> {
    pub fn draw(&self, view: &mut View, instance: Instance) {
        let radius = self.model.figure.shapes[self.piece].outer_radius();
        if view.frustum().depth(instance.position, 2.0 * radius).is_some() {
            // A skinned piece can bend out of its hull, hence the margin.
            self.draw_parts(view, Style::Solid, instance, |part| part);
        }
    }

    /// At full detail, with `finish` applied to each part.
    pub fn draw_parts(
        &self,
        view: &mut View,
        style: Style,
        instance: Instance,
        finish: impl Fn(Part) -> Part,
    ) {
        let Instance { rotation, position, scale } = instance;
        let posture = self.model.posture(self.bent_at, None);
        let frame =
            Affine3A::from_scale_rotation_translation(glam::Vec3::splat(scale), rotation, position)
                * self.model.piece_pose(self.piece, &posture).affine().inverse();
        for Look { mesh, intact, bones, .. } in self.model.look(self.piece, self.has_blood) {
            let Some(mesh) = (if self.has_caps { Some(mesh) } else { intact.as_ref() }) else {
                continue;
            };
            let joint =
                |&bone: &u32| finish(Placement::new(&(frame * posture.0[bone as usize])).into());
            view.skinned(mesh, style, Skinning::Linear, &Vec::from_iter(bones.iter().map(joint)));
        }
    }
}
