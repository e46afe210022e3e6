//! Breaks solids that have no joints: into Voronoi shards, or in half.

use super::plane::{Cut, Plane};
use super::solid::Solid;
use glam::{Mat3, Vec3};
use rand::RngExt;
use rand_pcg::Pcg32;
use rayon::prelude::*;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// Each seed is the best of this many random tries: the try that is farthest from the earlier seeds
/// (Mitchell's best candidate). Shards are then uneven, but none is tiny.
const TRIES: usize = 4;
/// The spacing of the seeds grows as (d + core)², where d is the distance from the impact and the
/// core is this share of the solid's size. A seed then needs more tries, since few random points
/// land close to the impact.
const IMPACT_CORE: f32 = 0.1;
const IMPACT_TRIES: usize = 48;
/// The cut behind a face is this share of the way from the trunk's centre to its back, which keeps
/// the cut off eyes that are on the sides of the head.
const FACE_MARGIN: f32 = 0.2;

/// Breaks a solid into the Voronoi cells of `count` random seeds. The cuts use `count`² ids, from
/// `first_id` on.
pub fn shatter(
    solid: &Solid,
    count: usize,
    impact: Option<Vec3>,
    rng: &mut Pcg32,
    first_id: u32,
) -> Vec<Solid> {
    let seeds = seeds(solid, count, impact, rng);
    let cell = |own: usize| {
        let mut others: Vec<usize> = (0..count).filter(|&other| other != own).collect();
        // The nearest seeds' planes take off the most, and leave few triangles for the other planes
        // to test.
        others.sort_by(|&a, &b| {
            seeds[a].distance(seeds[own]).total_cmp(&seeds[b].distance(seeds[own]))
        });
        let mut shard = Cow::Borrowed(solid);
        for other in others {
            let plane = Plane {
                origin: seeds[own].midpoint(seeds[other]),
                normal: (seeds[own] - seeds[other]).normalize_or(Vec3::Z),
            };
            let is_kept: Vec<bool> =
                shard.points.iter().map(|&point| plane.height(point) > 0.0).collect();
            if is_kept.contains(&false) {
                // Both cells give the cut between them the same id.
                let cut = Cut {
                    plane,
                    id: first_id.wrapping_add((own.min(other) * count + own.max(other)) as u32),
                    axis: None,
                };
                shard = Cow::Owned(cut.first(&shard, &is_kept));
            }
        }
        shard.into_owned()
    };
    (0..count).into_par_iter().map(cell).filter(|shard| !shard.faces.is_empty()).collect()
}

/// Random seeds under the surface, about as deep as the solid is thick, so a barrel's seeds are in
/// its wall. The seeds are closer together near an `impact`.
fn seeds(solid: &Solid, count: usize, impact: Option<Vec3>, rng: &mut Pcg32) -> Vec<Vec3> {
    let mut area = 0.0;
    let running_areas: Vec<f32> = solid
        .faces
        .iter()
        .map(|face| {
            area += solid.vector_area(face).length();
            area
        })
        .collect();
    // A ball's radius is three times its volume over its area.
    let depth = 2.5 * solid.volume().max(0.0) / area;
    let core = IMPACT_CORE * solid.bounds().size().length();
    let spacing =
        |point: Vec3| impact.map_or(1.0, |impact| (core + point.distance(impact)).powi(2));
    let mut seeds: Vec<Vec3> = Vec::new();
    for _ in 0..count {
        let tries = (0..if impact.is_some() { IMPACT_TRIES } else { TRIES }).map(|_| {
            let [place, u, v, down] = [0; 4].map(|_| rng.random::<f32>());
            let face = &solid.faces[running_areas.partition_point(|&sum| sum < place * area)];
            let [a, b, c] = solid.positions(face);
            a.lerp(b.lerp(c, v), u.sqrt())
                - solid.vector_area(face).normalize_or_zero() * depth * down * down
        });
        let room = |point: &Vec3| {
            let nearest = seeds.iter().map(|seed| seed.distance(*point)).fold(1e9, f32::min);
            (nearest / spacing(*point)).to_bits()
        };
        let best = tries.max_by_key(room);
        seeds.extend(best);
    }
    seeds
}

/// The area that [`halve`] may cut.
pub fn breakable_area(solid: &Solid) -> f32 {
    breakable_faces(solid).map(|(_, area)| area).sum()
}

/// The centre and the area of each triangle that is not part of a rigid accessory, such as a
/// helmet.
fn breakable_faces(solid: &Solid) -> impl Iterator<Item = (Vec3, f32)> {
    let faces = solid.faces.iter().filter(|face| !face.is_worn);
    faces.map(|face| (solid.middle(face), solid.vector_area(face).length()))
}

fn breakable_centre(solid: &Solid) -> Vec3 {
    breakable_faces(solid).map(|(middle, area)| middle * area).sum::<Vec3>() / breakable_area(solid)
}

/// Cuts a solid across its length, at a slant that looks broken rather than sawn.
pub fn halve(solid: &Solid, rng: &mut Pcg32, id: u32, has_bone: bool) -> [Solid; 2] {
    let origin = breakable_centre(solid);
    let spread: Mat3 = breakable_faces(solid)
        .map(|(middle, area)| (middle - origin) * area.sqrt())
        .map(|offset| Mat3::from_cols(offset * offset.x, offset * offset.y, offset * offset.z))
        .sum();
    // Power iteration finds the direction in which the solid is longest.
    let random = |rng: &mut Pcg32| Vec3::from([0; 3].map(|_| rng.random_range(-1.0..1.0)));
    let length = (0..12).fold(random(rng), |guess, _| (spread * guess).normalize_or(Vec3::Z));
    let plane = Plane { origin, normal: (length + 0.2 * random(rng)).normalize() };
    split(solid, Cut { plane, id, axis: has_bone.then_some(origin) })
}

/// Cuts a trunk a little behind its centre. Returns the front, which has the face that looks along
/// the unit `direction`, and then the back.
pub fn cut_behind_face(solid: &Solid, direction: Vec3, id: u32) -> [Solid; 2] {
    let centre = breakable_centre(solid);
    let behind = |(middle, _): (Vec3, f32)| (centre - middle).dot(direction);
    let depth = breakable_faces(solid).map(behind).fold(0.0, f32::max);
    let origin = centre - direction * FACE_MARGIN * depth;
    split(solid, Cut { plane: Plane { origin, normal: direction }, id, axis: Some(origin) })
}

/// The two sides of a `cut`. A rigid accessory is not cut, and goes whole to the side that has its
/// centre.
fn split(solid: &Solid, cut: Cut) -> [Solid; 2] {
    let plane = cut.plane;
    let mut is_first: Vec<bool> =
        solid.points.iter().map(|&point| plane.height(point) > 0.0).collect();
    let mut worn: BTreeMap<u32, f32> = BTreeMap::new();
    for face in solid.faces.iter().filter(|face| face.is_worn) {
        let area = solid.vector_area(face).length();
        *worn.entry(face.shell).or_default() += plane.height(solid.middle(face)) * area;
    }
    for face in solid.faces.iter().filter(|face| face.is_worn) {
        solid
            .points_of(face)
            .into_iter()
            .for_each(|point| is_first[point as usize] = worn[&face.shell] > 0.0);
    }
    cut.both(solid, &is_first)
}
