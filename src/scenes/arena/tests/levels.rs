//! The arena in a level of the user's.

use super::*;
use crate::game::weapon::Weapon;
use crate::geometry::{Mesh, Vertex};
use crate::model::{Disk, Model, Node};
use crate::scenes::shared::OwnLevel;
use glam::{Quat, Vec2, Vec4};

/// Each cuboid is its lowest and its highest corner, and whether it faces inwards as a room does.
fn of_cuboids(cuboids: &[(Vec3, Vec3, bool)]) -> Model {
    let mut mesh = Mesh::default();
    for &(min, max, faces_in) in cuboids {
        for (axis, is_high) in (0..3).flat_map(|axis| [(axis, false), (axis, true)]) {
            let [along, across] = [1, 2].map(|next| Vec3::AXES[(axis + next) % 3] * (max - min));
            let corner = if is_high { max - along - across } else { min };
            let first = mesh.vertices.len() as u32;
            let vertex = |offset| Vertex::new(corner + offset, Vec3::Y, Vec2::ZERO, Vec4::ONE);
            mesh.vertices.extend([Vec3::ZERO, along, along + across, across].map(vertex));
            let halves =
                if is_high == faces_in { [[0, 2, 1], [0, 3, 2]] } else { [[0, 1, 2], [0, 2, 3]] };
            mesh.triangles.extend(halves.map(|corners| corners.map(|corner| first + corner)));
        }
    }
    Model::of_mesh("cuboids", mesh)
}

/// A hall of 20 by 30 m and 5 m high, far from the origin and below it, beside a larger closed block.
/// The ground runs on under that block.
fn hall() -> Model {
    of_cuboids(&[
        (Vec3::new(100.0, -40.0, 200.0), Vec3::new(160.0, -35.0, 230.0), true),
        (Vec3::new(120.0, -41.0, 200.1), Vec3::new(159.9, -35.5, 229.9), false),
    ])
}

fn with_start(mut model: Model, position: Vec3, yaw: f32) -> Model {
    let mut start = Node::named(1, "Start");
    start.rest.translation = position;
    start.rest.rotation = Quat::from_rotation_y(yaw);
    model.nodes.push(start);
    model
}

fn in_level(level: &OwnLevel, settings: ArenaSettings) -> Arena {
    Arena { area: AREA, ..Arena::new(ArenaSettings { level: Some(level.clone()), ..settings }) }
}

fn playing(level: &OwnLevel) -> Arena {
    in_level(level, ArenaSettings { weapon: Some(Weapon::Machinegun), ..ArenaSettings::default() })
}

/// From the arena's frame to the file's.
fn in_metres(point: Vec3) -> Vec3 {
    Vec3::new(point.y, point.z, point.x) * 0.0254
}

/// The player and every target stand on a floor, the player sees targets, and the show is in view.
#[track_caller]
fn assert_playable(level: &OwnLevel) {
    let mut arena = playing(level);
    let ground = &level.layout.level;
    let eye = arena.shooter.as_ref().unwrap().walker.camera().position;
    arena.steer(Vec3::ZERO, 1.0);
    assert!(arena.shooter.as_ref().unwrap().walker.camera().position.abs_diff_eq(eye, 3.0));
    let mut seen = 0;
    for target in arena.comparison.state().lead().targets() {
        for tick in (0..600).step_by(40) {
            let feet = target.stance(tick.into()).frame.position;
            assert!(ground.cast_ray(feet + Vec3::Z * 8.0, Vec3::NEG_Z, 16.0).is_some(), "{feet}");
        }
        seen += usize::from(
            ground.sweep(eye, target.stance(0.0).frame.position + Vec3::Z * 30.0, 0.0).is_none(),
        );
    }
    assert!(seen >= 4, "{seen}");

    let mut show = in_level(level, ArenaSettings::default());
    for tenth in 0..60 {
        show.seek(f64::from(tenth) / 10.0, None);
        let game = show.comparison.state().lead();
        let camera = show.camera(game, AREA);
        if let Some((_, Some(stance))) = game.bodies(0.0).next() {
            let chest = stance.frame.position + Vec3::Z * 45.0;
            assert!(camera.project(AREA, chest).is_some_and(|at| AREA.contains(at)));
            assert!(ground.sweep(camera.position, chest, 0.0).is_none());
        }
    }
    assert!(gibs(show.comparison.state().lead()).len() >= 12);
}

