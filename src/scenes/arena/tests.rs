mod corner;
mod levels;
mod long_play;
mod shooting;

use super::*;
use crate::app::new_context;
use crate::gibbing::FigureModel;
use crate::render::{Canvas, Gpu, Quality, Sky};
use crate::scenes::shared::labels;
use crate::sim::level::Room;
use crate::sim::{Fragment, Kind, RATE};
use egui::{Pos2, pos2, vec2};
use std::sync::Arc;

/// What the panel, the caption and the legend leave of a 1280×720 window.
const AREA: Rect = Rect::from_min_max(pos2(0.0, 32.0), pos2(988.0, 700.0));

fn arena(figure: Arc<FigureModel>, seed: u64) -> Arena {
    let settings = ArenaSettings { figure: Some(figure), seed, ..ArenaSettings::default() };
    Arena { area: AREA, ..Arena::new(settings) }
}

fn gibs(game: &Game) -> Vec<Fragment> {
    let mut gibs: Vec<Fragment> =
        game.world().fragments().filter(|piece| piece.kind == Kind::Gib).collect();
    gibs.sort_by_key(|piece| piece.id);
    gibs
}

#[test]
fn the_figure_bursts_within_two_seconds_along_the_same_paths_in_both_modes() {
    let mut arena = arena(FigureModel::soldier(), 1);
    arena.seek(1.0, None);
    assert!(arena.is_walking() && gibs(arena.comparison.state().lead()).is_empty());
    for tenth in 20..100 {
        arena.seek(f64::from(tenth) / 10.0, None);
        let [euler, quaternion] = [0, 1].map(|pane| gibs(&arena.comparison.state().games[pane]));
        assert!(euler.len() >= 12 && euler.len() == quaternion.len());
        assert!(euler.iter().zip(&quaternion).all(|(a, b)| a.position == b.position));
    }
    arena.seek(1.0, None);
    assert!(arena.is_walking() && gibs(arena.comparison.state().lead()).is_empty());
}

#[test]
fn space_bursts_the_figure_and_each_piece_starts_as_it_stood() {
    for tick in [0, 17, 60, 111, 170] {
        let mut arena = arena(FigureModel::soldier(), 1);
        arena.seek(f64::from(tick) / 120.0, None);
        let parade = arena.comparison.state().lead().parade().unwrap().clone();
        arena.act(Action::Explode);
        for game in &arena.comparison.state().games {
            let (model, time) = (&parade.body.model, tick.into());
            let posture = parade.body.posture(parade.walk.pose(time), time);
            assert_eq!(gibs(game).len(), model.figure.shapes.len());
            for (index, piece) in gibs(game).into_iter().enumerate() {
                // A foot that is a little in the floor is moved clear of it.
                let stood = model.piece_pose(index, &posture);
                assert!(
                    piece.orientation == stood.orientation
                        && piece.position.distance(stood.position) < 0.1
                );
            }
        }
    }
}

#[test]
fn switching_between_euler_and_quaternion_moves_nothing() {
    let mut arena = arena(FigureModel::soldier(), 1);
    arena.seek(1.9, None);
    let poses = |arena: &Arena| {
        Vec::from_iter(gibs(arena.comparison.state().lead()).iter().map(Fragment::pose))
    };
    let before = poses(&arena);
    for _ in 0..3 {
        arena.act(Action::Compare);
        assert_eq!(poses(&arena), before);
    }
}

/// The figure and its pieces from close by, without the effects.
fn picture(arena: &Arena, canvas: &mut Canvas) -> image::RgbImage {
    let rect = Rect::from_min_size(Pos2::ZERO, vec2(300.0, 300.0));
    let game = arena.comparison.state().lead();
    canvas.list.clear(1.0);
    let view = canvas.list.view(rect, arena.eye.camera(rect, None, None), Sky::NONE);
    arena.pieces.draw(view, game, 0.0, 1);
    let context = new_context();
    canvas.upload(&context, context.run_ui(Default::default(), |_| {})).unwrap();
    canvas.picture([300, 300]).unwrap()
}

