//! The bounce rule, the presets, and what holds for any run of the arena.

use crate::support::*;
use glam::{Quat, Vec3};
use proptest::prelude::*;
use tumble::sim::{Command, Gun, Kind, Launch, Level, Material, Mode, STEP, World};

fn ball_thrown(position: Vec3, velocity: Vec3) -> World {
    let launch = Launch::new(position, velocity, Vec3::X);
    thrown(hall(), Mode::Quaternion, cuboid(Vec3::ONE), Material::new(0.6, 0.0), launch)
}

#[test]
fn flight_is_the_exact_parabola() {
    let piece = only(run(&mut ball_thrown(Vec3::Z * 50.0, Vec3::new(30.0, -20.0, 400.0)), 0.75));
    assert!(piece.position.abs_diff_eq(Vec3::new(22.5, -15.0, 50.0 + 300.0 - 225.0), 1e-3));
}

#[test]
fn erratum_a_bounce_mirrors_scales_and_uses_the_rest_of_its_step() {
    // It meets the floor half-way through the step.
    let mut world = with_gravity(ball_thrown(Vec3::Z * 2.0, Vec3::new(120.0, 0.0, -240.0)), 0.0);
    let piece = only(run(&mut world, STEP));
    assert_eq!(piece.bounces, 1);
    assert!(piece.velocity.abs_diff_eq(Vec3::new(72.0, 0.0, 144.0), 1e-3));
    assert!(piece.position.abs_diff_eq(Vec3::new(0.5 + 0.3, 0.0, 1.0 + 0.6), 0.02));
    // (n × v) / 12, with the velocity before the bounce.
    assert!(piece.spin.abs_diff_eq(Vec3::Y * 10.0, 1e-4));
    let expected = Quat::from_rotation_y(10.0 * STEP / 2.0) * Quat::from_rotation_x(STEP / 2.0);
    assert_same_rotation(piece.orientation, expected, 0.03);
}

#[test]
fn a_head_on_hit_gives_no_spin_and_a_slow_one_rests() {
    let fast = only(run(&mut with_gravity(ball_thrown(Vec3::Z * 1.1, Vec3::Z * -70.0), 0.0), STEP));
    assert_eq!((fast.spin, fast.resting), (Vec3::ZERO, false));
    let slow = only(run(&mut with_gravity(ball_thrown(Vec3::Z * 1.1, Vec3::Z * -60.0), 0.0), STEP));
    assert_eq!((slow.velocity, slow.resting), (Vec3::ZERO, true));
    let wall = only(run(
        &mut with_gravity(ball_thrown(Vec3::new(898.9, 0.0, 9.0), Vec3::X * 30.0), 0.0),
        STEP,
    ));
    assert_eq!((wall.bounces, wall.resting), (1, false));
}

#[test]
fn nothing_rests_past_the_edge_of_a_step() {
    let launch = Launch::new(Vec3::new(48.0, 150.0, 21.0), Vec3::ZERO, Vec3::ZERO);
    let mut world = thrown(
        Level::arena(),
        Mode::Euler,
        cuboid(Vec3::splat(4.0)),
        Material::new(0.3, 0.0),
        launch,
    );
    let piece = only(run(&mut world, 3.0));
    assert!(piece.resting && (piece.position.z - 4.0).abs() < 0.02);
}

#[test]
fn a_piece_that_stops_on_the_edge_of_a_step_lies_flat_on_that_step() {
    for mode in [Mode::Euler, Mode::Quaternion] {
        let step = hall().with_solid(Vec3::new(-50.0, -50.0, 0.0), Vec3::new(0.0, 50.0, 16.0), &[]);
        // With its centre 1 unit past the edge, the normal of the contact leans by 14°.
        let launch = Launch::new(Vec3::new(1.0, 0.0, 20.5), Vec3::ZERO, Vec3::ZERO);
        let cube = cuboid(Vec3::splat(4.0));
        let mut world = thrown(step, mode, cube, Material::new(0.3, 0.0), launch);
        assert!(only(run(&mut world, 1.0)).resting);
        let (_, drawn) = world.poses(0.0).next().unwrap();
        assert_same_rotation(drawn.orientation, Quat::IDENTITY, 0.1);
        assert!((drawn.position.z - 20.0).abs() < 0.05, "{}", drawn.position);
    }
}

#[test]
fn nothing_tunnels_at_any_speed() {
    for mode in MODES {
        let wall =
            hall().with_solid(Vec3::new(0.0, -999.0, -99.0), Vec3::new(2.0, 999.0, 999.0), &[]);
        let launch = Launch::new(
            Vec3::new(-50.0, 0.0, 50.0),
            Vec3::new(30_000.0, 9000.0, -7000.0),
            Vec3::ONE,
        );
        let mut world = thrown(wall, mode, cuboid(Vec3::ONE), Material::new(0.9, 0.1), launch);
        for _ in 0..240 {
            let position = only(run(&mut world, STEP)).position;
            assert!(
                position.x < 0.0 && world.level().clearance(position) > 0.0,
                "{mode:?} {position}"
            );
        }
    }
}

