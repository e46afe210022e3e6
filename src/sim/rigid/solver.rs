//! Sequential impulses, the projected Gauss-Seidel method of Box2D's contact solver: each contact in
//! turn gets the impulse it lacks, until none lacks any.

use super::manifold::{MAX_POINTS, Point};
use glam::{Mat3A, Vec3A};

const MAX_SWEEPS: usize = 48;
/// The solver stops when an iteration changes no impulse by more than this share of the body's
/// speed, plus a floor in units/s. So only a nearly still body, where error would show as creep,
/// needs many iterations.
const CONVERGED_SHARE: f32 = 0.0003;
const CONVERGED_FLOOR: f32 = 0.002;

/// The velocities of a body of mass 1.
#[derive(Clone, Copy)]
pub struct Body {
    pub velocity: Vec3A,
    pub momentum: Vec3A,
    pub spin: Vec3A,
    /// The inverse inertia tensor in the world frame.
    pub inverse_inertia: Mat3A,
}

impl Body {
    #[inline]
    pub fn kinetic_energy(&self) -> f32 {
        0.5 * (self.velocity.length_squared() + self.spin.dot(self.momentum))
    }

    #[inline]
    fn apply_impulse(&mut self, arm: Vec3A, impulse: Vec3A) {
        let angular_impulse = arm.cross(impulse);
        self.velocity += impulse;
        self.momentum += angular_impulse;
        self.spin += self.inverse_inertia * angular_impulse;
    }

    /// How fast the body's point at this contact moves away from the surface.
    #[inline]
    pub fn normal_speed(&self, point: &Point) -> f32 {
        self.velocity_at(point.arm).dot(point.normal)
    }

    #[inline]
    fn velocity_at(&self, arm: Vec3A) -> Vec3A {
        self.velocity + self.spin.cross(arm)
    }
}

/// One point that gets an impulse.
#[derive(Clone, Copy)]
struct Contact {
    /// The matrix from an impulse at the point to the change in its velocity, and then the inverse of that matrix.
    inverse_mass: Mat3A,
    effective_mass: Mat3A,
    /// The accumulated impulse.
    impulse: Vec3A,
}

impl Contact {
    fn new(arm: Vec3A, inverse_inertia: &Mat3A) -> Self {
        let [x, y, z] =
            Vec3A::AXES.map(|axis| axis + (*inverse_inertia * arm.cross(axis)).cross(arm));
        let inverse_mass = Mat3A::from_cols(x, y, z);
        Self { inverse_mass, effective_mass: inverse_mass.inverse(), impulse: Vec3A::ZERO }
    }

    /// A better total impulse, for a point whose velocity is off from what it should be by `error`.
    #[inline]
    fn improved(&self, normal: Vec3A, error: Vec3A, friction: f32) -> Vec3A {
        // The impulse that would make the point stick is right if it lies in the friction cone.
        let sticking = self.impulse - self.effective_mass * error;
        let along_normal = sticking.dot(normal);
        let cone_limit = (1.0 + friction * friction) * along_normal * along_normal;
        if along_normal > 0.0 && sticking.length_squared() <= cone_limit {
            return sticking;
        }

        // The point slides or lifts off. A surface cannot pull, so the accumulated normal impulse is clamped at zero.
        let old_normal_impulse = self.impulse.dot(normal);
        let normal_response = self.inverse_mass * normal;
        let normal_impulse =
            (old_normal_impulse - error.dot(normal) / normal_response.dot(normal)).max(0.0);

        // Friction opposes the slip that is left, up to Coulomb's limit.
        let new_error = error + normal_response * (normal_impulse - old_normal_impulse);
        let slip = new_error.reject_from_normalized(normal);
        let tangent_mass =
            slip.length_squared() / slip.dot(self.inverse_mass * slip).max(f32::MIN_POSITIVE);
        let friction_impulse = self.impulse - normal * old_normal_impulse - slip * tangent_mass;
        normal * normal_impulse + friction_impulse.clamp_length_max(friction * normal_impulse)
    }
}

/// Applies impulses until each point separates at its target speed or more, with Coulomb
/// `friction`. Returns which points got an impulse.
pub fn solve(
    body: &mut Body,
    points: &[Point],
    target_speeds: &[f32; MAX_POINTS],
    friction: f32,
) -> [bool; MAX_POINTS] {
    let mut contacts: [Option<Contact>; MAX_POINTS] = [None; MAX_POINTS];
    let mut has_impulse = [false; MAX_POINTS];
    for _ in 0..MAX_SWEEPS {
        let mut largest_change = Vec3A::ZERO;
        for (i, point) in points.iter().enumerate() {
            let velocity = body.velocity_at(point.arm);
            if !has_impulse[i] && velocity.dot(point.normal) >= target_speeds[i] {
                continue;
            }
            let contact =
                contacts[i].get_or_insert_with(|| Contact::new(point.arm, &body.inverse_inertia));
            let impulse = contact.improved(
                point.normal,
                velocity - point.normal * target_speeds[i],
                friction,
            );
            let change = impulse - contact.impulse;
            contact.impulse = impulse;
            body.apply_impulse(point.arm, change);
            has_impulse[i] = impulse != Vec3A::ZERO;
            largest_change = largest_change.max(change.abs());
        }
        let tolerance = CONVERGED_FLOOR + CONVERGED_SHARE * body.velocity.abs().max_element();
        if largest_change.max_element() < tolerance {
            break;
        }
    }
    has_impulse
}
