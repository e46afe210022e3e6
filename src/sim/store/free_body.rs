//! One step of free flight in rigid mode, for a block of pieces at once: `Motion::fly` in SIMD.

use super::block::Block;
use crate::sim::wide::{Mask, Row, WideQuat, WideVec};
use crate::sim::{Inertia, STEP};
use fearless_simd::prelude::*;

/// Steps the lanes of a `block` that are `moving`, and keeps their `previous` orientations.
#[inline(always)]
pub fn fly<S: Simd>(
    simd: S,
    block: &mut Block,
    previous: &mut [Row; 4],
    moving: Mask<S>,
    gravity: f32,
    inertia: &Inertia,
) {
    let position = WideVec::load(simd, &block.position);
    let velocity = WideVec::load(simd, &block.velocity);
    let mean_velocity = WideVec { z: velocity.z - 0.5 * gravity * STEP, ..velocity };
    WideVec::select(moving, position + mean_velocity.scale(STEP), position)
        .store(&mut block.position);
    moving.select(velocity.z - gravity * STEP, velocity.z).store_array(&mut block.velocity[2]);

    let q = WideQuat::load(simd, &block.orientation);
    let turned = rigid_step(simd, q, WideVec::load(simd, &block.spin_vector), inertia);
    WideQuat::select(moving, q, WideQuat::load(simd, previous)).store(previous);
    WideQuat::select(moving, turned, q).store(&mut block.orientation);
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
