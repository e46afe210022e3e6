//! A game in metres with Y up, against closed forms in those units.

use crate::support::*;
use glam::{Quat, Vec3};
use tumble::sim::native::{Gibs, Space, Toss, Up};
use tumble::sim::{Mode, STEP, ShapeId};

/// Earth's, which is the default.
const GRAVITY: f32 = 9.81;

/// A floor at y = 1, and a cube of 2 cm whose own origin is at one of its corners.
fn floor_and_cube(mode: Mode) -> (Gibs, ShapeId) {
    let floor = [[-9.0, 1.0, -9.0], [9.0, 1.0, -9.0], [9.0, 1.0, 9.0], [-9.0, 1.0, 9.0]];
    let mut gibs = Gibs::new(&floor, &[[0, 1, 2], [0, 2, 3]], Space::METRES_Y_UP, mode).unwrap();
    let corners: Vec<Vec3> =
        cuboid(Vec3::ONE).corners().map(|corner| (corner + 1.0) * 0.01).collect();
    let cube = gibs.add_shape(&corners, 0.4, 0.5).unwrap();
    (gibs, cube)
}

fn centre(gibs: &Gibs) -> Vec3 {
    let piece = gibs.pieces().next().unwrap();
    Vec3::from(piece.position) + Quat::from_array(piece.orientation) * Vec3::splat(0.01)
}

#[test]
fn flight_landing_and_rest_are_in_the_games_units_at_any_frame_rate() {
    let (velocity, spin) = (Vec3::new(1.0, 3.0, -2.0), Vec3::new(3.0, 4.0, 5.0));
    let orientation = Quat::from_rotation_z(0.6);
    for (mode, frames) in [(Mode::Quaternion, 7), (Mode::Quaternion, 100), (Mode::Rigid, 13)] {
        let (mut gibs, cube) = floor_and_cube(mode);
        let mut toss = Toss::new([0.0, 3.0, 0.0], velocity, spin);
        toss.orientation = orientation.into();
        gibs.launch(cube, toss);
        let start = centre(&gibs);
        assert!(
            Vec3::from(gibs.pieces().next().unwrap().position).abs_diff_eq(Vec3::Y * 3.0, 1e-5)
        );

        let time = 0.503;
        (0..frames).for_each(|_| assert!(gibs.advance(time / frames as f32).is_empty()));
        assert!(
            centre(&gibs)
                .abs_diff_eq(start + velocity * time - Vec3::Y * 0.5 * GRAVITY * time * time, 2e-4)
        );
        let turned = Quat::from_array(gibs.pieces().next().unwrap().orientation);
        assert_same_rotation(turned, Quat::from_scaled_axis(spin * time) * orientation, 0.02);

        let landings: Vec<_> = (0..400).flat_map(|_| gibs.advance(0.02).to_vec()).collect();
        assert!(
            landings[0].is_first
                && landings[0].normal == [0.0, 1.0, 0.0]
                && (landings[0].point[1] - 1.0).abs() < 1e-3
        );
        assert!(
            gibs.pieces().all(|piece| piece.resting) && (centre(&gibs).y - 1.01).abs() < 1e-3,
            "{mode:?} {:?}",
            gibs.pieces().next()
        );
    }
}

#[test]
fn gravity_is_earths_in_centimetres_too_until_it_is_set() {
    let space = Space { metres_per_unit: 0.01, up: Up::Z };
    let floor = [[-900.0, -900.0, 0.0], [900.0, -900.0, 0.0], [0.0, 900.0, 0.0]];
    let mut gibs = Gibs::new(&floor, &[[0, 1, 2]], space, Mode::Quaternion).unwrap();
    let cube = gibs.add_shape(&Vec::from_iter(cuboid(Vec3::ONE).corners()), 0.4, 0.5).unwrap();
    gibs.launch(cube, Toss::new([0.0, 0.0, 500.0], [0.0; 3], [0.0; 3]));
    let speed_after_a_step = |gibs: &mut Gibs| {
        gibs.advance(0.999 * STEP);
        -gibs.pieces().next().unwrap().velocity[2]
    };
    assert!((speed_after_a_step(&mut gibs) - 981.0 * STEP).abs() < 1e-3);
    gibs.set_gravity(162.0);
    assert!((speed_after_a_step(&mut gibs) - (981.0 + 162.0) * STEP).abs() < 1e-3);
}

#[test]
fn shots_blasts_and_rays_are_in_the_games_units() {
    let (mut gibs, cube) = floor_and_cube(Mode::Euler);
    let (distance, normal) = gibs.cast_ray([0.0, 4.0, 0.0], [0.0, -3.0, 4.0]).unwrap();
    assert!((distance - 5.0).abs() < 1e-3 && normal == [0.0, 1.0, 0.0]);

    gibs.launch(cube, Toss::new([0.0, 3.0, 0.0], [0.0; 3], [0.0; 3]));
    let velocity = |gibs: &Gibs| Vec3::from(gibs.pieces().next().unwrap().velocity);
    assert_eq!(gibs.shoot([0.01, 4.0, -2.0], [0.0, 0.0, 6.0]), None);
    let struck = gibs.shoot([0.01, 3.01, -2.0], [0.0, 0.0, 6.0]).unwrap();
    assert!(Vec3::from(struck).abs_diff_eq(Vec3::new(0.01, 3.01, 0.0), 1e-3));
    assert!(velocity(&gibs).abs_diff_eq(Vec3::Z * 6.0, 1e-3));
    gibs.blast([0.01, 2.01, 0.01], 4.0, 8.0);
    assert!(velocity(&gibs).abs_diff_eq(Vec3::new(0.0, 6.0, 6.0), 1e-3));
}
