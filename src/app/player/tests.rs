mod links;
mod own_model;

use super::*;
use crate::app::{Offscreen, new_context};
use crate::render::{Canvas, Gpu, Quality};
use crate::scenes::{Gesture, Request, Task};
use egui::{pos2, vec2};
use glam::Vec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use std::path::PathBuf;

const SIZE: [u32; 2] = [320, 200];

/// What these link `keys` give, with no figure and no director.
fn plain(keys: &str) -> Player {
    Player::from_link(&format!("{keys}&figure=none&director=off"))
}

fn finish_loading(player: &mut Player) {
    while player.is_loading() {
        player.advance(0.0, None);
    }
}

fn in_repository(path: &str) -> PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Runs the scene's panel, with a press and a drag somewhere in it.
fn poke_panel(player: &mut Player, context: &egui::Context, rng: &mut Pcg32) {
    let at = pos2(rng.random_range(0.0..280.0), rng.random_range(0.0..600.0));
    let button = |pos, pressed| egui::Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    };
    let to = at + vec2(rng.random_range(0..2) as f32 * 30.0, 0.0);
    for event in [
        egui::Event::PointerMoved(at),
        button(at, true),
        egui::Event::PointerMoved(to),
        button(to, false),
    ] {
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(280.0, 900.0)));
        let input = egui::RawInput { screen_rect, events: vec![event], ..Default::default() };
        context
            .run_ui(input, |ui| {
                player.scene.modes(ui);
                player.scene.panel(ui);
            })
            .textures_delta
            .clear();
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn thousands_of_random_actions_break_nothing() {
    let (mut rng, context) = (Pcg32::seed_from_u64(1), new_context());
    let mut offscreen = Offscreen::new(SIZE, Quality::Low).unwrap();
    // In plain memory, from which the debris can be read back.
    offscreen.canvas.list = DrawList::default();
    let mut debris_checked = 0;
    let mut player = Player::from_link("");
    for entry in &SCENES {
        assert_eq!(player.entry().name, entry.name);
        // With nothing built for an earlier scene, the first frame has to build all that is needed.
        offscreen.canvas.set_quality(Quality::Low);
        offscreen.picture(&mut player).unwrap();
        let mut pipelines = offscreen.canvas.renderer.pipeline_count();
        let actions = player.controls().into_iter().filter_map(|control| control.action);
        let stays = |action: &Action| !matches!(action, Action::NextScene | Action::PreviousScene);
        let actions: Vec<Action> = actions.filter(stays).collect();
        for turn in 0..if (entry.defaults)().game().is_some() { 2000 } else { 500 } {
            if turn % 10 == 0 {
                offscreen.picture(&mut player).unwrap();
                assert!(offscreen.canvas.list.is_finite(), "{} at turn {turn}", entry.name);
                let built = offscreen.canvas.renderer.pipeline_count();
                assert_eq!(built, pipelines, "{} built a pipeline at turn {turn}", entry.name);
                debris_checked += offscreen.canvas.list.crowd_len();
            }
            let point = pos2(rng.random_range(-9.0..650.0), rng.random_range(-9.0..410.0));
            let by = vec2(rng.random_range(-200.0..200.0), rng.random_range(-200.0..200.0));
            let gestures = [
                Gesture::Click(point),
                Gesture::RightClick(point),
                Gesture::Drag(by),
                Gesture::RightDrag(by),
                Gesture::Scroll(by.x),
            ];
            match rng.random_range(0..8) {
                0..3 => match actions[rng.random_range(0..actions.len())] {
                    // Rare, so that runs get long.
                    Action::Restart | Action::Play | Action::Quiz if turn % 8 != 0 => {}
                    // The range is as a new scene, with props that the show has not.
                    action @ (Action::Play | Action::Quiz) => {
                        player.act(action);
                        offscreen.picture(&mut player).unwrap();
                        pipelines = offscreen.canvas.renderer.pipeline_count();
                    }
                    action => player.act(action),
                },
                3..5 => player.scene.gesture(gestures[rng.random_range(0..gestures.len())]),
                5 => poke_panel(&mut player, &context, &mut rng),
                6 => player
                    .scene
                    .seek((player.scene.time() + rng.random_range(-0.3..0.5)).max(0.0), None),
                _ => drop(
                    player
                        .scene
                        .steer(Vec3::from([0; 3].map(|_| rng.random_range(-1..=1) as f32)), 0.05),
                ),
            }
            player.advance(rng.random_range(0.0..0.2), None);
            assert!(player.scene.time().is_finite());
        }
        player.act(Action::NextScene);
    }
    assert!(debris_checked > 1000, "{debris_checked}");
}

