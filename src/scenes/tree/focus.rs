//! A close-up of one joint, with all that the joint moves.

use super::RIGHT;
use super::import::{Imports, Side};
use crate::model::Model;
use crate::render::Camera;
use crate::scenes::shared::Orbit;
use egui::Rect;
use glam::Vec3;

/// Of a large model, only about this many vertices are measured.
const MAX_VERTICES: usize = 10_000;
/// The least that is shown round the joint. The whole model is within a radius of 1.
const MIN_RADIUS: f32 = 0.3;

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
        for placed in &side.meshes {
            for vertex in (0..placed.mesh.vertices.len()).step_by(stride) {
                if placed.weights(vertex).any(|(bone, _)| is_moved[placed.bones[bone].node]) {
                    radius = radius.max(placed.position(vertex).distance(joint));
                }
            }
        }
        Self { node, radius }
    }

    /// The yaw from which the joint is in front of the model's middle, in radians. Nothing for a joint
    /// near the model's upright axis, which is seen as well from any side.
    pub fn yaw(&self, side: &Side) -> Option<f32> {
        let outwards = Vec3::from(side.nodes[self.node].translation).truncate();
        (outwards.length() > MIN_RADIUS / 2.0).then(|| (-outwards).to_angle())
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
