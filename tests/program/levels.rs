//! `--level`. The yard is a floor at y = −10 m, from x = 40 to 56 and z = 60 to 80, with a wall and three stairs.

use crate::support::*;
use serde_json::Value;

const YARD: &str = "tests/data/yard.gltf";

#[test]
fn pieces_come_to_rest_on_the_floor_of_the_file_at_its_own_place_and_scale() {
    for (flag, metres) in [("", 1.0), ("--level-scale 2", 2.0)] {
        let (lines, _) =
            succeeds(&mut tumble(&format!("trace --count 40 --duration 4 --level {YARD} {flag}")));
        let pieces = lines.lines().rev().map(|line| serde_json::from_str::<Value>(line).unwrap());
        let resting: Vec<Value> = pieces
            .take_while(|piece| piece["t"] == 4.0)
            .filter(|piece| piece["resting"] == true)
            .collect();
        assert!(resting.len() > 15, "{}", resting.len());
        for piece in resting {
            let [z, x, y] = [0, 1, 2].map(|axis| numbers(&piece["pos"])[axis] * 0.0254 / metres);
            assert!(
                (39.9..56.1).contains(&x)
                    && (59.9..80.1).contains(&z)
                    && (-10.0..-5.7).contains(&y),
                "{piece}"
            );
        }
    }
}

#[test]
fn a_file_that_cannot_be_a_level_gets_its_cause_and_is_never_written_over() {
    fails(&mut tumble("trace --duration 0 --level missing.glb"), 1, "missing.glb");
    fails(&mut tumble("trace --duration 0 --level-scale 2"), 2, "--level");
    fails(&mut tumble(&format!("trace --duration 0 --level {YARD} --level-scale 0")), 2, "metres");
    fails(
        &mut tumble(&format!("trace --duration 0 --level {YARD} --level-scale 1000")),
        1,
        "from the origin",
    );

    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("yard.png");
    std::fs::copy(YARD, &copy).unwrap();
    let output = tumble("render --level").arg(&copy).arg("--out").arg(&copy).output().unwrap();
    assert!(
        !output.status.success() && std::fs::read(&copy).unwrap() == std::fs::read(YARD).unwrap()
    );
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_level_with_no_materials_matches_its_reference_image() {
    let picture = rendered(&mut tumble(&format!(
        "render --level {YARD} --play --time 1 --size 480x270 --quality low"
    )));
    assert_matches_reference("level", &picture);
}
