//! Finds the points at which a hull touches the level.
//!
//! Most contacts are a corner of the hull against a flat surface. Only where the hull reaches past the
//! edge of a surface does [`edges`](super::edges) look for the other kinds.

use super::nearby::{Nearby, Patch};
use crate::sim::level::{BoundingBox, Triangle};
use crate::sim::{Pose, Shape};
use glam::{Mat3A, Vec3A};
use smallvec::SmallVec;

/// The most contact points in a manifold: enough for a flat face on the floor and a corner against a wall. The deepest are kept.
pub const MAX_POINTS: usize = 8;
/// To find which surfaces a hull corner has crossed, it is traced from a point of the previous pose
/// that is sure to have been clear: this share of the way from the centre to the corner.
const INSET: f32 = 0.9;
/// When a hull corner's path is traced, it slides this many units above each surface that it meets,
/// and so misses other faces that are flush with that surface.
const HOVER: f32 = 0.02;
/// The contact points are reused while the hull moves by no more than this many units.
const MAX_FOLLOWED: f32 = 0.3;
/// Two points within this many units, and with nearly the same normal, are one contact.
const SAME_POINT: f32 = 0.02;

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    /// The vector from the centre of mass to the point, in the world frame.
    pub arm: Vec3A,
    pub normal: Vec3A,
    /// The distance from the surface, which is negative when the hull is inside it.
    pub gap: f32,
}

pub struct Manifold<'a> {
    points: [Point; MAX_POINTS],
    len: usize,
    /// A point is kept if its gap is less than this many units.
    pub margin: f32,
    /// Every contact with a smaller gap than this is among the points.
    complete_below: f32,
    pub shape: &'a Shape,
    pub centre: Vec3A,
    pub rotation: Mat3A,
}

impl<'a> Manifold<'a> {
    /// The points within `margin` of the level, for a hull that has moved from `from` to `pose`.
    /// With no `from`, each corner is traced outwards from the hull's centre.
    pub fn new(
        nearby: &Nearby,
        shape: &'a Shape,
        from: Option<&Pose>,
        pose: &Pose,
        margin: f32,
    ) -> Self {
        let centre = Vec3A::from(pose.position);
        let rotation = Mat3A::from_quat(pose.orientation);
        let points = [Point::default(); MAX_POINTS];
        let mut manifold =
            Self { points, len: 0, margin, complete_below: margin, shape, centre, rotation };
        let mut patches = SmallVec::<[Patch; 8]>::new();
        for patch in nearby.patches(centre) {
            if patch.triangles.iter().any(|triangle| manifold.may_reach(triangle)) {
                patches.push(patch);
            }
        }
        let mut overhung = SmallVec::<[Patch; 8]>::new();
        for (index, patch) in patches.iter().enumerate() {
            let mut is_overhung = false;
            manifold.corners_near(patch, |manifold, corner, point| {
                let is_touching = if point.gap >= 0.0 {
                    patch.covers(centre + point.arm)
                } else {
                    let start =
                        from.map_or(centre, |from| from.transform((corner * INSET).into()).into());
                    is_stopped_by(index, &patches, start, centre + point.arm)
                };
                if is_touching {
                    manifold.add(point);
                } else {
                    is_overhung = true;
                }
            });
            if is_overhung {
                overhung.push(*patch);
            }
        }
        for patch in &overhung {
            super::edges::add_contacts(&mut manifold, patch, nearby.triangles());
        }
        manifold
    }

    /// Updates the points for a `pose` that is very near the last, without searching for contacts again. Returns
    /// false, and changes nothing, if the hull has moved so far that it could have other contacts.
    #[inline]
    pub fn follow(&mut self, pose: &Pose) -> bool {
        let rotation = Mat3A::from_quat(pose.orientation);
        let shift = Vec3A::from(pose.position) - self.centre;
        let turn = rotation * self.rotation.transpose() - Mat3A::IDENTITY;
        // Find how far the turn can move a point at unit distance from the centre. The squared
        // lengths of the columns of `turn` add up to twice the square of that chord.
        let chord = (0.5 * (0..3).map(|axis| turn.col(axis).length_squared()).sum::<f32>()).sqrt();
        let travel = shift.length() + chord * self.shape.outer_radius();
        if travel > self.complete_below.min(MAX_FOLLOWED) {
            return false;
        }
        for point in &mut self.points[..self.len] {
            let swing = turn * point.arm;
            point.arm += swing;
            point.gap += (shift + swing).dot(point.normal);
        }
        self.complete_below -= travel;
        self.centre += shift;
        self.rotation = rotation;
        true
    }

