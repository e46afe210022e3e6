use super::block::{Block, LANES};
use super::flight;
use super::packet::Packet;
use crate::rotation::angle_between;
use crate::sim::debris::{Debris, PRESETS, Throw};
use crate::sim::motion::{Laws, Motion};
use crate::sim::{Command, Fragment, Launch, Level, Mode, STEP, Settings, ShapeId, World};
use fearless_simd::dispatch;
use glam::Vec3;
use rand::{RngExt, SeedableRng};

/// Every instruction set that this processor has.
#[cfg(target_arch = "x86_64")]
fn simd_levels() -> Vec<fearless_simd::Level> {
    let best = fearless_simd::Level::new();
    let mut levels = vec![best, fearless_simd::Level::baseline()];
    levels.extend(best.as_avx2().map(fearless_simd::Level::Avx2));
    levels.dedup_by_key(|level| format!("{level:?}"));
    levels
}

#[test]
fn the_kernel_flies_like_the_plain_functions() {
    let (debris, level) = (Debris::standard(), Level::room(Vec3::splat(-1e4), Vec3::splat(1e4)));
    let mut rng = rand_pcg::Pcg32::seed_from_u64(1);
    for (mode, shape) in Mode::ALL
        .into_iter()
        .flat_map(|mode| debris.shapes.iter().map(move |(_, shape)| (mode, shape)))
    {
        let laws =
            Laws { mode, gravity: 800.0, level: &level, shape, material: PRESETS.gib.material };
        let mut block = Block::default();
        let mut plain: [Motion; LANES] = std::array::from_fn(|lane| {
            let mut launch =
                PRESETS.gib.launch(Throw::from_point(Vec3::ZERO), &Settings::default(), &mut rng);
            launch.spin *= lane as f32 / 4.0;
            Motion::new(&launch, mode, shape.inertia())
        });
        plain.iter().enumerate().for_each(|(lane, motion)| block.set(lane, motion));
        for tick in 1..=20 {
            assert_eq!(
                dispatch!(fearless_simd::Level::new(), simd => flight::fly(simd, &mut block, &mut [0; LANES], LANES, tick, &laws)),
                0
            );
            plain.iter_mut().for_each(|motion| motion.fly(STEP, &laws));
        }
        for (lane, expected) in plain.iter().enumerate() {
            let actual = block.get(lane);
            assert_eq!((actual.position, actual.velocity), (expected.position, expected.velocity));
            assert!(angle_between(actual.orientation, expected.orientation) < 1e-4, "{mode:?}");
        }
    }
}

#[test]
fn a_packet_bounces_like_the_plain_function() {
    let (debris, level) = (Debris::standard(), Level::arena());
    let shape = &debris.shapes[4].1;
    let mut rng = rand_pcg::Pcg32::seed_from_u64(1);
    let mut normals = std::collections::HashSet::new();
    for (round, mode) in [Mode::Euler, Mode::Quaternion].into_iter().cycle().take(6000).enumerate()
    {
        let laws =
            Laws { mode, gravity: 800.0, level: &level, shape, material: PRESETS.gib.material };
        let mut packet = Packet::default();
        let plain: [Motion; LANES] = std::array::from_fn(|lane| {
            let place = Vec3::from(
                [-260.0..260.0, -260.0..260.0, -9.0..170.0].map(|range| rng.random_range(range)),
            );
            let mut launch = PRESETS.gib.launch(
                Throw::from_point(level.clear_ball(place, shape.inner_radius())),
                &Settings::default(),
                &mut rng,
            );
            launch.velocity *= if round % 3 == 0 { 2.0 } else { -2.0 };
            let motion = Motion::new(&launch, mode, shape.inertia());
            packet.block.set(lane, &motion);
            motion
        });
        dispatch!(fearless_simd::Level::new(), simd => packet.step(simd, 1, &laws));
        for (lane, mut expected) in plain.into_iter().enumerate() {
            let touch = crate::sim::bounce::step(&mut expected, &laws);
            if !packet.is_left_over(lane) {
                assert!(touch.is_none_or(|touch| touch.bounces == 1 && !touch.still));
                let actual = packet.block.get(lane);
                assert_eq!(
                    packet.touch(lane).map(|touch| touch.normal),
                    touch.map(|touch| touch.normal)
                );
                assert!(
                    actual.position.abs_diff_eq(expected.position, 1e-3)
                        && actual.velocity.abs_diff_eq(expected.velocity, 1e-2)
                );
                assert!(
                    angle_between(actual.orientation, expected.orientation) < 1e-3
                        && glam::Vec4::from(actual.spin_state.to_floats().1)
                            .abs_diff_eq(glam::Vec4::from(expected.spin_state.to_floats().1), 1e-3)
                );
                normals.extend(touch.map(|touch| touch.normal.to_string()));
            }
        }
    }
    assert!(normals.len() >= 10, "{normals:?}");
}

