//! One API: an engine's own, or a library that any engine may use.

use super::language::{CPP, Language};
use super::printed::{Field, Printed};
use super::signature::{Group, Type};
use crate::paste::euler::Angles;

/// Where a field holds several names, they have spaces between them. In a template, {} is the operand.
#[derive(Clone, Copy)]
pub struct Library {
    pub title: &'static str,
    pub language: &'static Language,
    /// Text that gives away that code is for this library.
    pub markers: &'static [&'static str],
    /// What may stand before its names, such as `THREE`.
    pub namespaces: &'static str,
    /// A type's name in `signatures`, and its other names.
    pub synonyms: &'static [(&'static str, &'static str)],
    /// How the constants of its enums begin.
    pub enums: &'static str,
    pub signatures: &'static [Group],
    /// Calls that cannot change the rotation.
    pub harmless: &'static str,
    /// Whether a script can name its own object's members with nothing before them.
    pub has_implicit_self: bool,
    pub quaternion_product: Algebra,
    pub matrix_product: Algebra,
    /// Whether `**` raises a rotation to a power.
    pub has_powers: bool,
    /// Whether `a *= b` of quaternions is `a = b * a`.
    pub reverses_compound_product: bool,
    /// Whether a quaternion that is used as a sequence has w first.
    pub is_w_first: bool,
    /// Whether an object keeps its scale in its matrix, so that a turn about its own axes can shear it.
    pub scales_basis: bool,
    /// What its own type of Euler angles holds, if it has one.
    pub angles: Option<Angles>,
    pub read_back: ReadBack,
    /// Names, and what anyone who pastes one should know.
    pub caveats: &'static [(&'static str, &'static str)],

    // For mending code.
    pub to_radians: &'static str,
    pub to_degrees: &'static str,
    /// The inverse of a rotation, or nothing, and the types that it is for.
    pub inverse: &'static str,
    pub invertible: &'static [Type],
    /// An order such as YXZ as an argument, or nothing.
    pub order_argument: &'static str,
    /// What follows an object's name in a statement that sets its order, or nothing.
    pub set_order: &'static str,
    pub twins: &'static [Twin],

    // For reading data.
    pub types: &'static [(&'static str, Printed)],
    pub fields: &'static [(&'static str, Field)],
}

impl Library {
    pub const EMPTY: Self = Self {
        title: "",
        language: &CPP,
        markers: &[],
        namespaces: "",
        synonyms: &[],
        enums: "",
        signatures: &[],
        harmless: "",
        has_implicit_self: false,
        quaternion_product: Algebra::RightFirst,
        matrix_product: Algebra::RightFirst,
        has_powers: false,
        reverses_compound_product: false,
        is_w_first: false,
        scales_basis: false,
        angles: None,
        read_back: ReadBack::Signed,
        caveats: &[],
        to_radians: "{} * M_PI / 180",
        to_degrees: "{} * 180 / M_PI",
        inverse: "",
        invertible: &[Type::Quaternion, Type::Matrix, Type::Transform],
        order_argument: "",
        set_order: "",
        twins: &[],
        types: &[],
        fields: &[],
    };

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }

    pub fn caveat(&self, name: &str) -> Option<&'static str> {
        let has_name = |names: &str| names.split(' ').any(|own| own.eq_ignore_ascii_case(name));
        self.caveats.iter().find(|(names, _)| has_name(names)).map(|&(_, caveat)| caveat)
    }
}

/// What `a * b` means for two rotations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algebra {
    /// It applies `b` first, as Hamilton's product does.
    RightFirst,
    /// It applies `a` first, as for matrices that multiply row vectors.
    LeftFirst,
    /// `a @ b` applies `b` first, and `*` multiplies cell by cell.
    AtSign,
    /// The language has no such operator for them.
    Missing,
    Unconfirmed,
}

/// Which of a rotation's many triples of Euler angles an engine gives back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReadBack {
    /// The middle angle is within ±90°, and the others within ±180°.
    Signed,
    /// The same, but an object that was given angles gives those back.
    KeptOrSigned,
    /// An object gives back its own. Otherwise it is the triple with the smallest sum.
    KeptOrSmallest,
    /// As `Signed`, and then each is brought between 0° and 360°.
    Positive,
}

/// A call, and the one that someone who wrote it may have meant. {} is its arguments.
#[derive(Clone, Copy)]
pub enum Twin {
    /// The same turn about other axes.
    OtherSpace(&'static str, &'static str),
    /// The same product in the other order.
    OtherOrder(&'static str, &'static str),
}