#[test]
fn euler_and_quaternion_modes_follow_the_same_paths() {
    let [mut euler, mut quaternion] =
        [Mode::Euler, Mode::Quaternion].map(|mode| World::crowded_arena(mode, 4, 600));
    let paths = |world: &World| {
        world.fragments().map(|f| (f.id, f.position, f.velocity, f.bounces)).collect::<Vec<_>>()
    };
    for _ in 0..100 {
        assert_eq!(paths(run(&mut euler, 0.1)), paths(run(&mut quaternion, 0.1)));
    }
}

#[test]
fn switching_between_euler_and_quaternion_modes_keeps_every_path_to_the_bit() {
    let [mut steady, mut switched] = [(); 2].map(|()| World::crowded_arena(Mode::Euler, 4, 300));
    let paths =
        |world: &World| Vec::from_iter(by_id(world).values().map(|f| (f.position, f.velocity)));
    for mode in [Mode::Quaternion, Mode::Euler].repeat(10) {
        switched.set_mode(mode);
        assert_eq!(paths(run(&mut steady, 0.15)), paths(run(&mut switched, 0.15)));
    }
}

#[test]
fn more_gravity_in_mid_flight_bends_the_path_from_that_moment() {
    let mut world = with_gravity(ball_thrown(Vec3::Z * 301.0, Vec3::X * 40.0), 0.0);
    run(&mut world, 0.1);
    configure(&mut world, |settings| settings.gravity = 2400.0);
    assert!(
        only(run(&mut world, 0.25)).position.abs_diff_eq(Vec3::new(14.0, 0.0, 301.0 - 75.0), 1e-3)
    );
    // It lands after √(2·300/2400) = 0.5 s.
    assert_eq!(only(run(&mut world, 0.24)).bounces, 0);
    assert_eq!(only(run(&mut world, 0.02)).bounces, 1);
}

#[test]
fn switching_mode_keeps_every_orientation() {
    let mut world = World::arena(Mode::Euler, 1);
    for mode in
        [Mode::Quaternion, Mode::Rigid, Mode::Euler, Mode::Rigid, Mode::Quaternion, Mode::Euler]
    {
        let before = by_id(run(&mut world, 0.45));
        world.set_mode(mode);
        assert!(world.fragments().all(|f| f.orientation == before[&f.id].orientation));
        for fragment in run(&mut world, STEP).fragments() {
            let Some(old) = before.get(&fragment.id).filter(|old| old.bounces == fragment.bounces)
            else {
                continue;
            };
            let turn = old.spin.length().max(fragment.spin.length()) * STEP;
            assert_same_rotation(
                fragment.orientation,
                old.orientation,
                (2.0 * turn).to_degrees() + 1.0,
            );
        }
    }
}

#[test]
fn the_presets_throw_what_the_table_says() {
    let mut world = World::crowded_arena(Mode::Quaternion, 1, 0);
    configure(&mut world, |settings| settings.autoplay = false);
    world.apply(Command::Explode(Vec3::Z * 90.0));
    world.apply(Command::Fire(Gun::Shotgun));
    world.apply(Command::Fire(Gun::Machinegun));
    let count = |world: &World, kind| world.fragments().filter(|f| f.kind == kind).count();
    assert_eq!([Kind::Gib, Kind::Shell, Kind::Brass].map(|kind| count(&world, kind)), [10, 2, 1]);
    for f in world.fragments() {
        let (rising, spin) =
            if f.kind == Kind::Gib { (0.0..=500.0, 20.0) } else { (50.0..=150.0, 10.0) };
        assert!(rising.contains(&f.velocity.z) && f.spin.length() <= spin);
        assert_eq!(f.orientation == Quat::IDENTITY, f.kind == Kind::Gib);
    }
    assert_eq!(count(run(&mut world, 0.3), Kind::Brass), 4);
    assert_eq!((run(&mut world, 4.6).len(), count(&world, Kind::Brass)), (12, 0));
    assert_eq!(count(run(&mut world, 3.1), Kind::Gib), 0);
    assert!(run(&mut world, 2.0).is_empty());
}

#[test]
fn erratum_spin_axes_are_uniform_on_the_sphere() {
    // The mean of x⁴ + y⁴ + z⁴ is 0.6 on the sphere, and 0.54 for directions drawn from a cube.
    let world = World::crowded_arena(Mode::Quaternion, 1, 20_000);
    let sum: f32 =
        world.fragments().map(|f| f.spin.normalize_or_zero().powf(4.0).element_sum()).sum();
    assert!((sum / world.len() as f32 - 0.6).abs() < 0.005);
}

#[test]
fn a_full_pool_drops_its_oldest() {
    let mut world = World::crowded_arena(Mode::Quaternion, 1, 0);
    (0..420).for_each(|_| world.apply(Command::Explode(Vec3::Z * 90.0)));
    assert!(by_id(&world).into_keys().eq(4200 - 4096..4200));
}

