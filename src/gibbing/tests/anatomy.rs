//! Where characters are cut. The cutter reads no names, so the rigs' own names can judge it.

use super::*;
use crate::geometry::Vertex;

const PEOPLE: [&str; 4] =
    ["hard-cuts/Witch.glb", "game/Swat.glb", "characters/Knight.glb", "clips/cryptovoxels.vrm"];
const ANIMALS: [&str; 5] = [
    "hard-cuts/Velociraptor.glb",
    "hard-cuts/Rat.glb",
    "game/Trex.glb",
    "clips/Triceratops.glb",
    "characters/Fox.glb",
];

/// The names of the joints that a figure is cut at, in lower case and sorted.
fn cut_joints(figure: &FigureModel) -> Vec<String> {
    let cuts = figure.anatomy.body.joints().iter().filter(|joint| joint.is_cut);
    let mut names = Vec::from_iter(cuts.map(|it| figure.anatomy.name_of(it.node).to_lowercase()));
    names.sort();
    names
}

/// The name of the node that a piece turns with, in lower case.
fn name_of(figure: &FigureModel, piece: usize) -> String {
    figure.anatomy.name_of(figure.anatomy.pieces[piece].0).to_lowercase()
}

/// Whether a name is of a bone on the left, and that name without its side or its number.
fn sided(name: &str) -> Option<(bool, String)> {
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    [("left", true), ("right", false), (".l", true), (".r", false)]
        .into_iter()
        .find(|(mark, _)| name.ends_with(mark) || (mark.len() > 2 && name.contains(mark)))
        .map(|(mark, is_left)| (is_left, name.replace(mark, "")))
}

