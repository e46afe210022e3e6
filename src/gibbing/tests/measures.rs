//! What an artist would check of a piece, from its finished meshes alone.

use crate::geometry::{Mesh, edges_of};
use crate::gibbing::{FigureModel, Look};
use glam::{Vec2, Vec3};
use parry3d::math::Pose;
use parry3d::shape::TriMesh;
use std::collections::HashMap;

/// Parts further apart than this, in the figure's units, do not touch. It is 2% of the height.
const GAP: f32 = 1.5;
const PICTURE_SIDE: usize = 64;

pub struct Shell {
    points: Vec<Vec3>,
    triangles: Vec<[u32; 3]>,
}

impl Shell {
    /// A piece in the figure's frame, without its outlines, which are meant to be seen from behind.
    pub fn of(figure: &FigureModel, piece: usize) -> Self {
        let is_solid = |look: &&Look| look.mesh.double_sided || !look.mesh.is_open;
        let mut shell = Self::of_meshes(
            figure.look(piece, true).iter().filter(is_solid).map(|look| &*look.mesh),
        );
        let fit = figure.anatomy.to_model.inverse();
        shell.points.iter_mut().for_each(|point| *point = fit.transform_point3(*point));
        shell
    }

    /// Welds some `meshes` into one. Only corners in exactly the same place become one point.
    pub fn of_meshes<'a>(meshes: impl Iterator<Item = &'a Mesh>) -> Self {
        let mut shell = Self { points: Vec::new(), triangles: Vec::new() };
        let mut numbers = HashMap::new();
        for mesh in meshes {
            for triangle in &mesh.triangles {
                shell.triangles.push(triangle.map(|index| {
                    let point = mesh.vertices[index as usize].position;
                    *numbers.entry(point.to_array().map(f32::to_bits)).or_insert_with(|| {
                        shell.points.push(point);
                        shell.points.len() as u32 - 1
                    })
                }));
            }
        }
        shell
    }

    fn corners(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|point| self.points[point as usize]))
    }

    pub fn volume(&self) -> f32 {
        self.corners()
            .map(|[a, b, c]| a.as_dvec3().dot(b.as_dvec3().cross(c.as_dvec3())) / 6.0)
            .sum::<f64>() as f32
    }

    /// Whether the mesh is closed: every edge is used equally often in each direction.
    pub fn is_closed(&self) -> bool {
        let mut surplus: HashMap<[u32; 2], i32> = HashMap::new();
        for [a, b] in self.triangles.iter().copied().flat_map(edges_of) {
            *surplus.entry([a.min(b), a.max(b)]).or_default() += a.cmp(&b) as i32;
        }
        surplus.values().all(|&count| count == 0)
    }

    /// Whether the piece has connected parts that neither come near the rest nor lie inside it.
    pub fn is_in_parts(&self) -> bool {
        if self.triangles.is_empty() {
            return false;
        }
        let mut groups = crate::cut::groups::Groups::new(self.points.len());
        self.triangles.iter().copied().flat_map(edges_of).for_each(|[a, b]| groups.join(a, b));
        let (part_of, count) = groups.numbered();
        let part = |number: u32| {
            let triangles =
                self.triangles.iter().filter(|triangle| part_of[triangle[0] as usize] == number);
            let points: Vec<Vec3> =
                triangles.flatten().map(|&point| self.points[point as usize]).collect();
            let indices = (0..points.len() as u32 / 3)
                .map(|nth| [3 * nth, 3 * nth + 1, 3 * nth + 2])
                .collect();
            TriMesh::new(points, indices).unwrap()
        };
        let mut apart: Vec<TriMesh> = (0..count as u32).map(part).collect();
        let mut reached = apart.split_off(count - 1);
        while let Some(last) = reached.pop() {
            let touches = |other: &mut TriMesh| {
                let [a, b] = [&last, &*other].map(TriMesh::local_aabb);
                let is_near = (a.mins - b.maxs).max(b.mins - a.maxs).max_element() < GAP;
                let distance = || {
                    parry3d::query::distance(&Pose::IDENTITY, &last, &Pose::IDENTITY, other)
                        .unwrap()
                        .distance
                };
                is_near && (distance() < GAP || surrounds(&last, other) || surrounds(other, &last))
            };
            reached.extend(apart.extract_if(.., touches));
        }
        !apart.is_empty()
    }

    /// Whether back faces fill over a twentieth of the piece's picture, from any of 26 sides.
    pub fn shows_its_back(&self) -> bool {
        let sides = (0..27)
            .filter(|&side| side != 13)
            .map(|side| Vec3::from([side % 3, side / 3 % 3, side / 9].map(|n| n as f32 - 1.0)));
        sides.map(|side| (side + Vec3::new(0.07, 0.11, 0.05)).normalize()).any(|towards_eye| {
            let (x, y) = towards_eye.any_orthonormal_pair();
            let flat = |point: Vec3| Vec2::new(x.dot(point), y.dot(point));
            let low = self.points.iter().map(|&point| flat(point)).fold(Vec2::MAX, Vec2::min);
            let high = self.points.iter().map(|&point| flat(point)).fold(Vec2::MIN, Vec2::max);
            // For each pixel, how near the nearest triangle is, and whether it faces away.
            let mut picture = [(f32::MIN, false); PICTURE_SIDE * PICTURE_SIDE];
            for corners in self.corners() {
                let [a, b, c] =
                    corners.map(|corner| (flat(corner) - low) / (high - low) * PICTURE_SIDE as f32);
                let area = (b - a).perp_dot(c - a);
                let [from, to] = [a.min(b).min(c), a.max(b).max(c)]
                    .map(|end| end.min(Vec2::splat(PICTURE_SIDE as f32 - 1.0)).as_uvec2());
                for (column, row) in
                    (from.x..=to.x).flat_map(|column| (from.y..=to.y).map(move |row| (column, row)))
                {
                    let at = Vec2::new(column as f32, row as f32) + 0.5;
                    let shares = Vec3::from(
                        [(b, c), (c, a), (a, b)].map(|(p, q)| (p - at).perp_dot(q - at) / area),
                    );
                    // Where a front and a back coincide, as on a sheet, the front shows.
                    let nearness = shares.dot(corners.map(|corner| corner.dot(towards_eye)).into())
                        + if area > 0.0 { 0.01 } else { 0.0 };
                    let pixel = &mut picture[row as usize * PICTURE_SIDE + column as usize];
                    if shares.min_element() >= 0.0 && nearness > pixel.0 {
                        *pixel = (nearness, area < 0.0);
                    }
                }
            }
            let covered = picture.iter().filter(|pixel| pixel.0 > f32::MIN).count();
            20 * picture.iter().filter(|pixel| pixel.1).count() > covered
        })
    }
}

/// Whether `outer` encloses `inner`, judged by the solid angle that it fills from a point of `inner`.
fn surrounds(outer: &TriMesh, inner: &TriMesh) -> bool {
    let angle = |triangle: parry3d::shape::Triangle| {
        let [a, b, c] = [triangle.a, triangle.b, triangle.c]
            .map(|corner| (corner - inner.vertices()[0]).normalize());
        2.0 * a.dot(b.cross(c)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    outer.triangles().map(angle).sum::<f32>().abs() > std::f32::consts::TAU
}
