//! The triangles that a hull can reach, grouped by the plane that they lie in.

use crate::sim::level::Triangle;
use crate::sim::{Level, Shape};
use glam::Vec3A;
use smallvec::SmallVec;

/// Contact points are gathered within this share of the hull's outer radius of the level.
pub const MARGIN: f32 = 0.04;
/// The hull can move by this share of its outer radius before its triangles are gathered again.
const SLACK: f32 = 0.12;
/// The centre of mass always stays this share of the inner radius from the level.
const CORE: f32 = 0.4;

pub struct Nearby<'a> {
    level: &'a Level,
    shape: &'a Shape,
    instructions: fearless_simd::Level,
    /// Where the hull was when the triangles were gathered.
    centre: Vec3A,
    /// The triangles in reach, sorted so that those that share a plane are next to each other.
    triangles: SmallVec<[Triangle; 24]>,
}

/// Triangles that lie in one plane. A hull meets them as one surface, which has no seams.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub triangles: &'a [Triangle],
    /// The plane's normal, on the side of the hull's centre.
    pub normal: Vec3A,
}

impl Patch<'_> {
    #[inline]
    pub fn height(&self, point: Vec3A) -> f32 {
        (point - self.triangles[0].corners[0]).dot(self.normal)
    }

    #[inline]
    pub fn covers(&self, point: Vec3A) -> bool {
        self.triangles.iter().any(|triangle| triangle.covers(point))
    }
}

impl<'a> Nearby<'a> {
    /// An empty set, which is filled when the hull is [moved](Self::move_to) somewhere.
    #[inline]
    pub fn new(level: &'a Level, shape: &'a Shape, instructions: fearless_simd::Level) -> Self {
        Self { level, shape, instructions, centre: Vec3A::INFINITY, triangles: SmallVec::new() }
    }

    /// How far from its centre a hull of this `shape` can have a contact.
    #[inline]
    pub fn reach(shape: &Shape) -> f32 {
        (1.0 + MARGIN) * shape.outer_radius()
    }

    pub fn triangles(&self) -> &[Triangle] {
        &self.triangles
    }

    /// Gathers the triangles round a new `centre`, unless the hull is still close to where they were last gathered.
    pub fn move_to(&mut self, centre: Vec3A) {
        let slack = SLACK * self.shape.outer_radius();
        if centre.distance_squared(self.centre) <= slack * slack {
            return;
        }
        self.centre = centre;
        self.triangles.clear();
        let radius = Self::reach(self.shape) + slack;
        self.level.visit_near(self.instructions, centre, radius, |mut triangle| {
            triangle.normal *= triangle.height(centre).signum();
            self.triangles.push(triangle);
        });
        if self.triangles.len() > 2 {
            // The sort key can be any number that is the same within a plane, and differs between planes.
            let key = |triangle: &Triangle| {
                triangle.height(centre) + triangle.normal.dot(Vec3A::new(137.0, 419.0, 977.0))
            };
            self.triangles.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
        }
    }

    /// The patches, as seen from a hull's `centre`.
    #[inline]
    pub fn patches(&self, centre: Vec3A) -> impl Iterator<Item = Patch<'_>> {
        let is_coplanar = move |a: &Triangle, b: &Triangle| {
            a.normal.distance_squared(b.normal) < 1e-7
                && (a.height(centre) - b.height(centre)).abs() < 0.004
        };
        self.triangles.chunk_by(is_coplanar).map(move |triangles| Patch {
            triangles,
            normal: triangles[0].normal * triangles[0].height(centre).signum(),
        })
    }

    /// Moves the hull's centre from `from` towards `to`, but through no triangle, since the centre
    /// decides which side of a triangle the hull is on. Returns where the centre gets to, and the normal
    /// of any surface that stopped it.
    pub fn move_centre(&mut self, from: Vec3A, to: Vec3A) -> (Vec3A, Option<Vec3A>) {
        self.move_to(to);
        let core = CORE * self.shape.inner_radius();
        let may_stop =
            |triangle: &Triangle| triangle.height(to) * triangle.height(from).signum() < core;
        if (from.distance(to) > self.shape.outer_radius() || self.triangles.iter().any(may_stop))
            && let Some(hit) = self.level.sweep(from.into(), to.into(), core)
        {
            let stop = from.lerp(to, hit.fraction);
            self.move_to(stop);
            return (stop, Some(hit.normal.into()));
        }
        (to, None)
    }
}