fn has_any(name: &str, words: &[&str]) -> bool {
    words.iter().any(|word| name.contains(word))
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_are_cut_alike_on_both_sides_and_hang_their_limbs_from_the_trunk() {
    for name in PEOPLE.into_iter().chain(ANIMALS) {
        let model = cut(&reference(name), None);
        let figure = &model.figure;
        let side_of = |piece: usize| sided(&name_of(&model, piece));
        let mut limbs = [Vec::new(), Vec::new()];
        for joint in model.anatomy.body.joints().iter().filter(|joint| joint.is_cut) {
            let Some((is_left, bone)) = side_of(joint.piece) else { continue };
            limbs[usize::from(is_left)].push((bone, figure.is_vital[joint.piece]));
            // Whatever goes with a limb is of the same side, or is a thing that is held.
            for below in (0..figure.shapes.len()).filter(|&it| figure.hangs_from(it, joint.piece)) {
                let is_kin = side_of(below).is_some_and(|(side, _)| side == is_left);
                assert!(is_kin || model.insides[below] != Inside::Flesh, "{name}: {below}");
            }
        }
        limbs.iter_mut().for_each(|side| side.sort());
        assert!(limbs[0] == limbs[1] && limbs[0].len() >= 2, "{name}: {limbs:?}");
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_part_at_each_great_joint_and_need_only_their_head_and_legs() {
    for name in PEOPLE.into_iter().chain(ANIMALS) {
        let model = cut(&reference(name), None);
        let joints = cut_joints(&model);
        let count = |words: &[&str]| joints.iter().filter(|joint| has_any(joint, words)).count();
        let starts = model.anatomy.body.joints().iter().filter(|joint| joint.is_cut);
        let heads = starts.filter(|it| has_any(&name_of(&model, it.piece), &["neck", "head"]));
        assert_eq!(heads.count(), 1, "{name}: {joints:?}");
        assert_eq!(
            count(&["hand.", "foot", "wrist", "ankle", "shoulder."]),
            0,
            "{name}: {joints:?}"
        );
        let limbs = count(&["arm", "elbow", "leg", "knee"]);
        if PEOPLE.contains(&name) {
            assert_eq!(
                (limbs, count(&["spine", "abdomen", "torso"])),
                (8, 1),
                "{name}: {joints:?}"
            );
        } else {
            // The rat's rig calls the root of its tail "Back".
            let tails = joints.iter().filter(|it| it.contains("tail") || *it == "back").count();
            assert_eq!((limbs, tails), (4, 1), "{name}: {joints:?}");
        }
        for (piece, &is_vital) in model.figure.is_vital.iter().enumerate() {
            let bone = name_of(&model, piece);
            let is_worn = has_any(&bone, &["helmet", "sword", "shield", "cape"]);
            assert_eq!(model.insides[piece] != Inside::Flesh, is_worn, "{name}: {bone}");
            if is_worn || bone.contains("tail") || (PEOPLE.contains(&name) && bone.contains("arm"))
            {
                assert!(!is_vital, "{name}: {bone}");
            } else if has_any(&bone, &["head", "backupleg", "upperleg", "lowerleg", "knee"]) {
                assert!(is_vital, "{name}: {bone}");
            }
        }
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_keep_their_cuts_under_other_names_and_small_edits() {
    let cut_nodes = |model: &Model| {
        let figure = cut(model, None);
        Vec::from_iter(figure.anatomy.body.joints().iter().filter(|it| it.is_cut).map(|it| it.node))
    };
    for name in PEOPLE.into_iter().chain(ANIMALS) {
        let mut model = reference(name);
        let before = cut_nodes(&model);
        model.nodes.iter_mut().for_each(|node| node.name = Some("head".into()));
        for part in model.meshes.iter_mut().flatten() {
            let mesh = Arc::make_mut(&mut part.mesh);
            let size =
                mesh.positions().fold(Vec3::ZERO, |size, point| size.max(point.abs())).length();
            // Vertices that are in one place stay together.
            let ripple = |Vertex { position, .. }: &mut Vertex| {
                *position += (*position * 90.0 / size).map(f32::sin) * 0.002 * size;
            };
            mesh.vertices.iter_mut().for_each(ripple);
            mesh.triangles.pop();
        }
        assert_eq!(cut_nodes(&model), before, "{name}");
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_split_their_trunk_first_and_never_their_head() {
    for name in ["hard-cuts/Witch.glb", "clips/Character_Gun.glb", "hard-cuts/Rat.glb"] {
        let model = reference(name);
        let volumes = |pieces: Option<usize>, words: &[&str]| {
            let figure = cut(&model, pieces);
            let shells = shells(&figure);
            let chosen = (0..shells.len()).filter(|&it| has_any(&name_of(&figure, it), words));
            Vec::from_iter(chosen.map(|piece| shells[piece].volume().round()))
        };
        let usual = cut(&model, None).figure.shapes.len();
        let head = ["head", "neck"];
        assert_eq!(volumes(Some(60), &head), volumes(None, &head), "{name}");
        assert_eq!(volumes(None, &head).len(), 1, "{name}");
        assert_eq!(volumes(Some(usual + 2), &[".l", ".r"]), volumes(None, &[".l", ".r"]), "{name}");
    }
}

#[test]
#[ignore = "needs the characters in ../shared/reference"]
fn reference_models_show_a_wound_on_both_sides_of_a_limb_that_is_its_own_shell() {
    for name in ["characters/Knight.glb", "game/RobotExpressive.glb", "clips/cryptovoxels.vrm"] {
        let model = cut(&reference(name), None);
        let cuts = model.anatomy.body.joints().iter().filter(|joint| joint.is_cut);
        let limbs = Vec::from_iter(cuts.filter(|it| model.insides[it.piece] == Inside::Flesh));
        assert!(limbs.len() >= 9, "{name}");
        for joint in limbs {
            let parent = model.figure.parents[joint.piece].unwrap();
            for (piece, other) in [(joint.piece, parent), (parent, joint.piece)] {
                let faces_other = |look: &Look| {
                    matches!(look, Look { material: Material::Cap(_, ranges), .. }
                        if ranges.iter().any(|range| range.meets == other))
                };
                let has_wound = model.look(piece, true).iter().any(faces_other);
                assert!(
                    has_wound,
                    "{name}: {} to {}",
                    name_of(&model, piece),
                    name_of(&model, other)
                );
            }
        }
    }
}
