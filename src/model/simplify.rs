//! Garland and Heckbert's simplification: collapse the edge that moves the surface least, and repeat.

use crate::geometry::{Mesh, Vertex, edges_of};
use glam::{DMat3, DMat4, DVec3, Vec3};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The place that one or more of the mesh's vertices have become.
#[derive(Clone)]
struct Point {
    position: DVec3,
    normal: Vec3,
    /// pᵀ·quadric·p is the sum of squared distances from p to the faces merged here, by `weight`.
    quadric: DMat4,
    weight: f64,
    faces: Vec<usize>,
    /// Changes with every collapse, which marks its queued edges as stale.
    version: u32,
}

impl Point {
    fn add_plane(&mut self, normal: DVec3, weight: f64) {
        let plane = normal.extend(-normal.dot(self.position));
        self.quadric +=
            DMat4::from_cols(plane * plane.x, plane * plane.y, plane * plane.z, plane * plane.w)
                * weight;
        self.weight += weight;
    }
}

/// The bits of its squared error, which order as the number does, its ends, and their versions.
type Edge = Reverse<(u64, [usize; 2], [u32; 2])>;

pub struct Simplifier<'a> {
    mesh: &'a Mesh,
    points: Vec<Point>,
    /// The points of each of the mesh's triangles, until it is flattened.
    faces: Vec<Option<[usize; 3]>>,
    queue: BinaryHeap<Edge>,
}

