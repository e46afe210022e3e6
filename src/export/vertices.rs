//! Vertices as a glTF file stores them, before a material's colour factor and UV transform are applied.

use super::glb::Glb;
use crate::geometry::{Alpha, Vertex};
use crate::gibbing::Inside;
use crate::model::appearance::Surface;
use glam::{Vec2, Vec3, Vec4};
use serde::Serialize;
use serde_json::{Value, json};

/// The most UV sets that are filled in below a primitive's own set. No engine reads more.
const MAX_UV_SETS: u32 = 8;

#[derive(Clone, Copy, Default)]
pub struct FileVertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// The tangent, with the sign of the bitangent in w.
    pub tangent: Vec4,
    pub uvs: [Vec2; 2],
    pub colour: Vec4,
}

/// Which attributes a primitive has, beside positions and normals.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// For each of a vertex's two UVs, the n of the `TEXCOORD_n` that it is written as, if it is written.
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
    /// Converts a vertex, keeping its colour and UVs as they are, except that alpha becomes 1.
    pub fn plain(vertex: &Vertex) -> Self {
        Self {
            position: vertex.position,
            normal: vertex.normal,
            tangent: vertex.tangent(),
            uvs: [vertex.uv, vertex.second_uv],
            colour: vertex.colour().with_w(1.0),
        }
    }

    /// Converts a vertex, undoing the colour factor and UV transform that loading baked in. The
    /// exported material applies both again.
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

    /// The normalized tangent. A patch over a hole has its rim's tangent, which can lie along the
    /// normal, and then any perpendicular is used.
    fn unit_tangent(&self) -> Vec4 {
        let (tangent, normal) = (self.tangent.truncate().normalize_or_zero(), self.unit_normal());
        let is_usable = tangent.cross(normal).length() > 0.01;
        let tangent = if is_usable { tangent } else { normal.any_orthonormal_vector() };
        tangent.extend(if self.tangent.w < 0.0 { -1.0 } else { 1.0 })
    }
}

impl Layout {
    /// A layout with one UV set, and no tangents or colours.
    pub fn textured() -> Self {
        Self { uv_sets: [Some(0), None], ..Self::default() }
    }

    pub fn of_cap(inside: Inside) -> Self {
        Self { has_colours: inside == Inside::Plain, ..Self::textured() }
    }

    /// The layout of a model's primitive. Each UV set keeps its number, because a game's own materials
    /// refer to it by that number.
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
