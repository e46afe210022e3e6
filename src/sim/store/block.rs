//! Sixteen pieces as a structure of arrays: each row is one cache line.

use crate::sim::motion::Motion;
use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec3A, Vec4};
use prefetch_index::prefetch_index;

pub const LANES: usize = 16;

const ROWS: usize = size_of::<Block>() / size_of::<Row>();

pub type Row = [f32; LANES];

/// The fields are those of [`Motion`].
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    pub position: [Row; 3],
    pub velocity: [Row; 3],
    pub orientation: [Row; 4],
    pub carried: [Row; 4],
    pub constant: [Row; 3],
}

impl Block {
    /// Starts loading the rows that flight needs. The processor's own prefetcher does not follow
    /// the order in which the kernel reads them.
    #[inline(always)]
    pub fn prefetch(&self) {
        for rows in [&self.position[..], &self.velocity, &self.orientation, &self.carried] {
            (0..rows.len()).for_each(|row| prefetch_index(rows, row));
        }
    }

    /// Starts loading the other rows, which a collision needs.
    #[inline(always)]
    pub fn prefetch_rest(&self) {
        (0..self.constant.len()).for_each(|row| prefetch_index(&self.constant[..], row));
    }

    #[inline]
    pub fn get(&self, lane: usize) -> Motion {
        Motion {
            position: Vec3A::from(read(&self.position, lane)),
            velocity: Vec3A::from(read(&self.velocity, lane)),
            orientation: Quat::from_array(read(&self.orientation, lane)),
            constant: Vec3A::from(read(&self.constant, lane)),
            carried: Vec4::from(read(&self.carried, lane)),
        }
    }

    #[inline]
    pub fn copy_lane(&mut self, lane: usize, from: &Self, from_lane: usize) {
        let rows = bytemuck::cast_mut::<Self, [Row; ROWS]>(self).iter_mut();
        rows.zip(bytemuck::cast_ref::<Self, [Row; ROWS]>(from))
            .for_each(|(row, from)| row[lane] = from[from_lane]);
    }

    #[inline]
    pub fn set(&mut self, lane: usize, motion: &Motion) {
        write(&mut self.position, lane, motion.position.into());
        write(&mut self.velocity, lane, motion.velocity.into());
        write(&mut self.orientation, lane, motion.orientation.into());
        write(&mut self.constant, lane, motion.constant.into());
        write(&mut self.carried, lane, motion.carried.into());
    }
}

#[inline]
fn read<const N: usize>(rows: &[Row; N], lane: usize) -> [f32; N] {
    std::array::from_fn(|i| rows[i][lane])
}

#[inline]
fn write<const N: usize>(rows: &mut [Row; N], lane: usize, values: [f32; N]) {
    for (row, value) in rows.iter_mut().zip(values) {
        row[lane] = value;
    }
}
