//! Sorts the triangles of a figure's pieces back into the primitives that they were cut from.

use super::primitive::{CutPrimitive, MarkedVertex, Stump};
use crate::cut::Origin;
use crate::export::Export;
use crate::export::anchors::inverse_or_identity;
use crate::export::pieces::PieceNode;
use crate::export::vertices::FileVertex;
use crate::gibbing::{Material, PiecePart};
use crate::model::skin::Weights;
use crate::model::{Placed, Primitive};
use glam::{Affine3A, Mat3A, Vec3};
use std::collections::{BTreeMap, BTreeSet};

/// The primitives of each node that has any.
pub type CutMeshes = BTreeMap<usize, Vec<CutPrimitive>>;

/// One instance of one of the model's primitives.
struct Source<'a> {
    placed: Placed,
    primitive: &'a Primitive,
    /// From the primitive's frame to its node's. The stand-in has all instances in one primitive.
    instance: Affine3A,
}

struct Sorter<'a> {
    export: &'a Export,
    first_tag: u32,
    /// Those that were cut come first, in the order that origins count them.
    sources: Vec<Source<'a>>,
    /// For each source, which of its triangles some piece has.
    is_taken: Vec<Vec<bool>>,
    of_node: CutMeshes,
}

pub fn cut_meshes(export: &Export, pieces: &[PieceNode]) -> CutMeshes {
    let mut sorter = Sorter::new(export);
    for (index, piece) in pieces.iter().enumerate() {
        for part in &piece.parts {
            sorter.add_surface(index, part);
        }
    }
    sorter.add_leftovers(pieces);
    for (index, piece) in pieces.iter().enumerate() {
        sorter.add_stumps(index, &piece.parts);
    }
    sorter.of_node
}

impl<'a> Sorter<'a> {
    fn new(export: &'a Export) -> Self {
        let anatomy = &export.figure.anatomy;
        let model = &anatomy.model;
        let all: Vec<Placed> = model.place_meshes(&model.pose(None), &anatomy.nodes).collect();
        let mut sources = Vec::new();
        let mut of_node: CutMeshes = BTreeMap::new();
        for instances in all.chunk_by(|a, b| (a.node, a.part) == (b.node, b.part)) {
            let Placed { node, part, .. } = instances[0];
            let primitive = &model.parts(&model.nodes[node])[part];
            for (nth, placed) in instances.iter().enumerate() {
                let instance = model.nodes[node].instances.get(nth).copied().unwrap_or_default();
                sources.push(Source { placed: placed.clone(), primitive, instance });
            }
            let mut cut = CutPrimitive::default();
            cut.influences = (0..primitive.mesh.vertices.len())
                .map(|vertex| instances[0].weights(vertex).count())
                .max()
                .unwrap_or(0);
            of_node.entry(node).or_default().push(cut);
        }
        let cut_nodes: BTreeSet<usize> = anatomy.meshes.iter().map(|placed| placed.node).collect();
        sources.sort_by_key(|source| !cut_nodes.contains(&source.placed.node));
        let is_taken = sources
            .iter()
            .map(|source| vec![false; source.primitive.mesh.triangles.len()])
            .collect();
        Self { export, first_tag: export.first_tag(), sources, is_taken, of_node }
    }

    /// The triangles of a `part` that the model came with.
    fn add_surface(&mut self, piece: usize, part: &PiecePart) {
        let tag = self.first_tag + piece as u32;
        let origin = |index: u32| &part.origins.vertices[index as usize];
        let mut places = BTreeMap::new();
        for (&(mut triangle), &whole) in part.mesh.triangles.iter().zip(&part.origins.triangles) {
            let mesh = origin(triangle[0]).mesh as usize;
            let source = &self.sources[mesh];
            self.is_taken[mesh][whole as usize] = true;
            // The cutter turns triangles over, to have all the faces of a shell agree.
            let normal = area_normal(
                triangle.map(|index| origin(index).blend(|vertex| source.position(vertex))),
            );
            let whole = source.primitive.mesh.triangles[whole as usize];
            let is_turned =
                normal.dot(area_normal(whole.map(|vertex| source.position(vertex as usize)))) < 0.0;
            if is_turned != source.is_mirrored() {
                triangle.reverse();
            }
            let vertex =
                |index: u32| self.sources[origin(index).mesh as usize].vertex(origin(index), tag);
            primitive_of(&mut self.of_node, source).add_surface(&mut places, triangle, vertex);
        }
    }

