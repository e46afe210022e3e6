//! SciPy's `Rotation`.

use super::prelude::*;

const ANGLES: Angles = Sequence::Spelled(Spelling::ByCase).radians();

pub static SCIPY: Library = Library {
    title: "SciPy",
    language: &PYTHON,
    markers: &[
        "scipy",
        "Rotation.from_",
        "R.from_",
        "Rot.from_",
        "Rotation.identity(",
        "R.identity(",
    ],
    namespaces: "scipy.spatial.transform spatial.transform transform",
    synonyms: &[("Rotation", "R Rot")],
    matrix_product: Algebra::AtSign,
    has_powers: true,
    to_radians: "np.radians({})",
    to_degrees: "np.degrees({})",
    inverse: "{}.inv()",
    invertible: &[Type::Quaternion],
    signatures: signatures! {
        Functions [] {
            "Rotation.identity" () -> Quaternion = Identity;
            "Rotation.from_euler" (Order Numbers; InDegrees) -> Quaternion = Euler(ANGLES);
            "Rotation.from_quat" (Xyzw; ScalarFirst) -> Quaternion = Parts;
            "Rotation.from_rotvec" (Vector; InDegrees) -> Quaternion = RotationVector;
            "Rotation.from_mrp" (Vector) -> Quaternion = ModifiedRodrigues;
            "Rotation.from_matrix" (Array) -> Quaternion = Same;
        }
        Methods [Quaternion] {
            "inv" () = Inverse;
            "apply" (Vector) -> Vector = Apply;
            "as_euler" (Order; InDegrees) -> Angles = ToAngles(ANGLES);
            "as_quat" (; ScalarFirst) = Same;
            "as_matrix" () -> Matrix = Same;
            "as_rotvec" (; InDegrees) -> Vector = ToRotationVector;
        }
    },
    ..Library::EMPTY
};
