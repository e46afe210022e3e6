//! `character.glb`: a plain copy of the model for the demo, in one file and with no compression.

use super::glb::Glb;
use super::materials::Materials;
use super::primitive::MeshPrimitive;
use super::sources::{Source, Sources};
use super::{Export, rig};
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// Returns the bytes of `character.glb`. A note is added to `notes` for each material feature that is left out.
pub fn copy(export: &Export, sources: &Sources, notes: &mut Vec<String>) -> Vec<u8> {
    let model = &export.figure.anatomy.model;
    let mut glb = Glb::new(model.appearance.copyright.as_deref());
    let mut materials = Materials::new(&model.appearance, export.physics.blood);
    rig::write(&mut glb, model);

    let mut written: BTreeMap<_, Vec<Value>> = BTreeMap::new();
    for of_node in sources.all.chunk_by(|a, b| a.node == b.node) {
        let node = &model.nodes[of_node[0].node];
        let is_skinned = of_node.iter().any(|source| source.skin.is_some());
        // Nodes that share a mesh share its data, unless they have instances.
        let key = (node.mesh, is_skinned, (!node.instances.is_empty()).then_some(node.number));
        let primitives = written.entry(key).or_insert_with(|| {
            of_node.iter().map(|source| primitive(&mut glb, &mut materials, source)).collect()
        });
        let mut mesh = json!({ "primitives": primitives });
        let targets = of_node[0].primitive.targets.len();
        if targets > 0 {
            mesh["weights"] =
                (0..targets).map(|it| node.weights.get(it).copied().unwrap_or(0.0)).collect();
        }
        if let Some(label) = node.mesh.and_then(|index| model.appearance.labels.meshes.get(index)) {
            rig::add_label(&mut mesh, label.name.as_deref(), label.extras.as_deref());
        }
        let mesh = glb.push("meshes", mesh);
        let described = &mut glb.json["nodes"][node.number];
        described["mesh"] = mesh.into();
        if is_skinned {
            described["skin"] =
                json!(rig::used_skins(model).iter().position(|&skin| Some(skin) == node.skin));
        }
        if !of_node[0].is_cut && (described["extras"].is_null() || described["extras"].is_object())
        {
            described["extras"]["leftOut"] = true.into();
        }
    }
    notes.extend(materials.finish(&mut glb));
    glb.finish(model.nodes.iter().filter(|node| node.parent.is_none()).map(|node| node.number))
}

/// Writes a `source` with all of its instances merged into one primitive, since not every engine reads
/// GPU instancing.
fn primitive(glb: &mut Glb, materials: &mut Materials, source: &Source) -> Value {
    let own = &source.primitive.mesh;
    let mut mesh = MeshPrimitive::default();
    for &instance in &source.instances {
        let first = mesh.vertices.len() as u32;
        let is_mirrored = instance.matrix3.determinant() < 0.0;
        let moved = |&[a, b, c]: &[u32; 3]| {
            if is_mirrored { [c, b, a] } else { [a, b, c] }.map(|it| first + it)
        };
        mesh.triangles.extend(own.triangles.iter().map(moved));
        mesh.vertices
            .extend((0..own.vertices.len()).map(|it| source.vertex(instance, &[(it, 1.0)])));
    }
    let targets = Vec::from_iter(0..source.primitive.targets.len());
    let mut primitive = mesh.write(glb, source.layout(), &targets);
    if source.skin.is_some() {
        mesh.write_skinning(glb, &mut primitive, |bind| bind as usize);
    }
    let surface = &source.primitive.surface;
    if let Some(index) = surface.material {
        primitive["material"] = materials.source(glb, index, surface, own.double_sided).into();
    }
    primitive
}
