//! A character as loose triangles, each of which knows the nodes that move it.

use crate::geometry::{Mesh, Vertex};
use crate::model::Placed;
use crate::model::skin::{Palette, Weights};
use glam::{Affine3A, IVec3, Vec2, Vec3};
use rustc_hash::FxHashMap;

/// Corners this near, in the figure's units, are in one place.
const GRID: f32 = 1.0 / 256.0;

/// The faces that fly as one gib.
pub struct Piece {
    pub faces: Vec<Face>,
    /// The node that it turns with.
    pub node: u32,
}

#[derive(Clone, Copy)]
pub struct Corner {
    pub vertex: Vertex,
    pub second_uv: Vec2,
    /// How much each node moves it.
    pub weights: Weights,
}

impl Corner {
    pub fn place(&self) -> IVec3 {
        (self.vertex.position / GRID).round().as_ivec3()
    }

    /// The point of an edge at which the heaviest nodes of its two ends weigh the same.
    fn handover(&self, other: &Self) -> Self {
        // Both triangles at an edge must round it alike.
        let [a, b] = if self.weights.heaviest() < other.weights.heaviest() {
            [self, other]
        } else {
            [other, self]
        };
        let lead =
            |at: &Self| at.weights.of(a.weights.heaviest()) - at.weights.of(b.weights.heaviest());
        a.lerp(b, (lead(a) / (lead(a) - lead(b)).max(1e-6)).clamp(0.1, 0.9))
    }

