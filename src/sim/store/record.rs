//! What is kept of a piece apart from its motion. Drawing a piece in free flight never reads it.

use crate::sim::Pose;
use crate::sim::level::Contact;
use crate::sim::stall::Stall;
use glam::{Quat, Vec3};

/// A pose without the padding that a SIMD quaternion brings.
#[derive(Clone, Copy, Debug)]
pub struct PackedPose(Vec3, [f32; 4]);

impl From<Pose> for PackedPose {
    fn from(pose: Pose) -> Self {
        Self(pose.position, pose.orientation.into())
    }
}

impl From<PackedPose> for Pose {
    fn from(PackedPose(position, orientation): PackedPose) -> Self {
        Self { position, orientation: Quat::from_array(orientation) }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub id: u64,
    /// The tick of its launch.
    pub born: u32,
    pub bounces: u32,
    /// In the tick in which the piece is disturbed, an index into the batch's `poses_before`.
    pub pose_before: u32,
    /// The contact that it will make in the step at which it is due, timed from the start of that step.
    pub next_contact: Option<Contact>,
    pub stall: Stall,
    /// For how many steps in a row it has touched the level and been still.
    pub still_for: u16,
    /// How many shots and blasts have struck it. It wraps.
    pub strikes: u16,
}
