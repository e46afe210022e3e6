//! Turns the debris into instances, across threads: `instance::instance_of` in SIMD.
//!
//! One pass poses, sinks, culls and sorts a block of pieces without storing anything in between. It skips
//! the few that have just bounced or must be lifted, and those go through the plain function afterwards.

use super::instance::{SHRINK_SECONDS, SINK, TOO_SMALL_TO_CLEAR, instance_of};
use crate::model::Lods;
use crate::render::{
    Allocation, Bin, Frustum, Run, STRETCH, Sorter, View, WideFrustum, WideInstance,
};
use crate::sim::store::{Batch, Poser};
use crate::sim::wide::{LANES, Mask, Wide, WideQuat, WideVec, lanes_of};
use crate::sim::{BatchView, Mode, PARALLEL_FROM, World};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use glam::Vec3A;
use rayon::prelude::*;
use std::ops::Range;

/// One thread fills the same runs from this many batches of a shape. With fewer, more runs would be
/// left part empty, which costs draws and memory.
const BATCHES_PER_GROUP: usize = 4;

/// Draws one piece in `thinning`, which is a power of two, and always the same ones. `looks` has the
/// meshes of each shape, and a shape with none is left out.
pub fn draw(
    view: &mut View,
    looks: &[&[Lods]],
    world: &World,
    lag: f32,
    thinning: u64,
    instructions: fearless_simd::Level,
) {
    let is_debris = |batch: &BatchView| {
        batch.pieces().len() > 0
            && looks.get(batch.shape_id().index()).is_some_and(|meshes| !meshes.is_empty())
    };
    let batches: Vec<BatchView> = world.batches().filter(is_debris).collect();
    let of_shapes = batches.chunk_by(|a, b| a.shape_id() == b.shape_id());
    let groups: Vec<&[BatchView]> =
        of_shapes.flat_map(|of_shape| of_shape.chunks(BATCHES_PER_GROUP)).collect();
    let job = Job { world, frustum: view.frustum(), lag, thinning };
    let sizes: Vec<usize> = groups.iter().map(|group| job.most_of(group)).collect();
    let fill = |(group, allocation): (&&[BatchView], Allocation)| {
        let mut bin: Bin = [[0; _]; _];
        let mut sorter = Sorter::new(allocation, &mut bin);
        for batch in *group {
            job.fill(instructions, *batch, &mut sorter);
        }
        sorter.finish()
    };
    let runs: Vec<Vec<Run>> = view.crowd.write(&sizes, |allocations| {
        if world.len() < PARALLEL_FROM {
            groups.iter().zip(allocations).map(fill).collect()
        } else {
            groups.par_iter().zip(allocations).with_max_len(1).map(fill).collect()
        }
    });
    for (group, runs) in groups.iter().zip(runs) {
        for lods in looks[group[0].shape_id().index()] {
            view.crowd.draw(lods, &runs);
        }
    }
}

struct Job<'a> {
    world: &'a World,
    frustum: Frustum,
    lag: f32,
    thinning: u64,
}

