//! Eight pieces as a structure of arrays, with all that is needed to draw them in flight.

use crate::sim::wide::{LANES, Row};
use bytemuck::{Pod, Zeroable};
use prefetch_index::prefetch_index;

const CACHE_LINE: usize = 64;

/// Eight pieces, one in each SIMD lane. In Euler and quaternion modes, a piece keeps the state that
/// it had at its last bounce, and the present state is worked out from that. In rigid mode, each
/// step brings the state up to date.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    pub position: [Row; 3],
    /// A resting piece has no velocity, and keeps [`Motion::resting_position`](crate::sim::motion::Motion::resting_position) here.
    pub velocity: [Row; 3],
    /// The tick at which `position` and `velocity` hold.
    pub path_tick: [u32; LANES],
    /// The tick at which the piece dies.
    pub death: [u32; LANES],
    pub orientation: [Row; 4],
    /// The vector of each [`SpinState`](crate::sim::spin_state::SpinState): Euler rates, angular
    /// velocity or angular momentum, depending on the mode.
    pub spin_vector: [Row; 3],
    /// The last tick that was not plain free flight, at which `orientation` holds. A switch between Euler
    /// and quaternion modes changes this and not `path_tick`, so that the path stays the same to the bit.
    pub disturbed: [u32; LANES],
}

impl Block {
    /// Starts loading the whole block. The processor's own prefetcher does not follow the order in
    /// which a kernel reads the rows.
    #[inline(always)]
    pub fn prefetch(&self) {
        let lines: &[[u8; CACHE_LINE]; size_of::<Self>() / CACHE_LINE] = bytemuck::cast_ref(self);
        (0..lines.len()).for_each(|line| prefetch_index(lines, line));
    }

    /// Copies every field of one piece.
    #[inline]
    pub fn set_lane(&mut self, lane: usize, values: [u32; Self::ROWS]) {
        crate::sim::wide::write(bytemuck::cast_mut(self), lane, values);
    }

    #[inline]
    pub fn lane(&self, lane: usize) -> [u32; Self::ROWS] {
        crate::sim::wide::read(bytemuck::cast_ref(self), lane)
    }

    const ROWS: usize = size_of::<Self>() / size_of::<Row>();
}
