//! Overlap queries: finds the triangles near a stationary ball.

use super::bvh::{Leaf, Node, Query};
use super::{Level, SKIN, Triangle};
use crate::sim::wide::{WideVec, lanes_of, load};
use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use glam::{Vec3, Vec3A};

/// The most times that a ball is pushed out of the level. Pushing it out of one triangle can push
/// it into another.
const MAX_PUSHES: usize = 12;
/// To see whether a surface goes on past an edge, a point this many units beyond the edge is tested.
const EDGE_PROBE: f32 = 0.5;

impl Level {
    /// Visits every triangle within `radius` of `centre`, and a few that are only a little farther.
    #[inline]
    pub(in crate::sim) fn visit_near(
        &self,
        instructions: fearless_simd::Level,
        centre: Vec3A,
        radius: f32,
        mut visit: impl FnMut(Triangle),
    ) {
        let bvh = self.bvh();
        let mut visit =
            |leaf: &Leaf, lanes| lanes_of(lanes).for_each(|lane| visit(leaf.triangle(lane)));
        dispatch!(instructions, simd => bvh.traverse(&mut Overlap::new(simd, centre, radius, &mut visit)));
    }

    /// Whether any triangle may be within `radius` of `centre`.
    #[inline(always)]
    pub(crate) fn is_near<S: Simd>(&self, simd: S, centre: Vec3A, radius: f32) -> bool {
        let mut found = 0;
        self.bvh()
            .traverse(&mut Overlap::new(simd, centre, radius, |_: &Leaf, lanes| found |= lanes));
        found != 0
    }

    /// The unit vector from the nearest triangle to a `point`, and the distance between them, if that
    /// is less than `radius`.
    fn nearest(&self, point: Vec3A, radius: f32) -> Option<(Vec3A, f32)> {
        let mut nearest = None;
        self.visit_near(fearless_simd::Level::new(), point, radius, |triangle| {
            let offset = triangle.offset_to(point);
            if offset.length() < nearest.map_or(radius, |(_, distance)| distance) {
                nearest = Some((offset.normalize_or(triangle.normal), offset.length()));
            }
        });
        nearest
    }

    pub(super) fn distance_to_triangles(&self, point: Vec3A) -> f32 {
        let outside = point.distance(point.max(self.bounds.min).min(self.bounds.max));
        let mut radii = (0..32).map(|doublings| outside + 2_f32.powi(doublings));
        radii
            .find_map(|radius| self.nearest(point, radius))
            .map_or(f32::INFINITY, |(_, distance)| distance)
    }

    /// Pushes a ball out of the triangles, but never through one.
    pub(super) fn push_ball_out(&self, mut centre: Vec3A, radius: f32) -> Vec3A {
        for _ in 0..MAX_PUSHES {
            let Some((away, distance)) = self.nearest(centre, radius) else { break };
            let push = radius + SKIN - distance;
            // In a gap that is too narrow, the ball goes to the middle.
            let opposite = self.cast_ray(centre.into(), away.into(), 2.0 * radius);
            centre += away
                * opposite.map_or(push, |(room, _)| push.min(0.5 * (room - distance).max(0.0)));
        }
        centre
    }

    /// How far a surface with this `normal` goes on round a `point` on it before it ends in a drop, up
    /// to `limit`. A decal that is no larger hangs over no edge.
    pub(crate) fn distance_to_edge(&self, point: Vec3, normal: Vec3, limit: f32) -> f32 {
        let (point, normal) = (Vec3A::from(point), Vec3A::from(normal));
        let is_open = |probe: Vec3A| self.nearest(probe, 0.5 * EDGE_PROBE).is_none();
        let mut shortest = limit;
        self.visit_near(fearless_simd::Level::new(), point, limit, |triangle| {
            if triangle.height(point).abs() > EDGE_PROBE || triangle.normal.dot(normal).abs() < 0.9
            {
                return;
            }
            for (edge, inward) in triangle.inward.into_iter().enumerate() {
                let offset = triangle.offset_from_edge(edge, point);
                // The surface drops away unless it goes on beyond the edge, or a wall stands on the edge.
                if offset.length() < shortest
                    && is_open(point - offset - inward * EDGE_PROBE)
                    && is_open(point - offset + normal * EDGE_PROBE)
                {
                    shortest = offset.length();
                }
            }
        });
        shortest
    }
}

/// Gives `visit` each leaf that a ball comes near, with a bit for each triangle that it may touch.
struct Overlap<S: Simd, F> {
    simd: S,
    centre: WideVec<S>,
    radius: f32,
    visit: F,
}

impl<S: Simd, F: FnMut(&Leaf, u64)> Overlap<S, F> {
    #[inline(always)]
    fn new(simd: S, centre: Vec3A, radius: f32, visit: F) -> Self {
        Self { simd, centre: WideVec::splat(simd, centre.into()), radius, visit }
    }
}

impl<S: Simd, F: FnMut(&Leaf, u64)> Query<'_> for Overlap<S, F> {
    #[inline(always)]
    fn test_node(&self, node: &Node) -> u64 {
        let nearest = self
            .centre
            .max(WideVec::load(self.simd, &node.min))
            .min(WideVec::load(self.simd, &node.max));
        let offset = nearest - self.centre;
        offset.dot(offset).simd_le(self.radius * self.radius).to_bitmask()
    }

    #[inline(always)]
    fn visit_leaf(&mut self, leaf: &Leaf) {
        let offset = self.centre - WideVec::load(self.simd, &leaf.first_corner);
        let height = offset.dot(WideVec::load(self.simd, &leaf.normal));
        let radius_squared = self.radius * self.radius;
        if !(height * height).simd_le(radius_squared).any_true() {
            return;
        }
        let mut outside = load(self.simd, &[0.0; _]);
        for (inward, insets) in leaf.inward.iter().zip(&leaf.insets) {
            outside =
                outside.min(offset.dot(WideVec::load(self.simd, inward)) + load(self.simd, insets));
        }
        (self.visit)(
            leaf,
            (height * height + outside * outside).simd_le(radius_squared).to_bitmask(),
        );
    }
}
