//! `character.glb`: the user's model with its triangles already cut, so that a script can take limbs off.
//!
//! It has the model's nodes, skins, clips, primitives and morph targets. Importers reorder triangles and
//! vertices, so what a script must know is on each vertex, as a mark in `TEXCOORD_2`: the `tag` of its
//! piece, and a serial number. That number is 0 on the surface. Stumps wait in the same primitives, where
//! they cost no draw call: each of their corners is a triangle with no area. In the order of their serial
//! numbers, every three make a triangle, of a cap if it is positive and of a patch if it is negative.

mod primitive;
mod rig;
mod sorting;

pub use rig::clip_index;
pub use sorting::{CutMeshes, cut_meshes};

use super::Export;
use super::glb::Glb;
use super::materials::{Materials, Stuff};
use super::pieces::PieceNode;
use super::vertices::Layout;
use crate::gibbing::Inside;
use crate::model::skin::Weights;
use crate::model::{Model, Primitive};
use primitive::{CutPrimitive, MarkedVertex};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

pub fn character(export: &Export, pieces: &[PieceNode], meshes: &CutMeshes) -> Vec<u8> {
    let anatomy = &export.figure.anatomy;
    let model = &anatomy.model;
    let mut glb = Glb::new(model.appearance.copyright.as_deref());
    let mut materials = Materials::new(&model.appearance, export.physics.blood);
    rig::write(&mut glb, model);

    if anatomy.meshes.is_empty() {
        let primitives = soldier(&mut glb, &mut materials, pieces, export.first_tag());
        add_mesh(&mut glb, model, model.nodes.len() - 1, primitives);
    }
    let has_coloured_caps = export.figure.inside == Inside::Plain;
    let cut_nodes: BTreeSet<usize> = anatomy.meshes.iter().map(|placed| placed.node).collect();
    for (&node, cut) in meshes {
        let write = |(cut, part): (&CutPrimitive, &Primitive)| {
            let mut layout = Layout::of_surface(&part.surface, part.mesh.alpha);
            layout.has_colours |= has_coloured_caps && cut.has_stumps();
            let mut primitive = cut.write(&mut glb, layout);
            if let Some(index) = part.surface.material {
                primitive["material"] =
                    materials.source(&mut glb, index, &part.surface, part.mesh.double_sided).into();
            }
            primitive
        };
        let primitives = cut.iter().zip(model.parts(&model.nodes[node])).map(write).collect();
        add_mesh(&mut glb, model, node, primitives);
        let extras = &mut glb.json["nodes"][model.nodes[node].number];
        if !cut_nodes.contains(&node)
            && (extras["extras"].is_null() || extras["extras"].is_object())
        {
            extras["extras"]["leftOut"] = true.into();
        }
    }
    materials.finish(&mut glb);
    glb.finish(model.nodes.iter().filter(|node| node.parent.is_none()).map(|node| node.number))
}

fn add_mesh(glb: &mut Glb, model: &Model, node: usize, primitives: Vec<Value>) {
    let node = &model.nodes[node];
    let is_skinned =
        primitives.iter().any(|primitive| primitive["attributes"].get("JOINTS_0").is_some());
    let targets = primitives[0]["targets"].as_array().map_or(0, Vec::len);
    let mut mesh = json!({ "primitives": primitives });
    if targets > 0 {
        mesh["weights"] =
            (0..targets).map(|target| node.weights.get(target).copied().unwrap_or(0.0)).collect();
    }
    if let Some(label) = node.mesh.and_then(|index| model.appearance.labels.meshes.get(index)) {
        rig::add_label(&mut mesh, label.name.as_deref(), label.extras.as_deref());
    }
    glb.json["nodes"][node.number]["mesh"] = glb.push("meshes", mesh).into();
    if is_skinned {
        glb.json["nodes"][node.number]["skin"] =
            json!(rig::used_skins(model).iter().position(|&skin| Some(skin) == node.skin));
    }
}

/// Each of its pieces is closed already, and has the joint with its own number.
fn soldier(
    glb: &mut Glb,
    materials: &mut Materials,
    pieces: &[PieceNode],
    first_tag: u32,
) -> Vec<Value> {
    let mut by_stuff: BTreeMap<Stuff, CutPrimitive> = BTreeMap::new();
    for (piece, joint) in pieces.iter().zip(0..) {
        let mesh = &piece.parts[0].mesh;
        for (stuff, triangles) in materials.by_stuff(mesh) {
            let primitive = by_stuff.entry(stuff).or_default();
            let mut places = BTreeMap::new();
            for triangle in triangles {
                primitive.add_surface(&mut places, triangle, |index| MarkedVertex {
                    own: materials.painted(&mesh.vertices[index as usize]),
                    weights: Some(Weights::of_one(joint)),
                    morphs: Vec::new(),
                    tag: first_tag + joint,
                    serial: 0,
                });
            }
        }
    }
    let write = |(stuff, cut): (Stuff, CutPrimitive)| {
        let mut primitive = cut.write(glb, Layout::default());
        primitive["material"] = materials.stuff(glb, stuff).into();
        primitive
    };
    by_stuff.into_iter().map(write).collect()
}
