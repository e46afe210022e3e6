//! Finds where a moving ball first touches the level. Its path is a parabola, or a straight line.
//!
//! The ball touches a triangle's plane at the root of a quadratic, and eight triangles are solved at
//! once. If the point of contact is inside the triangle, that is the answer. The few triangles whose
//! edges the ball may graze are settled afterwards by conservative advancement: the plane through the
//! triangle's nearest point has the whole triangle behind it, so the ball can safely fly to that plane,
//! and then look for the nearest point again.
//!
//! Quake 3 instead pushes a triangle's edge planes out by the radius. That is cheaper, but the pushed
//! planes stick out of any bent surface, and a ball catches on them.

use super::bvh::{Leaf, Node, Query};
use super::{Level, Triangle};
use crate::sim::parabola::Parabola;
use crate::sim::wide::{Mask, Wide, WideVec, lanes_of, load, vector};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use glam::{Vec3, Vec3A};
use smallvec::SmallVec;

/// A ball is kept this far from a surface that it has touched, so that rounding never leaves it behind one.
pub const SKIN: f32 = 1.0 / 128.0;
/// A ball that starts out overlapping a triangle makes contact once it is this many units deeper.
const GIVE: f32 = SKIN / 8.0;
/// A ray is cast as a ball of this radius.
const MIN_RADIUS: f32 = 2.0 * GIVE;
/// The most rounds of conservative advancement. Each round leaves at most about a quarter of the gap.
const MAX_ROUNDS: usize = 32;
/// A sweep that grazes a surface stops at most this far before it touches.
const MAX_SETBACK: f32 = 16.0 * SKIN;

/// Where a sweep first meets the level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// The fraction of the sweep that the ball travels before the hit, from 0 to 1.
    pub fraction: f32,
    /// The unit normal of the surface, on the ball's side.
    pub normal: Vec3,
    /// Whether the ball meets the side of the triangle from which its corners run counter-clockwise.
    /// Meeting the other side of a closed mesh means that the ball is inside that mesh.
    pub is_front: bool,
}

/// When a ball on a [`Parabola`] touches the level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contact {
    pub time: f32,
    /// The unit vector from the point of contact to the ball's centre.
    pub normal: Vec3A,
    /// Whether the ball touches an edge or a corner, and not the inside of a triangle.
    pub is_on_edge: bool,
}

impl Level {
    /// The first surface that a ball meets on the straight way from `from` to `to`.
    ///
    /// ```
    /// use tumble::{rotation::Vec3, sim::Level};
    ///
    /// let hit = Level::arena().sweep(Vec3::new(-99.0, 0.0, 12.0), Vec3::new(-99.0, 0.0, -8.0), 2.0);
    /// assert!(hit.is_some_and(|hit| hit.normal == Vec3::Z && (hit.fraction - 0.5).abs() < 1e-3));
    /// ```
    pub fn sweep(&self, from: Vec3, to: Vec3, radius: f32) -> Option<Hit> {
        let start = self.enter_room(from, to, radius);
        let way = (to - from) * (1.0 - start);
        let line =
            Parabola { position: from.lerp(to, start).into(), velocity: way.into(), gravity: 0.0 };
        let Found { contact: Contact { time, normal, .. }, leaf, lane } =
            self.search(fearless_simd::Level::new(), &line, radius, 1.0)?;
        let is_front = leaf.triangle(lane).is_front(normal);
        let normal = Vec3::from(normal);
        let setback = (SKIN / way.dot(normal).abs()).min(MAX_SETBACK / way.length());
        Some(Hit { fraction: start + (1.0 - start) * (time - setback).max(0.0), normal, is_front })
    }

    /// How far a ray goes along its unit `direction` before it meets the level, and the level's normal
    /// there. It looks no farther than `range`, which may be infinite.
    pub fn cast_ray(&self, from: Vec3, direction: Vec3, range: f32) -> Option<(f32, Vec3)> {
        let (min, max) = self.bounds();
        let reach = range.min(min.distance(max) + from.distance(min));
        let hit = self.sweep(from, from + direction * reach, 0.0)?;
        Some((reach * hit.fraction, hit.normal))
    }

    /// The fraction of a sweep that a ball from outside a room needs to get past its walls. Walls stop
    /// only what is leaving the room, just as they are drawn only from inside.
    #[inline]
    fn enter_room(&self, from: Vec3, to: Vec3, radius: f32) -> f32 {
        let Some(room) = &self.room else { return 0.0 };
        let entry = |wall: &super::Plane| {
            let [before, after] = [from, to].map(|point| wall.distance(point.into()));
            if before < 0.0 && after > before {
                (radius + SKIN - before) / (after - before)
            } else {
                0.0
            }
        };
        room.walls.iter().map(entry).fold(0.0, f32::max).min(1.0)
    }