#[test]
fn every_scene_with_a_clock_obeys_timescale_pause_and_single_steps() {
    for entry in SCENES.iter().filter(|entry| (entry.defaults)().has_clock()) {
        let mut player = plain(&format!("scene={}&timescale=0.25", entry.name));
        let assert_time = |player: &Player, ticks: f64| {
            assert!((player.scene.time() * 120.0 - ticks).abs() < 1e-6, "{}", player.title())
        };
        player.advance(0.05, None);
        assert_time(&player, 1.5);
        player.act(Action::StepForward);
        player.advance(0.05, None);
        assert_time(&player, 2.0);
        [Action::StepBack, Action::Reverse, Action::Pause]
            .into_iter()
            .for_each(|action| player.act(action));
        player.advance(0.025, None);
        assert_time(&player, 0.25);
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_seed_gives_one_run_at_any_timescale() {
    let mut offscreen = Offscreen::new(SIZE, Quality::Low).unwrap();
    // Each is one simulated second, in frames of 1/64 s.
    let mut after_a_second = |seed: u64, timescale: f32| {
        let mut player = plain(&format!("seed={seed}&timescale={timescale}"));
        for _ in 0..(64.0 / timescale) as u32 {
            player.advance(1.0 / 64.0, None);
        }
        player.scene.seek(1.0, None);
        offscreen.picture(&mut player).unwrap()
    };
    let expected = after_a_second(5, 1.0);
    assert!(after_a_second(5, 0.03125) == expected && after_a_second(5, 4.0) == expected);
    assert!(after_a_second(6, 1.0) != expected);
}

#[test]
fn a_file_that_fails_to_load_leaves_the_scene_as_it_is() {
    let mut player = plain("");
    let open = |player: &mut Player, name: &str| {
        player.request(Request::Start(Task::Open(vec![in_repository(name)])));
        finish_loading(player);
    };
    open(&mut player, "Cargo.toml");
    assert_eq!(player.entry().name, "arena");
    assert!(
        player
            .notice
            .as_ref()
            .is_some_and(|notice| notice.is_error && notice.text.contains("not a glTF file"))
    );
    player.follow("scene=tree");
    open(&mut player, "assets/tree.gltf");
    assert_eq!((player.title().as_str(), &player.notice), ("Tumble: tree, tree.gltf, 1×", &None));
}

#[test]
fn m_visits_every_mode_alone_and_every_pair_when_split() {
    let statuses = |modes: &str| {
        let mut player = plain(&format!("modes={modes}"));
        [0; 3].map(|_| {
            player.act(Action::NextMode);
            player.scene.status().unwrap()
        })
    };
    assert_eq!(statuses("euler"), ["quaternion", "rigid", "euler"]);
    assert_eq!(
        statuses("euler,quaternion"),
        ["quaternion | rigid", "euler | rigid", "euler | quaternion"]
    );
}

#[test]
fn tab_leaves_the_split_view_and_then_switches_between_euler_and_quaternion() {
    for (modes, expected) in [
        ("quaternion,euler", ["quaternion", "euler", "quaternion"]),
        ("euler,quaternion", ["euler", "quaternion", "euler"]),
        ("rigid", ["quaternion", "euler", "quaternion"]),
    ] {
        let mut player = plain(&format!("modes={modes}"));
        let statuses = [0; 3].map(|_| {
            player.act(Action::Compare);
            player.scene.status().unwrap()
        });
        assert_eq!(statuses, expected);
    }
}

/// The timescale after `seconds` more of real time.
fn timescale_after(player: &mut Player, seconds: f64) -> f32 {
    for _ in 0..(seconds * 50.0) as u32 {
        player.advance(0.02, None);
    }
    player.clock.timescale()
}

#[test]
fn the_director_has_the_clock_until_the_user_touches_it_or_the_camera() {
    let mut player = Player::from_link("");
    assert_eq!([1.0, 2.0].map(|seconds| timescale_after(&mut player, seconds)), [1.0, 0.2]);
    player.act(Action::SlowMotion);
    assert_eq!(player.clock.timescale(), 1.0);
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 1.0));
    player.act(Action::Direct);
    assert!((0..40).any(|_| timescale_after(&mut player, 0.1) == 0.2));
    player.scene.gesture(Gesture::Drag(vec2(5.0, 0.0)));
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 1.0));

    let mut player = Player::from_link("timescale=0.7");
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 0.7));
}

#[test]
fn a_model_dropped_in_the_arena_becomes_its_figure_and_changes_nothing_else() {
    let mut player = Player::from_link("seed=5&blood=off");
    for action in [Action::Compare, Action::Compare, Action::TakeOver] {
        player.act(action);
    }
    let before = player.link();
    assert!(before.contains("modes=euler&seed=5&director=off&blood=off"), "{before}");
    let pieces = |player: &Player| {
        player.settings(0).game().unwrap().parade().unwrap().body.model.figure.shapes.len()
    };
    let soldier = pieces(&player);
    player.open_files(vec![in_repository("assets/tree.gltf")]);
    finish_loading(&mut player);
    assert_eq!(
        player.link(),
        "scene=arena&modes=euler&seed=5&director=off&blood=off&cut-seed=1&time=0&model=own&model-counts=364,5096,0&v=1"
    );
    assert_ne!(pieces(&player), soldier);
}

