use crate::rotation::angle_between;
use crate::sim::{Fragment, Mode, ShapeId, World};
use glam::Vec3;

/// Every instruction set that this processor has.
#[cfg(target_arch = "x86_64")]
fn simd_levels() -> Vec<fearless_simd::Level> {
    let best = fearless_simd::Level::new();
    let mut levels = vec![best, fearless_simd::Level::baseline()];
    levels.extend(best.as_avx2().map(fearless_simd::Level::Avx2));
    levels.dedup_by_key(|level| format!("{level:?}"));
    levels
}

#[cfg(target_arch = "x86_64")]
#[test]
fn every_instruction_set_of_this_processor_gives_the_same_bits() {
    assert!(simd_levels().len() > 1, "there is nothing to compare");
    for mode in Mode::ALL {
        let run = |simd| {
            let mut world = World::crowded_arena(mode, 5, 300);
            world.use_instructions(simd);
            (0..300).for_each(|_| world.step());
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
