use super::route::Route;
use super::*;
use crate::model::findings::Kind;
use crate::model::{Disk, Placed};
use crate::rotation::Convention;
use glam::{Affine3A, Quat};

fn tree(model: Option<Model>, fault: Fault) -> Tree {
    Tree::new(TreeSettings { model: model.map(Arc::new), fault, ..TreeSettings::default() })
}

fn reference(name: &str) -> Model {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference");
    model::load(&Disk, &folder.join(name)).unwrap()
}

/// The least and the most that its vertices are from an `axis` through the origin, among those that
/// several joints move, by linear skinning and by dual quaternions, as shares of what they were.
fn widths(model: &Model, moment: Moment, axis: Vec3) -> [[f32; 2]; 2] {
    let pose = model.pose(Some(moment));
    let placed: Placed = model.place_meshes(&pose, &model.place_nodes(&pose)).next().unwrap();
    let rotations = placed.rotations();
    let blended =
        (0..placed.mesh.vertices.len()).filter(|&vertex| placed.weights(vertex).count() > 1);
    let mut ranges = [[f32::MAX, 0.0]; 2];
    for vertex in blended {
        let before = placed.mesh.vertices[vertex].position.reject_from(axis).length();
        for (range, point) in ranges
            .iter_mut()
            .zip([placed.position(vertex), placed.dual_position(vertex, &rotations)])
        {
            let share = point.reject_from(axis).length() / before;
            *range = [range[0].min(share), range[1].max(share)];
        }
    }
    ranges
}

#[test]
fn erratum_only_mismatched_conventions_scramble_the_tree() {
    assert_eq!(CONES.nodes.len(), 364);
    let worst = |written, read| {
        let settings = TreeSettings { route: Route { written, read }, ..TreeSettings::default() };
        Tree::new(settings).imports.worst_error
    };
    assert!(Convention::ALL.iter().all(|&same| worst(same, same) < 0.001));
    assert!(worst(Convention::UNREAL, Convention::UNREALSCRIPT) < 0.001);
    assert!(worst(Convention::MAX, Convention::IRRLICHT) > 90.0);
}

#[test]
fn a_node_that_moves_no_triangle_is_not_counted_unless_none_does() {
    let mut model = Model::clone(&CONES);
    // The trunk is upright, and its branches are not.
    model.nodes[1..].iter_mut().for_each(|node| node.mesh = None);
    let imports = tree(Some(model.clone()), Fault::Import).imports;
    assert!(imports.worst_error < 0.001 && imports.errors.iter().any(|&error| error > 90.0));

    model.nodes[0].mesh = None;
    let skeleton = tree(Some(model), Fault::Import);
    assert!(skeleton.imports.worst_error > 90.0 && skeleton.caption().contains("scramble"));
    assert!(skeleton.imports.sides[RIGHT].meshes.len() >= 363);
}

#[test]
fn faults_of_blending_meet_the_keys_and_stray_between_them() {
    for fault in [Fault::EulerBlend, Fault::RawEulerBlend, Fault::LongWay] {
        let mut tree = tree(None, fault);
        let mut error_at = |seconds| {
            tree.seek(seconds, None);
            tree.imports.worst_error
        };
        assert!(error_at(0.0) < 0.01 && error_at(2.0) < 0.01 && error_at(3.0) > 20.0, "{fault:?}");
        assert_eq!(tree.caption(), fault.about().shows);
    }
    // Halfway round the other way is half a turn from halfway.
    let mut tree = tree(None, Fault::LongWay);
    tree.seek(3.0, None);
    assert!((tree.imports.worst_error - 180.0).abs() < 0.01);
    tree.moment.clip = Some(2);
    tree.reframe();
    assert_eq!(tree.caption(), Fault::LongWay.about().is_harmless);
}

