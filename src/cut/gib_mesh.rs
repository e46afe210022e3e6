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
    /// The position of each vertex. Where a cap meets the surface, their positions are exactly
    /// equal.
    pub positions: Vec<[f32; 3]>,
    /// The unit normal of each vertex.
    pub normals: Vec<[f32; 3]>,
    /// The texture coordinates of each vertex. On a cap they are its position in the cap's plane,
    /// in the caller's units.
    pub uvs: Vec<[f32; 2]>,
    /// The joint indices of each vertex, heaviest first. Every vertex has as many as the most in
    /// any of the asset's meshes. A vertex of a rigid mesh gets that mesh's node. Empty if the
    /// asset has no nodes.
    pub joints: Vec<u16>,
    /// The weight of each entry in `joints`. A vertex's weights sum to 1.
    pub weights: Vec<f32>,
    /// The point of the asset that each vertex came from. Use an origin to carry over colours,
    /// tangents or morph targets.
    pub origins: Vec<Origin>,
    /// Vertex indices, counter-clockwise when seen from outside.
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, the index of its source triangle in the asset's mesh. A patch or a cap
    /// has the index of a triangle nearby.
    pub source_triangles: Vec<u32>,
    /// Ranges of triangles that share a material, sorted by role.
    pub submeshes: Vec<Submesh>,
}

/// A run of a [`GibMesh`]'s triangles that have one material.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Submesh {
    /// What the triangles are, and so which material they need.
    pub role: Role,
    /// A range of indices into [`GibMesh::triangles`].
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