    /// Triangles that no piece has, because they were left out, have no area or repeat another.
    fn add_leftovers(&mut self, pieces: &[PieceNode]) {
        for (mesh, (source, is_taken)) in self.sources.iter().zip(&self.is_taken).enumerate() {
            let mut places_of_piece: BTreeMap<usize, BTreeMap<u32, u32>> = BTreeMap::new();
            let triangles = source.primitive.mesh.triangles.iter().zip(is_taken);
            for (&(mut triangle), _) in triangles.filter(|(_, is_taken)| !**is_taken) {
                let piece = carrier(self.export, pieces, &source.placed, triangle[0] as usize);
                if source.is_mirrored() {
                    triangle.reverse();
                }
                let vertex = |index| {
                    source.vertex(
                        &Origin::of_vertex(mesh as u32, index),
                        self.first_tag + piece as u32,
                    )
                };
                primitive_of(&mut self.of_node, source).add_surface(
                    places_of_piece.entry(piece).or_default(),
                    triangle,
                    vertex,
                );
            }
        }
    }

    /// The caps and patches of a piece that can lose a neighbour. It never outlasts those it hangs from.
    fn add_stumps(&mut self, piece: usize, parts: &[PiecePart]) {
        let figure = &self.export.figure.figure;
        let ranges = |part: &PiecePart| match &part.material {
            Material::Cap(_, ranges) => ranges.clone(),
            Material::BuiltIn | Material::Model(_) => Vec::new(),
        };
        let can_be_bared =
            parts.iter().flat_map(ranges).any(|range| !figure.hangs_from(piece, range.meets));
        if !can_be_bared && !figure.parents.contains(&Some(piece)) {
            return;
        }
        for part in parts {
            let mut hidden = ranges(part);
            hidden.retain(|range| figure.hangs_from(piece, range.meets));
            for (index, &triangle) in
                part.mesh.triangles.iter().enumerate().skip(part.origins.triangles.len())
            {
                if !hidden.iter().any(|range| range.triangles.contains(&index)) {
                    self.add_stump(piece, part, triangle);
                }
            }
        }
    }

    fn add_stump(&mut self, piece: usize, part: &PiecePart, triangle: [u32; 3]) {
        let (stump, mesh) = match part.material {
            Material::BuiltIn => return,
            Material::Cap(..) => {
                (Stump::Cap, part.origins.vertices[triangle[0] as usize].mesh as usize)
            }
            Material::Model(mesh) => (Stump::Patch, mesh),
        };
        let host = &self.sources[mesh];
        // A corner moves as its origin does. One whose origin is on another node borrows a neighbour's.
        let origin = |index: u32| {
            let origin = part.origins.vertices[index as usize];
            let placed = &self.sources[origin.mesh as usize].placed;
            (placed.node == host.placed.node && placed.is_skinned == host.placed.is_skinned)
                .then_some(origin)
        };
        let borrowed =
            triangle.into_iter().find_map(origin).unwrap_or(Origin::of_vertex(mesh as u32, 0));
        let mut corners = triangle.map(|index| {
            let origin = origin(index).unwrap_or(borrowed);
            let source = &self.sources[origin.mesh as usize];
            let vertex = &part.mesh.vertices[index as usize];
            let near = source.vertex(&origin, self.first_tag + piece as u32);
            let to_model = source.node_to_model(&origin);
            let offset = vertex.position - origin.blend(|vertex| source.placed.position(vertex));
            let position =
                near.own.position + inverse_or_identity(to_model).transform_vector3(offset);
            let look = match stump {
                Stump::Cap => FileVertex::plain(vertex),
                Stump::Patch => FileVertex::without_material(vertex, &host.placed.surface),
            };
            let own = FileVertex {
                position,
                normal: to_model.matrix3.transpose() * vertex.normal,
                tangent: near.own.tangent,
                uvs: [look.uvs[0], near.own.uvs[1]],
                colour: look.colour,
            };
            MarkedVertex { own, ..near }
        });
        if self.sources[borrowed.mesh as usize].node_to_model(&borrowed).matrix3.determinant() < 0.0
        {
            corners.reverse();
        }
        primitive_of(&mut self.of_node, host).add_stump(stump, corners);
    }
}

