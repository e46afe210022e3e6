//! Euler angles: three turns about coordinate axes, one inside the other.

use glam::{DQuat, DVec3, EulerRot, Quat, Vec3, Vec3Swizzles};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Closer to a pole than this (0.0006°), rounding decides how the outer angles share their turn.
const AT_POLE: f64 = 1e-5;

/// The orientation Rz(yaw) · Ry(pitch) · Rx(roll), for `angles` = (roll, pitch, yaw) in radians.
///
/// ```
/// use tumble::rotation::{Vec3, angles_to_quat};
///
/// // As in Quake, a positive pitch looks down.
/// let nose = angles_to_quat(Vec3::new(0.0, 90_f32.to_radians(), 0.0)) * Vec3::X;
/// assert!(nose.abs_diff_eq(-Vec3::Z, 1e-6));
/// ```
pub fn angles_to_quat(angles: Vec3) -> Quat {
    Quat::from_euler(EulerRot::ZYX, angles.z, angles.y, angles.x)
}

/// The inverse of [`angles_to_quat`]. At a pole, roll is 0 and yaw carries the whole turn.
///
/// ```
/// use tumble::rotation::{Vec3, angles_to_quat, quat_to_angles};
///
/// let angles = Vec3::new(0.3, -0.4, 2.0);
/// assert!(quat_to_angles(angles_to_quat(angles)).abs_diff_eq(angles, 1e-6));
/// ```
pub fn quat_to_angles(q: Quat) -> Vec3 {
    let [yaw, pitch, roll] = decompose(q.as_dquat(), EulerRot::ZYX);
    DVec3::new(roll, pitch, yaw).as_vec3()
}

/// Of all the angles that give `q`, those nearest to `previous`. Called in each frame with its last
/// result, it gives angles that run on past 90° and 180° and do not jump.
///
/// They are (roll, pitch, yaw) in radians. At a pole, roll stays as it was.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, unwrap_angles};
///
/// // Two loops, through four poles.
/// let mut angles = Vec3::ZERO;
/// for degrees in 1..=720 {
///     angles = unwrap_angles(Quat::from_rotation_y((degrees as f32).to_radians()), angles);
/// }
/// assert!(angles.map(f32::to_degrees).abs_diff_eq(Vec3::new(0.0, 720.0, 0.0), 1e-3));
/// ```
pub fn unwrap_angles(q: Quat, previous: Vec3) -> Vec3 {
    let previous = previous.as_dvec3().zyx();
    decompose_near(q.as_dquat(), EulerRot::ZYX, previous).zyx().as_vec3()
}

/// The true angular velocity, in the world frame, of a body whose `angles` grow at `rates`.
///
/// ```
/// use tumble::rotation::{Vec3, spin_from_rates};
///
/// // Gimbal lock: looking straight down, equal roll and yaw rates cancel.
/// let down = Vec3::new(0.0, 90_f32.to_radians(), 0.0);
/// assert!(spin_from_rates(down, Vec3::new(1.0, 0.0, 1.0)).length() < 1e-6);
/// ```
pub fn spin_from_rates(angles: Vec3, rates: Vec3) -> Vec3 {
    // Each angle turns about its own axis, as carried along by the turns outside it.
    let (sin_pitch, cos_pitch) = angles.y.sin_cos();
    let (sin_yaw, cos_yaw) = angles.z.sin_cos();
    let roll_axis = Vec3::new(cos_yaw * cos_pitch, sin_yaw * cos_pitch, -sin_pitch);
    let pitch_axis = Vec3::new(-sin_yaw, cos_yaw, 0.0);
    rates.x * roll_axis + rates.y * pitch_axis + rates.z * Vec3::Z
}

/// The outer, middle and inner angle of `q` in radians, for an `order` of three different axes.
pub(super) fn decompose(q: DQuat, order: EulerRot) -> [f64; 3] {
    let q = q.normalize();
    let (outer, middle, inner) = q.to_euler(order);
    if FRAC_PI_2 - middle.abs() > AT_POLE {
        return [outer, middle, inner];
    }
    // The outer and inner axes coincide. Without the middle turn, one turn about them is left.
    let pole = FRAC_PI_2.copysign(middle);
    let (outer, _, _) = (q * DQuat::from_euler(order, 0.0, -pole, 0.0)).to_euler(order);
    [outer, pole, 0.0]
}

/// The same, but of all the angles that give `q`, those nearest to `previous`.
pub(super) fn decompose_near(q: DQuat, order: EulerRot, previous: DVec3) -> DVec3 {
    // Taking the previous inner turn off first makes it the one that is kept at a pole.
    let rest = q * DQuat::from_euler(order, 0.0, 0.0, -previous.z);
    let [outer, middle, inner] = decompose(rest, order);
    let inner = inner + previous.z;
    // Every orientation has two sets of angles, and whole turns can be added to each angle.
    let [first, second] = [[outer, middle, inner], [outer + PI, PI - middle, inner + PI]]
        .map(DVec3::from)
        .map(|angles| angles + ((previous - angles) / TAU).round() * TAU);
    if first.distance(previous) <= second.distance(previous) { first } else { second }
}
