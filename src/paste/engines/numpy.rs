//! NumPy's arrays, as vectors and as matrices that multiply column vectors.

use super::prelude::*;

pub static NUMPY: Library = Library {
    title: "NumPy",
    language: &PYTHON,
    markers: &["np.", "numpy", "array(", "Rodrigues(", "as_matrix("],
    namespaces: "np numpy",
    matrix_product: Algebra::AtSign,
    to_radians: "np.radians({})",
    to_degrees: "np.degrees({})",
    signatures: signatures! {
        Functions [] {
            "array asarray float32 float64" (Numbers; Ignored) -> List = Collect;
            "eye identity" (Number) -> Matrix = Identity;
            "linalg.inv transpose" (Array) -> Matrix = Inverse;
            "dot matmul" (Array Array) -> Matrix = Product(Local);
            "linalg.norm" (Vector) = LENGTH;
            "cross" (Vector Vector) = CROSS;
            // The package numpy-quaternion.
            "np.quaternion" (W X Y Z) -> Quaternion = Parts;
        }
        Methods [Vector List] {
            "ravel flatten reshape astype" (; Ignored Ignored) = Collect;
        }
        Methods [List Matrix] {
            "T transpose" () -> Matrix = Inverse;
            "dot" (Array) -> Matrix = Product(Local);
        }
    },
    types: &[("np.quaternion pyquaternion.Quaternion", Printed::Quaternion(WFirst))],
    ..Library::EMPTY
};
