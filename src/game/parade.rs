//! Figures that walk in one after another, and the guns that track them.

use super::body::{Body, Stance};
use super::layout::ParadeGround;
use crate::gibbing::Figure;
use crate::sim::{Gun, Pose, RATE};
use glam::{Quat, Vec3};

/// The ticks that a figure takes to walk from the pad where it appears to the point where it bursts.
pub const WALK_TICKS: u32 = RATE * 3 / 2;
/// The ticks from one figure's burst to the next figure's entry.
pub const PAUSE_TICKS: u32 = RATE * 7 / 5;
/// The guns swing towards the next figure's entry point during the last this many ticks of the
/// pause between figures. Until then the machinegun keeps firing.
const SWING_TICKS: u32 = RATE * 3 / 10;
/// The guns open fire this many ticks after a figure enters.
const AIMING_TICKS: u32 = RATE / 2;
/// How far above a shooter's origin its gun's pivot is.
pub const PIVOT_HEIGHT: f32 = 24.0;

/// One figure's walk, from the pad where it appears to the point where it bursts. Times are in ticks.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    pub number: usize,
    /// The walk's two ends: the pad, and the point where the figure bursts.
    line: [Vec3; 2],
    pub entered: u32,
    is_standing: bool,
}

impl Walk {
    pub fn pose(&self, time: f64) -> Pose {
        let [from, to] = self.line;
        let progress = (time - f64::from(self.entered)).max(0.0) as f32 / WALK_TICKS as f32;
        let progress = if self.is_standing { 1.0 } else { progress };
        let heading = (to - from).truncate().to_angle();
        Pose { position: from.lerp(to, progress), orientation: Quat::from_rotation_z(heading) }
    }

    /// The middle of the figure at a `time`, which is where the guns aim.
    pub fn middle(&self, time: f64) -> Vec3 {
        self.pose(time).position + Vec3::Z * 0.55 * Figure::HEIGHT
    }

    pub fn ends(&self) -> u32 {
        self.entered + WALK_TICKS
    }
}

#[derive(Clone, Debug)]
pub struct Parade {
    pub body: Body,
    pub ground: ParadeGround,
    /// The walk that is under way, or else the next.
    pub walk: Walk,
    /// The previous walk, and the tick of its burst.
    pub previous: Option<(Walk, u32)>,
}

impl Parade {
    pub fn new(body: Body, ground: ParadeGround) -> Self {
        let walk = Walk {
            number: 0,
            line: ground.walks[0],
            entered: 0,
            is_standing: !body.model.figure.walks,
        };
        Self { body, ground, walk, previous: None }
    }

    pub fn is_walking(&self, tick: u32) -> bool {
        tick >= self.walk.entered
    }

    /// Where the figure is at a `time` in ticks, if it is there. Between the step before a burst and
    /// the burst itself, it still walks.
    pub fn stance(&self, time: f64) -> Option<Stance> {
        let bursting =
            self.previous.filter(|&(_, burst)| time < f64::from(burst)).map(|(walk, _)| walk);
        let walk = bursting.or(Some(self.walk).filter(|_| self.is_walking(time.ceil() as u32)))?;
        let frame = walk.pose(time);
        let speed = if walk.is_standing { 0.0 } else { Figure::SPEED };
        Some(Stance { frame, velocity: frame.orientation * Vec3::X * speed })
    }

    /// Delays the next figure's entry. Call it in every tick for as long as the figure is to wait.
    pub(super) fn hold(&mut self, tick: u32) {
        if !self.is_walking(tick) {
            self.walk.entered = self.walk.entered.max(tick + SWING_TICKS);
        }
    }

    pub(super) fn end_walk(&mut self, tick: u32) {
        self.previous = Some((self.walk, tick));
        self.start_walk(self.walk.number + 1, tick + PAUSE_TICKS);
    }

    pub(super) fn start_walk(&mut self, number: usize, entered: u32) {
        let line = self.ground.walks[number % self.ground.walks.len()];
        self.walk = Walk { number, line, entered, ..self.walk };
    }

    pub(super) fn calls_for(&self, gun: Gun, tick: u32) -> bool {
        let opens_fire = self.walk.entered + AIMING_TICKS;
        let fires_on =
            self.previous.is_some_and(|(_, burst)| tick < burst + PAUSE_TICKS - SWING_TICKS);
        match gun {
            Gun::Machinegun => tick >= opens_fire || fires_on,
            Gun::Shotgun => tick == opens_fire || tick == self.walk.ends(),
        }
    }

    /// The point that the guns aim at.
    pub fn target(&self, time: f64) -> Vec3 {
        let Some((before, burst)) = self.previous else { return self.walk.middle(time) };
        let left = (f64::from(self.walk.entered) - time) as f32 / SWING_TICKS as f32;
        let left = left.clamp(0.0, 1.0);
        self.walk.middle(time).lerp(before.middle(burst.into()), left * left * (3.0 - 2.0 * left))
    }

    /// The shooter's frame for a gun that points at the target.
    pub fn aim(&self, gun: Gun, time: f64) -> Pose {
        let pivot = self.ground.pivots[gun as usize];
        let line = self.target(time) - pivot;
        let pitch = (-line.z).atan2(line.truncate().length());
        let orientation =
            Quat::from_rotation_z(line.truncate().to_angle()) * Quat::from_rotation_y(pitch);
        Pose { position: pivot - orientation * Vec3::Z * PIVOT_HEIGHT, orientation }
    }
}
