//! Poses at any moment, a block of pieces at a time: [`Batch::pose`] in SIMD.
//!
//! These poses are only drawn, so unlike a step they may use fused multiply-adds, and may give −q for q.

use super::batch::Batch;
use super::block::Block;
use super::resting::SETTLING_TICKS;
use crate::sim::wide::{LANES, Mask, Row, Wide, WideQuat, WideVec};
use crate::sim::{Mode, STEP};
use fearless_simd::prelude::*;
use fearless_simd::u32x8;
use std::f32::consts::{FRAC_1_PI, PI};

/// How many blocks ahead to prefetch.
const PREFETCH_DISTANCE: usize = 6;

/// Poses a batch's blocks `lag` steps before `tick`, which is the latest.
pub struct Poser<'a> {
    blocks: &'a [Block],
    spin_quads: &'a [[Row; 4]],
    tick: u32,
    lag: f32,
    gravity: f32,
    /// The mode that all the pieces fly in, or `None` if they all rest.
    flight: Option<Mode>,
}

impl<'a> Poser<'a> {
    #[inline(always)]
    pub fn new(batch: &'a Batch, tick: u32, lag: f32, gravity: f32, flight: Option<Mode>) -> Self {
        Self { blocks: &batch.blocks, spin_quads: &batch.spin_quads, tick, lag, gravity, flight }
    }

    /// Prefetches a block that will be needed soon.
    #[inline(always)]
    pub fn prefetch(&self, block: usize) {
        if let Some(coming) = self.blocks.get(block + PREFETCH_DISTANCE) {
            coming.prefetch();
        }
    }

    /// A mask of the pieces that have just bounced or are settling. The SIMD poses are wrong for
    /// these pieces, so pose them with `Batch::pose`.
    #[inline(always)]
    pub fn is_eventful<S: Simd>(&self, simd: S, block: usize) -> Mask<S> {
        let disturbed = u32x8::load_array_ref(simd, &self.blocks[block].disturbed);
        match self.flight {
            Some(_) => disturbed.simd_eq(self.tick),
            None => (u32x8::splat(simd, self.tick) - disturbed).simd_lt(SETTLING_TICKS),
        }
    }

    /// The positions of a block's pieces. In flight, p(t) = p₀ + v₀·t − ½g·t².
    #[inline(always)]
    pub fn position<S: Simd>(&self, simd: S, block: usize) -> WideVec<S> {
        let block = &self.blocks[block];
        let velocity = WideVec::load(simd, &block.velocity);
        let time = match self.flight {
            // A resting piece stores its position in the rows for velocity.
            None => return velocity,
            Some(Mode::Euler | Mode::Quaternion) => self.seconds_since(simd, &block.path_tick),
            Some(Mode::Rigid) => Wide::splat(simd, -self.lag * STEP),
        };
        let mean_velocity =
            WideVec { z: time.mul_add(-0.5 * self.gravity, velocity.z), ..velocity };
        mean_velocity.mul_add(time, WideVec::load(simd, &block.position))
    }

    #[inline(always)]
    pub fn orientation<S: Simd>(&self, simd: S, index: usize) -> WideQuat<S> {
        let block = &self.blocks[index];
        let q = WideQuat::load(simd, &block.orientation);
        let spin = WideVec::load(simd, &block.spin_vector);
        let time = self.seconds_since(simd, &block.disturbed);
        match self.flight {
            None => q,
            Some(Mode::Euler) => {
                from_angles(spin.mul_add(time, WideVec::load(simd, &self.spin_quads[index])))
            }
            Some(Mode::Quaternion) => turned(q, spin, time),
            Some(Mode::Rigid) => q.nlerp(WideQuat::load(simd, &self.spin_quads[index]), self.lag),
        }
    }

    #[inline(always)]
    pub fn seconds_left<S: Simd>(&self, simd: S, block: usize) -> Wide<S> {
        let death = u32x8::load_array_ref(simd, &self.blocks[block].death);
        let ticks_left = (death - self.tick).min(i32::MAX as u32);
        ticks_left.cast_signed().to_float::<Wide<S>>().mul_add(STEP, self.lag * STEP)
    }

    #[inline(always)]
    fn seconds_since<S: Simd>(&self, simd: S, ticks: &[u32; LANES]) -> Wide<S> {
        let age = u32x8::splat(simd, self.tick) - u32x8::load_array_ref(simd, ticks);
        age.cast_signed().to_float::<Wide<S>>().mul_add(STEP, -self.lag * STEP)
    }
}

/// The orientation `q` after a `time` at a constant `spin`: q(t) = exp(½ω·t)·q₀, which is what the
/// steps q ← dq·q multiply out to.
#[inline(always)]
fn turned<S: Simd>(q: WideQuat<S>, spin: WideVec<S>, time: Wide<S>) -> WideQuat<S> {
    let speed =
        spin.x.mul_add(spin.x, spin.y.mul_add(spin.y, spin.z.mul_add(spin.z, 1e-30))).sqrt();
    let (sin, w) = half_sin_cos(speed * time);
    let WideVec { x, y, z } = spin.scale(sin / speed);
    let v = q.xyz;
    WideQuat {
        xyz: WideVec {
            x: x.mul_add(q.w, y.mul_add(v.z, w.mul_sub(v.x, z * v.y))),
            y: y.mul_add(q.w, z.mul_add(v.x, w.mul_sub(v.y, x * v.z))),
            z: z.mul_add(q.w, x.mul_add(v.y, w.mul_sub(v.z, y * v.x))),
        },
        w: w.mul_sub(q.w, x.mul_add(v.x, y.mul_add(v.y, z * v.z))),
    }
}

/// The quaternion for roll, pitch and yaw `angles`: Rz(yaw) · Ry(pitch) · Rx(roll), multiplied out.
#[inline(always)]
fn from_angles<S: Simd>(angles: WideVec<S>) -> WideQuat<S> {
    let (sr, cr) = half_sin_cos(angles.x);
    let (sp, cp) = half_sin_cos(angles.y);
    let (sy, cy) = half_sin_cos(angles.z);
    let (cc, cs, sc, ss) = (cy * cp, cy * sp, sy * cp, sy * sp);
    let xyz = WideVec {
        x: cc.mul_sub(sr, ss * cr),
        y: cs.mul_add(cr, sc * sr),
        z: sc.mul_sub(cr, cs * sr),
    };
    WideQuat { xyz, w: cc.mul_add(cr, ss * sr) }
}

/// The sine and cosine of half an `angle`, to within 4e-6, or both negated. Whole turns are taken away
/// first, which leaves ±π/2 for the Taylor series.
#[inline(always)]
fn half_sin_cos<S: Simd>(angle: Wide<S>) -> (Wide<S>, Wide<S>) {
    let x = (angle * (0.5 * FRAC_1_PI)).round_ties_even().mul_add(-PI, angle * 0.5);
    let xx = x * x;
    let mut sin = xx.mul_add(1.0 / 362880.0, -1.0 / 5040.0);
    for term in [1.0 / 120.0, -1.0 / 6.0, 1.0] {
        sin = sin.mul_add(xx, term);
    }
    let mut cos = xx.mul_add(-1.0 / 3628800.0, 1.0 / 40320.0);
    for term in [-1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0] {
        cos = cos.mul_add(xx, term);
    }
    (sin * x, cos)
}
