//! Takes the triangles of a figure's pieces back to the frames of the primitives that they were cut from.

use super::pieces::PieceNode;
use super::primitive::{MeshPrimitive, MeshVertex};
use super::sources::{Sources, inverse_or_identity};
use super::vertices::FileVertex;
use crate::cut::Piece;
use crate::gibbing::{Inside, Material, PiecePart};
use crate::model::skin::Weights;
use glam::{Affine3A, DVec3, Vec3};
use std::collections::{BTreeMap, BTreeSet};

/// A vertex keeps at most this many bone weights, which is as many as every engine reads.
const INFLUENCES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// Triangles that the model came with.
    Surface,
    /// Triangles that close the model's own holes, in its material.
    Patch,
    /// Triangles that close the cuts between this piece and the given piece. With `None`, they are not
    /// split by neighbour.
    Cap(Inside, Option<usize>),
}

/// The triangles of one piece that have one role and were cut from one primitive of the model.
pub struct Part {
    pub piece: usize,
    pub source: usize,
    pub role: Role,
    /// The pieces that hide this cap or patch, which is drawn once any of them is gone. The set is
    /// empty for a surface, which is always drawn.
    pub covered_by: BTreeSet<usize>,
    pub mesh: MeshPrimitive,
}

/// Splits each of the `pieces` into its parts, and returns all the parts in the order of the pieces.
pub fn of(sources: &Sources, pieces: &[PieceNode], is_prop: bool) -> Vec<Part> {
    let cut = sources.anatomy.body.pieces();
    let mut parts = Vec::new();
    for (piece, node) in pieces.iter().enumerate() {
        let mut sorter = Sorter { sources, is_prop, meshes: BTreeMap::new() };
        for look in &node.parts {
            sorter.add_surface(look);
            sorter.add_closures(look);
        }
        for ((role, source), mut mesh) in sorter.meshes {
            for vertex in &mut mesh.vertices {
                vertex.weights = Weights::new(vertex.weights.iter().take(INFLUENCES));
            }
            let covered_by = match role {
                Role::Surface => BTreeSet::new(),
                Role::Patch | Role::Cap(_, None) => neighbours(cut, piece),
                Role::Cap(_, Some(met)) => across_cuts(cut, piece, met),
            };
            parts.push(Part { piece, source, role, covered_by, mesh });
        }
    }
    parts
}

/// The parent and children of a `piece`, and the pieces that it shares a cut with.
pub fn neighbours(all: &[Piece], piece: usize) -> BTreeSet<usize> {
    let touches = |a: usize, b: usize| {
        all[a].parent == Some(b) || all[a].meetings.values().any(|&met| met == b)
    };
    (0..all.len()).filter(|&it| it != piece && (touches(piece, it) || touches(it, piece))).collect()
}

/// The pieces on the far side of the cuts between `piece` and `met`. There are more than `met` alone if
/// that side was cut again.
fn across_cuts(all: &[Piece], piece: usize, met: usize) -> BTreeSet<usize> {
    let cuts = || all[piece].meetings.iter().filter(|(_, other)| **other == met);
    let shares = |&other: &usize| cuts().any(|(cut, _)| all[other].meetings.contains_key(cut));
    (0..all.len()).filter(|&other| other != piece).filter(shares).chain([met]).collect()
}

/// Sorts the triangles of one piece by role and by source.
struct Sorter<'a> {
    sources: &'a Sources<'a>,
    /// A shard has too many neighbours for a draw call against each, so all of its caps are one part.
    is_prop: bool,
    meshes: BTreeMap<(Role, usize), MeshPrimitive>,
}

