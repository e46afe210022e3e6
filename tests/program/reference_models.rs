//! The Khronos test models, which are kept outside the repository.

use crate::support::*;
use image::{Rgb, RgbImage};
use serde_json::Value;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub fn reference(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference").join(name)
}

#[test]
#[ignore = "needs the Khronos models in ../shared/reference"]
fn every_model_matches_three_js() {
    let expected: Value =
        serde_json::from_slice(&std::fs::read(reference("gltf_expected.json")).unwrap()).unwrap();
    let mut poses = 0;
    for (name, model) in expected.as_object().unwrap() {
        let times = model["at"]
            .as_object()
            .into_iter()
            .flatten()
            .map(|(time, bounds)| (format!("--time {time}"), bounds));
        for (time, bounds) in times.chain([(String::new(), model)]) {
            let summary =
                json(tumble(&format!("inspect --json {time}")).arg(reference("gltf").join(name)));
            assert_eq!(summary["triangles"], model["triangles"], "{name}");
            ["min", "max"]
                .into_iter()
                .for_each(|key| assert_close(&summary[key], &numbers(&bounds[key]), 1e-3));
            poses += 1;
        }
    }
    assert_eq!(poses, 25);
    let box_ = json(tumble("inspect --json").arg(reference("gltf/Box/glTF-Draco/Box.gltf")));
    assert_eq!(box_["triangles"], 12);
    assert_close(&box_["max"], &[0.5; 3], 1e-3);
}

/// Each file of the characters' folder that must load, with what three.js makes of it.
pub fn characters() -> Vec<(PathBuf, Value)> {
    let text = std::fs::read(reference("characters/expected.json")).unwrap();
    let expected: serde_json::Map<String, Value> = serde_json::from_slice(&text).unwrap();
    let loads = expected.into_iter().filter(|(_, model)| model["triangles"].is_number());
    loads.map(|(name, model)| (reference("characters").join(name), model)).collect()
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn every_character_matches_three_js_at_rest_and_in_each_pose() {
    assert_eq!(characters().len(), 13);
    for (path, model) in characters() {
        let sides = numbers(&model["max"]).into_iter().zip(numbers(&model["min"]));
        let size = sides.map(|(max, min)| max - min).fold(0.0, f64::max);
        let poses = model["poses"].as_array().unwrap().iter();
        let poses =
            poses.map(|pose| (format!("--clip {} --time {}", pose["clip"], pose["time"]), pose));
        for (words, bounds) in poses.chain([(String::new(), &model)]) {
            let summary = json(tumble(&format!("inspect --json {words}")).arg(&path));
            assert_eq!(summary["triangles"], model["triangles"], "{path:?}");
            assert_eq!(summary["clips"], model["clips"], "{path:?}");
            for key in ["min", "max"] {
                assert_close(&summary[key], &numbers(&bounds[key]), 1e-3 * size);
            }
        }
    }
    fails(tumble("inspect").arg(reference("characters/minversion.gltf")), 1, "2.1");
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn a_clip_is_chosen_by_name_or_index() {
    let fox = |words: &str| {
        let mut command = tumble(words);
        command.arg(reference("characters/Fox.glb"));
        command
    };
    let [by_name, by_index] = ["Walk", "1"]
        .map(|clip| json(&mut fox(&format!("inspect --json --time 0.2 --clip {clip}"))));
    assert_eq!(by_name, by_index);
    fails(&mut fox("inspect --clip Fly"), 2, "its clips are 0 Survey, 1 Walk, 2 Run");
    // Its three clips move the same bones.
    let (pose, notes) = succeeds(&mut fox("inspect --time 1"));
    assert_eq!(pose, succeeds(&mut fox("inspect --time 1 --clip Survey")).0);
    assert!(notes.contains("plays clip 0 Survey"));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs the characters in ../shared/reference, and Vulkan and OpenGL drivers"]
fn a_skin_is_drawn_alike_by_both_back_ends_and_plays_its_first_clip() {
    let fox = |words: &str, backend: &str| {
        let mut command = tumble(&format!("render --size 560x320 --time 0.4 {words}"));
        rendered(command.arg(reference("characters/Fox.glb")).env("WGPU_BACKEND", backend))
    };
    let plain = fox("", "vulkan");
    assert!(difference(&plain, &fox("", "gl")).0 <= SAME_PICTURE);
    assert!(plain == fox("--clip Survey", "vulkan"));
    assert!(difference(&plain, &fox("--clip Run", "vulkan")).0 > SAME_PICTURE);
}

/// The sizes of the patches in the quaternion pane in which one channel far outweighs the others.
/// Pixels up to three apart are of one patch.
fn patches(picture: &RgbImage, channel: usize) -> Vec<usize> {
    let is_strong = |pixel: &Rgb<u8>| {
        (0..3).all(|other| other == channel || pixel[channel] / 2 > pixel[other].max(20))
    };
    let strong = picture
        .enumerate_pixels()
        .filter(|&(x, y, pixel)| x > picture.width() / 2 && y > 120 && is_strong(pixel));
    let mut left: HashSet<(i32, i32)> = strong.map(|(x, y, _)| (x as i32, y as i32)).collect();
    let mut sizes = Vec::new();
    while let Some(&seed) = left.iter().next() {
        let (mut pending, before) = (vec![seed], left.len());
        while let Some((x, y)) = pending.pop() {
            pending.extend(
                (0..49).map(|i| (x + i % 7 - 3, y + i / 7 - 3)).filter(|near| left.remove(near)),
            );
        }
        sizes.push(before - left.len());
    }
    sizes.retain(|&size| size > 20);
    sizes
}

#[test]
#[ignore = "needs the Khronos models in ../shared/reference, and a graphics adapter"]
fn each_arrow_in_view_touches_its_target() {
    let picture = rendered(
        tumble("render").arg(reference("gltf/OrientationTest/glTF-Binary/OrientationTest.glb")),
    );
    // An arrow that missed would be a patch apart from its target.
    assert_eq!([0, 1, 2].map(|channel| patches(&picture, channel).len()), [1; 3]);
}

#[test]
#[ignore = "needs the Khronos models in ../shared/reference, and a graphics adapter"]
fn mirrored_nodes_show_six_ticks_and_no_cross() {
    let picture = rendered(
        tumble("render").arg(reference("gltf/NegativeScaleTest/glTF-Binary/NegativeScaleTest.glb")),
    );
    assert_eq!([1, 0].map(|channel| patches(&picture, channel).len()), [6, 0]);
}
