//! The visitor on foot. They look and walk in real time, whatever the timescale.

use crate::game::Layout;
use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::shared::Viewpoint;
use crate::sim::Level;
use glam::{Quat, Vec2, Vec3};

/// In units. The eye is a little lower than the soldier's.
const EYE_HEIGHT: f32 = 60.0;
/// The walker is a ball of this radius, held so high above the ground that a stair passes under it.
const RADIUS: f32 = 16.0;
const STAIR: f32 = 19.0;
/// In units/s, and units/s².
const SPEED: f32 = 210.0;
const GRAVITY: f32 = 800.0;
/// The speed, and the eye on a stair, make all but 1/e of a change in this many seconds.
const EASING_SECONDS: f32 = 0.07;
/// Moving is done in slices of at most this many seconds, so that no stair is stepped over.
const SLICE_SECONDS: f32 = 0.02;
const MAX_PITCH: f32 = 1.55;

pub struct Walker {
    feet: Vec3,
    pub velocity: Vec3,
    /// In radians. A positive pitch looks down.
    yaw: f32,
    pitch: f32,
    /// How far the eye has yet to rise after a stair.
    crouch: f32,
}

impl Walker {
    pub fn new() -> Self {
        Self {
            feet: Layout::arena().range.start,
            velocity: Vec3::ZERO,
            yaw: 0.0,
            pitch: 0.08,
            crouch: 0.0,
        }
    }

    pub fn camera(&self) -> Camera {
        Camera {
            position: self.feet + Vec3::Z * (EYE_HEIGHT - self.crouch),
            orientation: angles_to_quat(Vec3::new(0.0, self.pitch, self.yaw)),
            spread: 0.62,
            near: 1.0,
            far: 1200.0,
        }
    }

    /// Nothing until they have moved.
    pub fn viewpoint(&self) -> Option<Viewpoint> {
        let of = |walker: &Self| Viewpoint {
            target: walker.feet,
            distance: 0.0,
            yaw: walker.yaw,
            pitch: walker.pitch,
        };
        Some(of(self)).filter(|&now| now != of(&Self::new()))
    }

    pub fn look_from(&mut self, viewpoint: Viewpoint, level: &Level) {
        let waist = Vec3::Z * (STAIR + RADIUS);
        self.feet = level.clear_ball(viewpoint.target + waist, RADIUS) - waist;
        self.turn(Vec2::new(viewpoint.yaw - self.yaw, viewpoint.pitch - self.pitch));
    }

    /// To the left and down, in radians.
    pub fn turn(&mut self, by: Vec2) {
        self.yaw += by.x;
        self.pitch = (self.pitch + by.y).clamp(-MAX_PITCH, MAX_PITCH);
    }

    /// `keys` is forward and left. Returns whether they are still on the move.
    pub fn walk(&mut self, keys: Vec2, seconds: f32, level: &Level) -> bool {
        let wanted =
            Quat::from_rotation_z(self.yaw) * keys.clamp_length_max(1.0).extend(0.0) * SPEED;
        let seconds = seconds.min(1.0);
        let slices = (seconds / SLICE_SECONDS).ceil();
        for _ in 0..slices as u32 {
            let (dt, left) = (seconds / slices, (-seconds / slices / EASING_SECONDS).exp());
            self.velocity = wanted.lerp(self.velocity, left).with_z(self.velocity.z);
            self.crouch *= left;
            self.slide(dt, level);
            self.fall(dt, level);
        }
        let is_moving = self.velocity.length() > 0.5 || self.crouch.abs() > 0.01;
        if !is_moving && keys == Vec2::ZERO {
            (self.velocity, self.crouch) = (Vec3::ZERO, 0.0);
        }
        is_moving
    }

    /// Moves level, and along whatever is in the way. Two walls make a corner, so three tries are enough.
    fn slide(&mut self, mut seconds: f32, level: &Level) {
        for _ in 0..3 {
            let (from, way) = (self.waist(), self.velocity.with_z(0.0) * seconds);
            let Some(hit) = level.sweep(from, from + way, RADIUS) else {
                self.feet += way;
                return;
            };
            self.feet += way * hit.fraction;
            seconds *= 1.0 - hit.fraction;
            self.velocity =
                self.velocity.reject_from_normalized(hit.normal.with_z(0.0).normalize_or_zero());
        }
    }

    /// Climbs onto a stair that is underfoot, or drops towards the ground.
    fn fall(&mut self, seconds: f32, level: &Level) {
        let drop = (GRAVITY * seconds - self.velocity.z) * seconds;
        let (from, reach) = (self.waist(), STAIR + drop);
        match level.sweep(from, from - Vec3::Z * reach, RADIUS) {
            Some(hit) => {
                let rise = STAIR - reach * hit.fraction;
                // A sweep stops a hair short, which must not count as a move.
                let rise = if rise.abs() < 0.02 { 0.0 } else { rise };
                self.feet.z += rise;
                self.crouch += rise.max(0.0);
                self.velocity.z = 0.0;
            }
            None => {
                self.feet.z -= drop;
                self.velocity.z -= GRAVITY * seconds;
            }
        }
    }

    fn waist(&self) -> Vec3 {
        self.feet + Vec3::Z * (STAIR + RADIUS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where the feet end up, after walking straight ahead for three seconds.
    fn walked(from: Vec3, degrees: f32) -> Vec3 {
        let mut walker = Walker { feet: from, yaw: degrees.to_radians(), ..Walker::new() };
        for _ in 0..30 {
            walker.walk(Vec2::X, 0.1, &Level::arena());
        }
        walker.feet
    }

    #[test]
    fn walls_and_the_pillar_stop_the_walker_and_stairs_and_the_ramp_are_climbed() {
        for (from, degrees, expected) in [
            (Vec3::new(-100.0, 0.0, 0.0), 180.0, Vec3::new(-224.0, 0.0, 0.0)),
            (Vec3::new(0.0, -40.0, 0.0), 0.0, Vec3::new(110.0, -40.0, 0.0)),
            (Vec3::new(-20.0, 200.0, 0.0), 0.0, Vec3::new(224.0, 200.0, 64.0)),
            (Vec3::new(200.0, 200.0, 64.0), 180.0, Vec3::new(-224.0, 200.0, 0.0)),
            // The ramp rises 1 in 3, and its side is too high to climb.
            (Vec3::new(-50.0, -180.0, 0.0), 0.0, Vec3::new(224.0, -180.0, 75.5)),
            (Vec3::new(210.0, -90.0, 0.0), -90.0, Vec3::new(210.0, -104.0, 0.0)),
        ] {
            assert!(walked(from, degrees).abs_diff_eq(expected, 0.2), "{}", walked(from, degrees));
        }
    }
}
