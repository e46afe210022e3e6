//! `tumble diagnose` on scripts and folders.

use crate::support::{fails, json, succeeds, tumble};
use std::fs;

const CREEP: &str = "using UnityEngine;\r\nclass Look : MonoBehaviour {\r\n  void Update() {\r\n    transform.Rotate(-Input.GetAxis(\"Mouse Y\"), Input.GetAxis(\"Mouse X\"), 0);\r\n  }\r\n}\r\n";
const COIN: &str = "extends Node3D\n\nfunc _process(_delta):\n\trotate_y(0.05)\n";

#[test]
fn a_folder_is_reviewed_without_what_git_ignores_and_what_is_no_script() {
    let game = tempfile::tempdir().unwrap();
    fs::create_dir_all(game.path().join("Library")).unwrap();
    let utf16: Vec<u8> =
        format!("\u{feff}{CREEP}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, bytes) in [
        (".gitignore", b"/[Ll]ibrary/\n".as_slice()),
        ("Library/Cached.cs", CREEP.as_bytes()),
        ("Look.cs", &utf16),
        ("coin.gd", COIN.as_bytes()),
        ("notes.txt", CREEP.as_bytes()),
        ("packed.js", b"THREE.\0\x01\x02\xff\0"),
        ("vast.js", &b"THREE.x = 1;\n".repeat(700_000)),
    ] {
        fs::write(game.path().join(name), bytes).unwrap();
    }
    let (printed, notes) = succeeds(tumble("diagnose .").current_dir(&game));
    assert!(
        printed.contains("Look.cs:4: roll-creep") && printed.contains("coin.gd:4: frame-rate"),
        "{printed}"
    );
    assert!(
        printed.contains("    rotate_y(0.05)\n") && printed.ends_with("2 findings in 2 scripts.\n"),
        "{printed}"
    );
    assert!(
        notes.contains("packed.js: it is binary") && notes.contains("vast.js: it is over"),
        "{notes}"
    );

    let report = json(tumble("diagnose --json coin.gd coin.gd").current_dir(&game));
    let [finding] = &report["findings"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&finding["kind"], &finding["path"]), (&"frame-rate".into(), &"coin.gd".into()));
    assert_eq!((&finding["line"], &finding["lesson"]), (&4.into(), &"smooth".into()));
    assert!(finding["fix"].as_str().unwrap().contains("delta"));
    assert!(finding["explanation"].as_str().unwrap().contains("faster machine"));
    fails(tumble("diagnose missing.cs").current_dir(&game), 1, "missing.cs");
}

#[test]
fn a_text_with_nothing_expected_is_reviewed_and_a_refusal_points_to_a_lesson() {
    assert_eq!(
        json(tumble("diagnose --json --got").arg(CREEP))["findings"][0]["kind"],
        "roll-creep"
    );
    let sound = json(tumble("diagnose --json --from godot --got").arg("rotate_y(delta)"));
    assert_eq!(sound["findings"], serde_json::json!([]));
    fails(tumble("diagnose --got").arg("a = 1"), 2, "--from");
    fails(tumble("diagnose --from blender --got").arg(COIN), 2, "--expected");
    fails(tumble("convert --from unity --text").arg(CREEP), 2, "roll-creep");
    fails(
        tumble("convert --from unity --text").arg("if (seen) transform.LookAt(foe);"),
        2,
        "--lesson look",
    );
}

#[test]
fn the_cure_for_a_steady_spin_is_the_frame_time_and_only_that_for_a_blend_is_a_slerp() {
    let cure = |line: &str| {
        let script = format!("void Update() {{ {line} }}");
        json(tumble("diagnose --json --got").arg(script))["findings"][0]["fix"].to_string()
    };
    let of_spin = cure("transform.Rotate(0, 2, 0);");
    assert!(of_spin.contains("Multiply the turn by Time.deltaTime") && !of_spin.contains("lerp"));
    let of_blend = cure("transform.rotation = Quaternion.Slerp(transform.rotation, goal, 0.1f);");
    assert!(of_blend.contains("Mathf.Exp(-10 * Time.deltaTime)"), "{of_blend}");
}

#[test]
fn a_hundred_thousand_turns_in_one_function_are_one_finding() {
    let game = tempfile::tempdir().unwrap();
    let script =
        format!("void Update() {{\n{}}}\n", "transform.Rotate(0, 1, 0);\n".repeat(100_000));
    fs::write(game.path().join("Long.cs"), script).unwrap();
    let (printed, _) = succeeds(tumble("diagnose Long.cs").current_dir(&game));
    assert!(printed.ends_with("1 finding in 1 script.\n"), "{printed}");
}

#[test]
#[ignore = "needs the scripts in ../shared/reference"]
fn reference_models_of_real_games_scripts_have_their_one_finding_or_none() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/reference/scripts-from-games.jsonl");
    let rows = fs::read_to_string(path).unwrap();
    assert!(rows.lines().count() >= 11);
    for row in rows.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()) {
        let text = row["text"].as_str().unwrap();
        let report = json(tumble("diagnose --json --got").arg(text));
        let findings = report["findings"].as_array().unwrap().iter();
        let kinds: Vec<_> = findings.map(|finding| finding["kind"].as_str().unwrap()).collect();
        assert_eq!(kinds, Vec::from_iter(row["finding"].as_str()), "{text}");
    }
}
