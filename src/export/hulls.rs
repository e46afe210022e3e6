//! The shape of a piece in any pose, as a few convex hulls that each follow one bone.

use super::bones::Bones;
use super::parts::Part;
use crate::geometry::{self, spiral};
use crate::model::Model;
use glam::{Affine3A, Mat3, Mat4, Quat, Vec3};
use serde::Serialize;
use std::collections::BTreeMap;
use std::f32::consts::FRAC_PI_2;

/// A piece has at most `MAX_HULLS` hulls. A bone gets a hull only if it moves `LEAST_SHARE` of the
/// piece's surface area.
const MAX_HULLS: usize = 6;
const LEAST_SHARE: f32 = 0.06;
/// The hulls of a piece share this many corners, but each gets at least `LEAST_CORNERS`.
const CORNERS: usize = 24;
const LEAST_CORNERS: usize = 12;
/// Corners are chosen by how far they reach in this many directions.
const DIRECTIONS: usize = 300;
/// The search for a hull's smallest box tries this many roll angles about the hull's long axis.
const ROLLS: usize = 6;

/// The convex hull of the part of a piece that follows one bone, in the model's frame and rest pose.
#[derive(Serialize)]
pub struct Hull {
    pub bone: usize,
    /// The hull's oriented bounding box, as a transform of the cube from −1 to 1. A script tests a hit
    /// point against these boxes to find the limb.
    #[serde(rename = "box")]
    pub oriented_box: Mat4,
    /// The x, y and z of each corner. A script lifts the piece so that no corner is below the ground.
    pub corners: Vec<f32>,
}

/// The hulls of a `piece`, the one with the most area first. No box is thinner than `thinnest`.
pub fn of(piece: usize, parts: &[Part], bones: &Bones, model: &Model, thinnest: f32) -> Vec<Hull> {
    let mut of_bone: BTreeMap<usize, (f32, Vec<Vec3>)> = BTreeMap::new();
    for (index, part) in parts.iter().enumerate().filter(|(_, part)| part.piece == piece) {
        let vertices = &part.mesh.vertices;
        let points = Vec::from_iter(vertices.iter().map(|vertex| bones.at_rest(index, vertex)));
        for triangle in &part.mesh.triangles {
            let weights =
                || triangle.iter().flat_map(|&it| bones.weights(index, &vertices[it as usize]));
            let pull = |bone: usize| -> f32 {
                weights().filter(|(own, _)| *own == bone).map(|(_, weight)| weight).sum()
            };
            let heaviest = weights().map(|(bone, _)| bone).max_by_key(|&it| pull(it).to_bits());
            let [a, b, c] = triangle.map(|corner| points[corner as usize]);
            let (area, corners) = of_bone.entry(heaviest.unwrap_or_default()).or_default();
            *area += (b - a).cross(c - a).length();
            corners.extend([a, b, c]);
        }
    }
    let total: f32 = of_bone.values().map(|(area, _)| area).sum();
    let mut largest = Vec::from_iter(of_bone.keys().copied());
    largest.sort_by(|a, b| of_bone[b].0.total_cmp(&of_bone[a].0));
    let large = largest.iter().take_while(|bone| of_bone[bone].0 >= LEAST_SHARE * total).count();
    largest.truncate(large.clamp(1, MAX_HULLS));

    // The points of a minor bone, such as a finger, go to the nearest bone above it that has a hull.
    let mut clouds = vec![Vec::new(); largest.len()];
    for (bone, (_, points)) in of_bone {
        let mut lineage =
            std::iter::successors(Some(bones.all[bone].node), |&node| model.nodes[node].parent);
        let hull_on = |node| largest.iter().position(|&it| bones.all[it].node == node);
        let own = largest.iter().position(|&it| it == bone);
        clouds[own.or_else(|| lineage.find_map(hull_on)).unwrap_or(0)].extend(points);
    }
    let count = (CORNERS / largest.len().max(1)).max(LEAST_CORNERS);
    let hull = |(bone, mut points): (usize, Vec<Vec3>)| {
        points.sort_unstable_by_key(|point| point.to_array().map(f32::to_bits));
        points.dedup();
        let extremes = geometry::extremes(&points, &Vec::from_iter(spiral(DIRECTIONS)));
        let outline = Vec::from_iter(extremes.iter().map(|&(point, _)| point));
        Hull {
            bone,
            oriented_box: smallest_box(&outline, thinnest).into(),
            corners: corners(&extremes, count).iter().flat_map(Vec3::to_array).collect(),
        }
    };
    largest.into_iter().zip(clouds).map(hull).collect()
}

/// The point that is farthest along a `direction`. `points` must not be empty.
fn farthest(points: &[Vec3], direction: Vec3) -> Vec3 {
    let farther = |a: Vec3, b: Vec3| if (b - a).dot(direction) > 0.0 { b } else { a };
    points.iter().copied().fold(points[0], farther)
}

/// Chooses up to `count` corners from `extremes`, which pairs each direction with the farthest point along it.
/// Each new corner is the point that sticks out most beyond the corners already chosen.
fn corners(extremes: &[(Vec3, Vec3)], count: usize) -> Vec<Vec3> {
    let mut chosen = vec![extremes[0].0];
    while chosen.len() < count {
        let excess = |&(point, way): &(Vec3, Vec3)| (point - farthest(&chosen, way)).dot(way);
        match extremes.iter().max_by(|a, b| excess(a).total_cmp(&excess(b))) {
            Some(worst) if excess(worst) > 0.0 => chosen.push(worst.0),
            _ => break,
        }
    }
    chosen
}

/// A tight oriented box around the `points`: the smallest of the axis-aligned box and several boxes
/// along the first principal axis.
fn smallest_box(points: &[Vec3], thinnest: f32) -> Affine3A {
    let mean = points.iter().sum::<Vec3>() / points.len() as f32;
    let offsets = || points.iter().map(|&point| point - mean);
    // Power iteration finds the first principal axis.
    let mut long = offsets().max_by_key(|offset| offset.length().to_bits()).unwrap_or_default();
    for _ in 0..16 {
        let axis = long.normalize_or(Vec3::Z);
        long = offsets().map(|offset| offset * offset.dot(axis)).sum();
    }
    let along = Quat::from_rotation_arc(Vec3::Z, long.normalize_or(Vec3::Z));
    let rolled =
        |roll: usize| along * Quat::from_rotation_z(FRAC_PI_2 * roll as f32 / ROLLS as f32);
    let around = |turn: Quat| {
        let turned = || offsets().map(|offset| turn.inverse() * offset);
        let (min, max) = (turned().fold(Vec3::MAX, Vec3::min), turned().fold(Vec3::MIN, Vec3::max));
        let half = (max - min).max(Vec3::splat(thinnest)) / 2.0;
        let axes = Mat3::from_quat(turn) * Mat3::from_diagonal(half);
        Affine3A::from_mat3_translation(axes, mean + turn * min.midpoint(max))
    };
    let smaller = |a: Affine3A, b: Affine3A| {
        if b.matrix3.determinant() < a.matrix3.determinant() { b } else { a }
    };
    (0..ROLLS).map(rolled).map(around).fold(around(Quat::IDENTITY), smaller)
}
