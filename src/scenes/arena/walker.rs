//! The visitor on foot. They look and walk in real time, whatever the timescale.

use crate::game::Layout;
use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::shared::Viewpoint;
use glam::{Quat, Vec2, Vec3};
use std::sync::Arc;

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
/// A second ball at this height keeps the eye under any ceiling.
const HEAD_HEIGHT: f32 = 52.0;
/// Ground can be climbed if its normal rises by this much, which is a slope of 50°.
const CLIMBABLE: f32 = 0.64;
/// A walker who falls this far below the level is put back at the start.
const FALL_LIMIT: f32 = 400.0;
const FIRST_PITCH: f32 = 0.08;
const MAX_PITCH: f32 = 1.55;
/// Even an upright phone shows this many radians on each side of the crosshair.
const IN_VIEW: f32 = 0.5;

pub struct Walker {
    layout: Arc<Layout>,
    feet: Vec3,
    pub velocity: Vec3,
    /// In radians. A positive pitch looks down.
    yaw: f32,
    pitch: f32,
    /// How far the eye has yet to rise after a stair.
    crouch: f32,
}

impl Walker {
    pub fn new(layout: Arc<Layout>) -> Self {
        let (feet, yaw) = (layout.range.start, layout.range.heading);
        Self { layout, feet, velocity: Vec3::ZERO, yaw, pitch: FIRST_PITCH, crouch: 0.0 }
    }

