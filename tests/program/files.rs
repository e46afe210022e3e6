//! Small glTF files, built for the tests.

use base64::Engine;
use serde_json::{Value, json};
use std::path::PathBuf;

/// Three corners, then three 16-bit indices and padding.
pub fn triangle_bytes() -> Vec<u8> {
    let corners = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 2.0, 0.0].map(f32::to_le_bytes);
    [corners.as_flattened(), [0_u16, 1, 2, 0].map(u16::to_le_bytes).as_flattened()].concat()
}

pub fn embedded(bytes: &[u8]) -> String {
    format!(
        "data:application/octet-stream;base64,{}",
        base64::engine::general_purpose::STANDARD.encode(bytes)
    )
}

/// One node with one triangle, from (0, 0, 0) to (1, 2, 0).
pub fn triangle() -> Value {
    json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1 }] }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3" },
            { "bufferView": 0, "byteOffset": 36, "componentType": 5123, "count": 3, "type": "SCALAR" },
        ],
        "bufferViews": [{ "buffer": 0, "byteLength": 44 }],
        "buffers": [{ "byteLength": 44, "uri": embedded(&triangle_bytes()) }],
    })
}

/// The triangle, with the value at each slash-separated path replaced or added.
pub fn changed(changes: &[(&str, Value)]) -> Value {
    let mut document = triangle();
    for (path, value) in changes {
        let place = path.split('/').fold(&mut document, |place, key| match key.parse::<usize>() {
            Ok(index) => &mut place[index],
            Err(_) => &mut place[key],
        });
        *place = value.clone();
    }
    document
}

/// Adds an accessor of `count` elements in a buffer of its own, and returns its index.
pub fn add_accessor(
    document: &mut Value,
    shape: &str,
    component: u32,
    count: usize,
    bytes: &[u8],
) -> usize {
    let mut push = |list: &str, item| {
        let list = document[list].as_array_mut().unwrap();
        list.push(item);
        list.len() - 1
    };
    let buffer = push("buffers", json!({ "byteLength": bytes.len(), "uri": embedded(bytes) }));
    let view = push("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
    push(
        "accessors",
        json!({ "bufferView": view, "componentType": component, "count": count, "type": shape }),
    )
}

pub fn add_floats(document: &mut Value, shape: &str, floats: &[f32]) -> usize {
    let width = match shape {
        "SCALAR" => 1,
        "VEC3" => 3,
        "VEC4" => 4,
        _ => 16,
    };
    add_accessor(document, shape, 5126, floats.len() / width, bytemuck::cast_slice(floats))
}

/// Gives the document one clip, of one linear channel.
pub fn animate(
    document: &mut Value,
    node: usize,
    path: &str,
    times: &[f32],
    shape: &str,
    values: &[f32],
) {
    let input = add_floats(document, "SCALAR", times);
    let output = add_floats(document, shape, values);
    document["animations"] = json!([{
        "samplers": [{ "input": input, "output": output }],
        "channels": [{ "sampler": 0, "target": { "node": node, "path": path } }],
    }]);
}

/// The triangle with a texture, whose image is at `uri`.
pub fn textured(uri: &str) -> Value {
    changed(&[
        ("meshes/0/primitives/0/material", json!(0)),
        ("materials", json!([{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }])),
        ("textures", json!([{ "source": 0 }])),
        ("images", json!([{ "uri": uri }])),
    ])
}

pub fn triangle_glb() -> Vec<u8> {
    let mut text = changed(&[("buffers/0", json!({ "byteLength": 44 }))]).to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let word = |number: usize| (number as u32).to_le_bytes();
    [
        b"glTF",
        &word(2)[..],
        &word(28 + text.len() + 44),
        &word(text.len()),
        b"JSON",
        &text,
        &word(44),
        b"BIN\0",
        &triangle_bytes(),
    ]
    .concat()
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, contents).unwrap();
        path
    }

    pub fn model(&self, document: &Value) -> PathBuf {
        self.write("model.gltf", document.to_string())
    }
}
