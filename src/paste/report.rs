//! One rotation in every form, for the converter and the inspectors.

use super::engines;
use super::writing::paste_line;
use crate::rotation::{AngleUnit, Convention};
use crate::text::{decimal, list, tidy};
use glam::{DMat3, DQuat, DVec3};
use serde::Serialize;

/// The fields are the keys of `tumble convert --json`.
#[derive(Debug, Serialize)]
pub struct Report {
    /// x, y, z and w, unless the convention has the modifier `wxyz`.
    pub quat: [f64; 4],
    pub euler: [f64; 3],
    pub axis: [f64; 3],
    pub degrees: f64,
    pub matrix: [[f64; 3]; 3],
    /// As the engine lists it: by rows, or one axis after another.
    pub own_matrix: [[f64; 3]; 3],
    pub forward: [f64; 3],
    pub up: [f64; 3],
    pub right: [f64; 3],
    pub gimbal_lock: bool,
    #[serde(skip)]
    convention: Convention,
    #[serde(skip)]
    rotation: DQuat,
}

impl Report {
    /// Describes the unit quaternion `q`, given in the axes of `from`, as `to` would write it.
    pub fn new(q: DQuat, from: &Convention, to: &Convention) -> Self {
        let q = from.exact_convert(q.normalize(), to);
        let (axis, angle) = if q.w < 0.0 { -q } else { q }.to_axis_angle();
        let direction =
            |column: usize| tidy((q * to.object_basis().col(column).as_dvec3()).to_array());
        let mut quat = tidy(q.to_array());
        if to.given.w_first == Some(true) {
            quat.rotate_right(1);
        }
        let matrix = |lists_axes: bool| {
            let axes = DMat3::from_quat(q);
            if lists_axes { axes } else { axes.transpose() }.to_cols_array_2d().map(tidy)
        };
        Self {
            quat,
            euler: tidy(to.exact_angles(q)),
            axis: tidy(axis.normalize_or(DVec3::X).to_array()),
            degrees: tidy([angle.to_degrees()])[0],
            matrix: matrix(to.given.transposed),
            own_matrix: matrix(engines::of(to).habits.lists_axes),
            right: direction(0),
            up: direction(1),
            forward: direction(2),
            gimbal_lock: to.is_gimbal_locked(q.as_quat()),
            convention: *to,
            rotation: q,
        }
    }

    /// Each form as a label that gives its order and unit, and its numbers.
    pub fn rows(&self) -> Vec<(String, String)> {
        let xyzw @ [x, y, z, w] = self.xyzw();
        let axis_angle = format!("{}, {}", list(&self.axis, 6), decimal(self.degrees, 4));
        let matrix =
            |rows: [[f64; 3]; 3]| rows.map(|row| format!("[{}]", list(&row, 6))).join("\n");
        let name = self.convention.name();
        let layout =
            if self.convention.given.transposed { "row vectors" } else { "column vectors" };
        let own_layout =
            if engines::of(&self.convention).habits.lists_axes { "axes" } else { "rows" };
        vec![
            ("quaternion (x y z w)".into(), list(&xyzw, 7)),
            ("quaternion (w x y z)".into(), list(&[w, x, y, z], 7)),
            self.euler_row(),
            ("axis, angle (x y z, degrees)".into(), axis_angle),
            (format!("matrix (rows; {layout})"), matrix(self.matrix)),
            (format!("matrix as {name} lists it ({own_layout})"), matrix(self.own_matrix)),
            ("forward (x y z)".into(), list(&self.forward, 6)),
            ("up (x y z)".into(), list(&self.up, 6)),
            ("right (x y z)".into(), list(&self.right, 6)),
            (format!("paste into {name}"), self.paste_line()),
        ]
    }

    pub fn xyzw(&self) -> [f64; 4] {
        tidy(self.rotation.to_array())
    }

    pub fn paste_line(&self) -> String {
        paste_line(self.rotation, &self.convention)
    }

    pub fn euler_row(&self) -> (String, String) {
        let (names, unit) = (self.convention.angle_names().join(" "), self.convention.unit());
        let decimals = if unit == AngleUnit::Radians { 6 } else { 4 };
        let order = if self.convention.given.order {
            format!(", {}", self.convention.order_name())
        } else {
            String::new()
        };
        (format!("euler ({names}, {unit}{order})"), list(&self.euler, decimals))
    }

    pub fn lock_warning(&self) -> Option<&'static str> {
        self.gimbal_lock.then_some(
            "gimbal lock: two of these angles turn about the same axis, so only their sum or \
             difference counts",
        )
    }
}
