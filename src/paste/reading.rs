//! A rotation that was read, and how.

use super::{Number, ReadError, Result, Step, rounding};
use crate::rotation::{AngleUnit, Convention, Turns, exact_angle_between};
use glam::{DQuat, DVec3, DVec4};

/// Two forms of one rotation may differ by their rounding and this many radians more.
const AGREEMENT: f64 = 2e-4;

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
    /// What the user should know.
    pub notes: Vec<String>,
    /// The turns by which code got there. Data has none.
    pub steps: Vec<Step>,
    /// The engine that the text belongs to, if that is not the one it was read for.
    pub foreign_engine: Option<Convention>,
}

impl Reading {
    pub(super) fn new(rotation: DQuat, written: Written, read_as: impl Into<String>) -> Self {
        Self {
            rotation,
            read_as: read_as.into(),
            written,
            tolerance: 0.0,
            notes: Vec::new(),
            steps: Vec::new(),
            foreign_engine: None,
        }
    }

    pub(super) fn identity() -> Self {
        Self::new(DQuat::IDENTITY, Written::Quaternion, "the identity")
    }

    /// The same, with a new rotation that was worked out from it.
    pub(super) fn derived(self, rotation: DQuat, mut read_as: String) -> Self {
        read_as.truncate(read_as.floor_char_boundary(240));
        let is_matrix = matches!(self.written, Written::Matrix);
        let written = if is_matrix { Written::Matrix } else { Written::Quaternion };
        Self { rotation: rotation.normalize(), read_as, written, ..self }
    }

    /// The rotation in another engine's axes, where the numbers that it was written with mean something else.
    pub fn converted(self, from: &Convention, to: &Convention) -> Self {
        let rotation = from.exact_convert(self.rotation, to);
        if from == to { self } else { Self { rotation, written: Written::Quaternion, ..self } }
    }

    pub(super) fn inverse(self) -> Self {
        let read_as = format!("the inverse of: {}", self.read_as);
        let rotation = self.rotation.inverse();
        self.derived(rotation, read_as)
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

    /// The `angle` is in `unit`, unless it states its own.
    pub(super) fn axis_angle(
        axis: [Number; 3],
        angle: Number,
        unit: AngleUnit,
        title: &str,
    ) -> Result<Self> {
        let unit = angle.stated_unit.unwrap_or(unit);
        let vector = DVec3::from(axis.map(|part| part.value));
        let axis_error =
            DVec3::from_slice(&rounding(&axis, 0.0)).length() / vector.length().max(1e-300);
        let angle_error = unit.to_radians(rounding(&[angle], unit.whole_rounding())[0]);
        let read_as = format!("{title}, axis and angle, {unit}");
        let reading = Self::about(direction(vector)?, unit.to_radians(angle.value), read_as);
        Ok(Self { tolerance: 2.0 * axis_error + angle_error, ..reading })
    }

    /// An axis times an angle in `unit`.
    pub(super) fn rotation_vector(
        parts: [Number; 3],
        unit: AngleUnit,
        title: &str,
    ) -> Result<Self> {
        let vector = DVec3::from(parts.map(|part| part.value));
        let axis = direction(vector).unwrap_or(DVec3::X);
        let length = vector.dot(axis);
        if !length.is_finite() {
            return Err(ReadError::NotFinite("the vector's length".into()));
        }
        let tolerance = unit.to_radians(DVec3::from_slice(&rounding(&parts, 0.0)).length());
        let read_as = format!("{title}, an axis times {unit}");
        Ok(Self { tolerance, ..Self::about(axis, unit.to_radians(length), read_as) })
    }

    fn about(axis: DVec3, radians: f64, read_as: String) -> Self {
        let written = Written::AxisAngle { axis, radians };
        Self::new(DQuat::from_axis_angle(axis, radians), written, read_as)
    }

    /// Whether the two are one rotation, to the digits given.
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        // Whole degrees may be rounded, but two different whole numbers are two rotations.
        let rounding = (self.tolerance + other.tolerance).min(0.5_f64.to_radians());
        exact_angle_between(self.rotation, other.rotation) <= rounding + AGREEMENT
    }

    /// Refuses `other` unless it is the same rotation.
    pub(super) fn require_agreement(&self, other: &Self) -> Result<()> {
        if self.agrees_with(other) {
            return Ok(());
        }
        Err(ReadError::Several {
            degrees: exact_angle_between(self.rotation, other.rotation).to_degrees(),
            first: self.read_as.clone(),
            second: other.read_as.clone(),
        })
    }
}

/// `vector` at unit length, however large or small it is.
pub(super) fn direction(vector: DVec3) -> Result<DVec3> {
    (vector / vector.abs().max_element()).try_normalize().ok_or(ReadError::ZeroAxis)
}
