//! A figure or a prop that stands in the world: which pieces it still has, and how it is posed.

use super::cluster::{Cluster, Motion};
use super::wound::Wound;
use crate::gibbing::{FigureModel, LONGEST_FLINCH, Posture};
use crate::sim::{Pose, RATE, STEP};
use glam::{Affine3A, Vec2, Vec3};
use std::sync::Arc;

/// How far a hit makes a figure lean, in radians, whether or not its model has a clip for
/// flinching.
const FLINCH_LEAN: f32 = 0.09;
/// A hit does not restart the flinch until this many ticks of the previous flinch have played.
const FLINCH_TICKS: u32 = RATE * 2 / 5;

#[derive(Clone, Debug)]
pub struct Body {
    pub model: Arc<FigureModel>,
    /// How many ticks into its walk cycle the body is at tick 0.
    pub phase: u32,
    pub wounds: Vec<Wound>,
    /// How many bullets the body's trunk has taken.
    pub(super) trunk_hits: u8,
    /// The tick of the latest hit.
    pub(super) last_hurt: Option<u32>,
    pub(super) flinch: Option<Flinch>,
    /// For each piece, the tick at which it came off.
    pub(super) lost_at: Vec<Option<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flinch {
    pub tick: u32,
    /// The direction in which the bullet flew, in whole degrees about Z.
    pub heading: i16,
}

/// A body's position, orientation and velocity at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Stance {
    pub frame: Pose,
    pub velocity: Vec3,
}

impl Body {
    pub fn new(model: &Arc<FigureModel>, phase: u32) -> Self {
        Self {
            model: model.clone(),
            phase,
            wounds: Vec::new(),
            trunk_hits: 0,
            last_hurt: None,
            flinch: None,
            lost_at: vec![None; model.figure.shapes.len()],
        }
    }

    /// The pieces that are still on the body at a `time` in ticks.
    pub fn pieces(&self, time: f64) -> impl Iterator<Item = usize> {
        (0..self.lost_at.len()).filter(move |&piece| self.has(piece, time))
    }

    pub fn has(&self, piece: usize, time: f64) -> bool {
        self.lost_at[piece].is_none_or(|tick| time < f64::from(tick))
    }

    /// Whether a `piece` shows its caps at a `time` in ticks, because a neighbouring piece has come off.
    pub fn shows_caps(&self, piece: usize, time: f64) -> bool {
        self.model.neighbours(piece).any(|other| !self.has(other, time))
    }

    pub fn is_gone(&self) -> bool {
        self.lost_at.iter().all(Option::is_some)
    }

    pub(super) fn restore(&mut self) {
        self.lost_at.fill(None);
        self.wounds.clear();
        self.trunk_hits = 0;
        self.last_hurt = None;
        self.flinch = None;
    }

    /// The body's skinning matrices in world space, at a `time` in ticks, if the body has this `frame`.
    pub fn posture(&self, frame: Pose, time: f64) -> Posture {
        let age = |flinch: Flinch| (time - f64::from(flinch.tick)) as f32 * STEP;
        let flinch = self.flinch.filter(|&flinch| (0.0..LONGEST_FLINCH).contains(&age(flinch)));
        let lean = flinch.map_or(Affine3A::IDENTITY, |flinch| {
            let away = Vec2::from_angle(f32::from(flinch.heading).to_radians());
            let axis = frame.orientation.inverse() * away.perp().extend(0.0);
            // The lean rises quickly to 1 at a third of the flinch, and then falls slowly.
            let t = (age(flinch) / (FLINCH_TICKS as f32 * STEP)).min(1.0);
            Affine3A::from_axis_angle(axis, FLINCH_LEAN * 6.75 * t * (1.0 - t).powi(2))
        });
        let own = self.model.posture(time + f64::from(self.phase), flinch.map(age));
        own.moved(frame.affine() * lean)
    }

    /// How far a ray goes before it meets one of the pieces that are left, and which piece that is.
    pub fn cast_ray(
        &self,
        frame: Pose,
        tick: u32,
        from: Vec3,
        direction: Vec3,
    ) -> Option<(f32, usize)> {
        let time = tick.into();
        self.model.cast_ray(self.pieces(time), &self.posture(frame, time), from, direction)
    }

    /// Makes a figure flinch from a bullet that flew along `direction`. A prop stands still.
    pub(super) fn flinch(&mut self, tick: u32, direction: Vec3) {
        let is_ready = self.flinch.is_none_or(|last| tick >= last.tick + FLINCH_TICKS);
        if is_ready && !self.model.figure.is_prop {
            let heading = direction.truncate().to_angle().to_degrees().round() as i16;
            self.flinch = Some(Flinch { tick, heading });
        }
    }

    /// The pieces that the body has left, as they are at this `tick`.
    pub(super) fn cluster(&self, stance: Stance, tick: u32) -> Cluster {
        Cluster {
            model: self.model.clone(),
            pieces: self.pieces(tick.into()).collect(),
            posture: self.posture(stance.frame, tick.into()),
            wounds: self.wounds.clone(),
            trunk_hits: self.trunk_hits,
            motion: Motion::steady(stance.velocity),
            came_off: tick,
        }
    }

    /// Reduces the body to what is `left` of its [`cluster`](Self::cluster) after a hit.
    pub(super) fn keep(&mut self, left: Cluster, tick: u32) {
        for (piece, lost_at) in self.lost_at.iter_mut().enumerate() {
            if !left.pieces.contains(&piece) {
                lost_at.get_or_insert(tick);
            }
        }
        self.wounds = left.wounds;
        self.trunk_hits = left.trunk_hits;
        self.last_hurt = Some(tick);
    }
}