#[track_caller]
fn assert_bursts_unseen(figure: Arc<FigureModel>) {
    let mut canvas =
        Canvas::new(Gpu::headless().unwrap(), wgpu::TextureFormat::Rgba8UnormSrgb, Quality::Low);
    let differing = |a: &image::RgbImage, b: &image::RgbImage| {
        a.iter().zip(b.iter()).filter(|(a, b)| a.abs_diff(**b) > 8).count()
    };
    let mut arena = arena(figure.clone(), 1);
    arena.seek(0.4, None);
    let whole = picture(&arena, &mut canvas);
    arena.act(Action::Explode);
    assert!(!arena.is_walking());
    let changed = differing(&whole, &picture(&arena, &mut canvas));
    assert!(changed < 30, "{}: {changed}", figure.name);
    arena.seek(0.45, None);
    assert!(differing(&whole, &picture(&arena, &mut canvas)) > 300, "{}", figure.name);
}

#[test]
#[ignore = "needs a graphics adapter"]
fn the_frames_before_and_after_a_burst_match() {
    assert_bursts_unseen(FigureModel::soldier());
}

#[test]
#[ignore = "needs the characters in ../shared/reference, and a graphics adapter"]
fn reference_models_match_before_and_after_a_burst() {
    let folder =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/reference/characters");
    for name in ["CesiumMan.glb", "Fox.glb", "Knight.glb", "character.glb", "RiggedFigureDraco.glb"]
    {
        let model = crate::model::load(&crate::model::Disk, &folder.join(name)).unwrap();
        assert_bursts_unseen(Arc::new(
            crate::gibbing::figure(&model, &Default::default(), &Default::default()).unwrap().0,
        ));
    }
}

#[test]
fn in_the_first_20_seconds_the_director_keeps_pieces_in_view_and_large() {
    let pane = labels::slot(AREA, 0, 2);
    for seed in 1..=8 {
        let mut arena = arena(FigureModel::soldier(), seed);
        let mut counts = Vec::new();
        let mut shortest = f32::MAX;
        for _ in 0..20 * 30 {
            arena.seek(arena.time() + f64::from(arena.timescale().unwrap()) / 30.0, None);
            let game = &arena.comparison.state().games[0];
            let world = game.world();
            let camera = arena.camera(game, pane);
            let is_outside_solids = Room::arena()
                .solids
                .iter()
                .all(|solid| solid.facing(camera.position.into()).1 > 2.0);
            assert!(camera.position.z > 2.0 && is_outside_solids, "seed {seed}: {camera:?}");
            let is_seen =
                |point: Vec3| camera.project(pane, point).is_some_and(|at| pane.contains(at));
            let aloft = world
                .fragments()
                .filter(|piece| !piece.resting && world.level().clearance(piece.position) > 12.0);
            counts.push(aloft.filter(|piece| is_seen(piece.position)).count());

            let Some(shot) = arena.shot(game).filter(|shot| shot.weight == 1.0) else { continue };
            let pixels = |piece: &Fragment| {
                world.shape(piece.shape).length() * camera.focal_length(pane)
                    / camera.position.distance(piece.position)
            };
            let featured = arena.featured(game).unwrap().fragment();
            let age = (world.tick() - featured.born) as f32 / RATE as f32;
            if age < 0.68 {
                assert!(
                    is_seen(featured.position)
                        && arena.marked(game).len() >= 2 - usize::from(age > 0.4),
                    "seed {seed} at {age}"
                );
                shortest = shortest.min(pixels(&featured));
            } else if shot.is_on_the_gun && age > 0.83 {
                let cases = world
                    .fragments()
                    .filter(|piece| piece.kind == Kind::Brass && is_seen(piece.position));
                shortest = shortest.min(cases.map(|case| pixels(&case)).fold(0.0, f32::max));
            }
        }
        let share = |least: usize| {
            100 * counts.iter().filter(|&&count| count >= least).count() / counts.len()
        };
        println!(
            "seed {seed}: 1, 3 and 5 pieces in view for {:?}% of the time; featured at least {shortest:.0} pixels",
            [1, 3, 5].map(share)
        );
        assert!(share(3) >= 70 && (120.0..400.0).contains(&shortest), "seed {seed}");
    }
}

#[test]
fn rewinding_leaves_blood_off_and_the_gravity_that_is_exported() {
    use crate::playback::timeline::{Choice, Law};
    let mut arena = arena(FigureModel::soldier(), 1);
    arena.seek(2.0, None);
    arena.pieces.has_blood = false;
    arena.comparison.event(Event::Choose(Choice::Law(Law::Gravity, 200.0)));
    arena.act(Action::Compare);
    arena.seek(1.0, None);
    let physics = arena.export().physics;
    assert_eq!((physics.gravity, physics.blood), (200.0, false));
    arena.seek(1.6, None);
    assert_eq!(arena.world().settings().gravity, 200.0);
    assert_eq!(arena.status().unwrap(), "quaternion");
}
