//! Rotations given by a quaternion, an axis or directions.

use super::error::{ReadError, Result};
use super::evaluate::Reader;
use super::number::{Number, rounding};
use super::reading::{Reading, UNIT_TOLERANCE, Written, direction};
use super::value::{Numbers, forbid_units};
use crate::rotation::AngleUnit;
use glam::{DMat3, DQuat, DVec3};

impl Reader {
    pub fn quaternion(
        &mut self,
        numbers: &Numbers,
        is_w_first: bool,
        title: &str,
    ) -> Result<Reading> {
        let names = if is_w_first { ["w", "x", "y", "z"] } else { ["x", "y", "z", "w"] };
        let mut parts = numbers.exactly(names)?;
        forbid_units(&parts)?;
        parts.rotate_left(is_w_first.into());
        let order =
            if numbers.labels().count() >= 3 { "by its labels".into() } else { names.join(" ") };
        let (reading, length) = Reading::quaternion(parts, &format!("{title}, {order}"))?;
        if (length - 1.0).abs() > UNIT_TOLERANCE {
            self.note(format!("the quaternion had length {:?} and was normalised", length as f32));
        }
        Ok(reading)
    }

    pub fn axis_angle(
        &mut self,
        axis: [Number; 3],
        angle: Number,
        unit: AngleUnit,
        title: &str,
    ) -> Result<Reading> {
        forbid_units(&axis)?;
        self.note_unit_mismatch(&[angle], unit, title);
        let unit = angle.stated_unit.unwrap_or(unit);
        let vector = DVec3::from(axis.map(|part| part.value));
        let radians = unit.to_radians(angle.value);
        let axis_error =
            DVec3::from_slice(&rounding(&axis, 0.0)).length() / vector.length().max(1e-300);
        let tolerance =
            2.0 * axis_error + unit.to_radians(rounding(&[angle], unit.whole_rounding())[0]);
        Ok(Reading {
            tolerance,
            ..about(direction(vector)?, radians, format!("{title}, axis and angle, {unit}"))
        })
    }
}

fn about(axis: DVec3, radians: f64, read_as: String) -> Reading {
    Reading::new(
        DQuat::from_axis_angle(axis, radians),
        Written::AxisAngle { axis, radians },
        read_as,
    )
}

/// Brackets and labels win over `is_angle_first`.
pub fn axis_and_angle(numbers: &Numbers, is_angle_first: bool) -> Result<([Number; 3], Number)> {
    if numbers.len() != 4 {
        return Err(numbers.count_error("4", "x y z degrees"));
    }
    let is_angle_first = numbers.shape == [1, 3] || (is_angle_first && numbers.shape != [3, 1]);
    let mut names = ["x", "y", "z", "angle"];
    names.rotate_right(is_angle_first.into());
    let mut numbers = numbers.clone();
    for cell in &mut numbers.cells {
        match cell.label.as_deref() {
            Some("axis") => cell.label = Some("x".into()),
            Some("degrees") => {
                cell.label = Some("angle".into());
                cell.number.stated_unit.get_or_insert(AngleUnit::Degrees);
            }
            _ => {}
        }
    }
    let mut parts = numbers.exactly(names)?;
    parts.rotate_left(is_angle_first.into());
    let [x, y, z, angle] = parts;
    Ok(([x, y, z], angle))
}

pub fn rotation_vector(numbers: &Numbers, title: &str) -> Result<Reading> {
    let parts = numbers.exactly(["x", "y", "z"])?;
    forbid_units(&parts)?;
    let unit = numbers.options.unit.unwrap_or(AngleUnit::Radians);
    let vector = DVec3::from(parts.map(|part| part.value));
    let axis = direction(vector).unwrap_or(DVec3::X);
    let length = vector.dot(axis);
    if !length.is_finite() {
        return Err(ReadError::NotFinite("the vector's length".into()));
    }
    let tolerance = unit.to_radians(DVec3::from_slice(&rounding(&parts, 0.0)).length());
    Ok(Reading {
        tolerance,
        ..about(axis, unit.to_radians(length), format!("{title}, an axis times {unit}"))
    })
}

/// Turns `nose` to the first vector, and `top` as near as it can to the second, or to itself.
pub fn look(numbers: &Numbers, nose: DVec3, top: DVec3, title: &str) -> Result<Reading> {
    let forward = direction(numbers.vector(0))?;
    let up = if numbers.len() == 6 { direction(numbers.vector(3))? } else { top };
    let side = up
        .cross(forward)
        .try_normalize()
        .filter(|_| up.cross(forward).length() > 1e-9)
        .ok_or(ReadError::Parallel)?;
    let from = DMat3::from_cols(top.cross(nose), top, nose);
    let to = DMat3::from_cols(side, forward.cross(side), forward);
    let rotation = DQuat::from_mat3(&(to * from.transpose())).normalize();
    Ok(from_directions(rotation, numbers, format!("{title}, looking along a direction")))
}

pub fn arc(numbers: &Numbers, title: &str) -> Result<Reading> {
    let (from, to) = (direction(numbers.vector(0))?, direction(numbers.vector(3))?);
    if from.dot(to) < -1.0 + 1e-12 {
        return Err(ReadError::Parallel);
    }
    let read_as = format!("{title}, the shortest turn between two directions");
    Ok(from_directions(DQuat::from_rotation_arc(from, to), numbers, read_as))
}

fn from_directions(rotation: DQuat, numbers: &Numbers, read_as: String) -> Reading {
    let tolerance = 2.0 * rounding(&numbers.numbers(), 0.0).into_iter().fold(0.0, f64::max);
    Reading { tolerance, ..Reading::new(rotation, Written::Quaternion, read_as) }
}
