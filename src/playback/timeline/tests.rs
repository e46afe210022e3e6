use super::*;
use crate::game::GameDef;
use crate::sim::{Command, Fragment, Gun, Launch, Material, Mode, Shape, World};
use glam::{Quat, Vec3};

const THROW: Event = Event::Command(Command::Explode(Vec3::new(-50.0, 0.0, 90.0)));

fn timeline(mode: Mode) -> Timeline {
    Timeline::new(
        Game::new(GameDef { mode, seed: 3, ..GameDef::default() }),
        Lineup::single(mode),
        DEFAULT_BUDGET,
    )
}

fn at(timeline: &mut Timeline, tick: f64) -> Vec<Fragment> {
    timeline.seek(tick, None, |_| {});
    timeline.state().worlds().flat_map(World::fragments).collect()
}

#[test]
fn playing_on_from_the_past_gives_the_same_bits() {
    for mode in Mode::ALL {
        let mut timeline = timeline(mode);
        let events = [
            THROW,
            Event::Choose(Choice::Lineup(Lineup::split(mode))),
            Event::Command(Command::Fire(Gun::Shotgun)),
        ];
        // One of these ticks is a keyframe's.
        for (tick, event) in [45.0, 120.0, 200.0].into_iter().zip(events) {
            at(&mut timeline, tick);
            timeline.act(event);
        }
        let (middle, end) = (at(&mut timeline, 333.0), at(&mut timeline, 600.0));
        for tick in [599.0, 120.0, 0.0, 47.5] {
            at(&mut timeline, tick);
            // Dragging the bar back over the change of modes leaves that in history.
            timeline.scrub(tick.max(120.0), |_| {});
            assert_eq!(at(&mut timeline, 600.0), end);
        }
        at(&mut timeline, 1.0);
        (2..=120).for_each(|tick| timeline.scrub(tick.into(), |_| {}));
        (121..333).for_each(|tick| drop(at(&mut timeline, tick.into())));
        assert_eq!(at(&mut timeline, 333.0), middle);
    }
}

#[test]
fn pieces_launched_from_a_pose_survive_a_rewind() {
    let mut world = World::arena(Mode::Quaternion, 3);
    let spike =
        Shape::from_points(&[Vec3::ZERO, Vec3::X * 9.0, Vec3::Y * 4.0, Vec3::Z * 4.0]).unwrap();
    let gib = world.fragments().next().unwrap().shape;
    let shapes = [world.add_shape(spike, Material::new(0.5, 0.5)), gib];
    let mut timeline =
        Timeline::new(Game::idle(world), Lineup::split(Mode::Quaternion), DEFAULT_BUDGET);
    // Lower than a thrown gib would be allowed to start.
    let position = Vec3::new(-100.0, 0.0, 8.0);
    let orientation = Quat::from_rotation_x(0.7);
    let launch = Launch { orientation, ..Launch::new(position, Vec3::Z * 200.0, Vec3::ONE) };
    at(&mut timeline, 70.0);
    for shape in shapes {
        timeline.act(Event::Command(Command::Launch(shape, launch)));
    }
    let end = at(&mut timeline, 200.0);

    let is_launched = |f: &Fragment| f.position == position && f.orientation == orientation;
    assert!(!at(&mut timeline, 69.0).iter().any(is_launched));
    let launched = at(&mut timeline, 70.0).into_iter().filter(is_launched).map(|f| f.shape);
    assert_eq!(launched.collect::<Vec<_>>(), [shapes[1], shapes[0], shapes[1], shapes[0]]);
    assert_eq!(at(&mut timeline, 200.0), end);
}

#[test]
fn erratum_the_frame_rate_does_not_change_the_run() {
    let expected = at(&mut timeline(Mode::Quaternion), 360.0);
    for frames in [7, 90, 432, 18_000] {
        let mut timeline = timeline(Mode::Quaternion);
        (0..frames)
            .for_each(|_| timeline.seek(timeline.now() + 360.0 / f64::from(frames), None, |_| {}));
        assert_eq!(timeline.state().lead().world().fragments().collect::<Vec<_>>(), expected);
    }
}

#[test]
fn acting_in_the_past_starts_a_new_future() {
    let [mut rewound, mut direct] = [Mode::Euler; 2].map(timeline);
    at(&mut rewound, 100.0);
    rewound.act(THROW);
    at(&mut rewound, 400.0);
    for timeline in [&mut rewound, &mut direct] {
        at(timeline, 50.0);
        timeline.act(Event::Command(Command::Fire(Gun::Shotgun)));
        assert_eq!(timeline.span(), (0, 50));
    }
    assert_eq!(at(&mut rewound, 400.0), at(&mut direct, 400.0));
}

