//! What a row of the table can say.

use super::number::Number;
use crate::rotation::{AngleUnit, Convention, Spelling};

/// The meaning of a type, constructor, method or constant.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "the table is constant, and a Box cannot be")]
pub enum Call {
    Constant(Number),
    Function(fn(Number) -> Number),
    /// Changes nothing: a vector, an array, a cast or a `print`.
    Same,
    /// A direction of the engine's world, as multiples of right, up and forward.
    Direction([f64; 3]),
    Axis([f64; 3]),
    Normalize,

    Identity,
    Quaternion(QuaternionOrder),
    Euler(Angles),
    /// An axis and an angle, in either order where the brackets show it.
    AxisAngle {
        unit: AngleUnit,
        is_angle_first: bool,
    },
    /// One angle about X, Y or Z.
    About(usize, AngleUnit),
    /// An axis times an angle in radians.
    RotationVector,
    Matrix(Layout),
    /// Turns this axis to a direction, keeping the top up.
    Look([f64; 3]),
    /// The shortest turn from one direction to another.
    Arc,
    /// Roblox's position, then a quaternion or nine numbers if any.
    CFrame,
    /// One rotation among a translation and a scale, or else a matrix.
    Transform(Layout),
    /// A transform that does not turn.
    Translation,
    Scale,

    Inverse,
    /// `a * b` as Hamilton's product, in the order given or the reverse.
    Product {
        is_reversed: bool,
    },
    Slerp,
    /// Makes this turn before the receiver's own (locally), or after it.
    Turn {
        by: &'static Call,
        is_local: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum QuaternionOrder {
    WFirst,
    WLast,
    /// W first as four arguments, but last in a vector.
    Eigen,
    /// Libraries of both kinds use the name.
    Unknown,
}

#[derive(Clone, Copy)]
pub struct Angles {
    pub sequence: Sequence,
    pub unit: AngleUnit,
}

#[derive(Clone, Copy)]
pub enum Sequence {
    /// That engine's numbers and order, or the order that the text or `--from` gives.
    Of(Convention),
    /// That engine's numbers and order, always.
    Fixed(Convention),
    /// The numbers are for X, Y and Z, and this is the product, outermost first.
    Product(&'static str),
    /// The text spells an order, and the numbers follow its letters.
    Spelled(Spelling),
    /// Unreal's Python and its details panel: roll, pitch, yaw.
    UnrealPanel,
}

/// How a matrix's numbers are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// By rows of a matrix that multiplies column vectors.
    Rows,
    /// One axis after another: columns, or the rows of a matrix that multiplies row vectors.
    Axes,
    /// Rows if they are plain numbers, and axes if they are vectors. The origin is last.
    Godot,
}

/// The meaning of a field, a key or a heading.
#[derive(Clone, Copy)]
pub enum Field {
    /// Its numbers are read as this call's are.
    As(Call),
    /// Three numbers are these angles. Any other count speaks for itself.
    Rotation(Option<Angles>),
    /// Three angles as the engine shows them.
    Euler,
    /// The same, but only a reminder of a rotation that is stored beside it.
    EulerHint,
    Quaternion,
    AxisAngle,
    Matrix,
    /// A position, then roll, pitch and yaw or a quaternion.
    Pose,
    Translation,
    Scale,
    /// Known not to change the rotation.
    Harmless,
    Order,
    Unit,
    InDegrees,
    ScalarFirst,
}

/// What `a * b` applies first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algebra {
    RightFirst,
    /// Matrices that multiply row vectors.
    LeftFirst,
    /// `@` applies the right one first, and `*` multiplies cell by cell.
    AtSign,
    Unconfirmed,
}
