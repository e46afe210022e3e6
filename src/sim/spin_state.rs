//! What a piece keeps, beside its orientation, to go on turning.

use glam::{Quat, Vec3, Vec3A, Vec4};

/// A piece's rotational state. No mode needs more than one vector and four more floats, so all three modes
/// share one layout in memory. Each mode has its own constructor and accessors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpinState {
    vector: Vec3A,
    quad: Vec4,
}

impl SpinState {
    /// Euler mode's state: roll, pitch and yaw, and how fast each grows.
    #[inline]
    pub fn euler(angles: Vec3, rates: Vec3) -> Self {
        Self { vector: rates.into(), quad: angles.extend(0.0) }
    }

    #[inline]
    pub fn angles(&self) -> Vec3 {
        self.quad.truncate()
    }

    #[inline]
    pub fn rates(&self) -> Vec3 {
        self.vector.into()
    }

    #[inline]
    pub fn quaternion(spin: Vec3) -> Self {
        Self { vector: spin.into(), quad: Vec4::ZERO }
    }

    /// Quaternion mode's angular velocity in the world frame, in rad/s.
    #[inline]
    pub fn spin(&self) -> Vec3 {
        self.vector.into()
    }

    /// Rigid mode's state: the world angular momentum, and the orientation one step ago.
    #[inline]
    pub fn rigid(momentum: Vec3, previous_orientation: Quat) -> Self {
        Self { vector: momentum.into(), quad: previous_orientation.into() }
    }

    #[inline]
    pub fn momentum(&self) -> Vec3 {
        self.vector.into()
    }

    #[inline]
    pub fn previous_orientation(&self) -> Quat {
        Quat::from_vec4(self.quad)
    }

    /// A resting piece's state: the orientation from which it eases onto its side.
    #[inline]
    pub fn settling(from: Quat) -> Self {
        Self { vector: Vec3A::ZERO, quad: from.into() }
    }

    #[inline]
    pub fn settling_from(&self) -> Quat {
        Quat::from_vec4(self.quad)
    }

    /// The raw floats, for storing the state in any mode.
    #[inline]
    pub fn to_floats(self) -> ([f32; 3], [f32; 4]) {
        (self.vector.into(), self.quad.into())
    }

    #[inline]
    pub fn from_floats(vector: [f32; 3], quad: [f32; 4]) -> Self {
        Self { vector: vector.into(), quad: quad.into() }
    }
}
