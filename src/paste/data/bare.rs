//! Numbers that no type or field explains. They have one meaning in every engine, and get a note
//! where the engine's own habit differs.

use super::{Form, Numbers, Reader, geometry, matrix};
use crate::paste::vocabulary::Printed;
use crate::paste::{Layout, ReadError, Reading, Result, Sequence};
use crate::rotation::{AngleUnit, Convention};
use std::f64::consts::TAU;

impl Reader {
    /// With no `form`, labels and the count decide.
    pub fn bare(&mut self, numbers: Numbers, form: Option<Form>) -> Result<Reading> {
        if self.is_unreal_transform(&numbers, form) {
            self.context.leave_out_translation(&numbers.values()[..3]);
            self.context.leave_out_scale(&numbers.values()[6..])?;
            let angles = Sequence::Fixed(&Convention::UNREAL).degrees();
            let rotator = Numbers::of(numbers.numbers()[3..6].to_vec());
            return self.angles(&rotator, Some(angles), "Unreal FTransform");
        }
        match form_by_labels(&numbers).or(form).map_or_else(|| self.form_by_count(&numbers), Ok)? {
            Form::Euler => self.bare_angles(&numbers),
            Form::Quat => self.bare_quaternion(&numbers, "a quaternion"),
            Form::AxisAngle => self.bare_axis_angle(&numbers),
            Form::Matrix => self.bare_matrix(numbers),
        }
    }

    /// `FTransform::ToString` gives position | pitch, yaw, roll | scale.
    fn is_unreal_transform(&self, numbers: &Numbers, form: Option<Form>) -> bool {
        let could_be_matrix = || {
            numbers.values().iter().all(|value| value.abs() <= 1.02)
                && numbers.values()[6..] != [1.0; 3]
        };
        numbers.len() == 9
            && numbers.bars == 2
            && self.habits.has_compact_logs
            && !(form == Some(Form::Matrix) && could_be_matrix())
    }

    fn form_by_count(&mut self, numbers: &Numbers) -> Result<Form> {
        let has_unit = |index: usize| numbers.cells[index].number.has_unit();
        match numbers.len() {
            3 => Ok(Form::Euler),
            4 if has_unit(3) || (has_unit(0) && numbers.shape == [1, 3]) => Ok(Form::AxisAngle),
            4 if numbers.shape == [1, 3] => {
                Err(ReadError::Unreadable(numbers.values()[0].to_string()))
            }
            4 if (numbers.vector(0).length() - 1.0).abs() < 0.01
                && numbers.values()[3].abs() > 1.02 =>
            {
                self.note("these four numbers are far from a unit quaternion, and the first three are a unit axis; use --quat to read them as one all the same");
                Ok(Form::AxisAngle)
            }
            4 => Ok(Form::Quat),
            9 | 12 | 16 => Ok(Form::Matrix),
            _ => Err(numbers.count_error("3, 4, 9, 12 or 16", "angles, a quaternion or a matrix")),
        }
    }

    fn bare_angles(&mut self, numbers: &Numbers) -> Result<Reading> {
        let reading = self.angles(numbers, None, &format!("{} angles", self.from.name()))?;
        let (name, habits) = (self.from.name(), self.habits);
        let plain = numbers.cells.iter().filter(|cell| !cell.number.has_unit());
        let largest = plain.map(|cell| cell.number.value.abs()).fold(0.0, f64::max);
        let is_unit_open = !self.from.given.unit
            && numbers.options.unit.is_none()
            && largest > 0.0
            && numbers.cells.last().is_some_and(|cell| cell.number.stated_unit.is_none());
        if is_unit_open && habits.shows_degrees_for_radians {
            self.note(format!("read in degrees, as {name} shows them; its code uses radians, for which use {name},radians"));
        } else if is_unit_open && self.from.unit() == AngleUnit::Radians && largest > TAU {
            self.note(format!(
                "read in radians, but they look like degrees; for those use {name},degrees"
            ));
        }
        if !habits.angles_note.is_empty() && numbers.labels().count() == 0 && largest > 0.0 {
            self.note(habits.angles_note);
        }
        Ok(reading)
    }

    fn bare_quaternion(&mut self, numbers: &Numbers, title: &str) -> Result<Reading> {
        let order = numbers.options.is_w_first.or(self.from.given.w_first);
        let reading = self.quaternion(numbers, order.unwrap_or(false), title)?;
        if order.is_none() && !numbers.has("w") && self.habits.is_w_first {
            let name = self.from.name();
            self.note(format!(
                "read as x y z w; {name} puts w first, for which use {name},wxyz or label it (w=…)"
            ));
        }
        Ok(reading)
    }

