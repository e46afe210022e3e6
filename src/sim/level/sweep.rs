//! Swept collision: a moving ball is a moving point against planes pushed out by its radius.

use super::{Bounds, Level, Solid};
use glam::{Vec3, Vec3A};

/// A ball stops this far short of a surface, so that rounding never leaves it behind one.
pub const SKIN: f32 = 1.0 / 128.0;

/// Where a sweep first meets the level.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// How much of the way is free, from 0 to 1.
    pub fraction: f32,
    /// The unit normal of the surface.
    pub normal: Vec3,
    pub(super) solid: Option<usize>,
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
    #[inline]
    pub fn sweep(&self, from: Vec3, to: Vec3, radius: f32) -> Option<Hit> {
        let (from, to) = (Vec3A::from(from), Vec3A::from(to));
        let swept = Bounds::swept(from, to, radius);
        let mut first = None;
        if !self.room.contains(&swept) {
            first = self.leave_room(from, to, radius);
        }
        for (index, solid) in self.solids.iter().enumerate() {
            if solid.bounds.overlaps(&swept)
                && let Some((fraction, normal)) = enter(solid, from, to, radius)
                && first.is_none_or(|hit| fraction < hit.fraction)
            {
                first = Some(Hit { fraction, normal: normal.into(), solid: Some(index) });
            }
        }
        first
    }

    /// How far a ray goes along its unit `direction` before it meets the level, and the level's normal
    /// there. It looks no farther than `range`, which may be infinite.
    pub fn cast_ray(&self, from: Vec3, direction: Vec3, range: f32) -> Option<(f32, Vec3)> {
        let (min, max) = self.bounds();
        let reach = min.distance(max) + from.distance(min);
        let hit = self.sweep(from, from + direction * reach, 0.0)?;
        Some((reach * hit.fraction, hit.normal)).filter(|&(distance, _)| distance < range)
    }

    /// Tests the three axes at once, each against the wall that the ball moves towards.
    #[inline]
    fn leave_room(&self, from: Vec3A, to: Vec3A, radius: f32) -> Option<Hit> {
        let way = to - from;
        let rising = way.cmpgt(Vec3A::ZERO);
        let gaps = Vec3A::select(rising, self.room.max - from, from - self.room.min) - radius;
        let reached = way.abs().cmpgt(gaps.max(Vec3A::ZERO));
        let fractions = Vec3A::select(reached, (gaps - SKIN) / way.abs(), Vec3A::INFINITY);
        let fraction = fractions.min_element();
        let axis = fractions.cmpeq(Vec3A::splat(fraction)).bitmask().trailing_zeros() as usize;
        reached.any().then(|| {
            let wall = &self.walls[axis + 3 * (rising.bitmask() as usize >> axis & 1)];
            Hit { fraction: fraction.max(0.0), normal: wall.normal.into(), solid: None }
        })
    }
}

/// The way is inside a convex solid from the last plane it enters to the first it leaves.
#[inline]
fn enter(solid: &Solid, from: Vec3A, to: Vec3A, radius: f32) -> Option<(f32, Vec3A)> {
    let (mut entry, mut exit, mut hit) = (f32::NEG_INFINITY, 1.0_f32, None);
    for plane in &solid.planes {
        let (before, after) = (plane.distance(from) - radius, plane.distance(to) - radius);
        let fraction = before / (before - after);
        if before > -SKIN {
            if after >= before.min(0.0) {
                return None;
            }
            if fraction > entry {
                entry = fraction;
                hit = Some((((before - SKIN) / (before - after)).max(0.0), plane.normal));
            }
        } else if after > 0.0 {
            exit = exit.min(fraction);
        }
    }
    hit.filter(|_| entry <= exit)
}
