//! What physics needs to know of a mesh: its hull, its inertia and the sides it can lie on.

use super::corners::{Corners, FacePlanes};
use super::level::{BoundingBox, Plane};
use super::{Inertia, Pose};
use crate::geometry::{Mesh, edges_of};
use glam::{Quat, Vec3, Vec3A};
use parry3d::mass_properties::MassProperties;
use parry3d::transformation::try_convex_hull;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;

/// A piece does not settle on a face that holds its centre more than this many times as high as its
/// lowest resting position. A shell case could balance on its end, but a bounce would not leave it
/// so.
const TALLEST_SIDE: f32 = 1.3;

/// The points given have no volume.
#[derive(Debug, thiserror::Error)]
#[error("a shape needs at least four finite points that are not in one plane")]
#[non_exhaustive]
pub struct ShapeError;

/// Where two faces of a hull meet at an angle.
#[derive(Clone, Copy, Debug)]
pub(super) struct HullEdge {
    pub start: Vec3A,
    /// The vector from the edge's start to its end.
    pub along: Vec3A,
    /// The outward normals of the two faces.
    pub normals: [Vec3A; 2],
}

/// A body's convex hull and inertia, with its centre of mass at the origin.
#[derive(Clone, Debug)]
pub struct Shape {
    pub(super) corners: Corners,
    pub(super) edges: Vec<HullEdge>,
    pub(super) faces: Vec<Plane>,
    pub(super) face_planes: FacePlanes,
    /// The box around the hull, in the body frame.
    pub(super) bounds: BoundingBox,
    /// The faces that the body can settle on. A face's offset is the height of the centre when the body lies on it.
    sides: Vec<Plane>,
    inertia: Inertia,
    centre: Vec3,
    volume: f32,
    inner_radius: f32,
    outer_radius: f32,
}

impl Shape {
    /// The solid convex hull of `points`.
    ///
    /// ```
    /// use tumble::{rotation::Vec3, sim::Shape};
    ///
    /// // A cube of side a has the moment a²/6 about every axis.
    /// let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|i| [i & 1, i >> 1 & 1, i >> 2].map(|b| b as f32));
    /// let cube = Shape::from_points(&corners.map(|corner| Vec3::from(corner) * 6.0))?;
    /// assert!(cube.inertia().moments().abs_diff_eq(Vec3::splat(6.0), 1e-4));
    /// assert!(cube.centre().abs_diff_eq(Vec3::splat(3.0), 1e-5));
    /// # Ok::<(), tumble::sim::ShapeError>(())
    /// ```
    pub fn from_points(points: &[Vec3]) -> Result<Self, ShapeError> {
        Self::new(points, None)
    }

    /// The hull and the exact inertia of a closed mesh that was built in code.
    pub(crate) fn of_solid(mesh: &Mesh) -> Self {
        let points: Vec<Vec3> = mesh.positions().collect();
        Self::new(&points, enclosed_mass(&points, &mesh.triangles))
            .expect("built-in meshes have volume")
    }

