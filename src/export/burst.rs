//! Records a figure's pieces flying from their rest pose, and settling on a flat floor.

use super::Export;
use super::glb::Track;
use crate::sim::debris::{PRESETS, Throw};
use crate::sim::{Command, Launch, Level, Pose, RATE, Shape, World, push_out};
use glam::{Quat, Vec3};
use rand::SeedableRng;
use rand_pcg::Pcg32;

pub const KEYS_PER_SECOND: u32 = 60;
/// The clip's greatest length. It needs a limit because with no gravity no piece ever settles.
const MAX_SECONDS: u32 = 20;
/// The distance to the room's walls and ceiling, in units. No piece gets this far in [`MAX_SECONDS`].
const ROOM: f32 = 40_000.0;
/// The offset that keeps a piece out of the floor fades in over this many keyframes, so that the clip
/// starts exactly in the rest pose.
const LIFT_KEYS: f32 = 6.0;

/// Simulates the burst, and returns an animation track for each piece, in the model's frame.
pub fn tracks(export: &Export) -> Vec<Track> {
    let anatomy = &export.figure.anatomy;
    let shapes = &export.figure.figure.shapes;
    let lowest = |piece| {
        export
            .figure
            .parts(piece, true)
            .iter()
            .flat_map(|part| part.mesh.positions())
            .min_by(|a, b| a.y.total_cmp(&b.y))
    };
    let to_figure = anatomy.to_model.inverse();
    let floor = (0..shapes.len())
        .filter_map(lowest)
        .map(|point| to_figure.transform_point3(point).z)
        .fold(f32::MAX, f32::min);

    let mut world =
        World::new(Level::room(Vec3::splat(-ROOM).with_z(floor), Vec3::splat(ROOM)), export.mode);
    world.apply(Command::Configure(export.physics));
    let rng = &mut Pcg32::seed_from_u64(export.seed);
    let launch = |(shape, &(_, rest)): (&std::sync::Arc<Shape>, &(usize, Pose))| {
        let id = world.add_shape(Shape::clone(shape), PRESETS.gib.material);
        let thrown = PRESETS.gib.launch(Throw::from_point(rest.position), world.settings(), rng);
        world.launch(
            id,
            Launch { orientation: rest.orientation, lifetime: f32::INFINITY, ..thrown },
        );
        id
    };
    let ids: Vec<_> = shapes.iter().zip(&anatomy.pieces).map(launch).collect();

    let mut poses: Vec<Vec<Pose>> = anatomy.pieces.iter().map(|&(_, rest)| vec![rest]).collect();
    for key in 1..=MAX_SECONDS * KEYS_PER_SECOND {
        (0..RATE / KEYS_PER_SECOND).for_each(|_| world.step());
        let members = || ids.iter().flat_map(|&id| world.members(id));
        for (member, poses) in members().zip(&mut poses) {
            let pose = member.pose(0.0);
            let clear = push_out(world.level(), member.shape(), &pose, fearless_simd::Level::new());
            poses.push(Pose {
                position: pose.position.lerp(clear, (key as f32 / LIFT_KEYS).min(1.0)),
                ..pose
            });
        }
        if members().all(|member| member.has_settled()) {
            break;
        }
    }

    let axes: Quat = anatomy.to_model.to_scale_rotation_translation().1;
    let track = |(node, poses): (usize, Vec<Pose>)| Track {
        node,
        translations: poses
            .iter()
            .map(|pose| anatomy.to_model.transform_point3(pose.position))
            .collect(),
        rotations: poses
            .iter()
            .map(|pose| axes * pose.orientation * poses[0].orientation.inverse() * axes.inverse())
            .collect(),
        scales: Vec::new(),
    };
    poses.into_iter().enumerate().map(track).collect()
}
