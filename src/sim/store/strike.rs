//! Finds the pieces of a batch that a shot or a blast can reach, and changes their motion.

use super::batch::Batch;
use crate::sim::motion::{Laws, Motion};
use crate::sim::wide::LANES;
use crate::sim::{Impact, Launch, Mode, Pose, STEP};
use glam::Vec3;

impl Batch {
    /// The pieces whose positions at `tick` pass a `test`, in order. The test of a block has no early
    /// exit, so that it compiles to SIMD.
    #[inline(always)]
    pub fn select(
        &self,
        tick: u32,
        laws: &Laws,
        test: impl Fn(f32, f32, f32) -> bool,
    ) -> Vec<usize> {
        // Only pieces on parabolas need their positions computed. The others' are up to date.
        let on_parabolas = if laws.mode == Mode::Rigid { 0 } else { self.moving };
        let mut found = Vec::new();
        for (first, block) in (0..).step_by(LANES).zip(&self.blocks) {
            let [x, y, z] = &block.position;
            let [vx, vy, vz] = &block.velocity;
            let flying_lanes = on_parabolas.saturating_sub(first).min(LANES) as i32;
            let passes = |lane: usize| {
                let age = tick.wrapping_sub(block.path_tick[lane]) as i32;
                let time = if (lane as i32) < flying_lanes { age as f32 * STEP } else { 0.0 };
                let mean_vz = vz[lane] - 0.5 * laws.gravity * time;
                test(x[lane] + vx[lane] * time, y[lane] + vy[lane] * time, z[lane] + mean_vz * time)
            };
            if (0..LANES).fold(false, |any, lane| any | passes(lane)) {
                let lanes = (0..LANES).filter(|&lane| passes(lane)).map(|lane| first + lane);
                found.extend(lanes.filter(|&index| index < self.len()));
            }
        }
        found
    }

    /// A piece's simulated pose, without the shift that lays a resting piece on its side for
    /// drawing.
    pub fn pose_on_path(&self, index: usize, tick: u32, laws: &Laws) -> Pose {
        match self.resting(index, tick) {
            Some(resting) => resting.on_path(tick, 0.0),
            None => self.motion(index, tick, 0.0, laws).pose(),
        }
    }

    /// Applies an `impact` to a piece. Waking a piece swaps it with the first resting piece, so strike several in order of index.
    pub fn strike(&mut self, mut index: usize, impact: &Impact, tick: u32, laws: &Laws) {
        let pose = self.pose_on_path(index, tick, laws);
        let before = self.pose(index, tick, 1.0, laws);
        let mut launch = Launch {
            orientation: pose.orientation,
            ..Launch::new(pose.position, impact.velocity, impact.spin)
        };
        if index < self.moving {
            let motion = self.motion(index, tick, 0.0, laws);
            launch.velocity += Vec3::from(motion.velocity);
            let spin = motion.launch_spin(laws.mode, laws.shape.inertia());
            launch.spin = (launch.spin + spin).clamp_length_max(Impact::MAX_SPIN);
        } else {
            index = self.wake(index);
        }
        let motion = Motion::new(&launch, laws.mode, laws.shape.inertia());
        self.redirect(index, tick, &motion);
        self.keep_pose_before(index, tick, before);
        self.set_spin(index, tick, &motion, true);
        self.records[index].strikes = self.records[index].strikes.wrapping_add(1);
    }
}
