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

/// One point that is being pushed on.
#[derive(Clone, Copy)]
struct Contact {
    /// The change in the point's velocity for an impulse there, and the reverse.
    response: Mat3A,
    mass: Mat3A,
    /// The total so far.
    impulse: Vec3A,
}

impl Contact {
    fn new(arm: Vec3A, inverse_inertia: &Mat3A) -> Self {
        let [x, y, z] =
            Vec3A::AXES.map(|axis| axis + (*inverse_inertia * arm.cross(axis)).cross(arm));
        let response = Mat3A::from_cols(x, y, z);
        Self { response, mass: response.inverse(), impulse: Vec3A::ZERO }
    }

    /// A better total impulse, for a point whose velocity is off from what it should be by `error`.
    #[inline]
    fn improved(&self, normal: Vec3A, error: Vec3A, friction: f32) -> Vec3A {
        // The impulse that would make it stick is right if it lies in the friction cone.
        let sticking = self.impulse - self.mass * error;
        let push = sticking.dot(normal);
        if push > 0.0 && sticking.length_squared() <= (1.0 + friction * friction) * push * push {
            return sticking;
        }
        // It slides or lifts off. A surface can only push, so the total is clamped at zero.
        let (old_push, pushed) = (self.impulse.dot(normal), self.response * normal);
        let push = (old_push - error.dot(normal) / pushed.dot(normal)).max(0.0);
        let slip = (error + pushed * (push - old_push)).reject_from_normalized(normal);
        let mass = slip.length_squared() / slip.dot(self.response * slip).max(f32::MIN_POSITIVE);
        let grip = self.impulse - normal * old_push - slip * mass;
        normal * push + grip.clamp_length_max(friction * push)
    }
}

/// Applies impulses until each point separates at its target speed or more, with Coulomb
/// `friction`. Returns which points were pushed.
pub fn solve(
    body: &mut Body,
    inverse_inertia: &Mat3A,
    points: &[Point],
    targets: &[f32; MAX_POINTS],
    friction: f32,
) -> [bool; MAX_POINTS] {
    let mut contacts: [Option<Contact>; MAX_POINTS] = [None; MAX_POINTS];
    let mut is_pushed = [false; MAX_POINTS];
    for _ in 0..MAX_SWEEPS {
        let mut largest_change = Vec3A::ZERO;
        for (i, point) in points.iter().enumerate() {
            let velocity = body.velocity_at(point.arm);
            if !is_pushed[i] && velocity.dot(point.normal) >= targets[i] {
                continue;
            }
            let contact =
                contacts[i].get_or_insert_with(|| Contact::new(point.arm, inverse_inertia));
            let impulse =
                contact.improved(point.normal, velocity - point.normal * targets[i], friction);
            let change = impulse - std::mem::replace(&mut contact.impulse, impulse);
            let torque = point.arm.cross(change);
            body.velocity += change;
            body.momentum += torque;
            body.spin += *inverse_inertia * torque;
            is_pushed[i] = impulse != Vec3A::ZERO;
            largest_change = largest_change.max(change.abs());
        }
        if largest_change.max_element()
            < CONVERGED_FLOOR + CONVERGED_SHARE * body.velocity.abs().max_element()
        {
            break;
        }
    }
    is_pushed
}
