//! Sequential impulses: each contact in turn gets the impulse it lacks, until none lacks any.

use super::manifold::{MAX_POINTS, Point};
use glam::{Mat3A, Vec3A};

const MAX_SWEEPS: usize = 48;
/// A sweep is the last if it changes no impulse by more than this share of the body's speed, plus
/// a floor in units/s. Only a body that is nearly still, where error would show as creep, needs many.
const CONVERGED_SHARE: f32 = 0.0003;
const CONVERGED_FLOOR: f32 = 0.002;

/// The velocities of a body of mass 1.
#[derive(Clone, Copy)]
pub struct Body {
    pub velocity: Vec3A,
    pub momentum: Vec3A,
    pub spin: Vec3A,
}

impl Body {
    /// How fast the body's point at this contact moves away from the surface.
    #[inline]
    pub fn separation(&self, point: &Point) -> f32 {
        self.velocity_at(point.arm).dot(point.normal)
    }

    #[inline]
    fn velocity_at(&self, arm: Vec3A) -> Vec3A {
        self.velocity + self.spin.cross(arm)
    }
}

/// Applies impulses until each point separates at its target speed or more, with Coulomb
/// `friction`. Returns each point's impulse along its normal.
pub fn solve(
    body: &mut Body,
    inverse_inertia: &Mat3A,
    points: &[Point],
    targets: &[f32; MAX_POINTS],
    friction: f32,
) -> [f32; MAX_POINTS] {
    let mut pushes = [0.0_f32; MAX_POINTS];
    let mut grips = [Vec3A::ZERO; MAX_POINTS];
    // The change in a point's speed along `direction` for a unit impulse along it.
    let response = |arm: Vec3A, direction: Vec3A| {
        let torque = arm.cross(direction);
        direction.length_squared() + torque.dot(*inverse_inertia * torque)
    };
    let apply = |body: &mut Body, arm: Vec3A, impulse: Vec3A| {
        let torque = arm.cross(impulse);
        body.velocity += impulse;
        body.momentum += torque;
        body.spin += *inverse_inertia * torque;
    };
    for _ in 0..MAX_SWEEPS {
        let mut largest_change = 0.0_f32;
        for (i, point) in points.iter().enumerate() {
            let lack = targets[i] - body.separation(point);
            if pushes[i] == 0.0 && lack <= 0.0 {
                continue;
            }
            // A surface can only push, so the total is clamped, not each part of it.
            let push = (pushes[i] + lack / response(point.arm, point.normal)).max(0.0);
            apply(body, point.arm, point.normal * (push - pushes[i]));

            let slip = body.velocity_at(point.arm).reject_from_normalized(point.normal);
            let mass = slip.length_squared() / response(point.arm, slip).max(f32::MIN_POSITIVE);
            let grip = (grips[i] - slip * mass).clamp_length_max(friction * push);
            apply(body, point.arm, grip - grips[i]);

            let change = (push - pushes[i]).abs().max((grip - grips[i]).abs().max_element());
            largest_change = largest_change.max(change);
            (pushes[i], grips[i]) = (push, grip);
        }
        if largest_change < CONVERGED_FLOOR + CONVERGED_SHARE * body.velocity.abs().max_element() {
            break;
        }
    }
    pushes
}
