//! Joins pieces again, without the caps that lie between them.

use super::polygon::unmatched;
use super::solid::{Face, Role, Solid};
use crate::geometry::edges_of;
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// Joins `pieces` into one solid. A cut's caps are dropped only if their rims cancel, so the result
/// is still closed.
pub fn join<'a>(pieces: impl Iterator<Item = &'a Solid>) -> Solid {
    let mut whole: Solid = pieces.cloned().collect();
    let cut_of = |face: &Face| match face.role {
        Role::Cap(cut, _) => Some(cut),
        Role::Surface(_) | Role::Outline(_) | Role::Card(_) | Role::Patch(_) => None,
    };
    // Weld the caps' points by exact position, which is identical on the two sides of a cut.
    let mut first_at = FxHashMap::default();
    let mut merged: Vec<u32> = (0..whole.points.len() as u32).collect();
    let mut edges: BTreeMap<u32, Vec<[u32; 2]>> = BTreeMap::new();
    for face in &whole.faces {
        let Some(cut) = cut_of(face) else { continue };
        let points = whole.points_of(face).map(|point| {
            let place = whole.points[point as usize].to_array().map(f32::to_bits);
            merged[point as usize] = *first_at.entry(place).or_insert(point);
            merged[point as usize]
        });
        edges.entry(cut).or_default().extend(edges_of(points));
    }
    edges.retain(|_, edges| unmatched(edges.iter().copied()).is_empty());
    let healed: BTreeSet<u32> = edges.into_keys().collect();
    whole.corners.iter_mut().for_each(|corner| corner.point = merged[corner.point as usize]);
    let mut faces = std::mem::take(&mut whole.faces);
    faces.retain(|face| cut_of(face).is_none_or(|cut| !healed.contains(&cut)));
    whole.extract([faces]).remove(0)
}
