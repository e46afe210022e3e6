mod readings;

use super::engines::NAMES;
use super::*;
use crate::paste::diagnose::LessonName;
use crate::rotation::{angle_between, quat_to_angles};
use crate::scenes::{Import, Settings};
use glam::Quat;

/// The scene that these link keys give, at a time.
fn play(keys: &[(&str, &str)], seconds: f64) -> Aim {
    let mut settings = AimSettings::default();
    keys.iter().for_each(|(name, value)| settings.read_key(name, value).unwrap());
    let mut aim = Aim::new(settings);
    aim.seek(seconds, None);
    aim
}

fn rotation(aim: &Aim, side: usize) -> Quat {
    aim.runs[side][0].history.now().1.rotation
}

fn readings(aim: &Aim) -> [String; 2] {
    [0, 1].map(|side| (aim.variant().exercise.reading)(&aim.pane(side)))
}

/// Moves the yaw and the pitch by hand through `stops`, from the identity, on a level deck.
fn steer_through(variant: &str, stops: &[[f32; 2]]) -> Aim {
    let mut aim = play(&[("variant", variant)], 0.0);
    aim.is_paused = true;
    aim.hold(Vec4::ZERO);
    stops.iter().for_each(|&[yaw, pitch]| aim.hold(Vec4::new(yaw, pitch, 0.0, 0.0)));
    aim
}

#[test]
fn a_square_of_ten_degrees_leaves_roll_and_swapped_quarter_turns_differ() {
    let aim = steer_through("local-local", &[[10.0, 0.0], [10.0, 10.0], [0.0, 10.0], [0.0, 0.0]]);
    let roll = |side| quat_to_angles(rotation(&aim, side)).x.to_degrees().abs();
    assert!((roll(0) - 1.728).abs() < 1e-3 && roll(1) < 1e-4, "{}", roll(0));
    assert_eq!(readings(&aim), ["1.7° of roll", "0.0° of roll"]);

    let [first, second] =
        [[90.0, 0.0], [0.0, 90.0]].map(|stop| steer_through("local-local", &[stop, [90.0, 90.0]]));
    let apart = |side| angle_between(rotation(&first, side), rotation(&second, side)).to_degrees();
    assert!((apart(0) - 120.0).abs() < 1e-3 && apart(1) < 1e-3);
}

#[test]
fn look_at_flips_by_half_a_turn_and_its_cures_do_not() {
    let mut aim = play(&[("lesson", "look")], 0.0);
    aim.rock(0.0);
    aim.seek(2.0, None);
    assert!((aim.runs[0][0].history.largest_jump() - 180.0).abs() < 1e-3);
    assert!(aim.runs[1][0].history.largest_jump() < 1.1);

    // On a level deck the target passes over the deck's own pole too, so the cure gets no easy ride.
    aim.choose(AimSettings { variant: 1, ..aim.settings });
    aim.seek(5.9, None);
    // Its yaw alone is 5.7° a frame.
    assert!(aim.runs[1][0].history.largest_jump() < 7.0);
}

#[test]
fn half_a_second_of_smoothing_leaves_its_closed_form() {
    let aim = play(&[("lesson", "smooth")], 1.0);
    let left = |run: &Run| {
        angle_between(run.history.now().1.rotation, run.history.now().0.wanted).to_degrees()
    };
    for (run, expected) in aim.runs.iter().flatten().zip([0.046, 18.53, 0.606, 0.606]) {
        assert!((left(run) - expected).abs() < 0.002, "{} at {}", left(run), run.history.rate);
    }
}

#[test]
fn three_js_reads_a_yaw_of_100_degrees_as_80() {
    let mut aim = play(&[("lesson", "angles"), ("variant", "show")], 3.1);
    aim.is_paused = true;
    aim.hold(Vec4::X * 100.0);
    assert_eq!(readings(&aim), ["reads (-180, 80, -180)", "reads (0, 100, 0)"]);
}

#[test]
fn one_turn_gives_minus_q_and_two_give_q() {
    for (seconds, expected) in [(3.3, -Quat::IDENTITY), (5.5, Quat::IDENTITY)] {
        assert!(rotation(&play(&[("lesson", "numbers")], seconds), 1).abs_diff_eq(expected, 1e-5));
    }
}

#[test]
fn every_lesson_makes_its_point_within_five_seconds_in_every_engine() {
    for (engine, _) in NAMES {
        for (lesson, variant, seconds, expected) in [
            ("look", "arc", 2.0, ["jumps 180° in a frame", "jumps 1° in a frame"]),
            ("look", "nose", 2.0, ["90° off the target", "0° off the target"]),
            ("smooth", "damp", 1.0, ["the two are 18.5° apart", "the two are 0.0° apart"]),
            ("smooth", "turn", 1.0, ["the two are 18.5° apart", "the two are 0.0° apart"]),
            ("angles", "add", 4.0, ["turned 90° of 125°", "turned 125° of 125°"]),
            ("numbers", "angle", 3.3, ["its length is 6.36", "its length is 1.00"]),
            ("numbers", "half", 3.3, ["turned 720°", "turned 360°"]),
        ] {
            let aim =
                play(&[("engine", engine), ("lesson", lesson), ("variant", variant)], seconds);
            assert_eq!(readings(&aim), expected, "{engine}");
        }
        let limit = play(&[("engine", engine), ("lesson", "limit")], 5.0);
        let jumps = limit.runs.each_ref().map(|runs| runs[0].history.largest_jump());
        assert!(jumps[0] > 30.0 && jumps[1] < 1.5, "{engine}: {jumps:?}");
    }
}

