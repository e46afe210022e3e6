//! The blade: one stroke slices all that is within reach along a plane through the eye.

use super::Happening;
use super::cluster::{Cluster, Motion};
use super::combat::Combat;
use super::loose::{self, Loose};
use super::weapon::{self, Trigger};
use super::wound::Wound;
use crate::gibbing::{Half, Remnant};
use crate::sim::{Fragment, Kind, Launch, Pose, Shape, ShapeId, Shot};
use glam::{Vec2, Vec3};
use rayon::prelude::*;
use std::sync::Arc;

/// How far the blade reaches from the eye, in units.
pub const REACH: f32 = 260.0;
/// One stroke slices at most this many loose pieces, taking the nearest first.
const MAX_SLICED: usize = 32;
/// The speeds that a cut gives each half, in units/s: away from the plane of the cut, along the
/// stroke, and upwards.
const PARTING_SPEED: f32 = 42.0;
const DRAG_SPEED: f32 = 55.0;
const HOP: f32 = 70.0;
/// The share of `DRAG_SPEED` that a half keeps as velocity. With all of it, a few strokes would
/// sweep the halves out of view.
const KEPT_DRAG: f32 = 0.3;
/// The most spin that the blade adds to a half, in rad/s. Without a limit, a small half would spin
/// faster than the eye can follow.
const MAX_SPIN: f32 = 12.0;
/// A click with no drag cuts from this many degrees of yaw and pitch on one side of the aim to as many on the other.
const SLASH: Vec2 = Vec2::new(14.0, -5.0);

/// One stroke of the blade: a line that the player drew across the view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub eye: Vec3,
    /// The directions of the stroke's start and end, each as a [`Trigger`]'s angles.
    pub ends: [Vec2; 2],
}

/// The sector of a plane that a stroke sweeps.
struct Sweep {
    eye: Vec3,
    first: Vec3,
    /// The plane's normal. The stroke turns about it by `angle` radians.
    normal: Vec3,
    angle: f32,
}

/// Something whole that a stroke is to slice.
struct Victim {
    remnant: Arc<Remnant>,
    pose: Pose,
    motion: Motion,
    wounds: Vec<Wound>,
    came_off: u32,
}

impl Stroke {
    /// A stroke between two `directions`. Its numbers are rounded, so that a shared URL can store
    /// the stroke and replay it exactly.
    pub fn new(eye: Vec3, directions: [Vec3; 2]) -> Self {
        Self { eye: weapon::rounded_position(eye), ends: directions.map(weapon::rounded_angles) }
    }

    /// A short slash across the point that the `trigger` aims at.
    pub fn across(trigger: &Trigger) -> Self {
        Self { eye: trigger.eye, ends: [trigger.angles + SLASH, trigger.angles - SLASH] }
    }

    pub fn directions(&self) -> [Vec3; 2] {
        self.ends.map(|angles| weapon::facing(angles) * Vec3::X)
    }
}

impl Sweep {
    /// The sector that a stroke sweeps, or `None` if the stroke's ends are in line with the eye.
    fn new(stroke: &Stroke) -> Option<Self> {
        let [first, last] = stroke.directions();
        let normal = first.cross(last).try_normalize()?;
        Some(Self { eye: stroke.eye, first, normal, angle: first.angle_between(last) })
    }

    /// Whether a ball is within the blade's reach and the stroke's angle. The ball's distance from
    /// the plane is not tested.
    fn reaches(&self, centre: Vec3, radius: f32) -> bool {
        let offset = centre - self.eye;
        let turn = self.first.cross(offset).dot(self.normal).atan2(self.first.dot(offset));
        let margin = (radius / offset.length()).min(1.0).asin();
        offset.length() < REACH + radius && (-margin..self.angle + margin).contains(&turn)
    }

