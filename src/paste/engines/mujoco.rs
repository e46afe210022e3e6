//! MuJoCo's XML. These names mean this only as attributes.

use super::prelude::*;

pub static MUJOCO: Library = Library {
    title: "MuJoCo",
    fields: &[
        ("quat", Field::As(Printed::Quaternion(WFirst))),
        ("euler", Field::As(Printed::Euler(Sequence::Product("XYZ").degrees()))),
        ("axisangle", Field::As(Printed::AxisAngle { unit: Degrees, is_angle_first: false })),
    ],
    ..Library::EMPTY
};
