//! The three ways to turn a piece, as plain functions.
//!
//! A [`World`](super::World) does not step an Euler or a quaternion spin: it works out in one go what
//! all the steps since the last bounce add up to. It steps rigid bodies with a SIMD kernel. Both are
//! tested against these functions.

use super::Inertia;
use glam::{Quat, Vec3};
use std::f32::consts::TAU;

/// A rolling radius below this counts as zero, and gives no spin.
pub(super) const MIN_ROLLING_RADIUS: f32 = 1e-6;

/// How orientation is integrated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Roll, pitch and yaw each grow at a constant rate: [`euler_step`].
    Euler,
    /// The piece turns about a fixed world axis: [`quaternion_step`].
    Quaternion,
    /// The piece keeps its angular momentum, and collides with its hull: [`rigid_step`].
    Rigid,
}

impl Mode {
    pub(crate) const ALL: [Self; 3] = [Self::Euler, Self::Quaternion, Self::Rigid];

    /// The name used on the command line.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Euler => "euler",
            Self::Quaternion => "quaternion",
            Self::Rigid => "rigid",
        }
    }

    pub(crate) const fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }
}

/// Roll, pitch and yaw after growing at `rates` for `dt` seconds, kept within ±π.
///
/// The orientation is [`angles_to_quat`](crate::rotation::angles_to_quat) of the result. Its true
/// axis wanders, because the outer turns carry the inner axes along.
pub fn euler_step(angles: Vec3, rates: Vec3, dt: f32) -> Vec3 {
    let angles = angles + rates * dt;
    angles - (angles / TAU).round() * TAU
}

/// The unit quaternion `q` after `dt` seconds at the angular velocity `spin`, in the world frame.
///
/// ```
/// use tumble::rotation::{Quat, Vec3};
/// use tumble::sim::spin::quaternion_step;
///
/// let q = quaternion_step(Quat::IDENTITY, Vec3::Z * 2.0, 0.25);
/// assert!(q.abs_diff_eq(Quat::from_rotation_z(0.5), 1e-6));
/// ```
#[inline]
pub fn quaternion_step(q: Quat, spin: Vec3, dt: f32) -> Quat {
    let turned = turn_by(spin * dt) * q;
    // Renormalise, or rounding would make the length drift. For x near 1, (3 − x)/2 is 1/√x to the
    // last bit.
    turned * (1.5 - 0.5 * turned.length_squared())
}

/// The orientation of a free body after `dt` seconds with the world angular `momentum`.
///
/// With principal moments I₁ ≤ I₂ ≤ I₃, the energy splits into three parts,
///
/// ```text
/// |L|²/2I₂  +  L₁²/2 · (1/I₁ − 1/I₂)  +  L₃²/2 · (1/I₃ − 1/I₂),
/// ```
///
/// and each part alone is a steady turn: about L, about body axis 1, about body axis 3. Taking
/// them in a symmetric order keeps the energy from drifting, and is exact when two moments are
/// equal. The obvious method, stepping ω by Euler's equations, gains or loses energy at every step.
pub fn rigid_step(mut q: Quat, momentum: Vec3, inertia: &Inertia, dt: f32) -> Quat {
    let mut body_momentum = q.inverse() * momentum;
    for (axis, rate) in inertia.splitting() {
        let turn = Quat::from_axis_angle(axis, body_momentum.dot(axis) * rate * dt);
        q *= turn;
        body_momentum = turn.inverse() * body_momentum;
    }
    quaternion_step(q, momentum / inertia.moments().y, dt)
}

/// The spin of a ball of `radius` that rolls with `velocity` on a surface with this `normal`.
/// It is zero for a head-on hit, and for a radius of zero.
#[inline]
pub fn rolling_spin(normal: Vec3, velocity: Vec3, radius: f32) -> Vec3 {
    if radius.abs() >= MIN_ROLLING_RADIUS { normal.cross(velocity) / radius } else { Vec3::ZERO }
}

/// The quaternion (axis · sin(θ/2), cos(θ/2)) for the rotation vector `turn` = axis · θ.
#[inline]
pub(super) fn turn_by(turn: Vec3) -> Quat {
    let x = turn.length_squared() * 0.25;
    if x > 0.25 {
        return Quat::from_scaled_axis(turn);
    }
    // Up to a radian, Taylor series in (θ/2)² are exact in f32 and need no square root.
    let sin_over_angle = 0.5 + x * (-1.0 / 12.0 + x * (1.0 / 240.0 - x * (1.0 / 10080.0)));
    let cos = 1.0 + x * (-0.5 + x * (1.0 / 24.0 + x * (-1.0 / 720.0 + x * (1.0 / 40320.0))));
    Quat::from_vec4((turn * sin_over_angle).extend(cos))
}
