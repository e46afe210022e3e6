//! A piece that has stopped. It is never stepped: its pose is a function of time.

use super::record::{Life, PackedPose};
use crate::sim::level::SKIN;
use crate::sim::motion::Laws;
use crate::sim::{Mode, Pose, RATE};
use glam::{Quat, Vec3};
use std::cmp::Ordering;

/// How many steps it takes to ease onto a side.
const EASE_TICKS: f32 = 0.3 * RATE as f32;

#[derive(Clone, Debug)]
pub struct Resting {
    pub life: Life,
    /// The tick during which it stopped.
    since: u32,
    /// Its pose one step before that.
    from: PackedPose,
    /// The end of its path, and the orientation it eases to.
    to: PackedPose,
    /// From the end of its path to its centre, once it lies on its side.
    lift: Vec3,
}

impl Resting {
    pub fn new(
        life: Life,
        since: u32,
        from: Pose,
        mut to: Pose,
        normal: Vec3,
        laws: &Laws,
    ) -> Self {
        let mut lift = Vec3::ZERO;
        // A rigid piece has found its side by itself.
        if laws.mode != Mode::Rigid {
            let (orientation, height) = laws.shape.lie_down(to.orientation, normal);
            to.orientation = orientation;
            lift = normal * (height - laws.shape.inner_radius() - SKIN);
        }
        Self { life, since, from: from.into(), to: to.into(), lift }
    }

    /// The pose at `lag` steps before `tick`, with its position on the path.
    pub fn on_path(&self, tick: u32, lag: f32) -> Pose {
        let (from, to, elapsed) =
            (Pose::from(self.from), Pose::from(self.to), self.elapsed(tick, lag));
        if elapsed >= EASE_TICKS {
            return to;
        }
        Pose {
            position: if elapsed < 1.0 {
                from.position.lerp(to.position, elapsed)
            } else {
                to.position
            },
            orientation: from.orientation.slerp(to.orientation, ease(elapsed)).normalize(),
        }
    }

    /// The same, lifted onto its side.
    pub fn pose(&self, tick: u32, lag: f32) -> Pose {
        let pose = self.on_path(tick, lag);
        Pose { position: pose.position + self.lift * ease(self.elapsed(tick, lag)), ..pose }
    }

    /// The derivative of the easing, in rad/s.
    pub fn spin(&self, tick: u32) -> Vec3 {
        let left = 1.0 - self.elapsed(tick, 0.0) / EASE_TICKS;
        if left <= 0.0 {
            return Vec3::ZERO;
        }
        let turn: Quat =
            Pose::from(self.to).orientation * Pose::from(self.from).orientation.inverse();
        (turn * turn.w.signum()).to_scaled_axis() * (2.0 * left * RATE as f32 / EASE_TICKS)
    }

    fn elapsed(&self, tick: u32, lag: f32) -> f32 {
        (tick - self.since + 1) as f32 - lag
    }
}

/// Starts at speed and slows to a stop, like the roll it ends.
fn ease(elapsed: f32) -> f32 {
    1.0 - (1.0 - elapsed / EASE_TICKS).max(0.0).powi(2)
}

/// The piece that dies first is the greatest, so that it is on top of a heap.
impl Ord for Resting {
    fn cmp(&self, other: &Self) -> Ordering {
        other.life.dies.cmp(&self.life.dies)
    }
}

impl PartialOrd for Resting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Resting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Resting {}
