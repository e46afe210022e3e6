//! The convex hull and the inertia of a piece.

use super::solid::Solid;
use super::source::Source;
use crate::geometry::spiral;
use crate::sim::{Shape, ShapeError};
use glam::{Mat3A, Vec3, Vec3A, Vec4};
use parry3d::mass_properties::MassProperties;
use std::sync::LazyLock;

/// A hull has the farthest point in each of this many directions.
const DIRECTIONS: usize = 160;
/// The points are searched in runs of this many, and a run is skipped if its box is not far enough out.
const RUN: usize = 32;
const LANES: usize = 4;
/// A hull whose inner radius is under `THINNEST` is padded by `PADDING`. Both are in working units.
const THINNEST: f32 = 0.3;
const PADDING: f32 = 0.5;

/// The convex hull and the inertia of a `solid`, in the caller's frame.
pub fn shape(solid: &Solid, source: &Source) -> Result<Shape, ShapeError> {
    let unit = source.unit();
    let points =
        Vec::from_iter(solid.points.iter().map(|&it| source.to_caller.transform_point3(it)));
    let mass = mass(solid, &points);
    // Two-sided sheets are closed too, but enclose next to nothing.
    let mass = mass.filter(|mass| mass.mass() > unit.powi(3));
    let extremes = extremes(&points);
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
    // Summing in batches keeps the digits of a million small terms.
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

/// For each of many directions, the farthest of the `points` along it, and the direction itself.
fn extremes(points: &[Vec3]) -> Vec<(Vec3, Vec3)> {
    static SPIRAL: LazyLock<Vec<Vec3>> = LazyLock::new(|| spiral(DIRECTIONS).collect());
    // The X, Y and Z of four vectors. The last vector fills any lanes that are left.
    let lanes = |four: &[Vec3]| -> [Vec4; 3] {
        let lane = |lane: usize| four[lane.min(four.len() - 1)];
        std::array::from_fn(|axis| {
            Vec4::new(lane(0)[axis], lane(1)[axis], lane(2)[axis], lane(3)[axis])
        })
    };
    let wide = |vectors: &[Vec3]| Vec::from_iter(vectors.chunks(LANES).map(lanes));
    let dot = |[x, y, z]: &[Vec4; 3], along: Vec3| x * along.x + y * along.y + z * along.z;
    let box_of = |run: &[Vec3]| {
        let (min, max) =
            run.iter().fold((run[0], run[0]), |(min, max), &it| (min.min(it), max.max(it)));
        (min.midpoint(max), (max - min) / 2.0)
    };
    let (middles, half_sizes): (Vec<Vec3>, Vec<Vec3>) = points.chunks(RUN).map(box_of).unzip();
    let (wide_points, wide_middles, wide_half_sizes) =
        (wide(points), wide(&middles), wide(&half_sizes));
    let mut bounds = vec![[0.0; LANES]; wide_middles.len()];
    let farthest = |&direction: &Vec3| {
        for ((bound, middle), half_size) in
            bounds.iter_mut().zip(&wide_middles).zip(&wide_half_sizes)
        {
            *bound = (dot(middle, direction) + dot(half_size, direction.abs())).into();
        }
        let bounds = &bounds.as_flattened()[..middles.len()];
        let reach = |run: usize| {
            let fours = wide_points[run * RUN / LANES..].iter().take(RUN / LANES);
            fours.fold(Vec4::MIN, |most, four| most.max(dot(four, direction))).max_element()
        };
        let highest = bounds.iter().fold(f32::MIN, |most, &it| if it > most { it } else { most });
        let mut best = bounds.iter().position(|&bound| bound == highest)?;
        let mut best_reach = reach(best);
        for (run, &bound) in bounds.iter().enumerate() {
            if bound > best_reach && reach(run) > best_reach {
                (best, best_reach) = (run, reach(run));
            }
        }
        let run = points[best * RUN..].iter().take(RUN).map(|&point| (point.dot(direction), point));
        run.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|(_, point)| (point, direction))
    };
    SPIRAL.iter().filter_map(farthest).collect()
}
