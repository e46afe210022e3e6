//! Swing and twist, limits, damping, angular velocity and unwrapped angles.

use crate::support::{assert_same_rotation, seeded};
use glam::{Quat, Vec3, Vec4};
use proptest::prelude::*;
use std::f32::consts::{FRAC_PI_2, PI};
use tumble::rotation::{
    Convention, angle_between, angles_to_quat, angular_velocity, damp, limit_swing_twist,
    swing_twist, twist_angle, unwrap_angles,
};

fn about(axis: Vec3, degrees: f32) -> Quat {
    Quat::from_axis_angle(axis, degrees.to_radians())
}

fn any_rotation() -> impl Strategy<Value = Quat> {
    prop::array::uniform4(-1_f32..1.0)
        .prop_map(|parts| Quat::from_vec4(Vec4::from(parts).normalize_or(Vec4::W)))
}

#[test]
fn twists_have_their_closed_forms_for_either_sign() {
    for (q, degrees) in [
        (about(Vec3::X, 70.0) * about(Vec3::Y, 40.0), 40.0),
        (about(Vec3::X, 30.0) * about(Vec3::Z, 30.0), -8.213),
        (about(Vec3::Y, 200.0), -160.0),
        (Quat::IDENTITY, 0.0),
    ] {
        for q in [q, -q] {
            assert!((twist_angle(q, Vec3::Y).to_degrees() - degrees).abs() < 1e-3, "{q}");
        }
    }
}

#[test]
fn the_identity_and_its_negative_stay_as_they_are() {
    for q in [Quat::IDENTITY, -Quat::IDENTITY] {
        assert_eq!(swing_twist(q, Vec3::X), (Quat::IDENTITY, Quat::IDENTITY));
        assert_eq!(limit_swing_twist(q, Vec3::X, 0.0, 0.0), Quat::IDENTITY);
        assert_eq!(damp(Quat::IDENTITY, q, 10.0, 0.1), Quat::IDENTITY);
        assert_eq!(angular_velocity(Quat::IDENTITY, q, 0.1), Vec3::ZERO);
        assert!(unwrap_angles(q, Vec3::splat(0.1)).abs_diff_eq(Vec3::ZERO, 1e-7));
    }
}

#[test]
fn half_a_turn_of_swing_has_no_twist_and_is_limited_to_the_cone() {
    // The second has the rounding of cos(π/2) left in it.
    for q in [Quat::from_xyzw(0.6, 0.0, 0.8, 0.0), about(Vec3::X, 180.0) * about(Vec3::Y, 50.0)] {
        let (swing, twist) = swing_twist(q, Vec3::Y);
        assert_eq!(twist, Quat::IDENTITY);
        assert_same_rotation(swing, q, 1e-4);
        let limited = limit_swing_twist(q, Vec3::Y, 0.5, 0.1);
        assert!(((limited * Vec3::Y).angle_between(Vec3::Y) - 0.5).abs() < 1e-5);
        assert!((angular_velocity(Quat::IDENTITY, q, 1.0).length() - PI).abs() < 1e-5);
        assert!(
            (angle_between(damp(Quat::IDENTITY, q, 2_f32.ln(), 1.0), q) - FRAC_PI_2).abs() < 1e-5
        );
    }
}

#[test]
fn at_a_pole_unwrapped_angles_keep_their_roll() {
    for pitch in [FRAC_PI_2, -FRAC_PI_2] {
        let angles = Vec3::new(0.4, pitch, 7.0);
        let previous = angles - Vec3::new(0.0, 0.01, 0.02);
        assert!(unwrap_angles(angles_to_quat(angles), previous).abs_diff_eq(angles, 1e-5));
    }
}

#[test]
fn every_engine_gets_back_angles_that_grow_steadily() {
    for convention in Convention::ALL {
        let per_degree = convention.unit().per_turn() as f32 / 360.0;
        let mut angles = Vec3::ZERO;
        for step in 1..400 {
            let wanted = Vec3::new(1.0, -2.0, 3.0) * step as f32 * per_degree;
            let q = convention.to_quat(wanted.into());
            angles = convention.unwrap_angles(q, angles.into()).into();
            // At a pole the outer and the inner angle share a turn as they like.
            let is_near = angles.abs_diff_eq(wanted, 0.01 * per_degree);
            assert!(is_near || convention.is_gimbal_locked(q), "{convention} at step {step}");
            assert_same_rotation(convention.to_quat(angles.into()), q, 0.001);
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_swing_is_the_shortest_arc_and_a_twist_keeps_the_axis(q in any_rotation(), frame in any_rotation()) {
        let axis = frame * Vec3::X;
        let (swing, twist) = swing_twist(q, axis);
        assert_same_rotation(swing * twist, q, 1e-3);
        prop_assert!((twist * axis).abs_diff_eq(axis, 1e-5) && swing.xyz().dot(axis).abs() < 1e-5);
        prop_assert_eq!(swing_twist(-q, axis), (swing, twist));
    }

    #[test]
    fn a_limit_cuts_only_what_is_over_it(swing in 0_f32..3.1, twist in -3.1_f32..3.1, heading in -PI..PI) {
        let across = Quat::from_rotation_z(heading) * Vec3::X;
        let pose = |swing, twist| Quat::from_axis_angle(across, swing) * Quat::from_rotation_z(twist);
        let limited = limit_swing_twist(pose(swing, twist), Vec3::Z, 1.0, 0.5);
        assert_same_rotation(limited, pose(swing.min(1.0), twist.clamp(-0.5, 0.5)), 1e-3);
    }

    #[test]
    fn an_angular_velocity_is_the_one_that_was_applied(q in any_rotation(), spin in prop::array::uniform3(-100_f32..100.0)) {
        let spin = Vec3::from(spin);
        let next = Quat::from_scaled_axis(spin / 60.0) * q;
        prop_assert!(angular_velocity(q, next, 1.0 / 60.0).abs_diff_eq(spin, 1e-3));
    }
}
