//! Contacts in rigid mode. A piece first flies freely; if that ends in the level, the impulses
//! that would have kept it out are found and applied.
//!
//! Contacts are taken at the end of the step, not the start. At the start, the corner about to
//! touch is ahead of the one that does, and pushing there would brake everything that rolls.

mod manifold;
mod solver;

use super::motion::{Laws, Motion, Touch};
use super::spin::turn_by;
use super::{Level, Pose, STEP, Shape};
use glam::Vec3;
use manifold::{MAX_POINTS, Manifold};
use solver::{Body, solve};

/// Slower impacts do not bounce, or a piece would never stop. In units/s.
const BOUNCE_SPEED: f32 = 30.0;
/// An overlap this small is left alone.
const SLOP: f32 = 0.01;
/// Turning out of one contact can turn a piece into another, so contacts are looked for again.
const MAX_ROUNDS: usize = 3;
/// A touching piece is still while none of its points is faster than this, in units/s.
const STILL_SPEED: f32 = 2.0;

/// Corrects `motion`, which has just flown freely for one step from the pose `from`.
pub fn collide(motion: &mut Motion, from: &Pose, laws: &Laws) -> Option<Touch> {
    let Laws { level, shape, material, gravity, .. } = *laws;
    let margin = 0.04 * shape.outer_radius();
    // Impulses act over the whole step, so gravity must too: the step moves by its final velocity.
    let mut pose =
        Pose { position: from.position + Vec3::from(motion.velocity) * STEP, ..motion.pose() };
    if motion.velocity.length() * STEP > shape.inner_radius()
        && let Some(hit) = level.sweep(from.position, pose.position, 0.0)
    {
        // Past its own centre, a fast piece could find the far side of a solid nearer.
        pose.position = from.position.lerp(pose.position, hit.fraction);
    }
    let mut manifold = Manifold::new(level, shape, from, &pose, margin);
    let first = *manifold.deepest().filter(|point| point.gap < 0.0)?;
    let point = pose.position + Vec3::from(first.arm - first.normal * first.gap);

    let mut inverse_inertia = shape.inertia().world_inverse(&manifold.rotation);
    let momentum = motion.constant;
    let flying = Body { velocity: motion.velocity, momentum, spin: inverse_inertia * momentum };
    let kinetic =
        |body: &Body| 0.5 * (body.velocity.length_squared() + body.spin.dot(body.momentum));
    let energy = kinetic(&flying) + gravity * motion.position.z;

    let mut body = flying;
    let mut bounced = false;
    for round in 0..MAX_ROUNDS {
        let (before, points) = (body, manifold.points());
        let mut targets = [0.0; MAX_POINTS];
        for (target, point) in targets.iter_mut().zip(points) {
            *target = before.separation(point) - point.gap / STEP;
        }
        let is_pushed = solve(&mut body, &inverse_inertia, points, &targets, material.friction);
        pose.position += Vec3::from(body.velocity - before.velocity) * STEP;
        pose.orientation =
            (turn_by(Vec3::from(body.spin - before.spin) * STEP) * pose.orientation).normalize();

        let hits =
            |i: usize| round == 0 && is_pushed[i] && flying.separation(&points[i]) < -BOUNCE_SPEED;
        if (0..points.len()).any(hits) {
            for (i, point) in points.iter().enumerate() {
                let rebound =
                    if hits(i) { -material.bounce * flying.separation(point) } else { 0.0 };
                targets[i] = if is_pushed[i] { rebound } else { f32::MIN };
            }
            solve(&mut body, &inverse_inertia, points, &targets, material.friction);
            bounced = true;
        }
        manifold = Manifold::new(level, shape, from, &pose, margin);
        inverse_inertia = shape.inertia().world_inverse(&manifold.rotation);
        body.spin = inverse_inertia * body.momentum;
        if manifold.deepest().is_none_or(|point| point.gap > -SLOP) {
            break;
        }
        if round == MAX_ROUNDS - 1 {
            pose.position = push_out(level, shape, &pose);
        }
    }

    // Newton's restitution with friction can create energy, and so can lifting out of an overlap.
    let allowed = (energy - gravity * pose.position.z).max(0.0);
    let scale = if kinetic(&body) > allowed { (allowed / kinetic(&body)).sqrt() } else { 1.0 };
    motion.position = pose.position.into();
    motion.orientation = pose.orientation;
    motion.velocity = body.velocity * scale;
    motion.constant = body.momentum * scale;
    let still = body.velocity.length() + body.spin.length() * shape.outer_radius() < STILL_SPEED;
    Some(Touch { bounces: bounced.into(), point, normal: first.normal.into(), still })
}

/// A position near that of `pose` at which the hull, turned as it is, is clear of the level.
pub fn push_out(level: &Level, shape: &Shape, pose: &Pose) -> Vec3 {
    let mut moved = *pose;
    // One round for each face of a corner, and one to spare.
    for _ in 0..4 {
        let manifold = Manifold::new(level, shape, &moved, &moved, -0.5 * SLOP);
        let Some(point) = manifold.deepest() else { break };
        moved.position -= Vec3::from(point.normal) * point.gap;
    }
    moved.position
}
