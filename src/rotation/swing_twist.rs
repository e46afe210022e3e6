//! A rotation split into a swing of one axis and a twist about it, and limits on the two.

use glam::{Quat, Vec3};

/// Splits `q` into `swing * twist`. The twist is about the unit `axis`. The swing then carries that
/// axis to where `q` takes it, by the shortest arc.
///
/// Both have w ≥ 0, so `q` and `-q` give the same two. When the swing is half a turn any twist
/// would do, and it is the identity.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, swing_twist};
///
/// let (tilt, turn) = (Quat::from_rotation_x(1.2), Quat::from_rotation_y(0.7));
/// let (swing, twist) = swing_twist(tilt * turn, Vec3::Y);
/// assert!(swing.abs_diff_eq(tilt, 1e-6) && twist.abs_diff_eq(turn, 1e-6));
/// ```
pub fn swing_twist(q: Quat, axis: Vec3) -> (Quat, Quat) {
    debug_assert!(axis.is_normalized());
    let q = if q.w < 0.0 { -q } else { q };
    // A swing has no part along the axis, so w and the part along it are the twist's, scaled alike.
    let kept = q.xyz().project_onto_normalized(axis).extend(q.w);
    // Shorter than this, what is left is rounding.
    let twist =
        if kept.length() < 1e-6 { Quat::IDENTITY } else { Quat::from_vec4(kept).normalize() };
    (q * twist.inverse(), twist)
}

/// How far `q` twists about the unit `axis`, from −π to π radians. See [`swing_twist`].
///
/// ```
/// use tumble::rotation::{Quat, Vec3, twist_angle};
///
/// // Two swings in a row leave a twist.
/// let [x, z] = [Vec3::X, Vec3::Z].map(|axis| Quat::from_axis_angle(axis, 30_f32.to_radians()));
/// assert!((twist_angle(x * z, Vec3::Y).to_degrees() + 8.213).abs() < 1e-3);
/// ```
pub fn twist_angle(q: Quat, axis: Vec3) -> f32 {
    let (_, twist) = swing_twist(q, axis);
    2.0 * twist.xyz().dot(axis).atan2(twist.w)
}

/// `q` with its swing and its twist about the unit `axis` each cut to at most so many radians.
///
/// The axis stays within a cone. The result jumps only where the swing or the twist passes half a
/// turn, and the nearest limit changes sides.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, limit_swing_twist};
///
/// let wanted = Quat::from_rotation_x(2.0) * Quat::from_rotation_y(0.1);
/// let allowed = Quat::from_rotation_x(0.8) * Quat::from_rotation_y(0.1);
/// assert!(limit_swing_twist(wanted, Vec3::Y, 0.8, 0.3).abs_diff_eq(allowed, 1e-6));
/// ```
pub fn limit_swing_twist(q: Quat, axis: Vec3, max_swing: f32, max_twist: f32) -> Quat {
    let (swing, twist) = swing_twist(q, axis);
    let limit =
        |q: Quat, max: f32| Quat::from_scaled_axis(q.to_scaled_axis().clamp_length_max(max));
    limit(swing, max_swing) * limit(twist, max_twist)
}
