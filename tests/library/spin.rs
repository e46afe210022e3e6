//! Free flight in each mode, against closed forms and reference figures.

use crate::support::{assert_same_rotation, cuboid, only, rows, run, with_gravity};
use glam::{Quat, Vec3};
use tumble::sim::{Inertia, Launch, Level, Material, Mode, RATE, STEP, World, spin};

fn floating(mode: Mode, moments: Vec3, spin: Vec3) -> World {
    let mut world =
        with_gravity(World::new(Level::room(Vec3::splat(-99.0), Vec3::splat(99.0)), mode), 0.0);
    let shape = cuboid(Vec3::ONE).with_inertia(Inertia::new(moments, Quat::IDENTITY));
    let shape = world.add_shape(shape, Material::new(0.5, 0.5));
    world.launch(shape, Launch::new(Vec3::ZERO, Vec3::ZERO, spin));
    world
}

const SPIN: Vec3 = Vec3::new(3.0, 4.0, 5.0);

#[test]
fn one_second_gives_the_published_orientations() {
    let after_a_second = |mode| only(run(&mut floating(mode, Vec3::ONE, SPIN), 1.0)).orientation;
    assert_same_rotation(
        after_a_second(Mode::Euler),
        Quat::from_xyzw(0.294064, -0.299959, 0.709036, 0.566409),
        0.002,
    );
    assert_same_rotation(
        after_a_second(Mode::Quaternion),
        Quat::from_xyzw(0.162846, 0.217127, 0.271409, 0.923403),
        0.002,
    );
}

#[test]
fn each_mode_follows_its_closed_form_for_a_minute() {
    let euler = only(run(&mut floating(Mode::Euler, Vec3::ONE, SPIN), 60.0));
    let angles = SPIN * 60.0;
    let turns = Quat::from_rotation_z(angles.z)
        * Quat::from_rotation_y(angles.y)
        * Quat::from_rotation_x(angles.x);
    assert_same_rotation(euler.orientation, turns, 0.05);
    let quaternion = only(run(&mut floating(Mode::Quaternion, Vec3::ONE, SPIN), 60.0));
    assert_same_rotation(quaternion.orientation, Quat::from_scaled_axis(SPIN * 60.0), 0.05);
}

#[test]
fn each_mode_turns_as_its_plain_function_does_step_by_step() {
    let moments = Vec3::new(2.0, 3.0, 4.5);
    let inertia = Inertia::new(moments, Quat::IDENTITY);
    for spin in [0.0, 0.01, 1.0, 8.0].map(|scale| SPIN * scale) {
        let mut worlds =
            [Mode::Euler, Mode::Quaternion, Mode::Rigid].map(|mode| floating(mode, moments, spin));
        let mut angles = Vec3::ZERO;
        let mut quaternion = Quat::IDENTITY;
        let mut rigid = Quat::IDENTITY;
        for step in 0..12 * RATE {
            angles = spin::euler_step(angles, spin, STEP);
            quaternion = spin::quaternion_step(quaternion, spin, STEP);
            rigid = spin::rigid_step(rigid, moments * spin, &inertia, STEP);
            let [of_euler, of_quaternion, of_rigid] =
                worlds.each_mut().map(|world| only(run(world, STEP)).orientation);
            assert_same_rotation(of_euler, tumble::rotation::angles_to_quat(angles), 0.03);
            assert_same_rotation(of_quaternion, quaternion, 0.03);
            // A free body magnifies rounding, so it is compared only for a short time.
            if step < 20 {
                assert_same_rotation(of_rigid, rigid, 0.006);
            }
        }
    }
}

