//! A piece as plain arrays, ready for a vertex buffer.

use super::Origin;
use super::solid::{Role, Solid};
use super::source::Source;
use glam::Vec3A;
use std::collections::BTreeMap;
use std::ops::Range;

/// The vertices and triangles of a [`Gib`](super::Gib), in the caller's frame.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GibMesh {
    /// One for each vertex. Where a cap meets the surface, both have vertices in exactly one place.
    pub positions: Vec<[f32; 3]>,
    /// One for each vertex, of unit length.
    pub normals: Vec<[f32; 3]>,
    /// One for each vertex. On a cap they are its place in the cap's plane, in the caller's units.
    pub uvs: Vec<[f32; 2]>,
    /// For each vertex, as many as the asset's meshes have at most, heaviest first. A rigid mesh
    /// has its own node. It is empty if the asset has no nodes.
    pub joints: Vec<u16>,
    /// One for each of the `joints`. Those of a vertex sum to 1.
    pub weights: Vec<f32>,
    /// For each vertex, the point of the asset that it came from. Use them to carry over colours,
    /// tangents or morph targets.
    pub origins: Vec<Origin>,
    /// Counter-clockwise, seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, the one of its mesh that it is a part of. For a patch or a cap, it is one nearby.
    pub source_triangles: Vec<u32>,
    /// The triangles in runs, each of which has one material. They are sorted by their roles.
    pub submeshes: Vec<Submesh>,
}

/// A run of a [`GibMesh`]'s triangles that have one material.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Submesh {
    /// What the triangles are, and so which material they need.
    pub role: Role,
    /// Places in [`GibMesh::triangles`].
    pub triangles: Range<usize>,
}

impl GibMesh {
    pub(super) fn new(solid: &Solid, source: &Source) -> Self {
        let (to_caller, unit) = (source.to_caller, source.unit());
        let turn = to_caller.matrix3 / unit;
        let corners = || solid.corners.iter();
        let mut mesh = Self {
            positions: corners().map(|it| to_caller.transform_point3(it.position).into()).collect(),
            normals: corners().map(|it| (turn * Vec3A::from(it.normal)).into()).collect(),
            uvs: corners().map(|corner| corner.uv.into()).collect(),
            origins: corners().map(|corner| corner.origin).collect(),
            triangles: Vec::with_capacity(solid.faces.len()),
            source_triangles: Vec::with_capacity(solid.faces.len()),
            ..Self::default()
        };
        let mut runs: BTreeMap<Role, Vec<_>> = BTreeMap::new();
        for run in solid.faces.chunk_by(|a, b| a.role == b.role) {
            runs.entry(run[0].role).or_default().push(run);
        }
        for (role, runs) in runs {
            let first = mesh.triangles.len();
            for run in runs {
                mesh.triangles.extend(run.iter().map(|face| face.corners));
                mesh.source_triangles.extend(run.iter().map(|face| face.triangle));
            }
            if role.mesh().is_none() {
                for &corner in mesh.triangles[first..].as_flattened() {
                    mesh.uvs[corner as usize] = (solid.corners[corner as usize].uv * unit).into();
                }
            }
            mesh.submeshes.push(Submesh { role, triangles: first..mesh.triangles.len() });
        }
        if source.influences > 0 {
            mesh.add_skin(solid, source);
        }
        mesh
    }

    fn add_skin(&mut self, solid: &Solid, source: &Source) {
        let point_weights = source.point_weights(solid);
        for corner in &solid.corners {
            let heaviest = || point_weights[corner.point as usize].iter().take(source.influences);
            let sum: f32 = heaviest().map(|(_, weight)| weight).sum();
            let padded = heaviest().chain(std::iter::repeat((0, 0.0))).take(source.influences);
            for (joint, weight) in padded {
                self.joints.push(joint as u16);
                self.weights.push(weight / sum);
            }
        }
    }
}