#[test]
fn a_level_keeps_its_place_and_everything_is_put_on_its_open_floor() {
    let level = OwnLevel::new(hall().into(), 1.0, &mut Vec::new()).unwrap();
    assert_playable(&level);
    let mut crowd =
        in_level(&level, ArenaSettings { count: Some(2000), ..ArenaSettings::default() });
    crowd.seek(3.0, None);
    let places: Vec<Vec3> =
        crowd.world().fragments().map(|piece| in_metres(piece.position)).collect();
    let min = places.iter().copied().fold(Vec3::MAX, Vec3::min);
    // A piece can fly into the gap between the block and the ceiling.
    let max = places.iter().copied().filter(|place| place.y < -35.5).fold(Vec3::MIN, Vec3::max);
    assert!(places.len() > 1900 && min.abs_diff_eq(Vec3::new(100.0, -40.0, 200.0), 0.5), "{min}");
    assert!(max.with_y(0.0).abs_diff_eq(Vec3::new(120.0, 0.0, 230.0), 0.5), "{max}");
}

#[test]
fn a_node_named_start_places_and_turns_the_player() {
    let model = with_start(hall(), Vec3::new(103.0, -38.5, 210.0), std::f32::consts::FRAC_PI_2);
    let level = OwnLevel::new(model.into(), 1.0, &mut Vec::new()).unwrap();
    assert_playable(&level);
    let camera = playing(&level).shooter.unwrap().walker.camera();
    assert!(
        in_metres(camera.position)
            .abs_diff_eq(Vec3::new(103.0, -40.0 + 60.0 * 0.0254, 210.0), 0.01)
    );
    assert!(in_metres(camera.orientation * Vec3::X).normalize().x > 0.99);
}

#[test]
fn a_level_that_is_too_small_to_stand_in_gets_its_size_in_the_error() {
    let error = |model: Model, scale| {
        format!("{:#}", OwnLevel::new(model.into(), scale, &mut Vec::new()).err().unwrap())
    };
    let mut low_room = hall();
    Arc::make_mut(&mut low_room.meshes[0][0].mesh).triangles.truncate(12);
    assert!(error(low_room, 0.1).contains("3.00 by 6.00 m and is 0.50 m high"));
    // Its top has all the sky above it, but is no wider than a foot.
    let slab = || of_cuboids(&[(Vec3::ZERO, Vec3::new(20.0, 1.0, 30.0), false)]);
    assert!(error(slab(), 0.01).contains("0.30 by 0.20 m"));
    assert!(
        error(with_start(slab(), Vec3::new(10.0, 1.0, 10.0), 0.0), 0.01).contains("0.30 by 0.20 m")
    );
    let wall = of_cuboids(&[(Vec3::ZERO, Vec3::new(0.2, 3.0, 30.0), false)]);
    assert!(error(wall, 1.0).contains("no floor with room to stand"));
}

#[test]
fn a_start_with_no_floor_under_it_is_passed_over_with_a_note() {
    let mut notes = Vec::new();
    let level = OwnLevel::new(with_start(hall(), Vec3::ZERO, 0.0).into(), 1.0, &mut notes).unwrap();
    assert_playable(&level);
    assert!(matches!(&notes[..], [note] if note.contains("no floor under it")), "{notes:?}");
}

#[test]
fn from_a_start_on_a_small_platform_the_targets_are_on_the_floor_below() {
    let room = (Vec3::ZERO, Vec3::new(14.0, 6.0, 20.0), true);
    let platform = (Vec3::new(6.0, 0.0, 0.0), Vec3::new(8.0, 1.2, 2.0), false);
    let model = with_start(of_cuboids(&[room, platform]), Vec3::new(7.0, 1.2, 1.0), 0.0);
    let level = OwnLevel::new(model.into(), 1.0, &mut Vec::new()).unwrap();
    assert_playable(&level);
    for target in playing(&level).comparison.state().lead().targets() {
        assert!(in_metres(target.stance(0.0).frame.position).y.abs() < 0.01);
    }
}

#[test]
#[ignore = "needs the levels in ../shared/reference"]
fn reference_models_are_playable_as_levels_and_lose_no_piece_through_a_floor() {
    for name in ["levels/zdm2.glb", "game/collision-world.glb"] {
        let path =
            std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference").join(name);
        let level = OwnLevel::open(&Disk, &[path], 1.0, &mut Vec::new()).unwrap();
        assert_playable(&level);
        for mode in Mode::ALL {
            let def = crate::game::GameDef {
                layout: level.layout.clone(),
                mode,
                crowd: Some(1000),
                ..Default::default()
            };
            let mut world = Game::new(def).world().clone();
            let mut before = std::collections::HashMap::new();
            for _ in 0..5 * RATE {
                world.step();
                for piece in world.fragments().filter(|piece| !piece.resting) {
                    let old = before.insert(piece.id, piece).unwrap_or(piece);
                    let is_straight = mode == Mode::Rigid || old.bounces == piece.bounces;
                    let passes = is_straight
                        && world.level().sweep(old.position, piece.position, 0.0).is_some();
                    assert!(!passes, "{name} {mode:?} {old:?} {piece:?}");
                }
            }
            assert!(
                world.fragments().filter(|piece| piece.resting).count() > 400,
                "{name} {mode:?}"
            );
        }
    }
}
