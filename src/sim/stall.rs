//! Notices a piece that goes on moving without getting anywhere.

use super::STEP;

/// A height that a piece has stayed near. Gravity can keep a piece moving only by lowering it, so a
/// piece that keeps its height is wedged, rattling, or rolling on the flat.
#[derive(Clone, Copy, Debug)]
pub struct Stall {
    height: f32,
    /// The tick at which the piece came to that height.
    since: u32,
}

impl Stall {
    /// For a piece that has not been observed yet.
    pub const NONE: Self = Self { height: f32::INFINITY, since: 0 };

    /// Notes the piece's `height` at a `tick`. Returns the seconds for which it has stayed within `band` of one height.
    pub fn observe(&mut self, height: f32, band: f32, tick: u32) -> f32 {
        if (height - self.height).abs() >= band {
            *self = Self { height, since: tick };
        }
        (tick - self.since) as f32 * STEP
    }
}
