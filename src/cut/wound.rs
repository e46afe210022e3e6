//! Gives a wound to a limb that is a shell of its own, and so came off without being cut.
//!
//! The end of that shell is sliced off where it leaves the body, and stays on the body as a stump.
//! Where that would take a slab, as from a head with a flat base, each side gets a short stub instead.

use super::limb::{LimbAxis, regions};
use super::plane::{Cut, Plane};
use super::solid::{Corner, Face, Role, Solid};
use glam::{Vec2, Vec3};
use parry3d::query::PointQuery;
use parry3d::shape::Triangle;
use std::collections::BTreeMap;
use std::f32::consts::{PI, TAU};

/// The number of steps in the search for where a limb leaves the body, from the joint to the middle
/// of the limb's first bone.
const PROBES: i32 = 12;
/// How far past the body's surface a stump ends, in working units.
const STUMP_LENGTH: f32 = 0.6;
/// The largest share of its shell's area that a stump can have, and its greatest width in working
/// units.
const LARGEST_STUMP: f32 = 0.4;
const WIDEST_STUMP: f32 = 14.0;
/// A stub is a short cylinder that is added as a wound. These are its radius as a share of the
/// limb's radius, and its least radius in working units.
const STUB_SHARE: f32 = 0.5;
const THINNEST_STUB: f32 = 0.5;
const STUB_SIDES: usize = 12;

/// Adds a wound to both the `limb` and the `body`, unless the cut with this `id` has already left
/// enough caps.
pub fn open(limb: &mut Solid, body: &mut Solid, joint: &LimbAxis, id: u32) {
    let radius = (STUB_SHARE * limb_radius(limb, joint)).max(THINNEST_STUB);
    let (old_caps, stub_area) = (cap_area(limb, id), PI * radius * radius);
    if limb.faces.is_empty() || old_caps > 0.25 * stub_area {
        return;
    }
    let shells = limb.clone().into_shells();
    let bounds: Vec<_> = shells.iter().map(Solid::bounds).collect();
    let holders = |point: Vec3| -> Vec<usize> {
        let holds =
            |&nth: &usize| bounds[nth].distance(point) == 0.0 && shells[nth].contains(point);
        (0..shells.len()).filter(holds).collect()
    };
    // The offset keeps the points off the edges in a model's plane of symmetry.
    let offset = Vec3::new(0.013, 0.007, 0.0);
    let probe =
        |step: i32| joint.position.lerp(joint.towards, step as f32 / PROBES as f32) + offset;
    // A stump must reach from inside the body to outside it, or it would float.
    let leaves_body = |step: &i32| {
        !holders(probe(*step)).is_empty()
            && !body.contains(probe(*step))
            && body.contains(probe(step - 1))
    };
    let start = (0..=PROBES).find(leaves_body).map(probe);
    let wounded = start.map(holders).unwrap_or_default();
    let mut along_axis = (0..=PROBES).flat_map(|step| holders(probe(step)));
    if old_caps > 0.0 && along_axis.next().is_some_and(|shell| cap_area(&shells[shell], id) > 0.0) {
        return;
    }
    let along = (joint.towards - joint.position).normalize_or(Vec3::Z);
    if let Some(start) =
        start.filter(|_| wounded.iter().all(|&it| cap_area(&shells[it], id) == 0.0))
    {
        let plane = Plane { origin: start + along * STUMP_LENGTH, normal: along };
        let end: Solid = wounded.iter().map(|&shell| shells[shell].clone()).collect();
        let (area, stays_on_limb) = (end.area(), beyond_stump(&end, plane));
        let cut = Cut { plane, id, axis: Some(plane.origin) };
        let [shortened, stump] = cut.both(&end, &stays_on_limb);
        let caps = cap_area(&stump, id);
        if caps > 0.5 * stub_area
            && stump.area() - caps < LARGEST_STUMP * area
            && stump.bounds().size().max_element() < WIDEST_STUMP
        {
            let others = shells.into_iter().enumerate().filter(|(nth, _)| !wounded.contains(nth));
            *limb = others.map(|(_, shell)| shell).chain([shortened]).collect();
            return body.append(stump);
        }
    }
    let on_limb = add_stub(limb, joint.position - along * radius, -along, radius, id);
    add_stub(body, on_limb.unwrap_or(joint.position) + along * radius, along, radius, id);
}

