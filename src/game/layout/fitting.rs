//! Fits the built-in room's layout to a user's level, round a stage: the level's most open patch of
//! floor.

use super::floors::{self, floor_at, walk};
use super::{Layout, ParadeGround, RangeGround, Round};
use crate::game::parade::PIVOT_HEIGHT;
use crate::model::LevelModel;
use crate::sim::{Debris, Level, METRES_PER_UNIT, Pose, Throws};
use anyhow::{Result, bail};
use glam::{Quat, Vec3};
use std::f32::consts::TAU;
use std::ops::Range;

/// How many floor points are tried as the stage's middle, and how many a crowd is thrown from.
const CANDIDATES: usize = 1500;
const CROWD_ORIGINS: usize = 8192;
/// A crowd is thrown from this many units above the floor.
const THROW_HEIGHT: f32 = 40.0;
/// The vector from a person's feet to their eyes.
const EYE: Vec3 = Vec3::new(0.0, 0.0, 60.0);
/// How many directions are tried for the stage to face.
const HEADINGS: usize = 16;
/// How much open floor the stage should ideally have, in units: in every direction, and behind it
/// for the camera and the player.
const STAGE_RADIUS: f32 = 200.0;
const RUN_UP: f32 = 300.0;
/// A stage needs this many units of floor in at least half of its directions, which the top of a wall lacks.
const LEAST_REACH: f32 = 20.0;
/// The allowed distance, in units, from the player's start that a level marks to the stage.
const FROM_START: Range<f32> = 120.0..600.0;
/// A candidate for the stage scores higher for each wall within this many units, since an enclosed
/// place is more likely meant for players.
const ENCLOSURE_RANGE: f32 = 900.0;
/// Where the pedestal of each mounted gun stands, in the stage's frame. A user's level may have no
/// wall to hang the guns on.
const PEDESTALS: [Vec3; 2] = [Vec3::new(150.0, 96.0, 0.0), Vec3::new(140.0, -70.0, 0.0)];
const PEDESTAL_HEIGHT: f32 = 2.0 * PIVOT_HEIGHT;

impl Layout {
    /// Lays out the show and the range in a user's level, or fails if no floor has room to stand. Messages for the user go to `notes`.
    pub fn fitted_to(model: &LevelModel, notes: &mut Vec<String>) -> Result<Self> {
        let level = &model.level;
        let start = model.start.and_then(|start| stand_below(level, start));
        // Weighting by the square root of the area favours detailed ground over a huge plane or a skybox.
        let floors = floors::sample(model, CANDIDATES, f32::sqrt);
        let near_start =
            start.and_then(|start| best_stage(level, &floor_in_view(level, start, &floors)));
        let Some(stage) = near_start.or_else(|| best_stage(level, &floors)) else {
            let (min, max) = level.bounds();
            let size = (max - min) * METRES_PER_UNIT;
            bail!(
                "it has no floor with room to stand. It measures {:.2} by {:.2} m and is {:.2} m high; if that is wrong, set the level's scale",
                size.x,
                size.y,
                size.z
            );
        };

        if model.start.is_some() && start.is_none() {
            notes.push("the level's node named start has no floor under it, so the player starts elsewhere".into());
        }

        let ground = Ground { level, stage };
        let arena = Self::arena();
        let throws = Throws::new(Debris::standard(), 0);
        let start = start.unwrap_or(Pose { position: ground.reach(arena.range.start), ..stage });
        let mut crowd_floors = floors::sample(model, CROWD_ORIGINS, |area| area);
        crowd_floors.push(stage.position);
        Ok(Self {
            level: level.clone(),
            stage,
            parade: ParadeGround {
                pivots: PEDESTALS.map(|foot| ground.reach(foot) + Vec3::Z * PEDESTAL_HEIGHT),
                walks: arena.parade.walks.map(|walk| walk.map(|end| ground.reach(end))),
            },
            range: RangeGround {
                start: start.position,
                heading: (start.orientation * Vec3::X).truncate().to_angle(),
                rounds: arena.range.rounds.iter().map(|&round| ground.fit_round(round)).collect(),
                stands: arena.range.stands.map(|stand| ground.reach(stand)),
            },
            article: Some(super::ArticleGround {
                explosions: throws.explosions.map(|point| ground.above(point)),
                shooters: throws.shooters.map(|shooter| Pose {
                    position: ground.above(shooter.position),
                    orientation: stage.orientation * shooter.orientation,
                }),
                crowd_origins: crowd_floors
                    .iter()
                    .map(|&feet| feet + Vec3::Z * THROW_HEIGHT)
                    .collect(),
            }),
        })
    }
}

/// Moves a `marker`, which may be at a person's feet or their eyes, to the floor under it.
fn stand_below(level: &Level, marker: Pose) -> Option<Pose> {
    let above = marker.position + Vec3::Z * 8.0;
    let (drop, _) = level.cast_ray(above, Vec3::NEG_Z, f32::INFINITY)?;
    Some(Pose { position: above - Vec3::Z * drop, ..marker })
}

