use super::*;
use crate::app::{Offscreen, new_context};
use crate::playback::timeline::Lineup;
use crate::render::Quality;
use crate::scenes::Gesture;
use crate::sim::{Gun, Mode};
use egui::{pos2, vec2};
use glam::Vec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

const SIZE: [u32; 2] = [320, 200];
const ACTIONS: [Action; 18] = {
    use Action::*;
    [
        Compare,
        Direct,
        NextMode,
        Split,
        Explode,
        Fire(Gun::Machinegun),
        Fire(Gun::Shotgun),
        Follow,
        Axes,
        Strobe,
        Restart,
        SlowMotion,
        Slower,
        Faster,
        Reverse,
        Pause,
        StepBack,
        StepForward,
    ]
};

/// As the window starts.
fn show() -> Options {
    let figure = Some(crate::model::FigureModel::soldier());
    Options {
        figure,
        is_directed: true,
        lineup: Lineup::split(Mode::Quaternion),
        ..Options::default()
    }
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
    let mut player = Player::new(show());
    for entry in &SCENES {
        assert_eq!(player.entry().name, entry.name);
        for turn in 0..if entry.world.is_some() { 2000 } else { 500 } {
            if turn % 10 == 0 {
                offscreen.picture(&mut player).unwrap();
                assert!(offscreen.canvas.list.is_finite(), "{} at turn {turn}", entry.name);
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
                0..3 => match ACTIONS[rng.random_range(0..ACTIONS.len())] {
                    // Rare, so that runs get long.
                    Action::Restart if turn % 8 != 0 => {}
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
}

#[test]
fn every_scene_obeys_timescale_pause_and_single_steps() {
    for scene in 0..SCENES.len() {
        let mut player =
            Player::new(Options { scene, timescale: Some(0.25), ..Options::default() });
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
    let mut after_a_second = |seed, timescale: f32| {
        let mut player =
            Player::new(Options { seed, timescale: Some(timescale), ..Options::default() });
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
    let mut player = Player::new(Options::default());
    let open = |player: &mut Player, name: &str| {
        player.request(Request::Open(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name)));
        while player.is_loading() {
            player.advance(0.0, None);
        }
    };
    open(&mut player, "Cargo.toml");
    assert_eq!(player.entry().name, "arena");
    assert!(
        player
            .notice
            .as_ref()
            .is_some_and(|notice| notice.is_error && notice.text.contains("not a glTF file"))
    );
    open(&mut player, "assets/tree.gltf");
    assert_eq!((player.title().as_str(), &player.notice), ("Tumble: tree, tree.gltf, 1×", &None));
}

#[test]
fn m_visits_every_mode_alone_and_every_pair_when_split() {
    let statuses = |lineup| {
        let mut player = Player::new(Options { lineup, ..Options::default() });
        [0; 3].map(|_| {
            player.act(Action::NextMode);
            player.scene.status().unwrap()
        })
    };
    assert_eq!(statuses(Lineup::single(Mode::Euler)), ["quaternion", "rigid", "euler"]);
    assert_eq!(
        statuses(Lineup::split(Mode::Euler)),
        ["quaternion | rigid", "euler | rigid", "euler | quaternion"]
    );
}

#[test]
fn tab_leaves_the_split_view_and_then_switches_between_euler_and_quaternion() {
    for (lineup, expected) in [
        (Lineup::split(Mode::Quaternion), ["quaternion", "euler", "quaternion"]),
        (Lineup::split(Mode::Euler), ["euler", "quaternion", "euler"]),
        (Lineup::single(Mode::Rigid), ["quaternion", "euler", "quaternion"]),
    ] {
        let mut player = Player::new(Options { lineup, ..Options::default() });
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
    let mut player = Player::new(show());
    assert_eq!([1.0, 2.0].map(|seconds| timescale_after(&mut player, seconds)), [1.0, 0.2]);
    player.act(Action::SlowMotion);
    assert_eq!(player.clock.timescale(), 1.0);
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 1.0));
    player.act(Action::Direct);
    assert!((0..40).any(|_| timescale_after(&mut player, 0.1) == 0.2));
    player.scene.gesture(Gesture::Drag(vec2(5.0, 0.0)));
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 1.0));

    let mut player = Player::new(Options { timescale: Some(0.7), ..show() });
    assert!((0..40).all(|_| timescale_after(&mut player, 0.1) == 0.7));
}

#[test]
fn a_model_dropped_in_the_arena_becomes_its_figure() {
    let mut player = Player::new(show());
    player.open_among(&[std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/tree.gltf")]);
    while player.is_loading() {
        player.advance(0.0, None);
    }
    assert_eq!(player.entry().name, "arena");
    assert_eq!(player.options.figure.unwrap().name, "tree.gltf");
}