    /// Whether the plane passes through a hull in this `pose`, and the sector reaches the ball round that hull.
    fn meets(&self, shape: &Shape, pose: Pose) -> bool {
        let heights = || shape.corners().map(|corner| self.height(pose.transform(corner)));
        self.reaches(pose.position, shape.outer_radius())
            && heights().any(|height| height > 0.0)
            && heights().any(|height| height < 0.0)
    }

    fn height(&self, point: Vec3) -> f32 {
        self.normal.dot(point - self.eye)
    }

    /// The point of the plane that is nearest to `point`.
    fn project(&self, point: Vec3) -> Vec3 {
        point - self.normal * self.height(point)
    }
}

impl Victim {
    fn of(cluster: &Cluster) -> Option<Self> {
        let Cluster { model, pieces, posture, wounds, motion, came_off, .. } = cluster.clone();
        let (remnant, pose) = Remnant::of_pieces(&model, pieces, &posture)?;
        Some(Self { remnant: Arc::new(remnant), pose, motion, wounds, came_off })
    }

    fn halves(&self, sweep: &Sweep) -> Option<Vec<Half>> {
        let to_own = self.pose.inverse();
        let point = to_own.transform(sweep.project(self.pose.position));
        self.remnant.slice(point, to_own.orientation * sweep.normal)
    }
}

