//! Contacts in rigid mode. A piece first flies freely; if that ends in the level, the impulses
//! that would have kept it out are found and applied.
//!
//! Contacts are taken at the end of the step, not the start. At the start, the corner about to
//! touch is ahead of the one that does, and pushing there would brake everything that rolls.

mod edges;
mod manifold;
mod nearby;
mod solver;

use super::motion::{Laws, Motion, Touch};
use super::spin::turn_by;
use super::spin_state::SpinState;
use super::stall::Stall;
use super::{Level, Material, Pose, STEP, Shape};
use glam::{Vec3, Vec3A};
use manifold::{MAX_POINTS, Manifold, Point};
use nearby::{MARGIN, Nearby};
use solver::{Body, solve};

/// The restitution threshold, in units/s. Slower impacts do not bounce, or a piece would never stop.
const BOUNCE_SPEED: f32 = 30.0;
/// An overlap of up to this many units is not corrected.
const SLOP: f32 = 0.01;
/// The most times that contacts are searched for in a step. Turning out of one contact can turn a piece into another.
const MAX_ROUNDS: usize = 3;
/// A touching piece is still while none of its points is faster than this, in units/s.
const STILL_SPEED: f32 = 2.0;
/// The limit in place of `STILL_SPEED` for a piece that touches at only one or two points, and may be slowly toppling.
const BALANCED_SPEED: f32 = 0.02;
/// A piece counts as stalled, or getting no lower, while its height varies by less than this share
/// of its outer radius.
const STALL_BAND: f32 = 1.0;
/// Once a piece has kept its height for this many seconds, rolling resistance starts to damp its
/// spin. A second later it damps at the full rate, which is given per second.
const RESISTANCE_SECONDS: f32 = 1.0;
const ROLLING_RESISTANCE: f32 = 4.0;
/// Once a piece has kept its height for `RATTLE_SECONDS`, it sleeps as soon as it is slower than
/// `RATTLE_SPEED`, in units/s.
const RATTLE_SECONDS: f32 = 6.0;
const RATTLE_SPEED: f32 = 12.0;

/// What a step in rigid mode found.
pub enum Outcome {
    /// No triangle is within the hull's reach.
    Clear,
    /// The hull is near the level, but flew freely.
    Near,
    Touched(Touch),
}

/// How far from its centre a hull of this `shape` can have a contact.
pub fn reach(shape: &Shape) -> f32 {
    Nearby::reach(shape)
}

/// Corrects `motion`, which has just flown freely for one step from the pose `from`.
pub fn collide(motion: &mut Motion, from: &Pose, laws: &Laws) -> Outcome {
    let Laws { level, shape, material, gravity, instructions, .. } = *laws;
    let start = Vec3A::from(from.position);
    let mut nearby = Nearby::new(level, shape, instructions);
    // Impulses act over the whole step, so gravity must too: the step moves by its final velocity.
    let (centre, blocked) = nearby.move_centre(start, start + motion.velocity * STEP);
    if nearby.triangles().is_empty() {
        return Outcome::Clear;
    }
    let mut pose = Pose { position: centre.into(), orientation: motion.orientation };
    let mut manifold = find_contacts(&nearby, shape, from, &pose);
    if let Some(normal) =
        blocked.filter(|_| manifold.deepest().is_none_or(|point| point.gap >= 0.0))
    {
        // A surface stopped the hull's centre, so the hull overlaps that surface. Add a contact,
        // since the search found no overlap.
        manifold.add(Point { arm: -normal * shape.inner_radius(), normal, gap: -SLOP });
    }
    let Some(&first) = manifold.deepest().filter(|point| point.gap < 0.0) else {
        return Outcome::Near;
    };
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
        let unmoved = pose.position.into();
        let has_impulse =
            remove_overlap(&mut body, &mut pose, manifold.points(), material.friction);
        if round == 0 {
            bounced =
                apply_restitution(&mut body, &arriving, manifold.points(), &has_impulse, material);
        }
        pose.position = nearby.move_centre(unmoved, pose.position.into()).0.into();
        if !manifold.follow(&pose) {
            manifold = find_contacts(&nearby, shape, from, &pose);
        }
        body.inverse_inertia = shape.inertia().world_inverse(&manifold.rotation);
        body.spin = body.inverse_inertia * body.momentum;
        if manifold.deepest().is_none_or(|point| point.gap > -SLOP) {
            break;
        }
        if round == MAX_ROUNDS - 1 {
            pose.position = push_out_of(&mut nearby, shape, &pose);
        }
    }
    let speed = body.velocity.length() + body.spin.length() * shape.outer_radius();
    let supports = manifold.points().iter().filter(|point| point.gap < 4.0 * SLOP).count();
    let is_still = speed < if supports >= 3 { STILL_SPEED } else { BALANCED_SPEED };
    limit_energy(&mut body, energy - gravity * pose.position.z);

    motion.position = pose.position.into();
    motion.orientation = pose.orientation;
    motion.velocity = body.velocity;
    motion.spin_state = SpinState::rigid(body.momentum.into(), from.orientation);
    let normal = first.normal.into();
    Outcome::Touched(Touch { bounces: bounced.into(), point, normal, ground: None, is_still })
}

