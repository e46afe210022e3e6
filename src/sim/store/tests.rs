use super::block::{Block, LANES};
use super::flight;
use super::packet::Packet;
use crate::rotation::angle_between;
use crate::sim::debris::{Debris, PRESETS};
use crate::sim::motion::{Laws, Motion};
use crate::sim::{Level, Mode, STEP, Settings, ShapeId, World};
use fearless_simd::dispatch;
use glam::{Quat, Vec3};
use rand::{RngExt, SeedableRng};

/// Every instruction set that this processor has.
fn simd_levels() -> Vec<fearless_simd::Level> {
    let best = fearless_simd::Level::new();
    let mut levels = vec![best, fearless_simd::Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(best.as_avx2().map(fearless_simd::Level::Avx2));
    levels.dedup_by_key(|level| format!("{level:?}"));
    levels
}

#[test]
fn the_kernel_flies_like_the_plain_functions() {
    let (debris, level) = (Debris::standard(), Level::room(Vec3::splat(-1e4), Vec3::splat(1e4)));
    let mut rng = rand_pcg::Pcg32::seed_from_u64(1);
    for (mode, piece) in
        Mode::ALL.into_iter().flat_map(|mode| debris.pieces.iter().map(move |p| (mode, p)))
    {
        let laws = Laws {
            mode,
            gravity: 800.0,
            level: &level,
            shape: &piece.shape,
            material: PRESETS.gib.material,
        };
        let mut block = Block::default();
        let mut plain: [Motion; LANES] = std::array::from_fn(|lane| {
            let mut launch =
                PRESETS.gib.launch(0, Vec3::ZERO, Quat::IDENTITY, &Settings::default(), &mut rng);
            launch.spin *= lane as f32 / 4.0;
            Motion::new(&launch, mode, piece.shape.inertia())
        });
        plain.iter().enumerate().for_each(|(lane, motion)| block.set(lane, motion));
        for _ in 0..20 {
            assert_eq!(
                dispatch!(fearless_simd::Level::new(), simd => flight::fly(simd, &mut block, LANES, &laws)),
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
    let shape = &debris.pieces[4].shape;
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
                0,
                level.clear_ball(place, shape.inner_radius()),
                Quat::IDENTITY,
                &Settings::default(),
                &mut rng,
            );
            launch.velocity *= if round % 3 == 0 { 2.0 } else { -2.0 };
            let motion = Motion::new(&launch, mode, shape.inertia());
            packet.block.set(lane, &motion);
            motion
        });
        dispatch!(fearless_simd::Level::new(), simd => packet.step(simd, &laws));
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
                        && actual.carried.abs_diff_eq(expected.carried, 1e-3)
                );
                normals.extend(touch.map(|touch| touch.normal.to_string()));
            }
        }
    }
    assert!(normals.len() >= 10, "{normals:?}");
}

#[test]
fn every_instruction_set_gives_the_same_bits() {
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
        for tick in 0..500 {
            let pose = |world: &World, shape: ShapeId, id: u64, lag: f32| {
                world.find(shape, id).map(|member| member.pose(lag))
            };
            let before: Vec<_> =
                world.fragments().map(|f| (f, pose(&world, f.shape, f.id, 0.0).unwrap())).collect();
            world.step();
            for (fragment, old) in before {
                let Some(new) = pose(&world, fragment.shape, fragment.id, 1.0) else { continue };
                assert!(new.position.distance(old.position) < 1e-3, "{mode:?} at {tick}");
                assert!(
                    angle_between(new.orientation, old.orientation) < 1e-4,
                    "{mode:?} at {tick}"
                );
            }
        }
    }
}

#[test]
fn resting_pieces_lie_on_a_side_and_touch_the_level() {
    for mode in Mode::ALL {
        let mut world = World::crowded_arena(mode, 9, 600);
        (0..590).for_each(|_| world.step());
        let settled =
            world.fragments().filter(|f| f.resting && f.spin == Vec3::ZERO && f.position.x < -40.0);
        let mut on_the_floor = 0;
        for fragment in settled {
            let (shape, mut pose) = (
                world.shape(fragment.shape),
                world.find(fragment.shape, fragment.id).unwrap().pose(0.0),
            );
            pose.position = crate::sim::push_out(world.level(), shape, &pose);
            let gaps =
                || shape.corners().map(|corner| world.level().clearance(pose.transform(corner)));
            assert!(gaps().all(|gap| gap > -0.02), "{mode:?} {fragment:?} sinks");
            assert!(gaps().filter(|&gap| gap < 0.05).count() >= 3, "{mode:?} {fragment:?} hovers");
            on_the_floor += 1;
        }
        assert!(on_the_floor > 100, "{mode:?}: only {on_the_floor} are resting");
    }
}

#[test]
fn gibs_leave_one_mark_and_a_puff_every_150_ms() {
    let mut world = World::crowded_arena(Mode::Quaternion, 1, 10);
    (0..18).for_each(|_| world.step());
    assert!(world.puffs().count() >= 8 && world.puffs().all(|puff| puff.born == 18));
    (0..400).for_each(|_| world.step());
    assert_eq!(world.marks().count(), 10);
    assert!(world.marks().all(|mark| world.level().clearance(mark.position).abs() < 8.0));
}
