//! Draws figures and props: standing, and in pieces.

use super::blood::stain_colour;
use super::instance::as_drawn;
use crate::game::{Body, Game, Loose, Stance, Wound, WoundKind};
use crate::geometry::Colour;
use crate::gibbing::{FigureModel, Form, Inside, Look, Posture, Remnant};
use crate::model::Placement;
use crate::render::{Instance, Part, Skinning, Style, View};
use crate::sim::{RATE, STEP};
use glam::{Affine3A, Vec3};

/// A piece starts exactly as it stood. Over this many steps it takes on the lift that keeps debris
/// out of the floor.
const LIFT_STEPS: f32 = RATE as f32 / 10.0;
/// In seconds. A bullet hole fades in the last of them.
const HOLE_LIFE: f32 = 14.0;
/// In units: the radius of a hole and of the stain round it, and how far they stand off the skin.
const HOLE_RADIUS: f32 = 1.0;
const STAIN_RADIUS: f32 = 2.6;
const STAND_OFF: f32 = 0.45;
const HOLE: Colour = Colour::hex(0x0c0404);

/// How pieces are drawn.
#[derive(Clone, Copy)]
pub struct Painter<F> {
    pub has_blood: bool,
    pub style: Style,
    /// It is applied to each joint, to tint or fade it.
    pub finish: F,
    /// Whether a look's distant mesh is drawn, where it has one.
    pub is_distant: bool,
}

pub fn solid(has_blood: bool) -> Painter<impl Fn(Part) -> Part + Copy> {
    Painter { has_blood, style: Style::Solid, finish: |part| part, is_distant: false }
}

/// Draws the pieces that a `body` has at a `time` in ticks.
pub fn draw_body(view: &mut View, body: &Body, stance: Stance, time: f64, has_blood: bool) {
    let (model, posture) = (&body.model, body.posture(stance.frame, time));
    let joints = joints(&posture);
    for piece in body.pieces(time) {
        // A skinned piece can bend out of its hull, hence the margin.
        let radius = 2.0 * model.figure.shapes[piece].outer_radius();
        if let Some(depth) =
            view.frustum().depth(model.piece_pose(piece, &posture).position, radius)
        {
            solid(has_blood).at_depth(view, depth).piece(
                view,
                model,
                piece,
                &joints,
                body.shows_caps(piece, time),
            );
        }
    }
    draw_holes(view, model, &body.wounds, &posture, time, has_blood);
}

/// Draws what has come off the bodies.
pub fn draw_loose(view: &mut View, game: &Game, lag: f32, has_blood: bool) {
    let time = game.time(lag);
    for Loose { shape, remnant, wounds, came_off, .. } in game.loose() {
        let member = game.world().members(*shape).next();
        let Some(member) = member.filter(|_| f64::from(*came_off) <= time) else { continue };
        let (pose, age) = (member.pose(lag), (time - f64::from(member.born())) as f32);
        let Some(depth) = view.frustum().depth(pose.position, 2.0 * remnant.shape.outer_radius())
        else {
            continue;
        };
        let mut instance = as_drawn(member, pose, lag);
        instance.position =
            pose.position.lerp(instance.position, (age / LIFT_STEPS).clamp(0.0, 1.0));
        solid(has_blood).at_depth(view, depth).remnant(view, remnant, instance);
        if !wounds.is_empty() && instance.scale == 1.0 {
            let posture = remnant.posture.moved(frame(instance));
            draw_holes(view, &remnant.model, wounds, &posture, time, has_blood);
        }
    }
}

/// For each node.
pub fn joints(Posture(bones): &Posture) -> Vec<Part> {
    bones.iter().map(|bone| Placement::new(bone).into()).collect()
}

impl<F: Fn(Part) -> Part> Painter<F> {
    /// The same painter, for what is this far ahead of the eye.
    fn at_depth(self, view: &View, depth: f32) -> Self {
        Self { is_distant: view.frustum().hides_error(Look::DISTANT_ERROR, depth), ..self }
    }

    pub fn remnant(&self, view: &mut View, remnant: &Remnant, instance: Instance) {
        match &remnant.form {
            Form::Pieces(pieces) => {
                let joints = joints(&remnant.posture.moved(frame(instance)));
                for &piece in pieces {
                    let has_caps = pieces.len() == 1
                        || remnant.model.neighbours(piece).any(|it| !pieces.contains(&it));
                    self.piece(view, &remnant.model, piece, &joints, has_caps);
                }
            }
            Form::Slice(slice) => {
                // Its vertices are bent already, so all its joints are in one place.
                let origin = frame(instance).transform_point3(-remnant.shape.centre());
                let joint = (self.finish)(Part::new(instance.rotation, origin, instance.scale));
                for Look { mesh, bones, .. } in remnant.slice_look(slice, self.has_blood) {
                    view.skinned(mesh, self.style, Skinning::Linear, &vec![joint; bones.len()]);
                }
            }
        }
    }

    /// `joints` has a part for each node. Until a piece next to this one has gone, caps could only show
    /// where they should not: through holes, and between sheets.
    pub fn piece(
        &self,
        view: &mut View,
        model: &FigureModel,
        piece: usize,
        joints: &[Part],
        has_caps: bool,
    ) {
        for Look { mesh, intact, distant, bones, .. } in model.look(piece, self.has_blood) {
            let near = if has_caps { Some(mesh) } else { intact.as_ref() };
            let Some(mesh) = distant.as_ref().filter(|_| self.is_distant).or(near) else {
                continue;
            };
            let joints = bones.iter().map(|&node| (self.finish)(joints[node as usize]));
            view.skinned(mesh, self.style, Skinning::Linear, &Vec::from_iter(joints));
        }
    }
}

fn frame(Instance { rotation, position, scale }: Instance) -> Affine3A {
    Affine3A::from_scale_rotation_translation(Vec3::splat(scale), rotation, position)
}

fn draw_holes(
    view: &mut View,
    model: &FigureModel,
    wounds: &[Wound],
    posture: &Posture,
    time: f64,
    has_blood: bool,
) {
    for wound in wounds.iter().filter(|wound| wound.kind == WoundKind::Hole) {
        let age = (time - f64::from(wound.tick)) as f32 * STEP;
        let opacity = (HOLE_LIFE - age).clamp(0.0, 1.0);
        let (position, normal) = wound.place(posture);
        let stain = stain_colour(has_blood && model.insides[wound.piece] == Inside::Flesh);
        let spread = (0.6 + age).min(1.0);
        for (radius, colour) in [(STAIN_RADIUS * spread, stain), (HOLE_RADIUS, HOLE)] {
            view.mark(position + normal * STAND_OFF, normal, radius, colour.with_alpha(opacity));
        }
    }
}