#[test]
fn the_euler_axis_strays_as_published() {
    let mut world = floating(Mode::Euler, Vec3::ONE, SPIN);
    let (mut stray, mut slowest, mut fastest) = (0.0_f32, f32::MAX, 0.0_f32);
    for _ in 0..2 * RATE {
        let before = only(&world);
        let now = only(run(&mut world, STEP));
        // The reported spin is the true one: it is what turns one orientation into the next.
        let expected =
            Quat::from_scaled_axis(before.spin.midpoint(now.spin) * STEP) * before.orientation;
        assert_same_rotation(now.orientation, expected, 0.005);
        stray = stray.max(now.spin.angle_between(SPIN).to_degrees());
        (slowest, fastest) = (slowest.min(now.spin.length()), fastest.max(now.spin.length()));
    }
    assert!(
        Vec3::new(stray / 10.0, slowest, fastest).abs_diff_eq(Vec3::new(10.78, 4.47, 8.94), 0.01)
    );
}

#[test]
fn about_one_coordinate_axis_the_modes_agree() {
    for (mode, axis) in [Mode::Euler, Mode::Quaternion, Mode::Rigid]
        .into_iter()
        .flat_map(|m| Vec3::AXES.map(|a| (m, a)))
    {
        let body = only(run(&mut floating(mode, Vec3::new(2.0, 3.0, 4.0), axis * 7.0), 2.0));
        assert_same_rotation(body.orientation, Quat::from_axis_angle(axis, 14.0), 0.01);
    }
}

#[test]
fn erratum_the_orientation_stays_unit() {
    let body = only(run(&mut floating(Mode::Quaternion, Vec3::ONE, SPIN), 20_000.0 * STEP));
    assert!((body.orientation.length() - 1.0).abs() < 3e-7);
}

#[test]
fn the_plain_quaternion_step_matches_its_closed_form_at_every_speed() {
    // It changes method at 120 rad/s.
    for speed in [0.0, 1e-3, 5.0, 119.0, 121.0, 900.0] {
        let (sin, cos) = (f64::from(speed) / f64::from(RATE) / 2.0).sin_cos();
        let expected = Quat::from_vec4((SPIN.as_dvec3().normalize() * sin).extend(cos).as_vec4());
        let actual = spin::quaternion_step(Quat::IDENTITY, SPIN.normalize() * speed, STEP);
        assert_same_rotation(actual, expected, 2e-5_f32.max(1e-7 * speed));
    }
}

#[test]
fn free_bodies_match_scipy() {
    let rows = rows(include_str!("../data/free_body.csv"), 0);
    assert_eq!(rows.len(), 12);
    for (_, n) in rows {
        let (moments, spin, expected) =
            (Vec3::from_slice(&n), Vec3::from_slice(&n[3..]), Quat::from_slice(&n[7..]));
        let body = only(run(&mut floating(Mode::Rigid, moments, spin), n[6]));
        println!(
            "{n:?}: {}°",
            tumble::rotation::angle_between(body.orientation, expected).to_degrees()
        );
        assert_same_rotation(body.orientation, expected, 0.25);

        // The same body with its axes renamed.
        let rename = |v: Vec3| Vec3::new(v.z, v.x, v.y);
        let body = only(run(&mut floating(Mode::Rigid, rename(moments), rename(spin)), n[6]));
        assert_same_rotation(
            body.orientation,
            Quat::from_vec4(rename(expected.xyz()).extend(expected.w)),
            0.25,
        );
    }
}

#[test]
fn free_bodies_keep_energy_and_momentum_for_a_minute() {
    for (_, n) in rows(include_str!("../data/free_body.csv"), 0).into_iter().step_by(3) {
        let (moments, spin) = (Vec3::from_slice(&n), Vec3::from_slice(&n[3..]));
        let mut world = floating(Mode::Rigid, moments, spin);
        let (mut energy_error, mut momentum_error) = (0.0_f32, 0.0_f32);
        for _ in 0..60 * RATE {
            let body = only(run(&mut world, STEP));
            let momentum = body.orientation * (moments * (body.orientation.inverse() * body.spin));
            energy_error = energy_error
                .max((momentum.dot(body.spin) / (moments * spin).dot(spin) - 1.0).abs());
            momentum_error =
                momentum_error.max(momentum.distance(moments * spin) / momentum.length());
        }
        println!("{moments}: energy {energy_error:e}, momentum {momentum_error:e}");
        assert!(energy_error < 1e-3 && momentum_error < 1e-3);
    }
}
