use crate::support::{assert_same_rotation, rows, seeded};
use glam::{Quat, Vec3, Vec4, camera::rh::view::look_at_mat3};
use proptest::prelude::*;
use std::f32::consts::FRAC_PI_2;
use tumble::rotation::{Convention, arc, axes, spin_from_rates, turn_locally};

#[test]
fn angles_match_the_engines() {
    let rows = rows(include_str!("../data/euler.csv"), 2);
    assert_eq!(rows.len(), 240);
    for (names, n) in rows {
        let convention: Convention = names[0].parse().unwrap();
        let expected = Quat::from_slice(&n[3..]);
        assert_same_rotation(convention.to_quat([n[0], n[1], n[2]]), expected, 0.001);
        assert_same_rotation(convention.to_quat(convention.to_angles(expected)), expected, 0.001);
    }
}

#[test]
fn conversions_match_scipy() {
    let rows = rows(include_str!("../data/convert.csv"), 2);
    assert_eq!(rows.len(), 36);
    for (names, n) in rows {
        let [from, to]: [Convention; 2] = [names[0], names[1]].map(|name| name.parse().unwrap());
        let converted = from.convert(Quat::from_slice(&n), &to);
        assert_same_rotation(converted, Quat::from_slice(&n[4..]), 0.001);
    }
}

#[test]
fn angles_rebuild_the_rotation_at_and_near_every_pole() {
    let near_poles =
        [0.0, 1e-5, 5e-4, 1e-3, 0.01, 0.1].map(|off| [90.0 - off, off - 90.0, 90.0 + off]);
    for convention in Convention::ALL {
        let per_degree = convention.unit().per_turn() as f32 / 360.0;
        for &pole in near_poles.as_flattened() {
            for (i, j) in (-4..=4).flat_map(|i| (-4..=4).map(move |j| (i as f32, j as f32))) {
                // The middle angle is typed first in some engines and second in others.
                let both = [[pole, 45.0 * i, 37.0 * j], [45.0 * i, pole, 37.0 * j]];
                let both = both.map(|angles| convention.to_quat(angles.map(|a| a * per_degree)));
                for q in both {
                    assert_same_rotation(convention.to_quat(convention.to_angles(q)), q, 0.002);
                }
                if (pole.abs() - 90.0).abs() < 0.02 {
                    assert!(both.iter().any(|&q| convention.is_gimbal_locked(q)));
                }
            }
        }
    }
    assert!(!Convention::QUAKE.is_gimbal_locked(Convention::QUAKE.to_quat([89.9, 0.0, 0.0])));
}

#[test]
fn threejs_keeps_its_rotation_at_the_pole() {
    let threejs = Convention::THREEJS;
    let back = threejs.to_quat(threejs.to_angles(threejs.to_quat([1.0, FRAC_PI_2, 0.0])));
    assert_same_rotation(back, Quat::from_xyzw(0.339005, 0.620545, 0.339005, 0.620545), 0.001);
}

#[test]
fn directions_are_the_axes_of_the_look_at_matrix() {
    let grid = || (0..27).map(|i| Vec3::new((i % 3) as f32, (i / 3 % 3) as f32, (i / 9) as f32));
    for (eye, target) in grid().flat_map(|eye| grid().map(move |at| (eye * 3.0, at * 2.0 + 0.5))) {
        let view = look_at_mat3(eye, target, Vec3::Y);
        let q = Quat::from_mat3(&view.transpose());
        assert!(Convention::XNA.right(q).abs_diff_eq(view.row(0), 1e-5));
        assert!(Convention::XNA.up(q).abs_diff_eq(view.row(1), 1e-5));
        assert!(Convention::XNA.forward(q).abs_diff_eq((target - eye).normalize(), 1e-5));
        assert!((0..3).all(|i| axes(q)[i].abs_diff_eq(view.row(i), 1e-5)));
    }
}

#[test]
fn cameras_and_assets_convert_as_the_importers_do() {
    let convention = |name: &str| name.parse::<Convention>().unwrap();
    let [x, y, z, w] = [0.1, 0.5, 0.7, 0.5];
    for (from, to, expected) in [
        ("gltf,asset", "unity,asset", [x, -y, -z, w]),
        ("gltf,asset", "unreal,asset", [-x, -z, -y, w]),
        ("blender,asset", "gltf,asset", [x, z, -y, w]),
        ("source", "ros", [x, y, z, w]),
        ("opencv", "bevy", [x, -y, -z, w]),
    ] {
        let converted = convention(from).convert(Quat::from_xyzw(x, y, z, w), &convention(to));
        assert_same_rotation(converted, Quat::from_array(expected), 1e-4);
    }
    let camera = convention("blender,camera");
    let exported = Quat::from_xyzw(-0.16773, 0.25489, 0.04494, 0.95125);
    let in_blender = camera.to_quat([70.0, 0.0, 30.0]);
    assert_same_rotation(camera.convert(in_blender, &Convention::THREEJS), exported, 0.002);
    assert_same_rotation(Convention::THREEJS.convert(exported, &camera), in_blender, 0.002);
    assert_eq!(camera.forward(Quat::IDENTITY), Vec3::NEG_Z);
    // A robot's optical frame, looking ahead.
    let optical = Convention::ROS.convert(Quat::IDENTITY, &convention("ros,camera"));
    assert_same_rotation(optical, Quat::from_xyzw(-0.5, 0.5, -0.5, 0.5), 1e-4);
}

