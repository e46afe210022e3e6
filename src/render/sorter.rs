//! Sorts one thread's instances by level of detail, as they are written.

use super::Instance;
use super::crowd::{Allocation, LEVELS, Run, STRETCH};
use crate::sim::wide::{LANES, Mask, Wide, WideQuat, WideVec};
use fearless_simd::i32x8;
use fearless_simd::prelude::*;
use glam::{Mat4, Vec4};
use wgpu::WriteOnly;

/// Where instances go that are not wanted, so that writing needs no branch.
pub type Bin = [[u8; size_of::<Instance>()]; STRETCH];
const BIN: usize = LEVELS;
/// A power of two, so that an index needs no check.
const CURSORS: usize = 8;

/// An [`Instance`] in each lane.
pub struct WideInstance<S: Simd> {
    pub rotation: WideQuat<S>,
    pub position: WideVec<S>,
    pub scale: Wide<S>,
}

/// Each level fills a run of its own, and takes the next free one when that is nearly full.
pub struct Sorter<'a> {
    free: Allocation<'a>,
    /// The open run of each level, and then the bin.
    cursors: [Cursor<'a>; CURSORS],
    starts: [usize; LEVELS],
    full: Vec<Run>,
}

/// A write pointer. Its size is a power of two, so that finding it takes only a shift.
#[derive(Default)]
#[repr(align(32))]
struct Cursor<'a> {
    bytes: WriteOnly<'a, [u8]>,
    /// In bytes.
    written: u32,
}

impl Cursor<'_> {
    /// In instances.
    fn room(&self) -> usize {
        (self.bytes.len() - self.written as usize) / size_of::<Instance>()
    }

    /// Joining the two `halves` of an instance first would take another shuffle.
    #[inline(always)]
    fn write(&mut self, halves: [Vec4; 2]) {
        let start = self.written as usize;
        let (slots, _) = self.bytes.slice(start..start + size_of::<Instance>()).into_chunks::<16>();
        for (slot, half) in slots.into_iter().zip(halves) {
            slot.write(bytemuck::cast(half));
        }
        self.written = (start + size_of::<Instance>()) as u32;
    }
}

impl<'a> Sorter<'a> {
    pub fn new(free: Allocation<'a>, bin: &'a mut Bin) -> Self {
        let mut sorter = Self {
            free,
            cursors: Default::default(),
            starts: Default::default(),
            full: Vec::new(),
        };
        sorter.cursors[BIN].bytes = WriteOnly::from_mut(bin.as_flattened_mut());
        sorter
    }

    /// Call it before each [`STRETCH`] instances. It fails only once more have been written than were allocated.
    #[inline]
    #[must_use]
    pub fn make_room(&mut self) -> bool {
        self.cursors[BIN].written = 0;
        (0..LEVELS).all(|level| self.cursors[level].room() >= STRETCH || self.start_run(level))
    }

    #[inline]
    pub fn push(&mut self, level: usize, instance: Instance) {
        self.cursors[level].write(bytemuck::cast(instance));
    }

    /// Adds the lanes that are `wanted`.
    #[inline(always)]
    pub fn push_wide<S: Simd>(
        &mut self,
        instances: WideInstance<S>,
        levels: i32x8<S>,
        wanted: Mask<S>,
    ) {
        let WideInstance { rotation: q, position: p, scale } = instances;
        let targets = wanted.select(levels, i32x8::splat(levels.token(), BIN as i32));
        for first in (0..LANES).step_by(4) {
            let rotations = transposed::<S>([q.xyz.x, q.xyz.y, q.xyz.z, q.w], first);
            let places = transposed::<S>([p.x, p.y, p.z, scale], first);
            for nth in 0..4 {
                self.cursors[targets[first + nth] as usize % CURSORS]
                    .write([rotations[nth], places[nth]]);
            }
        }
    }

    pub fn finish(mut self) -> Vec<Run> {
        (0..LEVELS).for_each(|level| self.end_run(level));
        self.full.sort_by_key(|run| run.level);
        self.full
    }

    /// Returns whether there was one.
    #[cold]
    fn start_run(&mut self, level: usize) -> bool {
        let Some((start, bytes)) = self.free.next_run() else { return false };
        self.end_run(level);
        self.starts[level] = start;
        self.cursors[level] = Cursor { bytes, written: 0 };
        true
    }

    fn end_run(&mut self, level: usize) {
        let count = self.cursors[level].written as usize / size_of::<Instance>();
        if count > 0 {
            self.full.push(Run { level, start: self.starts[level], count });
        }
    }
}

/// From four rows with a lane for each piece, to a vector for each of four pieces.
#[inline(always)]
fn transposed<S: Simd>(rows: [Wide<S>; 4], first: usize) -> [Vec4; 4] {
    let [a, b, c, d] = &rows;
    let part = |row: &Wide<S>| Vec4::from_slice(&row.as_slice()[first..]);
    let matrix = Mat4::from_cols(part(a), part(b), part(c), part(d)).transpose();
    [matrix.x_axis, matrix.y_axis, matrix.z_axis, matrix.w_axis]
}
