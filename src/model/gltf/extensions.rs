//! What to do about each extension, by one rule.
//!
//! One that only changes the look never stops a file loading. One that changes geometry, visibility
//! or motion is honoured or warned about. Only a required one that is not known at all is refused,
//! since the file's data may then mean something else.

use super::variants;
use crate::text::printable;
use anyhow::{Result, bail};
use gltf::json::Root;

#[derive(Clone, Copy)]
enum Support {
    /// Read, or without effect on what is drawn.
    Whole,
    /// Not read, and this is lost.
    Loses(&'static str),
}

use Support::{Loses, Whole};

/// Each row holds for every name that starts so, and the first that fits counts.
const EXTENSIONS: [(&str, Support); 38] = [
    ("KHR_draco_mesh_compression", Whole),
    ("EXT_meshopt_compression", Whole),
    ("KHR_meshopt_compression", Whole),
    ("KHR_mesh_quantization", Whole),
    ("EXT_mesh_gpu_instancing", Whole),
    ("KHR_node_visibility", Whole),
    // Pointers to anything but a node's transform or weights get a warning of their own.
    ("KHR_animation_pointer", Whole),
    (super::tidy::LOST_POINTER, Loses("only nodes' transforms and weights are animated")),
    ("KHR_texture_transform", Whole),
    ("EXT_texture_webp", Whole),
    ("KHR_xmp", Whole),
    ("KHR_materials_emissive_strength", Whole),
    (
        "KHR_materials_pbrSpecularGlossiness",
        Loses("its specular colour and its map of gloss are not used"),
    ),
    ("KHR_materials_unlit", Loses("such materials are drawn lit")),
    (variants::EXTENSION, Loses("only the default materials and the variant bloodless are drawn")),
    ("KHR_materials_", Loses("only the metallic-roughness material is drawn")),
    ("EXT_materials_", Loses("only the metallic-roughness material is drawn")),
    ("ADOBE_materials_", Loses("only the metallic-roughness material is drawn")),
    ("NV_materials_", Loses("only the metallic-roughness material is drawn")),
    ("MSFT_packing_", Loses("only the metallic-roughness material is drawn")),
    ("VRMC_materials_", Loses("only the metallic-roughness material is drawn")),
    ("KHR_technique", Loses("its shaders are not run")),
    ("KHR_blend", Loses("only alpha blending is done")),
    ("KHR_texture_basisu", Loses("KTX2 textures are drawn plain, or from their fallback")),
    ("KHR_texture_", Loses("such textures are drawn plain, or from their fallback")),
    ("EXT_texture_", Loses("such textures are drawn plain, or from their fallback")),
    ("MSFT_texture_", Loses("such textures are drawn plain, or from their fallback")),
    ("KHR_lights", Loses("the file's lights are not used")),
    ("EXT_lights", Loses("the file's lights are not used")),
    ("KHR_audio", Loses("there is no sound")),
    ("MSFT_audio", Loses("there is no sound")),
    ("MSFT_lod", Loses("only the finest level of detail is drawn")),
    ("CESIUM_RTC", Loses("the model is not moved to its place on the globe")),
    ("KHR_interactivity", Loses("what its scripts move or hide stays as it is")),
    ("KHR_physics_", Loses("what physics would move stays as it is")),
    ("KHR_implicit_shapes", Loses("its collision shapes are not drawn")),
    ("VRM", Loses("its constraints and spring bones do not move")),
    ("KHR_gaussian_splatting", Loses("splats are not drawn")),
];

fn support(name: &str) -> Option<Support> {
    EXTENSIONS.iter().find(|(start, _)| name.starts_with(start)).map(|&(_, support)| support)
}

pub fn check_required(names: &[String]) -> Result<()> {
    if let Some(name) = names.iter().find(|name| support(name).is_none()) {
        bail!(
            "it requires the extension {}, which is not known; export the model without it",
            printable(name)
        );
    }
    Ok(())
}

/// What is lost by each extension that the file uses.
pub fn warnings(root: &Root) -> Vec<String> {
    let mut warnings = Vec::new();
    // Some exporters leave extensions off the list.
    let of_root = root.extensions.iter().flat_map(|extensions| extensions.others.keys());
    let of_nodes = root
        .nodes
        .iter()
        .flat_map(|node| &node.extensions)
        .flat_map(|extensions| extensions.others.keys());
    let primitives = root.meshes.iter().flat_map(|mesh| &mesh.primitives);
    let of_primitives = primitives
        .flat_map(|part| &part.extensions)
        .flat_map(|extensions| extensions.others.keys());
    for name in root
        .extensions_used
        .iter()
        .chain(&root.extensions_required)
        .chain(of_root)
        .chain(of_nodes)
        .chain(of_primitives)
    {
        match support(name) {
            Some(Whole) => {}
            Some(Loses(_)) if name == variants::EXTENSION && variants::are_all_read(root) => {}
            Some(Loses(what)) => warnings.push(format!("{}: {what}", printable(name))),
            None => warnings.push(format!("the extension {} is not known; if it changes geometry, visibility or motion, that is lost", printable(name))),
        }
    }
    warnings
}

/// The fields of an extension that is read here.
pub fn fields<T: serde::de::DeserializeOwned>(extension: &serde_json::Value) -> Result<T> {
    let mut extension = extension.clone();
    super::tidy::tidy_values(&mut extension);
    serde_json::from_value(extension)
        .map_err(|error| anyhow::anyhow!(printable(&error.to_string())))
}
