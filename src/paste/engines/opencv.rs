//! OpenCV: its quaternions in C++, and rotation vectors, which code for any engine may use.

use super::prelude::*;

const RVEC: &str =
    "solvePnP's rvec takes the world to the camera; the camera's own orientation is its inverse";
const ANGLES: Angles = Sequence::Spelled(Spelling::ByCase).radians();

pub static ENGINE: Engine = Engine {
    convention: Convention::OPENCV,
    libraries: &[&OPENCV],
    habits: Habits {
        quaternion: "cv::Quatd({w}, {x}, {y}, {z})",
        euler: "cv::Quatd::createFromEulerAngles(cv::Vec3d({a}, {b}, {c}), cv::QuatEnum::EXT_XYZ)",
        axis_angle: "cv::Quatd::createFromAngleAxis({a}, {v})",
        vector: "cv::Vec3d({x}, {y}, {z})",
        is_w_first: true,
        angles_note: "read as Euler angles; for a rotation vector, label it (rvec = …)",
        ..Habits::USUAL
    },
};

static OPENCV: Library = Library {
    title: "OpenCV",
    namespaces: "cv",
    synonyms: &[
        ("Quatd", "Quatf Quat"),
        ("Vec3d", "Vec3f"),
        ("Matx33d", "Matx33f Matx44d Matx44f"),
    ],
    enums: "QuatEnum. cv.QuatEnum.",
    to_radians: "{} * CV_PI / 180",
    to_degrees: "{} * 180 / CV_PI",
    inverse: "{}.inv()",
    caveats: &[("Quatd.createFromRvec Rodrigues", RVEC)],
    signatures: signatures! {
        Functions [] {
            "Vec3d" (X Y Z) -> Vector = Collect;
            "Matx33d" (Cells) -> Matrix = Cells(Rows);
            "Quatd" (W X Y Z) -> Quaternion = Parts;
            "Quatd.createFromEulerAngles" (Angles Order) -> Quaternion = Euler(ANGLES);
            "Quatd.createFromAngleAxis" (Angle Axis) -> Quaternion = AxisAngle(Radians, Normalised);
            "Quatd.createFromRvec" (Vector) -> Quaternion = RotationVector;
            "Rodrigues" (Vector; Ignored) -> Matrix = RotationVector;
            "Quatd.createFromRotMat" (Matrix) -> Quaternion = Same;
            "Quatd.createFromXRot" (Angle) -> Quaternion = X;
            "Quatd.createFromYRot" (Angle) -> Quaternion = Y;
            "Quatd.createFromZRot" (Angle) -> Quaternion = Z;
            "Quatd.slerp" (Quat Quat Share) = SLERP;
        }
        Methods [Quaternion Matrix] {
            "inv conjugate t" () = Inverse;
        }
        Methods [Quaternion] {
            "normalize" () = Normalize;
            "toRotMat3x3" () -> Matrix = Same;
        }
        Properties [Quaternion] {
            "x" (Number) = Component(0);
            "y" (Number) = Component(1);
            "z" (Number) = Component(2);
            "w" (Number) = Component(3);
        }
    },
    types: &[
        ("Quatd Quatf", Printed::Quaternion(WFirst)),
        ("Matx33d Matx33f Matx44d Matx44f", Printed::Matrix(Rows)),
    ],
    ..Library::EMPTY
};

pub static CV2: Library = Library {
    title: "OpenCV",
    language: &PYTHON,
    markers: &["Rodrigues("],
    namespaces: "cv2 cv",
    matrix_product: Algebra::AtSign,
    caveats: &[("Rodrigues rvec rvecs", RVEC)],
    to_radians: "np.radians({})",
    to_degrees: "np.degrees({})",
    signatures: signatures! {
        Functions [] {
            "Rodrigues" (Vector) -> Matrix = RotationVector;
            "Rodrigues" (Array) -> Matrix = Same;
        }
        Methods [Matrix] {
            // Rodrigues gives a pair, of which the second is a Jacobian.
            "0" () = Same;
        }
    },
    fields: &[("rvec rvecs", Field::As(Printed::RotationVector))],
    ..Library::EMPTY
};