    /// When a ball of `radius` on this `path` first touches the level, if it does before `horizon`.
    #[inline]
    pub(in crate::sim) fn first_contact(
        &self,
        instructions: fearless_simd::Level,
        path: &Parabola,
        radius: f32,
        horizon: f32,
    ) -> Option<Contact> {
        Some(self.search(instructions, path, radius, horizon)?.contact)
    }

    fn search(
        &self,
        instructions: fearless_simd::Level,
        path: &Parabola,
        radius: f32,
        horizon: f32,
    ) -> Option<Found<'_>> {
        let radius = radius.max(MIN_RADIUS);
        let bvh = self.bvh();
        let mut grazed = SmallVec::new();
        let mut first = dispatch!(instructions, simd => {
            let mut search = Search::new(simd, path, radius, horizon, &mut grazed);
            bvh.traverse(&mut search);
            search.first
        });
        for &Grazed { leaf, lane, from } in &grazed {
            let until = first.map_or(horizon, |found: Found| found.contact.time);
            if from < until
                && let Some(contact) = advance(&leaf.triangle(lane), path, radius, from..until)
            {
                first = Some(Found { contact, leaf, lane });
            }
        }
        first
    }
}

/// When a ball first touches one `triangle` within a `span` of time, by conservative advancement.
fn advance(
    triangle: &Triangle,
    path: &Parabola,
    radius: f32,
    span: std::ops::Range<f32>,
) -> Option<Contact> {
    let mut time = span.start;
    let mut touching_distance = radius;
    for round in 1.. {
        let now = path.after(time);
        let (normal, distance) = triangle.offset_to(now.position).normalize_and_length();
        if round == 1 {
            touching_distance = radius.min(distance - GIVE);
        }
        // A ray that starts on the triangle is on neither side of it, and so does not hit it.
        if touching_distance <= 0.0 {
            break;
        }
        let gap = (distance - touching_distance).max(0.0);
        if (gap < 0.5 * GIVE && now.velocity.dot(normal) <= 0.0) || round == MAX_ROUNDS {
            return Some(Contact { time, normal, is_on_edge: !triangle.covers(now.position) });
        }
        time += now.time_to_plane(normal, gap);
        if !span.contains(&time) {
            break;
        }
    }
    None
}

/// A contact, and the triangle that it is with.
#[derive(Clone, Copy)]
struct Found<'a> {
    contact: Contact,
    leaf: &'a Leaf,
    lane: usize,
}

/// A triangle that the ball may touch on an edge, no earlier than `from`.
struct Grazed<'a> {
    leaf: &'a Leaf,
    lane: usize,
    from: f32,
}

/// The SIMD part of [`Level::first_contact`], with each number in every lane.
struct Search<'a, 'b, S: Simd> {
    simd: S,
    position: WideVec<S>,
    velocity: WideVec<S>,
    gravity: f32,
    radius: f32,
    /// The inverse of the velocity along X and along Y, in seconds per unit. It is kept finite.
    pace: [f32; 2],
    /// The time at which the ball is highest.
    apex: f32,
    /// The time of the first contact so far, or else the horizon.
    until: f32,
    first: Option<Found<'a>>,
    grazed: &'b mut SmallVec<[Grazed<'a>; 16]>,
}

/// In each lane, a time during which the ball is within its radius of that lane's plane.
#[derive(Clone, Copy)]
struct Passage<S: Simd> {
    start: Wide<S>,
    end: Wide<S>,
    /// Whether the ball comes from behind the plane.
    is_rising: Mask<S>,
}

impl<'a, 'b, S: Simd> Search<'a, 'b, S> {
    #[inline(always)]
    fn new(
        simd: S,
        path: &Parabola,
        radius: f32,
        horizon: f32,
        grazed: &'b mut SmallVec<[Grazed<'a>; 16]>,
    ) -> Self {
        let Parabola { position, velocity, gravity } = *path;
        let pace = velocity.abs().max(Vec3A::splat(1e-9)).recip().copysign(velocity);
        Self {
            simd,
            position: WideVec::splat(simd, position.into()),
            velocity: WideVec::splat(simd, velocity.into()),
            gravity,
            radius,
            pace: [pace.x, pace.y],
            apex: velocity.z / gravity.max(1e-9),
            until: horizon,
            first: None,
            grazed,
        }
    }

    /// How far the ball has risen by a `time`.
    #[inline(always)]
    fn rise(&self, time: Wide<S>) -> Wide<S> {
        (self.velocity.z - time * (0.5 * self.gravity)) * time
    }

    /// Tests the triangles' edges during a `passage`. `offset` is from their first corners to the ball now.
    #[inline(always)]
    fn test_edges(&mut self, leaf: &'a Leaf, offset: WideVec<S>, passage: Passage<S>) {
        let start = passage.start.max(0.0);
        let end = passage.end.min(self.until);
        let is_due = start.simd_le(end);
        if !is_due.any_true() {
            return;
        }
        let at_start = offset + WideVec { z: self.rise(start), ..self.velocity.scale(start) };
        let at_end = offset + WideVec { z: self.rise(end), ..self.velocity.scale(end) };
        // A parabola bulges upwards from its chord by g·t²/8.
        let bulge = (end - start) * (end - start) * (0.125 * self.gravity);
        let mut is_inside = is_due & passage.start.simd_gt(0.0);
        let mut is_near = is_due;
        for (inward, insets) in leaf.inward.iter().zip(&leaf.insets) {
            let inward = WideVec::load(self.simd, inward);
            let inset = load(self.simd, insets);
            let depth = at_start.dot(inward) + inset;
            let deepest = depth.max(at_end.dot(inward) + inset) + inward.z.max(0.0) * bulge;
            is_inside &= depth.simd_ge(0.0);
            is_near &= deepest.simd_ge(-self.radius);
        }
        if is_inside.any_true() {
            let times = is_inside.select(start, Wide::splat(self.simd, f32::INFINITY));
            self.until = times.reduce_min();
            let lane = times.simd_eq(self.until).to_bitmask().trailing_zeros() as usize;
            let side = if passage.is_rising.to_bitmask() >> lane & 1 == 1 { -1.0 } else { 1.0 };
            let normal = vector(&leaf.normal, lane) * side;
            let contact = Contact { time: self.until, normal, is_on_edge: false };
            self.first = Some(Found { contact, leaf, lane });
        }
        for lane in lanes_of((is_near & !is_inside & start.simd_lt(self.until)).to_bitmask()) {
            self.grazed.push(Grazed { leaf, lane, from: start[lane] });
        }
    }
}