    /// For a type whose name libraries of both orders use.
    pub fn unknown_quaternion(&mut self, title: &str, numbers: &Numbers) -> Result<Reading> {
        if self.from.given.w_first.is_none() && !numbers.has("w") {
            let name = self.from.name();
            self.note(format!("{title} was read as x y z w; glm, Eigen and pyquaternion put w first, for which use {name},wxyz"));
        }
        self.bare_quaternion(numbers, title)
    }

    fn bare_axis_angle(&mut self, numbers: &Numbers) -> Result<Reading> {
        let (axis, angle) = geometry::axis_and_angle(numbers, false)?;
        let given = if self.from.given.unit { Some(self.from.unit()) } else { None };
        let unit = angle.stated_unit.or(numbers.options.unit).or(angle.implied_unit).or(given);
        let (name, habits) = (self.from.name(), self.habits);
        if habits.is_degrees_then_axis && numbers.shape.len() == 4 && numbers.labels().count() == 0
        {
            self.note(format!("read as x y z, then the angle; {name} writes the angle first, for which label it (angle=…)"));
        } else if !habits.is_degrees_then_axis && unit.is_none() && angle.value != 0.0 {
            self.note(format!("the angle was read in degrees; for radians, as in {name}'s code, use {name},radians or write rad after it"));
        }
        self.axis_angle(axis, angle, unit.unwrap_or(AngleUnit::Degrees), "bare numbers")
    }

    fn bare_matrix(&mut self, numbers: Numbers) -> Result<Reading> {
        let (name, habits) = (self.from.name(), self.habits);
        let is_labelled = matrix::has_cell_labels(&numbers);
        let is_habitual = |printed| match printed {
            Printed::CFrame => !is_labelled && numbers.shape.len() == numbers.len(),
            _ => !is_labelled && numbers.shape != [4; 3],
        };
        match numbers.len() {
            12 if let Some(printed) =
                habits.twelve_numbers.filter(|&printed| is_habitual(printed))
                && let Some(reading) =
                    self.read_as(printed, &numbers, &format!("{name} transform"))? =>
            {
                return Ok(reading);
            }
            12 if numbers.shape == [3; 4] && !is_labelled => {
                return self.matrix(&numbers, Layout::Axes, "three axes and a position");
            }
            9 | 12 | 16 => {}
            _ => return Err(numbers.count_error("9, 12 or 16", "m11 m12 m13 and so on")),
        }
        let stated = match numbers.len() {
            _ if is_labelled && !matrix::counts_from_one(&numbers) => Some(Layout::Rows),
            16 if let Some(layout) = matrix::layout_shown(&matrix::grid(&numbers, false)?) => {
                Some(layout)
            }
            _ if is_labelled && habits.has_row_vectors => Some(Layout::Axes),
            // As `FMatrix::ToString` prints it.
            16 if habits.has_compact_logs && numbers.shape == [4; 4] && numbers.commas == 0 => {
                Some(Layout::Axes)
            }
            _ => None,
        };
        let layout =
            stated.unwrap_or(if self.from.given.transposed { Layout::Axes } else { Layout::Rows });
        if stated.is_none() && !self.from.given.transposed && habits.lists_axes {
            self.note(format!("read by rows, for column vectors; {name} can list one axis after another, for which use {name},transposed"));
        } else if stated.is_none() && is_labelled {
            self.note(format!("m12 was read as row 1, column 2, for column vectors; for System.Numerics' M12 use {name},transposed"));
        } else if stated.is_none() && numbers.len() == 12 {
            self.note("twelve numbers were read as three rows of four");
        }
        self.context.note_unused_modifier(self.from.given.transposed && layout == Layout::Rows);
        if numbers.len() == 9 && !is_labelled {
            matrix::forbid_scale(&numbers, layout)?;
        }
        self.matrix(&numbers, layout, if numbers.len() == 16 { "a 4×4 matrix" } else { "a matrix" })
    }
}

fn form_by_labels(numbers: &Numbers) -> Option<Form> {
    let has_any = |labels: &[&str]| labels.iter().any(|label| numbers.has(label));
    match numbers.len() {
        _ if matrix::has_cell_labels(numbers) => Some(Form::Matrix),
        4 if has_any(&["angle", "axis", "degrees"]) => Some(Form::AxisAngle),
        4 if numbers.has("w") => Some(Form::Quat),
        ..=3 if has_any(&["pitch", "yaw", "roll", "p", "r"]) => Some(Form::Euler),
        _ => None,
    }
}
