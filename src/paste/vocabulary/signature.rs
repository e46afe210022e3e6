//! The signature of a call: what it is called on, what it takes and gives, and what it means.

use super::meaning::Op;
use crate::paste::names::key;

/// The type of a value in code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    Vector,
    /// An array or a tuple.
    List,
    /// Three Euler angles that know their order and unit.
    Angles,
    Quaternion,
    Matrix,
    /// A rotation with a position and a scale.
    Transform,
    /// The thing in the scene that is being turned.
    Object,
}

impl Type {
    pub fn is_rotation(self) -> bool {
        !matches!(self, Self::Number | Self::Vector | Self::List)
    }
}

/// What an argument is for, which also gives its type. A meaning finds its arguments by their
/// roles, so engines can share one whatever order they take them in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    // Numbers.
    Number,
    Angle,
    X,
    Y,
    Z,
    W,
    Pitch,
    Yaw,
    Roll,
    /// How far to blend, from 0 to 1.
    Share,

    // Vectors.
    Vector,
    /// A vector, or a letter such as `'Z'`.
    Axis,
    Direction,
    Eye,
    Up,
    From,
    To,
    /// The x, y and z of a quaternion.
    Imaginary,

    // A vector, or three numbers in its place.
    Angles,
    Target,
    /// It need not be known.
    Position,
    /// It need not be known, and can be one number.
    Scale,

    // Lists of numbers.
    /// One number, or a list of any length.
    Numbers,
    Xyzw,
    Wxyz,
    /// All the remaining arguments, as the 9, 12 or 16 cells of a matrix.
    Cells,

    // Rotations.
    Euler,
    Quat,
    Matrix,
    Transform,
    /// Of any type.
    Rotation,
    /// The same, or an array: x y z w, or the rows of a matrix.
    Array,

    // Strings and the constants of enums.
    Order,
    /// The same, or its number in Godot's enum.
    NumberedOrder,
    Space,
    /// The axis of an object that is to point at something, and the one that is to stay up.
    TrackAxis,
    UpAxis,

    // True or false.
    InDegrees,
    ScalarFirst,
    ModelFront,

    /// Something that cannot change the rotation.
    Ignored,
}

impl Role {
    pub fn is_called(self, name: &str) -> bool {
        self.names().iter().any(|own| key(own) == key(name))
    }

    /// What a named argument may call it. The first is also what errors call it.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Number => &["number"],
            Self::Angle => &["angle", "radians", "maxDegreesDelta"],
            Self::X => &["x", "xAngle"],
            Self::Y => &["y", "yAngle"],
            Self::Z => &["z", "zAngle"],
            Self::W => &["w"],
            Self::Pitch => &["pitch", "aj"],
            Self::Yaw => &["yaw", "ak"],
            Self::Roll => &["roll", "ai"],
            Self::Share => &["t", "amount", "weight", "factor"],
            Self::Vector => &["vector", "rotvec"],
            Self::Axis => &["axis"],
            Self::Direction => &["direction", "forward"],
            Self::Eye => &["eye"],
            Self::Up => &["up", "upwards", "worldUp"],
            Self::From => &["from", "fromDirection"],
            Self::To => &["to", "toDirection"],
            Self::Imaginary => &["x y z"],
            Self::Angles => &["three angles", "euler", "eulers", "angles"],
            Self::Target => &["target"],
            Self::Position => &["position", "translation", "location"],
            Self::Scale => &["scale"],
            Self::Numbers => &["numbers", "angles"],
            Self::Xyzw => &["[x, y, z, w]", "quat"],
            Self::Wxyz => &["[w, x, y, z]"],
            Self::Cells => &["9, 12 or 16 numbers", "matrix"],
            Self::Euler => &["Euler angles", "rotation"],
            Self::Quat => &["quaternion", "rotation", "orientation"],
            Self::Matrix => &["matrix"],
            Self::Transform => &["transform"],
            Self::Rotation | Self::Array => &["rotation"],
            Self::Order | Self::NumberedOrder => &["order", "seq", "axes"],
            Self::Space => &["space", "relativeTo"],
            Self::TrackAxis => &["track"],
            Self::UpAxis => &["up"],
            Self::InDegrees => &["degrees"],
            Self::ScalarFirst => &["scalar_first"],
            Self::ModelFront => &["use_model_front"],
            Self::Ignored => &["anything", "dtype", "size"],
        }
    }
}

/// How the calls of a group are made, and whether they change their receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Functions, constructors and constants, which have no receiver.
    Functions,
    /// They give a new value, and leave their receiver as it is.
    Methods,
    /// They change their receiver.
    Mutators,
    /// Functions that change their first argument, as in C.
    Procedures,
    /// They can be read and assigned. The signature is that of assigning.
    Properties,
}

pub struct Group {
    pub style: Style,
    pub receivers: &'static [Type],
    pub signatures: &'static [Signature],
}

pub struct Signature {
    /// With spaces between names that mean the same.
    pub names: &'static str,
    pub required: &'static [Role],
    pub optional: &'static [Role],
    /// Nothing for the type of the receiver, or else of the first argument that is a rotation.
    pub result: Option<Type>,
    pub meaning: Op,
}

/// A table of signatures. Each group is a [`Style`] with the types of its receivers, and each row is
///
/// ```text
/// "names" (required roles; optional roles) -> result type = meaning;
/// ```
macro_rules! signatures {
    ($($style:ident [$($receiver:ident)*] {$(
        $names:literal ($($required:ident)* $(; $($optional:ident)+)?) $(-> $result:ident)? = $meaning:expr;
    )*})*) => {{
        use $crate::paste::vocabulary::{Group, Role, Signature, Style};
        &[$(Group {
            style: Style::$style,
            receivers: &[$($crate::paste::vocabulary::Type::$receiver),*],
            signatures: &[$(Signature {
                names: $names,
                required: &[$(Role::$required),*],
                optional: &[$($(Role::$optional),+)?],
                result: [$(Some($crate::paste::vocabulary::Type::$result),)? None][0],
                meaning: $meaning,
            }),*],
        }),*]
    }};
}

pub(in crate::paste) use signatures;
