//! Where a figure's bones are at one moment.

use super::FigureModel;
use crate::model::clip::SLERP;
use crate::model::{self, Placement, roles};
use crate::sim::Pose;
use glam::{Affine3A, Mat4, Quat, Vec3};
use std::sync::Arc;

/// The longest flinch, in seconds. A longer flinch clip is played faster to fit.
pub const LONGEST_FLINCH: f32 = 0.5;

/// For each node of a model, the skinning matrix: it takes a vertex from its place at rest to its place now.
#[derive(Clone, Debug)]
pub struct Posture(pub Arc<[Affine3A]>);

impl Posture {
    /// The same posture, moved as a whole.
    pub fn moved(&self, by: Affine3A) -> Self {
        Self(self.0.iter().map(|&bone| by * bone).collect())
    }

    /// The skinning matrices in the form that [`crate::cut`] takes.
    pub fn matrices(&self) -> Vec<[f32; 16]> {
        self.0.iter().map(|&bone| Mat4::from(bone).to_cols_array()).collect()
    }
}

impl FigureModel {
    /// The posture in the figure's frame, at a `time` in ticks of its walk. With `flinch`, the figure was hit that many seconds ago.
    pub fn posture(&self, time: f64, flinch: Option<f32>) -> Posture {
        let (model, rest) = (&self.anatomy.model, &self.anatomy.nodes);
        let (mut pose, to_figure) = self.gait.pose(model, time);
        if let Some(seconds) = flinch {
            self.add_flinch(&mut pose, seconds);
        }
        let bone = |(node, rest): (Affine3A, &Affine3A)| {
            // A node with zero scale in the rest pose has no inverse.
            to_figure * Some(node * rest.inverse()).filter(Affine3A::is_finite).unwrap_or_default()
        };
        Posture(model.place_nodes(&pose).into_iter().zip(rest).map(bone).collect())
    }

    /// Where a `posture` puts the hull of a piece.
    pub fn piece_pose(&self, piece: usize, posture: &Posture) -> Pose {
        let (node, rest) = self.anatomy.pieces[piece];
        let bone = posture.0[node] * self.anatomy.to_model;
        Pose {
            position: bone.transform_point3(rest.position),
            orientation: Placement::new(&bone).net_rotation(),
        }
    }

    /// The distance along a ray to the first of these `pieces` that it hits, and that piece. A character's
    /// pieces are tested by their convex hulls, and a prop's by their triangles.
    pub fn cast_ray(
        &self,
        pieces: impl Iterator<Item = usize>,
        posture: &Posture,
        from: Vec3,
        direction: Vec3,
    ) -> Option<(f32, usize)> {
        let hit = |piece: usize| {
            let pose = self.piece_pose(piece, posture);
            let to_hull = self.figure.shapes[piece].cast_ray(pose, from, direction)?;
            if !self.figure.is_prop {
                return Some((to_hull, piece));
            }
            // The hull of a barrel's hoop covers far more than the hoop does.
            let to_rest = posture.0[self.anatomy.pieces[piece].0].inverse();
            let (from, direction) =
                (to_rest.transform_point3(from), to_rest.transform_vector3(direction));
            let hits = self
                .look(piece, true)
                .iter()
                .filter_map(|look| look.mesh.cast_ray(from, direction));
            Some((hits.map(|(distance, _)| distance).reduce(f32::min)?, piece))
        };
        pieces.filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// An additive animation: each joint turns by as much as it has since the first frame of the model's flinch.
    fn add_flinch(&self, pose: &mut model::Pose, seconds: f32) {
        let model = &self.anatomy.model;
        let Some(clip) = roles::flinch_clip(model).map(|clip| &model.clips[clip]) else { return };
        let share = seconds / clip.duration.min(LONGEST_FLINCH);
        if !(0.0..1.0).contains(&share) {
            return;
        }
        let [first, now] = [0.0, share * clip.duration].map(|seconds| {
            let mut pose = model.pose(None);
            clip.apply(seconds.into(), SLERP, &mut pose);
            pose.transforms
        });
        // A clip need not end as it began, so its last quarter fades out.
        let weight = (4.0 * (1.0 - share)).min(1.0);
        for ((joint, first), now) in pose.transforms.iter_mut().zip(first).zip(now) {
            joint.rotation *= Quat::IDENTITY.slerp(first.rotation.inverse() * now.rotation, weight);
        }
    }
}
