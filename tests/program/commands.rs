//! `trace`, `convert`, and bad input to any command.

use crate::support::*;
use serde_json::Value;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

fn trace(words: &str) -> Vec<Value> {
    let (lines, _) = succeeds(&mut tumble(&format!("trace {words}")));
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn trace_prints_every_step_from_zero_through_the_duration() {
    let lines = trace("--scene spin --mode euler --spin 3 4 5 --duration 1");
    assert_eq!((lines.len(), &lines[0]["t"], &lines[120]["t"]), (121, &0.0.into(), &1.0.into()));
    let keys: Vec<&String> = lines[0].as_object().unwrap().keys().collect();
    assert_eq!(keys, ["bounces", "id", "kind", "pos", "quat", "resting", "spin", "t", "vel"]);
    assert_eq!(lines[0]["kind"], "body");
    assert_close(&lines[0]["spin"], &[3.0, 4.0, 5.0], 1e-6);
    let sign = lines[120]["quat"][3].as_f64().unwrap().signum();
    assert_close(
        &lines[120]["quat"],
        &[0.294064, -0.299959, 0.709036, 0.566409].map(|part| part * sign),
        1e-5,
    );
}

#[test]
fn trace_takes_the_bodys_inertia_and_negative_spins() {
    let lines = trace("--scene spin --mode rigid --inertia 1 2 3 --spin 10 10 10 --duration 0.5");
    assert_close(&lines[60]["quat"], &[0.3459837, -0.0003464, -0.5175162, -0.782606], 1e-3);
    assert_close(&trace("--spin -1e-1 -.5 -2 --duration 0")[0]["spin"], &[-0.1, -0.5, -2.0], 1e-6);
}

#[test]
fn the_t_handle_flips_about_its_middle_axis() {
    let stem = glam::DVec3::new(3.0, 4.0, 5.0).normalize();
    let upright =
        |line: &Value| (glam::DQuat::from_slice(&numbers(&line["quat"])) * stem).dot(stem);
    let lines = trace("--scene spin --mode rigid --duration 5");
    assert!(upright(&lines[30]) > 0.99 && lines.iter().any(|line| upright(line) < -0.99));
}

#[test]
fn a_seed_gives_one_run() {
    let run = trace("--seed 5 --duration 1");
    assert_eq!(run, trace("--seed 5 --duration 1"));
    assert_ne!(run, trace("--seed 6 --duration 1"));
    assert!(
        ["gib", "brass", "shell"].iter().all(|kind| run.iter().any(|line| line["kind"] == *kind))
    );
}

#[test]
fn a_flag_that_has_no_effect_gets_a_note() {
    let notes = |words: &str| succeeds(&mut tumble(&format!("trace --duration 0 {words}"))).1;
    for (words, note) in [
        ("--split", "note: trace ignores --split\n"),
        ("--timescale 1", "note: trace ignores --timescale\n"),
        ("--scene arena --spin 1 2 3", "note: the arena scene ignores --spin; it is for spin\n"),
        ("--scene spin --seed 1", "note: the spin scene ignores --seed; it is for arena\n"),
        ("--seed 2 --count 5 --mode rigid", ""),
        ("--spin 1 2 3 --inertia 1 1 1", ""),
    ] {
        assert_eq!(notes(words), note);
    }
}

#[test]
fn trace_ends_quietly_when_its_reader_does() {
    let mut child = tumble("trace --duration 3600")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn convert_gives_every_form_in_the_targets_convention() {
    let half = 0.5_f64.sqrt();
    let report = json(&mut tumble("convert --from quake --to unity --euler 0 90 0 --json"));
    assert_close(&report["quat"], &[0.0, -half, 0.0, half], 1e-9);
    assert_close(&report["euler"], &[0.0, -90.0, 0.0], 1e-9);
    assert_close(&report["axis"], &[0.0, -1.0, 0.0], 1e-9);
    assert_close(&report["matrix"][0], &[0.0, 0.0, -1.0], 1e-9);
    assert_close(&report["forward"], &[-1.0, 0.0, 0.0], 1e-9);
    assert_close(&report["up"], &[0.0, 1.0, 0.0], 1e-9);
    assert_close(&report["right"], &[0.0, 0.0, 1.0], 1e-9);
    assert_eq!((&report["degrees"], &report["gimbal_lock"]), (&90.0.into(), &false.into()));
}

#[test]
fn convert_matches_the_engines() {
    for row in include_str!("../data/euler.csv").lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let report = json(
            tumble("convert --json --from")
                .args([cells[0], "--to", cells[0], "--euler"])
                .args(&cells[2..5]),
        );
        let expected = glam::DQuat::from_slice(
            &cells[5..].iter().map(|cell| cell.parse().unwrap()).collect::<Vec<_>>(),
        );
        let apart = glam::DQuat::from_slice(&numbers(&report["quat"]))
            .normalize()
            .angle_between(expected.normalize());
        assert!(apart.to_degrees() < 0.001, "{row}");
    }
}

#[test]
fn convert_takes_negative_and_pasted_numbers_and_tells_of_gimbal_lock() {
    let (text, _) =
        succeeds(&mut tumble("convert --from quake --to unreal --euler -90° -4.5e1 -.0f"));
    assert!(
        text.lines().any(|line| line.starts_with("euler (pitch yaw roll, degrees)")
            && line.ends_with("  90, 45, 0"))
            && text.contains("gimbal lock"),
        "{text}"
    );
    let (text, notes) =
        succeeds(tumble("convert --from unity --to blender --quat").arg("w: 2 x: 0 y: 0 z: 0"));
    assert!(
        text.contains("mathutils.Quaternion((1.0, 0.0, 0.0, 0.0))") && notes.contains("normalised"),
        "{text}"
    );
}

#[test]
fn bad_usage_gives_status_two_and_names_the_cause() {
    for (words, cause) in [
        ("--scene moon", "possible values: arena, spin"),
        ("--lesson aiming", "possible values: space, look"),
        ("--lesson look --variant damp", "one of arc, yaw-pitch, nose in the lesson look"),
        ("--engine blender", "possible values: unity, unreal"),
        ("--mode matrix", "possible values: euler, quaternion, rigid"),
        ("--timescale NaN", "from 0.01 to 4"),
        ("--timescale 0", "from 0.01 to 4"),
        ("--count 2000001", "from 1 to 2000000"),
        ("--seed -1", "a whole number"),
        ("--spin 1 -inf 0", "rad/s"),
        ("--inertia 1 0 1", "moment of inertia"),
        ("--inertia 1 1 5", "at most the sum"),
        ("--scene gimbal model.glb", "tree scene"),
        ("trace --duration -1", "seconds from 0"),
        ("trace --duration 1 --scene tree", "no pieces"),
        ("render --size 0x9 --out a.png", "a width"),
        ("render --time nan --out a.png", "seconds from 0"),
        ("render --out a.bmp", ".png, .gif or .wav"),
        ("render --duration 2 --out a.png", "one moment"),
        ("render --duration 9000 --out a.gif", "frames"),
        ("convert --from cryengine --to unity --euler 0 0 0", "quake, unreal, unrealscript"),
        ("convert --from xna --to unity --quat 0 0 0 0", "zero quaternion"),
        ("convert --from xna --to unity --euler 1 2", "expected 3 numbers"),
    ] {
        fails(&mut tumble(words), 2, cause);
    }
}

#[test]
fn a_failed_render_leaves_no_file_and_harms_no_old_one() {
    let folder = tempfile::tempdir().unwrap();
    fails(
        tumble("render --out").arg(folder.path().join("missing/a.png")),
        1,
        "its folder does not exist",
    );
    let old = folder.path().join("old.gif");
    std::fs::write(&old, "precious").unwrap();
    fails(tumble("render --out").arg(&old).env("WGPU_BACKEND", "webgpu"), 1, "no graphics adapter");
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "precious");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn no_display_is_one_clear_error() {
    fails(tumble("").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"), 1, "no display");
}

fn convert(words: &str, text: &str) -> Value {
    json(tumble(&format!("convert --json {words}")).arg(text))
}

#[test]
fn any_flag_takes_any_text_and_says_how_it_was_read() {
    for flag in ["--text", "--euler", "--quat", "--axis-angle", "--matrix"] {
        let report = convert(&format!("--from blender {flag}"), "Euler((0.0, 0.0, 1.5707963))");
        assert_close(&report["euler"], &[0.0, 0.0, 90.0], 1e-4);
        assert_eq!(report["read_as"], "Blender Euler, radians, order XYZ");
    }
    for text in ["-pi/2, 0, 0", "- Rotation: in RPY (degree) [-90, 0, 0]", "-- mine\n-90° 0 0"] {
        assert_close(
            &convert("--from ros --to ros,degrees --text", text)["euler"],
            &[-90.0, 0.0, 0.0],
            1e-6,
        );
    }
}

#[test]
fn a_text_can_come_from_standard_input_in_utf_16() {
    let folder = crate::files::Folder::new();
    let piped = |bytes: Vec<u8>| {
        let mut command = tumble("convert --json --from unity --text -");
        command.stdin(std::fs::File::open(folder.write("text", bytes)).unwrap());
        command
    };
    let wide = "\u{feff}x: 0\r\ny: 90°\r\nz: 0\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    assert_close(&json(&mut piped(wide.collect()))["euler"], &[0.0, 90.0, 0.0], 1e-9);
    fails(&mut piped(vec![b' '; 1 << 20]), 2, "64 KiB");
}

#[test]
fn modifiers_change_what_is_printed() {
    let h = 0.5_f64.sqrt();
    let report = convert("--from ros --to ros,wxyz,degrees,transposed --text", "rpy: 0 0 90°");
    assert_close(&report["quat"], &[h, 0.0, 0.0, h], 1e-9);
    assert_close(&report["euler"], &[0.0, 0.0, 90.0], 1e-9);
    assert_close(&report["matrix"][0], &[0.0, 1.0, 0.0], 1e-9);
    assert_close(&report["own_matrix"][0], &[0.0, -1.0, 0.0], 1e-9);
    assert_close(
        &convert("--from unreal --text", "Yaw=90")["own_matrix"][0],
        &[0.0, 1.0, 0.0],
        1e-9,
    );
    for (name, cause) in [
        ("xna,asset", "not known"),
        ("ros,sideways", "unknown modifier"),
        ("ros,radians,degrees", "contradicts"),
    ] {
        fails(&mut tumble(&format!("convert --from {name} --text 0 0 0")), 2, cause);
    }
}

#[test]
fn a_camera_that_is_converted_without_its_modifier_gets_a_note() {
    let blender = "camera.rotation_euler = (1.5708, 0, 0)";
    let threejs = "camera.rotation.set(0, 1, 0)";
    for (from, to, text, has_note) in [
        ("blender", "threejs", blender, true),
        ("blender,camera", "threejs", blender, false),
        ("blender", "3dsmax", blender, false),
        ("blender", "threejs", "obj.rotation_euler = (1.5708, 0, 0)", false),
        ("threejs", "blender", threejs, true),
        ("threejs", "blender,camera", threejs, false),
        ("threejs", "unity", threejs, false),
    ] {
        let notes = convert(&format!("--from {from} --to {to} --text"), text)["notes"].to_string();
        assert_eq!(notes.contains("the modifier camera"), has_note, "{from} to {to}: {notes}");
    }
}

#[test]
fn diagnose_names_the_mistake_and_its_mend() {
    let mut command = tumble("diagnose --from unity");
    command.args(["--expected", "-0.138733 -0.912445 -0.074531 -0.377681"]);
    command.args(["--got", "-0.377681 -0.138733 -0.912445 -0.074531"]);
    let (text, _) = succeeds(&mut command);
    assert!(text.contains("mend: q = new Quaternion(q.y, q.z, q.w, q.x);"));
    assert!(text.contains("lesson: tumble --lesson numbers --variant angle"));
    let diagnosis = json(command.arg("--json"));
    assert_eq!(diagnosis["causes"][0]["mistakes"], serde_json::json!(["w-order"]));
    assert_eq!(diagnosis["causes"][0]["lesson"], "numbers");
    assert!(diagnosis["causes"][0]["residual"].as_f64().unwrap() < 1e-3);
    // 2·acos of their dot product.
    assert!((diagnosis["degrees"].as_f64().unwrap() - 148.06).abs() < 0.02);
    fails(command.args(["--got", "0 0 0"]), 2, "in pairs");
    fails(command.args(["--expected", "Foo(1)"]), 2, "in --expected: the call \"Foo\"");
}

#[test]
fn diagnose_compares_a_port_in_its_own_engines_axes() {
    let compare = |from: &str, port: &str| {
        let mut command = tumble(&format!("diagnose --json --from {from}"));
        command.args(["--expected", "Quaternion.Euler(0, 20, 0)", "--got", port]);
        command
    };
    // A positive yaw turns right in Unity, and left in Godot.
    for from in ["unity", "godot"] {
        for (yaw, degrees_apart) in [(20, 40.0), (-20, 0.0)] {
            let port = format!("rotation_degrees = Vector3(0, {yaw}, 0)");
            let degrees = json(&mut compare(from, &port))["degrees"].as_f64().unwrap();
            assert!((degrees - degrees_apart).abs() < 1e-3, "{from} {yaw}: {degrees}");
        }
    }
    // A model faces +Z in both engines, so a nod keeps its sign for a model, but not for a camera.
    for (from, degrees_apart) in [("unity,asset", 0.0), ("godot,asset", 0.0), ("godot", 40.0)] {
        let mut nod = tumble(&format!("diagnose --json --from {from}"));
        nod.args(["--expected", "Quaternion.Euler(20, 0, 0)"]);
        let diagnosis = json(nod.args(["--got", "rotation_degrees = Vector3(20, 0, 0)"]));
        assert!((diagnosis["degrees"].as_f64().unwrap() - degrees_apart).abs() < 1e-3, "{from}");
    }
    let mut mixed = compare("unity", "rotation_degrees = Vector3(0, 20, 0)");
    fails(mixed.args(["--expected", "1 2 3", "--got", "1 2 3"]), 2, "the same engine");
}

#[test]
fn code_is_listed_turn_by_turn_and_mended() {
    let code = "transform.Rotate(0, 70, 0);\ntransform.Rotate(40, 0, 0, Space.World);";
    let mut convert = tumble("convert --from unity --text");
    assert!(succeeds(convert.arg(code)).0.contains("40° about the world's X"));
    let converted = json(convert.arg("--json"));
    let last = serde_json::json!({
        "line": 2, "text": "transform.Rotate(40, 0, 0, Space.World)", "quat": converted["quat"],
        "axis": [1.0, 0.0, 0.0], "degrees": 40.0, "space": "world",
    });
    assert_eq!(converted["steps"][1], last);

    let diagnosis = json(tumble("diagnose --from unity --json --expected 40,70,0 --got").arg(code));
    let is_about_space = |cause: &&serde_json::Value| cause["mistakes"][0] == "local-world";
    let cause = diagnosis["causes"].as_array().unwrap().iter().find(is_about_space).unwrap();
    assert_eq!(cause["code"], code.replace("World", "Self"));
}

#[test]
fn completions_know_the_commands_flags_and_values() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let (script, _) = succeeds(&mut tumble(&format!("completions {shell}")));
        assert!(script.contains("diagnose") && script.contains("timescale"), "{shell}");
    }
    assert!(succeeds(&mut tumble("completions bash")).0.contains("euler quaternion rigid"));
    fails(&mut tumble("completions dos"), 2, "possible values");
}

#[test]
fn a_link_is_not_mixed_with_flags() {
    fails(&mut tumble("--link scene=spin --seed 2"), 2, "--link");
}
