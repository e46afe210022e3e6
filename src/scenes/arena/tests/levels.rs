//! The arena in a level of the user's.

use super::*;
use crate::game::weapon::Weapon;
use crate::geometry::{Mesh, Vertex};
use crate::model::{Disk, Model, Node};
use crate::scenes::shared::OwnLevel;
use glam::{Quat, Vec2, Vec4};

/// A hall of 20 by 30 m and 5 m high, far from the origin and below it, beside a larger closed block.
/// The ground runs on under that block.
fn hall() -> Model {
    let mut mesh = Mesh::default();
    let mut cuboid = |min: Vec3, max: Vec3, faces_in: bool| {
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
    };
    cuboid(Vec3::new(100.0, -40.0, 200.0), Vec3::new(160.0, -35.0, 230.0), true);
    cuboid(Vec3::new(120.0, -41.0, 200.1), Vec3::new(159.9, -35.5, 229.9), false);
    Model::of_mesh("hall", mesh)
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
    let mut model = hall();
    let mut start = Node::named(1, "Start");
    start.rest.translation = Vec3::new(103.0, -38.5, 210.0);
    start.rest.rotation = Quat::from_rotation_y(std::f32::consts::FRAC_PI_2);
    model.nodes.push(start);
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
    let mut model = hall();
    Arc::make_mut(&mut model.meshes[0][0].mesh).triangles.truncate(12);
    let error = OwnLevel::new(model.into(), 0.1, &mut Vec::new()).err().unwrap();
    assert!(format!("{error:#}").contains("3.0 by 6.0 m and is 0.5 m high"), "{error:#}");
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