#[test]
fn a_crowd_keeps_about_its_count() {
    for count in [1, 50, 3000] {
        let mut world = World::crowded_arena(Mode::Quaternion, 1, count);
        assert!(
            (0..24).all(|_| run(&mut world, 0.5).len().abs_diff(count)
                <= (count / 50).max(9.min(count - 1)))
        );
    }
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    for mode in MODES {
        let [one, two, five] = [1, 2, 5].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            // From 50,000, each shape's pieces are spread over two batches.
            pool.install(|| by_id(run(&mut World::crowded_arena(mode, 8, 50_000), 0.5)))
        });
        assert!(one == two && one == five, "{mode:?}");
    }
}

#[test]
fn each_step_reports_exactly_its_bounces() {
    for mode in MODES {
        let mut world = World::crowded_arena(mode, 2, 600);
        let mut reported = 0;
        for _ in 0..200 {
            let before = by_id(&world);
            let after = by_id(run(&mut world, STEP));
            let bounced = after
                .values()
                .filter(|f| before.get(&f.id).is_some_and(|old| old.bounces < f.bounces));
            let expected: Vec<_> =
                bounced.map(|f| (f.id, f.kind, before[&f.id].bounces == 0)).collect();
            let mut actual: Vec<_> = world.bounces().map(|b| (b.id, b.kind, b.is_first)).collect();
            actual.sort_by_key(|&(id, ..)| id);
            assert_eq!(actual, expected, "{mode:?}");
            reported += actual.len();
        }
        assert!(reported > 600);
    }
    let mut world = with_gravity(ball_thrown(Vec3::Z * 2.0, Vec3::new(120.0, 0.0, -240.0)), 0.0);
    let bounce = run(&mut world, STEP).bounces().next().unwrap();
    assert!(bounce.point.abs_diff_eq(Vec3::X * 0.5, 0.02) && bounce.normal == Vec3::Z);
}

#[test]
fn no_material_gives_nan() {
    let changes: [fn(&mut Material); 7] = [
        |material| material.rolling_radius = 0.0,
        |material| material.rolling_radius = 1e-40,
        |material| material.rolling_radius = f32::NAN,
        |material| material.bounce = f32::NAN,
        |material| material.friction = f32::NAN,
        |material| material.friction = f32::INFINITY,
        |material| material.friction = -1.0,
    ];
    for (mode, change) in MODES.into_iter().flat_map(|mode| changes.map(|change| (mode, change))) {
        let mut material = Material::new(0.6, 0.5);
        change(&mut material);
        let launch = Launch::new(Vec3::Z * 9.0, Vec3::new(50.0, 0.0, -200.0), Vec3::ONE);
        let piece = only(run(&mut thrown(hall(), mode, cuboid(Vec3::ONE), material, launch), 0.1));
        assert!(piece.bounces > 0 && piece.orientation.is_normalized(), "{material:?} {piece:?}");
        assert!((piece.position + piece.spin).is_finite(), "{material:?} {piece:?}");
    }
    assert_eq!(tumble::sim::spin::rolling_spin(Vec3::Z, Vec3::X, 0.0), Vec3::ZERO);
}

#[test]
fn a_shape_id_is_good_for_its_own_world_and_its_clones_only() {
    let [own, other] = [(); 2].map(|()| ball_thrown(Vec3::Z * 9.0, Vec3::ZERO));
    let shape = only(&own).shape;
    let launch = Launch::new(Vec3::Z * 9.0, Vec3::ZERO, Vec3::ZERO);
    assert_eq!(own.clone().launch(shape, launch), 1);
    assert_eq!(only(&own), only(&other));
    for world in [other, World::arena(Mode::Euler, 1), World::new(hall(), Mode::Euler)] {
        assert!(std::panic::catch_unwind(|| world.shape(shape).centre()).is_err());
        assert!(std::panic::catch_unwind(|| world.clone().launch(shape, launch)).is_err());
    }
    let gib = World::arena(Mode::Euler, 1).fragments().next().unwrap().shape;
    assert!(World::arena(Mode::Rigid, 2).shape(gib).outer_radius() > 1.0);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn everything_stays_finite_unit_and_in_the_level(
        seed: u64,
        modes in prop::collection::vec(prop::sample::select(&MODES[..]), 4),
        (gravity, bounce, force) in (0.0_f32..2400.0, 0.0_f32..1.6, 0.1_f32..3.0),
        places in prop::collection::vec(prop::array::uniform3(-300.0_f32..450.0), 4),
    ) {
        let mut world = World::arena(Mode::Quaternion, seed);
        configure(&mut world, |s| (s.gravity, s.bounce, s.force) = (gravity, bounce, force));
        for (mode, place) in modes.into_iter().zip(places) {
            world.set_mode(mode);
            world.apply(Command::Explode(place.into()));
            world.apply(Command::Explode(Vec3::new(-240.0, 240.0, 0.0)));
            for _ in 0..120 {
                world.step();
                for f in world.fragments() {
                    prop_assert!((f.velocity + f.spin).is_finite() && (f.orientation.length() - 1.0).abs() < 1e-5, "{f:?}");
                    prop_assert!(world.level().clearance(f.position) > 0.0, "{mode:?} {f:?}");
                }
            }
        }
    }
}
