//! The piece table: all that an engine's script must know of a figure. It is computed here so that the
//! four scripts need not each compute it.
//!
//! Unity's JSON reader takes no null and no list of lists. So a missing index is −1, a missing name is
//! empty, and lists of vectors are flattened. Points and directions are in the model's frame, at rest.

use super::bones::{Bone, Bones};
use super::hulls::{self, Hull};
use super::parts::{self, Part, Role};
use super::pieces::PieceNode;
use super::sources::{Source, Sources, inverse_or_identity};
use super::vertices::Bounds;
use super::{Export, FORMAT_VERSION, rig};
use crate::cut;
use crate::model::Model;
use crate::model::clip::Property;
use glam::{Affine3A, Mat4, Vec3};
use serde::Serialize;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// A piece offers at most this many sides to lie on.
const MAX_SIDES: usize = 8;
/// The least thickness of a hull's box, as a share of the model's size.
const THINNEST_BOX: f32 = 0.005;
/// A piece is grounded if it comes this close to the model's lowest point, as a share of the model's size.
const BASE_HEIGHT: f32 = 0.03;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Table {
    version: u32,
    /// The longest side of the model's bounding box.
    pub size: f32,
    pub is_prop: bool,
    /// The name of the clip that the demo plays.
    clip: String,
    pub sources: Vec<SourceRow>,
    pub bones: Vec<BoneRow>,
    pub parts: Vec<PartRow>,
    pub pieces: Vec<PieceRow>,
}

/// One of the model's primitives, with the facts that a script uses to find it in a game's character.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SourceRow {
    /// The node's index in the model's file, and the primitive's index in that node's mesh.
    pub node: usize,
    pub primitive: usize,
    /// The node's name, or empty if another node with a mesh has the same name.
    name: String,
    /// For a mesh with no skin, the name of the nearest joint or animated node at or above the mesh's node.
    mover: String,
    material: String,
    triangles: usize,
    is_skinned: bool,
    /// Whether the mesh was cut. A script treats a mesh that was left out like an attachment of the
    /// game's, such as a weapon.
    is_cut: bool,
    /// The diagonal of the primitive's bounding box in its node's frame. It reveals any scale that an
    /// importer has baked in.
    size: f32,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct BoneRow {
    /// The index of the bone's node in the model's file.
    pub node: usize,
    /// The joint's name, or for a mesh with no skin the name of the nearest joint or animated node at
    /// or above it. It is empty if that name is not unique.
    name: String,
    /// Whether the bone is a mesh that no joint and no clip moves, and so follows the model's root.
    is_fixed: bool,
    /// The bone's joint index in its skin, and that skin's joint count. They are −1 and 0 for a mesh
    /// with no skin.
    pub bind: i64,
    binds: usize,
    /// The transform from the model's frame to that of the node in `name`, at rest.
    pub inverse: Mat4,
    /// The transform from the model's frame to that of the mesh's vertices, at rest.
    pub to_mesh: Mat4,
    /// The piece that takes with it whatever a game attaches to this bone.
    piece: usize,
}

/// The node `gib_part_N` of gibs.glb.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PartRow {
    pub piece: usize,
    pub source: usize,
    /// Whether the model came with these triangles.
    pub is_surface: bool,
    pub is_cap: bool,
    /// A cap or a patch is drawn only if one of these pieces is missing.
    pub covered_by: BTreeSet<usize>,
    /// For each joint of the part's skin, its index in the table's `bones`.
    pub bones: Vec<usize>,
    /// For each of the part's morph targets, the index of the same target in the source primitive.
    pub targets: Vec<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct PieceRow {
    pub name: String,
    pub parent: i64,
    /// The piece itself, and then the descendants that come off with it.
    pub limb: Vec<usize>,
    pub neighbours: BTreeSet<usize>,
    pub is_trunk: bool,
    /// Whether the piece reaches down to the model's base. A prop keeps only the shards that are joined
    /// to such a piece.
    pub is_grounded: bool,
    pub is_vital: bool,
    pub bleeds: bool,
    pub mass: f32,
    pub radius: f32,
    pub centre: Vec3,
    /// The principal moments of inertia for a mass of 1, about the three `axes`.
    pub moments: Vec3,
    pub axes: Vec<f32>,
    /// The outward normals of the faces that the piece can lie on.
    pub sides: Vec<f32>,
    /// The bones that move the piece, the main bone first. The piece follows the first of them that a
    /// game's character has.
    pub bones: Vec<usize>,
    pub hulls: Vec<Hull>,
    /// The centre and then the normal of the wound that the piece leaves on its parent. It is empty if
    /// there is no wound.
    pub stump: Vec<f32>,
}

