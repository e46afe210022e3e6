//! Tells .glb from .gltf and from other formats by their contents, and parses the JSON.

use super::{MAX_NODES, extensions, tidy::tidy};
use crate::model::appearance::Labels;
use crate::text::{decode, printable};
use anyhow::{Context, Result, anyhow, bail, ensure};
use gltf::json::Root;
use serde::{Deserialize, de::IgnoredAny};
use serde_json::Value;
use std::borrow::Cow;
use std::path::Path;

const OTHER_FORMATS: [&str; 9] = ["fbx", "obj", "stl", "ply", "dae", "3ds", "max", "blend", "usdz"];
const EXPORT: &str = "export the model as glTF 2.0 (.glb or .gltf)";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Header {
    asset: Option<Asset>,
    extensions_required: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Asset {
    min_version: Option<String>,
    version: String,
}

/// A list of `IgnoredAny` has a length but takes no memory.
#[derive(Deserialize)]
struct Counts {
    nodes: Option<Vec<IgnoredAny>>,
}

pub struct Document<'a> {
    pub root: Root,
    pub labels: Labels,
    /// The binary chunk of a .glb.
    pub binary: Option<Cow<'a, [u8]>>,
}

pub fn parse<'a>(bytes: &'a [u8], path: &Path) -> Result<Document<'a>> {
    ensure!(!bytes.is_empty(), "the file is empty");
    let (json, binary) =
        if bytes.starts_with(b"glTF") { split_glb(bytes)? } else { (bytes.into(), None) };
    let text = decode(&json);
    // Some exporters pad the JSON chunk with zeros instead of spaces.
    let text = text.trim_matches(|c: char| c == '\0' || c.is_whitespace());
    if !text.starts_with('{') {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let by_name = OTHER_FORMATS.into_iter().find(|format| *format == extension);
        let is_fbx = ["Kaydara FBX", "; FBX"].iter().any(|start| text.starts_with(start));
        match by_name.or(is_fbx.then_some("fbx")) {
            Some("fbx") => bail!(
                "FBX files are not supported. To convert one, open it in Blender with File > Import > FBX \
                 and choose File > Export > glTF 2.0, or run `FBX2glTF --binary FILE.fbx`"
            ),
            Some(format) => bail!("{} files are not supported; {EXPORT}", format.to_uppercase()),
            None => bail!("it is not a glTF file; {EXPORT}"),
        }
    }

    let explain = |error| explain(&error, text);
    let header: Header = serde_json::from_str(text).map_err(explain)?;
    let asset = header.asset.context("it is JSON, but not glTF: it has no asset version")?;
    let version = asset.version;
    ensure!(
        version.starts_with('2'),
        "it is glTF {}; export the model as glTF 2.0",
        printable(&version)
    );
    if let Some(needed) = asset.min_version.filter(|needed| needed.trim().parse::<f32>() != Ok(2.0))
    {
        bail!("asset.minVersion is {}, above the 2.0 supported", printable(&needed));
    }
    extensions::check_required(&header.extensions_required.unwrap_or_default())?;
    let nodes =
        serde_json::from_str::<Counts>(text).map_err(explain)?.nodes.map_or(0, |nodes| nodes.len());
    ensure!(nodes <= MAX_NODES, "it has {nodes} nodes, over the limit of {MAX_NODES}");

    // Most files need no tidying, which takes several times as long.
    let root = serde_json::from_str(text).or_else(|_| {
        let mut root: Value = serde_json::from_str(text)?;
        tidy(&mut root);
        serde_json::from_value(root)
    });
    // They are only passed on, so a fault in them is no reason to refuse the model.
    let labels = serde_json::from_str(text).unwrap_or_default();
    Ok(Document { root: root.map_err(explain)?, labels, binary })
}

type Chunks<'a> = (Cow<'a, [u8]>, Option<Cow<'a, [u8]>>);

fn split_glb(bytes: &[u8]) -> Result<Chunks<'_>> {
    let stated = bytes.get(8..12).map_or(20, bytemuck::pod_read_unaligned::<u32>).to_le() as usize;
    ensure!(stated >= 20, "its header is damaged: it gives a length of {stated} bytes");
    ensure!(
        stated <= bytes.len(),
        "the file is truncated: it has {} of {stated} bytes",
        bytes.len()
    );
    let glb =
        gltf::Glb::from_slice(&bytes[..stated]).context("it is not a valid glTF 2.0 binary")?;
    Ok((glb.json, glb.bin))
}

fn explain(error: &serde_json::Error, text: &str) -> anyhow::Error {
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default().as_bytes();
    let found = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    let cause = if error.is_eof() {
        "the file is truncated"
    } else if found.starts_with(b"NaN") || found.starts_with(b"Infinity") {
        "it holds NaN or infinity"
    } else {
        "its JSON is not valid glTF"
    };
    anyhow!("{cause}: {}", printable(&error.to_string()))
}