impl Job<'_> {
    /// Thinning is by chance, so this allows for more than its share.
    fn most_of(&self, group: &[BatchView]) -> usize {
        let all: usize = group.iter().map(|batch| batch.pieces().len()).sum();
        all.min(all * 5 / (4 * self.thinning as usize) + 64)
    }

    fn fill(&self, instructions: fearless_simd::Level, batch: BatchView, sorter: &mut Sorter) {
        let pieces = batch.pieces();
        let flying = 0..pieces.moving_len() / LANES;
        let resting = pieces.moving_len().div_ceil(LANES)..pieces.len() / LANES;
        // A bit for each piece that is left for the plain function, as those of a mixed or part-filled block are.
        let mut skipped = vec![u8::MAX; pieces.len().div_ceil(LANES).next_multiple_of(8)];
        // Each mode is a constant here, so that it gets a loop of its own.
        macro_rules! pass {
            ($blocks:ident, $flight:expr) => {
                dispatch!(instructions, simd => self.pass(simd, batch, $blocks, $flight, sorter, &mut skipped))
            };
        }
        match self.world.mode() {
            Mode::Euler => pass!(flying, Some(Mode::Euler)),
            Mode::Quaternion => pass!(flying, Some(Mode::Quaternion)),
            Mode::Rigid => pass!(flying, Some(Mode::Rigid)),
        }
        pass!(resting, None);
        self.add_skipped(batch, &skipped, sorter);
    }

    /// Adds full `blocks` whose pieces all have this mode of `flight`, or with none all rest.
    #[inline(always)]
    fn pass<S: Simd>(
        &self,
        simd: S,
        batch: BatchView,
        blocks: Range<usize>,
        flight: Option<Mode>,
        sorter: &mut Sorter,
        skipped: &mut [u8],
    ) {
        let Self { world, lag, thinning, .. } = *self;
        let pieces = batch.pieces();
        let level = world.level();
        let radius = world.shape(batch.shape_id()).outer_radius();
        let poser = Poser::new(pieces, world.tick(), lag, world.settings().gravity, flight);
        let frustum = WideFrustum::new(simd, &self.frustum, radius);
        let clear_until = self.frustum.depth_for(radius, TOO_SMALL_TO_CLEAR);
        let is_lifted = matches!(flight, Some(Mode::Euler | Mode::Quaternion));
        for first in blocks.clone().step_by(STRETCH / LANES) {
            if !sorter.make_room() {
                return;
            }
            let stretch = first..blocks.end.min(first + STRETCH / LANES);
            for (block, skipped) in stretch.clone().zip(&mut skipped[stretch]) {
                poser.prefetch(block);
                let position = poser.position(simd, block);
                let (depth, mut is_seen) = frustum.depths(position);
                if thinning > 1 {
                    is_seen &= Mask::from_bitmask(simd, kept(pieces, block, thinning));
                }
                let mut is_skipped = poser.is_eventful(simd, block);
                let is_large = is_seen & depth.simd_lt(clear_until);
                if is_lifted && is_large.any_true() {
                    let mut near_level = 0;
                    for lane in lanes_of(is_large.to_bitmask()) {
                        let centre =
                            Vec3A::new(position.x[lane], position.y[lane], position.z[lane]);
                        near_level |= u64::from(level.is_near(simd, centre, radius)) << lane;
                    }
                    is_skipped |= Mask::from_bitmask(simd, near_level);
                }
                *skipped = is_skipped.to_bitmask() as u8;
                let instances = dying(
                    position,
                    poser.orientation(simd, block),
                    poser.seconds_left(simd, block),
                );
                sorter.push_wide(instances, frustum.details(depth), is_seen & !is_skipped);
            }
        }
    }

    fn add_skipped(&self, batch: BatchView, skipped: &[u8], sorter: &mut Sorter) {
        let pieces = batch.pieces();
        let mut indices = Vec::with_capacity(pieces.len() / LANES);
        // Eight blocks at a time, since most have none.
        for (first, masks) in (0..).step_by(8 * LANES).zip(skipped.as_chunks().0) {
            for index in lanes_of(u64::from_le_bytes(*masks)).map(|bit| first + bit) {
                if index < pieces.len() && is_kept(pieces, index, self.thinning) {
                    pieces.prefetch_record(index);
                    indices.push(index);
                }
            }
        }
        for stretch in indices.chunks(STRETCH) {
            if !sorter.make_room() {
                return;
            }
            for &index in stretch {
                if let Some((level, instance)) =
                    instance_of(&self.frustum, batch.member(index), self.lag)
                {
                    sorter.push(level, instance);
                }
            }
        }
    }
}