#[test]
fn only_unfiltered_euler_angles_spin_across_half_a_turn() {
    let mut model = model::sample_arm();
    let keys =
        [170_f32, 190.0, 170.0].map(|degrees| Quat::from_rotation_y(degrees.to_radians()).into());
    model.clips[0].channels[0].values = Arc::new(keys.into());
    model.clips.truncate(1);
    for (fault, expected) in [(Fault::EulerBlend, 0.0), (Fault::RawEulerBlend, 180.0)] {
        let mut tree = tree(Some(model.clone()), fault);
        tree.seek(1.0, None);
        assert!((tree.imports.worst_error - expected).abs() < 0.01, "{fault:?}");
    }
}

#[test]
fn a_twist_of_170_degrees_pinches_to_the_cosine_of_half_of_it_unless_quaternions_are_dual() {
    let [linear, dual] = widths(&ARM, Moment { clip: Some(2), seconds: 2.0 }, Vec3::X);
    assert!((linear[0] - 85_f32.to_radians().cos()).abs() < 1e-4);
    assert!(dual.iter().all(|share| (share - 1.0).abs() < 1e-4));
}

#[test]
fn dual_quaternions_turn_a_vertex_about_its_joint_at_any_scale() {
    let pose = ARM.pose(Some(Moment { clip: Some(1), seconds: 2.0 }));
    for scale in [Vec3::ONE, Vec3::splat(3.0), Vec3::new(-2.0, 2.0, 2.0)] {
        let outer = Affine3A::from_translation(Vec3::splat(5.0)) * Affine3A::from_scale(scale);
        let nodes: Vec<Affine3A> =
            ARM.place_nodes(&pose).into_iter().map(|node| outer * node).collect();
        let placed = ARM.place_meshes(&pose, &nodes).next().unwrap();
        let rotations = placed.rotations();
        // The ring at the elbow is shared equally, and so turns by half of its 80°.
        let ring =
            placed.mesh.positions().enumerate().filter(|(_, point)| (point.x - 1.0).abs() < 1e-4);
        let half_turn = Quat::from_rotation_z(40_f32.to_radians());
        let errors: Vec<f32> = ring
            .map(|(vertex, point)| {
                let expected = outer.transform_point3(Vec3::X + half_turn * (point - Vec3::X));
                placed.dual_position(vertex, &rotations).distance(expected)
            })
            .collect();
        assert!(errors.len() >= 24 && errors.iter().all(|&error| error < 1e-4), "{scale}");
    }
}

/// Goes to the first finding of a `kind`, as a click on it does.
fn go_to(tree: &mut Tree, kind: Kind) {
    let clip = tree.survey.first_clip_with(&tree.model, kind).unwrap();
    tree.choose_clip(Some(clip));
    let finding = tree.survey.findings(Some(clip)).find(|finding| finding.kind == kind).unwrap();
    tree.go_to_finding(kind, finding.node, finding.worst().shows_at);
}

#[test]
fn every_kind_of_finding_leads_to_its_joint_its_moment_and_its_own_effect() {
    let mut tree = tree(Some(model::sample_arm()), Fault::Import);
    // The key of 80° with a length of 1.3 gives the matrix I + 1.69·(R − I).
    let (sin, cos) = 80_f32.to_radians().sin_cos();
    let swell = (1.69 * sin).atan2(1.0 + 1.69 * (cos - 1.0)).to_degrees() - 80.0;
    for (kind, status, seconds, fault, errors) in [
        (Kind::SignFlip, "1 wave, elbow", 3.0, Fault::LongWay, 179.9..180.1),
        (Kind::Twist, "2 twist, wrist", 2.0, Fault::LinearSkinning, 0.0..0.01),
        (Kind::ThroughZero, "3 snap, elbow", 0.9375, Fault::ThroughZero, 90.0..180.1),
        (Kind::NotUnit, "4 swell, elbow", 2.0, Fault::NotUnit, swell - 0.01..swell + 0.01),
    ] {
        go_to(&mut tree, kind);
        assert_eq!(tree.status().unwrap(), format!("a sample arm, clip {status}"));
        assert_eq!((tree.time(), tree.settings.fault), (seconds, fault));
        assert_eq!(tree.caption(), fault.about().shows);
        assert!(errors.contains(&tree.imports.worst_error), "{kind}: {}", tree.imports.worst_error);
        assert!(points_off_centre(&tree) < 0.1, "{kind}");
    }
    let linked = Tree::new(TreeSettings { node: tree.selected, ..tree.settings.clone() });
    assert!(points_off_centre(&linked) < 0.1);
    // Selecting any other node gives the whole model back.
    tree.select(Some(0));
    assert!(points_off_centre(&tree) > 50.0);
}

