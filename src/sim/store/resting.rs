//! A piece that has stopped. It is never stepped: its pose is a function of time.

use crate::sim::level::SKIN;
use crate::sim::motion::{Laws, Motion};
use crate::sim::spin_state::SpinState;
use crate::sim::{Mode, Pose, RATE, push_out};
use glam::{Quat, Vec3};

/// How many steps a piece takes to ease onto a side.
pub const SETTLING_TICKS: u32 = RATE * 3 / 10;
const EASE_TICKS: f32 = SETTLING_TICKS as f32;

#[derive(Clone, Copy)]
pub struct Resting {
    /// The tick during which the piece stopped, and its pose one step before.
    since: u32,
    from: Pose,
    /// Where the piece stopped, and the orientation that it eases to. Its drawn position then eases
    /// from here to `lying`.
    to: Pose,
    /// The piece's centre, once it lies on its side.
    lying: Vec3,
}

impl Resting {
    /// Gives `motion` the orientation and the position in which it will lie, on ground with this
    /// `normal`. It eases there from the orientation `before` this step.
    pub fn stop(motion: &mut Motion, before: Quat, normal: Vec3, laws: &Laws) {
        motion.spin_state = SpinState::settling(before);
        motion.set_resting_position(motion.position.into());
        // A rigid piece already lies on a face. A piece that collided as a ball must be turned onto
        // one.
        if laws.mode != Mode::Rigid {
            let (orientation, height) = laws.shape.lie_down(motion.orientation, normal);
            motion.orientation = orientation;
            let lying =
                Vec3::from(motion.position) + normal * (height - laws.shape.inner_radius() - SKIN);
            // The piece is pushed clear of walls once, here, so that drawing never has to do it.
            let clear = push_out(
                laws.level,
                laws.shape,
                &Pose { position: lying, orientation },
                laws.instructions,
            );
            motion.set_resting_position(clear);
        }
    }

    /// The resting state for a `motion` that has been through [`stop`](Self::stop). `position_before` matters only in the
    /// tick at which the piece stopped.
    #[inline]
    pub fn new(motion: &Motion, position_before: Vec3, since: u32) -> Self {
        Self {
            since,
            from: Pose {
                position: position_before,
                orientation: motion.spin_state.settling_from(),
            },
            to: motion.pose(),
            lying: motion.resting_position(),
        }
    }

    /// The pose at `lag` steps before `tick`, with the position left where the piece stopped, and
    /// not eased to `lying`.
    #[inline]
    pub fn on_path(&self, tick: u32, lag: f32) -> Pose {
        let Self { from, to, .. } = *self;
        let elapsed = self.elapsed(tick, lag);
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

    /// The pose at `lag` steps before `tick`, with its position eased to where the piece lies on its side.
    #[inline]
    pub fn pose(&self, tick: u32, lag: f32) -> Pose {
        let pose = self.on_path(tick, lag);
        let lift = self.lying - self.to.position;
        Pose { position: pose.position + lift * ease(self.elapsed(tick, lag)), ..pose }
    }

    /// The angular velocity of the easing, in rad/s.
    pub fn spin(&self, tick: u32) -> Vec3 {
        let left = 1.0 - self.elapsed(tick, 0.0) / EASE_TICKS;
        if left <= 0.0 {
            return Vec3::ZERO;
        }
        let turn = self.to.orientation * self.from.orientation.inverse();
        (turn * turn.w.signum()).to_scaled_axis() * (2.0 * left * RATE as f32 / EASE_TICKS)
    }

    fn elapsed(&self, tick: u32, lag: f32) -> f32 {
        (tick - self.since + 1) as f32 - lag
    }
}

/// An ease-out curve. It starts at speed and slows to a stop, as the end of a roll does.
fn ease(elapsed: f32) -> f32 {
    1.0 - (1.0 - elapsed / EASE_TICKS).max(0.0).powi(2)
}
