//! The built-in soldier, which must give the loader and the cutter no trouble.

use super::*;
use crate::geometry::{Finish, Image};
use crate::sim::RATE;

#[test]
fn he_loads_cleanly_and_comes_apart_at_his_joints_into_closed_pieces() {
    let (model, soldier) = (soldier_model(), FigureModel::soldier());
    assert_eq!(model.warnings, [""; 0]);
    let names = soldier.anatomy.pieces.iter().map(|&(node, _)| soldier.anatomy.name_of(node));
    let limbs = ["upper_arm", "forearm", "thigh", "shin"];
    let limbs = limbs.iter().flat_map(|limb| [format!("left_{limb}"), format!("right_{limb}")]);
    let expected = ["hips", "spine", "head", "helmet"].map(String::from).into_iter().chain(limbs);
    assert_eq!(BTreeSet::from_iter(names), BTreeSet::from_iter(expected));
    assert!(shells(&soldier).iter().all(Shell::is_closed));
}

#[test]
fn a_planted_foot_does_not_slide() {
    let soldier = FigureModel::soldier();
    let toes = nodes_named(soldier_model(), "left_toes").unwrap()[0];
    let on_the_floor = |tick: f64| {
        let at_rest = soldier.anatomy.nodes[toes].translation.into();
        soldier.posture(tick, None).0[toes].transform_point3(at_rest)
            + Vec3::X * Figure::SPEED * tick as f32 / RATE as f32
    };
    // These ticks run from when the sole is flat until the toes push off.
    for tick in 14..56 {
        let slide = on_the_floor(tick.into()).distance(on_the_floor(14.0));
        assert!(slide < 0.6, "{slide} units at tick {tick}");
    }
}

#[test]
fn no_toe_dips_under_the_floor_which_would_make_him_hover() {
    let lift = FigureModel::soldier().gait.fit.translation.z;
    assert!(lift.abs() < 0.15, "{lift}");
}

#[test]
fn his_flinch_starts_and_ends_at_rest() {
    let model = soldier_model();
    let clip = model.find_clip("flinch").ok();
    let furthest_turn = |seconds: f64| {
        let turns = model.pose(Some(Moment { clip, seconds })).transforms.into_iter();
        turns.map(|it| it.rotation.xyz().length()).fold(0.0, f32::max)
    };
    assert!(furthest_turn(0.0) < 1e-6 && furthest_turn(0.1) > 0.1 && furthest_turn(0.3999) < 1e-3);
}

#[test]
fn without_blood_every_piece_has_the_same_triangles_in_the_variants_material() {
    let soldier = FigureModel::soldier();
    let image = |mesh: &Mesh| -> *const Image {
        let Finish::Textured(texture) = &mesh.finish else { panic!("it has no texture") };
        Arc::as_ptr(&texture.image)
    };
    let [robot, human] = [false, true].map(|has_blood| &soldier.anatomy.meshes_shown(has_blood)[0]);
    assert_eq!([robot.surface.material, human.surface.material], [Some(1), Some(0)]);
    assert_ne!(image(&robot.mesh), image(&human.mesh));
    for [bloodless, usual] in soldier.looks() {
        let (bloodless, usual) = (&bloodless[0].mesh, &usual[0].mesh);
        assert_eq!([image(bloodless), image(usual)], [image(&robot.mesh), image(&human.mesh)]);
        assert_eq!(bloodless.triangles, usual.triangles);
        let mut pairs = bloodless.vertices.iter().zip(&usual.vertices);
        assert!(pairs.all(|(a, b)| a.position == b.position && a.uv.abs_diff_eq(b.uv, 1e-3)));
    }
}

#[test]
fn from_far_away_he_has_under_half_his_triangles_and_each_piece_is_still_closed() {
    let soldier = FigureModel::soldier();
    let mut triangles = 0;
    for looks in soldier.looks().iter().flatten() {
        let meshes = || looks.iter().map(|look| &**look.distant.as_ref().unwrap_or(&look.mesh));
        assert!(Shell::of_meshes(meshes()).is_closed() && meshes().all(|mesh| !mesh.double_sided));
        triangles += meshes().next().unwrap().triangles.len();
    }
    let per_variant = triangles / 2;
    assert!(per_variant < soldier_model().triangles() / 2, "{per_variant}");
}
