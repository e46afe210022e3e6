//! Simpler versions of a mesh, for pieces that cover few pixels.

use super::{Mesh, Vertex};
use glam::{IVec3, Vec2, Vec3, Vec4};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The grid of each simpler level, in cells per radius of the mesh.
const CELLS_PER_RADIUS: [f32; 3] = [5.0, 3.0, 1.6];
/// A level is drawn while its cells are at most this many pixels wide. Merging moves a vertex by
/// about a quarter of a cell.
const CELL_PIXELS: f32 = 5.0;

/// A mesh at each level of detail, the full one first.
#[derive(Debug)]
pub struct Details(pub [Arc<Mesh>; Self::LEVELS]);

impl Details {
    pub const LEVELS: usize = 4;

    /// `radius` is that of the whole piece, of which `mesh` may be one material.
    pub fn new(mesh: Mesh, radius: f32) -> Self {
        let [fine, coarse, coarsest] = CELLS_PER_RADIUS.map(|cells| merge(&mesh, radius / cells));
        Self([mesh, fine, coarse, coarsest].map(Arc::new))
    }

    /// The simplest level that looks right when the radius covers `pixels`.
    pub fn level_for(pixels: f32) -> usize {
        CELLS_PER_RADIUS.iter().filter(|&&cells| pixels <= cells * CELL_PIXELS).count()
    }
}

/// What the triangles around the vertices of one cell add up to, weighted by area.
#[derive(Default)]
struct Cluster {
    area: f32,
    position: Vec3,
    normal: Vec3,
    uv: Vec2,
    colour: Vec4,
}

/// Vertex clustering: the vertices in each cell of a grid become one.
fn merge(mesh: &Mesh, cell: f32) -> Mesh {
    let mut cells: HashMap<IVec3, u32> = HashMap::new();
    let mut clusters: Vec<Cluster> = Vec::new();
    let mut seen = HashSet::new();
    let mut triangles = Vec::new();
    for triangle in &mesh.triangles {
        let corners = triangle.map(|index| mesh.vertices[index as usize]);
        let [a, b, c] = corners.map(|corner| corner.position);
        let area = (b - a).cross(c - a).length().max(f32::MIN_POSITIVE);
        let mut merged = corners.map(|vertex| {
            let key = (vertex.position / cell).floor().as_ivec3();
            let index = *cells.entry(key).or_insert_with(|| {
                clusters.push(Cluster::default());
                clusters.len() as u32 - 1
            });
            let cluster = &mut clusters[index as usize];
            cluster.area += area;
            cluster.position += vertex.position * area;
            cluster.normal += vertex.normal * area;
            cluster.uv += vertex.uv * area;
            cluster.colour += vertex.colour() * area;
            index
        });
        let lowest = (0..3).min_by_key(|&i| merged[i]).unwrap_or(0);
        merged.rotate_left(lowest);
        let [a, b, c] = merged;
        if a != b && b != c && a != c && seen.insert(merged) {
            triangles.push(merged);
        }
    }
    let vertex = |c: &Cluster| {
        let normal = c.normal.normalize_or(Vec3::Z);
        Vertex::new(c.position / c.area, normal, c.uv / c.area, c.colour / c.area)
    };
    let vertices = clusters.iter().map(vertex).collect();
    Mesh { vertices, triangles, finish: mesh.finish.clone(), double_sided: mesh.double_sided }
}
