//! Fits a character's clip to the arena: its size, the way it faces, and its pace.

use super::Figure;
use crate::model::roles::{self, Entrance};
use crate::model::{Model, Moment, Pose};
use crate::rotation::Convention;
use crate::sim::RATE;
use glam::{Affine3A, Vec2, Vec3};
use std::f32::consts::{FRAC_PI_2, PI};

/// The greatest length of a figure, in units. A long animal is scaled down to this, or it would not fit between the solids.
const LONGEST: f32 = 150.0;
const SAMPLED_POSES: usize = 24;
const SAMPLED_POINTS: usize = 3000;
/// The longest walk cycle, in seconds. A longer clip is cut short.
const LONGEST_STRIDE: f64 = 6.0;
/// A point this near the floor is part of a planted foot.
const PLANTED: f32 = 0.04 * Figure::HEIGHT;
/// Feet slower than this, in units per second, are not walking.
const SLOWEST_WALK: f32 = 8.0;
/// A point that comes this near the floor may be part of a foot.
const FOOT_HEIGHT: f32 = 0.12 * Figure::HEIGHT;
/// The feet's motion overrules the file's forward axis only if the loops that the feet trace agree in
/// direction this well, from 0 to 1, and have this mean area in square units.
/// Clear strides give an agreement over 0.99 and an area over 200. Shuffles, which can point either
/// way, give under 0.93 and 70.
const STRONG_AGREEMENT: f32 = 0.95;
const SMALLEST_LOOP: f32 = 100.0;

#[derive(Debug)]
pub struct Gait {
    /// The transform from the model's frame to the figure's.
    pub fit: Affine3A,
    /// The clip's root motion: how far it carries the model, in the figure's frame.
    drift: Vec3,
    /// Whether the figure walks across the floor. Otherwise it stands where it will burst.
    pub walks: bool,
    /// Whether the figure's feet showed that it faces another way than its file says.
    is_turned: bool,
    pub ticks: usize,
    pub clip: Option<usize>,
    seconds: f64,
    is_at_rest: bool,
}

impl Gait {
    /// Measures a model's walk in `clip`, or else in the clip whose name suggests a walk. Each guess is added to `notes`.
    /// Returns `None` for a model with no size.
    pub fn by_clip(model: &Model, clip: Option<usize>, notes: &mut Vec<String>) -> Option<Self> {
        let (entrance, guess) =
            clip.map_or_else(|| roles::choose(model), |clip| (Entrance::Walks(Some(clip)), None));
        let gait = Self::new(model, entrance)?;
        notes.extend(guess);
        if gait.is_turned {
            notes.push(format!(
                "by its feet, {} does not face the way its format says, so it was turned",
                model.name
            ));
        }
        Some(gait)
    }

    /// The gait of a model that is in the figure's frame already, and does not move.
    pub fn standing_in_place() -> Self {
        Self {
            fit: Affine3A::IDENTITY,
            drift: Vec3::ZERO,
            walks: false,
            is_turned: false,
            ticks: 1,
            clip: None,
            seconds: 0.0,
            is_at_rest: true,
        }
    }

    fn new(model: &Model, entrance: Entrance) -> Option<Self> {
        let (clip, duration) = match entrance {
            Entrance::Walks(clip) => (clip, model.duration(clip)),
            Entrance::Idles(clip) => (Some(clip), model.duration(Some(clip))),
            Entrance::StandsStill => (None, 0.0),
        };
        let seconds = 0.9999 * duration.min(LONGEST_STRIDE);
        let walks = matches!(entrance, Entrance::Walks(_)) && seconds > 0.0;
        let is_at_rest = entrance == Entrance::StandsStill;
        let upright = Affine3A::from_mat3(Convention::THREEJS.axis_map(&Convention::QUAKE));
        let mut poses: Vec<Vec<Vec3>> = (0..=SAMPLED_POSES)
            .map(|i| {
                points(
                    model,
                    (!is_at_rest).then_some(Moment {
                        clip,
                        seconds: seconds * i as f64 / SAMPLED_POSES as f64,
                    }),
                    upright,
                )
            })
            .collect();
        drop_strays(&mut poses);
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

        // A glTF model faces +Z, which is −X in Quake's axes.
        let stated = if model.faces_back { 0.0 } else { PI };
        let heading = heading_shown(&poses).filter(|_| walks).unwrap_or(stated);
        let speed = travel(&poses).dot(Vec2::from_angle(heading)) / seconds as f32;
        let pace = if walks && speed > SLOWEST_WALK {
            (Figure::SPEED / speed).clamp(0.6, 2.0)
        } else {
            1.0
        };
        let fit = Affine3A::from_rotation_z(-heading) * sized;
        Some(Self {
            drift: fit.transform_vector3(drift),
            fit: fit * upright,
            walks,
            is_turned: (heading - stated).cos() < 0.5,
            ticks: ((seconds as f32 / pace * RATE as f32).ceil() as usize).max(1),
            clip,
            seconds,
            is_at_rest,
        })
    }