impl<'a, S: Simd> Query<'a> for Search<'a, '_, S> {
    /// Tests the parabola against each box: while the ball is over or under a box, it must at some time be at the box's height.
    #[inline(always)]
    fn test_node(&self, node: &Node) -> u64 {
        let reach = WideVec::splat(self.simd, Vec3::splat(self.radius));
        let low = WideVec::load(self.simd, &node.min) - (self.position + reach);
        let high = WideVec::load(self.simd, &node.max) - (self.position - reach);
        let [x_low, x_high] = [low.x * self.pace[0], high.x * self.pace[0]];
        let [y_low, y_high] = [low.y * self.pace[1], high.y * self.pace[1]];
        let start = x_low.min(x_high).max(y_low.min(y_high).max(0.0));
        let end = x_low.max(x_high).min(y_low.max(y_high).min(self.until));
        let lowest = self.rise(start).min(self.rise(end));
        let highest = self.rise(start.max(self.apex).min(end));
        (start.simd_le(end) & lowest.simd_le(high.z) & highest.simd_ge(low.z)).to_bitmask()
    }

    /// Tests the parabola against each triangle. No normal points down, so the ball can rise through a plane and then fall back through it.
    #[inline(always)]
    fn visit_leaf(&mut self, leaf: &'a Leaf) {
        let offset = self.position - WideVec::load(self.simd, &leaf.first_corner);
        let normal = WideVec::load(self.simd, &leaf.normal);
        let height = offset.dot(normal);
        let speed = self.velocity.dot(normal);
        let pull = (normal.z * self.gravity).max(1e-20);
        let over_back = Flight::above(height + self.radius, speed, pull);
        let over_front = Flight::above(height - self.radius, speed, pull);

        let rising_end = over_front.exists.select(over_front.start, over_back.end);
        let is_rising = rising_end.simd_ge(0.0);
        let never = Wide::splat(self.simd, -1.0);
        let falling_end = over_front.exists.select(over_back.end, never);
        let next = Passage {
            start: is_rising.select(over_back.start, over_front.end),
            end: over_back.exists.select(is_rising.select(rising_end, falling_end), never),
            is_rising,
        };
        self.test_edges(leaf, offset, next);
        let falls_back = is_rising & over_front.exists & over_front.end.simd_le(self.until);
        if falls_back.any_true() {
            let end = falls_back.select(over_back.end, never);
            self.test_edges(
                leaf,
                offset,
                Passage { start: over_front.end, end, is_rising: !falls_back },
            );
        }
    }
}

/// The time for which a thrown point is above a plane. Either end may be in the past.
struct Flight<S: Simd> {
    exists: Mask<S>,
    start: Wide<S>,
    end: Wide<S>,
}

impl<S: Simd> Flight<S> {
    /// The flight of a point at this `height` over the plane, which rises at `speed` against a positive acceleration `pull`.
    #[inline(always)]
    fn above(height: Wide<S>, speed: Wide<S>, pull: Wide<S>) -> Self {
        let twice_height = height + height;
        let discriminant = speed * speed + twice_height * pull;
        // Each root of the quadratic has two equivalent formulas. Use the one with no subtraction,
        // to avoid cancellation.
        let sum = (discriminant.max(0.0).sqrt() + speed.abs()).max(1e-12);
        let near = twice_height / sum;
        let far = sum / pull;
        let rises = speed.simd_ge(0.0);
        Self {
            exists: discriminant.simd_gt(0.0),
            start: -rises.select(near, far),
            end: rises.select(far, near),
        }
    }
}
