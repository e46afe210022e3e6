//! Bullet holes and stumps, which stay on the skin as it bends.

use crate::gibbing::{FigureModel, Posture};
use crate::model::skin::Weights;
use glam::Vec3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WoundKind {
    Hole,
    Stump,
}

#[derive(Clone, Copy, Debug)]
pub struct Wound {
    pub kind: WoundKind,
    /// The piece of the figure that the wound is on.
    pub piece: usize,
    pub tick: u32,
    /// The wound's position in the rest pose, in the model's frame.
    position: Vec3,
    normal: Vec3,
    weights: Weights,
}

impl Wound {
    /// The hole where a bullet that flies through a `point` meets the mesh of a piece. If the
    /// bullet meets the piece's hull but misses its mesh, it is aimed at the piece's centre
    /// instead.
    pub fn hole(
        model: &FigureModel,
        posture: &Posture,
        piece: usize,
        point: Vec3,
        direction: Vec3,
        tick: u32,
    ) -> Option<Self> {
        /// The ray starts this many units back, because the skin can bulge out of the hull.
        const RUN_UP: f32 = 8.0;
        let to_rest = posture.0[model.anatomy.pieces[piece].0].inverse();
        let inwards = (model.piece_pose(piece, posture).position - point).normalize_or(direction);
        let along = |direction: Vec3| {
            let from = to_rest.transform_point3(point - direction * RUN_UP);
            let direction = to_rest.transform_vector3(direction);
            let hits = model.look(piece, true).iter().filter_map(|look| {
                let mesh = look.intact.as_ref()?;
                Some((mesh.cast_ray(from, direction)?, mesh, &look.bones))
            });
            let ((distance, [corner, ..]), mesh, nodes) =
                hits.min_by(|a, b| a.0.0.total_cmp(&b.0.0))?;
            let influence = &mesh.influences[corner as usize];
            let nodes = influence.joints.iter().map(|&joint| nodes[usize::from(joint)]);
            Some(Self {
                kind: WoundKind::Hole,
                piece,
                tick,
                position: from + direction * distance,
                normal: mesh.vertices[corner as usize].normal,
                weights: Weights::new(nodes.zip(influence.weights)),
            })
        };
        along(direction).or_else(|| along(inwards))
    }

    /// The two stumps that are left where a piece comes off its parent. An accessory leaves none.
    pub fn stumps(model: &FigureModel, piece: usize, tick: u32) -> Option<[Self; 2]> {
        let stump = model.stump(piece)?;
        let on = |piece: usize, normal: Vec3| Self {
            kind: WoundKind::Stump,
            piece,
            tick,
            position: stump.position.into(),
            normal,
            weights: Weights::of_one(model.anatomy.pieces[piece].0 as u32),
        };
        let normal = Vec3::from(stump.normal);
        Some([on(model.figure.parents[piece]?, normal), on(piece, -normal)])
    }

    /// The wound's position and unit normal in a `posture`.
    pub fn place(&self, posture: &Posture) -> (Vec3, Vec3) {
        let bones =
            || self.weights.iter().map(|(node, weight)| (&posture.0[node as usize], weight));
        let position = bones().map(|(bone, weight)| bone.transform_point3(self.position) * weight);
        let normal = bones().map(|(bone, weight)| bone.transform_vector3(self.normal) * weight);
        (position.sum(), normal.sum::<Vec3>().normalize_or(Vec3::Z))
    }
}
