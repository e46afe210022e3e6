//! The bounce rule of Euler and quaternion modes, where a piece collides as a ball.

use super::motion::{Laws, Motion, Touch};
use super::spin::{rolling_spin, turn_by};
use super::{Mode, STEP};
use glam::Vec3A;

/// A piece rests when it leaves an upward-facing surface with less vertical speed than this.
pub const REST_SPEED: f32 = 40.0;
/// A corner has three faces. A piece that meets more in one step waits there for the next.
const MAX_BOUNCES: u32 = 4;

/// One step, in which a bounce keeps the time left after it.
#[inline]
pub fn step(motion: &mut Motion, laws: &Laws) -> Option<Touch> {
    let radius = laws.shape.inner_radius();
    let mut touch: Option<Touch> = None;
    let mut left = STEP;
    for bounces in 1..=MAX_BOUNCES {
        let end = motion.position_after(left, laws.gravity);
        let Some(hit) = laws.level.sweep(motion.position.into(), end.into(), radius) else {
            motion.fly(left, laws);
            break;
        };
        let elapsed = left * hit.fraction;
        left -= elapsed;
        motion.position = motion.position.lerp(end, hit.fraction);
        motion.velocity -= Vec3A::Z * (laws.gravity * elapsed);
        motion.turn(elapsed, laws);

        let normal = Vec3A::from(hit.normal);
        let spin = rolling_spin(hit.normal, motion.velocity.into(), laws.material.rolling_radius);
        motion.constant = spin.into();
        if laws.mode == Mode::Quaternion {
            motion.carried = turn_by(spin * STEP).into();
        }
        let approach = motion.velocity.dot(normal).min(0.0);
        motion.velocity = (motion.velocity - 2.0 * approach * normal) * laws.material.bounce;

        let point = (motion.position - normal * radius).into();
        let mut still = normal.z > 0.0 && motion.velocity.z.abs() < REST_SPEED;
        if still && let Some(outward) = laws.level.overhang(&hit, point) {
            // Its centre is past the edge of a step, where resting would look like hovering.
            motion.velocity = (outward + Vec3A::Z) * REST_SPEED;
            still = false;
        }
        touch = Some(Touch { bounces, point, normal: hit.normal, still });
        if still {
            break;
        }
    }
    touch
}