#[test]
fn every_engine_has_the_lines_of_every_way_and_they_fit_a_phone() {
    let variants = LESSONS.iter().flat_map(|lesson| lesson.variants);
    for way in variants.flat_map(|variant| &variant.ways) {
        for engine in ENGINES.iter() {
            let code = engine.code(way.code);
            assert!(
                code.lines().count() <= 8 && code.lines().all(|line| line.len() <= 72),
                "{code}"
            );
        }
    }
}

#[test]
fn the_panes_match_what_the_real_engines_made_of_the_code() {
    #[derive(serde::Deserialize)]
    struct Row {
        engine: String,
        name: String,
        code: String,
        /// The number of a frame, and the engine's result.
        frames: Vec<(usize, [f32; 12])>,
    }
    let lines = include_str!("../../../tests/data/lessons.jsonl").lines();
    let rows: Vec<Row> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    let rounds = rounds::lesson_rounds();
    assert_eq!(rows.len(), rounds.len());
    for (row, round) in rows.iter().zip(rounds) {
        let what = format!("{} in {}: run ./scripts/engines lessons", row.name, row.engine);
        assert_eq!(
            (&*row.engine, &row.name, &row.code),
            (round.engine, &round.name, &round.code),
            "{what}"
        );
        assert!(row.frames.len() >= 6);
        for (frame, expected) in &row.frames {
            let got = round.results[*frame];
            let size = expected[..9].iter().fold(1_f32, |most, cell| most.max(cell.abs()));
            for (index, (got, expected)) in got.into_iter().zip(expected).enumerate() {
                // 180° and −180° are one angle.
                let is_half_turn =
                    index >= 9 && (expected.abs() - std::f32::consts::PI).abs() < 1e-3;
                let error = if is_half_turn { got.abs() - expected.abs() } else { got - expected };
                assert!(error.abs() < size * 0.1_f32.to_radians(), "{what}, frame {frame}");
            }
        }
    }
}

#[test]
fn a_time_gives_one_picture_however_it_is_reached() {
    let expected = play(&[], 8.5);
    let mut aim = play(&[], 0.0);
    [0.3, 5.9, 6.1, 11.0, 9.0, 7.0, 8.5].into_iter().for_each(|time| aim.seek(time, None));
    assert_eq!(rotation(&aim, 0), rotation(&expected, 0));
    assert_eq!(rotation(&aim, 0), rotation(&play(&[], 2.5), 0));
}

#[test]
fn a_dragged_target_follows_the_pointer_and_the_guns_follow_it() {
    let mut aim = play(&[], 0.25);
    let on_screen = |aim: &Aim| {
        aim.orbit.camera().project(aim.stage, aim.frame(aim.controls()).target()).unwrap()
    };
    let before = on_screen(&aim);
    (0..10).for_each(|_| aim.gesture(Gesture::Drag(egui::vec2(3.0, -4.0))));
    assert!((on_screen(&aim) - before - egui::vec2(30.0, -40.0)).length() < 5.0);
    aim.seek(20.0, None);
    assert!(angle_between(rotation(&aim, 1), aim.frame(aim.controls()).wanted) < 1e-4);
}

#[test]
fn every_lesson_that_a_diagnosis_names_opens_in_its_engine() {
    for name in LessonName::ALL {
        let mut settings = AimSettings::default();
        assert!(Settings::take(&mut settings, &Import::Lesson(name, "godot")));
        assert_eq!(
            Aim::new(settings).status().unwrap(),
            format!("{}, {}, Godot", name.name, name.variant)
        );
    }
}

#[test]
fn the_cure_of_limit_is_smooth_between_any_ends_of_its_sliders() {
    let mut aim = play(&[("lesson", "limit")], 0.2);
    aim.is_paused = true;
    let sliders = aim.variant().exercise.sliders;
    let stops = |index: usize| [*sliders[index].range.start(), 0.0, *sliders[index].range.end()];
    let places: Vec<Vec4> = (0..27)
        .map(|at| Vec4::new(stops(0)[at % 3], stops(1)[at / 3 % 3], stops(2)[at / 9], 0.0))
        .collect();
    for &from in &places {
        for &to in &places {
            aim.hold(from);
            aim.hold(to);
            let jump = aim.runs[1][0].history.largest_jump();
            assert!(jump < 7.0, "{jump}° from {from} to {to}");
        }
    }
}

#[test]
fn four_zeros_have_no_length() {
    let mut aim = play(&[("lesson", "numbers"), ("variant", "edit")], 0.0);
    aim.is_paused = true;
    aim.hold(Vec4::ZERO);
    assert_eq!(readings(&aim), ["its length is 0.00", "0 cannot be normalised"]);
    aim.hold(Vec4::X * 0.5);
    assert_eq!(readings(&aim), ["its length is 0.50", "its length is 1.00"]);
}
