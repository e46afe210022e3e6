//! Instances by the million, written once, by many threads, where the adapter will copy them from.

use super::instances::Instance;
use super::uniform_pages::RANGE_BYTES;
use super::uplink::Uplink;
use crate::geometry::Mesh;
use crate::model::Lods;
use crate::sim::store::LANES;
use std::sync::{Arc, Weak};
use wgpu::WriteOnly;

const SIZE: usize = size_of::<Instance>();
const HALF: usize = SIZE / 2;
const LEVELS: usize = 4;
const RUN_LENGTH: usize = RANGE_BYTES / SIZE;

type Slots<'a> = WriteOnly<'a, [[u8; HALF]]>;

/// One thread's part of the buffer: runs, each with its place. Unlike a slice of such memory, an
/// array can go to another thread.
pub struct Room<'a>(Vec<(usize, WriteOnly<'a, [[u8; HALF]; 2 * RUN_LENGTH]>)>);

/// Instances that are next to each other, and of one level of detail.
#[derive(Clone, Copy, Debug, Default)]
pub struct Run {
    pub level: usize,
    /// In instances, from the start of the buffer.
    pub start: usize,
    pub count: usize,
}

pub struct Crowd {
    /// Without one, as in a test, the instances are written to `memory`.
    uplink: Option<Uplink>,
    memory: Vec<u8>,
    /// Each mesh, with a run to draw it for.
    pub(super) draws: Vec<(Weak<Mesh>, Run)>,
}

impl Crowd {
    pub(super) fn new(uplink: Option<Uplink>) -> Self {
        Self { uplink, memory: Vec::new(), draws: Vec::new() }
    }

    /// Lends `fill` room for each of the `sizes`, which are the most instances it will get, and
    /// returns the runs that it wrote in each. A view can do this once in a frame.
    pub fn write(
        &mut self,
        sizes: &[usize],
        fill: impl FnOnce(Vec<Room>) -> Vec<Vec<Run>>,
    ) -> Vec<Vec<Run>> {
        // A run can end a block short of full, and each level has one open.
        let runs_for = |size: &usize| size / (RUN_LENGTH - LANES) + LEVELS;
        let bytes = RANGE_BYTES * sizes.iter().map(runs_for).sum::<usize>();
        let share_out = |all: WriteOnly<[u8]>| {
            let (runs, _) = all.into_chunks::<HALF>().0.into_chunks::<{ 2 * RUN_LENGTH }>();
            let mut runs = runs.into_iter().enumerate();
            let room = |size| Room(runs.by_ref().take(runs_for(size)).collect());
            fill(sizes.iter().map(room).collect())
        };
        let Some(uplink) = &mut self.uplink else {
            if self.memory.len() < bytes {
                self.memory = Vec::new();
                self.memory = vec![0; bytes + bytes / 16];
            }
            return share_out(WriteOnly::from_mut(&mut self.memory[..]));
        };
        let mut written = Vec::new();
        uplink.send(bytes, |staging| {
            written = share_out(staging);
            let bytes_of = |run: &Run| SIZE * run.start..SIZE * (run.start + run.count);
            written.iter().flatten().map(bytes_of).collect()
        });
        written
    }

    /// Every material of a shape is drawn from the same runs.
    pub fn draw(&mut self, lods: &Lods, runs: &[Run]) {
        self.draws.extend(runs.iter().map(|run| (Arc::downgrade(&lods.0[run.level]), *run)));
    }

    pub(super) fn group(&self) -> Option<&wgpu::BindGroup> {
        self.uplink.as_ref()?.group()
    }

    #[cfg(test)]
    pub fn instances(&self) -> impl Iterator<Item = (Run, Instance)> + '_ {
        let of_run = |&(_, run): &(_, Run)| {
            self.memory[SIZE * run.start..][..SIZE * run.count]
                .chunks(SIZE)
                .map(move |bytes| (run, bytemuck::pod_read_unaligned(bytes)))
        };
        self.draws.iter().flat_map(of_run)
    }
}

/// Sorts one thread's instances by level of detail. Each level fills a run of its own, and takes
/// the next free one when that is full.
pub struct Sorter<'a> {
    free: Room<'a>,
    /// The open run of each level: its memory, where that is, and how many it holds.
    slots: [Slots<'a>; LEVELS],
    starts: [usize; LEVELS],
    counts: [usize; LEVELS],
    full: Vec<Run>,
}

impl<'a> Sorter<'a> {
    pub fn new(free: Room<'a>) -> Self {
        let mut sorter = Self {
            free,
            slots: Default::default(),
            starts: [0; LEVELS],
            counts: [0; LEVELS],
            full: Vec::new(),
        };
        (0..LEVELS).for_each(|level| sorter.start_run(level));
        sorter
    }

    /// For one block of pieces, whatever their levels.
    #[inline(always)]
    pub fn make_room(&mut self) {
        for level in 0..LEVELS {
            if self.counts[level] > RUN_LENGTH - LANES {
                self.start_run(level);
            }
        }
    }

    /// It is written in halves: joining them first would go through memory, and stall the processor.
    #[inline(always)]
    pub fn push(&mut self, level: usize, instance: [glam::Vec4; 2]) {
        let level = level % LEVELS;
        let index = self.counts[level] % RUN_LENGTH;
        self.counts[level] = index + 1;
        for (half, value) in
            self.slots[level].slice(2 * index..2 * index + 2).into_iter().zip(instance)
        {
            half.write(bytemuck::cast(value));
        }
    }

    pub fn finish(mut self) -> Vec<Run> {
        (0..LEVELS).for_each(|level| self.end_run(level));
        self.full.sort_by_key(|run| run.level);
        self.full
    }

    #[cold]
    fn start_run(&mut self, level: usize) {
        self.end_run(level);
        let (place, slots) = self.free.0.pop().expect("a sorter gets no more than its size");
        self.slots[level] = slots.into();
        self.starts[level] = place * RUN_LENGTH;
    }

    fn end_run(&mut self, level: usize) {
        let count = std::mem::take(&mut self.counts[level]);
        if count > 0 {
            self.full.push(Run { level, start: self.starts[level], count });
        }
    }
}