#[test]
fn switching_mode_in_the_past_repeats_the_users_throw() {
    let mut timeline = timeline(Mode::Euler);
    at(&mut timeline, 100.0);
    timeline.act(THROW);
    let euler = at(&mut timeline, 150.0);
    at(&mut timeline, 80.0);
    timeline.act(Event::Choose(Choice::Lineup(Lineup::single(Mode::Quaternion))));
    let quaternion = at(&mut timeline, 150.0);
    let paths = |run: &[Fragment]| run.iter().map(|f| (f.id, f.position)).collect::<Vec<_>>();
    assert_eq!(paths(&euler), paths(&quaternion));
    assert_ne!(euler, quaternion);
}

#[test]
fn rewinding_moves_no_control_and_playing_on_obeys_them() {
    let choices = [Choice::Law(Law::Gravity, 200.0), Choice::Lineup(Lineup::single(Mode::Euler))];
    let [mut rewound, mut direct] = [Mode::Quaternion; 2].map(timeline);
    let past = at(&mut rewound, 50.0);
    at(&mut rewound, 100.0);
    rewound.act(Event::Choose(Choice::Law(Law::Bounce, 0.0)));
    at(&mut rewound, 130.0);
    rewound.act(Event::Choose(Choice::Law(Law::Bounce, 1.0)));
    choices.into_iter().for_each(|choice| rewound.act(Event::Choose(choice)));
    let chosen = rewound.choices();

    let poses = |run: Vec<Fragment>| run.iter().map(Fragment::pose).collect::<Vec<_>>();
    assert_eq!(poses(at(&mut rewound, 50.0)), poses(past));
    assert_eq!((rewound.choices(), rewound.state().choices()), (chosen, chosen));
    assert_eq!((rewound.past_mode(), rewound.span().1), (Some(Mode::Quaternion), 130));

    at(&mut direct, 50.0);
    choices.into_iter().for_each(|choice| direct.act(Event::Choose(choice)));
    let without_checkpoints =
        |it: &Timeline| Recording { checkpoints: Vec::new(), ..it.recording() };
    assert_eq!(without_checkpoints(&rewound), without_checkpoints(&direct));
    assert_eq!(at(&mut rewound, 400.0), at(&mut direct, 400.0));
    assert_eq!(rewound.past_mode(), None);
}

#[test]
fn history_is_thirty_seconds_or_what_the_budget_holds() {
    let mut roomy = timeline(Mode::Quaternion);
    at(&mut roomy, 4800.0);
    assert_eq!((roomy.span(), roomy.is_shortened()), ((1200, 4800), false));

    for (budget, at_least) in [(1 << 20, 60), (1000, 0)] {
        let world = World::crowded_arena(Mode::Quaternion, 1, 2000);
        let mut tight = Timeline::new(Game::idle(world), Lineup::single(Mode::Quaternion), budget);
        at(&mut tight, 610.0);
        let (first, last) = tight.span();
        assert!(tight.is_shortened() && tight.history_bytes() <= budget);
        assert!((at_least..300).contains(&(last - first)));
        at(&mut tight, 0.0);
        assert_eq!(tight.state().tick(), first);
    }
}

#[test]
fn a_passed_deadline_allows_one_step() {
    let mut timeline = timeline(Mode::Quaternion);
    timeline.seek(500.0, Instant::now().checked_sub(std::time::Duration::from_secs(1)), |_| {});
    assert_eq!(timeline.now(), 1.0);
}

#[test]
fn a_track_is_the_same_recorded_or_recovered() {
    use crate::playback::track::Track;
    let mut timeline = timeline(Mode::Euler);
    let gib = at(&mut timeline, 0.0).into_iter().find(|fragment| fragment.id == 3).unwrap();
    let new_track = |timeline: &Timeline| {
        let mut track = None;
        Track::follow(&mut track, &gib);
        track.iter_mut().for_each(|track| track.catch_up(timeline));
        track.unwrap()
    };
    let mut recorded = new_track(&timeline);
    timeline.seek(300.0, None, |state| recorded.observe(state));
    at(&mut timeline, 200.0);
    recorded.catch_up(&timeline);
    let [a, b] = [recorded, new_track(&timeline)].map(|track| {
        track.samples(Mode::Euler).iter().map(|s| (s.fragment, s.stray())).collect::<Vec<_>>()
    });
    assert_eq!(a.len(), 201);
    assert_eq!(a, b);
}