#[cfg(target_arch = "x86_64")]
#[test]
fn every_instruction_set_of_this_processor_gives_the_same_bits() {
    assert!(simd_levels().len() > 1, "there is nothing to compare");
    for mode in Mode::ALL {
        let run = |simd| {
            let mut world = World::crowded_arena(mode, 5, 300);
            (0..300).for_each(|_| world.step_with(simd));
            world.fragments().collect::<Vec<_>>()
        };
        let runs: Vec<_> = simd_levels().into_iter().map(run).collect();
        assert!(runs.iter().all(|run| *run == runs[0]), "{mode:?}");
    }
}

#[test]
fn drawn_poses_join_up_from_step_to_step() {
    for mode in Mode::ALL {
        let mut world = World::arena(mode, 2);
        let mut compared = 0;
        for tick in 0..500 {
            let pose = |world: &World, shape: ShapeId, id: u64, lag: f32| {
                world.find(shape, id).map(|member| member.pose(lag))
            };
            let before: Vec<_> =
                world.fragments().map(|f| (f, pose(&world, f.shape, f.id, 0.0).unwrap())).collect();
            world.step();
            for (fragment, old) in before {
                let Some(new) = pose(&world, fragment.shape, fragment.id, 1.0) else { continue };
                compared += 1;
                assert!(new.position.distance(old.position) < 1e-3, "{mode:?} at {tick}");
                assert!(
                    angle_between(new.orientation, old.orientation) < 1e-4,
                    "{mode:?} at {tick}"
                );
            }
        }
        assert!(compared > 5000);
    }
}

#[test]
fn resting_pieces_lie_on_a_side_and_touch_the_level() {
    // About one rigid piece in 700 nearly balances on an edge, so that mode gets more throws.
    let rigid = (0..8).map(|seed| (Mode::Rigid, seed));
    for (mode, seed) in Mode::ALL.map(|mode| (mode, 9)).into_iter().chain(rigid) {
        let mut world = World::crowded_arena(mode, seed, 600);
        (0..590).for_each(|_| world.step());
        // Beside a wall or a solid, a piece that collides as a ball may lie partly in it.
        let is_in_the_open = |f: &Fragment| {
            let reach = world.shape(f.shape).outer_radius();
            f.position.z < reach
                && world.level().clearance(f.position.with_z(30.0)) > 29.0
                && f.position.x < -40.0
        };
        let settled = world.fragments().filter(|f| f.resting && f.spin == Vec3::ZERO);
        let mut on_the_floor = 0;
        for fragment in settled.filter(is_in_the_open) {
            let pose = world.find(fragment.shape, fragment.id).unwrap().pose(0.0);
            let heights =
                || world.shape(fragment.shape).corners().map(|corner| pose.transform(corner).z);
            assert!(heights().all(|height| height > -0.02), "{mode:?} {fragment:?} sinks");
            assert!(
                heights().filter(|&height| height < 0.05).count() >= 3,
                "{mode:?} {fragment:?} hovers"
            );
            on_the_floor += 1;
        }
        assert!(on_the_floor > 100, "{mode:?}: only {on_the_floor} are resting");
    }
}