    /// Makes the figure face the opposite way.
    pub fn turn_round(&mut self) {
        let half_turn = Affine3A::from_scale(Vec3::new(-1.0, -1.0, 1.0));
        self.fit = half_turn * self.fit;
        self.drift = half_turn.transform_vector3(self.drift);
    }

    /// The model's pose at a `time` in ticks, and the transform from the model's frame to the figure's
    /// at that time.
    /// The stride repeats from time 0.
    pub fn pose(&self, model: &Model, time: f64) -> (Pose, Affine3A) {
        let share = (time / self.ticks as f64).rem_euclid(1.0);
        let moment = Moment { clip: self.clip, seconds: self.seconds * share };
        let in_place = Affine3A::from_translation(-self.drift * share as f32) * self.fit;
        (model.pose((!self.is_at_rest).then_some(moment)), in_place)
    }
}

/// The value that this `share` of the `values` are below, or zero if there are none.
fn quantile(mut values: Vec<f32>, share: f32) -> f32 {
    if values.is_empty() {
        return 0.0;
    }
    let place = (share * values.len() as f32) as usize;
    *values.select_nth_unstable_by(place, f32::total_cmp).1
}

/// Drops from every pose the few points that are far from the rest in the first pose. Such outliers
/// would inflate the bounds, and so shrink the fitted figure.
fn drop_strays(poses: &mut [Vec<Vec3>]) {
    /// A point is a stray if its distance from the median point is over this many times the 95th
    /// percentile of such distances.
    const STRAY: f32 = 20.0;
    let first = &poses[0];
    let middle =
        Vec3::from([0, 1, 2].map(|axis| quantile(first.iter().map(|it| it[axis]).collect(), 0.5)));
    let distances: Vec<f32> = first.iter().map(|point| point.distance(middle)).collect();
    let limit = STRAY * quantile(distances.clone(), 0.95);
    for points in poses.iter_mut().filter(|_| limit > 0.0) {
        let mut distances = distances.iter();
        points.retain(|_| distances.next().is_some_and(|&distance| distance <= limit));
    }
}

/// The yaw that the `poses` walk along, in radians and to the nearest quarter turn, or `None` if their
/// feet leave doubt.
///
/// A foot goes back low and comes forward high, so seen from the side it runs round a loop. The signed
/// area of that loop, ∮ z dx, points forwards. A tail or a gun that only swings encloses nothing.
fn heading_shown(poses: &[Vec<Vec3>]) -> Option<f32> {
    let is_foot = |&point: &usize| poses.iter().any(|pose| pose[point].z < FOOT_HEIGHT);
    let area = |point: usize| {
        let next = poses.iter().cycle().skip(1);
        poses
            .iter()
            .zip(next)
            .map(|(a, b)| (b[point] - a[point]).truncate() * a[point].z.midpoint(b[point].z))
            .sum()
    };
    let loops: Vec<Vec2> = (0..poses[0].len()).filter(is_foot).map(area).collect();
    let sum: Vec2 = loops.iter().sum();
    let heading = (sum.to_angle() / FRAC_PI_2).round() * FRAC_PI_2;
    let along = sum.dot(Vec2::from_angle(heading));
    let agreement = along / loops.iter().map(|area| area.length()).sum::<f32>();
    (agreement > STRONG_AGREEMENT && along > SMALLEST_LOOP * loops.len() as f32).then_some(heading)
}

/// A fixed sample of the model's vertices at a `moment`, with the morph weights at rest.
fn points(model: &Model, moment: Option<Moment>, upright: Affine3A) -> Vec<Vec3> {
    let stride = model.vertices().div_ceil(SAMPLED_POINTS).max(1);
    let nodes = model.place_nodes(&model.pose(moment));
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
/// It takes the median, since a foot that swings forwards low over the floor would drag a mean down.
fn travel(poses: &[Vec<Vec3>]) -> Vec2 {
    let pairs = poses.array_windows().flat_map(|[before, after]| before.iter().zip(after));
    let slides: Vec<Vec2> =
        pairs.filter(|(a, b)| a.z.max(b.z) < PLANTED).map(|(a, b)| (a - b).truncate()).collect();
    let median = |axis: usize| quantile(slides.iter().map(|slide| slide[axis]).collect(), 0.5);
    Vec2::new(median(0), median(1)) * SAMPLED_POSES as f32
}
