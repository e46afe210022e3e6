//! The samples are measured: when they start, how loud, how high and how long.

use super::voice::Timbre;
use super::*;
use crate::sim::{Command, Gun, Mode, Pose, RATE, Settings, World};
use glam::{Quat, Vec3};

const SAMPLE_RATE: u32 = 48_000;

fn mixed(cues: &[Cue], timescale: f64, seconds: f64) -> Vec<[f32; 2]> {
    let mut mixer = Mixer::default();
    mixer.set_timescale(timescale);
    cues.iter().for_each(|&cue| mixer.add(cue, 0.0));
    let mut frames = vec![[0.0; 2]; (seconds * f64::from(SAMPLE_RATE)) as usize];
    mixer.fill(&mut frames, SAMPLE_RATE);
    frames
}

fn peak(frames: &[[f32; 2]]) -> f32 {
    frames.as_flattened().iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn cue(timbre: Timbre, seed: u64) -> Cue {
    Cue { time: 0.01, timbre, seed, gains: [0.5; 2] }
}

/// The strongest of the frequencies from 100 Hz to 4 kHz, to 5 Hz, by Fourier's sum.
fn pitch(frames: &[[f32; 2]]) -> f32 {
    let power = |hertz: &u32| {
        let angle = |index: u32| {
            std::f32::consts::TAU * (hertz * index % SAMPLE_RATE) as f32 / SAMPLE_RATE as f32
        };
        let terms = frames
            .iter()
            .zip(0..)
            .map(|(frame, index)| glam::Vec2::from_angle(angle(index)) * frame[0]);
        terms.sum::<glam::Vec2>().length().to_bits()
    };
    (100..4000).step_by(5).max_by_key(power).unwrap() as f32
}

#[test]
fn each_bounce_of_a_case_is_heard_at_its_tick_by_its_speed_and_on_its_side() {
    let mut world = World::arena(Mode::Quaternion, 3);
    world.apply(Command::Configure(Settings { autoplay: false, ..Settings::default() }));
    while !world.is_empty() {
        world.step();
    }
    world.apply(Command::Fire(Gun::Machinegun));
    let fired = world.tick();
    let (mut heard, mut bounces) = (Heard::default(), Vec::new());
    let mut game = crate::game::Game::idle(world);
    while game.world().tick() < fired + 2 * RATE {
        game.step();
        heard.note_bounces(&game);
        let world = game.world();
        bounces.extend(world.bounces().map(|bounce| (world.tick() - fired, bounce)));
    }
    assert!(bounces.len() >= 2);
    let listener = |away: f32| Pose {
        position: bounces[0].1.point - Vec3::Y * away,
        orientation: Quat::IDENTITY,
    };
    let mut cues = heard.take(listener(220.0), true);
    cues.iter_mut().for_each(|cue| cue.time -= f64::from(fired) / f64::from(RATE));
    assert_eq!(cues.len(), bounces.len());
    assert!(bounces.iter().any(|(_, bounce)| bounce.speed < bounces[0].1.speed / 3.0));
    // A case still rings when it lands again, so each bounce is found by what it adds.
    let mut loudness_for_speed = Vec::new();
    for (nth, (tick, bounce)) in bounces.iter().enumerate() {
        let [without, with] = [nth, nth + 1].map(|count| mixed(&cues[..count], 1.0, 2.1));
        let added: Vec<[f32; 2]> =
            with.iter().zip(without).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]).collect();
        let onset = added.iter().position(|frame| frame[0] != 0.0).unwrap();
        assert!(onset.abs_diff((tick * SAMPLE_RATE / RATE) as usize) <= 2, "at tick {tick}");
        let loudest = added.iter().map(|[left, right]| left.hypot(*right)).fold(0.0, f32::max);
        let distance = bounce.point.distance(listener(220.0).position);
        loudness_for_speed.push(loudest * (220.0 + distance) / bounce.speed.min(180.0));
    }
    // Each case has a click of its own, and so its own peak.
    assert!(
        loudness_for_speed.iter().all(|each| (each / loudness_for_speed[0] - 1.0).abs() < 0.25),
        "{loudness_for_speed:?}"
    );
    // The first bounce is to the listener's left, at the distance that halves its amplitude.
    let [left, right] = cues[0].gains;
    assert!(
        left > 2.0 * right
            && (left.hypot(right) - 0.5 * (bounces[0].1.speed / 180.0).min(1.0)).abs() < 1e-3
    );
}

#[test]
fn half_the_timescale_is_an_octave_lower_and_twice_as_long_and_cases_differ() {
    let ring = |seed, timescale| mixed(&[cue(Timbre::Brass, seed)], timescale, 2.5);
    let [full, half] = [1.0, 0.5].map(|timescale| ring(7, timescale));
    let length =
        |frames: &[[f32; 2]]| frames.iter().rposition(|frame| frame[0] != 0.0).unwrap() as f32;
    assert!((length(&half) / length(&full) - 2.0).abs() < 0.01);
    assert!((pitch(&full[..4800]) / pitch(&half[..9600]) - 2.0).abs() < 0.01);
    let pitches = [1, 2, 3, 4].map(|seed| pitch(&ring(seed, 1.0)[..4800]));
    assert!(pitches.array_windows().all(|[a, b]| (a - b).abs() > 10.0), "{pitches:?}");
}

#[test]
fn a_thousand_blasts_do_not_clip_and_only_the_loudest_voices_are_kept() {
    let blasts: Vec<Cue> =
        (0..1000).map(|seed| Cue { gains: [1.0; 2], ..cue(Timbre::Blast, seed) }).collect();
    assert!((0.8..=0.9).contains(&peak(&mixed(&blasts, 1.0, 0.2))));
    let loud = &blasts[..super::mixer::MAX_VOICES];
    let with_brass = [loud, &[cue(Timbre::Brass, 1)]].concat();
    assert!(mixed(&with_brass, 1.0, 0.1) == mixed(loud, 1.0, 0.1));
}

#[test]
fn paused_or_backwards_it_is_silent_and_then_goes_on() {
    for timescale in [0.0, -1.0] {
        let (mut mixer, mut frames) = (Mixer::default(), [[0.0; 2]; 4800]);
        mixer.add(cue(Timbre::Blast, 1), 0.0);
        let peaks = [1.0, timescale, 1.0].map(|timescale| {
            mixer.set_timescale(timescale);
            mixer.fill(&mut frames, SAMPLE_RATE);
            // The fade takes 4 ms.
            peak(&frames[200..])
        });
        assert!(peaks[0] > 0.1 && peaks[1] == 0.0 && peaks[2] > 0.1, "{peaks:?}");
    }
}
