//! A triangle mesh with one finish.

use super::Texture;
use bytemuck::{Pod, Zeroable};
use glam::{Mat3A, Vec2, Vec3, Vec4};
use parry3d::query::{Ray, RayCast};
use parry3d::shape::Triangle;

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

    /// The multiple of `direction` at which a ray first meets a triangle.
    pub fn cast_ray(&self, from: Vec3, direction: Vec3) -> Option<f32> {
        let ray = Ray::new(from, direction);
        let distance = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|index| self.vertices[index as usize].position);
            Triangle::new(a, b, c).cast_local_ray(&ray, f32::MAX, false)
        };
        self.triangles
            .iter()
            .filter_map(distance)
            .filter(|distance| distance.is_finite())
            .reduce(f32::min)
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
