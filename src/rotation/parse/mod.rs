//! Reads a rotation that someone typed or pasted.

mod values;

use super::{AngleUnit, Convention};
use glam::{DMat3, DQuat, DVec3, DVec4, Vec3};
use values::Value;

/// Lengths this close to 1 are rounding in the last printed digit, and not worth a note.
const UNIT_TOLERANCE: f64 = 1e-4;
/// The largest error in MᵀM that is still a rotation printed to two decimals.
const ORTHOGONAL_TOLERANCE: f64 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Euler,
    Quat,
    AxisAngle,
    Matrix,
}

#[derive(Debug, thiserror::Error, PartialEq)]
pub enum ParseError {
    #[error("cannot read {0:?} as a number, or as the label of one")]
    Unreadable(String),
    #[error("{0} is not a finite number")]
    NotFinite(String),
    #[error(
        "{0:?} looks like a number with a decimal comma; write a decimal point, or separate the \
         values with semicolons"
    )]
    DecimalComma(String),
    #[error("expected {expected} numbers ({names}) but found {found}{hint}")]
    Count { expected: usize, names: String, found: usize, hint: &'static str },
    #[error("the label {label:?} does not fit here; expected {names}")]
    UnknownLabel { label: String, names: String },
    #[error("the label {0:?} names a value that is already given")]
    RepeatedLabel(String),
    #[error("only an angle can have a unit, but {0} has one")]
    MisplacedUnit(f64),
    #[error("a zero quaternion is no rotation; the identity is 0 0 0 1")]
    ZeroQuaternion,
    #[error("a zero axis has no direction to turn about")]
    ZeroAxis,
    #[error("the matrix is mirrored (its determinant is negative); negate one row or column")]
    Mirrored,
    #[error("the matrix is far from orthogonal (off by {0:.3}); remove its scale and shear first")]
    NotOrthogonal(f64),
}

/// A unit quaternion, with what the reader should know of how it was read.
#[derive(Debug)]
pub struct Parsed {
    pub rotation: DQuat,
    pub notes: Vec<String>,
}

impl Form {
    /// The names of the numbers, in the order they are read without labels.
    pub fn names(self, convention: &Convention) -> Vec<&'static str> {
        match self {
            Self::Euler => convention.angle_names().to_vec(),
            Self::Quat => vec!["x", "y", "z", "w"],
            Self::AxisAngle => vec!["x", "y", "z", "degrees"],
            Self::Matrix => vec!["m11", "m12", "m13", "m21", "m22", "m23", "m31", "m32", "m33"],
        }
    }
}

pub fn parse(text: &str, form: Form, convention: &Convention) -> Result<Parsed, ParseError> {
    let values = values::scan(text)?;
    let names = form.names(convention);
    if values.len() != names.len() {
        let commas = values.len() > names.len() && text.contains(',') && !text.contains('.');
        let hint = if commas { "; with decimal commas, separate values by semicolons" } else { "" };
        let (expected, found) = (names.len(), values.len());
        return Err(ParseError::Count { expected, names: names.join(" "), found, hint });
    }
    let mut notes = Vec::new();
    let is_labelled = |name: &str| values.iter().any(|value| value.label.as_deref() == Some(name));
    if form == Form::Quat && *convention == Convention::BLENDER && !is_labelled("w") {
        notes
            .push("read as x y z w; Blender shows w first, so label it (w=…) if you pasted".into());
    }
    if form == Form::Euler && is_labelled("x") && !names.contains(&"x") {
        notes.push("x, y and z were read as the turns about those axes".into());
    }
    let numbers = arrange(&values, form, convention)?;
    let rotation = match form {
        Form::Euler => convention.exact_quat([numbers[0], numbers[1], numbers[2]]),
        Form::Quat => from_components(DVec4::from_slice(&numbers), &mut notes)?,
        Form::AxisAngle => {
            let axis = DVec3::from_slice(&numbers);
            let axis = (axis / axis.abs().max_element()).try_normalize();
            let angle = (numbers[3] % 360.0).to_radians();
            DQuat::from_axis_angle(axis.ok_or(ParseError::ZeroAxis)?, angle)
        }
        Form::Matrix => from_matrix(DMat3::from_cols_slice(&numbers).transpose(), &mut notes)?,
    };
    Ok(Parsed { rotation, notes })
}

