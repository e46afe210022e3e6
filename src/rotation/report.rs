//! One rotation in every form, for the converter and the inspectors.

use super::{AngleUnit, Convention};
use glam::{DMat3, DQuat, DVec3};
use serde::Serialize;

/// The fields are the keys of `tumble convert --json`.
#[derive(Debug, Serialize)]
pub struct Report {
    pub quat: [f64; 4],
    pub euler: [f64; 3],
    pub axis: [f64; 3],
    pub degrees: f64,
    pub matrix: [[f64; 3]; 3],
    pub forward: [f64; 3],
    pub up: [f64; 3],
    pub right: [f64; 3],
    pub gimbal_lock: bool,
    #[serde(skip)]
    convention: Convention,
}

impl Report {
    /// Describes the unit quaternion `q`, given in the axes of `from`, as `to` would write it.
    pub fn new(q: DQuat, from: &Convention, to: &Convention) -> Self {
        let q = from.exact_convert(q.normalize(), to);
        let (axis, angle) = if q.w < 0.0 { -q } else { q }.to_axis_angle();
        let direction = |column: usize| tidy((q * to.basis().col(column).as_dvec3()).to_array());
        Self {
            quat: tidy(q.to_array()),
            euler: tidy(to.exact_angles(q)),
            axis: tidy(axis.normalize_or(DVec3::X).to_array()),
            degrees: tidy([angle.to_degrees()])[0],
            matrix: DMat3::from_quat(q).transpose().to_cols_array_2d().map(tidy),
            right: direction(0),
            up: direction(1),
            forward: direction(2),
            gimbal_lock: to.is_gimbal_locked(q.as_quat()),
            convention: *to,
        }
    }

    /// Each form as a label that gives its order and unit, and its numbers.
    pub fn rows(&self) -> Vec<(String, String)> {
        let [x, y, z, w] = self.quat;
        let axis_angle = format!("{}, {}", list(&self.axis, 6), decimal(self.degrees, 4));
        let matrix = self.matrix.map(|row| format!("[{}]", list(&row, 6))).join("\n");
        vec![
            ("quaternion (x y z w)".into(), list(&self.quat, 7)),
            ("quaternion (w x y z)".into(), list(&[w, x, y, z], 7)),
            self.euler_row(),
            ("axis, angle (x y z, degrees)".into(), axis_angle),
            ("matrix (rows; column vectors)".into(), matrix),
            ("forward (x y z)".into(), list(&self.forward, 6)),
            ("up (x y z)".into(), list(&self.up, 6)),
            ("right (x y z)".into(), list(&self.right, 6)),
            (format!("paste into {}", self.convention.name()), self.source_line()),
        ]
    }

    pub fn euler_row(&self) -> (String, String) {
        let (names, unit) = (self.convention.angle_names().join(" "), self.convention.unit());
        let decimals = if unit == AngleUnit::Radians { 6 } else { 4 };
        (format!("euler ({names}, {unit})"), list(&self.euler, decimals))
    }

    pub fn lock_warning(&self) -> Option<&'static str> {
        self.gimbal_lock.then_some(
            "gimbal lock: two of these angles turn about the same axis, so only their sum or \
             difference counts",
        )
    }

    fn source_line(&self) -> String {
        // `1f` is not a literal in C++, and a rotator holds integers.
        let literal = |value: f64, decimals: usize| match decimal(value, decimals) {
            whole if decimals > 0 && !whole.contains('.') => whole + ".0",
            text => text,
        };
        let angle_decimals = if self.convention.unit() == AngleUnit::Rotator { 0 } else { 4 };
        let quat = self.quat.map(|part| literal(part, 7));
        let angles = self.euler.map(|angle| literal(angle, angle_decimals));
        ["{x}", "{y}", "{z}", "{w}", "{a}", "{b}", "{c}"]
            .into_iter()
            .zip(quat.iter().chain(&angles))
            .fold(self.convention.source_line.to_owned(), |line, (key, text)| {
                line.replace(key, text)
            })
    }
}

/// Drops rounding noise, and the sign of a zero.
fn tidy<const N: usize>(values: [f64; N]) -> [f64; N] {
    values.map(|value| (value * 1e10).round() / 1e10 + 0.0)
}

fn decimal(value: f64, decimals: usize) -> String {
    let scale = 10_f64.powi(decimals as i32);
    ((value * scale).round() / scale + 0.0).to_string()
}

/// The `values`, rounded to at most `decimals` places and separated by commas.
pub fn list(values: &[f64], decimals: usize) -> String {
    values.iter().map(|&value| decimal(value, decimals)).collect::<Vec<_>>().join(", ")
}
