//! One piece of debris, as it goes into a world and as it is read back.

use super::{Kind, ShapeId};
use glam::{Affine3A, Quat, Vec3};

/// The state of one piece after the latest step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fragment {
    /// The piece's id. Ids count up from 0 and are never reused.
    pub id: u64,
    /// What the piece is.
    pub kind: Kind,
    /// The piece's shape. [`World::shape`](super::World::shape) gives its hull and inertia.
    pub shape: ShapeId,
    /// The position of the piece's centre of mass. In Euler and quaternion modes the piece collides
    /// as the largest ball inside it, so this does not depend on its orientation.
    pub position: Vec3,
    /// The velocity of the piece's centre of mass, in units/s.
    pub velocity: Vec3,
    /// The rotation from the body frame to the world frame.
    pub orientation: Quat,
    /// The angular velocity in the world frame, in rad/s. In Euler mode too it is the true angular
    /// velocity, and not the rates of the three angles.
    pub spin: Vec3,
    /// How many times the piece has bounced.
    pub bounces: u32,
    /// Whether the piece has stopped. Only a shot or a blast moves it again.
    pub resting: bool,
    /// The tick at which the piece was launched.
    pub born: u32,
}

/// The initial state of a piece. Every number except the lifetime must be finite.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Launch {
    /// The position of the piece's centre of mass. A piece that would overlap the level is moved
    /// clear of it.
    pub position: Vec3,
    /// The velocity of the piece's centre of mass, in units/s.
    pub velocity: Vec3,
    /// The initial orientation, as a unit quaternion.
    pub orientation: Quat,
    /// The angular velocity in the world frame, in rad/s. Euler mode takes it as the rates of roll, pitch and yaw.
    pub spin: Vec3,
    /// How long the piece lives, in seconds.
    pub lifetime: f32,
}

impl Launch {
    /// A launch with the identity orientation and an infinite lifetime.
    pub fn new(position: Vec3, velocity: Vec3, spin: Vec3) -> Self {
        Self { position, velocity, orientation: Quat::IDENTITY, spin, lifetime: f32::INFINITY }
    }
}

/// A position and an orientation: a rigid transform.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    /// The origin of the local frame, in the world frame. For a piece, that is its centre of mass.
    pub position: Vec3,
    /// The rotation from the local frame to the world frame.
    pub orientation: Quat,
}

impl Pose {
    /// At the origin, and not turned.
    pub const IDENTITY: Self = Self { position: Vec3::ZERO, orientation: Quat::IDENTITY };

    /// Blends two poses that are one step apart. Over so small a turn, nlerp is almost the same as slerp and much cheaper.
    pub fn lerp(self, to: Self, t: f32) -> Self {
        Self {
            position: self.position.lerp(to.position, t),
            orientation: self.orientation.lerp(to.orientation, t),
        }
    }

    /// Composes two poses: the world pose of a child whose pose in this pose's frame is `inner`.
    pub fn carry(self, inner: Self) -> Self {
        Self {
            position: self.transform(inner.position),
            orientation: (self.orientation * inner.orientation).normalize(),
        }
    }

    /// The inverse transform, from the world frame to this pose's frame.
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
    /// The piece's position and orientation together.
    pub fn pose(&self) -> Pose {
        Pose { position: self.position, orientation: self.orientation }
    }
}