/// Brings a piece to rest that has touched the level for a long time without getting any lower.
///
/// Impulses alone cannot stop such a piece: a shell case that rolls by one facet each step loses no
/// energy, and a hull in a crease can rattle by as much as the solver's error.
pub fn wind_down(
    touch: &mut Touch,
    motion: &mut Motion,
    stall: &mut Stall,
    tick: u32,
    laws: &Laws,
) {
    let band = if laws.gravity > 0.0 { STALL_BAND * laws.shape.outer_radius() } else { 0.0 };
    let seconds = stall.observe(motion.position.z, band, tick);
    if seconds <= RESISTANCE_SECONDS {
        return;
    }
    let decay = ROLLING_RESISTANCE * (seconds - RESISTANCE_SECONDS).min(1.0) * STEP;
    let state = motion.spin_state;
    motion.spin_state =
        SpinState::rigid(state.momentum() * (1.0 - decay), state.previous_orientation());
    if seconds > RATTLE_SECONDS && touch.normal.z > 0.0 && motion.velocity.length() < RATTLE_SPEED {
        touch.ground = Some(touch.normal);
    }
}

/// Stage 1: the points at which a hull that has moved from `from` to `pose` is in or near the level.
#[inline]
fn find_contacts<'a>(nearby: &Nearby, shape: &'a Shape, from: &Pose, pose: &Pose) -> Manifold<'a> {
    Manifold::new(nearby, shape, Some(from), pose, MARGIN * shape.outer_radius())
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
        *target = before.normal_speed(point) - point.gap / STEP;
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
        let approach_speed = -arriving.normal_speed(point);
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
pub fn push_out(
    level: &Level,
    shape: &Shape,
    pose: &Pose,
    instructions: fearless_simd::Level,
) -> Vec3 {
    let mut nearby = Nearby::new(level, shape, instructions);
    nearby.move_to(pose.position.into());
    push_out_of(&mut nearby, shape, pose)
}

fn push_out_of(nearby: &mut Nearby, shape: &Shape, pose: &Pose) -> Vec3 {
    let mut moved = *pose;
    // One round for each face of a corner, and one to spare.
    for _ in 0..4 {
        let Some(point) = deepest_overlap(nearby, shape, &moved) else { break };
        let centre = Vec3A::from(moved.position);
        moved.position = nearby.move_centre(centre, centre - point.normal * point.gap).0.into();
    }
    moved.position
}

/// The hull's deepest point inside the level, if there is one. Most hulls dip one corner into one
/// flat surface, and for those no manifold is built.
#[inline]
fn deepest_overlap(nearby: &Nearby, shape: &Shape, pose: &Pose) -> Option<Point> {
    const LEAST_DEPTH: f32 = 0.5 * SLOP;
    let centre = Vec3A::from(pose.position);
    let mut only = None;
    for patch in nearby.patches(centre) {
        let down = pose.orientation.inverse() * -patch.normal;
        let (height, reach) = (patch.height(centre), shape.corners.reach(down));
        if reach - height <= LEAST_DEPTH {
            continue;
        }
        let arm = pose.orientation * shape.corners.farthest(down, reach);
        if only.is_some()
            || !patch.covers(centre + arm)
            || !patch.covers(centre + arm * (height / reach))
        {
            return Manifold::new(nearby, shape, None, pose, -LEAST_DEPTH).deepest().copied();
        }
        only = Some(Point { arm, normal: patch.normal, gap: height - reach });
    }
    only
}
