//! The Khronos test models, which are kept outside the repository.

use crate::support::*;
use image::{Rgb, RgbImage};
use serde_json::Value;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

fn reference(name: &str) -> PathBuf {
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
    fails(tumble("inspect").arg(reference("gltf/Box/glTF-Draco/Box.gltf")), 1, "Draco");
}

/// The sizes of the patches in the quaternion pane in which one channel far outweighs the others.
/// Pixels up to three apart are of one patch.
fn patches(picture: &RgbImage, channel: usize) -> Vec<usize> {
    let is_strong = |pixel: &Rgb<u8>| {
        (0..3).all(|other| other == channel || pixel[channel] / 2 > pixel[other].max(20))
    };
    let strong = picture
        .enumerate_pixels()
        .filter(|&(x, y, pixel)| x < picture.width() / 2 && y > 120 && is_strong(pixel));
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
