//! Takes a limb off a body, along a plane through its joint that cuts nothing else.
//!
//! A plane divides a surface into connected regions. A region goes to the limb if the limb's bones
//! move most of the region, and only the borders between the limb and the rest are cut. Several
//! planes at and near the joint are tried. The best plane agrees with the skin weights and has a
//! short rim.

use super::groups::Groups;
use super::plane::{Cut, Plane};
use super::solid::Solid;
use super::source::Source;
use crate::geometry::edges_of;
use crate::model::skin::Weights;
use glam::Vec3;
use rayon::prelude::*;

/// The offsets along the limb at which cutting planes are tried, in radii of the limb.
const SLIDES: [f32; 7] = [0.0, 0.3, -0.3, 0.6, 1.0, 1.5, 2.2];
/// The number of planes to try is this divided by the model's triangle count, so a dense model gets
/// fewer.
const SEARCH_WORK: usize = 2_000_000;
const FEWEST_PLANES: usize = 4;
/// A plane's cost is the area on the wrong side, plus this times the squared length of the rim.
const RIM_COST: f32 = 0.05;
/// A small offset, in working units, that keeps a cutting plane off the ring of vertices that a
/// modeller puts at a joint.
const NUDGE: f32 = 0.0371;

/// A limb's first bone.
pub struct LimbAxis {
    /// The position of the joint.
    pub position: Vec3,
    /// A point further along the limb's first bone.
    pub towards: Vec3,
}

/// Cuts a limb off a `body`, and returns the limb and then the rest. `is_of_limb` says which nodes
/// belong to the limb. If those nodes have most of the skin weight nowhere on the body, the limb is
/// empty and the rest is the whole body.
pub fn sever(
    body: &Solid,
    source: &Source,
    joint: &LimbAxis,
    is_of_limb: &[bool],
    model_triangles: usize,
    id: u32,
) -> [Solid; 2] {
    let search = Search::new(body, source, is_of_limb);
    let planes = search.planes(joint);
    let count = (SEARCH_WORK / model_triangles.max(1)).max(FEWEST_PLANES);
    let trials: Vec<Trial> =
        planes.par_iter().take(count).filter_map(|&plane| search.trial(plane)).collect();
    // The earlier planes are nearer the joint, so a later plane must be clearly better.
    let best = trials
        .into_iter()
        .reduce(|best, next| if next.cost < 0.9 * best.cost { next } else { best });
    // If every plane fails its trial, the cut follows the skin weights, and its cap is not flat.
    let Trial { plane, is_limb, axis, .. } = best.unwrap_or_else(|| {
        let plane = planes[planes.len().min(2) - 1];
        let is_limb = search.shares.iter().map(|&share| share > 0.5).collect();
        Trial { plane, is_limb, axis: plane.origin, cost: 0.0 }
    });
    Cut { plane, id, axis: Some(axis) }.both(body, &is_limb)
}

/// The connected regions that a plane divides a surface into, given the `heights` of its points over
/// that plane. Returns the region of each point, and the number of regions.
pub fn regions(triangles: &[[u32; 3]], heights: &[f32]) -> (Vec<u32>, usize) {
    let mut regions = Groups::new(heights.len());
    for &triangle in triangles {
        let is_above = |corner: usize| heights[triangle[corner] as usize] > 0.0;
        let (a, b, c) = (is_above(0), is_above(1), is_above(2));
        if a == b {
            regions.join(triangle[0], triangle[1]);
        }
        if c == a || c == b {
            regions.join(triangle[2], triangle[usize::from(c != a)]);
        }
    }
    regions.numbered()
}

struct Search<'a> {
    points: &'a [Vec3],
    triangles: Vec<[u32; 3]>,
    /// For each point, a third of the area of its triangles, and the sum of its weights for the
    /// limb's bones.
    areas: Vec<f32>,
    shares: Vec<f32>,
}

struct Trial {
    plane: Plane,
    is_limb: Vec<bool>,
    /// The centre of the cut's rim.
    axis: Vec3,
    cost: f32,
}

impl<'a> Search<'a> {
    fn new(body: &'a Solid, source: &Source, is_of_limb: &[bool]) -> Self {
        let share = |weights: &Weights| {
            let of_limb = weights.iter().filter(|&(node, _)| is_of_limb[node as usize]);
            of_limb.map(|(_, weight)| weight).sum()
        };
        let shares = source.point_weights(body).iter().map(share).collect();
        let triangles: Vec<[u32; 3]> = body.faces.iter().map(|face| body.points_of(face)).collect();
        let mut areas = vec![0.0; body.points.len()];
        for triangle in &triangles {
            let at = |corner: usize| body.points[triangle[corner] as usize];
            let third = (at(1) - at(0)).cross(at(2) - at(0)).length() / 6.0;
            triangle.iter().for_each(|&point| areas[point as usize] += third);
        }
        Self { points: &body.points, triangles, areas, shares }
    }

