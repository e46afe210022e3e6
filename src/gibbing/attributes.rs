//! Gives the vertices of a piece the colours and tangents of the model's, by their origins.

use crate::cut::{GibMesh, Origin};
use crate::geometry::{Finish, Mesh, Texture, Vertex};
use crate::model::Placed;
use glam::{Affine3A, Vec3};
use std::sync::Arc;

/// What the model's vertices have that the cutter does not carry.
pub struct Attributes<'a> {
    pub meshes: &'a [Placed],
    /// For each mesh, its vertices with their tangents in the figure's frame.
    vertices: Vec<Vec<Vertex>>,
    /// For each mesh, the colour of its texture at each vertex, in linear light, if that is needed.
    texels: Vec<Vec<Vec3>>,
}

impl<'a> Attributes<'a> {
    /// Textures are decoded only if the figure `has_plain_caps`, which take their colours.
    pub fn new(meshes: &'a [Placed], fit: Affine3A, has_plain_caps: bool) -> Self {
        let fitted = |placed: &Placed| {
            let Mesh { mut vertices, .. } = placed.baked();
            for vertex in &mut vertices {
                vertex.map_tangent(|tangent| fit.transform_vector3(tangent), false);
            }
            vertices
        };
        let texels = if has_plain_caps { texels(meshes) } else { vec![Vec::new(); meshes.len()] };
        Self { meshes, vertices: meshes.iter().map(fitted).collect(), texels }
    }

    pub fn vertex(&self, arrays: &GibMesh, index: usize) -> Vertex {
        let origin = arrays.origins[index];
        let (mut vertex, mut blended) = (None, 0.0);
        for (source, share) in origin.shares() {
            let next = &self.vertices[origin.mesh as usize][source];
            blended += share;
            vertex = Some(vertex.map_or(*next, |it: Vertex| it.lerp(next, share / blended)));
        }
        let mut vertex = vertex.expect("an origin's shares sum to 1");
        vertex.position = arrays.positions[index].into();
        vertex.normal = arrays.normals[index].into();
        vertex.uv = arrays.uvs[index].into();
        vertex
    }

    /// The colour of the surface at an `origin`, with its texture, in linear light.
    pub fn albedo(&self, origin: &Origin) -> Vec3 {
        let (vertices, texels) =
            (&self.vertices[origin.mesh as usize], &self.texels[origin.mesh as usize]);
        origin.blend(|it| vertices[it].colour().truncate() * texels.get(it).unwrap_or(&Vec3::ONE))
    }
}

/// Each image is decoded once, and only one is held at a time.
fn texels(meshes: &[Placed]) -> Vec<Vec<Vec3>> {
    let mut textured: Vec<(usize, &Texture)> = Vec::new();
    for (number, placed) in meshes.iter().enumerate() {
        if let Finish::Textured(texture) = &placed.mesh.finish {
            textured.push((number, texture));
        }
    }
    textured.sort_by_key(|(_, texture)| Arc::as_ptr(&texture.image));
    let mut texels = vec![Vec::new(); meshes.len()];
    for sharing in textured.chunk_by(|a, b| Arc::ptr_eq(&a.1.image, &b.1.image)) {
        let levels = sharing[0].1.image.levels();
        for &(number, texture) in sharing {
            let texel = |it: &Vertex| levels[0].colour_at(it.uv, texture.wrap).linear().truncate();
            texels[number] = meshes[number].mesh.vertices.iter().map(texel).collect();
        }
    }
    texels
}