/// Puts labelled values in their places, and the others in the places left, in order.
fn arrange(values: &[Value], form: Form, convention: &Convention) -> Result<Vec<f64>, ParseError> {
    let labels = || values.iter().filter_map(|value| value.label.as_deref());
    let y_is_yaw = labels().any(|label| matches!(label, "p" | "r" | "pitch" | "roll"))
        || (!labels().any(|label| matches!(label, "x" | "z"))
            && convention.angle_names().contains(&"yaw"));
    let mut places: Vec<Option<&Value>> = vec![None; values.len()];
    for value in values {
        let Some(label) = &value.label else { continue };
        let meaning = if label == "y" && y_is_yaw && form == Form::Euler { "yaw" } else { label };
        let place =
            place_of(meaning, form, convention).ok_or_else(|| ParseError::UnknownLabel {
                label: label.clone(),
                names: form.names(convention).join(" "),
            })?;
        if places[place].replace(value).is_some() {
            return Err(ParseError::RepeatedLabel(label.clone()));
        }
    }
    let mut unlabelled = values.iter().filter(|value| value.label.is_none());
    let ordered = places.into_iter().filter_map(|value| value.or_else(|| unlabelled.next()));
    let in_own_unit = |(place, value): (usize, &Value)| {
        let Some(typed) = value.unit else { return Ok(value.number) };
        let own = match (form, place) {
            (Form::Euler, _) => convention.unit(),
            (Form::AxisAngle, 3) => AngleUnit::Degrees,
            _ => return Err(ParseError::MisplacedUnit(value.number)),
        };
        Ok(value.number % typed.per_turn() / typed.per_turn() * own.per_turn())
    };
    ordered.enumerate().map(in_own_unit).collect()
}

fn place_of(label: &str, form: Form, convention: &Convention) -> Option<usize> {
    let frame = convention.basis();
    match (form, label) {
        (Form::Euler, "pitch" | "p") => Some(convention.angle_about(frame.x_axis)),
        (Form::Euler, "yaw") => Some(convention.angle_about(frame.y_axis)),
        (Form::Euler, "roll" | "r") => Some(convention.angle_about(frame.z_axis)),
        (Form::Euler, "x") => Some(convention.angle_about(Vec3::X)),
        (Form::Euler, "y") => Some(convention.angle_about(Vec3::Y)),
        (Form::Euler, "z") => Some(convention.angle_about(Vec3::Z)),
        (Form::AxisAngle, "angle") => Some(3),
        (Form::AxisAngle, "axis") => Some(0),
        _ => form.names(convention).iter().position(|name| *name == label),
    }
}

fn from_components(q: DVec4, notes: &mut Vec<String>) -> Result<DQuat, ParseError> {
    // Dividing by the largest part first keeps the squares from overflowing or vanishing.
    let unit = (q / q.abs().max_element()).try_normalize().ok_or(ParseError::ZeroQuaternion)?;
    let length = q.dot(unit);
    if (length - 1.0).abs() > UNIT_TOLERANCE {
        notes.push(format!("the quaternion had length {:?} and was normalised", length as f32));
    }
    Ok(DQuat::from_vec4(unit))
}

fn from_matrix(mut m: DMat3, notes: &mut Vec<String>) -> Result<DQuat, ParseError> {
    let errors = (m.transpose() * m - DMat3::IDENTITY).to_cols_array();
    let error = errors.into_iter().map(f64::abs).fold(0.0, f64::max);
    if m.determinant() < 0.0 {
        return Err(ParseError::Mirrored);
    }
    if error > ORTHOGONAL_TOLERANCE {
        return Err(ParseError::NotOrthogonal(error.min(1e9)));
    }
    if error > UNIT_TOLERANCE {
        notes.push(format!("the matrix was {error:.4} from orthogonal; used the nearest rotation"));
    }
    // Newton's iteration for the polar decomposition: each round doubles the correct digits.
    for _ in 0..4 {
        m = (m + m.inverse().transpose()) * 0.5;
    }
    Ok(DQuat::from_mat3(&m).normalize())
}

#[cfg(test)]
mod tests;
