//! Vectors and quaternions with one piece, box or triangle in each SIMD lane.
//!
//! Everything is inlined into the function that `dispatch!` compiles for each instruction set.
//! Nothing in a step uses a fused multiply-add, so every instruction set gives the same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8};
use glam::{Vec3, Vec3A};
use std::f32::consts::{FRAC_1_PI, PI};
use std::ops::{Add, Mul, Sub};

/// The number of SIMD lanes, which is the floats in one AVX2 register. Narrower instruction sets use two registers.
pub const LANES: usize = 8;

pub type Wide<S> = f32x8<S>;
pub type Mask<S> = mask32x8<S>;
/// A [`Wide`] in memory.
pub type Row = [f32; LANES];

#[derive(Clone, Copy)]
pub struct WideVec<S: Simd> {
    pub x: Wide<S>,
    pub y: Wide<S>,
    pub z: Wide<S>,
}

#[derive(Clone, Copy)]
pub struct WideQuat<S: Simd> {
    pub xyz: WideVec<S>,
    pub w: Wide<S>,
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, row: &Row) -> Wide<S> {
    Wide::load_array_ref(simd, row)
}

/// The values of one lane. It is a loop because the compiler does not inline `array::from_fn` here.
#[inline(always)]
pub fn read<T: Copy + Default, const N: usize>(rows: &[[T; LANES]; N], lane: usize) -> [T; N] {
    let mut values = [T::default(); N];
    for (value, row) in values.iter_mut().zip(rows) {
        *value = row[lane];
    }
    values
}

/// The vector in one lane of three rows.
#[inline(always)]
pub fn vector([x, y, z]: &[Row; 3], lane: usize) -> Vec3A {
    Vec3A::new(x[lane], y[lane], z[lane])
}

#[inline(always)]
pub fn write<T, const N: usize>(rows: &mut [[T; LANES]; N], lane: usize, values: [T; N]) {
    for (row, value) in rows.iter_mut().zip(values) {
        row[lane] = value;
    }
}

/// The positions of the `bits` that are set, lowest first.
#[inline(always)]
pub fn lanes_of(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// The sine and the cosine, to within 2e-7 for angles up to a few turns.
#[inline(always)]
pub fn sin_cos<S: Simd>(angle: Wide<S>) -> (Wide<S>, Wide<S>) {
    // Each half turn taken away flips both signs, and leaves ±π/2 for the Taylor series.
    let half_turns = (angle * FRAC_1_PI).round_ties_even();
    let sign = (half_turns - (half_turns * 0.5).floor() * 2.0) * -2.0 + 1.0;
    let x = angle - half_turns * PI;
    let xx = x * x;
    let mut sin = xx * (-1.0 / 39916800.0) + 1.0 / 362880.0;
    for term in [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0] {
        sin = sin * xx + term;
    }
    let mut cos = xx * (1.0 / 479001600.0) - 1.0 / 3628800.0;
    for term in [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0] {
        cos = cos * xx + term;
    }
    (sin * x * sign, cos * sign)
}

impl<S: Simd> WideVec<S> {
    #[inline(always)]
    pub fn splat(simd: S, v: Vec3) -> Self {
        let splat = Wide::<S>::splat;
        Self { x: splat(simd, v.x), y: splat(simd, v.y), z: splat(simd, v.z) }
    }

    #[inline(always)]
    pub fn load(simd: S, rows: &[Row]) -> Self {
        Self { x: load(simd, &rows[0]), y: load(simd, &rows[1]), z: load(simd, &rows[2]) }
    }

    #[inline(always)]
    pub fn store(self, rows: &mut [Row]) {
        self.x.store_array(&mut rows[0]);
        self.y.store_array(&mut rows[1]);
        self.z.store_array(&mut rows[2]);
    }

    #[inline(always)]
    pub fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self {
            x: mask.select(yes.x, no.x),
            y: mask.select(yes.y, no.y),
            z: mask.select(yes.z, no.z),
        }
    }

    #[inline(always)]
    pub fn scale(self, by: impl SimdInto<Wide<S>, S>) -> Self {
        let by = by.simd_into(self.x.token());
        Self { x: self.x * by, y: self.y * by, z: self.z * by }
    }

    /// Returns `self * by + add`. It uses a fused multiply-add, which rounds differently on some
    /// processors, so it is for drawing only.
    #[inline(always)]
    pub fn mul_add(self, by: Wide<S>, add: Self) -> Self {
        Self {
            x: self.x.mul_add(by, add.x),
            y: self.y.mul_add(by, add.y),
            z: self.z.mul_add(by, add.z),
        }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Wide<S> {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self {
            x: self.y * other.z - self.z * other.y,
            y: self.z * other.x - self.x * other.z,
            z: self.x * other.y - self.y * other.x,
        }
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { x: self.x.min(other.x), y: self.y.min(other.y), z: self.z.min(other.z) }
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { x: self.x.max(other.x), y: self.y.max(other.y), z: self.z.max(other.z) }
    }
}

impl<S: Simd> Add for WideVec<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y, z: self.z + other.z }
    }
}

