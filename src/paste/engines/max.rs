//! 3ds Max, by the MAXScript reference. It cannot be run here.

use super::prelude::*;

const ANGLES: Angles = Sequence::Fixed(&Convention::MAX).degrees();
const ANGLE_AXIS: Printed = Printed::AxisAngle { unit: Degrees, is_angle_first: true };

pub static ENGINE: Engine = Engine {
    convention: Convention::MAX,
    libraries: &[&MAX],
    habits: Habits {
        paste: "(eulerAngles {a} {b} {c})",
        quaternion: "(quat ({x}) ({y}) ({z}) ({w}))",
        euler: "(eulerAngles ({a}) ({b}) ({c}))",
        euler_unit: Degrees,
        axis_angle: "(angleAxis ({a}) {v})",
        axis_angle_unit: Degrees,
        vector: "[{x}, {y}, {z}]",
        product: "",
        terminator: "",
        is_degrees_then_axis: true,
        lists_axes: true,
        ..Habits::USUAL
    },
};

static MAX: Library = Library {
    title: "3ds Max",
    language: &MAXSCRIPT,
    quaternion_product: Algebra::Unconfirmed,
    matrix_product: Algebra::LeftFirst,
    angles: Some(ANGLES),
    caveats: &[(
        "quat angleAxis",
        "in 3ds Max, $.rotation and its controller's value are inverses; if the result turns the wrong way, paste $.transform or the angles",
    )],
    to_radians: "(degToRad ({}))",
    to_degrees: "(radToDeg ({}))",
    inverse: "(inverse ({}))",
    signatures: signatures! {
        Functions [] {
            "sin" (Angle) = OfAngle(f64::sin, Degrees);
            "cos" (Angle) = OfAngle(f64::cos, Degrees);
            "tan" (Angle) = OfAngle(f64::tan, Degrees);
            "asin" (Number) = ToAngle(|x| x[0].asin(), Degrees);
            "acos" (Number) = ToAngle(|x| x[0].acos(), Degrees);
            "atan" (Number) = ToAngle(|x| x[0].atan(), Degrees);
            "atan2" (Number Number) = ToAngle(|x| x[0].atan2(x[1]), Degrees);
            "point3" (X Y Z) -> Vector = Collect;
            "x_axis" () = Direction(DVec3::X);
            "y_axis" () = Direction(DVec3::Y);
            "z_axis" () = Direction(DVec3::Z);
            "normalize" (Vector) = Normalize;

            "eulerAngles" (X Y Z) -> Angles = Euler(ANGLES);
            "quat" (X Y Z W) -> Quaternion = Parts;
            "quat angleAxis" (Angle Axis) -> Quaternion = AxisAngle(Degrees, Normalised);
            "matrix3" (Cells) -> Matrix = Cells(Axes);
            "rotateXMatrix" (Angle) -> Matrix = About(0, Degrees);
            "rotateYMatrix" (Angle) -> Matrix = About(1, Degrees);
            "rotateZMatrix" (Angle) -> Matrix = About(2, Degrees);
            "transMatrix" (Position) -> Matrix = Compose;
            "inverse" (Rotation) = Inverse;
        }
        Procedures [Object] {
            "rotate" (Euler) = Turn(World, &Same);
        }
        Properties [Object] {
            "transform" (Matrix) -> Matrix = With;
            "pos position" (Position) = With;
        }
    },
    types: &[
        ("eulerAngles", Printed::Euler(ANGLES)),
        ("angleAxis", ANGLE_AXIS),
        ("quat", Printed::Quaternion(WLast)),
        ("quat", ANGLE_AXIS),
        ("matrix3", Printed::Matrix(Axes)),
    ],
    fields: &[
        ("matrix3", Field::As(Printed::Matrix(Axes))),
        ("angleAxis", Field::As(ANGLE_AXIS)),
        ("quat", Field::As(Printed::Quaternion(WLast))),
    ],
    ..Library::EMPTY
};
