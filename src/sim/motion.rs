//! The changing state of one moving piece, and the laws it moves under.

use super::level::Contact;
use super::parabola::Parabola;
use super::spin::{euler_step, quaternion_step, rigid_step};
use super::spin_state::SpinState;
use super::{Inertia, Launch, Level, Material, Mode, Pose, STEP, Shape};
use crate::rotation::{angles_to_quat, quat_to_angles, spin_from_rates};
use glam::{Quat, Vec3, Vec3A};

/// Everything but a piece's own state that decides its next step.
#[derive(Clone, Copy)]
pub struct Laws<'a> {
    pub mode: Mode,
    /// The acceleration along −Z, in units/s².
    pub gravity: f32,
    pub level: &'a Level,
    pub shape: &'a Shape,
    pub material: Material,
    /// The SIMD instruction set to use. Every set gives the same result.
    pub instructions: fearless_simd::Level,
}

/// What a piece met during a step.
#[derive(Clone, Copy, Debug, Default)]
pub struct Touch {
    pub bounces: u32,
    /// The last point touched, and the surface normal there.
    pub point: Vec3,
    pub normal: Vec3,
    /// If the piece comes to rest, the normal of the ground that it will lie on.
    pub ground: Option<Vec3>,
    /// In rigid mode, whether the piece is nearly motionless. It sleeps if it stays so.
    pub is_still: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Motion {
    pub position: Vec3A,
    pub velocity: Vec3A,
    pub orientation: Quat,
    pub spin_state: SpinState,
}

impl Laws<'_> {
    /// The radius of a ball around the piece's collider, which is the hull in rigid mode and otherwise the inner ball.
    #[inline(always)]
    pub fn collider_radius(&self) -> f32 {
        if self.mode == Mode::Rigid { self.shape.outer_radius() } else { self.shape.inner_radius() }
    }

    /// When a ball of `radius` on this `path` first touches the level, if it does within `seconds`.
    #[inline]
    pub fn look_ahead(&self, path: &Parabola, radius: f32, seconds: f32) -> Option<Contact> {
        self.level.first_contact(self.instructions, path, radius, seconds)
    }
}

impl Motion {
    /// The centre of a piece that has come to rest on its side. Such a piece has no velocity, so
    /// the centre is stored in the velocity's field, which saves 12 bytes a piece.
    pub fn resting_position(&self) -> Vec3 {
        self.velocity.into()
    }

    pub fn set_resting_position(&mut self, position: Vec3) {
        self.velocity = position.into();
    }

    pub fn new(launch: &Launch, mode: Mode, inertia: &Inertia) -> Self {
        let Launch { position, velocity, orientation, spin, .. } = *launch;
        let spin_state = match mode {
            Mode::Euler => SpinState::euler(quat_to_angles(orientation), spin),
            Mode::Quaternion => SpinState::quaternion(spin),
            Mode::Rigid => SpinState::rigid(inertia.momentum(orientation, spin), orientation),
        };
        Self { position: position.into(), velocity: velocity.into(), orientation, spin_state }
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position.into(), orientation: self.orientation }
    }

    /// The angular velocity in the world frame.
    pub fn true_spin(&self, mode: Mode, inertia: &Inertia) -> Vec3 {
        let state = &self.spin_state;
        match mode {
            Mode::Euler => spin_from_rates(state.angles(), state.rates()),
            Mode::Quaternion => state.spin(),
            Mode::Rigid => inertia.spin(self.orientation, state.momentum()),
        }
    }

    /// The value of `Launch::spin` with which a new piece would continue this motion.
    pub fn launch_spin(&self, mode: Mode, inertia: &Inertia) -> Vec3 {
        match mode {
            Mode::Euler => self.spin_state.rates(),
            Mode::Quaternion | Mode::Rigid => self.true_spin(mode, inertia),
        }
    }

    #[inline]
    pub fn path(&self, gravity: f32) -> Parabola {
        Parabola { position: self.position, velocity: self.velocity, gravity }
    }

    /// Free flight for `dt` seconds, which may be negative. In Euler and quaternion modes it is exact
    /// for any `dt`.
    #[inline]
    pub fn fly(&mut self, dt: f32, laws: &Laws) {
        let path = self.path(laws.gravity).after(dt);
        self.position = path.position;
        self.velocity = path.velocity;
        self.turn(dt, laws);
    }

    #[inline(always)]
    pub fn turn(&mut self, dt: f32, laws: &Laws) {
        let state = self.spin_state;
        self.orientation = match laws.mode {
            Mode::Euler => {
                let angles = euler_step(state.angles(), state.rates(), dt);
                self.spin_state = SpinState::euler(angles, state.rates());
                angles_to_quat(angles)
            }
            Mode::Quaternion => quaternion_step(self.orientation, state.spin(), dt),
            Mode::Rigid => {
                self.spin_state = SpinState::rigid(state.momentum(), self.orientation);
                rigid_step(self.orientation, state.momentum(), laws.shape.inertia(), dt)
            }
        };
    }

    /// In rigid mode, the pose one step ago of a piece that has flown freely since.
    #[inline]
    pub fn previous_rigid_pose(&self, gravity: f32) -> Pose {
        let position = self.path(gravity).after(-STEP).position.into();
        Pose { position, orientation: self.spin_state.previous_orientation() }
    }
}
