//! Fits a character's clip to the arena: its size, the way it faces, and its pace.

use crate::model::{Model, Moment};
use crate::rotation::Convention;
use crate::sim::RATE;
use crate::sim::parade::Figure;
use glam::{Affine3A, Quat, Vec2, Vec3};
use std::f32::consts::{FRAC_PI_2, PI, TAU};

/// A long animal is made shorter than the soldier, or it would not fit between the solids.
const LONGEST: f32 = 150.0;
const SAMPLED_POSES: usize = 24;
const SAMPLED_POINTS: usize = 3000;
/// A longer clip is cut short, in seconds.
const LONGEST_STRIDE: f64 = 6.0;
/// A point this near the floor is part of a planted foot.
const PLANTED: f32 = 0.04 * Figure::HEIGHT;
/// Feet slower than this, in units per second, are not walking.
const SLOWEST_WALK: f32 = 8.0;

/// The clip with the shortest name that has "walk" in it, or else "run".
pub fn walk_clip(model: &Model) -> Option<usize> {
    let named = |word: &str| {
        let names = model
            .clips
            .iter()
            .enumerate()
            .filter_map(|(index, clip)| Some((index, clip.name.as_ref()?.to_lowercase())));
        names
            .filter(|(_, name)| name.contains(word))
            .min_by_key(|(_, name)| name.len())
            .map(|(index, _)| index)
    };
    named("walk").or_else(|| named("run"))
}

pub struct Gait {
    /// From the model's frame to the figure's.
    pub fit: Affine3A,
    /// How far the clip itself carries the model, in the figure's frame.
    drift: Vec3,
    /// Whether no clip moves it, so that it hops along.
    hops: bool,
    pub ticks: usize,
    clip: Option<usize>,
    seconds: f64,
}

impl Gait {
    /// Nothing for a model with no size.
    pub fn new(model: &Model, clip: Option<usize>) -> Option<Self> {
        let seconds = 0.9999 * model.duration(clip).min(LONGEST_STRIDE);
        let upright = Affine3A::from_mat3(Convention::THREEJS.axis_map(&Convention::QUAKE));
        let mut poses: Vec<Vec<Vec3>> = (0..=SAMPLED_POSES)
            .map(|i| {
                points(
                    model,
                    Moment { clip, seconds: seconds * i as f64 / SAMPLED_POSES as f64 },
                    upright,
                )
            })
            .collect();
        let mean = |points: &[Vec3]| points.iter().sum::<Vec3>() / points.len() as f32;
        let drift = (mean(&poses[SAMPLED_POSES]) - mean(&poses[0])).with_z(0.0);
        for (i, points) in poses.iter_mut().enumerate() {
            points.iter_mut().for_each(|point| *point -= drift * i as f32 / SAMPLED_POSES as f32);
        }
        let min = poses.iter().flatten().copied().reduce(Vec3::min)?;
        let max = poses.iter().flatten().copied().reduce(Vec3::max)?;
        let size = max - min;
        let scale = (Figure::HEIGHT / size.z).min(LONGEST / size.truncate().max_element());
        if !scale.is_normal() {
            return None;
        }
        let sized = Affine3A::from_scale(Vec3::splat(scale))
            * Affine3A::from_translation(-min.midpoint(max).with_z(min.z));
        poses.iter_mut().flatten().for_each(|point| *point = sized.transform_point3(*point));

        let velocity = travel(&poses) / seconds as f32;
        let is_walking = velocity.is_finite() && velocity.length() > SLOWEST_WALK;
        // An asset's front is +Z in glTF, but many face another way. The feet tell which.
        let heading =
            if is_walking { (velocity.to_angle() / FRAC_PI_2).round() * FRAC_PI_2 } else { PI };
        let pace =
            if is_walking { (Figure::speed() / velocity.length()).clamp(0.6, 2.0) } else { 1.0 };
        let fit = Affine3A::from_rotation_z(-heading) * sized;
        let hops = seconds == 0.0;
        let ticks = if hops {
            RATE as usize / 2
        } else {
            (seconds as f32 / pace * RATE as f32).ceil() as usize
        };
        Some(Self {
            drift: fit.transform_vector3(drift),
            fit: fit * upright,
            hops,
            ticks,
            clip,
            seconds,
        })
    }

    /// From each node's frame to the figure's, at a tick of the stride.
    pub fn place_nodes(&self, model: &Model, tick: usize) -> Vec<Affine3A> {
        let share = tick as f32 / self.ticks as f32;
        let sway = if self.hops {
            Affine3A::from_rotation_translation(
                Quat::from_rotation_x(0.05 * (TAU * share).sin()),
                Vec3::Z * (2.0 + 6.0 * (TAU * share).sin().abs()),
            )
        } else {
            Affine3A::from_translation(-self.drift * share)
        };
        let pose =
            model.pose(Some(Moment { clip: self.clip, seconds: self.seconds * f64::from(share) }));
        model.place_nodes(&pose).into_iter().map(|node| sway * self.fit * node).collect()
    }
}

/// Some of the vertices, always the same ones, with the morph weights at rest.
fn points(model: &Model, moment: Moment, upright: Affine3A) -> Vec<Vec3> {
    let stride = model.vertices().div_ceil(SAMPLED_POINTS).max(1);
    let nodes = model.place_nodes(&model.pose(Some(moment)));
    let mut points = Vec::new();
    for placed in model.place_meshes(&model.pose(None), &nodes) {
        points.extend(
            (0..placed.mesh.vertices.len())
                .step_by(stride)
                .map(|vertex| upright.transform_point3(placed.position(vertex))),
        );
    }
    points
}

/// How far the `poses` would walk: a planted foot moves back as fast as its owner goes on.
fn travel(poses: &[Vec<Vec3>]) -> Vec2 {
    let pairs = poses.array_windows().flat_map(|[before, after]| before.iter().zip(after));
    let slides: Vec<Vec2> =
        pairs.filter(|(a, b)| a.z.max(b.z) < PLANTED).map(|(a, b)| (a - b).truncate()).collect();
    slides.iter().sum::<Vec2>() / slides.len() as f32 * SAMPLED_POSES as f32
}
