//! Finds the places in a level where a person can stand, and how far they can walk from there.

use crate::model::LevelModel;
use crate::sim::Level;
use glam::Vec3;

/// A floor's normal has at least this Z, which is a slope of up to 25°.
const FLAT_ENOUGH: f32 = 0.9;
/// A person is tested as a ball of `BODY_RADIUS` centred `BODY_HEIGHT` above the floor, and needs
/// `HEADROOM` clear above the feet. All are in units.
const BODY_RADIUS: f32 = 16.0;
const BODY_HEIGHT: f32 = 36.0;
const HEADROOM: f32 = 76.0;
/// A walk checks for floor every `STRIDE` units, and stops where the floor is more than
/// `UNEVENNESS` units above or below the start.
const STRIDE: f32 = 24.0;
const UNEVENNESS: f32 = 14.0;

/// About `count` points on the level's floors where there is room to stand. `weight` maps a triangle's
/// area to its relative share of the points.
pub fn sample(model: &LevelModel, count: usize, weight: impl Fn(f32) -> f32) -> Vec<Vec3> {
    let floors = || {
        let triangles = model
            .meshes
            .iter()
            .flat_map(|mesh| mesh.triangles.iter().map(move |triangle| (mesh, triangle)));
        triangles.filter_map(|(mesh, triangle)| {
            let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize].position);
            let (normal, twice_area) = (b - a).cross(c - a).normalize_and_length();
            let rise = if mesh.double_sided { normal.z.abs() } else { normal.z };
            (twice_area > 0.0 && rise >= FLAT_ENOUGH)
                .then(|| ([a, b, c], f64::from(weight(0.5 * twice_area))))
        })
    };
    let spacing = floors().map(|(_, weight)| weight).sum::<f64>() / count as f64;
    let mut points = Vec::new();
    let mut passed = 0.5 * spacing;
    let mut nth = 0.0;
    for ([a, b, c], weight) in floors() {
        passed += weight;
        while passed >= spacing {
            passed -= spacing;
            nth += 1.0_f64;
            // Pick an evenly spread point in the triangle: multiples of two irrational numbers fill
            // the unit square evenly, and folding the square in half gives barycentric coordinates.
            let [u, v] = [0.754_877_666, 0.569_840_291].map(|step| (nth * step).fract() as f32);
            let [u, v] = if u + v > 1.0 { [1.0 - u, 1.0 - v] } else { [u, v] };
            points.push(a + (b - a) * u + (c - a) * v);
        }
    }
    points.retain(|&feet| has_room(&model.level, feet));
    // Drop the points that are inside solids, as where a floor runs on under a building. If that
    // would leave under 5% of the points, the level's winding is unreliable, so keep them all.
    let outside: Vec<Vec3> =
        points.iter().copied().filter(|&feet| !is_inside_solid(&model.level, feet)).collect();
    if outside.len() * 20 < points.len() { points } else { outside }
}

fn has_room(level: &Level, feet: Vec3) -> bool {
    level.cast_ray(feet + Vec3::Z, Vec3::Z, HEADROOM).is_none()
        && level.clearance(feet + Vec3::Z * BODY_HEIGHT) > BODY_RADIUS
}

/// Whether `feet` are inside a solid. From there, most of what can be seen is back faces.
fn is_inside_solid(level: &Level, feet: Vec3) -> bool {
    let eye = feet + Vec3::Z * BODY_HEIGHT;
    let (min, max) = level.bounds();
    let sees_back = |way: &&Vec3| {
        level.sweep(eye, eye + **way * min.distance(max), 0.0).is_some_and(|hit| !hit.is_front)
    };
    [Vec3::X, Vec3::Y, Vec3::Z, Vec3::NEG_X, Vec3::NEG_Y].iter().filter(sees_back).count() >= 3
}

/// The point of the floor that is within `tolerance` above or below `point`.
pub fn floor_at(level: &Level, point: Vec3, tolerance: f32) -> Option<Vec3> {
    let above = point + Vec3::Z * tolerance;
    let (drop, normal) = level.cast_ray(above, Vec3::NEG_Z, 2.0 * tolerance)?;
    (normal.z >= FLAT_ENOUGH).then_some(above - Vec3::Z * drop)
}

/// How far a person can walk from `feet` along a level `direction`, up to `limit`, and the floor there.
pub fn walk(level: &Level, feet: Vec3, direction: Vec3, limit: f32) -> (f32, Vec3) {
    let body = feet + Vec3::Z * BODY_HEIGHT;
    let free = limit
        * level.sweep(body, body + direction * limit, BODY_RADIUS).map_or(1.0, |hit| hit.fraction);
    let strides = (free / STRIDE).ceil();
    let mut reached = (0.0, feet);
    for stride in 1..=strides as u32 {
        let distance = free * stride as f32 / strides;
        let Some(floor) = floor_at(level, feet + direction * distance, UNEVENNESS) else { break };
        reached = (distance, floor);
    }
    reached
}
