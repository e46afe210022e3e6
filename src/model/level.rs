//! A user's model as a level: its triangles in the arena's frame, to collide with and to draw.

use super::Model;
use crate::geometry::{Colour, Finish, Mesh, Vertex};
use crate::sim::{Level, METRES_PER_UNIT, Pose};
use anyhow::{Context, Result};
use glam::{Mat3A, Quat, Vec2, Vec3, Vec3A};
use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A mesh is closed once it has this many vertices, which keeps it within every GPU's buffer size.
const VERTICES_PER_MESH: usize = 1 << 20;
/// The side of a floor's tile, and the size of a wall's, in units.
const FLOOR_TILE: Vec2 = Vec2::splat(40.0);
const WALL_TILE: Vec2 = Vec2::new(60.0, 32.0);
/// No lamp is baked into a user's level, so its tiles are this much brighter than the room's.
const TILE_BRIGHTNESS: f32 = 2.4;
/// Walls that the sun does not reach are tinted by how much they face this way, so that corners show.
const FILL_LIGHT: Vec3 = Vec3::new(0.3, 0.18, -0.4);

pub struct LevelModel {
    pub level: Level,
    /// One for each material, in the arena's frame.
    pub meshes: Vec<Arc<Mesh>>,
    /// Where the node named `start` is, and the way that it faces.
    pub start: Option<Pose>,
}

impl LevelModel {
    /// The metres that one of a file's units can be.
    pub const SCALES: RangeInclusive<f32> = 1e-4..=1e3;
    /// The colours of the built-in room's floor and walls. A level with no materials gets them too.
    pub const FLOOR: Colour = Colour::hex(0x484c55);
    pub const WALL: Colour = Colour::hex(0x3c4a60);

    /// The model at rest, with one of its units `scale` metres long. Its +Z, +X and +Y become X, Y and Z.
    pub fn new(model: &Model, scale: f32) -> Result<Self> {
        let to_arena = Mat3A::from_cols(Vec3A::Y, Vec3A::Z, Vec3A::X) * (scale / METRES_PER_UNIT);
        let rest = model.pose(None);
        let nodes = model.place_nodes(&rest);

        let mut meshes: Vec<Mesh> = Vec::new();
        let mut open_meshes = HashMap::new();
        for placed in model.place_meshes(&rest, &nodes) {
            let mut part = placed.baked().transformed(to_arena);
            let is_bare =
                placed.surface.material.is_none() && placed.surface.colour_factor.is_none();
            if is_bare {
                part = tiled(&part);
            }
            let is_textured = matches!(part.finish, Finish::Textured(_));
            let material =
                (placed.surface.material, is_bare, is_textured, part.pbr.as_ref().map(Arc::as_ptr));
            let open = open_meshes.get(&material).copied();
            let index =
                open.filter(|&index: &usize| meshes[index].vertices.len() < VERTICES_PER_MESH);
            if let Some(index) = index {
                let mesh = &mut meshes[index];
                let first = mesh.vertices.len() as u32;
                mesh.triangles
                    .extend(part.triangles.iter().map(|corners| corners.map(|at| first + at)));
                mesh.vertices.extend(part.vertices);
            } else {
                open_meshes.insert(material, meshes.len());
                meshes.push(part);
            }
        }

        let mut positions = Vec::new();
        let mut triangles = Vec::new();
        for mesh in &meshes {
            triangles.extend(
                mesh.triangles.iter().map(|corners| corners.map(|at| positions.len() as u32 + at)),
            );
            positions.extend(mesh.positions());
        }
        let level = Level::from_triangles(&positions, &triangles).with_context(|| {
            format!("{} cannot be a level at a scale of {scale} m to its unit", model.name)
        })?;

        let is_start = |name: &String| name.eq_ignore_ascii_case("start");
        let start =
            model.nodes.iter().position(|node| node.name.as_ref().is_some_and(is_start)).map(
                |node| {
                    let front = to_arena * nodes[node].transform_vector3(Vec3::Z);
                    let orientation = Quat::from_rotation_z(front.truncate().to_angle());
                    Pose { position: (to_arena * nodes[node].translation).into(), orientation }
                },
            );
        Ok(Self {
            level,
            meshes: meshes.into_iter().flat_map(split).map(Arc::new).collect(),
            start,
        })
    }
}

/// The same triangles, flat and tiled as the built-in room is.
fn tiled(mesh: &Mesh) -> Mesh {
    let mut flat = Mesh { finish: Finish::Tiled, is_open: true, ..Mesh::default() };
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
        let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
        let is_wall = normal.z.abs() < 0.7;
        let colour = if is_wall { LevelModel::WALL } else { LevelModel::FLOOR };
        let brightness = TILE_BRIGHTNESS * (1.0 + normal.dot(FILL_LIGHT));
        let colour = (colour.linear().truncate() * brightness).extend(0.0);
        // A curved wall's facets all take their tiles from one axis, so that the courses join up.
        let along = if normal.x.abs() > normal.y.abs() {
            Vec3::Y * normal.x.signum()
        } else {
            Vec3::NEG_X * normal.y.signum()
        };
        let uv = |at: Vec3| {
            if is_wall {
                Vec2::new(at.dot(along), at.z) / WALL_TILE
            } else {
                at.truncate() / FLOOR_TILE
            }
        };
        let first = flat.vertices.len() as u32;
        flat.vertices.extend([a, b, c].map(|at| Vertex::new(at, normal, uv(at), colour)));
        flat.triangles.push([first, first + 1, first + 2]);
    }
    flat
}

/// Splits a mesh that has too many vertices.
fn split(mesh: Mesh) -> Vec<Mesh> {
    if mesh.vertices.len() <= 2 * VERTICES_PER_MESH {
        return vec![mesh];
    }
    let part = |triangles: &[[u32; 3]]| Mesh {
        vertices: triangles
            .as_flattened()
            .iter()
            .map(|&index| mesh.vertices[index as usize])
            .collect(),
        triangles: (0..triangles.len() as u32)
            .map(|nth| [0, 1, 2].map(|corner| 3 * nth + corner))
            .collect(),
        ..mesh.blank()
    };
    mesh.triangles.chunks(VERTICES_PER_MESH / 3).map(part).collect()
}
