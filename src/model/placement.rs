//! Any affine transform, as two quaternions and a scale.

use glam::{Affine3A, DMat3, DQuat, DVec3, Quat, Vec3};

/// Applied in this order: `first_rotation`, `scale`, `rotation`, `position`.
///
/// A turned child of an unevenly scaled parent is sheared, which one quaternion and a scale cannot
/// express. The singular value decomposition M = U·Σ·Vᵀ can, and its U and V are rotations.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    pub rotation: Quat,
    pub first_rotation: Quat,
    pub position: Vec3,
    /// Its X is negative for a mirror.
    pub scale: Vec3,
}

impl Placement {
    pub fn new(transform: &Affine3A) -> Self {
        let (mut columns, v) = orthogonalise(&transform.matrix3.as_dmat3());
        let mut scale = DVec3::from(columns.map(DVec3::length));
        if DMat3::from_cols(columns[0], columns[1], columns[2]).determinant() < 0.0 {
            (columns[0], scale.x) = (-columns[0], -scale.x);
        }
        // A flattened axis has no direction left, so U is built from the longest columns.
        let first = scale.abs().max_position();
        let [second, third] = [(first + 1) % 3, (first + 2) % 3];
        let mut u = [DVec3::ZERO; 3];
        u[first] = columns[first].normalize_or(DVec3::AXES[first]);
        let uses_second = scale[second].abs() >= scale[third].abs();
        let guide = if uses_second { columns[second] } else { columns[third].cross(u[first]) };
        let normal = u[first].cross(guide).try_normalize();
        u[third] = normal.unwrap_or_else(|| u[first].any_orthonormal_vector());
        u[second] = u[third].cross(u[first]);
        Self {
            rotation: DQuat::from_rotation_axes(u[0], u[1], u[2]).normalize().as_quat(),
            first_rotation: DQuat::from_rotation_axes(v[0], v[1], v[2]).inverse().as_quat(),
            position: transform.translation.into(),
            scale: scale.as_vec3(),
        }
    }

    pub fn affine(&self) -> Affine3A {
        Affine3A::from_scale_rotation_translation(self.scale, self.rotation, self.position)
            * Affine3A::from_quat(self.first_rotation)
    }

    /// The rotation that is left without the stretch: that of the polar decomposition.
    pub fn net_rotation(&self) -> Quat {
        (self.rotation * self.first_rotation).normalize()
    }
}

/// Jacobi's one-sided method: turns pairs of columns until all are perpendicular. Returns the
/// columns of M·V and of V. Without shear they are perpendicular already, and nothing is done.
fn orthogonalise(m: &DMat3) -> ([DVec3; 3], [DVec3; 3]) {
    let (mut columns, mut v) = ([m.x_axis, m.y_axis, m.z_axis], DVec3::AXES);
    for (i, j) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(18) {
        let (a, b, overlap) =
            (columns[i].length_squared(), columns[j].length_squared(), columns[i].dot(columns[j]));
        // Below this, the overlap is the rounding of f32.
        if overlap * overlap > 1e-12 * a * b {
            let (sin, cos) = (0.5 * (2.0 * overlap / (a - b)).atan()).sin_cos();
            for pair in [&mut columns, &mut v] {
                (pair[i], pair[j]) = (cos * pair[i] + sin * pair[j], cos * pair[j] - sin * pair[i]);
            }
        }
    }
    (columns, v)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            cases: 2000,
            ..Default::default()
        })]

        /// Small whole numbers make many of the matrices singular, mirrored or symmetric.
        #[test]
        fn a_placement_is_its_transform(cells in prop::array::uniform12(-2_i8..=2)) {
            let transform = Affine3A::from_cols_array(&cells.map(f32::from));
            let p = Placement::new(&transform);
            prop_assert!(p.affine().abs_diff_eq(transform, 1e-4), "{p:?}");
        }
    }
}
