//! Rotations given by a matrix or a transform, and what is left out of them.

use super::error::{ReadError, Result};
use super::evaluate::Reader;
use super::meaning::Layout;
use super::number::rounding;
use super::reading::{Reading, UNIT_TOLERANCE, Written};
use super::value::{Numbers, forbid_units};
use crate::rotation::report::list;
use glam::{DMat3, DMat4, DQuat, DVec3, DVec4, Vec4Swizzles};

/// The largest error in MᵀM that is still a rotation printed to two decimals.
const ORTHOGONAL_TOLERANCE: f64 = 0.03;

/// The row and column of a label such as `m12`.
fn cell_of(label: &str) -> Option<[usize; 2]> {
    let [_, row @ b'0'..=b'4', column @ b'0'..=b'4'] = *label.as_bytes() else { return None };
    Some([row, column].map(|digit| usize::from(digit - b'0')))
}

pub fn has_cell_labels(numbers: &Numbers) -> bool {
    numbers.labels().any(|label| cell_of(label).is_some())
}

/// Whether its cells are labelled from 1, as in XNA's `M11`.
pub fn counts_from_one(numbers: &Numbers) -> bool {
    has_cell_labels(numbers) && numbers.labels().filter_map(cell_of).all(|cell| !cell.contains(&0))
}

/// The numbers as they stand, with each listed row a row. What is not given is the identity's.
pub fn grid(numbers: &Numbers, is_tall: bool) -> Result<DMat4> {
    let mut rows = DMat4::IDENTITY.to_cols_array_2d();
    let width = if numbers.len() == 9 || (numbers.len() == 12 && is_tall) { 3 } else { 4 };
    let first = usize::from(counts_from_one(numbers));
    let mut given = [[false; 4]; 4];
    for (index, cell) in numbers.cells.iter().enumerate() {
        let label = cell.label.clone().unwrap_or_default();
        let place = match &cell.label {
            Some(label) => cell_of(label)
                .map(|place| place.map(|i| i - first))
                .filter(|place| !place.contains(&4)),
            None => Some([index / width, index % width]),
        };
        let [row, column] = place.ok_or_else(|| ReadError::UnknownLabel {
            label: label.clone(),
            names: "m11 to m33".into(),
        })?;
        if std::mem::replace(&mut given[row][column], true) {
            return Err(ReadError::RepeatedLabel(label));
        }
        rows[row][column] = cell.number.value;
    }
    if !given[..3].iter().all(|row| row[..3] == [true; 3]) {
        return Err(numbers.count_error("9", "m11 to m33"));
    }
    Ok(DMat4::from_cols_array_2d(&rows).transpose())
}

/// A transform has 0 0 0 1 opposite its translation, which shows its layout if it has one.
pub fn layout_shown(grid: &DMat4) -> Option<Layout> {
    let is_empty = |edge: DVec4| edge.xyz().abs_diff_eq(DVec3::ZERO, 1e-6);
    match (is_empty(grid.row(3)), is_empty(grid.w_axis)) {
        (true, false) => Some(Layout::Rows),
        (false, true) => Some(Layout::Axes),
        _ => None,
    }
}

