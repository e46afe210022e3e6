//! One part of a model's mesh, with what can deform it.

use super::appearance::Surface;
use crate::geometry::Mesh;
use glam::Vec3;
use std::sync::Arc;

/// What a morph target adds to each vertex. A list is empty if it adds nothing.
#[derive(Clone, Debug, Default)]
pub struct MorphTarget {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
}

#[derive(Clone, Debug, Default)]
pub struct Primitive {
    pub mesh: Arc<Mesh>,
    pub surface: Arc<Surface>,
    /// For each joint that the mesh's influences name, its place in the skin.
    pub joints: Vec<u32>,
    pub targets: Vec<MorphTarget>,
    /// Whether the file gave no normals, so that each face has its own.
    pub is_flat: bool,
    /// The same vertices and triangles with another material, which a figure has when blood is off.
    pub bloodless: Option<Box<Primitive>>,
}

impl Primitive {
    pub fn morphed(&self, weights: &[f32]) -> Arc<Mesh> {
        let active = || self.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0);
        if active().next().is_none() {
            return self.mesh.clone();
        }
        let mut mesh = Mesh::clone(&self.mesh);
        for (target, &weight) in active() {
            for (vertex, offset) in mesh.vertices.iter_mut().zip(&target.positions) {
                vertex.position += offset * weight;
            }
            for (vertex, offset) in mesh.vertices.iter_mut().zip(&target.normals) {
                vertex.normal += offset * weight;
            }
        }
        if self.is_flat {
            for corners in &mesh.triangles {
                let [a, b, c] = corners.map(|corner| mesh.vertices[corner as usize].position);
                for &corner in corners {
                    mesh.vertices[corner as usize].normal = (b - a).cross(c - a);
                }
            }
        }
        for vertex in &mut mesh.vertices {
            vertex.normal = vertex.normal.normalize_or(Vec3::Z);
        }
        Arc::new(mesh)
    }
}
