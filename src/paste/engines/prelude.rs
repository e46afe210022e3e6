//! What the files of this folder are written in.

pub use crate::paste::euler::{Angles, Sequence};
pub use crate::paste::matrix::Layout::{Axes, Rows};
pub use crate::paste::steps::Space::{Local, Parent, World};
pub use crate::paste::vocabulary::Axis::{Normalised, Required, Trusted};
pub use crate::paste::vocabulary::Op::*;
pub use crate::paste::vocabulary::PartOrder::{WFirst, WLast};
pub use crate::paste::vocabulary::language::*;
pub(in crate::paste) use crate::paste::vocabulary::signatures;
pub use crate::paste::vocabulary::{
    Algebra, Blend, Engine, Field, Habits, Library, Look, Op, Printed, ReadBack, Twin, Type,
};
pub use crate::rotation::AngleUnit::{Degrees, Radians};
pub(crate) use crate::rotation::{Convention, Spelling};
pub use glam::DVec3;

pub const X: Op = About(0, Radians);
pub const Y: Op = About(1, Radians);
pub const Z: Op = About(2, Radians);
pub const SLERP: Op = Interpolate(Blend::SLERP);
pub const NLERP: Op = Interpolate(Blend::NLERP);
pub const CROSS: Op = OfVectors(DVec3::cross);
pub const DOT: Op = Measure(DVec3::dot);
pub const LENGTH: Op = Measure(|vector, _| vector.length());
