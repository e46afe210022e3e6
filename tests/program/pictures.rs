//! `tumble render`, against the reference images in tests/images.

use crate::support::*;

const PICTURES: [(&str, &str); 17] = [
    ("euler", "--mode euler --time 0.7"),
    ("quaternion", "--mode quaternion --time 0.7"),
    ("rigid", "--mode rigid --time 0.7"),
    ("split", "--split --axes --strobe --time 3.2"),
    ("spin", "--scene spin --beside euler --beside rigid --time 2.4"),
    ("gimbal", "--scene gimbal --time 2.8"),
    ("interpolate", "--scene interpolate --time 6.5"),
    ("flight", "--scene flight --time 3.6"),
    ("tree", "--scene tree"),
    ("convert", "--scene convert"),
    ("soldier", "--figure builtin --time 1.2"),
    ("director", "--figure builtin --director --no-blood --split --time 2"),
    ("aim-space", "--lesson space --time 4.6"),
    ("aim-smooth", "--lesson smooth --engine godot --time 0.75"),
    ("aim-numbers", "--lesson numbers --time 1.5"),
    ("long-way", "--fault long-way --time 2.7"),
    ("linear-skinning", "--fault linear-skinning --time 2"),
];

fn render(words: &str) -> std::process::Command {
    tumble(&format!("render --size 560x320 {words}"))
}

#[test]
#[ignore = "needs a graphics adapter"]
fn every_mode_and_scene_matches_its_reference_image() {
    for (name, words) in PICTURES {
        assert_matches_reference(name, &rendered(&mut render(words)));
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn the_comparison_notices_a_thirtieth_of_a_second() {
    let [early, late] = ["--time 0.7", "--time 0.733"].map(|words| rendered(&mut render(words)));
    assert!(difference(&early, &late).0 > 2.0 * SAME_PICTURE);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs an OpenGL driver"]
fn opengl_draws_the_same_pictures() {
    for (name, words) in [PICTURES[3], PICTURES[8]] {
        let [gl, vulkan] =
            ["gl", "vulkan"].map(|backend| rendered(render(words).env("WGPU_BACKEND", backend)));
        assert!(
            difference(&gl, &vulkan).0 <= SAME_PICTURE,
            "{name}: {}",
            difference(&gl, &vulkan).0
        );
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_gif_has_a_frame_for_each_25th_of_a_second_and_ends_as_its_png() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.GIF");
    succeeds(render("--time 0.7 --duration 0.1 --timescale -0.5 --out").arg(&path));
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames: Vec<_> = options
        .read_info(std::fs::File::open(path).unwrap())
        .unwrap()
        .into_iter()
        .map(Result::unwrap)
        .collect();
    assert_eq!(frames.iter().map(|frame| frame.delay).collect::<Vec<_>>(), [4; 5]);

    let mut last = image::RgbImage::new(560, 320);
    for frame in frames {
        let drawn = last.pixels_mut().zip(frame.buffer.chunks(4)).filter(|(_, new)| new[3] > 0);
        drawn.for_each(|(pixel, new)| pixel.0.copy_from_slice(&new[..3]));
    }
    let (worst, _) = difference(&last, &rendered(&mut render("--time 0.62")));
    assert!(worst < 2.0 * SAME_PICTURE, "{worst}");
}

#[test]
#[ignore = "needs a graphics adapter"]
fn any_size_can_be_drawn() {
    for (width, height) in [(1, 1), (33, 700), (1999, 61)] {
        assert_eq!(
            rendered(&mut tumble(&format!("render --split --size {width}x{height}"))).dimensions(),
            (width, height)
        );
    }
}

/// NVIDIA's driver gives such a context. Mesa imitates it here.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs Mesa's OpenGL driver"]
fn an_opengl_context_that_wgpu_cannot_use_gets_advice_and_no_garbled_picture() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    let mut command = render("--scene spin");
    command.envs([
        ("WGPU_BACKEND", "gl"),
        ("MESA_GL_VERSION_OVERRIDE", "3.3"),
        ("MESA_GLSL_VERSION_OVERRIDE", "330"),
    ]);
    let output = command.arg("--out").arg(&path).output().unwrap();
    assert!(!output.status.success() && !path.exists());
    assert!(String::from_utf8_lossy(&output.stderr).contains("install this GPU's Vulkan driver"));
}
