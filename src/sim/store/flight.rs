//! The SIMD kernel: one step of free flight, and a test of who came near the level.

use super::block::{Block, LANES};
use super::wide::{Mask, Wide, WideQuat, WideVec, store};
use crate::sim::level::{Level, Outline, SKIN};
use crate::sim::motion::Laws;
use crate::sim::{Inertia, Mode, STEP};
use fearless_simd::prelude::*;
use glam::Vec3;
use std::f32::consts::TAU;

/// Steps the first `in_use` lanes of `block`. Returns a bit for each that came near the level.
///
/// In rigid mode those lanes have flown too, and are corrected afterwards. In the other modes they
/// are left as they were, for the bounce rule to step.
#[inline(always)]
pub fn fly<S: Simd>(simd: S, block: &mut Block, in_use: usize, laws: &Laws) -> u32 {
    let spare_lanes = u32::MAX << in_use;
    let mut near_lanes = 0;
    for lane in (0..LANES).step_by(Wide::<S>::LEN) {
        let from = WideVec::load(simd, &block.position, lane);
        let velocity = WideVec::load(simd, &block.velocity, lane);
        let (to, fallen) = fall(from, velocity, Wide::<S>::splat(simd, STEP), laws.gravity);
        let q = WideQuat::load(simd, &block.orientation, lane);

        let is_rigid = laws.mode == Mode::Rigid;
        let radius = if is_rigid { laws.shape.outer_radius() } else { laws.shape.inner_radius() };
        let near = comes_near(simd, laws.level, from, to, radius + SKIN);
        near_lanes |= (near.to_bitmask() as u32) << lane;
        let spare = Mask::<S>::from_bitmask(simd, (spare_lanes >> lane).into());
        let waits = if is_rigid { spare } else { spare | near };

        let turned = match laws.mode {
            Mode::Euler => {
                let angles = WideVec::load(simd, block.angles(), lane);
                let rates = WideVec::load(simd, block.rates(), lane);
                let next = euler_step(angles, rates, STEP);
                WideVec::select(waits, angles, next).store(block.angles(), lane);
                WideQuat::from_angles(next)
            }
            Mode::Quaternion => {
                let step_rotation = WideQuat::load(simd, block.step_rotation(), lane);
                (step_rotation * q).renormalised()
            }
            Mode::Rigid => {
                q.store(block.previous_orientation(), lane);
                let momentum = WideVec::load(simd, block.momentum(), lane);
                rigid_step(simd, q, momentum, laws.shape.inertia())
            }
        };
        WideQuat::select(waits, q, turned).store(&mut block.orientation, lane);
        WideVec::select(waits, from, to).store(&mut block.position, lane);
        store::<S>(waits.select(velocity.z, fallen.z), &mut block.velocity[2], lane);
    }
    near_lanes & !spare_lanes
}

/// The position and velocity after `dt` seconds of flight.
#[inline(always)]
pub fn fall<S: Simd>(
    from: WideVec<S>,
    velocity: WideVec<S>,
    dt: Wide<S>,
    gravity: f32,
) -> (WideVec<S>, WideVec<S>) {
    let mean = WideVec { z: velocity.z - dt * (0.5 * gravity), ..velocity };
    (from + mean.scale(dt), WideVec { z: velocity.z - dt * gravity, ..velocity })
}

/// Never misses a lane that `Level::sweep` would hit, and seldom names another.
#[inline(always)]
pub fn comes_near<S: Simd>(
    simd: S,
    level: &Level,
    from: WideVec<S>,
    to: WideVec<S>,
    radius: f32,
) -> Mask<S> {
    let reach = WideVec::splat(simd, Vec3::splat(radius));
    let low = from.min(to) - reach;
    let high = from.max(to) + reach;
    let (min, max) = level.bounds();
    let mut near =
        !(WideVec::splat(simd, min).all_less(low) & high.all_less(WideVec::splat(simd, max)));
    for Outline { above, low_sides, high_sides, cut } in &level.outlines {
        let mut overlaps =
            low.z.simd_lt(*above) & high.x.simd_gt(low_sides[0]) & high.y.simd_gt(low_sides[1]);
        if let Some([x, y]) = high_sides {
            overlaps &= low.x.simd_lt(*x) & low.y.simd_lt(*y);
        }
        if let Some(cut) = cut {
            let normal = WideVec::splat(simd, cut.normal.into());
            overlaps &= from.dot(normal).min(to.dot(normal)).simd_lt(cut.offset + radius);
        }
        near |= overlaps;
    }
    near
}

#[inline(always)]
pub fn euler_step<S: Simd>(
    angles: WideVec<S>,
    rates: WideVec<S>,
    dt: impl SimdInto<Wide<S>, S>,
) -> WideVec<S> {
    let angles = angles + rates.scale(dt);
    let WideVec { x, y, z } = angles.scale(1.0 / TAU);
    let turns = WideVec { x: x.round_ties_even(), y: y.round_ties_even(), z: z.round_ties_even() };
    angles - turns.scale(TAU)
}

#[inline(always)]
fn rigid_step<S: Simd>(
    simd: S,
    mut q: WideQuat<S>,
    momentum: WideVec<S>,
    inertia: &Inertia,
) -> WideQuat<S> {
    let mut body_momentum = q.inverse().rotate(momentum);
    for (axis, rate) in inertia.splitting() {
        let axis = WideVec::splat(simd, axis);
        let turn = WideQuat::from_axis_angle(axis, body_momentum.dot(axis) * (rate * STEP));
        q = q * turn;
        body_momentum = turn.inverse().rotate(body_momentum);
    }
    (WideQuat::from_scaled_axis(momentum.scale(STEP / inertia.moments().y)) * q).renormalised()
}