impl Combat<'_> {
    pub fn slice(&mut self, stroke: &Stroke) {
        let Some(sweep) = Sweep::new(stroke) else { return };
        self.report(stroke.eye, Happening::Stroke { directions: stroke.directions() });
        self.slice_loose(&sweep);
        (0..self.bodies.len()).for_each(|index| self.slice_body(index, &sweep));
    }

    /// Whether a stroke meets a hull that no wall hides.
    fn cuts(&self, sweep: &Sweep, shape: &Shape, pose: Pose) -> bool {
        sweep.meets(shape, pose)
            && self.world.level().sweep(sweep.eye, pose.position, 0.0).is_none()
    }

    fn slice_loose(&mut self, sweep: &Sweep) {
        // Cull with a bounding ball first, because the exact test needs the piece's drawn pose,
        // which is costly to find.
        let is_near = |piece: &Fragment| {
            let radius = 2.0 * self.world.shape(piece.shape).outer_radius();
            matches!(piece.kind, Kind::Gib | Kind::Body)
                && sweep.height(piece.position).abs() < radius
                && sweep.reaches(piece.position, radius)
        };
        let mut near: Vec<Fragment> = self.world.fragments().filter(is_near).collect();
        near.sort_by_key(|piece| (piece.position.distance(sweep.eye).to_bits(), piece.id));
        let victims =
            near.into_iter().filter_map(|piece| Some((piece, self.loose_victim(&piece, sweep)?)));
        let victims: Vec<(Fragment, Victim)> = victims.take(MAX_SLICED).collect();
        let halves: Vec<_> = victims.par_iter().map(|(_, victim)| victim.halves(sweep)).collect();
        for ((piece, victim), halves) in victims.into_iter().zip(halves) {
            if let Some(halves) = halves {
                self.loose.divide_piece(self.world, &piece);
                self.part(&victim, halves, sweep);
            }
        }
    }

    /// A loose `piece` as a victim to slice, if the stroke meets the piece.
    fn loose_victim(&self, piece: &Fragment, sweep: &Sweep) -> Option<Victim> {
        let (pose, motion) = loose::state_of(self.world, piece)?;
        if !self.cuts(sweep, self.world.shape(piece.shape), pose) {
            return None;
        }
        if let Some(Loose { remnant, wounds, came_off, .. }) = self.loose.find(piece.shape).cloned()
        {
            return Some(Victim { remnant, pose, motion, wounds, came_off });
        }
        let (remnant, in_gib) = self.debris?.remnant(piece.shape)?;
        Some(Victim {
            remnant: Arc::new(remnant),
            pose: pose.carry(in_gib),
            motion,
            wounds: Vec::new(),
            came_off: piece.born,
        })
    }

    /// Slices the body at this `index`. A stroke that meets only non-vital limbs takes those off, and the figure walks on.
    fn slice_body(&mut self, index: usize, sweep: &Sweep) {
        let mut body = self.cluster(index);
        let (model, tick) = (body.model.clone(), self.world.tick());
        let is_met =
            |&piece: &usize| self.cuts(sweep, &model.figure.shapes[piece], body.pose(piece));
        let met: Vec<usize> = body.pieces.iter().copied().filter(is_met).collect();
        let goes = |piece: usize| met.iter().any(|&top| model.figure.hangs_from(piece, top));
        let is_needed = |piece: usize| model.figure.is_vital[piece] || model.is_trunk(piece);
        if body
            .pieces
            .iter()
            .any(|&piece| goes(piece) && (model.figure.is_prop || is_needed(piece)))
        {
            let Some(watched) = self.slice_cluster(&body, sweep) else { return };
            self.report_kill(&body, watched);
            body.take_all();
        } else if met.is_empty() {
            return;
        } else {
            for &top in met.iter().filter(|&&it| !model.figure.parents[it].is_some_and(goes)) {
                let limb = body.sever(top, tick);
                if self.slice_cluster(&limb, sweep).is_none() {
                    let force = self.world.settings().force;
                    self.loose.throw(self.world, limb, |shape, launch| {
                        dragged(sweep, shape, launch, force)
                    });
                }
            }
        }
        self.keep(index, body);
        self.bodies[index].1.flinch(tick, sweep.normal.cross(sweep.first));
    }

    /// Slices a `cluster`, and returns the shape of the highest half, if there are any halves.
    fn slice_cluster(&mut self, cluster: &Cluster, sweep: &Sweep) -> Option<ShapeId> {
        let victim = Victim::of(cluster)?;
        self.part(&victim, victim.halves(sweep)?, sweep)
    }

    /// Throws the `halves` of a `victim`, and returns the shape of the highest.
    fn part(&mut self, victim: &Victim, halves: Vec<Half>, sweep: &Sweep) -> Option<ShapeId> {
        let inside = victim.remnant.inside;
        self.report(sweep.project(victim.pose.position), Happening::Wound { inside });
        let force = self.world.settings().force;
        let mut thrown = Vec::new();
        for Half { remnant, centre, is_in_front } in halves {
            let pose = Pose { position: victim.pose.transform(centre), ..victim.pose };
            let is_on_it = |wound: &Wound| {
                let (place, _) = wound.place(&remnant.posture);
                (sweep.height(pose.transform(place)) > 0.0) == is_in_front
                    && place.length() < remnant.shape.outer_radius()
            };
            let wounds = victim.wounds.iter().copied().filter(is_on_it).collect();
            let launch = dragged(sweep, &remnant.shape, victim.motion.launch(pose), force);
            let loose = self.loose.add(self.world, remnant, launch, victim.came_off);
            loose.wounds = wounds;
            thrown.push((pose.position.z, loose.shape));
        }
        thrown.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, shape)| shape)
    }
}

/// A half's `launch` after the blade has passed. The blade drags the cut face along with it, so the two
/// halves spin in opposite senses.
fn dragged(sweep: &Sweep, shape: &Shape, launch: Launch, force: f32) -> Launch {
    let Launch { position, orientation, velocity, spin, .. } = launch;
    let along = sweep.normal.cross(position - sweep.eye).normalize_or_zero();
    let drag = Shot::new(sweep.eye, along * DRAG_SPEED * force * shape.volume());
    let impact = drag.impact(shape, Pose { position, orientation }, sweep.project(position));
    let apart = sweep.normal * sweep.height(position).signum() * PARTING_SPEED;
    Launch {
        velocity: velocity + KEPT_DRAG * impact.velocity + (apart + Vec3::Z * HOP) * force,
        spin: spin + impact.spin.clamp_length_max(MAX_SPIN),
        ..launch
    }
}
