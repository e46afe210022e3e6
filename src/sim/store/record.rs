//! What is kept of a piece apart from its motion. Drawing a piece in free flight never reads it.

use crate::sim::level::Contact;
use crate::sim::stall::Stall;
use crate::sim::{Pose, STEP};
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

/// What a piece's last update saved for a later step or frame to use.
#[derive(Clone, Copy, Debug)]
pub enum Memo {
    None,
    /// In Euler and quaternion modes, the contact that the piece is predicted to make in the step
    /// of its next update.
    NextContact {
        /// The time of the contact within its step, from 0 to 65535.
        fraction: u16,
        normal: Vec3,
        is_on_edge: bool,
    },
    /// In rigid mode, where the piece was one step before it last touched the level.
    PositionBefore(Vec3),
}

impl Memo {
    /// The memo for a `contact`, which is timed from the start of its step.
    #[inline]
    pub fn of_contact(Contact { time, normal, is_on_edge }: Contact) -> Self {
        Self::NextContact {
            fraction: (time * (65535.0 / STEP)) as u16,
            normal: normal.into(),
            is_on_edge,
        }
    }

    #[inline]
    pub fn contact(self) -> Option<Contact> {
        let Self::NextContact { fraction, normal, is_on_edge } = self else { return None };
        Some(Contact {
            time: (f32::from(fraction) * (STEP / 65535.0)).min(STEP),
            normal: normal.into(),
            is_on_edge,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub id: u64,
    /// The tick at which the piece was launched.
    pub born: u32,
    pub bounces: u32,
    /// The index of the piece's previous pose in the batch's `poses_before`. It is valid only in
    /// the tick in which the piece bounced or was otherwise disturbed.
    pub pose_before: u32,
    pub memo: Memo,
    pub stall: Stall,
    /// For how many steps in a row the piece has touched the level and been still.
    pub still_for: u16,
    /// How many shots and blasts have struck the piece. The count wraps.
    pub strikes: u16,
}
