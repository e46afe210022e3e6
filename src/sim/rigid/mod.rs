//! Contacts in rigid mode. A piece first flies freely; if that ends in the level, the impulses
//! that would have kept it out are found and applied.
//!
//! Contacts are taken at the end of the step, not the start. At the start, the corner about to
//! touch is ahead of the one that does, and pushing there would brake everything that rolls.

mod manifold;
mod solver;

use super::level::Bounds;
use super::motion::{Laws, Motion, Touch};
use super::spin::turn_by;
use super::spin_state::SpinState;
use super::{Level, Material, Pose, STEP, Shape};
use glam::{Vec3, Vec3A};
use manifold::{MAX_POINTS, Manifold, Point};
use solver::{Body, solve};

/// Slower impacts do not bounce, or a piece would never stop. In units/s.
const BOUNCE_SPEED: f32 = 30.0;
/// Points are gathered within this share of the hull's radius of the level.
const MARGIN: f32 = 0.04;
/// An overlap this small is left alone.
const SLOP: f32 = 0.01;
/// Turning out of one contact can turn a piece into another, so contacts are looked for again.
const MAX_ROUNDS: usize = 3;
/// A touching piece is still while none of its points is faster than this, in units/s.
const STILL_SPEED: f32 = 2.0;
/// The same on one or two points, where it may only be slow to topple.
const BALANCED_SPEED: f32 = 0.02;

/// Corrects `motion`, which has just flown freely for one step from the pose `from`.
pub fn collide(motion: &mut Motion, from: &Pose, laws: &Laws) -> Option<Touch> {
    let Laws { level, shape, material, gravity, .. } = *laws;
    let mut pose = pose_after_flight(motion, from, laws);
    let mut manifold = find_contacts(from, &pose, laws);
    let first = *manifold.deepest().filter(|point| point.gap < 0.0)?;
    let point = pose.position + Vec3::from(first.arm - first.normal * first.gap);

    let momentum = motion.spin_state.momentum().into();
    let inverse_inertia = shape.inertia().world_inverse(&manifold.rotation);
    let arriving = Body {
        velocity: motion.velocity,
        momentum,
        spin: inverse_inertia * momentum,
        inverse_inertia,
    };
    let energy = arriving.kinetic_energy() + gravity * motion.position.z;

    let mut body = arriving;
    let mut bounced = false;
    for round in 0..MAX_ROUNDS {
        let has_impulse =
            remove_overlap(&mut body, &mut pose, manifold.points(), material.friction);
        if round == 0 {
            bounced =
                apply_restitution(&mut body, &arriving, manifold.points(), &has_impulse, material);
        }
        manifold = find_contacts(from, &pose, laws);
        body.inverse_inertia = shape.inertia().world_inverse(&manifold.rotation);
        body.spin = body.inverse_inertia * body.momentum;
        if manifold.deepest().is_none_or(|point| point.gap > -SLOP) {
            break;
        }
        if round == MAX_ROUNDS - 1 {
            pose.position = push_out(level, shape, &pose);
        }
    }
    let speed = body.velocity.length() + body.spin.length() * shape.outer_radius();
    let supports = manifold.points().iter().filter(|point| point.gap < 4.0 * SLOP).count();
    let still = speed < if supports >= 3 { STILL_SPEED } else { BALANCED_SPEED };
    limit_energy(&mut body, energy - gravity * pose.position.z);

    motion.position = pose.position.into();
    motion.orientation = pose.orientation;
    motion.velocity = body.velocity;
    motion.spin_state = SpinState::rigid(body.momentum.into(), from.orientation);
    Some(Touch { bounces: bounced.into(), point, normal: first.normal.into(), still })
}

