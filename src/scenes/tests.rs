use super::*;
use crate::render::Quality;
use crate::sim::{Gun, Mode, timeline::Lineup};
use egui::{pos2, vec2};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

const SIZE: [u32; 2] = [320, 200];
const ACTIONS: [Action; 16] = {
    use Action::*;
    [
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

/// Runs the scene's panel, with a press and a drag somewhere in it.
fn poke_panel(stage: &mut Stage, context: &egui::Context, rng: &mut Pcg32) {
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
        context.run_ui(input, |ui| drop(stage.scene.panel(ui))).textures_delta.clear();
    }
}

#[test]
#[ignore = "needs a graphics adapter"]
fn thousands_of_random_actions_break_nothing() {
    let (mut rng, context) = (Pcg32::seed_from_u64(1), new_context());
    let mut studio = Studio::new(SIZE, Quality::Low).unwrap();
    let mut stage = Stage::new(Options::default());
    for entry in &SCENES {
        assert_eq!(stage.entry().name, entry.name);
        for turn in 0..if entry.world.is_some() { 2000 } else { 500 } {
            if turn % 10 == 0 {
                studio.shoot(&mut stage).unwrap();
                assert!(studio.canvas.frame.is_finite(), "{} at turn {turn}", entry.name);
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
                    action => stage.act(action),
                },
                3..5 => stage.scene.gesture(gestures[rng.random_range(0..gestures.len())]),
                5 => poke_panel(&mut stage, &context, &mut rng),
                6 => stage
                    .scene
                    .seek((stage.scene.time() + rng.random_range(-0.3..0.5)).max(0.0), None),
                _ => drop(
                    stage
                        .scene
                        .steer(Vec3::from([0; 3].map(|_| rng.random_range(-1..=1) as f32)), 0.05),
                ),
            }
            stage.advance(rng.random_range(0.0..0.2), None);
            assert!(stage.scene.time().is_finite());
        }
        stage.act(Action::NextScene);
    }
}

#[test]
fn every_scene_obeys_timescale_pause_and_single_steps() {
    for scene in 0..SCENES.len() {
        let mut stage = Stage::new(Options { scene, timescale: 0.25, ..Options::default() });
        let assert_time = |stage: &Stage, ticks: f64| {
            assert!((stage.scene.time() * 120.0 - ticks).abs() < 1e-6, "{}", stage.title())
        };
        stage.advance(0.05, None);
        assert_time(&stage, 1.5);
        stage.act(Action::StepForward);
        stage.advance(0.05, None);
        assert_time(&stage, 2.0);
        [Action::StepBack, Action::Reverse, Action::Pause]
            .into_iter()
            .for_each(|action| stage.act(action));
        stage.advance(0.025, None);
        assert_time(&stage, 0.25);
    }
}

#[test]
fn a_file_that_fails_to_load_leaves_the_scene_as_it_is() {
    let mut stage = Stage::new(Options::default());
    let open = |stage: &mut Stage, name: &str| {
        stage.request(Request::Open(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(name)));
        while stage.is_loading() {
            stage.advance(0.0, None);
        }
    };
    open(&mut stage, "Cargo.toml");
    assert_eq!(stage.entry().name, "arena");
    assert!(
        stage
            .notice
            .as_ref()
            .is_some_and(|notice| notice.is_error && notice.text.contains("not a glTF file"))
    );
    open(&mut stage, "assets/tree.gltf");
    assert_eq!((stage.title().as_str(), &stage.notice), ("Tumble: tree, tree.gltf, 1×", &None));
}

#[test]
fn tab_visits_every_mode_alone_and_every_pair_when_split() {
    let statuses = |lineup| {
        let mut stage = Stage::new(Options { lineup, ..Options::default() });
        [0; 3].map(|_| {
            stage.act(Action::NextMode);
            stage.scene.status().unwrap()
        })
    };
    assert_eq!(statuses(Lineup::single(Mode::Euler)), ["quaternion", "rigid", "euler"]);
    assert_eq!(
        statuses(Lineup::split(Mode::Euler)),
        ["quaternion | rigid", "euler | rigid", "euler | quaternion"]
    );
}
