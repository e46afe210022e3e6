//! One piece of debris, as it goes into a world and as it is read back.

use super::{Kind, ShapeId};
use glam::{Affine3A, Quat, Vec3};

/// The state of one piece after the latest step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fragment {
    /// Counts up from 0 and is never reused.
    pub id: u64,
    /// What it is.
    pub kind: Kind,
    /// Its hull and inertia are [`World::shape`](super::World::shape) of this.
    pub shape: ShapeId,
    /// Its centre of mass. In Euler and quaternion modes this is the path of the largest ball
    /// inside it, which does not depend on how it is turned.
    pub position: Vec3,
    /// In units per second.
    pub velocity: Vec3,
    /// From the body frame to the world frame.
    pub orientation: Quat,
    /// The true angular velocity in the world frame, in rad/s, in every mode.
    pub spin: Vec3,
    /// How often it has bounced.
    pub bounces: u32,
    /// Whether it has stopped. Only a shot or a blast moves it again.
    pub resting: bool,
    /// The tick at which it was launched.
    pub born: u32,
}

/// The first state of a piece. Every number must be finite, but for the lifetime.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Launch {
    /// Its centre of mass. A piece that would overlap the level is moved clear of it.
    pub position: Vec3,
    /// In units per second.
    pub velocity: Vec3,
    /// A unit quaternion.
    pub orientation: Quat,
    /// In rad/s, in the world frame. Euler mode takes it as the rates of roll, pitch and yaw.
    pub spin: Vec3,
    /// In seconds.
    pub lifetime: f32,
}

impl Launch {
    /// A piece at the identity that lives for ever.
    pub fn new(position: Vec3, velocity: Vec3, spin: Vec3) -> Self {
        Self { position, velocity, orientation: Quat::IDENTITY, spin, lifetime: f32::INFINITY }
    }
}

/// Where something is, and how it is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The origin of its own frame. For a piece, that is its centre of mass.
    pub position: Vec3,
    /// From its own frame to the world frame.
    pub orientation: Quat,
}

impl Pose {
    /// At the origin, and not turned.
    pub const IDENTITY: Self = Self { position: Vec3::ZERO, orientation: Quat::IDENTITY };

    /// Blends two poses that are one step apart, where nlerp is within a hair of slerp and much cheaper.
    pub fn lerp(self, to: Self, t: f32) -> Self {
        Self {
            position: self.position.lerp(to.position, t),
            orientation: self.orientation.lerp(to.orientation, t),
        }
    }

    /// The pose in the world of what has the pose `inner` in this one's frame.
    pub fn carry(self, inner: Self) -> Self {
        Self {
            position: self.transform(inner.position),
            orientation: (self.orientation * inner.orientation).normalize(),
        }
    }

    /// The pose of the world frame in this one's frame.
    pub fn inverse(self) -> Self {
        let orientation = self.orientation.inverse();
        Self { position: orientation * -self.position, orientation }
    }

    /// The same transform as a matrix.
    pub fn affine(self) -> Affine3A {
        Affine3A::from_rotation_translation(self.orientation, self.position)
    }

    /// Takes a `point` from this frame to the world frame.
    pub fn transform(self, point: Vec3) -> Vec3 {
        self.position + self.orientation * point
    }
}

impl Fragment {
    /// Its position and orientation together.
    pub fn pose(&self) -> Pose {
        Pose { position: self.position, orientation: self.orientation }
    }
}
