//! The real window, under Xvfb and driven by xdotool, and under headless weston.

use crate::desktop::*;
use crate::support::*;
use image::RgbImage;
use std::path::Path;
use std::process::{Command, Stdio};

/// How many pixels are near the colour of Euler mode's labels.
fn orange(picture: &RgbImage) -> usize {
    let title = picture.enumerate_pixels().filter(|&(x, y, _)| x < 900 && (36..70).contains(&y));
    title
        .filter(|(.., pixel)| {
            pixel.0.iter().zip([0xff, 0xa5, 0x3c]).all(|(a, b)| a.abs_diff(b) < 24)
        })
        .count()
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn keys_have_their_effect() {
    let mut desktop = Desktop::open(&mut tumble("--timescale 1"));
    desktop.expect("key t", "arena, euler | quaternion, 0.5×");
    assert!(orange(&desktop.screenshot()) > 50);
    desktop.expect("key Tab", "arena, quaternion, 0.5×");
    assert_eq!(orange(&desktop.screenshot()), 0);
    desktop.expect("key m", "arena, rigid,");
    desktop.expect("key Tab Tab bracketleft", "arena, euler, 0.25×");
    desktop.expect("key h sleep 0.5 key Escape v", "arena, euler | quaternion");
    desktop.expect("key p r period period period comma", "paused at 0.017 s");
    desktop.program.wait_until_idle();
    desktop.expect("key Next", "spin,");
    desktop.expect("key b", "-0.25×");
    desktop.program.wait_for_frames();
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn any_resizing_is_survived() {
    let mut desktop = Desktop::open(&mut tumble(""));
    // The last is over lavapipe's limit of 16384.
    for size in ["1 1", "40 700", "17000 60"] {
        desktop.xdotool(&format!("windowsize WINDOW {size}"));
        desktop.program.wait_for_frames();
    }
    (0..40).for_each(|i| {
        drop(desktop.xdotool(&format!("windowsize WINDOW {} {}", 300 + 23 * i, 700 - 13 * i)))
    });
    desktop.xdotool("windowsize --sync WINDOW 800 500");
    desktop.program.wait_for_frames();
    assert_eq!(desktop.screenshot().dimensions(), (800, 500));
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn held_keys_neither_flicker_nor_stick() {
    let desktop = Desktop::open(&mut tumble("--mode euler"));
    let paused = desktop.expect("keydown p", "paused");
    // Repeats would switch the pause off and on, and time would move.
    assert_eq!(desktop.expect("sleep 1.5 keyup p", "paused"), paused);

    let root = desktop.xdotool("search --maxdepth 0 --name .*");
    desktop.xdotool(&format!("keydown w sleep 0.3 windowfocus --sync {root} keyup w"));
    desktop.program.wait_until_idle();
    desktop.xdotool("windowfocus --sync WINDOW");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn typing_a_path_in_the_panel_fires_no_key_and_opens_the_file() {
    let mut desktop = Desktop::open(&mut tumble("--scene tree"));
    std::fs::write(desktop.program.folder.path().join("pt.glb"), crate::files::triangle_glb())
        .unwrap();
    desktop.xdotool("mousemove 1130 260");
    desktop.program.wait_for_frames();
    desktop.xdotool("click 1");
    desktop.program.wait_for_frames();
    desktop.xdotool("type pt.glb");
    assert_eq!(desktop.expect("key Return", "pt.glb"), "Tumble: tree, pt.glb, 1×");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and an OpenGL driver"]
fn the_window_works_with_opengl_at_double_scale() {
    let mut desktop = Desktop::open(
        tumble("--scene gimbal").env("WGPU_BACKEND", "gl").env("WINIT_X11_SCALE_FACTOR", "2"),
    );
    assert!(desktop.program.log().contains(", gl"));
    assert_eq!(desktop.screenshot().dimensions(), (1600, 900 - 2 * 80));
    desktop.quit();
}

#[test]
#[ignore = "needs weston and a graphics adapter"]
fn the_window_works_on_wayland() {
    let runtime = tempfile::tempdir().unwrap();
    let mut weston = Command::new("weston");
    weston
        .args(["--backend=headless-backend.so", "--socket=test", "--no-config"])
        .env("XDG_RUNTIME_DIR", runtime.path());
    let _weston = Running(
        weston.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("weston is installed"),
    );
    wait_for("weston's socket", || runtime.path().join("test").exists().then_some(()));
    // After the first, each frame waits for the compositor to have shown the one before.
    let mut program = Program::start(
        tumble("")
            .env_remove("DISPLAY")
            .env("XDG_RUNTIME_DIR", runtime.path())
            .env("WAYLAND_DISPLAY", "test"),
    );
    program.wait_for_frames();
    assert!(!program.log().contains("error"), "{}", program.log());
}

#[test]
#[ignore = "needs Xvfb, xdotool, a graphics adapter and the examples built"]
fn the_minimal_example_tumbles_and_obeys_its_keys() {
    assert!(include_str!("../../examples/minimal.rs").lines().count() <= 350);
    let path = Path::new(env!("CARGO_BIN_EXE_tumble")).with_file_name("examples").join("minimal");
    let mut display = Display::new("800x600");
    let example = display.host(&mut Command::new(path)).spawn();
    let _example = Running(example.expect("`cargo test` builds the examples, unless given --test"));
    display.focus_window();
    // The boxes have red, green and blue faces; the floor and the sky are dull.
    let vivid = || {
        let is_vivid = |pixel: &image::Rgb<u8>| {
            pixel.0.iter().max().unwrap() - pixel.0.iter().min().unwrap() > 70
        };
        let screen = display.screen();
        screen
            .enumerate_pixels()
            .filter(|(.., pixel)| is_vivid(pixel))
            .map(|(_, y, _)| y)
            .collect::<Vec<_>>()
    };
    for (keys, title) in
        [("key Tab", "Euler angles (Tab), 1×"), ("key Tab", "quaternions (Tab), 1×")]
    {
        display.expect(keys, title);
        wait_for("pieces in the air", || vivid().iter().any(|&y| y < 200).then_some(()));
        wait_for("pieces on the floor", || vivid().iter().any(|&y| y > 440).then_some(()));
        // A box that never turned would show its red end to the camera and hardly any of its larger
        // green side, and each face would keep one shade.
        wait_for("turned pieces", || {
            let screen = display.screen();
            let of_face = |channel: usize| -> Vec<[u8; 3]> {
                let colours = screen.pixels().map(|pixel| pixel.0);
                colours
                    .filter(|rgb| i32::from(rgb[channel]) - i32::from(rgb[1 - channel]) > 50)
                    .collect()
            };
            let [red, green] = [0, 1].map(of_face);
            let shades = green.iter().collect::<std::collections::HashSet<_>>().len();
            (green.len() > red.len() && shades > 8).then_some(())
        });
    }
    display.expect("key t", "quaternions (Tab), 0.2×");
}

#[test]
#[ignore = "needs Xvfb, xdotool, xclip and a graphics adapter"]
fn pasting_anywhere_converts_and_the_second_box_diagnoses() {
    let desktop = Desktop::open(&mut tumble("--scene gimbal"));
    let folder = crate::files::Folder::new();
    let text = folder.write("text", "rot =\n    Quaternion.Euler(10, 30, 70);");
    let mut xclip = Command::new("xclip");
    xclip.args(["-quiet", "-selection", "clipboard"]).arg(text).stderr(Stdio::null());
    let _clipboard = Running(desktop.host(&mut xclip).spawn().expect("xclip is installed"));
    desktop.expect("sleep 0.5 key ctrl+v", "convert, Unity Quaternion.Euler, degrees");
    desktop.program.wait_until_idle();
    desktop.xdotool("mousemove 1130 350 sleep 0.3 click 1 sleep 0.3 type 10;-30;70");
    desktop.expect("sleep 0.1", "convert, angle-sign");
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn the_director_slows_time_until_t_and_again_after_c() {
    let desktop = Desktop::open(&mut tumble(""));
    desktop.expect("key space", " 0.2×");
    desktop.expect("key t", " 1×");
    desktop.expect("key c", " 0.2×");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn escape_closes_a_drop_down_before_it_quits() {
    let mut desktop = Desktop::open(&mut tumble("--scene tree"));
    desktop.xdotool("mousemove 1045 180 sleep 0.5 click 1");
    desktop.program.wait_for_frames();
    desktop.xdotool("key Escape");
    desktop.program.wait_for_frames();
    desktop.expect("key p", "paused");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn the_open_button_loads_what_the_dialog_gives_and_the_next_blows_it_apart() {
    use std::os::unix::fs::PermissionsExt;
    let folder = crate::files::Folder::new();
    let model = folder.write("chosen.glb", crate::files::triangle_glb());
    // With no portal to be found, the dialog is zenity's. This stands in for it.
    let zenity = folder.write("zenity", format!("#!/bin/sh\necho '{}'\n", model.display()));
    std::fs::set_permissions(&zenity, std::fs::Permissions::from_mode(0o755)).unwrap();
    let mut command = tumble("--scene tree");
    command
        .env("PATH", zenity.parent().unwrap())
        .env("DBUS_SESSION_BUS_ADDRESS", "unix:path=/nonexistent");
    let desktop = Desktop::open(&mut command);
    desktop.expect("mousemove 1027 285 sleep 0.5 click 1", "tree, chosen.glb");
    // A model that does not move has no clock above the buttons.
    desktop.expect("sleep 0.5 mousemove 1100 204 sleep 0.5 click 1", "arena");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn a_link_opens_on_the_desktop_too() {
    let link = "--link https://a.test/#scene=spin&modes=rigid&time=2&timescale=0.01&seed=x";
    let desktop = Desktop::open(&mut tumble(link));
    desktop.expect("key p", "spin, rigid, 0.01×, paused at 2.");
    assert!(desktop.program.log().contains("warning: The link's seed, “x”"));
}

#[test]
#[ignore = "needs Xvfb, xdotool, xclip and a graphics adapter"]
fn a_diagnosis_leads_to_its_lesson_whose_target_is_dragged_and_whose_code_is_copied() {
    let link = "--link scene=tree&from=unity&expected=10%2035%2070&got=-10%2035%2070";
    let desktop = Desktop::open(&mut tumble(link));
    desktop.expect("key Next", "convert, angle-sign");
    desktop.expect("mousemove 560 524 sleep 0.5 click 1", "aim, angles, show, Unity");
    desktop.expect("key Tab Tab", "aim, space, local-local, Unity");
    let drag = "mousemove 250 300 mousedown 1 sleep 0.3 mousemove 280 280 sleep 0.3 mouseup 1";
    desktop.expect(drag, "by hand");
    desktop.xdotool("mousemove 28 647 sleep 0.5 click 1");
    wait_for("the code on the clipboard", || {
        let mut xclip = Command::new("xclip");
        let copied = desktop.host(xclip.args(["-out", "-selection", "clipboard"])).output().ok()?;
        copied.stdout.starts_with(b"transform.Rotate(0, yawStep, 0);\n").then_some(())
    });
    let menu = "mousemove 1030 18 sleep 0.5 click 1 sleep 0.5 mousemove 1060 70 sleep 0.5 click 1";
    desktop.expect(menu, "spin");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn a_click_on_a_finding_selects_its_joint_and_stops_at_its_moment() {
    let desktop = Desktop::open(&mut tumble("--fault linear-skinning"));
    desktop.expect(
        "mousemove 1080 450 sleep 0.5 click 1",
        "clip 2 twist, wrist, 1×, paused at 2.000 s",
    );
    // The row is still under the pointer.
    desktop.expect("key period", "paused at 2.008 s");
    desktop.expect("click 1", "paused at 2.000 s");
    desktop.quit();
}
