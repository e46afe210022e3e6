//! Rigid mode's contacts, against textbook results.

use crate::support::*;
use glam::{Quat, Vec3};
use std::f32::consts::{PI, TAU};
use tumble::sim::{Fragment, Kind, Launch, Level, Material, Mode, RATE, STEP, Shape, World};

/// A hall whose floor falls along +X by `degrees`, and the turn that lays a body on it.
fn slope(degrees: f32) -> (Level, Quat) {
    let tilt = Quat::from_rotation_y(degrees.to_radians());
    let room = Level::room(Vec3::splat(-900.0), Vec3::splat(900.0));
    (
        room.with_solid(Vec3::splat(-999.0), Vec3::splat(999.0), &[(Vec3::ZERO, tilt * Vec3::Z)]),
        tilt,
    )
}

fn placed(level: Level, shape: Shape, friction: f32, position: Vec3, orientation: Quat) -> World {
    let mut launch = Launch::new(position, Vec3::ZERO, Vec3::ZERO);
    launch.orientation = orientation;
    thrown(level, Mode::Rigid, shape, Material::new(0.0, friction), launch)
}

/// Per unit of mass.
fn energy(world: &World, f: &Fragment) -> f32 {
    let momentum = world.shape(f.shape).inertia().momentum(f.orientation, f.spin);
    0.5 * (f.velocity.length_squared() + f.spin.dot(momentum)) + 800.0 * f.position.z
}

/// The debris of `count` seeded throws, cases included, with no lifetime.
fn endless_throws(count: usize) -> World {
    let source = World::crowded_arena(Mode::Rigid, 11, count);
    let cases: Vec<Fragment> = source.fragments().filter(|f| f.kind != Kind::Gib).collect();
    let mut world = World::new(Level::arena(), Mode::Rigid);
    let mut shapes = std::collections::HashMap::new();
    for (i, f) in source.fragments().filter(|f| f.kind == Kind::Gib).enumerate() {
        let like = cases.get(i % 10).unwrap_or(&f);
        let material = match like.kind {
            Kind::Gib => Material::new(0.6, 0.7),
            Kind::Brass => Material::new(0.4, 0.3),
            _ => Material::new(0.3, 0.45),
        };
        let add = || world.add_shape(source.shape(like.shape).clone(), material);
        let shape = *shapes.entry(like.shape).or_insert_with(add);
        world.launch(shape, Launch::new(f.position, f.velocity, f.spin));
    }
    world
}

#[test]
fn a_sliding_sphere_ends_rolling_at_five_sevenths_of_its_speed() {
    let on_sphere = |i: usize| {
        let z = (2 * i + 1) as f32 / 4000.0 - 1.0;
        Quat::from_rotation_z(i as f32 * PI * (3.0 - 5_f32.sqrt()))
            * Vec3::new((1.0 - z * z).sqrt(), 0.0, z)
            * 10.0
    };
    let sphere = Shape::from_points(&(0..4000).map(on_sphere).collect::<Vec<_>>()).unwrap();
    let launch = Launch::new(Vec3::Z * 10.0, Vec3::X * 210.0, Vec3::ZERO);
    let mut world = thrown(hall(), Mode::Rigid, sphere, Material::new(0.0, 0.3), launch);
    // Sliding ends at 2v / 7μg = 0.25 s.
    let ball = only(run(&mut world, 0.3));
    println!("sphere: {} of 150, rim {}", ball.velocity.x, ball.spin.y * 10.0);
    assert!((ball.velocity.x / 150.0 - 1.0).abs() < 0.02);
    assert!((ball.spin.y * 10.0 / 150.0 - 1.0).abs() < 0.02);
}

#[test]
fn a_cylinder_rolls_down_a_slope_at_two_thirds_g_sin_theta() {
    let rim = |i: usize| {
        Quat::from_rotation_y(TAU * (i / 2) as f32 / 256.0)
            * Vec3::new(0.0, [-8.0, 8.0][i % 2], 10.0)
    };
    let cylinder = Shape::from_points(&(0..512).map(rim).collect::<Vec<_>>()).unwrap();
    let (level, tilt) = slope(20.0);
    let rolling = only(run(&mut placed(level, cylinder, 0.8, tilt * Vec3::Z * 10.0, tilt), 1.0));
    let expected = 2.0 / 3.0 * 800.0 * 20_f32.to_radians().sin();
    println!("cylinder: {} of {expected}", rolling.velocity.length());
    assert!((rolling.velocity.length() / expected - 1.0).abs() < 0.02);
}

