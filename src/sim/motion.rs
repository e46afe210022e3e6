//! The changing state of one moving piece, and the laws it moves under.

use super::spin::{euler_step, quaternion_step, rigid_step, turn_by};
use super::{Inertia, Launch, Level, Material, Mode, Pose, STEP, Shape};
use crate::rotation::{angles_to_quat, quat_to_angles, spin_from_rates};
use glam::{Quat, Vec3, Vec3A, Vec4, Vec4Swizzles};

/// Everything but a piece's own state that decides its next step.
#[derive(Clone, Copy)]
pub struct Laws<'a> {
    pub mode: Mode,
    /// Along −Z.
    pub gravity: f32,
    pub level: &'a Level,
    pub shape: &'a Shape,
    pub material: Material,
}

/// What a piece met during a step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Touch {
    pub bounces: u32,
    /// The last point touched, and the surface normal there.
    pub point: Vec3,
    pub normal: Vec3,
    /// Whether the piece is slow enough to stop.
    pub still: bool,
}

/// The three modes share this storage, and give two of its fields their own meanings.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub position: Vec3A,
    pub velocity: Vec3A,
    pub orientation: Quat,
    /// What stays constant in flight: the angles' rates, the spin, or the angular momentum.
    pub constant: Vec3A,
    /// What one step hands to the next: the angles, the turn per step, or the last orientation.
    pub carried: Vec4,
}

impl Motion {
    pub fn new(launch: &Launch, mode: Mode, inertia: &Inertia) -> Self {
        let Launch { position, velocity, orientation, spin, .. } = *launch;
        let (constant, carried) = match mode {
            Mode::Euler => (spin, quat_to_angles(orientation).extend(0.0)),
            Mode::Quaternion => (spin, turn_by(spin * STEP).into()),
            Mode::Rigid => (inertia.momentum(orientation, spin), orientation.into()),
        };
        Self {
            position: position.into(),
            velocity: velocity.into(),
            orientation,
            constant: constant.into(),
            carried,
        }
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position.into(), orientation: self.orientation }
    }

    pub fn true_spin(&self, mode: Mode, inertia: &Inertia) -> Vec3 {
        match mode {
            Mode::Euler => spin_from_rates(self.carried.xyz(), self.constant.into()),
            Mode::Quaternion => self.constant.into(),
            Mode::Rigid => inertia.spin(self.orientation, self.constant.into()),
        }
    }

    /// Where free flight leads in `dt` seconds, which may be negative. The parabola is exact.
    #[inline]
    pub fn position_after(&self, dt: f32, gravity: f32) -> Vec3A {
        self.position + (self.velocity - Vec3A::Z * (0.5 * gravity * dt)) * dt
    }

    /// Free flight for `dt` seconds: one lane of the SIMD kernel.
    #[inline]
    pub fn fly(&mut self, dt: f32, laws: &Laws) {
        self.position = self.position_after(dt, laws.gravity);
        self.velocity -= Vec3A::Z * (laws.gravity * dt);
        self.turn(dt, laws);
    }

    #[inline(always)]
    pub fn turn(&mut self, dt: f32, laws: &Laws) {
        self.orientation = match laws.mode {
            Mode::Euler => {
                self.carried = euler_step(self.carried.xyz(), self.constant.into(), dt).extend(0.0);
                angles_to_quat(self.carried.xyz())
            }
            Mode::Quaternion => quaternion_step(self.orientation, self.constant.into(), dt),
            Mode::Rigid => {
                self.carried = self.orientation.into();
                rigid_step(self.orientation, self.constant.into(), laws.shape.inertia(), dt)
            }
        };
    }

    /// The pose one step ago, for a piece that has flown freely since.
    #[inline]
    pub fn previous_pose(&self, laws: &Laws) -> Pose {
        let orientation = match laws.mode {
            Mode::Euler => angles_to_quat(self.carried.xyz() - Vec3::from(self.constant) * STEP),
            Mode::Quaternion => Quat::from_vec4(self.carried).conjugate() * self.orientation,
            Mode::Rigid => Quat::from_vec4(self.carried),
        };
        Pose { position: self.position_after(-STEP, laws.gravity).into(), orientation }
    }
}
