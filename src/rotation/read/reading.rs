//! A rotation that was read, and how.

use super::error::{ReadError, Result};
use super::number::{Number, rounding};
use super::table::Library;
use crate::rotation::{Convention, Turns};
use glam::{DQuat, DVec3, DVec4};

/// Lengths this close to 1 are rounding in the last printed digit, and not worth a note.
pub const UNIT_TOLERANCE: f64 = 1e-4;

/// The numbers that a rotation was given by, where the rotation alone does not tell them.
#[derive(Clone, Copy, Debug)]
pub enum Written {
    Angles { turns: Turns, radians: [f64; 3] },
    AxisAngle { axis: DVec3, radians: f64 },
    Quaternion,
    Matrix,
}

#[derive(Clone, Debug)]
pub struct Reading {
    /// A unit quaternion.
    pub rotation: DQuat,
    /// Such as "Blender Euler, radians, order XYZ".
    pub read_as: String,
    pub written: Written,
    /// How far the rounding of its digits may have turned it, in radians.
    pub tolerance: f64,
    /// What the reader should know.
    pub notes: Vec<String>,
    /// What made it, if it says.
    pub(super) library: Option<&'static Library>,
    /// For finding its methods.
    pub(super) type_name: String,
    /// Whether it had a scale that differs between its axes.
    pub(super) is_stretched: bool,
}

impl Reading {
    pub(super) fn new(rotation: DQuat, written: Written, read_as: impl Into<String>) -> Self {
        Self {
            rotation,
            read_as: read_as.into(),
            written,
            tolerance: 0.0,
            notes: Vec::new(),
            library: None,
            type_name: String::new(),
            is_stretched: false,
        }
    }

    pub(super) fn identity() -> Self {
        Self::new(DQuat::IDENTITY, Written::Quaternion, "the identity")
    }

    /// The engine that the text belongs to, if it says and that is not `from`.
    pub fn foreign_engine(&self, from: &Convention) -> Option<Convention> {
        let engines = self.library?.engines;
        if engines.contains(&from.name()) { None } else { engines.first()?.parse().ok() }
    }

    /// The same, with a new rotation that was worked out from it.
    pub(super) fn derived(self, rotation: DQuat, mut read_as: String) -> Self {
        read_as.truncate(read_as.floor_char_boundary(240));
        let written = match self.written {
            Written::Matrix => Written::Matrix,
            _ => Written::Quaternion,
        };
        Self { rotation: rotation.normalize(), read_as, written, ..self }
    }

    /// `parts` are x, y, z and w. Also gives its length.
    pub(super) fn quaternion(parts: [Number; 4], read_as: &str) -> Result<(Self, f64)> {
        let q = DVec4::from(parts.map(|part| part.value));
        // Dividing by the largest part first keeps the squares from overflowing or vanishing.
        let unit = (q / q.abs().max_element()).try_normalize().ok_or(ReadError::ZeroQuaternion)?;
        let length = q.dot(unit);
        let tolerance = 2.0 * DVec4::from_slice(&rounding(&parts, 0.0)).length() / length;
        let reading = Self::new(DQuat::from_vec4(unit), Written::Quaternion, read_as);
        Ok((Self { tolerance, ..reading }, length))
    }
}

pub(super) fn direction(vector: DVec3) -> Result<DVec3> {
    (vector / vector.abs().max_element()).try_normalize().ok_or(ReadError::ZeroAxis)
}
