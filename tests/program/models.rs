//! glTF files as people have them, whole and broken.

use crate::files::*;
use crate::support::*;
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use std::path::Path;

fn inspect(path: &Path) -> Value {
    json(tumble("inspect --json").arg(path))
}

#[test]
fn untidy_files_load_like_clean_ones() {
    let folder = Folder::new();
    folder.write("sub folder/données.bin", triangle_bytes());
    folder.write("100%20.bin", triangle_bytes());
    let text = serde_json::to_string_pretty(&triangle()).unwrap();
    let with_uri = |uri: &str| changed(&[("buffers/0/uri", json!(uri))]).to_string().into_bytes();
    let clean = inspect(&folder.model(&triangle()));
    assert_close(&clean["max"], &[1.0, 2.0, 0.0], 0.0);
    for (name, bytes) in [
        ("marked.gltf", format!("\u{feff}{}", text.replace('\n', "\r\n")).into_bytes()),
        (
            "wide.gltf",
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        ("LOUD.GLB", triangle_glb()),
        ("binary.gltf", triangle_glb()),
        ("text.glb", text.into_bytes()),
        ("backslash.gltf", with_uri("sub folder\\données.bin")),
        ("encoded.gltf", with_uri("sub%20folder/donn%C3%A9es.bin")),
        ("percent.gltf", with_uri("100%20.bin")),
        (
            "long.gltf",
            changed(&[("nodes/0/rotation", json!([0, 0, 0, 1.002]))]).to_string().into_bytes(),
        ),
        ("null.gltf", changed(&[("nodes/0/extras", Value::Null)]).to_string().into_bytes()),
        (
            "float.gltf",
            changed(&[("nodes/0/mesh", json!(0.0)), ("accessors/0/count", json!(3.0))])
                .to_string()
                .into_bytes(),
        ),
        ("sceneless.gltf", changed(&[("scenes", json!([]))]).to_string().into_bytes()),
        (
            "spare.gltf",
            changed(&[("scenes", json!([{ "nodes": [0] }, {}]))]).to_string().into_bytes(),
        ),
    ] {
        assert_eq!(inspect(&folder.write(name, bytes)), clean, "{name}");
    }
}

#[test]
fn erratum_children_inherit_and_shear_is_exact() {
    // Turned 45° about Z, then stretched along X by its parent, then moved.
    let (sin, cos) = 22.5_f64.to_radians().sin_cos();
    let nested = json!([{ "children": [1], "scale": [3, 1, 1], "translation": [10, 0, 0] }, { "mesh": 0, "rotation": [0.0, 0.0, sin, cos] }]);
    let h = 0.5_f64.sqrt();
    let matrix = json!([{ "mesh": 0, "matrix": [3.0 * h, h, 0, 0, -3.0 * h, h, 0, 0, 0, 0, 1, 0, 10, 0, 0, 1] }]);
    for nodes in [nested, matrix] {
        let summary = inspect(&Folder::new().model(&changed(&[("nodes", nodes)])));
        assert_close(&summary["min"], &[10.0 - 6.0 * h, 0.0, 0.0], 1e-5);
        assert_close(&summary["max"], &[10.0 + 3.0 * h, 2.0 * h, 0.0], 1e-5);
    }
}

#[test]
fn linear_rotation_takes_the_short_way() {
    // From the identity to −(90° about Z), which is 90° the short way and 270° the long way.
    let h = 0.5_f32.sqrt();
    let mut document = triangle();
    animate(
        &mut document,
        0,
        "rotation",
        &[0.0, 2.0],
        "VEC4",
        &[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, -h, -h],
    );
    let summary =
        json(tumble("inspect --json --to unity --time 0.5").arg(Folder::new().model(&document)));
    assert_close(&summary["nodes"][0]["euler"], &[0.0, 0.0, 22.5], 1e-3);
}

#[test]
fn what_is_not_drawn_is_named_in_a_warning() {
    let primitive = |key: &str, value| changed(&[(&format!("meshes/0/primitives/0/{key}"), value)]);
    for (document, warning) in [
        (textured("gone.png"), "gone.png"),
        (textured(&embedded(b"no picture")), "drawn plain"),
        (primitive("mode", json!(0)), "points"),
        (primitive("mode", json!(3)), "lines"),
        (changed(&[("extensionsRequired", json!(["KHR_lights_punctual"]))]), "lights are not used"),
        (changed(&[("extensionsRequired", json!(["KHR_texture_basisu"]))]), "KTX2"),
        (changed(&[("extensionsUsed", json!(["KHR_physics_rigid_bodies"]))]), "physics"),
        (changed(&[("nodes/0/extensions", json!({ "OURS_bend": {} }))]), "OURS_bend"),
    ] {
        let (_, warnings) = succeeds(tumble("inspect").arg(Folder::new().model(&document)));
        assert!(warnings.starts_with("warning: ") && warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn broken_documents_name_their_fault() {
    let with_bytes = |at: usize, bytes: &[u8]| {
        let mut data = triangle_bytes();
        data[at..at + bytes.len()].copy_from_slice(bytes);
        json!(embedded(&data))
    };
    let meshopt = |count: u64| json!({ "EXT_meshopt_compression": { "buffer": 0, "byteLength": 44, "byteStride": 4, "count": count, "mode": "ATTRIBUTES" } });
    for (path, value, cause) in [
        ("buffers/0/uri", json!("gone.bin"), "gone.bin"),
        ("buffers/0/uri", json!("https://models.invalid/a.bin"), "network address"),
        ("buffers/0/uri", json!("."), "not a regular file"),
        #[cfg(unix)]
        ("buffers/0/uri", json!("/dev/zero"), "a device"),
        ("buffers/0/uri", json!(embedded(&[0; 8])), "truncated"),
        ("buffers/0/uri", with_bytes(4, &f32::NAN.to_le_bytes()), "NaN"),
        ("buffers/0/uri", with_bytes(36, &[9]), "vertex index 9 is out of range"),
        ("buffers/0", json!({ "uri": "big.bin", "byteLength": 600 << 20 }), "512 MiB"),
        (
            "accessors/0",
            json!({ "componentType": 5126, "count": 1_u64 << 60, "type": "VEC3" }),
            "512 MiB",
        ),
        ("accessors/0/count", json!(4000), "out of range"),
        ("accessors/0/type", json!("SCALAR"), "is Scalar"),
        ("bufferViews/0/byteOffset", json!(u64::MAX), "out of range"),
        ("meshes/0/primitives/0/attributes/POSITION", json!(7), "accessor index 7 is out of range"),
        ("nodes/0/mesh", json!(7), "mesh index 7 is out of range"),
        ("nodes/0/children", json!([7]), "node index 7 is out of range"),
        ("nodes", json!([{ "children": [1] }, { "children": [0] }]), "cycle"),
        ("nodes/0/rotation", json!([0, 0, 0, 0]), "zero quaternion"),
        ("nodes/0/scale", json!([1e39, 1, 1]), "NaN or infinity"),
        ("extensionsRequired", json!(["OURS_packing"]), "requires the extension OURS_packing"),
        ("asset/minVersion", json!("2.1"), "2.1"),
        (
            "meshes/0/primitives/0/extensions",
            json!({ "KHR_draco_mesh_compression": { "bufferView": 0, "attributes": { "POSITION": 0 } } }),
            "its Draco data is damaged",
        ),
        ("bufferViews/0/extensions", meshopt(11), "meshopt data is damaged"),
        ("bufferViews/0/extensions", meshopt(1 << 40), "512 MiB"),
        ("asset/version", json!("1.0"), "glTF 1.0"),
    ] {
        fails(tumble("inspect").arg(Folder::new().model(&changed(&[(path, value)]))), 1, cause);
    }
}

#[test]
fn broken_and_foreign_files_name_their_fault() {
    let (folder, text) =
        (Folder::new(), changed(&[("nodes/0/scale", json!([777, 1, 1]))]).to_string());
    let mut wide = Vec::new();
    image::GrayImage::new(16_385, 1)
        .write_to(&mut std::io::Cursor::new(&mut wide), image::ImageFormat::Png)
        .unwrap();
    let crowd =
        format!(r#"{{"asset":{{"version":"2.0"}},"nodes":[{}{{}}]}}"#, "{},".repeat(1_000_000));
    for (name, bytes, cause) in [
        ("cut.glb", &triangle_glb()[..99], "truncated"),
        ("cut.gltf", &text.as_bytes()[..99], "truncated"),
        ("empty.glb", b"", "empty"),
        ("nan.gltf", text.replace("777", "NaN").as_bytes(), "NaN"),
        ("a.OBJ", b"v 0 0 0\n", "OBJ files are not supported; export the model as glTF"),
        ("renamed.glb", b"Kaydara FBX Binary  \0", "File > Export > glTF 2.0"),
        ("text.glb", b"; FBX 7.4.0 project file", "FBX files are not supported"),
        ("wide.gltf", textured(&embedded(&wide)).to_string().as_bytes(), "limit of 16384"),
        ("crowd.gltf", crowd.as_bytes(), "limit of 1000000"),
    ] {
        fails(tumble("inspect").arg(folder.write(name, bytes)), 1, cause);
    }
}

#[test]
fn damage_anywhere_in_a_file_never_causes_a_panic() {
    let (folder, mut rng) = (Folder::new(), rand_pcg::Pcg32::seed_from_u64(1));
    for _ in 0..300 {
        let mut bytes = triangle_glb();
        let at = rng.random_range(0..bytes.len());
        bytes[at] =
            if bytes[at].is_ascii_digit() { rng.random_range(b'0'..=b'9') } else { rng.random() };
        let output = tumble("inspect").arg(folder.write("damaged.glb", bytes)).output().unwrap();
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    }
}

#[test]
fn a_chain_of_100_000_nodes_loads() {
    let link = |i: usize| json!({ "children": [i], "translation": [1, 0, 0] });
    let nodes: Value = (1..100_000).map(link).chain([json!({ "mesh": 0 })]).collect();
    let (text, _) =
        succeeds(tumble("inspect").arg(Folder::new().model(&changed(&[("nodes", nodes)]))));
    assert!(text.contains("100000 nodes\nbounds: (99999, 0, 0) to (100000, 2, 0)"));
}

#[test]
fn a_nodes_name_cannot_steer_the_terminal() {
    let document = changed(&[("nodes/0/name", json!("épée\u{1b}[2J\nerror: no"))]);
    let (text, _) = succeeds(tumble("inspect").arg(Folder::new().model(&document)));
    assert!(text.contains("\népée\\u{1b}[2J\\nerror: no\n"), "{text}");
}

#[test]
fn even_a_flat_mesh_can_be_thrown_and_comes_to_rest() {
    let folder = Folder::new();
    for mode in ["quaternion", "rigid"] {
        let (text, _) = succeeds(
            tumble("trace --count 10 --duration 4.9 --mode")
                .args([mode, "--debris"])
                .arg(folder.model(&triangle())),
        );
        assert!(
            text.lines().rev().take_while(|line| line.contains("\"resting\":true")).count() >= 10,
            "{mode}"
        );
    }
    let empty = folder.model(&changed(&[("nodes", json!([{}]))]));
    fails(tumble("trace --duration 1 --debris").arg(empty), 1, "no triangles to throw");
}