#[test]
fn no_forecast_passes_over_a_step_that_comes_near() {
    let debris = Debris::standard();
    let far = Vec3::splat(3e4);
    let overhang = [(Vec3::new(0.0, 0.0, 90.0), Vec3::new(1.0, 0.0, -1.0))];
    let levels = [
        (Level::arena(), Vec3::ZERO),
        // Rounding is coarse out there.
        (Level::room(far - 300.0, far + 300.0).with_solid(far - 400.0, far + 50.0, &[]), far),
        (
            Level::room(Vec3::splat(-300.0), Vec3::splat(300.0)).with_solid(
                Vec3::splat(-99.0),
                Vec3::splat(99.0),
                &overhang,
            ),
            Vec3::ZERO,
        ),
    ];
    let mut rng = rand_pcg::Pcg32::seed_from_u64(1);
    let (mut skipped, mut flown) = (0, 0);
    for round in 0..3600 {
        let (level, centre) = &levels[round % 3];
        let gravity = [800.0, 0.0, 30.0, 2400.0][round % 4];
        let shape = &debris.shapes[round % 7].1;
        let laws =
            Laws { mode: Mode::Quaternion, gravity, level, shape, material: PRESETS.gib.material };
        let mut block = Block::default();
        for lane in 0..LANES {
            // A quarter of the parts are zero, for throws along an axis and drops.
            let mut part =
                |most: f32| if rng.random_bool(0.25) { 0.0 } else { rng.random_range(-most..most) };
            let place = level.clear_ball(
                centre + Vec3::new(part(280.0), part(280.0), part(280.0)),
                shape.inner_radius(),
            );
            let speed = [5.0, 300.0, 3000.0][lane % 3];
            let launch =
                Launch::new(place, Vec3::new(part(speed), part(speed), part(speed)), Vec3::X);
            block.set(lane, &Motion::new(&launch, laws.mode, shape.inertia()));
        }
        // Each lane is followed up to its first step near the level, with a new forecast at every step.
        let mut promised = [0; LANES];
        let mut flying = u32::from(u16::MAX);
        for tick in 1..=250 {
            let mut forecasts = [0; LANES];
            let near = dispatch!(fearless_simd::Level::new(), simd => flight::fly(simd, &mut block, &mut forecasts, LANES, tick + 9, &laws));
            for lane in (0..LANES).filter(|lane| flying >> lane & 1 == 1) {
                assert!(
                    near >> lane & 1 == 0 || tick + 9 >= promised[lane],
                    "round {round}, lane {lane}"
                );
                if tick == 1 {
                    skipped += forecasts[lane].saturating_sub(10);
                }
                promised[lane] = promised[lane].max(forecasts[lane]);
                flown += 1;
            }
            flying &= !near;
            if flying == 0 {
                break;
            }
        }
    }
    // A forecast of zero would be true too.
    assert!(3 * skipped > 2 * flown, "{skipped} of {flown}");
}

#[test]
fn more_gravity_in_mid_flight_does_not_drop_a_piece_through_the_floor() {
    let mut world =
        World::new(Level::room(Vec3::splat(-900.0), Vec3::splat(900.0)), Mode::Quaternion);
    let shape =
        world.add_shape(Debris::standard().shapes[0].1.as_ref().clone(), PRESETS.gib.material);
    // A whole block, since a part of one is tested at every step.
    for _ in 0..LANES {
        world.launch(shape, Launch::new(Vec3::NEG_Z * 800.0, Vec3::ZERO, Vec3::X));
    }
    for (gravity, steps) in [(0.0, 10), (2400.0, 60)] {
        world.apply(Command::Configure(Settings { gravity, ..Settings::default() }));
        (0..steps).for_each(|_| world.step());
    }
    assert!(world.fragments().all(|piece| piece.position.z > -900.0 && piece.bounces == 1));
}