#[test]
fn a_box_holds_while_tan_theta_is_below_mu_and_slides_above() {
    let theta = 25_f32.to_radians();
    let after_a_second = |friction: f32| {
        let (level, tilt) = slope(25.0);
        let block = only(run(
            &mut placed(
                level,
                cuboid(Vec3::new(8.0, 6.0, 3.0)),
                friction,
                tilt * Vec3::Z * 3.0,
                tilt,
            ),
            1.0,
        ));
        (block, (tilt.inverse() * block.position).truncate().length())
    };
    let (held, crept) = after_a_second(theta.tan() * 1.02);
    assert!(held.resting && crept < 0.02, "it crept {crept}");
    for friction in [theta.tan() * 0.95, 0.2] {
        let (sliding, _) = after_a_second(friction);
        let expected = 800.0 * (theta.sin() - friction * theta.cos());
        assert!(
            (sliding.velocity.length() / expected - 1.0).abs() < 0.02,
            "{sliding:?} is not at {expected}"
        );
    }
}

#[test]
fn a_flat_drop_rebounds_by_its_restitution() {
    let launch = Launch::new(Vec3::Z * 4.0, Vec3::Z * -300.0, Vec3::ZERO);
    let mut world = with_gravity(
        thrown(hall(), Mode::Rigid, cuboid(Vec3::splat(3.0)), Material::new(0.5, 0.5), launch),
        0.0,
    );
    let cube = only(run(&mut world, 0.05));
    assert!(
        cube.velocity.abs_diff_eq(Vec3::Z * 150.0, 1.0) && cube.spin.length() < 0.3,
        "{cube:?}"
    );
}

#[test]
fn a_plank_stays_on_a_ledge_only_while_its_centre_does() {
    // It lies across the edge at x = 50, which no corner of it touches.
    let height_after = |x: f32| {
        let plank = cuboid(Vec3::new(14.0, 4.0, 1.0));
        let plank = only(run(
            &mut placed(Level::arena(), plank, 0.7, Vec3::new(x, 150.0, 17.0), Quat::IDENTITY),
            4.0,
        ));
        assert!(plank.resting);
        plank.position.z
    };
    assert!((height_after(52.0) - 17.0).abs() < 0.02);
    assert!(height_after(47.0) < 15.0);
}

#[test]
fn a_thousand_throws_sleep_in_the_level_and_never_gain_energy() {
    let mut world = endless_throws(1000);
    assert_eq!(world.len(), 1000);
    let mut before = by_id(&world);
    let (mut worst_gain, mut deepest) = (0.0_f32, 0.0_f32);
    for _ in 0..10 * RATE {
        let now = by_id(run(&mut world, STEP));
        for f in now.values().filter(|f| !f.resting) {
            let old = energy(&world, &before[&f.id]);
            worst_gain = worst_gain.max(energy(&world, f) / old - 1.0);
            let corners =
                world.shape(f.shape).corners().map(|corner| f.position + f.orientation * corner);
            deepest = deepest
                .max(-corners.map(|corner| world.level().clearance(corner)).fold(0.0, f32::min));
        }
        before = now;
    }
    println!("awake {}, worst gain {worst_gain:e}, deepest {deepest}", world.moving_len());
    assert!(world.moving_len() == 0 && deepest < 0.1 && worst_gain < 1e-3);
}

#[test]
fn twenty_thousand_throws_all_come_to_rest() {
    assert_eq!(run(&mut endless_throws(20_000), 10.0).moving_len(), 0);
}

/// The shape of the first piece of a `kind` that the arena throws.
fn arena_shape(kind: Kind) -> Shape {
    let arena = World::arena(Mode::Rigid, 1);
    arena.shape(arena.fragments().find(|f| f.kind == kind).unwrap().shape).clone()
}

#[test]
fn a_case_rolls_in_an_arc_towards_its_neck() {
    // It lies along X with its narrow neck ahead, and is rolled to the left.
    let launch = Launch::new(Vec3::Z * 2.0, Vec3::Y * 40.0, Vec3::NEG_X * 20.0);
    let mut world =
        thrown(hall(), Mode::Rigid, arena_shape(Kind::Brass), Material::new(0.4, 0.3), launch);
    let case = only(run(&mut world, 6.0));
    assert!(case.resting && case.position.y > 10.0 && case.position.x > 0.5, "{case:?}");
    assert!((case.orientation * Vec3::X).y < -0.1, "{case:?}");
}

#[test]
fn a_gib_tumbles_down_the_steps() {
    let launch =
        Launch::new(Vec3::new(160.0, 200.0, 84.0), Vec3::NEG_X * 130.0, Vec3::NEG_Y * 10.0);
    let mut world = thrown(
        Level::arena(),
        Mode::Rigid,
        arena_shape(Kind::Gib),
        Material::new(0.6, 0.7),
        launch,
    );
    let turned: f32 = (0..6 * RATE).map(|_| -only(run(&mut world, STEP)).spin.y * STEP).sum();
    let gib = only(&world);
    assert!(gib.resting && gib.position.z < 16.0 && turned > TAU, "{gib:?} turned {turned}");
}