    /// A quick, conservative test of a `triangle` against the hull's bounding box.
    #[inline]
    pub fn may_reach(&self, triangle: &Triangle) -> bool {
        let in_body = |corner: usize| {
            self.rotation.mul_transpose_vec3a(triangle.corners[corner] - self.centre)
        };
        let [a, b, c] = [in_body(0), in_body(1), in_body(2)];
        let bounds = BoundingBox { min: a.min(b).min(c), max: a.max(b).max(c) };
        bounds.overlaps(&self.shape.bounds.grown(self.margin))
    }

    pub fn points(&self) -> &[Point] {
        &self.points[..self.len]
    }

    pub fn deepest(&self) -> Option<&Point> {
        self.points().iter().min_by(|a, b| a.gap.total_cmp(&b.gap))
    }

    /// Visits each corner of the hull that is near or behind the plane of a `patch`: the corner in the
    /// body frame, and the contact that it would make.
    #[inline]
    pub fn corners_near(&mut self, patch: &Patch, mut visit: impl FnMut(&mut Self, Vec3A, Point)) {
        let normal = self.rotation.mul_transpose_vec3a(patch.normal);
        let height = patch.height(self.centre);
        self.shape.corners.below(normal, self.margin - height, |corner| {
            let gap = height + corner.dot(normal);
            if gap < self.margin {
                visit(
                    self,
                    corner,
                    Point { arm: self.rotation * corner, normal: patch.normal, gap },
                );
            }
        });
    }

    /// Whether the manifold has a contact at the end of this `arm`, with a normal that passes a `test`.
    pub fn has_point(&self, arm: Vec3A, test: impl Fn(Vec3A) -> bool) -> bool {
        self.points()
            .iter()
            .any(|point| point.arm.abs_diff_eq(arm, SAME_POINT) && test(point.normal))
    }

    #[inline]
    pub fn add(&mut self, point: Point) {
        if self.len < MAX_POINTS {
            self.points[self.len] = point;
            self.len += 1;
        } else if let Some(shallowest) =
            self.points.iter_mut().max_by(|a, b| a.gap.total_cmp(&b.gap))
        {
            self.complete_below = self.complete_below.min(point.gap.max(shallowest.gap));
            if point.gap < shallowest.gap {
                *shallowest = point;
            }
        }
    }
}

/// Whether the patch at this `index` holds back a corner that goes from `start` to `end`.
///
/// The corner slides along each surface that it meets, as a player does in Quake. So in a crease both
/// surfaces hold it, and a face that is buried under the floor does not.
#[inline]
fn is_stopped_by(index: usize, patches: &[Patch], mut start: Vec3A, mut end: Vec3A) -> bool {
    let mut is_met = false;
    // Slide along at most three surfaces, as many as meet in a corner of a room.
    for _ in 0..3 {
        let mut first: Option<(f32, usize)> = None;
        for (other, patch) in patches.iter().enumerate() {
            let (before, after) = (patch.height(start), patch.height(end));
            if before > 0.0 && after < 0.0 {
                let fraction = before / (before - after);
                if first.is_none_or(|(earliest, _)| fraction < earliest)
                    && patch.covers(start.lerp(end, fraction))
                {
                    first = Some((fraction, other));
                }
            }
        }
        let Some((fraction, met)) = first else { break };
        is_met |= met == index;
        let patch = &patches[met];
        start = start.lerp(end, fraction) + patch.normal * HOVER;
        end += patch.normal * (HOVER - patch.height(end));
    }
    is_met && patches[index].covers(end)
}
