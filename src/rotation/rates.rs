//! Rotation over time: easing towards a goal, and the speed of a turn.

use glam::{Quat, Vec3};

/// Eases `from` towards `to` for `dt` seconds, the short way. In each second the angle that is left
/// shrinks by a factor of e^`decay`, however the second is cut into frames.
///
/// To turn at a fixed speed instead, use [`Quat::rotate_towards`].
///
/// ```
/// use tumble::rotation::{Quat, angle_between, damp};
///
/// let goal = Quat::from_rotation_z(90_f32.to_radians());
/// for frames in [1, 15, 72] {
///     let q = (0..frames).fold(Quat::IDENTITY, |q, _| damp(q, goal, 10.0, 0.5 / frames as f32));
///     assert!((angle_between(q, goal).to_degrees() - 0.606).abs() < 1e-3);
/// }
/// ```
pub fn damp(from: Quat, to: Quat, decay: f32, dt: f32) -> Quat {
    // Two frames leave e^(−decay·a) · e^(−decay·b) of the angle, as one frame of a + b does.
    from.slerp(to, -(-decay * dt).exp_m1()).normalize()
}

/// The steady angular velocity that turns `from` into `to` in `dt` seconds, the short way: an axis
/// in the world's frame times a speed in radians a second.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, angular_velocity};
///
/// let from = Quat::from_rotation_x(1.0);
/// let to = Quat::from_rotation_z(0.5) * from;
/// assert!(angular_velocity(from, -to, 0.25).abs_diff_eq(2.0 * Vec3::Z, 1e-5));
/// ```
pub fn angular_velocity(from: Quat, to: Quat, dt: f32) -> Vec3 {
    debug_assert!(dt != 0.0, "no turn is made in no time");
    // In f32, a small step between two large turns would lose most of its digits.
    let step = to.as_dquat() * from.as_dquat().conjugate();
    let short_step = if step.w < 0.0 { -step } else { step };
    short_step.to_scaled_axis().as_vec3() / dt
}
