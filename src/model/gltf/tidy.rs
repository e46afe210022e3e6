//! Rewrites JSON that other viewers open but the gltf crate refuses.

use serde_json::{Value, json};

/// Added to `extensionsUsed` when such a channel is dropped, so that it gets its warning.
pub const LOST_POINTER: &str = "a channel of KHR_animation_pointer";

pub fn tidy(root: &mut Value) {
    tidy_values(root);
    // The gltf crate insists on a scene's `nodes` and a channel's `node`. The format does not.
    for scene in items(root, "scenes").filter_map(Value::as_object_mut) {
        scene.entry("nodes").or_insert(json!([]));
    }
    let mut has_lost_pointer = false;
    for animation in items(root, "animations") {
        let Some(channels) = animation.get_mut("channels").and_then(Value::as_array_mut) else {
            continue;
        };
        channels.retain_mut(|channel| {
            let Some(pointer) =
                channel["target"]["extensions"]["KHR_animation_pointer"]["pointer"].as_str()
            else {
                return !channel["target"]["node"].is_null();
            };
            let target = node_target(pointer);
            has_lost_pointer |= target.is_none();
            target.map(|target| channel["target"] = target).is_some()
        });
    }
    if has_lost_pointer
        && let Some(root) = root.as_object_mut()
        && let Some(used) = root.entry("extensionsUsed").or_insert(json!([])).as_array_mut()
    {
        used.push(LOST_POINTER.into());
    }
}

/// Drops extras and nulls, and makes `3.0` an integer. serde_json limits the depth.
pub fn tidy_values(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|key, value| key != "extras" && !value.is_null());
            fields.values_mut().for_each(tidy_values);
        }
        Value::Array(items) => items.iter_mut().for_each(tidy_values),
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number
                .as_f64()
                .filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number))
            {
                *number = (whole as u64).into();
            }
        }
        _ => {}
    }
}

/// An ordinary channel's target, for a pointer such as `/nodes/3/rotation`.
fn node_target(pointer: &str) -> Option<Value> {
    let (node, path) = pointer.strip_prefix("/nodes/")?.split_once('/')?;
    let node: u32 = node.parse().ok()?;
    if ["translation", "rotation", "scale", "weights"].contains(&path) {
        Some(json!({ "node": node, "path": path }))
    } else {
        None
    }
}

fn items<'a>(value: &'a mut Value, key: &str) -> impl Iterator<Item = &'a mut Value> {
    value.get_mut(key).and_then(Value::as_array_mut).into_iter().flatten()
}