/// The mean distance of the surface from the limb's axis, over the first half of its first bone.
fn limb_radius(limb: &Solid, joint: &LimbAxis) -> f32 {
    let (axis, length) = (joint.towards - joint.position).normalize_and_length();
    let (mut area, mut moment) = (0.0, 0.0);
    for face in &limb.faces {
        let offset = limb.middle(face) - joint.position;
        if offset.dot(axis) < length && offset.length() < 1.5 * length {
            area += limb.vector_area(face).length();
            moment += limb.vector_area(face).length() * offset.cross(axis).length();
        }
    }
    if area > 0.0 { moment / area } else { 0.0 }
}

/// Stands a short capped cylinder on the point of the surface that is nearest to `target`, and
/// returns that point. The cylinder's cap faces roughly `outwards`.
fn add_stub(solid: &mut Solid, target: Vec3, outwards: Vec3, radius: f32, id: u32) -> Option<Vec3> {
    let nearest = |face: &Face| {
        let [a, b, c] = solid.positions(face);
        (Triangle::new(a, b, c).project_local_point(target, true).point, *face)
    };
    let faces_out =
        |face: &&Face| face.role.mesh().is_some() && solid.vector_area(face).dot(outwards) > 0.0;
    let candidates = solid.faces.iter().filter(faces_out).map(nearest);
    let (base, face) = candidates.min_by_key(|(point, _)| point.distance(target).to_bits())?;
    let normal = (solid.vector_area(&face).normalize_or_zero() + outwards).normalize();
    let (x, y) = normal.any_orthonormal_pair();
    let model = solid.corners[face.corners[0] as usize];
    let role = Role::Patch(face.role.mesh()? as u32);

    // The stub is a tube that a cone closes under the surface, and that is cut just above the
    // surface.
    let mut stub = Solid::default();
    let mut add = |position: Vec3, normal: Vec3| {
        let mut corner: Corner = model;
        corner.normal = normal;
        let point = stub.add_point(position);
        stub.add_corner(corner, point)
    };
    let tip = add(base - normal * radius, -normal);
    let rings: [[u32; 2]; STUB_SIDES] = std::array::from_fn(|side| {
        let turn = Vec2::from_angle(TAU * side as f32 / STUB_SIDES as f32);
        let out = x * turn.x + y * turn.y;
        [-0.5, 1.0].map(|height| add(base + (out + normal * height) * radius, out))
    });
    for (side, [low, high]) in rings.into_iter().enumerate() {
        let [next_low, next_high] = rings[(side + 1) % STUB_SIDES];
        let triangles = [[tip, next_low, low], [low, next_low, next_high], [low, next_high, high]];
        stub.faces.extend(triangles.map(|corners| Face { corners, role, ..face }));
    }
    let plane = Plane { origin: base + normal * 0.3 * radius, normal: -normal };
    let is_kept: Vec<bool> = stub.points.iter().map(|&point| plane.height(point) > 0.0).collect();
    solid.append(Cut { plane, id, axis: Some(plane.origin) }.first(&stub, &is_kept));
    Some(base)
}

/// For each point, whether the point is outside the stump. A bent limb can pass behind the `plane`
/// again, so only the region of each shell that is nearest to the plane's origin counts as stump.
fn beyond_stump(solid: &Solid, plane: Plane) -> Vec<bool> {
    let triangles: Vec<[u32; 3]> = solid.faces.iter().map(|face| solid.points_of(face)).collect();
    let heights: Vec<f32> = solid.points.iter().map(|&point| plane.height(point)).collect();
    let (region_of, count) = regions(&triangles, &heights);
    let mut nearest = BTreeMap::new();
    for (face, triangle) in solid.faces.iter().zip(&triangles) {
        for point in triangle.map(|it| it as usize).into_iter().filter(|&it| heights[it] <= 0.0) {
            let own = (solid.points[point].distance(plane.origin).to_bits(), region_of[point]);
            nearest.entry(face.shell).and_modify(|best| *best = own.min(*best)).or_insert(own);
        }
    }
    let mut is_beyond = vec![true; count];
    nearest.into_values().for_each(|(_, region)| is_beyond[region as usize] = false);
    region_of.into_iter().map(|region| is_beyond[region as usize]).collect()
}

fn cap_area(solid: &Solid, id: u32) -> f32 {
    let caps =
        solid.faces.iter().filter(|face| matches!(face.role, Role::Cap(cut, _) if cut == id));
    caps.map(|face| solid.vector_area(face).length()).sum()
}