/// Impulses act over the whole step, so gravity must too: the step moves by its final velocity.
#[inline]
fn pose_after_flight(motion: &Motion, from: &Pose, laws: &Laws) -> Pose {
    let mut position = from.position + Vec3::from(motion.velocity) * STEP;
    if motion.velocity.length() * STEP > laws.shape.inner_radius()
        && let Some(hit) = laws.level.sweep(from.position, position, 0.0)
    {
        // Past its own centre, a fast piece could find the far side of a solid nearer.
        position = from.position.lerp(position, hit.fraction);
    }
    Pose { position, orientation: motion.orientation }
}

/// Stage 1: the points at which a hull that has moved from `from` to `pose` is in or near the level.
#[inline]
fn find_contacts<'a>(from: &Pose, pose: &Pose, laws: &Laws<'a>) -> Manifold<'a> {
    Manifold::new(laws.level, laws.shape, from, pose, MARGIN * laws.shape.outer_radius())
}

/// Stage 2: applies the impulses that would have kept each point out of the level, and moves the
/// pose as they would have. Returns which points got one.
#[inline]
fn remove_overlap(
    body: &mut Body,
    pose: &mut Pose,
    points: &[Point],
    friction: f32,
) -> [bool; MAX_POINTS] {
    let before = *body;
    let mut target_speeds = [0.0; MAX_POINTS];
    for (target, point) in target_speeds.iter_mut().zip(points) {
        *target = before.separation(point) - point.gap / STEP;
    }
    let has_impulse = solve(body, points, &target_speeds, friction);
    pose.position += Vec3::from(body.velocity - before.velocity) * STEP;
    let turn = turn_by(Vec3::from(body.spin - before.spin) * STEP);
    pose.orientation = (turn * pose.orientation).normalize();
    has_impulse
}

/// Stage 3: by Newton's law of restitution, a point that hit hard leaves at the bounce factor times
/// the speed it came at. Returns whether any did.
#[inline]
fn apply_restitution(
    body: &mut Body,
    arriving: &Body,
    points: &[Point],
    has_impulse: &[bool; MAX_POINTS],
    material: Material,
) -> bool {
    // A point that did not touch may go on at any speed.
    let mut target_speeds = [f32::MIN; MAX_POINTS];
    let mut bounces = false;
    for (i, point) in points.iter().enumerate().filter(|&(i, _)| has_impulse[i]) {
        let approach_speed = -arriving.separation(point);
        let hits_hard = approach_speed > BOUNCE_SPEED;
        target_speeds[i] = if hits_hard { material.bounce * approach_speed } else { 0.0 };
        bounces |= hits_hard;
    }
    if bounces {
        solve(body, points, &target_speeds, material.friction);
    }
    bounces
}

/// Stage 4: restitution with friction can create energy, and so can lifting out of an overlap. This
/// slows the body until its kinetic energy is at most `allowed`.
#[inline]
fn limit_energy(body: &mut Body, allowed: f32) {
    let allowed = allowed.max(0.0);
    let kinetic = body.kinetic_energy();
    if kinetic > allowed {
        let scale = (allowed / kinetic).sqrt();
        body.velocity *= scale;
        body.momentum *= scale;
        body.spin *= scale;
    }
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

/// [`push_out`] to within rounding, but much quicker away from the solids. It is for drawing.
#[inline]
pub fn lift(level: &Level, shape: &Shape, pose: &Pose) -> Vec3 {
    let (centre, reach) = (Vec3A::from(pose.position), shape.outer_radius());
    // The walls are square to each other, so leaving one changes no other's gap.
    let mut lifted = centre;
    for wall in level.walls.iter().filter(|wall| wall.distance(centre) < reach) {
        let gap =
            wall.distance(centre) - shape.corners.reach(pose.orientation.inverse() * -wall.normal);
        if gap < -0.5 * SLOP {
            lifted -= wall.normal * gap;
        }
    }
    let bounds = Bounds::swept(centre, lifted, reach);
    if level.solids.iter().any(|solid| solid.bounds.overlaps(&bounds)) {
        return push_out(level, shape, pose);
    }
    lifted.into()
}