    pub fn camera(&self) -> Camera {
        let (min, max) = self.layout.level.bounds();
        Camera {
            position: self.feet + Vec3::Z * (EYE_HEIGHT - self.crouch),
            orientation: angles_to_quat(Vec3::new(0.0, self.pitch, self.yaw)),
            spread: 0.62,
            near: 1.0,
            far: (min.distance(max) + FALL_LIMIT).max(1200.0),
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
        Some(of(self)).filter(|&now| now != of(&Self::new(self.layout.clone())))
    }

    pub fn look_from(&mut self, viewpoint: Viewpoint) {
        let waist = Vec3::Z * (STAIR + RADIUS);
        self.feet = self.layout.level.clear_ball(viewpoint.target + waist, RADIUS) - waist;
        self.turn(Vec2::new(viewpoint.yaw - self.yaw, viewpoint.pitch - self.pitch));
    }

    /// To the left and down, in radians.
    pub fn turn(&mut self, by: Vec2) {
        self.yaw += by.x;
        self.pitch = (self.pitch + by.y).clamp(-MAX_PITCH, MAX_PITCH);
    }

    /// Turns to face a `direction`, unless that is well inside the view already.
    pub fn bring_into_view(&mut self, direction: Vec3) {
        if direction.angle_between(self.camera().orientation * Vec3::X) > IN_VIEW {
            self.yaw = direction.truncate().to_angle();
            self.pitch = FIRST_PITCH;
        }
    }

    /// `keys` is forward and left. Returns whether they are still on the move.
    pub fn walk(&mut self, keys: Vec2, seconds: f32) -> bool {
        let wanted =
            Quat::from_rotation_z(self.yaw) * keys.clamp_length_max(1.0).extend(0.0) * SPEED;
        let seconds = seconds.min(1.0);
        let slices = (seconds / SLICE_SECONDS).ceil();
        for _ in 0..slices as u32 {
            let (dt, left) = (seconds / slices, (-seconds / slices / EASING_SECONDS).exp());
            self.velocity = wanted.lerp(self.velocity, left).with_z(self.velocity.z);
            self.crouch *= left;
            self.slide(dt);
            self.fall(dt);
            if self.feet.z < self.layout.level.bounds().0.z - FALL_LIMIT {
                *self = Self::new(self.layout.clone());
                return true;
            }
        }
        let is_moving = self.velocity.length() > 0.5 || self.crouch.abs() > 0.01;
        if !is_moving && keys == Vec2::ZERO {
            (self.velocity, self.crouch) = (Vec3::ZERO, 0.0);
        }
        is_moving
    }

    /// Moves level, and along whatever is in the way. Two walls make a corner, so three tries are enough.
    fn slide(&mut self, mut seconds: f32) {
        for _ in 0..3 {
            let way = self.velocity.with_z(0.0) * seconds;
            let sweep = |from: Vec3| self.layout.level.sweep(from, from + way, RADIUS);
            let hits =
                [self.waist(), self.feet + Vec3::Z * HEAD_HEIGHT].into_iter().filter_map(sweep);
            let Some(hit) = hits.min_by(|a, b| a.fraction.total_cmp(&b.fraction)) else {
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
    fn fall(&mut self, seconds: f32) {
        let drop = (GRAVITY * seconds - self.velocity.z) * seconds;
        let (from, reach) = (self.waist(), STAIR + drop);
        match self.layout.level.sweep(from, from - Vec3::Z * reach, RADIUS) {
            Some(hit) => {
                let rise = STAIR - reach * hit.fraction;
                let underfoot = from - Vec3::Z * reach * hit.fraction - hit.normal * RADIUS;
                // A sweep stops a hair short, which must not count as a move.
                let stays = rise.abs() < 0.02
                    || (rise > 0.0 && !self.can_climb(rise, underfoot, hit.normal));
                let rise = if stays { 0.0 } else { rise };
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

    /// Whether the walker can `rise` onto the `point` that the ball touches with this `normal`. A ball alone
    /// would roll up any slope, and over any edge below its centre.
    fn can_climb(&self, rise: f32, point: Vec3, normal: Vec3) -> bool {
        let level = &self.layout.level;
        let just_beyond = point - normal.with_z(0.0).normalize_or_zero() * 0.5 + Vec3::Z;
        let is_flat = normal.z >= CLIMBABLE
            || level
                .cast_ray(just_beyond, Vec3::NEG_Z, 2.0)
                .is_some_and(|(_, top)| top.z >= CLIMBABLE);
        let head = self.feet + Vec3::Z * HEAD_HEIGHT;
        is_flat
            && point.z - self.feet.z <= STAIR + 1.0
            && level.sweep(head, head + Vec3::Z * rise, RADIUS).is_none()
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
        let mut walker =
            Walker { feet: from, yaw: degrees.to_radians(), ..Walker::new(Layout::arena()) };
        for _ in 0..30 {
            walker.walk(Vec2::X, 0.1);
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

    /// A walker at the origin of a floor that ends at x = 300, with one solid on that floor.
    fn beside(min: Vec3, max: Vec3, cuts: &[(Vec3, Vec3)]) -> Walker {
        let floor = [
            [-300.0, -300.0, 0.0],
            [300.0, -300.0, 0.0],
            [300.0, 300.0, 0.0],
            [-300.0, 300.0, 0.0],
        ];
        let level = crate::sim::Level::from_triangles(&floor, &[[0, 1, 2], [0, 2, 3]]).unwrap();
        let mut layout =
            Layout { level: level.with_solid(min, max, cuts), ..Layout::clone(&Layout::arena()) };
        layout.range.start = Vec3::ZERO;
        Walker::new(Arc::new(layout))
    }

    #[test]
    fn a_cliff_a_high_kerb_and_a_low_beam_stop_the_walker_and_a_slope_and_a_stair_do_not() {
        let slope = |degrees: f32| {
            vec![(Vec3::X * 50.0, Quat::from_rotation_y(-degrees.to_radians()) * Vec3::Z)]
        };
        for (bottom, top, cuts, gets_past) in [
            (0.0, 300.0, slope(40.0), true),
            (0.0, 300.0, slope(60.0), false),
            (0.0, 18.0, vec![], true),
            (0.0, 30.0, vec![], false),
            (56.0, 99.0, vec![], false),
            (72.0, 99.0, vec![], true),
        ] {
            let mut walker =
                beside(Vec3::new(50.0, -99.0, bottom), Vec3::new(290.0, 99.0, top), &cuts);
            walker.walk(Vec2::X, 1.0);
            assert_eq!(walker.feet.x > 150.0, gets_past, "{bottom} to {top}: {}", walker.feet);
            assert!(gets_past || walker.feet.z < 1.0, "{bottom} to {top}: {}", walker.feet);
        }
    }

    #[test]
    fn a_walker_falls_off_the_edge_and_is_put_back() {
        let mut walker = beside(Vec3::splat(-90.0), Vec3::splat(-80.0), &[]);
        (0..2).for_each(|_| _ = walker.walk(Vec2::X, 1.0));
        assert!(walker.feet.x > 300.0 && walker.feet.z < -30.0, "{}", walker.feet);
        (0..2).for_each(|_| _ = walker.walk(Vec2::ZERO, 1.0));
        assert_eq!(walker.feet, Vec3::ZERO);
    }
}
