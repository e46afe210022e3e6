//! Shots at figures and props, in the show and with the gun.

use super::*;
use crate::game::tests::piece_at;
use crate::game::weapon::Weapon;

fn range(weapon: Weapon) -> Arena {
    Arena {
        area: AREA,
        ..Arena::new(ArenaSettings { weapon: Some(weapon), ..ArenaSettings::default() })
    }
}

fn lead(arena: &Arena) -> &Game {
    arena.comparison.state().lead()
}

/// The pieces that a body has lost.
fn lost(arena: &Arena, body: usize) -> Vec<usize> {
    let (body, _) = lead(arena).bodies(0.0).nth(body).unwrap();
    (0..body.model.figure.shapes.len())
        .filter(|&piece| !body.has(piece, lead(arena).time(0.0)))
        .collect()
}

/// Clicks on a point of the screen at which one of these `pieces` of a body is seen. Returns that piece.
fn click_on(arena: &mut Arena, body: usize, pieces: &[usize]) -> usize {
    let (game, pane) = (lead(arena), labels::slot(AREA, 1, 2));
    let (body, stance) = game.bodies(0.0).nth(body).unwrap();
    let (frame, camera) = (stance.unwrap().frame, arena.camera(game, pane));
    let seen_at = |at: Pos2| {
        body.cast_ray(frame, game.world().tick(), camera.position, camera.ray(pane, at))
            .map(|(_, piece)| piece)
    };
    let mut candidates = pieces.iter().flat_map(|&piece| {
        let middle = camera
            .project(
                pane,
                body.model.piece_pose(piece, &body.posture(frame, game.time(0.0))).position,
            )
            .unwrap();
        (0..81).map(move |step| {
            (piece, middle + 2.0 * vec2((step % 9 - 4) as f32, (step / 9 - 4) as f32))
        })
    });
    let is_well_inside = |&(piece, at): &(usize, Pos2)| {
        [-1.0, 1.0].iter().all(|&by| {
            seen_at(at + vec2(by, by)) == Some(piece) && seen_at(at + vec2(by, -by)) == Some(piece)
        })
    };
    let (piece, at) = candidates.find(is_well_inside).unwrap();
    arena.gesture(Gesture::Click(at));
    piece
}

#[test]
fn a_click_takes_off_an_arm_or_a_helmet_and_a_leg_ends_the_walk() {
    let shot = |nodes: &[&str]| {
        let mut arena = arena(FigureModel::soldier(), 1);
        arena.seek(0.5, None);
        click_on(&mut arena, 0, &Vec::from_iter(nodes.iter().map(|node| piece_at(node))));
        (lost(&arena, 0), arena)
    };
    let (gone, mut arena) = shot(&["left_upper_arm", "right_upper_arm"]);
    assert!(gone.len() == 2 && gibs(lead(&arena)).len() == 1 && arena.is_walking());
    arena.seek(1.6, None);
    assert_eq!(gibs(lead(&arena)).len(), 11);
    arena.seek(3.0, None);
    assert!(arena.is_walking() && lost(&arena, 0).is_empty());

    assert_eq!(shot(&["helmet"]).0, [piece_at("helmet")]);
    let (gone, arena) = shot(&["left_thigh", "right_thigh"]);
    assert!(gone.len() == 12 && lead(&arena).loose().len() == 2 && !arena.is_walking());
}

#[test]
fn a_rocket_bursts_a_figure_away_from_it_shatters_props_and_all_come_back() {
    let mut arena = range(Weapon::Rocket);
    click_on(&mut arena, 4, &Vec::from_iter(0..20));
    let mut tick = 0;
    while lost(&arena, 4).is_empty() {
        tick += 1;
        arena.seek(f64::from(tick) / 120.0, None);
        assert!(tick < 60);
    }
    let blast = lead(&arena)
        .events()
        .iter()
        .find(|event| event.what == crate::game::Happening::Explosion)
        .unwrap()
        .point;
    let pieces = gibs(lead(&arena));
    let leaving =
        pieces.iter().filter(|piece| piece.velocity.dot(piece.position - blast) > 0.0).count();
    assert!(lost(&arena, 4).len() == 26 && 10 * leaving > 9 * pieces.len());
    arena.seek(5.0, None);
    assert!((0..5).all(|body| lost(&arena, body).is_empty()));
}

