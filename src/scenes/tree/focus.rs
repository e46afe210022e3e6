//! A close-up of one joint, with all that the joint moves.

use super::RIGHT;
use super::import::{Imports, Side};
use crate::model::Model;
use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::shared::{Orbit, Viewpoint};
use egui::Rect;
use glam::Vec3;
use std::f32::consts::TAU;

/// Of a large model, only about this many vertices are measured.
const MAX_VERTICES: usize = 10_000;
/// The least that is shown round the joint. The whole model is within a radius of 1.
const MIN_RADIUS: f32 = 0.3;
/// The views that are tried: this many yaws at each of these pitches, in degrees.
const YAWS: u8 = 8;
const PITCHES: [f32; 2] = [14.0, 55.0];
/// Any point this far from a joint is outside the model.
const OUTSIDE: f32 = 3.0;
/// Views count as equally clear if what covers the joint differs in depth by less than about this.
const COVER_STEP: f32 = 0.05;

#[derive(Clone, Copy)]
pub struct Focus {
    node: usize,
    /// Of the ball round the joint that fills a pane.
    radius: f32,
}

impl Focus {
    pub fn new(model: &Model, imports: &Imports, node: usize) -> Self {
        // Parents come before their children.
        let mut is_moved = vec![false; model.nodes.len()];
        for (index, own) in model.nodes.iter().enumerate() {
            is_moved[index] = index == node || own.parent.is_some_and(|parent| is_moved[parent]);
        }
        let side = &imports.sides[RIGHT];
        let joint = Vec3::from(side.nodes[node].translation);
        let stride = model.vertices() / MAX_VERTICES + 1;
        let mut radius = MIN_RADIUS;
        // A sword or a shield in a character's hand would take the camera too far from the wrist.
        let has_skin = side.meshes.iter().any(|placed| placed.is_skinned);
        for placed in side.meshes.iter().filter(|placed| placed.is_skinned == has_skin) {
            for vertex in (0..placed.mesh.vertices.len()).step_by(stride) {
                if placed.weights(vertex).any(|(bone, _)| is_moved[placed.bones[bone].node]) {
                    radius = radius.max(placed.position(vertex).distance(joint));
                }
            }
        }
        Self { node, radius }
    }

    /// The view, out of several all round, in which the least of the model is in front of the joint.
    /// Of views that are equally clear, it is the first from `start` on.
    pub fn clearest_view(&self, side: &Side, start: Viewpoint) -> Viewpoint {
        let joint = Vec3::from(side.nodes[self.node].translation);
        let meshes: Vec<_> = side.meshes.iter().map(|placed| placed.baked()).collect();
        let cover = |view: &Viewpoint| {
            let forward = angles_to_quat(Vec3::new(0.0, view.pitch, view.yaw)) * Vec3::X;
            let hits =
                meshes.iter().filter_map(|mesh| mesh.cast_ray(joint - forward * OUTSIDE, forward));
            let depth = hits.map(|(distance, _)| OUTSIDE - distance).fold(0.0, f32::max);
            (depth / COVER_STEP) as u32
        };
        let views = PITCHES.into_iter().flat_map(|pitch| {
            (0..YAWS).map(move |step| Viewpoint {
                yaw: start.yaw + TAU * f32::from(step) / f32::from(YAWS),
                pitch: pitch.to_radians(),
                ..start
            })
        });
        views.min_by_key(cover).unwrap_or(start)
    }

    /// Looks at the joint as `orbit` looks at its target.
    pub fn camera(&self, side: &Side, orbit: &Orbit, pane: Rect) -> Camera {
        let camera = orbit.camera();
        let slope = 0.5 * pane.size().min_elem() / camera.focal_length(pane);
        let distance = self.radius / slope.atan().sin() * orbit.zoom();
        let joint = Vec3::from(side.nodes[self.node].translation);
        let position = joint - camera.orientation * Vec3::X * distance;
        Camera { position, near: 0.02 * distance, far: distance + 8.0, ..camera }
    }
}