/// Lowers and shrinks the pieces that are in their last second.
#[inline(always)]
fn dying<S: Simd>(
    position: WideVec<S>,
    rotation: WideQuat<S>,
    seconds_left: Wide<S>,
) -> WideInstance<S> {
    WideInstance {
        rotation,
        position: WideVec {
            z: (seconds_left - 1.0).min(0.0).mul_add(SINK, position.z),
            ..position
        },
        scale: (seconds_left * (1.0 / SHRINK_SECONDS)).min(1.0),
    }
}

/// Fibonacci hashing, because ids themselves follow the order of the shapes.
#[inline]
fn is_kept(pieces: &Batch, index: usize, thinning: u64) -> bool {
    thinning == 1
        || (pieces.records()[index].id.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) & (thinning - 1)
            == 0
}

/// A bit for each piece of a full `block` that thinning keeps.
#[inline(never)]
fn kept(pieces: &Batch, block: usize, thinning: u64) -> u64 {
    (0..LANES).map(|lane| u64::from(is_kept(pieces, block * LANES + lane, thinning)) << lane).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::DebrisModel;
    use crate::render::{Camera, DrawList, Instance, Sky};
    use glam::{Quat, Vec3};

    fn view(list: &mut DrawList) -> &mut View {
        let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(900.0, 700.0));
        let camera = Camera {
            position: Vec3::new(-260.0, 0.0, 90.0),
            orientation: Quat::from_rotation_y(0.2),
            spread: 0.9,
            near: 1.0,
            far: 999.0,
        };
        list.clear(1.0);
        list.view(rect, camera, Sky::NONE)
    }

    #[test]
    fn the_kernel_gives_the_instances_of_the_plain_function() {
        let debris = DebrisModel::standard();
        let levels = [fearless_simd::Level::new(), fearless_simd::Level::baseline()];
        for mode in Mode::ALL {
            let mut world = World::crowded_arena(mode, 1, 700);
            let mut seen_levels = [false; 4];
            // Through flight, bounces, settling, rest, sinking and replacement.
            for (moment, simd) in (0..26).zip(levels.into_iter().cycle()) {
                let lag = (moment % 4) as f32 * 0.3;
                let mut list = DrawList::default();
                let view = view(&mut list);
                draw(view, &debris.looks(true), &world, lag, 1, simd);
                let mut drawn: Vec<(Run, Instance)> = view.crowd.instances().collect();
                let members = debris.debris.shapes.iter().flat_map(|(id, _)| world.members(*id));
                for (level, expected) in
                    members.filter_map(|member| instance_of(&view.frustum(), member, lag))
                {
                    let is_it = |(run, instance): &(Run, Instance)| {
                        run.level == level
                            && instance.position.abs_diff_eq(expected.position, 0.01)
                            && instance.rotation.is_normalized()
                            && crate::rotation::angle_between(instance.rotation, expected.rotation)
                                < 4e-4
                            && (instance.scale - expected.scale).abs() < 1e-5
                    };
                    let found = drawn.iter().position(is_it);
                    drawn.swap_remove(
                        found.unwrap_or_else(|| panic!("{mode:?} {moment}: {expected:?}")),
                    );
                    seen_levels[level] = true;
                }
                assert!(drawn.is_empty());
                (0..31).for_each(|_| world.step());
            }
            assert_eq!(seen_levels, [true; 4]);
        }
    }

    #[test]
    fn thinning_keeps_its_share_of_a_crowd_on_any_number_of_threads() {
        let world = World::crowded_arena(Mode::Quaternion, 1, 60_000);
        let drawn = |thinning, threads| {
            let mut list = DrawList::default();
            let view = view(&mut list);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                draw(
                    view,
                    &DebrisModel::standard().looks(true),
                    &world,
                    0.5,
                    thinning,
                    fearless_simd::Level::new(),
                )
            });
            view.crowd.instances().map(|(_, instance)| instance.position).collect::<Vec<_>>()
        };
        let all = drawn(1, 1);
        assert!(all.len() > 30_000 && all == drawn(1, 3));
        assert!((drawn(8, 2).len() as f32 * 8.0 / all.len() as f32 - 1.0).abs() < 0.05);
    }
}