#[test]
fn handedness_is_each_engines_own() {
    let left_handed = Convention::ALL.iter().filter(|c| !c.is_right_handed()).map(Convention::name);
    assert_eq!(left_handed.collect::<Vec<_>>(), ["unreal", "unrealscript", "irrlicht", "unity"]);
}

#[test]
fn erratum_the_arc_handles_opposite_and_equal_vectors() {
    for v in [Vec3::Y, Vec3::new(1.0, 2.0, 3.0)] {
        assert!((arc(v, -v) * v).abs_diff_eq(-v, 1e-5));
        assert_eq!(arc(v, v), Quat::IDENTITY);
    }
    let nearly_opposite = Vec3::new(3e-4, -1.0, 0.0);
    assert!((arc(Vec3::Y, nearly_opposite) * Vec3::Y).abs_diff_eq(nearly_opposite, 1e-6));
}

#[test]
fn many_small_turns_stay_unit() {
    let turns = Vec3::AXES.into_iter().cycle().take(100_000);
    let ship = turns.fold(Quat::IDENTITY, |q, axis| turn_locally(q, axis * 0.013));
    assert!((ship.length() - 1.0).abs() < 1e-5);
}

#[test]
fn erratum_quake_angles_survive_both_poles() {
    for (pitch, yaw) in (0..360).flat_map(|yaw| [(90.0, yaw as f32), (-90.0, yaw as f32)]) {
        let q = Convention::QUAKE.to_quat([pitch, yaw, 0.0]);
        assert_same_rotation(Convention::QUAKE.to_quat(Convention::QUAKE.to_angles(q)), q, 0.001);
    }
}

#[test]
fn erratum_normalising_divides_by_the_length() {
    let long = Quat::from_xyzw(0.0, 3.0, 0.0, 4.0);
    assert!(turn_locally(long, Vec3::ZERO).abs_diff_eq(Quat::from_xyzw(0.0, 0.6, 0.0, 0.8), 1e-7));
}

#[test]
fn erratum_a_rotator_turn_is_65536_units() {
    // With 65535, half a turn would be 0.003° off.
    let half_turn = Convention::UNREALSCRIPT.to_quat([0.0, 32768.0, 0.0]);
    assert_same_rotation(half_turn, Quat::from_xyzw(0.0, 0.0, 1.0, 0.0), 1e-4);
}

#[test]
fn erratum_rotators_use_one_order_both_ways() {
    let back = Convention::UNREAL.to_angles(Convention::UNREAL.to_quat([30.0, 40.0, 50.0]));
    assert!(Vec3::from(back).abs_diff_eq(Vec3::new(30.0, 40.0, 50.0), 1e-4));
}

#[test]
fn erratum_a_matrix_from_a_quaternion_has_no_gimbal_lock() {
    // At pitch 90°, the three Euler rates span only a plane.
    let [x, y, z] = Vec3::AXES.map(|rates| spin_from_rates(Vec3::Y * FRAC_PI_2, rates));
    assert!(x.cross(y).dot(z).abs() < 1e-6);

    // Small turns of the quaternion there still move its matrix in three ways: Σ a × a′ = 2ω.
    let pole = Convention::QUAKE.to_quat([90.0, 0.0, 0.0]);
    let [x, y, z] = Vec3::AXES.map(|axis| {
        let turned = axes(turn_locally(pole, axis * 0.01));
        (0..3).map(|i| axes(pole)[i].cross(turned[i])).sum::<Vec3>() / 0.02
    });
    assert!((x.cross(y).dot(z) - 1.0).abs() < 1e-3);
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn every_pair_of_conventions_round_trips(parts in prop::array::uniform4(-1.0_f32..1.0)) {
        let q = Quat::from_vec4(Vec4::from(parts).normalize());
        for from in Convention::ALL {
            for to in Convention::ALL {
                let there = to.to_quat(to.to_angles(from.convert(q, to)));
                assert_same_rotation(to.convert(there, from), q, 0.001);
                for direction in [Convention::forward, Convention::up, Convention::right] {
                    let carried = from.convert_vector(direction(from, q), to);
                    prop_assert!(direction(to, there).abs_diff_eq(carried, 1e-4));
                }
            }
        }
    }
}