#[test]
fn a_shotgun_bursts_only_from_close_by() {
    // How many pieces come off, as the aim is swept across the figure.
    let losses = |stand_off: f32| {
        let loss = |aside: i8| {
            let mut arena = range(Weapon::Shotgun);
            let target = lead(&arena).targets()[0].stance(0.0).frame.position;
            let target = target + Vec3::new(-stand_off, aside.into(), 0.0);
            arena.look_from(Viewpoint { target, distance: 0.0, yaw: 0.0, pitch: 10.0 / stand_off });
            arena.gesture(Gesture::Trigger(true));
            lost(&arena, 0).len()
        };
        (-36..=36).step_by(2).map(loss).collect::<Vec<_>>()
    };
    let [close, far] = [70.0, 190.0].map(losses);
    assert!(close.contains(&12) && close.iter().all(|lost| [0, 12].contains(lost)), "{close:?}");
    assert!(far.iter().any(|lost| (1..12).contains(lost)), "{far:?}");
}

#[test]
fn play_keeps_one_path_in_both_panes_and_rewinds_and_links_to_the_bit() {
    let mut arena = range(Weapon::Machinegun);
    arena.gesture(Gesture::Trigger(true));
    for frame in 1..=240 {
        if frame % 60 == 0 {
            arena.act(Action::Fire(Weapon::ALL[frame / 60 % 3]));
        }
        arena.gesture(Gesture::Look(vec2((frame as f32 / 9.0).cos() * 14.0, 0.2)));
        arena.seek(frame as f64 / 60.0, None);
        arena.steer(Vec3::new(0.1, (frame as f32 / 30.0).sin(), 0.0), 1.0 / 60.0);
    }
    let state = |arena: &Arena| -> Vec<Vec<Fragment>> {
        arena.comparison.state().worlds().map(|world| world.fragments().collect()).collect()
    };
    let end = state(&arena);
    assert!(gibs(lead(&arena)).len() > 5 && end[0].iter().any(|piece| piece.kind == Kind::Shell));
    assert!(
        end[0].iter().map(|piece| piece.position).eq(end[1].iter().map(|piece| piece.position))
    );
    arena.seek(0.7, None);
    arena.seek(4.0, None);
    assert!(state(&arena) == end);

    let mut settings = ArenaSettings::default();
    arena
        .present_settings()
        .write_keys()
        .iter()
        .for_each(|(name, text)| settings.read_key(name, text).unwrap());
    let mut linked = Arena::new(settings);
    linked.seek(4.0, None);
    assert!(state(&linked) == end);
}

#[test]
fn cases_carry_the_players_velocity_and_the_player_walks_while_time_stands() {
    let case_after = |keys: Vec3| {
        let mut arena = range(Weapon::Machinegun);
        arena.steer(keys, 0.6);
        // At the ceiling, so that nothing else is thrown.
        arena.gesture(Gesture::Look(vec2(0.0, -300.0)));
        arena.gesture(Gesture::Trigger(true));
        arena.world().fragments().find(|piece| piece.kind == Kind::Brass).unwrap()
    };
    let [still, strafing] = [Vec3::ZERO, Vec3::Y].map(case_after);
    assert!(
        (strafing.velocity - still.velocity).abs_diff_eq(Vec3::Y * 210.0, 1.0),
        "{still:?} {strafing:?}"
    );
    assert!(strafing.position.y > still.position.y + 100.0);
}

#[test]
fn the_players_case_starts_in_the_guns_port_at_about_a_third_of_its_hulls_size() {
    let mut arena = range(Weapon::Machinegun);
    arena.gesture(Gesture::Trigger(true));
    arena.seek(1.0 / 120.0, None);
    let camera = arena.camera(lead(&arena), AREA);
    let mut list = DrawList::default();
    let view = list.view(AREA, camera, crate::render::Sky::NONE);
    arena.pieces.draw(view, lead(&arena), 0.0, 1);
    assert_eq!(view.crowd.instances().count(), 0);

    let brass = &arena.pieces.debris.meshes[crate::sim::debris::Debris::BRASS][0];
    let drawn = Vec::from_iter(brass.0.iter().flat_map(|mesh| view.instances_of(mesh)));
    let [case] = drawn[..] else { panic!("{} cases are drawn", drawn.len()) };
    let port = camera.orientation * crate::game::weapon::PORT;
    let seen = case.position - camera.position;
    assert!(seen.angle_between(port) < 0.05);
    assert!((case.scale * port.length() / seen.length() - 0.36).abs() < 0.03);
}