impl<'a> Simplifier<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let mut this =
            Self { mesh, points: Vec::new(), faces: Vec::new(), queue: BinaryHeap::new() };
        let (mut welded, mut edges) = (HashMap::new(), HashMap::new());
        for (face, triangle) in mesh.triangles.iter().enumerate() {
            let vertices = triangle.map(|index| mesh.vertices[index as usize]);
            let corners = vertices.map(|vertex| {
                *welded.entry((vertex.position * 1024.0).round().as_ivec3()).or_insert_with(|| {
                    let (position, normal, quadric) =
                        (vertex.position.into(), Vec3::ZERO, DMat4::ZERO);
                    this.points.push(Point {
                        position,
                        normal,
                        quadric,
                        weight: 0.0,
                        faces: Vec::new(),
                        version: 0,
                    });
                    this.points.len() - 1
                })
            });
            let normal = this.normal(corners);
            this.faces.push((normal != DVec3::ZERO).then_some(corners));
            for i in (0..3).filter(|_| normal != DVec3::ZERO) {
                let point = &mut this.points[corners[i]];
                point.add_plane(normal.normalize(), normal.length());
                point.normal += vertices[i].normal * normal.length() as f32;
                point.faces.push(face);
                edges.insert([corners[i], corners[(i + 1) % 3]], vertices[i].colour());
            }
        }
        for corners in this.faces.clone().into_iter().flatten() {
            for [a, b] in edges_of(corners) {
                // A wall along each rim and each border between colours keeps them in their places.
                if edges.get(&[b, a]).is_none_or(|other| !other.abs_diff_eq(edges[&[a, b]], 0.2)) {
                    let along = this.points[b].position - this.points[a].position;
                    let wall = along.cross(this.normal(corners)).normalize();
                    [a, b].into_iter().for_each(|end| {
                        this.points[end].add_plane(wall, 0.5 * along.length_squared())
                    });
                }
            }
        }
        this.faces
            .clone()
            .into_iter()
            .flatten()
            .flat_map(edges_of)
            .for_each(|ends| this.enqueue(ends));
        this
    }

    /// Goes on until any further collapse would have a root-mean-square error over `tolerance`.
    pub fn reduce(&mut self, tolerance: f32) -> Mesh {
        while let Some(&Reverse((error, ends, versions))) = self.queue.peek()
            && f64::from_bits(error) <= f64::from(tolerance).powi(2)
        {
            self.queue.pop();
            if ends.map(|end| self.points[end].version) == versions {
                self.collapse(ends);
            }
        }
        self.build()
    }

    /// Twice the triangle's area, along its normal.
    fn normal(&self, corners: [usize; 3]) -> DVec3 {
        let [a, b, c] = corners.map(|corner| self.points[corner].position);
        (b - a).cross(c - a)
    }

    /// The best place for the two ends to meet, and its mean squared error.
    fn meeting(&self, ends: [usize; 2]) -> (DVec3, f64) {
        let [a, b] = ends.map(|end| &self.points[end]);
        let quadric = (a.quadric + b.quadric) / (a.weight + b.weight);
        // A weak pull to the middle decides where the planes alone do not.
        const PULL: f64 = 0.01;
        let system = DMat3::from_mat4(quadric) + DMat3::IDENTITY * PULL;
        let place =
            system.inverse() * (a.position.midpoint(b.position) * PULL - quadric.w_axis.truncate());
        // On a flat surface, the shortest edges go first.
        (
            place,
            place.extend(1.0).dot(quadric * place.extend(1.0)).max(0.0)
                + 1e-6 * a.position.distance_squared(b.position),
        )
    }

    fn enqueue(&mut self, ends: [usize; 2]) {
        self.queue.push(Reverse((
            self.meeting(ends).1.to_bits(),
            ends,
            ends.map(|end| self.points[end].version),
        )));
    }

    fn collapse(&mut self, ends @ [kept, gone]: [usize; 2]) {
        let (place, _) = self.meeting(ends);
        let faces = [&self.points[kept].faces[..], &self.points[gone].faces].concat();
        let survives = |corners: &[usize; 3]| !(corners.contains(&kept) && corners.contains(&gone));
        let flips = |corners: [usize; 3]| {
            let [a, b, c] = corners.map(|corner| {
                if ends.contains(&corner) { place } else { self.points[corner].position }
            });
            (b - a).cross(c - a).dot(self.normal(corners)) < 0.0
        };
        if faces.iter().filter_map(|&face| self.faces[face]).filter(survives).any(flips) {
            return;
        }
        self.points[gone].version += 1;
        let Point { normal, quadric, weight, .. } = self.points[gone];
        let point = &mut self.points[kept];
        (point.position, point.normal, point.version) =
            (place, point.normal + normal, point.version + 1);
        (point.quadric, point.weight) = (point.quadric + quadric, point.weight + weight);
        for &face in &faces {
            let moved = |corners: [usize; 3]| {
                corners.map(|corner| if corner == gone { kept } else { corner })
            };
            self.faces[face] = self.faces[face].filter(survives).map(moved);
        }
        point.faces = faces.into_iter().filter(|&face| self.faces[face].is_some()).collect();
        let mut neighbours: Vec<usize> =
            point.faces.iter().filter_map(|&face| self.faces[face]).flatten().collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours
            .into_iter()
            .filter(|&other| other != kept)
            .for_each(|other| self.enqueue([kept, other]));
    }

    /// Each triangle that is left keeps its own colours and texture coordinates.
    fn build(&self) -> Mesh {
        let Mesh { vertices, triangles, finish, double_sided } = self.mesh;
        let mut mesh =
            Mesh { finish: finish.clone(), double_sided: *double_sided, ..Mesh::default() };
        let mut indices = HashMap::new();
        for (corners, triangle) in self.faces.iter().zip(triangles) {
            let Some(corners) = corners else { continue };
            mesh.triangles.push([0, 1, 2].map(|i| {
                let (point, old) = (&self.points[corners[i]], vertices[triangle[i] as usize]);
                let look = ((old.colour() * 16.0).as_ivec4(), (old.uv * 64.0).floor().as_ivec2());
                *indices.entry((corners[i], look)).or_insert_with(|| {
                    mesh.vertices.push(Vertex::new(
                        point.position.as_vec3(),
                        point.normal.normalize_or(old.normal),
                        old.uv,
                        old.colour(),
                    ));
                    mesh.vertices.len() as u32 - 1
                })
            }));
        }
        mesh
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::shapes::props;

    #[test]
    fn a_simpler_ball_is_still_a_closed_ball() {
        let ball = props::ball();
        let simple = Simplifier::new(&ball).reduce(0.08);
        assert!(
            simple.triangles.len() * 3 < ball.triangles.len(),
            "{} triangles",
            simple.triangles.len()
        );
        assert!(simple.positions().all(|position| (position.length() - 1.0).abs() < 0.25));
        for direction in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
            assert!(
                simple
                    .cast_ray(Vec3::splat(0.01), direction)
                    .is_some_and(|distance| (distance - 1.0).abs() < 0.25)
            );
        }
    }
}
