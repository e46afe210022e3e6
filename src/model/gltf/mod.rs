//! Imports glTF 2.0. The gltf crate parses the file; every index and range is checked here, since
//! that crate's own readers panic on a damaged one.

mod accessor;
mod appearance;
mod attributes;
mod channels;
mod container;
mod draco;
mod extensions;
mod files;
mod material;
mod meshopt;
mod nodes;
mod primitive;
mod skins;
mod source;
mod textures;
mod tidy;
mod variants;

pub use files::{Disk, Files, LoggedFiles, MemoryFiles};

use super::Model;
use crate::text::printable;
use anyhow::{Context, Result, ensure};
use gltf::json::{Index, Root, root::Get};
use source::Source;
use std::path::Path;

/// Of the file and its buffers together, and again of the geometry and animation they decode to.
pub const MAX_BYTES: u64 = 512 << 20;
const MAX_IMAGE_SIDE: u32 = 16_384;
/// Of all decoded images: room for one of the largest, and as much again.
const MAX_IMAGE_BYTES: u64 = 2 << 30;
const MAX_NODES: usize = 1_000_000;
/// Counted once for each node that uses them. This bounds the work of a frame.
const MAX_PLACED_VERTICES: usize = 500_000_000;
/// The same for primitives, each of which is placed and drawn by itself.
const MAX_PLACED_PRIMITIVES: usize = 10_000_000;

/// Opens the model at `path`, and logs its warnings. Files that it names are looked for beside it.
pub fn load(files: &dyn Files, path: &Path) -> Result<Model> {
    load_within(files, path, usize::MAX)
}

/// The same for a figure or a level. More than `max_triangles` are refused before any is read.
pub fn load_within(files: &dyn Files, path: &Path, max_triangles: usize) -> Result<Model> {
    let model = import(files, path, max_triangles)
        .with_context(|| format!("cannot load {}", printable(&path.to_string_lossy())))?;
    model.warnings.iter().for_each(|warning| log::warn!("{warning}"));
    Ok(model)
}

fn import(files: &dyn Files, path: &Path, max_triangles: usize) -> Result<Model> {
    let name = printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy());
    let bytes = &files.read(path, MAX_BYTES)?;
    let container::Document { root, labels, binary } = container::parse(bytes, path)?;
    let mut source =
        Source::new(&root, binary, bytes.len(), files, path.parent().unwrap_or(Path::new("")))?;
    for warning in extensions::warnings(&root) {
        source.warn(warning);
    }
    let nodes = nodes::read(&mut source)?;

    let stated: Vec<usize> =
        root.meshes.iter().map(|mesh| primitive::stated_triangles(&root, mesh)).collect();
    let placed = nodes
        .iter()
        .filter_map(|node| Some(stated[node.mesh?].saturating_mul(node.instances.len().max(1))));
    let triangles = placed.fold(0, usize::saturating_add);
    ensure!(
        triangles <= max_triangles,
        "it has {triangles} triangles, over the limit of {max_triangles}"
    );

    let mut reader = primitive::Reader::default();
    let mut meshes = vec![None; root.meshes.len()];
    for index in nodes.iter().filter_map(|node| node.mesh) {
        if meshes[index].is_none() {
            let parts =
                root.meshes[index].primitives.iter().map(|part| reader.read(&mut source, part));
            let parts =
                parts.collect::<Result<Vec<_>>>().with_context(|| format!("in mesh {index}"))?;
            meshes[index] = Some(parts.into_iter().flatten().collect());
        }
    }
    let meshes = meshes.into_iter().map(Option::unwrap_or_default).collect();
    let mut model = Model { name, nodes, meshes, ..Model::default() };
    for (count, what, limit) in [
        (model.vertices(), "vertices", MAX_PLACED_VERTICES),
        (model.count(|_| 1), "primitives", MAX_PLACED_PRIMITIVES),
    ] {
        ensure!(count <= limit, "its nodes place {count} {what}, over the limit of {limit}");
    }
    // A file of clips alone is not meant to have any.
    if model.vertices() == 0 && root.animations.is_empty() {
        source.warn("the scene has no triangles to draw".into());
    }

    let mut places = vec![None; root.nodes.len()];
    for (place, node) in model.nodes.iter().enumerate() {
        places[node.number] = Some(place);
    }
    model.skins = skins::read(&mut source, &model, &places)?;
    model.clips = channels::read(&mut source, &model, &places)?;
    model.appearance = appearance::read(&source, labels).into();
    model.faces_back = root.extensions_used.iter().any(|name| name == "VRM");
    model.warnings = source.into_warnings();

    let rest = model.pose(None);
    let placed = model.place_nodes(&rest);
    let is_finite = model.extent(&rest).is_none_or(|extent| (extent.max - extent.min).is_finite());
    ensure!(
        is_finite && placed.iter().all(|transform| transform.is_finite()),
        "its transforms multiply to more than a float can hold"
    );
    Ok(model)
}

/// `what` names the kind of thing, for the error.
fn get<'a, T>(root: &'a Root, index: Index<T>, what: &str) -> Result<&'a T>
where
    Root: Get<T>,
{
    root.get(index).with_context(|| format!("{what} index {index} is out of range"))
}
