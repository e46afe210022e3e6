//! The two ships, and the loop of rings they fly.

use crate::rotation::{angles_to_quat, turn_locally};
use crate::sim::STEP;
use glam::{Quat, Vec3};
use std::f32::consts::TAU;

pub const RINGS: usize = 12;
pub const RING_RADIUS: f32 = 2.6;
pub const LOOP_RADIUS: f32 = 16.0;
/// The loop stands in the plane y = 0, and starts at its bottom heading along X.
pub const LOOP_CENTRE: Vec3 = Vec3::new(0.0, 0.0, LOOP_RADIUS + 6.0);
const RUN_UP_SECONDS: f32 = 0.5;
const LOOP_SECONDS: f32 = 7.0;
pub const LAP_SECONDS: f32 = RUN_UP_SECONDS + LOOP_SECONDS + 1.0;
const SPEED: f32 = TAU * LOOP_RADIUS / LOOP_SECONDS;
/// The pull that flies the loop, in rad/s.
pub const TURN_RATE: f32 = TAU / LOOP_SECONDS;
/// Where games stop a yaw-and-pitch camera: past it the world would flip and yaw reverse.
const PITCH_LIMIT: f32 = 89_f32.to_radians();

/// The centre of a ring, and the orientation of a ship that flies through it.
pub fn ring(index: usize) -> (Vec3, Quat) {
    let heading = Quat::from_rotation_y(-TAU * index as f32 / RINGS as f32);
    (LOOP_CENTRE - heading * Vec3::Z * LOOP_RADIUS, heading)
}

#[derive(Clone, Copy)]
pub struct Ship {
    pub position: Vec3,
    pub orientation: Quat,
    /// Roll, pitch and yaw, for the ship that is steered by them.
    angles: Option<Vec3>,
    pub passed: [bool; RINGS],
}

impl Ship {
    /// The yaw-and-pitch ship, then the quaternion one.
    pub fn pair() -> [Self; 2] {
        let position = ring(0).0 - Vec3::X * SPEED * RUN_UP_SECONDS;
        [Some(Vec3::ZERO), None].map(|angles| Self {
            position,
            orientation: Quat::IDENTITY,
            angles,
            passed: [false; RINGS],
        })
    }

    /// Flies for `seconds`, which may be negative, with the stick at `rates` about roll, pitch, yaw.
    pub fn fly(&mut self, rates: Vec3, seconds: f32) {
        let steps = (seconds.abs() / STEP).ceil();
        for _ in 0..steps as u32 {
            // Half the way on either side of the turn makes the step the same in reverse.
            let dt = seconds / steps;
            self.position += self.orientation * Vec3::X * SPEED * dt / 2.0;
            self.orientation = match &mut self.angles {
                Some(angles) => {
                    *angles += rates * dt;
                    angles.y = angles.y.clamp(-PITCH_LIMIT, PITCH_LIMIT);
                    angles_to_quat(*angles)
                }
                None => turn_locally(self.orientation, rates * dt),
            };
            self.position += self.orientation * Vec3::X * SPEED * dt / 2.0;
            self.position.z = self.position.z.max(1.0);
            for (index, passed) in self.passed.iter_mut().enumerate() {
                let (centre, heading) = ring(index);
                let offset = self.position - centre;
                *passed |=
                    offset.length() < RING_RADIUS && offset.dot(heading * Vec3::X).abs() < 0.3;
            }
        }
    }

    /// The autopilot, from `from` to `to` seconds into a lap: level, one long pull, level.
    pub fn fly_lap(&mut self, from: f32, to: f32) {
        let legs = [
            (0.0, 0.0),
            (RUN_UP_SECONDS, -TURN_RATE),
            (RUN_UP_SECONDS + LOOP_SECONDS, 0.0),
            (f32::MAX, 0.0),
        ];
        for [(start, pull), (end, _)] in legs.array_windows().copied() {
            self.fly(Vec3::Y * pull, (to.min(end) - from.max(start)).max(0.0));
        }
    }

    pub fn is_stuck(&self) -> bool {
        self.angles.is_some_and(|angles| angles.y.abs() >= PITCH_LIMIT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_quaternion_ship_flies_the_loop() {
        let [mut euler, mut quaternion] = Ship::pair();
        euler.fly_lap(0.0, RUN_UP_SECONDS + LOOP_SECONDS);
        quaternion.fly_lap(0.0, RUN_UP_SECONDS + LOOP_SECONDS);
        assert!(
            quaternion.passed == [true; RINGS] && quaternion.position.distance(ring(0).0) < 0.01
        );
        assert!(
            euler.is_stuck() && euler.passed[..4] == [true; 4] && euler.passed[5..] == [false; 7]
        );
    }
}