impl Source<'_> {
    /// In the node's frame, before any morph.
    fn position(&self, vertex: usize) -> Vec3 {
        self.instance.transform_point3(self.primitive.mesh.vertices[vertex].position)
    }

    fn is_mirrored(&self) -> bool {
        self.instance.matrix3.determinant() < 0.0
    }

    /// What the skin or the node does to directions at an `origin`, at rest.
    fn node_to_model(&self, origin: &Origin) -> Affine3A {
        let of_vertex = |vertex: usize| -> Mat3A {
            let bones = self.placed.weights(vertex);
            bones.map(|(bone, weight)| self.placed.bones[bone].transform.matrix3 * weight).sum()
        };
        Affine3A::from_mat3(origin.blend(of_vertex).into()) * inverse_or_identity(self.instance)
    }

    /// The point of the surface at an `origin`, with all that the primitive's vertices have.
    fn vertex(&self, origin: &Origin, tag: u32) -> MarkedVertex {
        let Primitive { mesh, surface, joints, targets, .. } = self.primitive;
        let normal_map = inverse_or_identity(self.instance).matrix3.transpose();
        let of_file = |vertex: usize| FileVertex::without_material(&mesh.vertices[vertex], surface);
        let tangent = origin.blend(|vertex| mesh.vertices[vertex].tangent());
        let own = FileVertex {
            position: origin.blend(|vertex| self.position(vertex)),
            normal: normal_map * origin.blend(|vertex| mesh.vertices[vertex].normal),
            tangent: self
                .instance
                .transform_vector3(tangent.truncate())
                .extend(if self.is_mirrored() { -tangent.w } else { tangent.w }),
            uvs: [
                origin.blend(|vertex| of_file(vertex).uvs[0]),
                origin.blend(|vertex| mesh.vertices[vertex].second_uv),
            ],
            colour: origin.blend(|vertex| of_file(vertex).colour),
        };
        let weights = origin.shares().flat_map(|(vertex, share)| {
            self.placed.weights(vertex).map(move |(bone, weight)| (joints[bone], weight * share))
        });
        let offset = |offsets: &[Vec3]| {
            origin.blend(|vertex| offsets.get(vertex).copied().unwrap_or_default())
        };
        let morphs = targets.iter().map(|target| {
            [
                self.instance.transform_vector3(offset(&target.positions)),
                normal_map * offset(&target.normals),
            ]
        });
        MarkedVertex {
            own,
            weights: self.placed.is_skinned.then(|| Weights::new(weights)),
            morphs: morphs.collect(),
            tag,
            serial: 0,
        }
    }
}

fn primitive_of<'m>(of_node: &'m mut CutMeshes, source: &Source) -> &'m mut CutPrimitive {
    &mut of_node.entry(source.placed.node).or_default()[source.placed.part]
}

/// The piece that a `vertex` goes with: the nearest of those on the first joint above it that has any.
fn carrier(export: &Export, pieces: &[PieceNode], placed: &Placed, vertex: usize) -> usize {
    let anatomy = &export.figure.anatomy;
    let mover = placed.weights(vertex).next().map(|(bone, _)| placed.bones[bone].node);
    let mut above = std::iter::successors(mover, |&node| anatomy.model.nodes[node].parent);
    let joint = above.find(|&node| anatomy.pieces.iter().any(|&(joint, _)| joint == node));
    let point = placed.position(vertex);
    let on_joint = (0..pieces.len())
        .filter(|&piece| joint.is_none_or(|joint| anatomy.pieces[piece].0 == joint));
    on_joint
        .min_by_key(|&piece| pieces[piece].centre.distance_squared(point).to_bits())
        .unwrap_or(0)
}

fn area_normal([a, b, c]: [Vec3; 3]) -> glam::DVec3 {
    (b - a).as_dvec3().cross((c - a).as_dvec3())
}