    pub fn lerp(&self, to: &Self, t: f32) -> Self {
        let [a, b] = [self.vertex, to.vertex];
        let normal = a.normal.lerp(b.normal, t).normalize_or(a.normal);
        let vertex = Vertex::new(
            a.position.lerp(b.position, t),
            normal,
            a.uv.lerp(b.uv, t),
            a.colour().lerp(b.colour(), t),
        );
        let own = self.weights.iter().map(|(node, weight)| (node, weight * (1.0 - t)));
        Self {
            vertex,
            second_uv: self.second_uv.lerp(to.second_uv, t),
            weights: Weights::new(
                own.chain(to.weights.iter().map(|(node, weight)| (node, weight * t))),
            ),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Face {
    pub corners: [Corner; 3],
    /// A place among the model's placed meshes, or nothing for the face of a cut.
    pub material: Option<usize>,
    /// Whether it is part of a shell that is inside out, so that only its far side shows, as an outline.
    pub is_outline: bool,
}

impl Face {
    pub fn positions(&self) -> [Vec3; 3] {
        self.corners.each_ref().map(|corner| corner.vertex.position)
    }

    pub fn area(&self) -> f32 {
        let [a, b, c] = self.positions();
        0.5 * (b - a).cross(c - a).length()
    }

    /// The node that moves all three corners most, if that is one node.
    pub fn sole_node(&self) -> Option<u32> {
        let [a, b, c] = self.corners.each_ref().map(|corner| corner.weights.heaviest());
        (a == b && a == c).then_some(a)
    }

    /// Cut along the lines where one node takes over from another, with each part's node.
    pub fn parts(&self) -> Vec<(u32, Self)> {
        let nodes = self.corners.map(|corner| corner.weights.heaviest());
        let face = |owner: Corner, corners| (owner.weights.heaviest(), Self { corners, ..*self });
        let turned = |first: usize| [0, 1, 2].map(|i| self.corners[(first + i) % 3]);
        if let Some(odd) = (0..3).find(|i| nodes[(i + 1) % 3] == nodes[(i + 2) % 3]) {
            let [a, b, c] = turned(odd);
            let [ab, ac] = [b, c].map(|other| a.handover(&other));
            return vec![face(a, [a, ab, ac]), face(b, [ab, b, c]), face(b, [ab, c, ac])];
        }
        let [a, b, c] = self.corners;
        let middle = a.lerp(&b, 0.5).lerp(&c, 1.0 / 3.0);
        let quad = |[a, b, c]: [Corner; 3]| {
            [face(a, [a, a.handover(&b), middle]), face(a, [a, middle, a.handover(&c)])]
        };
        (0..3).map(turned).flat_map(quad).collect()
    }
}

pub fn area(faces: &[Face]) -> f32 {
    faces.iter().map(Face::area).sum()
}

pub fn centroid(faces: &[Face]) -> Vec3 {
    let moment = |face: &Face| face.positions().iter().sum::<Vec3>() * face.area() / 3.0;
    faces.iter().map(moment).sum::<Vec3>() / area(faces)
}

/// The triangles of the `nth` mesh that have an area, moved by `transform`.
pub fn faces_of(placed: &Placed, nth: usize, transform: Affine3A) -> impl Iterator<Item = Face> {
    let mesh = placed.baked();
    let is_outline = is_inside_out(&mesh);
    let corner = |(index, &(mut vertex)): (usize, &Vertex)| {
        vertex.position = transform.transform_point3(vertex.position);
        vertex.normal = transform.transform_vector3(vertex.normal).normalize_or(Vec3::Z);
        let weights =
            placed.weights(index).map(|(bone, weight)| (placed.bones[bone].node as u32, weight));
        let second_uv = placed.surface.second_uvs.get(index).copied().unwrap_or_default();
        Corner { vertex, second_uv, weights: Weights::new(weights) }
    };
    let corners: Vec<Corner> = mesh.vertices.iter().enumerate().map(corner).collect();
    let face = move |triangle: [u32; 3]| Face {
        corners: triangle.map(|index| corners[index as usize]),
        material: Some(nth),
        is_outline,
    };
    mesh.triangles.into_iter().map(face).filter(|face| face.area() > 1e-7)
}

/// Whether it is single-sided and nearly closed, and its triangles face inwards.
fn is_inside_out(mesh: &Mesh) -> bool {
    let middle = mesh.positions().sum::<Vec3>() / mesh.vertices.len() as f32;
    let (mut volume, mut area, mut opening) = (0.0, 0.0, Vec3::ZERO);
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position - middle);
        let normal = (b - a).cross(c - a);
        volume += a.dot(normal);
        area += normal.length();
        opening += normal;
    }
    !mesh.double_sided && volume < 0.0 && opening.length() < 0.2 * area
}

/// A mesh, the nodes that its joints stand for, and its second texture coordinates.
pub struct Skinned {
    pub mesh: Mesh,
    pub bones: Vec<u32>,
    pub second_uvs: Vec<Vec2>,
}

/// Meshes of the `blank`'s material.
pub fn skinned(faces: &[&Face], blank: &Mesh) -> Vec<Skinned> {
    let mut meshes = Vec::new();
    let mut rest = faces.iter().peekable();
    while rest.peek().is_some() {
        let mut mesh = blank.blank();
        let mut second_uvs = Vec::new();
        let mut palette = Palette::default();
        let mut places = FxHashMap::with_capacity_and_hasher(rest.len(), Default::default());
        while let Some(face) = rest
            .next_if(|face| palette.has_room(&face.corners.each_ref().map(|corner| corner.weights)))
        {
            let triangle = face.corners.each_ref().map(|Corner { vertex, second_uv, weights }| {
                let key = (
                    bytemuck::cast::<Vertex, [u64; 5]>(*vertex),
                    bytemuck::cast::<Vec2, u64>(*second_uv),
                    weights.heaviest(),
                );
                *places.entry(key).or_insert_with(|| {
                    mesh.vertices.push(*vertex);
                    mesh.influences.push(palette.influence(weights));
                    second_uvs.push(*second_uv);
                    mesh.vertices.len() as u32 - 1
                })
            });
            mesh.triangles.push(triangle);
        }
        meshes.push(Skinned { mesh, bones: palette.joints, second_uvs });
    }
    meshes
}
