//! A body made of pieces, and its stride.

use crate::sim::{Pose, Shape};
use std::sync::Arc;

/// A body made of pieces. In its own frame it faces X and stands on the origin.
#[derive(Debug)]
pub struct Figure {
    pub shapes: Vec<Arc<Shape>>,
    /// For each piece, the one that it hangs from. Only the root has none.
    pub parents: Vec<Option<usize>>,
    /// For each piece, whether the figure falls apart without it, as without its head or a foot.
    pub is_vital: Vec<bool>,
    /// The pose of each piece at each tick of a stride, which repeats from tick 0 of the world.
    pub stride: Vec<Vec<Pose>>,
    /// Otherwise it stands where the walk would end.
    pub walks: bool,
}

impl Figure {
    pub const HEIGHT: f32 = 74.0;
    /// How fast a figure walks, in units per second.
    pub const SPEED: f32 = 67.908_44;

    /// Whether `piece` is `top`, or hangs from it by way of any others.
    pub fn hangs_from(&self, piece: usize, top: usize) -> bool {
        std::iter::successors(Some(piece), |&below| self.parents[below]).any(|above| above == top)
    }

    /// The two ticks of the stride that `time` lies between, and how far it is from the first.
    pub fn phase(&self, time: f64) -> ([usize; 2], f32) {
        let phase = time.rem_euclid(self.stride.len() as f64);
        ([0, 1].map(|later| (phase as usize + later) % self.stride.len()), phase.fract() as f32)
    }

    /// `time` is in ticks.
    pub fn pose(&self, piece: usize, time: f64) -> Pose {
        let ([last, next], t) = self.phase(time);
        self.stride[last][piece].lerp(self.stride[next][piece], t)
    }
}