#[test]
fn what_is_changed_while_a_model_loads_is_kept() {
    let mut player = Player::from_link("");
    player.open_files(vec![in_repository("assets/tree.gltf")]);
    player.act(Action::NextMode);
    finish_loading(&mut player);
    assert_eq!(player.scene.status().unwrap(), "quaternion | rigid");
}

#[test]
fn every_scene_is_as_it_was_left() {
    let mut player = plain("scene=arena");
    player.paste("10 35 70");
    let mut left = Vec::new();
    for _ in &SCENES {
        player.act(Action::NextScene);
        player.act(Action::NextMode);
        player.advance(0.05, None);
        left.push((player.link(), player.title()));
    }
    assert!(player.link().contains("expected=10%2035%2070"));
    for expected in &left {
        player.act(Action::NextScene);
        assert_eq!(&(player.link(), player.title()), expected);
    }
    // A link replaces only the scene that it is for.
    player.follow("scene=spin");
    assert_eq!(player.scene.status().unwrap(), "euler | quaternion");
    player.show(SCENES.len() - 1);
    assert_eq!(player.link(), left[SCENES.len() - 1].0);
}

#[test]
fn a_pause_or_a_reversal_stays_behind_in_its_scene_or_lesson() {
    for stop in [Action::Pause, Action::Reverse] {
        for (keys, onward) in [
            ("scene=arena", Action::NextScene),
            ("scene=gimbal", Action::PreviousScene),
            ("scene=aim", Action::NextLesson),
            ("scene=aim", Action::Topic(2)),
            ("scene=tree", Action::NextFault),
        ] {
            let mut player = plain(keys);
            player.advance(0.05, None);
            player.act(stop);
            player.act(onward);
            assert!(player.advance(0.05, None) > 0.04, "{stop:?} in {keys}, then {onward:?}");
        }
    }
    let mut player = plain("time=0.5&pause=on");
    player.advance(0.0, None);
    player.act(Action::NextScene);
    assert!(player.link_to(0).contains("pause=on") && !player.link().contains("pause"));
    player.act(Action::PreviousScene);
    assert!(player.title().ends_with("paused at 0.500 s"));
}

#[test]
fn code_plays_to_its_end_and_a_link_holds_the_step() {
    let mut player =
        Player::from_link("scene=convert&from=godot&expected=rotate_y(1);rotate_x(0.5)");
    assert!(player.scene.steer(glam::Vec3::ZERO, 0.1) && !player.link().contains("step"));
    assert!((0..100).any(|_| !player.scene.steer(glam::Vec3::ZERO, 0.1)));
    for action in [Action::StepBack, Action::StepBack, Action::StepBack, Action::StepForward] {
        player.act(action);
    }
    assert!(
        Player::from_link(&player.link())
            .title()
            .contains("step 1 of 2: 57.3° about its parent's Y")
    );
}

#[test]
#[ignore = "needs the clips in ../shared/reference"]
fn reference_models_take_the_clips_of_a_skeleton_that_is_dropped_on_them() {
    for scene in ["tree", "arena"] {
        let mut player = Player::from_link(&format!("scene={scene}"));
        let mut drop_file = |name: &str| {
            player.open_files(vec![in_repository("../shared/reference").join(name)]);
            finish_loading(&mut player);
            let model = player.scene.model().unwrap();
            let notice = player.notice.clone().map(|notice| notice.text).unwrap_or_default();
            (player.entry().name, model.name.clone(), model.duration(None), notice)
        };
        assert_eq!(drop_file("characters/RiggedFigure.glb").2, 1.25);
        let (shown, name, duration, notice) = drop_file("clips/skeleton_only.glb");
        assert_eq!((shown, &*name, duration), (scene, "RiggedFigure.glb", 2.0));
        assert!(notice.contains("19 of the 19 joints") && notice.contains("rest poses differ"));

        drop_file("characters/Fox.glb");
        let (_, name, _, notice) = drop_file("clips/skeleton_only.glb");
        assert!(name == "Fox.glb" && notice.contains("none of the joints"), "{notice}");
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_crowd_looks_the_same_however_many_instances_are_bound_at_a_time() {
    let mut player = plain("modes=quaternion&count=25000");
    player.scene.seek(0.3, None);
    let [small, large] = [Gpu::with_small_uniforms(), Gpu::headless()].map(|gpu| {
        let mut offscreen = Offscreen::new(SIZE, Quality::Low).unwrap();
        offscreen.canvas = Canvas::new(gpu.unwrap(), wgpu::TextureFormat::Rgba8Unorm, Quality::Low);
        (offscreen.picture(&mut player).unwrap(), offscreen.canvas.gpu.range_bytes)
    });
    assert!(small.0 == large.0 && small.1 < large.1);
}
