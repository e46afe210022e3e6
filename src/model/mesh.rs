//! A triangle mesh with one finish.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};
use std::sync::Arc;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// Linear red, green and blue, then how metallic, each from 0 to 65535.
    colour: [u16; 4],
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, uv: Vec2, colour: Vec4) -> Self {
        let colour = colour.to_array().map(|part| (part * 65535.0).round() as u16);
        Self { position, normal, uv, colour }
    }

    pub fn colour(&self) -> Vec4 {
        Vec4::from(self.colour.map(f32::from)) / 65535.0
    }
}

#[derive(Clone, Debug)]
pub struct Texture {
    /// sRGB pictures, each half the size of the one before.
    pub levels: Arc<Vec<image::RgbaImage>>,
    pub wrap: [gltf::texture::WrappingMode; 2],
    /// Whether close-ups show square texels.
    pub pixelated: bool,
}

/// What multiplies the vertex colours.
#[derive(Clone, Debug, Default)]
pub enum Finish {
    #[default]
    Plain,
    /// A pattern of tiles, one per unit of `uv`.
    Tiled,
    Textured(Texture),
}

/// Triangles wind counter-clockwise seen from outside.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub finish: Finish,
    pub double_sided: bool,
}

impl Mesh {
    pub fn positions(&self) -> impl Iterator<Item = Vec3> + '_ {
        self.vertices.iter().map(|vertex| vertex.position)
    }

    /// The distance from the origin to the farthest vertex.
    pub fn radius(&self) -> f32 {
        self.positions().map(Vec3::length).fold(0.0, f32::max)
    }

    /// Moves `centre` to the origin, then scales about it by the positive `scale`.
    pub fn recentre(&mut self, centre: Vec3, scale: f32) {
        for vertex in &mut self.vertices {
            vertex.position = (vertex.position - centre) * scale;
        }
    }
}
