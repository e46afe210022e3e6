//! Collision with the arena as Quake 3 does it: a moving point against convex brushes whose planes are
//! pushed out by the ball's radius. In so small a room this is faster for one short sweep than a BVH,
//! so the article's method is given this.

use crate::article::{Collider, Hit};
use glam::{Vec3, Vec3A};
use tumble::internal::{BoundingBox, Plane, Room};

/// A ball stops this far short of a surface.
const SKIN: f32 = 1.0 / 128.0;

impl Collider for Room {
    #[inline]
    fn first_hit(&self, from: Vec3, to: Vec3, radius: f32) -> Option<Hit> {
        let (from, to) = (Vec3A::from(from), Vec3A::from(to));
        let swept = BoundingBox { min: from.min(to) - radius, max: from.max(to) + radius };
        let mut first = None;
        if !self.bounds.contains(&swept) {
            first = leave_room(self, from, to, radius);
        }
        for solid in &self.solids {
            if solid.bounds.overlaps(&swept)
                && let Some(hit) = enter(&solid.planes, from, to, radius)
                && first.is_none_or(|first| hit.fraction < first.fraction)
            {
                first = Some(hit);
            }
        }
        first
    }
}

/// Tests the three axes at once, each against the wall that the ball moves towards.
#[inline]
fn leave_room(room: &Room, from: Vec3A, to: Vec3A, radius: f32) -> Option<Hit> {
    let way = to - from;
    let rising = way.cmpgt(Vec3A::ZERO);
    let gaps = Vec3A::select(rising, room.bounds.max - from, from - room.bounds.min) - radius;
    let reached = way.abs().cmpgt(gaps.max(Vec3A::ZERO));
    let fractions = Vec3A::select(reached, (gaps - SKIN) / way.abs(), Vec3A::INFINITY);
    let fraction = fractions.min_element();
    let axis = fractions.cmpeq(Vec3A::splat(fraction)).bitmask().trailing_zeros() as usize;
    reached.any().then(|| {
        let wall = &room.walls[axis + 3 * (rising.bitmask() as usize >> axis & 1)];
        Hit { fraction: fraction.max(0.0), normal: wall.normal.into() }
    })
}

/// The way is inside a convex brush from the last plane that it enters to the first that it leaves.
#[inline]
fn enter(planes: &[Plane], from: Vec3A, to: Vec3A, radius: f32) -> Option<Hit> {
    let mut entry = f32::NEG_INFINITY;
    let mut exit = 1.0_f32;
    let mut hit = None;
    for plane in planes {
        let (before, after) = (plane.distance(from) - radius, plane.distance(to) - radius);
        let fraction = before / (before - after);
        if before > -SKIN {
            if after >= before.min(0.0) {
                return None;
            }
            if fraction > entry {
                entry = fraction;
                let fraction = ((before - SKIN) / (before - after)).max(0.0);
                hit = Some(Hit { fraction, normal: plane.normal.into() });
            }
        } else if after > 0.0 {
            exit = exit.min(fraction);
        }
    }
    hit.filter(|_| entry <= exit)
}
