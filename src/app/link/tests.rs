use super::*;
use crate::app::Player;
use crate::render::Quality;
use crate::rotation::Convention;
use crate::rotation::read::Form;
use crate::scenes::Action;
use glam::Vec3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use web_time::Instant;

/// Links as version 1 wrote them, with every key. They must always open, and never be edited.
const VERSION_1: [&str; 3] = [
    "scene=arena&modes=rigid,euler&seed=18446744073709551615&time=0.25&pause=on&timescale=-0.5&count=30&figure=none&director=off&blood=off&quality=high&v=1",
    "scene=spin&modes=euler&time=1.5&spin=1,-2.5,3&inertia=1,2,2.5&v=1",
    "scene=convert&from=godot,radians&to=blender,wxyz&form=quat&expected=Quat%280,%201e%2B0,%0A0,%200%29%20%2F%2F%2090%C2%B0%20%26%20%231&got=1%200%200%200&v=1",
];

#[test]
fn links_of_version_1_mean_what_they_did() {
    let [arena, spin, convert] =
        VERSION_1.map(|keys| Link::read(&format!("https://a.test/b?c#{keys}")));
    let options = &arena.options;
    assert_eq!(options.lineup, Lineup::single(Mode::Rigid).with(Mode::Euler, true));
    assert_eq!((options.seed, options.count, options.timescale), (u64::MAX, Some(30), Some(-0.5)));
    assert!(options.figure.is_none() && !options.is_directed && !options.has_blood);
    assert_eq!((arena.time, arena.is_paused, options.quality), (0.25, true, Some(Quality::High)));

    assert_eq!(spin.options.spin, Some(Vec3::new(1.0, -2.5, 3.0)));
    assert_eq!(spin.options.inertia, Some(Vec3::new(1.0, 2.0, 2.5)));

    let conversion = &convert.options.conversion;
    assert_eq!((conversion.from.name(), conversion.to.name()), ("godot", "blender"));
    assert_eq!(conversion.form, Some(Form::Quat));
    assert_eq!(conversion.expected, "Quat(0, 1e+0,\n0, 0) // 90° & #1");
    assert_eq!(conversion.got, "1 0 0 0");

    for (link, keys) in [arena, spin, convert].into_iter().zip(VERSION_1) {
        assert_eq!(link.notes, [""; 0]);
        let mut player = Player::from_link(link);
        player.advance(0.0, None);
        assert_eq!(player.link().to_string(), keys);
    }
}

#[test]
fn the_defaults_of_version_1_stay() {
    let written = |address| Link::read(address).to_string();
    for empty in ["", "#", "https://a.test/?from=forum"] {
        assert_eq!(written(empty), "scene=arena&modes=quaternion,euler&seed=1&time=0&v=1");
    }
    assert_eq!(written("expected=1"), "scene=convert&from=unreal&to=unity&expected=1&v=1");
    assert_eq!(written("spin=1,2,3"), "scene=spin&modes=quaternion,euler&time=0&spin=1,2,3&v=1");
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../../docs/browser.md");
    for key in &KEYS {
        assert!(manual.contains(&format!("`{}`", key.name)), "{}", key.name);
    }
}

#[test]
fn a_bad_value_gets_a_note_and_the_default() {
    let long = format!("got={}", "1".repeat(70_000));
    for (pair, cause) in [
        ("scene=moon", "one of arena, spin"),
        ("modes=euler,", "one of euler, quaternion, rigid"),
        ("seed=-1", "a whole number"),
        ("time=NaN", "seconds from 0"),
        ("timescale=0", "from 0.01 to 4"),
        ("count=2000001", "to 2000000"),
        ("pause", "one of on, off"),
        ("figure=https://a.test/b.glb", "one of builtin, none"),
        ("spin=1,2", "three numbers"),
        ("inertia=1,1,5", "no real body"),
        ("from=%1B%5B2J", "\\u{1b}[2J"),
        ("expected=%FF", "not UTF-8"),
        ("v=2", "version 1"),
        ("https://a.test/?scene=spin", "after a #"),
        ("colour=red", "unknown key, “colour”"),
        ("blood=on&blood=off", "twice"),
        (&long, "64 KiB"),
    ] {
        let link = Link::read(pair);
        assert!(matches!(&link.notes[..], [note] if note.contains(cause)), "{:?}", link.notes);
        assert!(link.notes[0].len() < 400 && !link.notes[0].contains(char::is_control));
        let mut default = Link::default();
        default.options.scene = link.options.scene;
        assert_eq!(link.to_string(), default.to_string());
    }
    assert_eq!(Link::read(&"x&".repeat(99)).notes.len(), MAX_NOTES + 1);
}

#[test]
fn a_plus_is_a_space_with_a_note() {
    let link = Link::read("expected=10+35+70");
    assert_eq!(link.options.conversion.expected, "10 35 70");
    assert!(link.notes[0].contains("%2B"));
}

#[test]
fn every_engine_survives_a_link() {
    for engine in Convention::ALL {
        let mut link = Link::read("scene=convert");
        link.options.conversion.from = *engine;
        assert_eq!(Link::read(&link.to_string()).options.conversion.from, *engine);
    }
}

#[test]
fn a_link_holds_what_the_user_changed() {
    let mut player = Player::from_link(Link::read("seed=7&time=0.5&director=off"));
    player.advance(0.0, None);
    for action in [Action::Compare, Action::Compare, Action::SlowMotion, Action::StepForward] {
        player.act(action);
    }
    let keys =
        "scene=arena&modes=euler&seed=7&time=0.508333&pause=on&timescale=0.5&director=off&v=1";
    assert_eq!(player.link().to_string(), keys);
}

#[test]
fn a_distant_time_is_reached_over_many_frames_or_given_up() {
    for scene in ["arena", "spin"] {
        let mut player =
            Player::from_link(Link::read(&format!("scene={scene}&time=86400&pause=on")));
        player.advance(0.0, Some(Instant::now()));
        assert!(player.scene.time() < 60.0 && player.is_playing(), "{scene}");
        assert_eq!(player.link().time, 86400.0);
        player.act(Action::StepForward);
        assert!(player.link().time < 60.0 && !player.is_playing(), "{scene}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_a_link(text in "(?s).{0,40}") {
        let mut link = Link::read("scene=convert");
        link.options.conversion.expected = text;
        let read = Link::read(&link.to_string());
        prop_assert!(read.notes.is_empty());
        prop_assert_eq!(read.options.conversion, link.options.conversion);
    }
}