impl Sorter<'_> {
    /// Adds the model's own triangles in a `look`, with the winding that they had in the model.
    fn add_surface(&mut self, look: &PiecePart) {
        let origin = |index: u32| &look.origins.vertices[index as usize];
        let mut places = vec![None; look.mesh.vertices.len()];
        for (&triangle, &whole) in look.mesh.triangles.iter().zip(&look.origins.triangles) {
            let instance = self.sources.instance(origin(triangle[0]).mesh as usize);
            let own = &self.sources.all[instance.source].primitive.mesh;
            let mesh = self.meshes.entry((Role::Surface, instance.source)).or_default();
            let mut corners = triangle.map(|index| {
                *places[index as usize].get_or_insert_with(|| {
                    mesh.vertices.push(self.sources.vertex_at(origin(index)));
                    mesh.vertices.len() as u32 - 1
                })
            });
            // The cutter flips some triangles to give each shell a consistent winding. This undoes the flip.
            let position = |vertex: usize| own.vertices[vertex].position;
            let cut = area_normal(triangle.map(|index| origin(index).blend(position)));
            let uncut = area_normal(own.triangles[whole as usize].map(|it| position(it as usize)));
            if (cut.dot(uncut) < 0.0) != (instance.transform.matrix3.determinant() < 0.0) {
                corners.reverse();
            }
            mesh.triangles.push(corners);
        }
    }

    /// Adds the patches or the caps of a `look`. Each vertex takes the skin weights and morph offsets
    /// of the surface point that is its origin.
    fn add_closures(&mut self, look: &PiecePart) {
        let sources = self.sources;
        let origin = |index: u32| &look.origins.vertices[index as usize];
        let source_at = |index: u32| sources.instance(origin(index).mesh as usize).source;
        let frame_of =
            |source: usize| (sources.all[source].node, sources.all[source].skin.is_some());
        // All of a node's caps are assigned to one of its primitives, so that they take one draw call.
        let mut cap_sources = BTreeMap::new();
        let mut places = BTreeMap::new();
        for (nth, &triangle) in
            look.mesh.triangles.iter().enumerate().skip(look.origins.triangles.len())
        {
            let first = source_at(triangle[0]);
            let (role, source) = match &look.material {
                Material::Cap(inside, ranges) => {
                    let range =
                        ranges.iter().find(|it| !self.is_prop && it.triangles.contains(&nth));
                    (
                        Role::Cap(*inside, range.map(|it| it.meets)),
                        *cap_sources.entry(frame_of(first)).or_insert(first),
                    )
                }
                Material::Model(mesh) => (Role::Patch, sources.instance(*mesh).source),
                Material::BuiltIn => return,
            };
            // A vertex whose origin is on another node borrows the origin of a vertex on this node,
            // from the same triangle if possible.
            let is_on_node = |index: &u32| frame_of(source_at(*index)) == frame_of(source);
            let lender = triangle.into_iter().find(is_on_node);
            let Some(lender) = lender.or((0..look.mesh.vertices.len() as u32).find(is_on_node))
            else {
                continue;
            };
            let mesh = self.meshes.entry((role, source)).or_default();
            let mut corners = triangle.map(|index| {
                *places.entry((role, source, index)).or_insert_with(|| {
                    let near = Some(index).filter(is_on_node).unwrap_or(lender);
                    mesh.vertices.push(closure_vertex(sources, look, source, index, near));
                    mesh.vertices.len() as u32 - 1
                })
            });
            if sources.linear_map_at(origin(lender)).determinant() < 0.0 {
                corners.reverse();
            }
            mesh.triangles.push(corners);
        }
    }
}

/// The cap or patch vertex at `index` in a `look`, in the frame of a `source`. It is skinned like the
/// origin of the vertex `near`.
fn closure_vertex(
    sources: &Sources,
    look: &PiecePart,
    source: usize,
    index: u32,
    near: u32,
) -> MeshVertex {
    let (vertex, origin) =
        (&look.mesh.vertices[index as usize], &look.origins.vertices[near as usize]);
    let on_surface = sources.vertex_at(origin);
    let to_model = sources.linear_map_at(origin);
    let placed = sources.instance(origin.mesh as usize).placed;
    let offset = vertex.position - origin.blend(|vertex| placed.position(vertex));
    let to_node = inverse_or_identity(Affine3A::from_mat3(to_model.into()));
    let painted = match look.material {
        Material::Model(_) => {
            FileVertex::without_material(vertex, &sources.all[source].primitive.surface)
        }
        Material::Cap(..) | Material::BuiltIn => FileVertex::plain(vertex),
    };
    let own = FileVertex {
        position: on_surface.own.position + to_node.transform_vector3(offset),
        normal: to_model.transpose() * vertex.normal,
        tangent: on_surface.own.tangent,
        ..painted
    };
    MeshVertex { own, ..on_surface }
}

fn area_normal(corners: [Vec3; 3]) -> DVec3 {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a)
}
