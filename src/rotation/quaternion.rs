//! Quaternion operations that glam lacks, or has only for unit input.

use glam::{DQuat, Quat, Vec3};

/// The shortest rotation that turns the direction `from` into the direction `to`.
///
/// The vectors may have any length but zero. Opposite vectors give half a turn about a
/// perpendicular.
///
/// ```
/// use tumble::rotation::{Vec3, arc};
///
/// let v = Vec3::new(1.0, 2.0, 3.0);
/// assert!((arc(v, -v) * v).abs_diff_eq(-v, 1e-5));
/// ```
pub fn arc(from: Vec3, to: Vec3) -> Quat {
    debug_assert!(from != Vec3::ZERO && to != Vec3::ZERO, "a zero vector has no direction");
    // In f32, 1 + from·to has no digits left when the vectors are nearly opposite.
    DQuat::from_rotation_arc(from.as_dvec3().normalize(), to.as_dvec3().normalize()).as_quat()
}

/// Where the unit quaternion `q` takes the X, Y and Z axes, with no matrix built.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, axes};
///
/// let [x, y, z] = axes(Quat::from_rotation_z(90_f32.to_radians()));
/// assert!(x.abs_diff_eq(Vec3::Y, 1e-6) && y.abs_diff_eq(-Vec3::X, 1e-6) && z == Vec3::Z);
/// ```
pub fn axes(q: Quat) -> [Vec3; 3] {
    debug_assert!(q.is_normalized());
    // q·v·q* multiplied out for each basis vector, whose zeros remove most of the terms.
    let [x, y, z, w] = q.to_array();
    [
        Vec3::new(1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y + w * z), 2.0 * (x * z - w * y)),
        Vec3::new(2.0 * (x * y - w * z), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z + w * x)),
        Vec3::new(2.0 * (x * z + w * y), 2.0 * (y * z - w * x), 1.0 - 2.0 * (x * x + y * y)),
    ]
}

/// Turns `q` about its own axes by `turn`, an axis times an angle in radians, and keeps it unit.
///
/// ```
/// use tumble::rotation::{Quat, Vec3, turn_locally};
///
/// // Rolling leaves the nose where it points.
/// let ship = Quat::from_rotation_z(1.0);
/// assert!((turn_locally(ship, Vec3::X) * Vec3::X).abs_diff_eq(ship * Vec3::X, 1e-6));
/// ```
pub fn turn_locally(q: Quat, turn: Vec3) -> Quat {
    (q * Quat::from_scaled_axis(turn)).normalize()
}

/// The angle from one orientation to another, from 0 to π radians. `q` and `-q` are 0 apart.
///
/// ```
/// use tumble::rotation::{Quat, angle_between};
///
/// let tiny = angle_between(Quat::IDENTITY, -Quat::from_rotation_x(1e-5));
/// assert!((tiny - 1e-5).abs() < 1e-9);
/// ```
pub fn angle_between(a: Quat, b: Quat) -> f32 {
    // glam takes the arc cosine of a·b, which in f32 cannot tell angles under 0.04° from zero.
    exact_angle_between(a.as_dquat(), b.as_dquat()) as f32
}

pub(crate) fn exact_angle_between(a: DQuat, b: DQuat) -> f64 {
    let step = a.conjugate() * b;
    2.0 * step.xyz().length().atan2(step.w.abs())
}