impl<S: Simd> Sub for WideVec<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y, z: self.z - other.z }
    }
}

impl<S: Simd> WideQuat<S> {
    #[inline(always)]
    pub fn from_axis_angle(axis: WideVec<S>, angle: Wide<S>) -> Self {
        let (sin, cos) = sin_cos::<S>(angle * 0.5);
        Self { xyz: axis.scale(sin), w: cos }
    }

    /// The rotation for a rotation vector `turn`, which is an axis times an angle.
    #[inline(always)]
    pub fn from_scaled_axis(turn: WideVec<S>) -> Self {
        let angle = turn.dot(turn).sqrt().max(1e-18);
        Self::from_axis_angle(turn.scale(angle.recip()), angle)
    }

    #[inline(always)]
    pub fn load(simd: S, rows: &[Row; 4]) -> Self {
        Self { xyz: WideVec::load(simd, rows), w: load(simd, &rows[3]) }
    }

    #[inline(always)]
    pub fn store(self, rows: &mut [Row; 4]) {
        self.xyz.store(rows);
        self.w.store_array(&mut rows[3]);
    }

    #[inline(always)]
    pub fn select(mask: Mask<S>, yes: Self, no: Self) -> Self {
        Self { xyz: WideVec::select(mask, yes.xyz, no.xyz), w: mask.select(yes.w, no.w) }
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        // −q* is the same rotation as q*, for one negation instead of three.
        Self { w: -self.w, ..self }
    }

    #[inline(always)]
    pub fn rotate(self, v: WideVec<S>) -> WideVec<S> {
        v + self.xyz.cross(self.xyz.cross(v) + v.scale(self.w)).scale(2.0)
    }

    /// An nlerp along the shorter arc, as in `Quat::lerp`, for rotations that are a step apart.
    #[inline(always)]
    pub fn nlerp(self, to: Self, t: f32) -> Self {
        let dot = self.xyz.dot(to.xyz) + self.w * to.w;
        let share = Wide::<S>::splat(dot.token(), t).copysign(dot);
        let xyz = self.xyz.scale(1.0 - t) + to.xyz.scale(share);
        let w = self.w * (1.0 - t) + to.w * share;
        let scale = (xyz.dot(xyz) + w * w).sqrt().recip();
        Self { xyz: xyz.scale(scale), w: w * scale }
    }

    /// Renormalises a quaternion whose length is already near 1, as `quaternion_step` does.
    #[inline(always)]
    pub fn renormalised(self) -> Self {
        let scale = (self.xyz.dot(self.xyz) + self.w * self.w) * -0.5 + 1.5;
        Self { xyz: self.xyz.scale(scale), w: self.w * scale }
    }
}

impl<S: Simd> Mul for WideQuat<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            xyz: other.xyz.scale(self.w) + self.xyz.scale(other.w) + self.xyz.cross(other.xyz),
            w: self.w * other.w - self.xyz.dot(other.xyz),
        }
    }
}