impl Table {
    pub fn new(
        export: &Export,
        sources: &Sources,
        pieces: &[PieceNode],
        parts: &[Part],
        bones: &Bones,
    ) -> Self {
        let anatomy = &export.figure.anatomy;
        let Bounds { min, max } =
            Bounds::around(anatomy.meshes.iter().flat_map(|placed| placed.positions()));
        let size = (max - min).max_element();
        let movers = Movers::new(&anatomy.model);
        let rows = Rows {
            export,
            pieces,
            parts,
            bones,
            movers,
            size,
            floor: min.y,
            pulls: pulls(parts, bones),
        };
        let carriers = rows.carriers();
        let part_row = |(part, own): (&Part, &BTreeMap<u32, usize>)| PartRow {
            piece: part.piece,
            source: part.source,
            is_surface: part.role == Role::Surface,
            is_cap: matches!(part.role, Role::Cap(..)),
            covered_by: part.covered_by.clone(),
            bones: own.values().copied().collect(),
            targets: part.mesh.moving_targets(),
        };
        Self {
            version: FORMAT_VERSION,
            size,
            is_prop: export.figure.figure.is_prop,
            clip: anatomy
                .clip
                .and_then(|it| rig::clip_name(&anatomy.model, it))
                .unwrap_or_default(),
            sources: sources.all.iter().map(|source| rows.source(source)).collect(),
            bones: bones.all.iter().map(|bone| rows.bone(bone, &carriers)).collect(),
            parts: parts.iter().zip(&bones.of_parts).map(part_row).collect(),
            pieces: (0..pieces.len()).map(|piece| rows.piece(piece)).collect(),
        }
    }

    /// The table as JSON. It goes through text so that each `f32` keeps its short form, and is not
    /// widened to an `f64`'s digits.
    pub fn json(&self) -> Value {
        let text = serde_json::to_string(self).expect("its keys are strings");
        serde_json::from_str(&text).expect("it has just been written")
    }
}

/// The movers of a model: the joints of its skins, and the nodes that its clips move. glTF optimisers
/// keep these nodes, and few others.
struct Movers<'a> {
    model: &'a Model,
    nodes: BTreeSet<usize>,
}

impl<'a> Movers<'a> {
    fn new(model: &'a Model) -> Self {
        let channels = model.clips.iter().flat_map(|clip| &clip.channels);
        let placing = channels.filter(|it| !matches!(it.property, Property::Weights(_)));
        let moving = placing.filter(|it| it.values.iter().any(|value| *value != it.values[0]));
        let joints = model.skins.iter().flat_map(|skin| skin.joints.iter().copied());
        Self { model, nodes: moving.map(|channel| channel.node).chain(joints).collect() }
    }

    fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&below| self.model.nodes[below].parent)
    }

    /// The nearest mover at or above a `node`.
    fn of(&self, node: usize) -> Option<usize> {
        self.lineage(node).find(|above| self.nodes.contains(above))
    }

    fn name(&self, mover: Option<usize>) -> String {
        mover.map_or_else(String::new, |it| sole_name(self.model, it, self.nodes.iter().copied()))
    }
}

/// The name of a `node`, or an empty one if any other of these `nodes` has the same.
fn sole_name(model: &Model, node: usize, mut nodes: impl Iterator<Item = usize>) -> String {
    let name = &model.nodes[node].name;
    let is_shared = nodes.any(|other| other != node && model.nodes[other].name == *name);
    name.clone().filter(|_| !is_shared).unwrap_or_default()
}

/// For each pair of a piece and a bone, the sum of that bone's skin weights over the piece's vertices.
fn pulls(parts: &[Part], bones: &Bones) -> BTreeMap<(usize, usize), f32> {
    let mut pulls = BTreeMap::new();
    for (index, part) in parts.iter().enumerate() {
        for (bone, weight) in part.mesh.vertices.iter().flat_map(|it| bones.weights(index, it)) {
            *pulls.entry((part.piece, bone)).or_default() += weight;
        }
    }
    pulls
}

/// What the rows of a table are made from.
struct Rows<'a> {
    export: &'a Export,
    pieces: &'a [PieceNode],
    parts: &'a [Part],
    bones: &'a Bones,
    movers: Movers<'a>,
    size: f32,
    /// The height of the model's lowest point.
    floor: f32,
    pulls: BTreeMap<(usize, usize), f32>,
}

