//! KHR_materials_variants, of which only the variant for a figure without blood is read.

use gltf::json::{Index, Material, Root, mesh::Primitive};
use serde_json::Value;

pub const EXTENSION: &str = "KHR_materials_variants";
const BLOODLESS: &str = "bloodless";

/// The material that a `primitive` has in the variant called `bloodless`, if that variant gives it one.
pub fn bloodless_material(root: &Root, primitive: &Primitive) -> Option<Index<Material>> {
    let variant = variants(root).iter().position(is_bloodless)? as f64;
    let mappings = primitive.extensions.as_ref()?.others.get(EXTENSION)?["mappings"].as_array()?;
    let has_variant = |mapping: &&Value| {
        let listed = mapping["variants"].as_array();
        listed.is_some_and(|all| all.iter().any(|index| index.as_f64() == Some(variant)))
    };
    Some(Index::new(mappings.iter().find(has_variant)?["material"].as_f64()? as u32))
}

/// Whether the file has no variant that is passed over.
pub fn are_all_read(root: &Root) -> bool {
    variants(root).iter().all(is_bloodless)
}

fn variants(root: &Root) -> &[Value] {
    let extension = root.extensions.as_ref().and_then(|all| all.others.get(EXTENSION));
    extension.and_then(|it| it["variants"].as_array()).map_or(&[], Vec::as_slice)
}

fn is_bloodless(variant: &Value) -> bool {
    variant["name"].as_str().is_some_and(|name| name.eq_ignore_ascii_case(BLOODLESS))
}
