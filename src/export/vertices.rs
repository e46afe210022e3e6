//! Vertices as a glTF file has them, before any material has tinted them or moved their coordinates.

use super::glb::Glb;
use crate::geometry::{Alpha, Vertex};
use crate::gibbing::Inside;
use crate::model::appearance::Surface;
use glam::{Vec2, Vec3, Vec4};
use serde::Serialize;
use serde_json::{Value, json};

/// No engine reads more sets of texture coordinates.
const MAX_UV_SETS: u32 = 8;

#[derive(Clone, Copy, Default)]
pub struct FileVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The fourth part is the sign of the bitangent.
    pub tangent: Vec4,
    pub uvs: [Vec2; 2],
    pub colour: Vec4,
}

/// Which attributes a primitive has, beside positions and normals.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// The numbers of the sets that its two pairs of texture coordinates are written as.
    pub uv_sets: [Option<u32>; 2],
    pub has_tangents: bool,
    pub has_colours: bool,
    pub has_opacity: bool,
}

#[derive(Clone, Copy, Serialize)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        let empty = Self { min: Vec3::MAX, max: Vec3::MIN };
        points
            .into_iter()
            .fold(empty, |all, point| Self { min: all.min.min(point), max: all.max.max(point) })
    }
}

impl FileVertex {
    /// With its colour and its texture coordinates just as they are.
    pub fn plain(vertex: &Vertex) -> Self {
        Self {
            position: vertex.position,
            normal: vertex.normal,
            tangent: vertex.tangent(),
            uvs: [vertex.uv, vertex.second_uv],
            colour: vertex.colour().with_w(1.0),
        }
    }

    /// The material goes out with its own colour and its own transform, so both are taken off again.
    pub fn without_material(vertex: &Vertex, surface: &Surface) -> Self {
        let uv = surface.uv_transform.inverse().transform_point2(vertex.uv);
        let untinted = |factor: Vec4| vertex.colour() / factor.max(Vec4::splat(1e-6));
        Self {
            uvs: [if uv.is_finite() { uv } else { Vec2::ZERO }, vertex.second_uv],
            colour: surface.colour_factor.map_or(Vec4::ONE, untinted),
            ..Self::plain(vertex)
        }
    }

    fn unit_normal(&self) -> Vec3 {
        self.normal.normalize_or(Vec3::Y)
    }

    /// A patch over a hole has the rim's tangent, which can lie along its normal.
    fn unit_tangent(&self) -> Vec4 {
        let (tangent, normal) = (self.tangent.truncate().normalize_or_zero(), self.unit_normal());
        let is_usable = tangent.cross(normal).length() > 0.01;
        let tangent = if is_usable { tangent } else { normal.any_orthonormal_vector() };
        tangent.extend(if self.tangent.w < 0.0 { -1.0 } else { 1.0 })
    }
}

impl Layout {
    /// With one set of texture coordinates, and nothing else.
    pub fn textured() -> Self {
        Self { uv_sets: [Some(0), None], ..Self::default() }
    }

    pub fn of_cap(inside: Inside) -> Self {
        Self { has_colours: inside == Inside::Plain, ..Self::textured() }
    }

    /// Texture coordinates keep the numbers of their sets, which a game's own materials go by.
    pub fn of_surface(surface: &Surface, alpha: Alpha) -> Self {
        Self {
            uv_sets: [surface.uv_set, surface.uv_set.and(surface.second_uv_set)],
            has_tangents: surface.has_tangents,
            has_colours: surface.colour_factor.is_some(),
            has_opacity: alpha != Alpha::Opaque,
        }
    }

    /// Writes the `vertices`, and returns a primitive's `attributes`.
    pub fn write(self, glb: &mut Glb, vertices: &[FileVertex]) -> Value {
        let all = || vertices.iter();
        let mut attributes = json!({
            "POSITION": glb.attribute(all().map(|vertex| vertex.position.to_array())),
            "NORMAL": glb.attribute(all().map(|vertex| vertex.unit_normal().to_array())),
        });
        if self.has_tangents {
            attributes["TANGENT"] =
                glb.attribute(all().map(|vertex| vertex.unit_tangent().to_array()));
        }
        for (pair, set) in self.uv_sets.into_iter().enumerate() {
            let Some(set) = set else { continue };
            let uvs = glb.attribute(all().map(|vertex| vertex.uvs[pair].to_array()));
            // glTF allows no gap in the numbers of the sets.
            for lower in (0..set.min(MAX_UV_SETS)).map(|lower| format!("TEXCOORD_{lower}")) {
                if attributes.get(&lower).is_none() {
                    attributes[lower] = uvs.clone();
                }
            }
            attributes[format!("TEXCOORD_{set}")] = uvs;
        }
        if self.has_colours {
            let colours = all().map(|vertex| vertex.colour.clamp(Vec4::ZERO, Vec4::ONE));
            attributes["COLOR_0"] = if self.has_opacity {
                glb.attribute(colours.map(|colour| colour.to_array()))
            } else {
                glb.attribute(colours.map(|colour| colour.truncate().to_array()))
            };
        }
        attributes
    }
}
