use super::*;
use crate::app::Player;
use crate::render::Quality;
use crate::rotation::Convention;
use crate::scenes::{Action, SCENES};
use crate::sim::{Mode, World};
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

/// The link that the program writes once it has opened `address`.
fn written(address: &str) -> String {
    Player::from_link(address).link()
}

/// The order of a link's keys means nothing.
fn sorted(keys: &str) -> Vec<&str> {
    let mut pairs: Vec<&str> = keys.split('&').collect();
    pairs.sort_unstable();
    pairs
}

/// What the scene that is shown holds for a key.
fn value(address: &str, name: &str) -> String {
    let start = read(address);
    let keys = start.settings[start.common.scene].write_keys();
    keys.into_iter().find(|(key, _)| *key == name).unwrap().1
}

#[test]
fn links_of_version_1_mean_what_they_did() {
    let addresses = VERSION_1.map(|keys| format!("https://a.test/b?c#{keys}"));
    let titles =
        ["Tumble: arena, euler | rigid, -0.5×, paused at 0.250 s", "Tumble: spin, euler, 1×"];
    for (address, title) in addresses.iter().zip(titles) {
        let mut player = Player::from_link(address);
        player.advance(0.0, None);
        assert_eq!(player.title(), title);
    }
    let [arena, spin, convert] = &addresses;
    let first_fragments = |world: World| world.fragments().collect::<Vec<_>>();
    let world = read(arena).settings[0].game().unwrap().world().clone();
    assert!(!world.settings().blood && !read(arena).settings[0].is_directed());
    assert_eq!(read(arena).common.graphics.quality, Some(Quality::High));
    assert_eq!(
        first_fragments(world),
        first_fragments(World::crowded_arena(Mode::Rigid, u64::MAX, 30))
    );

    let world = read(spin).settings[1].game().unwrap().world().clone();
    let body = world.fragments().next().unwrap();
    assert_eq!(body.spin, Vec3::new(1.0, -2.5, 3.0));
    assert_eq!(world.shape(body.shape).inertia().moments(), Vec3::new(1.0, 2.0, 2.5));

    assert_eq!(value(convert, "expected"), "Quat(0, 1e+0,\n0, 0) // 90° & #1");
    assert_eq!(value(convert, "got"), "1 0 0 0");

    for (address, keys) in addresses.iter().zip(VERSION_1) {
        assert_eq!(read(address).notes, [""; 0]);
        let mut player = Player::from_link(address);
        player.advance(0.0, None);
        assert_eq!(sorted(&player.link()), sorted(keys));
    }
}

#[test]
fn the_defaults_of_version_1_stay() {
    for empty in ["", "#", "https://a.test/?from=forum"] {
        assert_eq!(written(empty), "scene=arena&modes=quaternion,euler&seed=1&time=0&v=1");
    }
    assert_eq!(written("expected=1"), "scene=convert&from=unreal&to=unity&expected=1&v=1");
    assert_eq!(
        written("variant=nose&engine=Godot&lesson=look"),
        "scene=aim&lesson=look&variant=nose&engine=godot&time=0&v=1"
    );
    assert_eq!(written("spin=1,2,3"), "scene=spin&modes=quaternion,euler&spin=1,2,3&time=0&v=1");
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../../docs/browser.md");
    let common = [&[keys::SCENE][..], &keys::CLOCK, &keys::LAST]
        .map(|keys| keys.iter().map(|key| key.name).collect());
    let of_scenes = Start::default().settings.into_iter().map(|scene| scene.key_names());
    for name in common.into_iter().chain(of_scenes).flatten() {
        assert!(manual.contains(&format!("`{name}`")), "{name}");
    }
}

#[test]
fn a_link_can_force_webgl() {
    assert!(
        read("webgl=on").common.graphics.forces_webgl && !read("").common.graphics.forces_webgl
    );
    assert!(written("webgl=on").ends_with("&webgl=on&v=1"));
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
        ("actions=t9,burst,t3", "be in order"),
        ("actions=t9,gibs,1,2,1e9", "in action 1"),
        ("scene=spin&actions=t9,gravity,5", "only the modes"),
        ("camera=1,2", "6 numbers"),
        ("v=2", "version 1"),
        ("https://a.test/?scene=spin", "after a #"),
        ("colour=red", "unknown key, “colour”"),
        ("blood=on&blood=off", "twice"),
        (&long, "64 KiB"),
    ] {
        let link = read(pair);
        assert!(matches!(&link.notes[..], [note] if note.contains(cause)), "{:?}", link.notes);
        assert!(link.notes[0].len() < 400 && !link.notes[0].contains(char::is_control));
        assert_eq!(written(pair), written(&format!("scene={}", SCENES[link.common.scene].name)));
    }
    assert_eq!(read(&"x&".repeat(99)).notes.len(), MAX_NOTES + 1);
}

#[test]
fn a_plus_is_a_space_with_a_note() {
    assert_eq!(value("expected=10+35+70", "expected"), "10 35 70");
    assert!(read("expected=10+35+70").notes[0].contains("%2B"));
}

#[test]
fn every_engine_survives_a_link() {
    for engine in Convention::ALL {
        let link = written(&format!("from={engine}"));
        assert_eq!(value(&link, "from").parse::<Convention>().unwrap(), *engine);
    }
}

#[test]
fn a_link_holds_what_the_user_changed() {
    let mut player = Player::from_link("seed=7&time=0.5&director=off");
    player.advance(0.0, None);
    for action in [Action::Compare, Action::Compare, Action::SlowMotion, Action::StepForward] {
        player.act(action);
    }
    let keys = "scene=arena&modes=euler&seed=7&director=off&actions=start,modes,quaternion,euler,t60,quaternion,t60,euler&time=0.508333&pause=on&timescale=0.5&v=1";
    assert_eq!(player.link(), keys);
}

#[test]
fn a_distant_time_is_reached_over_many_frames_or_given_up() {
    for scene in ["arena", "spin"] {
        let mut player = Player::from_link(&format!("scene={scene}&time=86400&pause=on"));
        player.advance(0.0, Some(Instant::now()));
        assert!(player.scene.time() < 60.0 && player.is_playing(), "{scene}");
        assert_eq!(player.common().time, 86400.0);
        player.act(Action::StepForward);
        assert!(player.common().time < 60.0 && !player.is_playing(), "{scene}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_text_survives_a_link(text in "(?s).{0,40}") {
        let mut start = read("scene=convert");
        let settings = &mut start.settings[start.common.scene];
        settings.read_key("expected", &text).unwrap();
        let link = write(&start.common, settings.as_ref());
        prop_assert!(read(&link).notes.is_empty());
        prop_assert_eq!(value(&link, "expected"), text);
    }
}

#[test]
fn the_page_of_lessons_has_a_link_that_works_for_every_scene_and_lesson() {
    let page = include_str!("../../../docs/lessons.md");
    let links: Vec<&str> = page
        .lines()
        .filter_map(|line| line.strip_prefix("tumble --link '")?.strip_suffix('\''))
        .collect();
    assert!(links.iter().all(|link| read(link).notes.is_empty()));
    for (scene, entry) in SCENES.iter().enumerate() {
        assert!(links.iter().any(|link| read(link).common.scene == scene), "{}", entry.name);
    }
    let mut player = Player::from_link("scene=aim");
    let first = player.link();
    loop {
        assert!(links.iter().any(|link| written(link) == player.link()), "{}", player.link());
        player.act(Action::NextLesson);
        if player.link() == first {
            break;
        }
    }
}
