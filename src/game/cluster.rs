//! Pieces that hang together at the moment of a hit, whether they stand as a body or fly as a limb.

use super::wound::Wound;
use crate::gibbing::{FigureModel, Posture};
use crate::sim::{Launch, Pose};
use glam::Vec3;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Cluster {
    pub model: Arc<FigureModel>,
    pub pieces: Vec<usize>,
    /// The skinning matrices, in world space.
    pub posture: Posture,
    pub wounds: Vec<Wound>,
    /// How many bullets the cluster's trunk has taken.
    pub trunk_hits: u8,
    pub motion: Motion,
    /// The tick at which the cluster left its body, or the present tick if it is a body.
    pub came_off: u32,
}

/// The linear and angular velocity of a rigid body.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub centre: Vec3,
    pub velocity: Vec3,
    /// The angular velocity in the world frame, in every mode.
    pub spin: Vec3,
    /// The `Launch::spin` with which a new piece would keep turning in the same way. In Euler mode
    /// it is the rates of the three angles.
    pub launch_spin: Vec3,
}

impl Motion {
    pub fn steady(velocity: Vec3) -> Self {
        Self { centre: Vec3::ZERO, velocity, spin: Vec3::ZERO, launch_spin: Vec3::ZERO }
    }

    /// The launch with which a part of the body, in this `pose`, keeps its motion.
    pub fn launch(&self, Pose { position, orientation }: Pose) -> Launch {
        let velocity = self.velocity + self.spin.cross(position - self.centre);
        Launch { orientation, ..Launch::new(position, velocity, self.launch_spin) }
    }
}

impl Cluster {
    /// Moves the pieces that `goes` accepts, with their wounds, to a cluster of their own.
    pub fn take(&mut self, goes: impl Fn(usize) -> bool) -> Self {
        Self {
            pieces: self.pieces.extract_if(.., |piece| goes(*piece)).collect(),
            wounds: self.wounds.extract_if(.., |wound| goes(wound.piece)).collect(),
            ..self.clone()
        }
    }

    pub fn take_all(&mut self) -> Self {
        self.take(|_| true)
    }

    /// Takes off the piece `top` with all that hangs from it, and leaves a stump on each side.
    pub fn sever(&mut self, top: usize, tick: u32) -> Self {
        let model = self.model.clone();
        self.wounds.extend(Wound::stumps(&model, top, tick).into_iter().flatten());
        self.take(|piece| model.figure.hangs_from(piece, top))
    }

    /// A cluster for each piece.
    pub fn into_pieces(mut self) -> impl Iterator<Item = Self> {
        self.pieces.clone().into_iter().map(move |own| self.take(|piece| piece == own))
    }

    pub fn has_vital_piece(&self) -> bool {
        self.pieces.iter().any(|&piece| self.model.figure.is_vital[piece])
    }

    pub fn has_trunk(&self) -> bool {
        self.pieces.iter().any(|&piece| self.model.is_trunk(piece))
    }

    pub fn pose(&self, piece: usize) -> Pose {
        self.model.piece_pose(piece, &self.posture)
    }

    /// The corners of a piece's hull, in the world.
    pub fn corners(&self, piece: usize) -> impl Iterator<Item = Vec3> {
        let pose = self.pose(piece);
        self.model.figure.shapes[piece].corners().map(move |corner| pose.transform(corner))
    }

    /// The centre of mass of some of the cluster's `pieces`.
    pub fn centre_of(&self, pieces: &[usize]) -> Vec3 {
        let volume = |&piece: &usize| self.model.figure.shapes[piece].volume();
        let moment: Vec3 = pieces.iter().map(|it| self.pose(*it).position * volume(it)).sum();
        moment / pieces.iter().map(volume).sum::<f32>()
    }
}