    /// The hull of `points`, with the `mass` given or else that of the solid hull.
    pub(crate) fn new(points: &[Vec3], mass: Option<MassProperties>) -> Result<Self, ShapeError> {
        if !points.iter().all(|point| point.is_finite()) {
            return Err(ShapeError);
        }
        let (corners, triangles) = try_convex_hull(points).map_err(|_| ShapeError)?;
        let mass = mass.unwrap_or_else(|| MassProperties::from_trimesh(1.0, &corners, &triangles));
        let (centre, moments) = (mass.local_com, mass.principal_inertia() * mass.inv_mass);
        let corners =
            Corners::new(corners.iter().map(|&corner| (corner - centre).into()).collect());

        let face = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| corners.points[index as usize]);
            let normal = (b - a).cross(c - a).try_normalize()?;
            // A sliver's normal is inexact, so the offset is taken from the whole hull.
            Some(Plane { normal, offset: corners.reach(normal) })
        };
        let faces: Vec<Plane> = triangles.iter().filter_map(face).collect();
        let inner_radius = faces.iter().map(|face| face.offset).fold(f32::INFINITY, f32::min);
        let outer_radius = corners.points.iter().map(|corner| corner.length()).fold(0.0, f32::max);
        let has_volume = inner_radius.is_finite() && inner_radius > outer_radius * 1e-5;
        if !(has_volume && moments.is_finite() && moments.min_element() > 0.0) {
            return Err(ShapeError);
        }

        // A body can lie on a face if its centre projects onto that face, and so onto a point of the hull.
        let mut sides: Vec<Plane> = Vec::new();
        for face in faces.iter().filter(|face| face.offset <= inner_radius * TALLEST_SIDE) {
            let foot = face.normal * face.offset;
            let is_stable = faces.iter().all(|other| other.distance(foot) < outer_radius * 1e-5);
            if is_stable && sides.iter().all(|side| side.normal.dot(face.normal) < 0.9999) {
                sides.push(*face);
            }
        }
        let mut normals = FxHashMap::default();
        for triangle in &triangles {
            normals.extend(
                face(triangle)
                    .iter()
                    .flat_map(|face| edges_of(*triangle).map(|edge| (edge, face.normal))),
            );
        }
        let edge = |[a, b]: [u32; 2]| {
            let normals = [*normals.get(&[a, b])?, *normals.get(&[b, a])?];
            let [start, end] = [a, b].map(|index| corners.points[index as usize]);
            (a < b && normals[0].dot(normals[1]) < 0.999_999).then_some(HullEdge {
                start,
                along: end - start,
                normals,
            })
        };
        let edges = triangles.iter().copied().flat_map(edges_of).filter_map(edge).collect();
        let inertia = Inertia::new(moments, mass.principal_inertia_local_frame);
        let reach =
            |sign: f32| Vec3A::from(Vec3A::AXES.map(|axis| sign * corners.reach(axis * sign)));
        Ok(Self {
            bounds: BoundingBox { min: reach(-1.0), max: reach(1.0) },
            corners,
            edges,
            face_planes: FacePlanes::new(&faces),
            faces,
            sides,
            inertia,
            centre,
            volume: mass.mass(),
            inner_radius,
            outer_radius,
        })
    }

    /// The same hull with another inertia.
    pub fn with_inertia(self, inertia: Inertia) -> Self {
        Self { inertia, ..self }
    }

    /// The inertia for a mass of 1.
    pub fn inertia(&self) -> &Inertia {
        &self.inertia
    }

    /// The centre of mass, in the frame of the points that the shape was made from.
    pub fn centre(&self) -> Vec3 {
        self.centre
    }

    /// The corners of the hull, in the body frame.
    pub fn corners(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.corners.points.iter().map(|&corner| corner.into())
    }

    /// The radius of the largest ball about the centre of mass that fits in the hull.
    pub fn inner_radius(&self) -> f32 {
        self.inner_radius
    }

    /// The radius of the smallest ball about the centre of mass that holds the hull.
    pub fn outer_radius(&self) -> f32 {
        self.outer_radius
    }

    /// The volume in cubic units. An impulse also uses it as the mass.
    pub fn volume(&self) -> f32 {
        self.volume
    }

    /// How far a ray goes along its unit `direction` before it enters the hull, which has this `pose`.
    pub fn cast_ray(&self, pose: Pose, from: Vec3, direction: Vec3) -> Option<f32> {
        let into_body = pose.orientation.inverse();
        let [from, direction] =
            [from - pose.position, direction].map(|vector| Vec3A::from(into_body * vector));
        // The ray is inside the hull from the last face plane that it enters to the first that it leaves.
        let (mut entry, mut exit) = (0_f32, f32::INFINITY);
        for face in &self.faces {
            let (height, approach) = (face.distance(from), -face.normal.dot(direction));
            match approach.partial_cmp(&0.0)? {
                Ordering::Greater => entry = entry.max(height / approach),
                Ordering::Less => exit = exit.min(height / approach),
                Ordering::Equal if height > 0.0 => return None,
                Ordering::Equal => {}
            }
        }
        (entry <= exit).then_some(entry)
    }

    /// The outward normal of each face that the body can settle on, and the height of its centre when it lies there.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (Vec3, f32)> + '_ {
        self.sides.iter().map(|side| (side.normal.into(), side.offset))
    }

    /// An estimate of the greatest distance between two corners of the hull.
    pub(crate) fn length(&self) -> f32 {
        let farthest = |from: Vec3A| {
            self.corners
                .points
                .iter()
                .copied()
                .max_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))
                .unwrap_or(from)
        };
        let end = farthest(Vec3A::ZERO);
        end.distance(farthest(end))
    }

    /// The nearest orientation in which the body lies on a surface with this `normal`, and the
    /// height of its centre then.
    pub(super) fn lie_down(&self, q: Quat, normal: Vec3) -> (Quat, f32) {
        let down = q.inverse() * -Vec3A::from(normal);
        let mut best = (f32::NEG_INFINITY, &self.sides[0]);
        for side in &self.sides {
            let facing = side.normal.dot(down);
            if facing > best.0 {
                best = (facing, side);
            }
        }
        (
            (q * Quat::from_rotation_arc(best.1.normal.into(), down.normalize().into()))
                .normalize(),
            best.1.offset,
        )
    }
}

/// The mass properties of a mesh, if it is closed, meaning that every edge is used equally often in each direction.
pub(crate) fn enclosed_mass(points: &[Vec3], triangles: &[[u32; 3]]) -> Option<MassProperties> {
    let mut numbers = FxHashMap::default();
    let mut number_of = |point: &Vec3| {
        let next = numbers.len() as u32;
        *numbers.entry((*point * 1024.0).round().as_ivec3()).or_insert(next)
    };
    let places: Vec<u32> = points.iter().map(&mut number_of).collect();
    let edges = triangles
        .iter()
        .flat_map(|triangle| edges_of(triangle.map(|index| places[index as usize])));
    // Edges from a lower vertex to a higher must match the reversed edges from a higher to a lower.
    let mut ways = [Vec::new(), Vec::new()];
    for [a, b] in edges.filter(|[a, b]| a != b) {
        ways[usize::from(a < b)].push(u64::from(a.min(b)) << 32 | u64::from(a.max(b)));
    }
    ways.iter_mut().for_each(|edges| edges.sort_unstable());
    let is_closed = ways[0] == ways[1];
    // Reject a tiny volume: a two-sided sheet is closed, but encloses next to nothing.
    let has_bulk = |mass: &MassProperties| mass.mass() > 1.0;
    is_closed.then(|| MassProperties::from_trimesh(1.0, points, triangles)).filter(has_bulk)
}
