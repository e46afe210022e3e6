//! The player's weapons, and a pull of the trigger.

use super::parade::PIVOT_HEIGHT;
use crate::geometry::shapes::weapons;
use crate::rotation::angles_to_quat;
use crate::sim::{Gun, Pose};
use glam::{Quat, Vec2, Vec3};
use std::ops::RangeInclusive;

/// In the eye's frame: the point that the gun is held by, where cases leave it, and its muzzle.
pub const GRIP: Vec3 = Vec3::new(39.0, -21.0, -17.0);
pub const PORT: Vec3 = as_held(weapons::PORT);
pub const MUZZLE: Vec3 = as_held(Vec3::new(47.0, 0.0, PIVOT_HEIGHT + 0.5));
/// The gun is turned towards the crosshair by this many radians, which shows more of its side.
pub const TOE_IN: f32 = 0.09;

/// Takes a `point` from a gun's own frame to the eye's. The turn by `TOE_IN` uses the small-angle
/// approximation.
const fn as_held(point: Vec3) -> Vec3 {
    Vec3::new(
        GRIP.x + point.x - TOE_IN * point.y,
        GRIP.y + point.y + TOE_IN * point.x,
        GRIP.z + point.z - PIVOT_HEIGHT,
    )
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weapon {
    Machinegun,
    Shotgun,
    Rocket,
    Blade,
}

/// One pull of the trigger.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trigger {
    pub weapon: Weapon,
    pub eye: Vec3,
    /// The yaw and the pitch, in degrees. A positive pitch looks down.
    pub angles: Vec2,
    /// The shooter's velocity, which the ejected cases inherit.
    pub velocity: Vec3,
}

impl Weapon {
    pub const ALL: [Self; 4] = [Self::Machinegun, Self::Shotgun, Self::Rocket, Self::Blade];

    pub fn name(self) -> &'static str {
        match self {
            Self::Machinegun => "machinegun",
            Self::Shotgun => "shotgun",
            Self::Rocket => "rocket",
            Self::Blade => "blade",
        }
    }

    /// The mounted gun that throws out the same cases.
    pub fn gun(self) -> Option<Gun> {
        match self {
            Self::Machinegun => Some(Gun::Machinegun),
            Self::Shotgun => Some(Gun::Shotgun),
            Self::Rocket | Self::Blade => None,
        }
    }

    /// The time between two shots, in seconds.
    pub fn interval(self) -> f32 {
        match self {
            Self::Machinegun => 0.1,
            Self::Shotgun => 0.7,
            Self::Rocket => 0.8,
            Self::Blade => 0.35,
        }
    }
}

impl From<Gun> for Weapon {
    fn from(gun: Gun) -> Self {
        match gun {
            Gun::Machinegun => Self::Machinegun,
            Gun::Shotgun => Self::Shotgun,
        }
    }
}

impl Trigger {
    /// A shot from the `eye` along a `direction`. Its numbers are rounded, so that a shared URL can
    /// store the shot and replay it exactly.
    pub fn new(weapon: Weapon, eye: Vec3, direction: Vec3, velocity: Vec3) -> Self {
        Self {
            weapon,
            eye: rounded_position(eye),
            angles: rounded_angles(direction),
            velocity: (velocity / 10.0).round() * 10.0 + 0.0,
        }
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.eye, orientation: facing(self.angles) }
    }

    pub fn port(&self) -> Vec3 {
        self.pose().transform(PORT)
    }
}

/// Rounds a position to a tenth of a unit. Adding 0 turns −0 into 0, so that a shared URL has no
/// needless minus sign.
pub(super) fn rounded_position(position: Vec3) -> Vec3 {
    (position * 10.0).round() / 10.0 + 0.0
}

/// The yaw and the pitch of a `direction`, to a hundredth of a degree.
pub(super) fn rounded_angles(direction: Vec3) -> Vec2 {
    let pitch = (-direction.z).atan2(direction.truncate().length());
    let angles = Vec2::new(direction.truncate().to_angle(), pitch);
    (angles.map(f32::to_degrees) * 100.0).round() / 100.0 + 0.0
}

/// The orientation that has these `angles`: a yaw and a pitch, in degrees.
pub(super) fn facing(angles: Vec2) -> Quat {
    angles_to_quat(Vec3::new(0.0, angles.y, angles.x).map(f32::to_radians))
}

/// The directions of a shot's pellets, which lie on a sunflower's spiral about the X axis of `aim`.
///
/// Pellet 0 is in the middle, and the last leaves at the angle whose tangent is `scatter`. The spiral
/// is turned by `twist` radians.
pub fn pellets(
    aim: Quat,
    numbers: RangeInclusive<u8>,
    scatter: f32,
    twist: f32,
) -> impl Iterator<Item = Vec3> {
    const GOLDEN_ANGLE: f32 = 2.4;
    let first = f32::from(*numbers.start());
    let last = f32::from(*numbers.end());
    numbers.map(f32::from).map(move |pellet| {
        let aside = scatter * (pellet / last).sqrt();
        let turn = aim * Quat::from_rotation_x(twist + GOLDEN_ANGLE * (pellet - first));
        turn * Vec3::new(1.0, aside, 0.0).normalize()
    })
}
