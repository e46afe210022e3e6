//! Slices in both panes, and links to the end of a long game.

use super::*;
use crate::game::weapon::Weapon;
use crate::playback::timeline::Lineup;
use crate::sim::Pose;

fn playing(weapon: Weapon, lineup: Lineup) -> Arena {
    let mut settings = ArenaSettings { weapon: Some(weapon), ..ArenaSettings::default() };
    settings.comparison.choices.lineup = lineup;
    Arena { area: AREA, ..Arena::new(settings) }
}

/// The tick of birth and the pose of each piece of each pane, oldest first.
fn pieces(arena: &Arena) -> Vec<Vec<(u32, Pose)>> {
    let of_world = |world: &World| {
        let mut pieces: Vec<Fragment> = world.fragments().collect();
        pieces.sort_by_key(|piece| piece.id);
        pieces.iter().map(|piece| (piece.born, piece.pose())).collect()
    };
    arena.comparison.state().worlds().map(of_world).collect()
}

/// The arena that a link to the present opens, and the length of that link's keys.
fn follow_link(arena: &Arena) -> (Arena, usize) {
    let (keys, mut settings) = (arena.present_settings().write_keys(), ArenaSettings::default());
    keys.iter().for_each(|(name, text)| settings.read_key(name, text).unwrap());
    let mut linked = Arena { area: AREA, ..Arena::new(settings) };
    linked.seek(arena.time(), None);
    (linked, keys.iter().map(|(name, text)| name.len() + text.len() + 2).sum())
}

/// Drags a line through a `point` of the world, at an `angle` on the screen.
fn drag_through(arena: &mut Arena, point: Vec3, angle: f32) {
    let pane = labels::slot(AREA, 0, arena.comparison.state().games.len());
    let middle = arena.camera(arena.comparison.state().lead(), pane).project(pane, point).unwrap();
    let [from, to] = [-40.0, 40.0].map(|length| middle + egui::Vec2::angled(angle) * length);
    arena.gesture(Gesture::Line { from, to, is_finished: false });
    arena.steer(Vec3::ZERO, 0.1);
    assert!(arena.timescale_factor().is_some_and(|timescale| timescale < 0.1));
    arena.gesture(Gesture::Line { from, to, is_finished: true });
}

#[test]
fn slicing_a_loose_piece_levels_the_panes_and_slices_rewind_and_go_into_links() {
    let mut arena = playing(Weapon::Blade, Lineup::split(Mode::Quaternion));
    let feet = arena.comparison.state().lead().targets()[0].stance(0.0).frame.position;
    drag_through(&mut arena, feet + Vec3::Z * 45.0, 0.4);
    for (time, angle) in [(0.15, 1.4), (0.3, 2.5)] {
        arena.seek(time, None);
        let before = pieces(&arena);
        assert!(before[0].len() >= 2 && before[0] != before[1]);
        let largest = gibs_by_size(&arena).pop().unwrap();
        drag_through(&mut arena, largest.position, angle);
        let after = pieces(&arena);
        assert!(after[0].len() > before[0].len() && after[0].len() == after[1].len());
        let is_level = |(a, b): (&(u32, Pose), &(u32, Pose))| {
            a.1.position == b.1.position && a.1.orientation.dot(b.1.orientation).abs() > 0.99999
        };
        assert!(after[0].iter().zip(&after[1]).all(is_level));
    }
    arena.seek(1.0, None);
    let end = pieces(&arena);
    arena.seek(0.1, None);
    assert!(pieces(&arena)[0].len() < end[0].len());
    arena.seek(1.0, None);
    assert!(pieces(&arena) == end && pieces(&follow_link(&arena).0) == end);
}

fn gibs_by_size(arena: &Arena) -> Vec<Fragment> {
    let mut pieces: Vec<Fragment> = arena.world().fragments().collect();
    pieces.sort_by_key(|piece| arena.world().shape(piece.shape).volume() as u32);
    pieces
}

/// Strafes and sweeps the aim with the trigger held, with a rocket or a shotgun now and then.
fn play_for(arena: &mut Arena, seconds: u32) {
    arena.gesture(Gesture::Trigger(true));
    let first = (arena.time() * 30.0).round() as u32;
    for frame in first + 1..=first + 30 * seconds {
        let weapon = match frame / 30 % 17 {
            5 => Weapon::Rocket,
            11 => Weapon::Shotgun,
            _ => Weapon::Machinegun,
        };
        arena.act(Action::Fire(weapon));
        let turn = vec2((frame as f32 / 13.0).cos() * 19.0, (frame as f32 / 7.3).cos() * 6.0);
        arena.gesture(Gesture::Look(turn));
        arena.seek(f64::from(frame) / 30.0, None);
        arena.steer(Vec3::new(0.0, (frame as f32 / 17.0).cos(), 0.0), 1.0 / 30.0);
    }
}

#[test]
fn a_link_shows_the_end_of_a_long_game_in_8_kb_and_so_does_its_recipients() {
    let mut arena = playing(Weapon::Machinegun, Lineup::single(Mode::Quaternion));
    for seconds in [100, 4, 60] {
        play_for(&mut arena, seconds);
        let (linked, bytes) = follow_link(&arena);
        let resumed = linked.present_settings().comparison.recording.events[0].0 / RATE;
        println!("at {} s: {bytes} bytes, from {resumed} s", arena.time());
        assert!(resumed > 20 && bytes < 7600 && arena.not_in_link().is_empty());
        assert!(!arena.comparison.state().lead().loose().is_empty());
        assert!(pieces(&linked) == pieces(&arena));
        arena = linked;
    }
}
