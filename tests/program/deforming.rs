//! Skins, morph targets and instances, in files small enough to work out on paper.

use crate::files::*;
use crate::support::*;
use serde_json::{Value, json};

/// The triangle spans (1, 2, 0), so its least corner says where it has been moved.
#[track_caller]
fn assert_moved(document: &Value, words: &str, expected: [f64; 3]) {
    let summary =
        json(tumble(&format!("inspect --json {words}")).arg(Folder::new().model(document)));
    assert_close(&summary["min"], &expected, 1e-3);
    assert_eq!(summary["warnings"], json!([]));
}

/// The triangle in a skin whose joint `i` is at (i, 10, 0). Its own node is far away.
fn skinned(joints: usize) -> Value {
    let own = json!({ "mesh": 0, "skin": 0, "translation": [500, 0, 0], "scale": [9, 9, 9] });
    let nodes = (0..joints).map(|joint| json!({ "translation": [joint, 10, 0] }));
    changed(&[
        ("nodes", [own].into_iter().chain(nodes).collect()),
        ("scenes/0/nodes", (0..=joints).collect()),
        ("skins", json!([{ "joints": Value::from_iter(1..=joints) }])),
    ])
}

pub fn add_joints(document: &mut Value, set: usize, joints: &[[u16; 4]], weights: usize) {
    let joints = add_accessor(document, "VEC4", 5123, joints.len(), bytemuck::cast_slice(joints));
    let attributes = &mut document["meshes"][0]["primitives"][0]["attributes"];
    attributes[format!("JOINTS_{set}")] = joints.into();
    attributes[format!("WEIGHTS_{set}")] = weights.into();
}

#[test]
fn joints_alone_place_a_skin_and_its_weights_are_scaled_to_sum_to_one() {
    let mut document = skinned(5);
    let weights = add_floats(&mut document, "VEC4", &[0.1, 0.3, 0.0, 0.0].repeat(3));
    add_joints(&mut document, 0, &[[0, 4, 0, 0]; 3], weights);
    assert_moved(&document, "", [3.0, 10.0, 0.0]);

    let bind = glam::Mat4::from_translation(glam::Vec3::new(0.0, -10.0, 7.0)).to_cols_array();
    document["skins"][0]["inverseBindMatrices"] =
        add_floats(&mut document, "MAT4", &bind.repeat(5)).into();
    assert_moved(&document, "", [3.0, 0.0, 7.0]);
}

#[test]
fn integer_weights_and_a_second_set_of_joints_count() {
    let mut document = skinned(400);
    for (set, joint, weight) in [(0, 100, 204), (1, 399, 51)] {
        let weights = add_accessor(&mut document, "VEC4", 5121, 3, &[weight, 0, 0, 0].repeat(3));
        document["accessors"][weights]["normalized"] = true.into();
        add_joints(&mut document, set, &[[joint, 0, 0, 0]; 3], weights);
    }
    assert_moved(&document, "", [0.8 * 100.0 + 0.2 * 399.0, 10.0, 0.0]);
}

#[test]
fn a_joint_that_the_skin_lacks_is_named() {
    let mut document = skinned(2);
    let weights = add_floats(&mut document, "VEC4", &[1.0, 0.0, 0.0, 0.0].repeat(3));
    add_joints(&mut document, 0, &[[7, 0, 0, 0]; 3], weights);
    fails(tumble("inspect").arg(Folder::new().model(&document)), 1, "joint index 7");
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_skin_of_600_joints_is_drawn_like_the_plain_mesh() {
    // A strip of triangles. In the skin they all lie at the origin, and each joint moves one.
    let triangles = |spacing: f32| {
        let corners = |i: usize| {
            let x = spacing * i as f32;
            [x, 10.0 * spacing, 0.0, x + 1.0, 10.0 * spacing, 0.0, x, 10.0 * spacing + 300.0, 0.0]
        };
        (0..600).flat_map(corners).collect::<Vec<f32>>()
    };
    let with_positions = |mut document: Value, spacing| {
        let positions = add_floats(&mut document, "VEC3", &triangles(spacing));
        document["meshes"][0]["primitives"][0] = json!({ "attributes": { "POSITION": positions } });
        document
    };
    let mut skin = with_positions(skinned(600), 0.0);
    let weights = add_floats(&mut skin, "VEC4", &[1.0, 0.0, 0.0, 0.0].repeat(1800));
    add_joints(
        &mut skin,
        0,
        &Vec::from_iter((0..1800).map(|vertex| [vertex / 3, 0, 0, 0])),
        weights,
    );
    let [plain, skin] = [with_positions(triangle(), 1.0), skin].map(|document| {
        rendered(tumble("render --size 560x320").arg(Folder::new().model(&document)))
    });
    assert!(difference(&plain, &skin).0 <= SAME_PICTURE);
}

#[test]
fn morph_weights_come_from_the_mesh_then_the_node_then_the_clip() {
    let mut document = triangle();
    let targets = [[4.0, 0.0, 0.0], [0.0, 0.0, 8.0]]
        .map(|offset| json!({ "POSITION": add_floats(&mut document, "VEC3", &offset.repeat(3)) }));
    document["meshes"][0]["primitives"][0]["targets"] = json!(targets);
    assert_moved(&document, "", [0.0; 3]);
    document["meshes"][0]["weights"] = json!([0.5, 0.25]);
    assert_moved(&document, "", [2.0, 0.0, 2.0]);
    document["nodes"][0]["weights"] = json!([0.0, -1.0]);
    assert_moved(&document, "", [0.0, 0.0, -8.0]);
    animate(&mut document, 0, "weights", &[0.0, 4.0], "SCALAR", &[0.0, 1.0, 1.0, 0.0]);
    assert_moved(&document, "--clip 0 --time 1", [1.0, 0.0, 6.0]);
}

#[test]
fn instances_are_placed_inside_their_node_and_hidden_nodes_are_left_out() {
    let mut document = changed(&[("nodes/0/scale", json!([2, 2, 2]))]);
    let moves = add_floats(&mut document, "VEC3", &[3.0, 0.0, 0.0, 5.0, -1.0, 0.0]);
    document["nodes"][0]["extensions"] =
        json!({ "EXT_mesh_gpu_instancing": { "attributes": { "TRANSLATION": moves } } });
    assert_moved(&document, "", [6.0, -2.0, 0.0]);
    let triangles = |document: &Value| {
        json(tumble("inspect --json").arg(Folder::new().model(document)))["triangles"].clone()
    };
    assert_eq!(triangles(&document), 2);
    document["nodes"][0]["extensions"]["KHR_node_visibility"] = json!({ "visible": false });
    assert_eq!(triangles(&document), 0);
}
