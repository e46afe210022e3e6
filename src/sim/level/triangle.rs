//! One two-sided triangle of a level, with the planes that collision needs.

use glam::{Vec3, Vec3A};

/// A point this far outside an edge counts as inside, so that rounding opens no crack along a seam.
const SEAM: f32 = 1e-3;
/// Rounding is coarser in a long triangle, so the allowance at its edges also grows by this share of its length.
const SEAM_SHARE: f32 = 3e-7;

#[derive(Clone, Copy, Debug)]
pub struct Triangle {
    pub corners: [Vec3A; 3],
    /// The unit normal that does not point down. It says nothing about which side is the front.
    pub normal: Vec3A,
    /// For the edge from each corner to the next, the unit vector in the plane that points inside.
    pub inward: [Vec3A; 3],
    /// How far inside each edge the first corner is, with the allowance for rounding.
    pub insets: [f32; 3],
}

impl Triangle {
    /// Whether a triangle is wider than the allowance at a seam. A narrower one can be left out, since
    /// its neighbours cover it.
    pub fn has_area([a, b, c]: &[Vec3; 3]) -> bool {
        let [a, b, c] = [a, b, c].map(|corner| corner.as_dvec3());
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        (b - a).cross(c - a).length_squared() > longest * f64::from(SEAM * SEAM)
    }

    /// A triangle with these `corners`, which must [have area](Self::has_area).
    pub fn new(corners: [Vec3; 3]) -> Self {
        // Work in f64, because in f32 a sliver's normal could point anywhere.
        let [a, b, c] = corners.map(|corner| corner.as_dvec3());
        let normal = (b - a).cross(c - a).normalize();
        let edges = [b - a, c - b, a - c];
        let inward = edges.map(|edge| normal.cross(edge).normalize());
        let longest = edges.iter().map(|edge| edge.length()).fold(0.0, f64::max) as f32;
        let allowance = SEAM + SEAM_SHARE * longest;
        Self {
            corners: corners.map(Vec3A::from),
            normal: (normal * normal.z.signum()).as_vec3a(),
            inward: inward.map(|inward| inward.as_vec3a()),
            insets: [allowance, inward[1].dot(a - b) as f32 + allowance, allowance],
        }
    }

    /// Whether a `direction` points out of the side from which the corners run counter-clockwise.
    pub fn is_front(&self, direction: Vec3A) -> bool {
        let [a, b, _] = self.corners;
        (b - a).cross(self.inward[0]).dot(direction) >= 0.0
    }

    /// How far `point` is from the triangle's plane, along the normal.
    #[inline]
    pub fn height(&self, point: Vec3A) -> f32 {
        (point - self.corners[0]).dot(self.normal)
    }

    /// Whether `point` is straight above or below the triangle.
    #[inline]
    pub fn covers(&self, point: Vec3A) -> bool {
        let offset = point - self.corners[0];
        (0..3).all(|edge| offset.dot(self.inward[edge]) + self.insets[edge] >= 0.0)
    }

    /// The two ends of an `edge`.
    #[inline]
    pub fn edge(&self, edge: usize) -> [Vec3A; 2] {
        [self.corners[edge], self.corners[(edge + 1) % 3]]
    }

    /// The shortest vector from an `edge` to a `point`.
    #[inline]
    pub fn offset_from_edge(&self, edge: usize, point: Vec3A) -> Vec3A {
        let [start, end] = self.edge(edge);
        let (offset, along) = (point - start, end - start);
        offset - along * (offset.dot(along) / along.length_squared()).clamp(0.0, 1.0)
    }

    /// The shortest vector from the triangle to a `point`.
    #[inline]
    pub fn offset_to(&self, point: Vec3A) -> Vec3A {
        if self.covers(point) {
            return self.normal * self.height(point);
        }
        let shorter =
            |a: Vec3A, b: Vec3A| if a.length_squared() <= b.length_squared() { a } else { b };
        let from_edge = |edge| self.offset_from_edge(edge, point);
        shorter(shorter(from_edge(0), from_edge(1)), from_edge(2))
    }
}
