//! The convex hull and the inertia of a piece.

use super::solid::Solid;
use super::source::Source;
use crate::geometry::{extremes, spiral};
use crate::sim::{Shape, ShapeError};
use glam::{Mat3A, Vec3, Vec3A};
use parry3d::mass_properties::MassProperties;
use std::sync::LazyLock;

/// A hull is built from the mesh's farthest point in each of this many directions.
const DIRECTIONS: usize = 160;
/// A hull whose inner radius is under `THINNEST` is padded by `PADDING`. Both are in working units.
const THINNEST: f32 = 0.3;
const PADDING: f32 = 0.5;

/// The convex hull and the inertia of a `solid`, in the caller's frame.
pub fn shape(solid: &Solid, source: &Source) -> Result<Shape, ShapeError> {
    let unit = source.unit();
    let points =
        Vec::from_iter(solid.points.iter().map(|&it| source.to_caller.transform_point3(it)));
    let mass = mass(solid, &points);
    // Ignore the mesh's own mass if its volume is tiny, as for a two-sided sheet, which is closed
    // but encloses next to nothing.
    let mass = mass.filter(|mass| mass.mass() > unit.powi(3));
    static SPIRAL: LazyLock<Vec<Vec3>> = LazyLock::new(|| spiral(DIRECTIONS).collect());
    let extremes = extremes(&points, &SPIRAL);
    let corners: Vec<Vec3> = extremes.iter().map(|&(point, _)| point).collect();
    match Shape::new(&corners, mass) {
        Ok(shape) if shape.inner_radius() > THINNEST * unit => Ok(shape),
        _ => {
            let length = corners.iter().map(|it| it.distance(corners[0])).fold(0.0, f32::max);
            let padding = (PADDING * unit).max(1e-3 * length);
            let padded = extremes.iter().map(|&(point, direction)| point + direction * padding);
            Shape::from_points(&Vec::from_iter(padded))
        }
    }
}

/// The mass of the closed faces at a density of 1, as a sum of tetrahedra from one of their `points`.
/// The covariance of a tetrahedron of volume V with corners 0, a, b and c is
/// V/20 · (aaᵀ + bbᵀ + ccᵀ + ssᵀ), where s = a + b + c.
fn mass(solid: &Solid, points: &[Vec3]) -> Option<MassProperties> {
    let apex = Vec3A::from(*points.first()?);
    let outer = |v: Vec3A| Mat3A::from_cols(v * v.x, v * v.y, v * v.z);
    let (mut volume, mut moment, mut covariance) = (0.0, Vec3A::ZERO, Mat3A::ZERO);
    // Sum in batches, so that a million small terms are not lost to rounding in one large `f32`.
    for batch in solid.faces.chunks(1024) {
        let mut sums = (0.0, Vec3A::ZERO, Mat3A::ZERO);
        for face in batch.iter().filter(|face| face.role.is_closed()) {
            let [a, b, c] = solid.points_of(face);
            let from_apex = |point: u32| Vec3A::from(points[point as usize]) - apex;
            let (a, b, c) = (from_apex(a), from_apex(b), from_apex(c));
            let six_volumes = a.dot(b.cross(c));
            sums.0 += six_volumes;
            sums.1 += (a + b + c) * six_volumes;
            sums.2 += (outer(a) + outer(b) + outer(c) + outer(a + b + c)) * six_volumes;
        }
        volume += sums.0 / 6.0;
        moment += sums.1 / 24.0;
        covariance += sums.2 / 120.0;
    }
    let centre = moment / volume;
    let central = covariance - outer(centre) * volume;
    let trace = central.x_axis.x + central.y_axis.y + central.z_axis.z;
    // The eigenvectors are found at a scale of 1, where no tolerance depends on the caller's units.
    let inertia = Mat3A::IDENTITY - central / trace;
    (volume > 0.0 && trace > 0.0 && inertia.is_finite()).then(|| {
        let centre = Vec3::from(apex + centre);
        let unit = MassProperties::with_inertia_matrix(centre, volume, inertia.into());
        let moments = unit.principal_inertia() * trace;
        MassProperties::with_principal_inertia_frame(
            centre,
            volume,
            moments,
            unit.principal_inertia_local_frame,
        )
    })
}
