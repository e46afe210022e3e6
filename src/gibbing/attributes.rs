//! Copies the model's vertex colours and tangents to a piece's vertices, by the [`Origin`] of each vertex.

use super::Posture;
use crate::cut::{GibMesh, Origin};
use crate::geometry::{Finish, Texture, Vertex};
use crate::model::Placed;
use glam::Vec3;
use std::sync::{Arc, OnceLock};

/// The model's vertex attributes that the cutter does not carry, such as colours and tangents.
#[derive(Debug)]
pub struct Attributes {
    meshes: Vec<Placed>,
    /// The length of one of the model's units, in the figure's units.
    scale: f32,
    /// For each mesh, its vertices at rest in the model's frame.
    vertices: Vec<Vec<Vertex>>,
    /// For each mesh, the colour of its texture at each vertex, in linear light. Only plain caps need it.
    texels: OnceLock<Vec<Vec<Vec3>>>,
    /// The attributes of the model's variant `bloodless`, if it has that variant.
    bloodless: Option<Box<Attributes>>,
}

/// A model's attributes, for a mesh that is at rest in the model's frame, or else bent by a posture.
pub struct PosedAttributes<'a> {
    all: &'a Attributes,
    posture: Option<&'a Posture>,
    /// Whether these are a variant's attributes. The cutter carries the default material's UVs, which a variant may not share.
    is_variant: bool,
}

impl Attributes {
    /// Collects the attributes of a model's `meshes`. `bloodless` has the same meshes in other materials.
    pub fn new(meshes: &[Placed], bloodless: Option<&[Placed]>, scale: f32) -> Self {
        let vertices = meshes.iter().map(|placed| placed.baked().vertices).collect();
        let bloodless = bloodless.map(|meshes| Box::new(Self::new(meshes, None, scale)));
        Self { meshes: meshes.to_vec(), scale, vertices, texels: OnceLock::new(), bloodless }
    }

    pub fn at_rest(&self) -> PosedAttributes<'_> {
        PosedAttributes { all: self, posture: None, is_variant: false }
    }

    /// The attributes as skinned by a `posture`. The posture must also scale the model to the figure's units.
    pub fn posed<'a>(&'a self, posture: &'a Posture) -> PosedAttributes<'a> {
        PosedAttributes { all: self, posture: Some(posture), is_variant: false }
    }
}

impl PosedAttributes<'_> {
    /// The attributes with blood off, if they differ.
    pub fn bloodless(&self) -> Option<Self> {
        Some(Self { all: self.all.bloodless.as_deref()?, is_variant: true, ..*self })
    }

    pub fn meshes(&self) -> &[Placed] {
        &self.all.meshes
    }

    /// The length of one of the mesh's units, in the figure's units.
    pub fn scale(&self) -> f32 {
        if self.posture.is_some() { 1.0 } else { self.all.scale }
    }

    pub fn vertex(&self, arrays: &GibMesh, index: usize) -> Vertex {
        let origin = arrays.origins[index];
        let (mut vertex, mut blended) = (None, 0.0);
        for (source, share) in origin.shares() {
            let next = &self.all.vertices[origin.mesh as usize][source];
            blended += share;
            vertex = Some(vertex.map_or(*next, |it: Vertex| it.lerp(next, share / blended)));
        }
        let mut vertex = vertex.expect("an origin's shares sum to 1");
        vertex.position = arrays.positions[index].into();
        vertex.normal = arrays.normals[index].into();
        if !self.is_variant {
            vertex.uv = arrays.uvs[index].into();
        }
        if let Some(Posture(bones)) = self.posture {
            let heaviest = arrays.joints[index * (arrays.joints.len() / arrays.positions.len())];
            let bone = &bones[usize::from(heaviest)];
            vertex.map_tangent(|tangent| bone.transform_vector3(tangent), false);
        }
        vertex
    }

    /// The colour of the surface at an `origin`, with its texture, in linear light.
    pub fn albedo(&self, origin: &Origin) -> Vec3 {
        let vertices = &self.all.vertices[origin.mesh as usize];
        let texels = &self.all.texels.get_or_init(|| texels(self.meshes()))[origin.mesh as usize];
        origin.blend(|it| vertices[it].colour().truncate() * texels.get(it).unwrap_or(&Vec3::ONE))
    }
}

/// For each mesh, its texture's colour at each vertex. Each image is decoded once, and only one is held at a time.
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
