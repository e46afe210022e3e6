//! Quaternion and Euler maths, and the conventions of fourteen engines.
//!
//! A rotation is a glam [`Quat`]: x, y, z, w with the Hamilton product. What glam does well is
//! used as it is:
//!
//! ```
//! use std::f32::consts::FRAC_PI_2;
//! use tumble::rotation::{Quat, Vec3};
//!
//! let yaw = Quat::from_axis_angle(Vec3::Z, FRAC_PI_2);
//! let roll = Quat::from_axis_angle(Vec3::X, FRAC_PI_2);
//!
//! // A product with a vector rotates it, counter-clockwise in a right-handed frame.
//! assert!((yaw * Vec3::X).abs_diff_eq(Vec3::Y, 1e-6));
//! // `a * b` applies `b` first.
//! assert!((yaw * roll * Vec3::Y).abs_diff_eq(Vec3::Z, 1e-6));
//! assert!((yaw * yaw.inverse()).abs_diff_eq(Quat::IDENTITY, 1e-6));
//! assert!((yaw * 3.0).normalize().abs_diff_eq(yaw, 1e-6));
//!
//! let (axis, angle) = yaw.to_axis_angle();
//! assert!(axis.abs_diff_eq(Vec3::Z, 1e-6) && (angle - FRAC_PI_2).abs() < 1e-6);
//!
//! // Slerp takes the short way, whichever sign the end has.
//! let half = Quat::IDENTITY.slerp(-yaw, 0.5);
//! assert!(half.abs_diff_eq(Quat::from_rotation_z(FRAC_PI_2 / 2.0), 1e-6));
//! ```
//!
//! This module adds the rest: [`Convention`] for Euler angles, directions and handedness, and the
//! functions below.

mod convention;
mod euler;
mod modifiers;
mod quaternion;
mod rates;
mod swing_twist;
mod turns;

pub use convention::{AngleUnit, Convention};
pub use euler::{angles_to_quat, quat_to_angles, spin_from_rates, unwrap_angles};
pub use glam::{Quat, Vec3};
pub use modifiers::UnknownConvention;
pub(crate) use quaternion::exact_angle_between;
pub use quaternion::{angle_between, arc, axes, turn_locally};
pub use rates::{angular_velocity, damp};
pub use swing_twist::{limit_swing_twist, swing_twist, twist_angle};
pub(crate) use turns::{Order, Spelling, Turns};
