//! What a call can do. `code` carries each of these out.

use crate::paste::euler::Angles;
use crate::paste::matrix::Layout;
use crate::paste::number::Number;
use crate::paste::steps::Space;
use crate::rotation::AngleUnit;
use glam::DVec3;

/// A call's "rotations" are its receiver and those of its arguments that are rotations, in order.
#[derive(Clone, Copy)]
pub enum Op {
    // Numbers.
    Constant(Number),
    /// A function of its numbers.
    Compute(fn(&[f64]) -> f64),
    /// A function of an angle in this unit.
    OfAngle(fn(f64) -> f64, AngleUnit),
    /// A function that gives radians, with its result in this unit.
    ToAngle(fn(&[f64]) -> f64, AngleUnit),
    /// Converts a number, or each of several, to this unit from the other.
    Convert(AngleUnit),
    ToFloat,
    ToInteger,

    // Vectors.
    Direction(DVec3),
    /// Its numbers as a vector or an array. One number fills a vector.
    Collect,
    /// A function of one or two vectors.
    OfVectors(fn(DVec3, DVec3) -> DVec3),
    Measure(fn(DVec3, DVec3) -> f64),
    /// The vector times a number.
    Stretch,
    /// Part of the way from one vector to another.
    Mix {
        is_clamped: bool,
    },
    /// From one vector to another. It is negative if that is clockwise about an `Axis`.
    AngleBetween(AngleUnit),
    /// The vector, turned by the rotation or by its inverse.
    Apply,
    ApplyInverse,
    /// The vector, turned by what the other meaning makes of the arguments.
    TurnVector(&'static Op),
    /// Where the rotation takes this direction.
    OwnAxis(DVec3),

    // Rotations made of numbers.
    Identity,
    /// A quaternion's four parts.
    Parts,
    Euler(Angles),
    AxisAngle(AngleUnit, Axis),
    /// One angle about X, Y or Z.
    About(usize, AngleUnit),
    /// An axis times an angle.
    RotationVector,
    /// Modified Rodrigues parameters: an axis times the tangent of a quarter of the angle.
    ModifiedRodrigues,
    Cells(Layout),
    /// The X and Y axes, and perhaps Z, as vectors.
    Basis,
    Look(Look),
    /// The shortest turn from one direction to another.
    Arc(Axis),
    /// Takes one axis to a direction, and a second as near to another as it can.
    Align,
    /// A position, a rotation and a scale, each of which may be missing.
    Compose,

    // Rotations made of others.
    /// The last rotation, as the type of the result.
    Same,
    /// A vector or a quaternion at unit length, or a matrix with no scale.
    Normalize,
    Inverse,
    /// The last two rotations, the second about the axes of this space.
    Product(Space),
    /// What takes the first rotation to the second, about the first one's axes.
    Difference,
    Interpolate(Blend),
    /// From the first rotation towards the second, by at most an angle.
    Towards(AngleUnit),
    ToAngles(Angles),
    /// The rotation as an axis times an angle.
    ToRotationVector,
    /// A quaternion's axis, its angle in radians up to a whole turn, or both in a list.
    ToAxis,
    ToTurnedAngle,
    ToAxisAndAngle,
    /// A list of the position, the quaternion and the scale.
    Decompose,
    /// The angle between two rotations.
    Apart(AngleUnit),

    // Changes to a rotation, a transform or an object.
    /// Turns the first rotation by what the other meaning makes of the arguments. A `Space` among
    /// them wins.
    Turn(Space, &'static Op),
    /// Moves it along the axes of a space.
    Move(Space),
    /// Replaces those of its position, rotation and scale that are given.
    With,
    /// Number `index` of a vector, of three angles, or of x, y, z and w.
    Component(usize),
    /// Gives the same three numbers another order.
    Order(Angles),
    /// Gives the same rotation another order.
    Reorder(Angles),
    /// The direction that a three.js object keeps up when it looks at something.
    UpHint,
    /// Blender's choice of which of an object's three stored rotations counts.
    Mode(Angles),
    /// Sets one of those.
    Store(Stored, &'static Op),
}

impl Op {
    /// Whether it makes a rotation that owes nothing to any other.
    pub fn is_made_of_numbers(self) -> bool {
        use Op::{About, Arc, AxisAngle, Basis, Cells, Euler, Look, Parts, RotationVector};
        matches!(
            self,
            Parts
                | Euler(_)
                | AxisAngle(..)
                | About(..)
                | RotationVector
                | Cells(_)
                | Basis
                | Look(_)
                | Arc(_)
        )
    }
}

/// What an engine does with a direction that is not of unit length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Normalised,
    /// It uses it as it is, and so gives another rotation.
    Trusted,
    /// It reports an error, or gives a matrix that is no rotation.
    Required,
}

/// Points one of an object's axes at something.
#[derive(Clone, Copy)]
pub struct Look {
    pub nose: DVec3,
    /// The axis that stays as near to up as it can. It is also the default for up.
    pub top: DVec3,
    /// Whether the result is the inverse, as a view matrix is.
    pub is_view: bool,
    /// Whether a look straight along up takes the shortest turn. Otherwise it is refused.
    pub survives_poles: bool,
    /// Whether cameras and lights point the opposite axis.
    pub reverses_cameras: bool,
}

impl Look {
    /// Along −Z with Y up, as most cameras do.
    pub const NEG_Z: Self = Self {
        nose: DVec3::NEG_Z,
        top: DVec3::Y,
        is_view: false,
        survives_poles: false,
        reverses_cameras: false,
    };
    pub const Z: Self = Self { nose: DVec3::Z, ..Self::NEG_Z };
    pub const RIGHT_HANDED_VIEW: Self = Self { is_view: true, ..Self::NEG_Z };
    pub const LEFT_HANDED_VIEW: Self = Self { is_view: true, ..Self::Z };
}

#[derive(Clone, Copy)]
pub struct Blend {
    /// Slerp, or else a straight blend of the four parts that is then normalised.
    pub is_spherical: bool,
    /// Whether t is held between 0 and 1.
    pub is_clamped: bool,
    pub takes_short_way: bool,
}

impl Blend {
    pub const SLERP: Self = Self { is_spherical: true, is_clamped: false, takes_short_way: true };
    pub const NLERP: Self = Self { is_spherical: false, ..Self::SLERP };

    pub const fn clamped(self) -> Self {
        Self { is_clamped: true, ..self }
    }

    pub const fn either_way(self) -> Self {
        Self { takes_short_way: false, ..self }
    }
}

/// The forms in which a Blender object stores a rotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    Euler,
    Quaternion,
    AxisAngle,
}