/// How far the selected node is drawn from the middle of a pane.
fn points_off_centre(tree: &Tree) -> f32 {
    let pane = Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(500.0, 600.0));
    let joint = tree.imports.sides[RIGHT].nodes[tree.selected.unwrap()].translation;
    tree.camera(RIGHT, pane).project(pane, joint.into()).unwrap().distance(pane.center())
}

#[test]
#[ignore = "needs the clips in ../shared/reference"]
fn reference_models_say_that_a_finding_on_a_control_has_no_visible_effect_and_list_it_last() {
    let model = reference("characters/Knight.glb");
    let findings = crate::model::findings::Findings::of(&model).list;
    assert!(findings[0].is_visible && findings.is_sorted_by_key(|finding| !finding.is_visible));
    let unseen = findings.last().unwrap();
    assert!(unseen.explanation().contains("no visible effect"));

    let mut tree = tree(Some(model), Fault::Import);
    tree.choose_clip(Some(unseen.clip));
    tree.survey.advance(&tree.model, Some(unseen.clip));
    tree.go_to_finding(unseen.kind, unseen.node, unseen.worst().shows_at);
    assert!(tree.caption().contains("no visible effect"));
    assert_eq!(tree.panes().count(), 1);
}

#[test]
fn ten_thousand_clips_are_checked_over_many_frames_and_none_before_the_first() {
    let mut model = model::sample_arm();
    model.clips = vec![model.clips[1].clone(); 10_000];
    let mut tree = tree(Some(model), Fault::Import);
    assert_eq!(tree.survey.checked_clips(), 0);
    assert!(tree.survey.advance(&tree.model, Some(9999)));
    assert!(tree.survey.checked_clips() < 1000 && tree.survey.findings(Some(9999)).count() == 1);
    while tree.survey.advance(&tree.model, None) {}
    assert_eq!(tree.survey.faulty_clips().count(), 10_000);
}

#[test]
#[ignore = "needs the clips in ../shared/reference"]
fn reference_models_open_as_they_should_look() {
    for (name, clip) in [
        ("clips/Bee.glb", "Flying"),
        ("clips/Character_Gun.glb", "Idle"),
        ("characters/Knight.glb", "Idle"),
    ] {
        let mut settings = TreeSettings::default();
        crate::scenes::Settings::take(
            &mut settings,
            &crate::scenes::Import::Model(reference(name).into()),
        );
        let tree = Tree::new(settings);
        assert!(tree.description().ends_with(clip), "{}", tree.description());
        assert_eq!(Vec::from_iter(tree.panes().map(|(side, _)| side)), [RIGHT]);
    }
}

#[test]
#[ignore = "needs the clips in ../shared/reference"]
fn reference_models_keep_the_twisted_tube_within_two_percent_of_its_width() {
    let model = reference("clips/twist.glb");
    let mut narrowest = f32::MAX;
    for step in 0..100 {
        let seconds = model.duration(None) * f64::from(step) / 99.001;
        let [linear, dual] = widths(&model, Moment { clip: None, seconds }, Vec3::Y);
        narrowest = narrowest.min(linear[0]);
        assert!(dual.iter().all(|share| (share - 1.0).abs() < 0.02), "{dual:?}");
    }
    assert!(narrowest < 0.2);
}

#[test]
#[ignore = "needs the clips in ../shared/reference"]
fn reference_models_face_the_camera() {
    for (name, front) in
        [("clips/cryptovoxels.vrm", Vec3::NEG_Z), ("characters/Knight.glb", Vec3::Z)]
    {
        let tree = tree(Some(reference(name)), Fault::Import);
        let view = tree.orbit.orientation() * Vec3::X;
        assert!(
            tree.framings[RIGHT].to_world.transform_vector3(front).normalize().dot(view) < -0.8
        );
    }
}
