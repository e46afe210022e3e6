//! What a script needs to find a piece's place on the user's own model, whatever its importer did.
//!
//! Importers rename nodes, turn bones and bake scales, and many nodes have no name. What all of them
//! keep is the order of a skin's joints, and the shape of each mesh in its own frame. So a piece is
//! placed in the frame of a mesh, and goes wherever the engine takes that mesh's vertices.

use super::pieces::PieceNode;
use super::stand_in::CutMeshes;
use crate::gibbing::{Anatomy, Material, PiecePart};
use crate::model::Placed;
use crate::model::skin::Skin;
use glam::{Affine3A, Mat4, Vec3};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Two boxes are alike if, scaled to one size, their corners differ by under this share of it. The
/// scripts have the same rule.
const ALIKE: f32 = 0.01;

#[derive(Clone, Copy, PartialEq)]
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

    fn is_like(self, other: Self) -> bool {
        let size = self.max.distance(self.min);
        let scale = size / other.max.distance(other.min);
        self == other
            || self.min.distance(other.min * scale) + self.max.distance(other.max * scale)
                < ALIKE * size
    }
}

/// Adds `anchor`, `sources` and `primitives` to the extras of the `pieces`.
pub fn add(anatomy: &Anatomy, stand_in: &CutMeshes, pieces: &mut [PieceNode]) {
    let model = &anatomy.model;
    let mut boxes = BTreeMap::new();
    for (&node, cut) in stand_in {
        for (place, (part, cut)) in model.parts(&model.nodes[node]).iter().zip(cut).enumerate() {
            boxes.insert((node, place), [Bounds::around(part.mesh.positions()), cut.bounds()]);
        }
    }
    let anchors = Anchors { anatomy, boxes };
    for (piece, &(joint, _)) in pieces.iter_mut().zip(&anatomy.pieces) {
        anchors.describe(piece, joint);
    }
}

struct Anchors<'a> {
    anatomy: &'a Anatomy,
    /// The box of each node's primitives, as the model has it, and as its stand-in does with its stumps.
    boxes: BTreeMap<(usize, usize), [Bounds; 2]>,
}

impl<'a> Anchors<'a> {
    /// `joint` is the node that the piece turned with.
    fn describe(&self, PieceNode { parts, centre, extras, .. }: &mut PieceNode, joint: usize) {
        let Anatomy { model, meshes, nodes, .. } = self.anatomy;
        let mover = self.mover(parts, joint);
        let key = |placed: &Placed| (placed.node, placed.part);
        let source_of = |part: &PiecePart| match part.material {
            Material::Model(mesh) => Some(key(&meshes[mesh])),
            Material::BuiltIn | Material::Cap(..) => None,
        };
        // The source that places it comes first.
        let mut sources = Vec::from_iter(mover.map(|(placed, _)| key(placed)));
        for source in parts.iter().filter_map(source_of) {
            if !sources.contains(&source) {
                sources.push(source);
            }
        }
        let place_of = |part| sources.iter().position(|&source| Some(source) == source_of(part));
        extras["primitives"] = parts.iter().map(place_of).collect();
        extras["sources"] = sources.iter().map(|&source| self.source(source)).collect();

        let (node, skin) = match mover {
            Some((placed, node)) => {
                let owner = &model.nodes[placed.node];
                (node, model.skin_of(owner, &model.parts(owner)[placed.part]))
            }
            // The soldier's meshes are not the model's, and hang on its one skin.
            None => (joint, model.skins.first()),
        };
        let mut anchor = json!({});
        let mut mesh_to_model = nodes[node];
        if let Some(skin) = skin
            && let Some(bind) = skin.joints.iter().position(|&own| own == node)
        {
            mesh_to_model *= skin.inverse_binds[bind];
            anchor = bind_anchor(skin, bind);
            anchor["name"] = json!(model.nodes[node].name);
        }
        let in_mesh = inverse_or_identity(mesh_to_model) * Affine3A::from_translation(*centre);
        anchor["matrix"] = json!(Mat4::from(in_mesh));
        extras["anchor"] = anchor;
    }

    /// A mesh that the piece was cut from, and a node that moves that mesh: the piece's `joint` if it
    /// is one, and otherwise the node that moves most of the piece.
    fn mover(&self, parts: &[PiecePart], joint: usize) -> Option<(&'a Placed, usize)> {
        let meshes = &self.anatomy.meshes;
        let mut weights: BTreeMap<(usize, usize), f32> = BTreeMap::new();
        for origin in parts.iter().flat_map(|part| &part.origins.vertices) {
            let placed = &meshes[origin.mesh as usize];
            for (vertex, share) in origin.shares() {
                for (bone, weight) in placed.weights(vertex) {
                    *weights.entry((origin.mesh as usize, placed.bones[bone].node)).or_default() +=
                        share * weight;
                }
            }
        }
        let best = weights
            .into_iter()
            .max_by_key(|&((_, node), weight)| (node == joint, weight.to_bits()));
        best.map(|((mesh, node), _)| (&meshes[mesh], node))
    }

    /// A primitive is known by its box. Names, and then its place in the file, tell it from its twins.
    fn source(&self, key: (usize, usize)) -> Value {
        let model = &self.anatomy.model;
        let node = &model.nodes[key.0];
        let described = |file: usize| {
            let own = self.boxes[&key][file];
            let twins = || self.boxes.iter().filter(move |(_, other)| other[file].is_like(own));
            let nth = twins().take_while(|(twin, _)| **twin != key).count();
            json!({ "min": own.min, "max": own.max, "nth": nth, "twins": twins().count() })
        };
        let namesakes =
            model.nodes.iter().filter(|other| other.mesh.is_some() && other.name == node.name);
        let mut boxes = vec![described(0), described(1)];
        boxes.dedup();
        json!({
            "node": node.number,
            "primitive": key.1,
            "name": node.name,
            "isOnlyOneNamed": node.name.is_some() && namesakes.count() == 1,
            "under": node.parent.and_then(|parent| model.nodes[parent].name.as_ref()),
            "boxes": boxes,
        })
    }
}

/// A joint is known by its place in its skin, and checked by where it is in the mesh's frame. The
/// `spread` is the root mean square of all the joints' distances there, and gives any baked scale.
fn bind_anchor(skin: &Skin, bind: usize) -> Value {
    let position =
        |bind: usize| Vec3::from(inverse_or_identity(skin.inverse_binds[bind]).translation);
    let count = skin.joints.len();
    let mean_square =
        (0..count).map(|bind| position(bind).length_squared()).sum::<f32>() / count as f32;
    json!({ "bind": bind, "binds": count, "position": position(bind), "spread": mean_square.sqrt() })
}

/// A node with no size has no inverse.
pub fn inverse_or_identity(transform: Affine3A) -> Affine3A {
    let has_size = transform.matrix3.determinant() != 0.0;
    if has_size && transform.inverse().is_finite() {
        transform.inverse()
    } else {
        Affine3A::IDENTITY
    }
}
