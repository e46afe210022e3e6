//! Gives a wound to a limb that is a shell of its own, and so came off without being cut.
//!
//! The end of that shell is sliced off where it leaves the body, and stays on the body as a stump.

use super::limb::{Joint, regions};
use super::plane::{Cut, Plane};
use super::solid::{Role, Solid};
use glam::Vec3;

/// How many points are tried, from the joint to the middle of the limb's first bone.
const PROBES: usize = 12;
/// How far past the body's surface the stump ends: a share of the way that is left to the middle
/// of the bone, within these limits in the figure's units.
const STUMP_SHARE: f32 = 0.12;
const STUMP_LENGTHS: [f32; 2] = [0.4, 1.0];
/// A stump has at most this share of its shell's area.
const LARGEST_STUMP: f32 = 0.4;
/// A wound replaces caps that have less than this share of its area, as those on a collar do.
const SMALLEST_CAPS: f32 = 0.3;

/// Moves a stump from the `limb` to the `body`, unless cut `id` has left caps enough already.
pub fn open(limb: &mut Solid, body: &mut Solid, joint: &Joint, id: u32) {
    let old_caps = cap_area(limb, id);
    let shells = limb.clone().into_shells();
    let bounds: Vec<_> = shells.iter().map(Solid::bounds).collect();
    let holders = |point: Vec3| -> Vec<usize> {
        let holds =
            |&nth: &usize| bounds[nth].distance(point) == 0.0 && shells[nth].contains(point);
        (0..shells.len()).filter(holds).collect()
    };
    // The offset keeps the points off the edges in a model's plane of symmetry.
    let probe = |step: usize| {
        joint.position.lerp(joint.towards, step as f32 / PROBES as f32)
            + Vec3::new(0.013, 0.007, 0.0)
    };
    let inside: Vec<Vec3> = (0..=PROBES).map(probe).filter(|&it| !holders(it).is_empty()).collect();
    let Some(&start) = inside.iter().find(|&&point| !body.contains(point)).or(inside.first())
    else {
        return;
    };
    let wounded = holders(start);
    if wounded.iter().any(|&shell| cap_area(&shells[shell], id) > 0.0) {
        return;
    }
    let normal = (joint.towards - joint.position).normalize_or(Vec3::Z);
    let [shortest, longest] = STUMP_LENGTHS;
    let length = (STUMP_SHARE * start.distance(joint.towards)).clamp(shortest, longest);
    let plane = Plane { origin: start + normal * length, normal };

    let end: Solid = wounded.iter().map(|&shell| shells[shell].clone()).collect();
    let area = end.area();
    let stays_on_limb = beyond_stump(&end, plane);
    let cut = Cut { plane, id, axis: Some(plane.origin) };
    let [shortened, stump] = cut.divide(end, &stays_on_limb).both();
    let caps = cap_area(&stump, id);
    if SMALLEST_CAPS * caps > old_caps && stump.area() - caps < LARGEST_STUMP * area {
        let others = shells.into_iter().enumerate().filter(|(nth, _)| !wounded.contains(nth));
        *limb = others.map(|(_, shell)| shell).chain([shortened]).collect();
        body.append(stump);
    }
}

/// For each point, whether it is outside the stump. A bent limb can pass behind the `plane` again,
/// so the stump of each shell is only its region there that is nearest to the plane's origin.
fn beyond_stump(solid: &Solid, plane: Plane) -> Vec<bool> {
    let triangles: Vec<[u32; 3]> = solid.faces.iter().map(|face| solid.points_of(face)).collect();
    let heights: Vec<f32> = solid.points.iter().map(|&point| plane.height(point)).collect();
    let (region_of, count) = regions(&triangles, &heights);
    let mut nearest = std::collections::BTreeMap::new();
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
