//! A triangle mesh with one finish.

use super::Texture;
use bytemuck::{Pod, Zeroable};
use glam::{Mat3A, Vec2, Vec3, Vec4};
use parry3d::query::{Ray, RayCast};
use parry3d::shape::Triangle;
use rustc_hash::FxHashMap;
use std::hash::Hash;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// Linear red, green and blue, then how metallic, each from 0 to 65535. In a mesh that is not
    /// opaque, the last is its opacity.
    colour: [u16; 4],
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, uv: Vec2, colour: Vec4) -> Self {
        let colour = colour.to_array().map(|part| (part * 65535.0).round() as u16);
        Self { position, normal, uv, colour }
    }

    pub fn set_colour(&mut self, colour: Vec4) {
        *self = Self::new(self.position, self.normal, self.uv, colour);
    }

    pub fn colour(&self) -> Vec4 {
        Vec4::from(self.colour.map(f32::from)) / 65535.0
    }
}

/// What multiplies the vertex colours.
#[derive(Clone, Debug, Default)]
pub enum Finish {
    #[default]
    Plain,
    /// A pattern of tiles, one per unit of `uv`. The fourth part of each colour is baked lamplight.
    Tiled,
    Textured(Texture),
}

/// What the opacity of a mesh's colours and texture does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Alpha {
    #[default]
    Opaque,
    /// What is less opaque than this is cut out.
    Mask(f32),
    Blend,
}

/// The joints that move one vertex of a skinned mesh. Unused ones come last, and weigh nothing.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Influence {
    pub joints: [u8; 8],
    /// They sum to 1.
    pub weights: [f32; 8],
}

/// Triangles wind counter-clockwise seen from outside.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub finish: Finish,
    pub double_sided: bool,
    /// Anything but `Opaque` needs a texture.
    pub alpha: Alpha,
    /// Whether it may have holes, so that its far side is needed to cast its shadow.
    pub is_open: bool,
    /// One for each vertex if it is skinned.
    pub influences: Vec<Influence>,
}

impl Mesh {
    /// An empty mesh of the same material.
    pub fn blank(&self) -> Self {
        let Self { double_sided, alpha, is_open, .. } = *self;
        Self { finish: self.finish.clone(), double_sided, alpha, is_open, ..Self::default() }
    }

    /// A mesh of these `triangles` alone, in which vertices with the same `key` are one.
    pub fn welded<K: Hash + Eq>(&self, triangles: &[[u32; 3]], key: impl Fn(&Vertex) -> K) -> Self {
        let mut mesh = self.blank();
        let mut by_key = FxHashMap::default();
        // Several triangles use each vertex, and it is hashed only for the first.
        let mut by_index = vec![None; self.vertices.len()];
        let mut place = |index: u32| {
            *by_index[index as usize].get_or_insert_with(|| {
                let vertex = self.vertices[index as usize];
                *by_key.entry(key(&vertex)).or_insert_with(|| {
                    mesh.vertices.push(vertex);
                    mesh.vertices.len() as u32 - 1
                })
            })
        };
        mesh.triangles = triangles.iter().map(|triangle| triangle.map(&mut place)).collect();
        mesh
    }

    pub fn positions(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.vertices.iter().map(|vertex| vertex.position)
    }

    /// The multiple of `direction` at which a ray first meets a triangle, and that triangle.
    pub fn cast_ray(&self, from: Vec3, direction: Vec3) -> Option<(f32, [u32; 3])> {
        let ray = Ray::new(from, direction);
        let distance = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| self.vertices[index as usize].position);
            Some((Triangle::new(a, b, c).cast_local_ray(&ray, f32::MAX, false)?, *triangle))
        };
        self.triangles
            .iter()
            .filter_map(distance)
            .filter(|(distance, _)| distance.is_finite())
            .min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// A copy with the linear `map` applied, and its outside still out.
    pub fn transformed(&self, map: Mat3A) -> Self {
        let (mut mesh, normal_map) = (self.clone(), map.inverse().transpose());
        for vertex in &mut mesh.vertices {
            vertex.position = map * vertex.position;
            vertex.normal = (normal_map * vertex.normal).normalize_or(vertex.normal);
        }
        if map.determinant() < 0.0 {
            mesh.triangles.iter_mut().for_each(|triangle| triangle.reverse());
        }
        mesh
    }

    /// Moves `centre` to the origin, then scales about it by the positive `scale`.
    pub fn recentre(&mut self, centre: Vec3, scale: f32) {
        for vertex in &mut self.vertices {
            vertex.position = (vertex.position - centre) * scale;
        }
    }
}

/// The three edges of a triangle, each in the direction it is wound.
pub fn edges_of<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
