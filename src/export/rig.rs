//! Copies a model's nodes, skins and animation clips to a glTF document.

use super::glb::Glb;
use crate::model::clip::{Channel, Clip, Interpolation, Property, unit};
use crate::model::{Model, Node, Transform};
use glam::{Mat4, Vec4};
use serde_json::{Value, json};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Writes the `model`'s nodes, skins and clips. Each node keeps its index from the source file, and a
/// node that is not in the model's scene is written empty.
pub fn write(glb: &mut Glb, model: &Model) {
    let count = model.nodes.iter().map(|node| node.number + 1).max().unwrap_or(0);
    let mut nodes = vec![json!({}); count];
    for node in &model.nodes {
        nodes[node.number] = described(model, node);
        if let Some(parent) = node.parent {
            let children = &mut nodes[model.nodes[parent].number]["children"];
            match children.as_array_mut() {
                Some(children) => children.push(node.number.into()),
                None => *children = json!([node.number]),
            }
        }
    }
    glb.json["nodes"] = nodes.into();

    for skin in used_skins(model).into_iter().map(|skin| &model.skins[skin]) {
        let joints = Vec::from_iter(skin.joints.iter().map(|&joint| model.nodes[joint].number));
        let binds = glb
            .floats(skin.inverse_binds.iter().map(|&bind| Mat4::from(bind).to_cols_array()), None);
        glb.push("skins", json!({ "joints": joints, "inverseBindMatrices": binds }));
    }

    let mut inputs = HashMap::new();
    for (index, clip) in model.clips.iter().enumerate() {
        let Some(name) = clip_name(model, index) else { continue };
        let (mut samplers, mut channels) = (Vec::new(), Vec::new());
        for channel in clip.channels.iter().filter(|channel| has_effect(model, channel)) {
            let input = *inputs
                .entry(Arc::as_ptr(&channel.times))
                .or_insert_with(|| glb.floats(channel.times.iter().map(|time| [time.x]), None));
            let (path, output) = output(glb, channel);
            let target = json!({ "node": model.nodes[channel.node].number, "path": path });
            channels.push(json!({ "sampler": samplers.len(), "target": target }));
            samplers.push(
                json!({ "input": input, "output": output, "interpolation": channel.interpolation }),
            );
        }
        glb.push("animations", json!({ "name": name, "samplers": samplers, "channels": channels }));
    }
}

/// The indices of the skins that some node uses. Only these skins are written, in this order.
pub fn used_skins(model: &Model) -> BTreeSet<usize> {
    model.nodes.iter().filter_map(|node| node.skin).collect()
}

/// The name that a `clip` is written with, or `None` if it is left out. An unnamed clip is given a
/// name, because importers differ in what they would call it.
pub fn clip_name(model: &Model, clip: usize) -> Option<String> {
    let name = model.clips[clip].name.clone().filter(|name| !name.is_empty());
    is_written(model, &model.clips[clip])
        .then(|| name.unwrap_or_else(|| format!("animation_{clip}")))
}

pub fn add_label(item: &mut Value, name: Option<&str>, extras: Option<&Value>) {
    if let Some(name) = name {
        item["name"] = name.into();
    }
    if let Some(extras) = extras {
        item["extras"] = extras.clone();
    }
}

fn described(model: &Model, node: &Node) -> Value {
    let Transform { translation, rotation, scale, scale_axes } = node.rest;
    let mut described = if scale_axes.is_near_identity() {
        json!({ "translation": translation, "rotation": rotation.normalize(), "scale": scale })
    } else {
        json!({ "matrix": Mat4::from(node.rest.affine()) })
    };
    let label = model.appearance.labels.nodes.get(node.number);
    add_label(
        &mut described,
        node.name.as_deref(),
        label.and_then(|label| label.extras.as_deref()),
    );
    described
}

/// Whether a `clip` has a channel worth writing. glTF allows no animation without channels.
fn is_written(model: &Model, clip: &Clip) -> bool {
    clip.channels.iter().any(|channel| has_effect(model, channel))
}

fn has_effect(model: &Model, channel: &Channel) -> bool {
    let Property::Weights(count) = channel.property else { return true };
    model
        .parts(&model.nodes[channel.node])
        .first()
        .is_some_and(|part| count > 0 && part.targets.len() == count)
}

/// Writes a channel's values, and returns its glTF target path and their accessor.
fn output(glb: &mut Glb, channel: &Channel) -> (&'static str, usize) {
    let values = channel.values.iter();
    let vector = |value: &Vec4| value.truncate().to_array();
    // Quaternions that were stored as integers are not quite of unit length, so keys are normalized. A
    // cubic spline's tangents are left alone.
    let quaternion = |(nth, &value): (usize, &Vec4)| {
        let is_tangent = channel.interpolation == Interpolation::CubicSpline && nth % 3 != 1;
        if is_tangent { value.to_array() } else { unit(value).to_array() }
    };
    match channel.property {
        Property::Translation => ("translation", glb.floats(values.map(vector), None)),
        Property::Scale => ("scale", glb.floats(values.map(vector), None)),
        Property::Rotation => ("rotation", glb.floats(values.enumerate().map(quaternion), None)),
        Property::Weights(_) => ("weights", glb.floats(values.map(|value| [value.x]), None)),
    }
}