impl Rows<'_> {
    fn source(&self, source: &Source) -> SourceRow {
        let model = self.movers.model;
        let with_meshes = (0..model.nodes.len()).filter(|&node| model.nodes[node].mesh.is_some());
        let material =
            source.primitive.surface.material.and_then(|it| model.appearance.materials.get(it));
        let positions = |instance: &Affine3A| {
            let instance = *instance;
            source.primitive.mesh.positions().map(move |point| instance.transform_point3(point))
        };
        let Bounds { min, max } = Bounds::around(source.instances.iter().flat_map(positions));
        SourceRow {
            node: model.nodes[source.node].number,
            primitive: source.place,
            name: sole_name(model, source.node, with_meshes),
            mover: self.movers.name(self.movers.of(source.node).filter(|_| source.skin.is_none())),
            material: material.and_then(|it| it["name"].as_str()).unwrap_or_default().into(),
            triangles: source.triangles(),
            is_skinned: source.skin.is_some(),
            is_cut: source.is_cut,
            size: min.distance(max),
        }
    }

    /// For each joint or mover, the piece that it moves most. An accessory carries nothing, so that a gun
    /// stays in the hand when the sword beside it is shot away.
    fn carriers(&self) -> BTreeMap<usize, usize> {
        let pieces = self.export.figure.anatomy.body.pieces();
        let mut pulls = Vec::from_iter(&self.pulls);
        pulls.retain(|((piece, _), _)| pieces[*piece].part != cut::Part::Accessory);
        pulls.sort_by(|a, b| a.1.total_cmp(b.1));
        let carrier = |(&(piece, bone), _): (&(usize, usize), &f32)| {
            let node = self.bones.all[bone].node;
            (self.movers.of(node).unwrap_or(node), piece)
        };
        // The map keeps the last entry for each node, which after the sort is the piece with the most weight.
        pulls.into_iter().map(carrier).collect()
    }

    fn bone(&self, bone: &Bone, carriers: &BTreeMap<usize, usize>) -> BoneRow {
        let figure = &self.export.figure;
        let mover = self.movers.of(bone.node);
        let root = figure.figure.parents.iter().position(Option::is_none).unwrap_or(0);
        let carrier = self.movers.lineage(bone.node).find_map(|node| carriers.get(&node).copied());
        let rest = mover.map_or(Affine3A::IDENTITY, |mover| figure.anatomy.nodes[mover]);
        BoneRow {
            node: figure.anatomy.model.nodes[bone.node].number,
            name: self.movers.name(mover),
            is_fixed: mover.is_none(),
            bind: bone.bind.map_or(-1, |(bind, _)| bind as i64),
            binds: bone.bind.map_or(0, |(_, count)| count),
            inverse: inverse_or_identity(rest).into(),
            to_mesh: inverse_or_identity(bone.mesh_to_model).into(),
            piece: carrier.unwrap_or(root),
        }
    }

    fn piece(&self, piece: usize) -> PieceRow {
        let (figure, anatomy) = (&self.export.figure.figure, &self.export.figure.anatomy);
        let (all, node) = (anatomy.body.pieces(), &self.pieces[piece]);
        let others = || (0..all.len()).filter(move |&other| other != piece);
        let hanging = others().filter(|&other| !figure.is_prop && figure.hangs_from(other, piece));
        let mut pulls = Vec::from_iter(self.pulls.range((piece, 0)..(piece + 1, 0)));
        pulls.sort_by_key(|&(&(_, bone), pull)| {
            std::cmp::Reverse((self.bones.all[bone].node == all[piece].node, pull.to_bits()))
        });
        let shape = &node.shape;
        let sides = shape.sides.iter().step_by(shape.sides.len().div_ceil(MAX_SIDES).max(1));
        PieceRow {
            name: node.name.clone(),
            parent: all[piece].parent.map_or(-1, |parent| parent as i64),
            limb: std::iter::once(piece).chain(hanging).collect(),
            neighbours: parts::neighbours(all, piece),
            is_trunk: !figure.is_prop
                && (all[piece].parent.is_none() || all[piece].part == cut::Part::Trunk),
            is_grounded: node.centre.y + shape.bounds.min.y <= self.floor + BASE_HEIGHT * self.size,
            is_vital: all[piece].is_vital,
            bleeds: node.extras["bleeds"] == true,
            mass: figure.shapes[piece].volume()
                / figure.shapes.iter().map(|it| it.volume()).sum::<f32>(),
            radius: shape.inner_radius,
            centre: node.centre,
            moments: shape.inertia.moments,
            axes: shape.inertia.axes.iter().flat_map(Vec3::to_array).collect(),
            sides: sides.flat_map(|side| side.truncate().to_array()).collect(),
            bones: pulls.into_iter().map(|(&(_, bone), _)| bone).collect(),
            hulls: hulls::of(
                piece,
                self.parts,
                self.bones,
                &anatomy.model,
                THINNEST_BOX * self.size,
            ),
            stump: self.stump(piece).map_or_else(Vec::new, |it| [it.position, it.normal].concat()),
        }
    }

    fn stump(&self, piece: usize) -> Option<cut::Stump> {
        let figure = &self.export.figure;
        if figure.figure.is_prop { None } else { figure.stump(piece) }
    }
}
