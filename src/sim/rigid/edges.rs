//! Contacts between a hull and the edges and corners of the level's triangles.
//!
//! By the separating axis theorem, the shortest way out of a triangle is along its normal, along the
//! normal of one of the hull's faces, or across an edge of each. A contact that is deeper than that
//! shortest way comes from a hull that is only passing beside the triangle, and is dropped.
//!
//! An edge inside a flat floor would also give contacts, on which a sliding piece would trip. Meshes
//! are too untidy for their indices to say which edges those are, so each contact is probed instead.

use super::manifold::{Manifold, Point};
use super::nearby::Patch;
use crate::sim::level::{Plane, Triangle};
use glam::Vec3A;
use smallvec::SmallVec;

/// The sine of the angle by which a contact's normal may lean over a surface. Without it, a piece that
/// lies flat across an edge would lose and regain that contact at every step.
const LEAN: f32 = 0.1;
/// The distance along a contact's normal, in units, at which `is_exposed` tests that the level is
/// clear.
const PROBE: f32 = 0.5;
/// A contact is kept if its depth exceeds the hull's least penetration of the triangle by at most
/// this many units, plus this share of that penetration.
const EXTRA_DEPTH: f32 = 0.02;
const EXTRA_SHARE: f32 = 0.1;

type Candidates = SmallVec<[Point; 16]>;

/// Adds the contacts with a `patch` that the hull reaches past. `nearby` is all the triangles near the hull.
pub fn add_contacts(manifold: &mut Manifold, patch: &Patch, nearby: &[Triangle]) {
    let down = manifold.rotation.mul_transpose_vec3a(-patch.normal);
    let face_gap = patch.height(manifold.centre) - manifold.shape.corners.reach(down);
    for triangle in patch.triangles {
        if !manifold.may_reach(triangle) {
            continue;
        }
        let mut candidates = Candidates::new();
        let Some(gap) = widest_gap(manifold, triangle, face_gap, &mut candidates) else { continue };
        let least_gap = gap - EXTRA_DEPTH - EXTRA_SHARE * gap.abs();
        for &point in &candidates {
            if (least_gap..manifold.margin).contains(&point.gap)
                && !manifold.has_point(point.arm, |normal| normal.dot(point.normal) > 0.99)
                && is_exposed(manifold.centre, &point, nearby)
            {
                manifold.add(point);
            }
        }
        // Add the hull corners that got behind the triangle from the side. They crossed no surface,
        // and so have no contact yet.
        manifold.corners_near(patch, |manifold, _, point| {
            if point.gap >= least_gap
                && triangle.covers(manifold.centre + point.arm)
                && !manifold.has_point(point.arm, |_| true)
            {
                manifold.add(point);
            }
        });
    }
}

/// The widest gap between the hull and a `triangle` along any axis, if it is within the margin. It is
/// negative if they overlap. On the way it lists the contacts of the triangle's edges and corners.
fn widest_gap(
    manifold: &Manifold,
    triangle: &Triangle,
    face_gap: f32,
    candidates: &mut Candidates,
) -> Option<f32> {
    let Manifold { shape, centre, rotation, margin, .. } = *manifold;
    let reach_squared = (shape.outer_radius() + margin.max(0.0)).powi(2);
    let corners = triangle.corners.map(|corner| rotation.mul_transpose_vec3a(corner - centre));
    let inward = triangle.inward.map(|inward| rotation.mul_transpose_vec3a(inward));
    let mut gap = face_gap;
    for (corner, inward) in corners.into_iter().zip(inward) {
        gap = gap.max(corner.dot(inward) - shape.corners.reach(inward));
    }
    if gap >= margin {
        return None;
    }
    gap = gap.max(shape.face_planes.widest_gap(corners));
    for edge in 0..3 {
        if gap >= margin {
            return None;
        }
        if triangle.offset_from_edge(edge, centre).length_squared() < reach_squared {
            let from_edge = [corners[edge], corners[(edge + 1) % 3], corners[(edge + 2) % 3]];
            gap = gap.max(cross_edges(manifold, from_edge, inward[edge], candidates));
        }
    }
    for tip in corners.into_iter().filter(|tip| tip.length_squared() < reach_squared) {
        let (face, gap) = Plane::facing(&shape.faces, tip);
        let arm = rotation * (tip - face.normal * gap);
        candidates.push(Point { arm, normal: rotation * -face.normal, gap });
    }
    (gap < margin).then_some(gap)
}

/// Tests the triangle's edge from `start` to `end` against the hull's edges, all in the body frame.
/// Returns the widest gap that it finds between the whole triangle and the hull.
///
/// Seen along the triangle's edge, that edge is a point and the hull is a polygon. They touch where a
/// side of the polygon passes the point, and the normal is that side's.
fn cross_edges(
    manifold: &Manifold,
    [start, end, opposite]: [Vec3A; 3],
    inward: Vec3A,
    candidates: &mut Candidates,
) -> f32 {
    let (direction, length) = (end - start).normalize_and_length();
    let mut widest = f32::NEG_INFINITY;
    for edge in &manifold.shape.edges {
        let [first, second] = [edge.normals[0].dot(direction), edge.normals[1].dot(direction)];
        let is_outline = first * second <= 0.0;
        if !is_outline && first.abs().min(second.abs()) > LEAN {
            continue;
        }
        let across = direction.cross(edge.along);
        if across.length_squared() < 1e-6 * edge.along.length_squared() {
            continue;
        }
        let outward = across.normalize() * across.dot(edge.start).signum();
        let gap = (start - edge.start).dot(outward);
        if is_outline {
            widest = widest.max(gap + (opposite - start).dot(outward).min(0.0));
        }
        if gap >= manifold.margin || outward.dot(inward) < -LEAN {
            continue;
        }
        let sideways = direction.cross(outward);
        let share = (start - edge.start).dot(sideways) / edge.along.dot(sideways);
        let on_hull = edge.start + edge.along * share;
        if (0.0..=1.0).contains(&share)
            && (0.0..=length).contains(&(on_hull - start).dot(direction))
        {
            let rotation = manifold.rotation;
            candidates.push(Point { arm: rotation * on_hull, normal: rotation * -outward, gap });
        }
    }
    widest
}

/// Whether the level really pushes along a contact's normal. If it does, then from a little way out
/// along that normal, no part of the level is nearer than the point of contact.
fn is_exposed(centre: Vec3A, point: &Point, nearby: &[Triangle]) -> bool {
    let probe = centre + point.arm + point.normal * (PROBE - point.gap);
    let least_squared = PROBE * PROBE * (1.0 - LEAN * LEAN);
    nearby.iter().all(|triangle| {
        triangle.height(probe).abs() >= PROBE
            || triangle.offset_to(probe).length_squared() >= least_squared
    })
}
