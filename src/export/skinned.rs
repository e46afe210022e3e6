//! A folder's `gibs.glb`: the pieces with their joints and weights, for a script to bind to a game's own character.
//!
//! Each piece is a node, which the clip `burst` moves. Its children are its skinned meshes, and a node
//! for each of its bones. Every bone rests at the model's origin, so an inverse bind matrix takes a
//! vertex to the model's frame.

use super::bones::Bones;
use super::glb::Glb;
use super::materials::{Materials, Stuff};
use super::parts::{Part, Role};
use super::pieces::PieceNode;
use super::sources::Sources;
use super::vertices::Layout;
use super::{Contents, Export, burst};
use glam::Mat4;
use serde_json::json;
use std::collections::BTreeMap;

/// Textures are shrunk to this many pixels along a side, since a game draws the pieces with its own
/// materials. Small textures are kept for previewing the clip, and because glTF optimisers drop the UVs
/// of an untextured material.
const THUMBNAIL_SIDE: u32 = 64;

pub fn gibs(
    export: &Export,
    sources: &Sources,
    contents: &Contents,
    parts: &[Part],
    bones: &Bones,
) -> Vec<u8> {
    let model = &export.figure.anatomy.model;
    let mut glb = Glb::new(model.appearance.copyright.as_deref());
    let mut materials = Materials::new(&model.appearance, export.physics.blood);
    materials.largest_image = Some(THUMBNAIL_SIDE);
    for PieceNode { name, centre, extras, .. } in &contents.gibs {
        glb.push("nodes", json!({ "name": name, "translation": centre, "extras": extras }));
    }
    glb.json["nodes"][0]["extras"]["tumble"] = contents.table.json();

    let mut joint_nodes = BTreeMap::new();
    for (index, (part, row)) in parts.iter().zip(&contents.table.parts).enumerate() {
        let source = &sources.all[part.source];
        let surface = &source.primitive.surface;
        let (layout, material) = match (part.role, surface.material) {
            (Role::Cap(inside, _), _) => (Layout::of_cap(inside), materials.cap(&mut glb, inside)),
            (Role::Surface | Role::Patch, Some(material)) => {
                let is_double_sided = source.primitive.mesh.double_sided;
                (source.layout(), materials.source(&mut glb, material, surface, is_double_sided))
            }
            (Role::Surface | Role::Patch, None) => {
                (source.layout(), materials.stuff(&mut glb, Stuff::Bare))
            }
        };
        let mut primitive = part.mesh.write(&mut glb, layout, &row.targets);
        let joint_of = |bind: u32| bones.of_parts[index].range(..bind).count();
        part.mesh.write_skinning(&mut glb, &mut primitive, joint_of);
        primitive["material"] = material.into();
        let mut mesh = json!({ "primitives": [primitive] });
        if !row.targets.is_empty() {
            let weights = &model.nodes[source.node].weights;
            mesh["weights"] =
                row.targets.iter().map(|&it| weights.get(it).copied().unwrap_or(0.0)).collect();
        }

        let joint_node = |&bone: &usize| {
            *joint_nodes.entry((part.piece, bone)).or_insert_with(|| {
                let translation = -contents.gibs[part.piece].centre;
                glb.add_child(part.piece, json!({ "translation": translation }))
            })
        };
        let joints: Vec<usize> = row.bones.iter().map(joint_node).collect();
        let bind = |&bone: &usize| Mat4::from(bones.all[bone].mesh_to_model).to_cols_array();
        let binds = glb.floats(row.bones.iter().map(bind), None);
        let skin = glb.push("skins", json!({ "joints": joints, "inverseBindMatrices": binds }));
        let mesh = glb.push("meshes", mesh);
        let name = format!("gib_part_{index}");
        glb.add_child(part.piece, json!({ "name": name, "mesh": mesh, "skin": skin }));
    }
    glb.clip("burst", burst::KEYS_PER_SECOND as f32, burst::tracks(export));
    materials.finish(&mut glb);
    glb.finish(0..contents.gibs.len())
}