/// Candidates for the stage a little way ahead of the `start`. These are the points that can be
/// reached over flat floor, farthest first. If there are none, they are the `floors` points that
/// are visible from the start, as from the top of a stair.
fn floor_in_view(level: &Level, start: Pose, floors: &[Vec3]) -> Vec<Vec3> {
    let is_in_range = |point: &Vec3| FROM_START.contains(&point.distance(start.position));
    let ways = [0.0, 0.25, -0.25, 0.5, -0.5]
        .map(|yaw| start.orientation * Quat::from_rotation_z(yaw) * Vec3::X);
    let ahead = |distance: f32| ways.map(|way| walk(level, start.position, way, distance).1);
    let walked: Vec<Vec3> =
        [260.0, 200.0, 140.0].into_iter().flat_map(ahead).filter(is_in_range).collect();
    if !walked.is_empty() {
        return walked;
    }
    let is_seen = |point: &Vec3| {
        (*point - start.position).normalize().dot(ways[0]) > 0.5
            && level.sweep(start.position + EYE, *point + EYE, 0.0).is_none()
    };
    floors.iter().copied().filter(is_in_range).filter(is_seen).collect()
}

/// The candidate and the heading with the most room for the show.
fn best_stage(level: &Level, candidates: &[Vec3]) -> Option<Pose> {
    let turn = |heading: usize| Quat::from_rotation_z(TAU * heading as f32 / HEADINGS as f32);
    let mut best: Option<(f32, Pose)> = None;
    for &position in candidates {
        let ways: [Vec3; HEADINGS] = std::array::from_fn(|heading| turn(heading) * Vec3::X);
        let reaches = ways.map(|way| walk(level, position, way, RUN_UP).0);
        if reaches.iter().filter(|&&reach| reach >= LEAST_REACH).count() < HEADINGS / 2 {
            continue;
        }
        let share_of = |wanted: f32, reach: f32| (reach / wanted).min(1.0);
        let all_round = reaches.iter().map(|&reach| share_of(STAGE_RADIUS, reach)).sum::<f32>()
            / HEADINGS as f32;
        let tightest = share_of(STAGE_RADIUS, reaches.into_iter().fold(f32::MAX, f32::min));
        let eye = position + EYE;
        let walls =
            ways.iter().filter(|&&way| level.cast_ray(eye, way, ENCLOSURE_RANGE).is_some()).count();
        let overhead = level
            .cast_ray(eye, Vec3::Z, STAGE_RADIUS)
            .map_or(1.0, |(height, _)| height / STAGE_RADIUS);
        let merit =
            all_round + 0.5 * tightest + 0.8 * walls as f32 / HEADINGS as f32 + 0.3 * overhead;
        for heading in 0..HEADINGS {
            let behind = |aside: usize| {
                share_of(RUN_UP, reaches[(heading + HEADINGS / 2 - 1 + aside) % HEADINGS])
            };
            let merit = merit + 0.5 * behind(1) + 0.15 * (behind(0) + behind(2));
            if best.is_none_or(|(most, _)| merit > most) {
                best = Some((merit, Pose { position, orientation: turn(heading) }));
            }
        }
    }
    best.map(|(_, stage)| stage)
}

/// Maps points of the built-in room's layout onto the floor round the stage in a user's level.
struct Ground<'a> {
    level: &'a Level,
    stage: Pose,
}

impl Ground<'_> {
    /// The floor under a `point` of the stage's frame, or as far towards that as one can walk.
    fn reach(&self, point: Vec3) -> Vec3 {
        let (direction, distance) =
            (self.stage.orientation * point.with_z(0.0)).normalize_and_length();
        walk(self.level, self.stage.position, direction, distance).1
    }

    /// The place over the floor that [`reach`](Self::reach) finds, as high as the `point` is or else just under the ceiling.
    fn above(&self, point: Vec3) -> Vec3 {
        let floor = self.reach(point) + Vec3::Z;
        let ceiling = self.level.cast_ray(floor, Vec3::Z, point.z);
        floor + Vec3::Z * (ceiling.map_or(point.z, |(height, _)| height) - 1.0)
    }

    /// Moves a figure's circular path towards the stage's middle until it is all on open floor.
    /// Failing that, the figure stands still.
    fn fit_round(&self, round: Round) -> Round {
        const LEVEL_WITHIN: f32 = 5.0;
        let is_walkable = |centre: &Vec3| {
            (0..8).map(|nth| Quat::from_rotation_z(TAU * nth as f32 / 8.0) * Vec3::X).all(|way| {
                let (distance, floor) = walk(self.level, *centre, way, round.radius.abs());
                distance > 0.99 * round.radius.abs()
                    && floor_at(self.level, floor.with_z(centre.z), LEVEL_WITHIN).is_some()
            })
        };
        match [1.0, 0.85, 0.7, 0.55]
            .map(|share| self.reach(round.centre * share))
            .into_iter()
            .find(is_walkable)
        {
            Some(centre) => Round { centre, ..round },
            None => Round { centre: self.reach(round.centre), radius: 0.0 },
        }
    }
}