    /// The planes to try for a `joint`, the likeliest first.
    fn planes(&self, joint: &LimbAxis) -> Vec<Plane> {
        let along_bone = (joint.towards - joint.position).normalize_or(Vec3::Z);
        // The seam is the line on the surface at which the limb's bones take over.
        let seam = self.contour(|point| self.shares[point as usize] - 0.5);
        let Some(middle) = middle_of(&seam) else {
            // The limb is made of whole shells, and any plane that misses the body will do.
            return vec![Plane { origin: Vec3::splat(1e6), normal: Vec3::Z }];
        };
        let vector_area: Vec3 = seam.iter().map(|&[a, b]| (a - middle).cross(b - middle)).sum();
        let across_seam = vector_area.normalize_or(along_bone);
        let radius = seam.iter().map(|[a, _]| a.distance(middle)).sum::<f32>() / seam.len() as f32;
        // A rig can have its joint far from where the skin bends.
        let start =
            if joint.position.distance(middle) < 1.5 * radius { joint.position } else { middle };
        let between = (along_bone + across_seam).normalize_or(along_bone);
        let starts =
            [(start, along_bone), (middle, across_seam), (middle, along_bone), (start, between)];
        let slid = |slide: f32| {
            starts.map(|(origin, normal)| Plane {
                origin: origin + normal * (slide * radius + NUDGE),
                normal,
            })
        };
        let mut planes: Vec<Plane> = SLIDES.into_iter().flat_map(slid).collect();
        // Move two planes from far along the limb to the front, so that even a short search tries
        // some that are well clear of the body.
        planes.swap(2, 16);
        planes.swap(3, 13);
        planes
    }

    /// Scores a cut along a `plane`. Returns `None` if the cut leaves most of the limb on the body,
    /// or takes off much of the body.
    fn trial(&self, plane: Plane) -> Option<Trial> {
        let heights: Vec<f32> = self.points.iter().map(|&point| plane.height(point)).collect();
        let (region_of, count) = regions(&self.triangles, &heights);
        let mut leads = vec![0.0; count];
        for ((&region, area), share) in region_of.iter().zip(&self.areas).zip(&self.shares) {
            leads[region as usize] += area * (share - 0.5);
        }
        let is_limb: Vec<bool> =
            region_of.iter().map(|&region| leads[region as usize] > 0.0).collect();

        let (mut wanted, mut misplaced) = (0.0, 0.0);
        for ((&is_limb, area), share) in is_limb.iter().zip(&self.areas).zip(&self.shares) {
            let lead = area * (2.0 * share - 1.0);
            wanted += lead.max(0.0);
            misplaced += if is_limb { -lead } else { lead }.max(0.0);
        }
        let rim = self.contour(|point| {
            heights[point as usize].abs().max(1e-9)
                * if is_limb[point as usize] { 1.0 } else { -1.0 }
        });
        let length: f32 = rim.iter().map(|[a, b]| a.distance(*b)).sum();
        let axis = middle_of(&rim).unwrap_or(plane.origin);
        (misplaced < 0.7 * wanted).then_some(Trial {
            plane,
            is_limb,
            axis,
            cost: misplaced + RIM_COST * length * length,
        })
    }

    /// The segments of the line on which `value`, interpolated between points, is zero. The line is
    /// wound as the boundary of the positive region.
    fn contour(&self, value: impl Fn(u32) -> f32) -> Vec<[Vec3; 2]> {
        let values: Vec<f32> = (0..self.points.len() as u32).map(value).collect();
        let segment = |&triangle: &[u32; 3]| {
            let crossing = |rises: bool| {
                edges_of(triangle).into_iter().find_map(|edge| {
                    let [from, to] = edge.map(|point| values[point as usize]);
                    let [a, b] = edge.map(|point| &self.points[point as usize]);
                    ((from > 0.0) != rises && (to > 0.0) == rises)
                        .then(|| a.lerp(*b, from / (from - to)))
                })
            };
            Some([crossing(false)?, crossing(true)?])
        };
        let is_crossed = |&&[a, b, c]: &&[u32; 3]| {
            let is_positive = |point: u32| values[point as usize] > 0.0;
            is_positive(a) != is_positive(b) || is_positive(a) != is_positive(c)
        };
        self.triangles.iter().filter(is_crossed).filter_map(segment).collect()
    }
}

/// The centre of a `line`, with each segment weighted by its length.
fn middle_of(line: &[[Vec3; 2]]) -> Option<Vec3> {
    let length: f32 = line.iter().map(|[a, b]| a.distance(*b)).sum();
    let moment: Vec3 = line.iter().map(|&[a, b]| a.midpoint(b) * a.distance(b)).sum();
    (length > 0.0).then(|| moment / length)
}