impl Reader {
    /// For 9, 12 or 16 `numbers`.
    pub fn matrix(&mut self, numbers: &Numbers, layout: Layout, title: &str) -> Result<Reading> {
        forbid_units(&numbers.numbers())?;
        let is_godot = layout == Layout::Godot;
        let is_by_axes = match layout {
            _ if has_cell_labels(numbers) && !counts_from_one(numbers) => false,
            Layout::Godot => numbers.shape.first() == Some(&3),
            layout => layout == Layout::Axes,
        };
        let mut transform = grid(numbers, is_by_axes || is_godot)?;
        if is_by_axes {
            transform = transform.transpose();
        } else if is_godot && !has_cell_labels(numbers) {
            transform =
                DMat4::from_mat3_translation(DMat3::from_mat4(transform), transform.row(3).xyz());
        }
        if !transform.row(3).abs_diff_eq(DVec4::W, 1e-4) {
            return Err(ReadError::Projection);
        }
        self.leave_out_translation(&transform.w_axis.xyz().to_array());

        let mut m = DMat3::from_mat4(transform);
        let mut scale = DVec3::new(m.x_axis.length(), m.y_axis.length(), m.z_axis.length());
        if !(scale.is_finite() && scale.min_element() > 1e-100) {
            return Err(ReadError::Scaled(list(&scale.to_array(), 4)));
        }
        let is_scaled = !(scale * scale).abs_diff_eq(DVec3::ONE, ORTHOGONAL_TOLERANCE);
        if !is_scaled {
            scale = DVec3::ONE;
        }
        m *= DMat3::from_diagonal(scale.recip());
        let rotation = self.nearest_rotation(m)?;
        let is_stretched = self.leave_out_scale(&scale.to_array())?;

        let how = match is_by_axes {
            _ if has_cell_labels(numbers) && !is_by_axes => "by its labels",
            true => "one axis after another",
            false => "by rows",
        };
        let cells = numbers
            .numbers()
            .into_iter()
            .filter(|cell| cell.value.abs() <= scale.max_element() * 1.02);
        let error = rounding(&cells.collect::<Vec<_>>(), 0.0).into_iter().fold(0.0, f64::max);
        let reading = Reading::new(rotation, Written::Matrix, format!("{title}, {how}"));
        Ok(Reading { tolerance: 2.0 * error / scale.min_element(), is_stretched, ..reading })
    }

    /// The columns of `m` are about unit.
    fn nearest_rotation(&mut self, mut m: DMat3) -> Result<DQuat> {
        let errors = (m.transpose() * m - DMat3::IDENTITY).to_cols_array();
        let error = errors.into_iter().map(f64::abs).fold(0.0, f64::max);
        if m.determinant() < 0.0 {
            return Err(ReadError::Mirrored);
        }
        if error > ORTHOGONAL_TOLERANCE {
            return Err(ReadError::Sheared(error.min(1.0).asin().to_degrees()));
        }
        if error > UNIT_TOLERANCE {
            self.note(format!(
                "the matrix was {error:.4} from orthogonal; used the nearest rotation"
            ));
        }
        // Newton's iteration for the polar decomposition: each round doubles the correct digits.
        for _ in 0..4 {
            m = (m + m.inverse().transpose()) * 0.5;
        }
        Ok(DQuat::from_mat3(&m).normalize())
    }

    /// A bare 3×3 with scale is more likely some other matrix than a transform.
    pub fn forbid_scale(numbers: &Numbers, layout: Layout) -> Result<()> {
        let m = DMat3::from_mat4(grid(numbers, false)?);
        let m = if layout == Layout::Axes { m.transpose() } else { m };
        let lengths = DVec3::new(m.x_axis.length(), m.y_axis.length(), m.z_axis.length());
        let overlaps = [m.x_axis.dot(m.y_axis), m.y_axis.dot(m.z_axis), m.z_axis.dot(m.x_axis)];
        let is_square = overlaps
            .iter()
            .all(|overlap| overlap.abs() <= ORTHOGONAL_TOLERANCE * lengths.min_element().powi(2));
        if is_square
            && m.determinant() >= 0.0
            && !(lengths * lengths).abs_diff_eq(DVec3::ONE, ORTHOGONAL_TOLERANCE)
        {
            return Err(ReadError::Scaled(list(&lengths.to_array(), 4)));
        }
        Ok(())
    }

    /// With no `values`, they are not known.
    pub fn leave_out_translation(&mut self, values: &[f64]) {
        if values.is_empty() {
            self.note("left out the translation");
        } else if values.iter().any(|&value| value != 0.0) {
            self.note(format!("left out the translation ({})", list(values, 6)));
        }
    }

    /// Returns whether it is uneven.
    pub fn leave_out_scale(&mut self, values: &[f64]) -> Result<bool> {
        let shown = format!("({})", list(values, 4));
        match values.iter().filter(|&&value| value < 0.0).count() {
            0 if values.is_empty() => self.note("left out the scale"),
            0 if values.iter().all(|&value| value == 1.0) => {}
            0 => self.note(format!("left out the scale {shown}")),
            2 => self.note(format!(
                "left out the scale {shown}, whose two minus signs make a further half turn"
            )),
            _ => return Err(ReadError::MirroredScale(shown)),
        }
        Ok(values.iter().any(|value| (value / values[0] - 1.0).abs() > 1e-3))
    }
}
