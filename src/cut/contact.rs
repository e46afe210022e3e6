//! Finds which solids touch, by the cells of a grid that their surfaces pass through.

use super::solid::Solid;
use glam::{IVec3, Vec3, Vec3A};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// Grid cell sizes, in working units. The fine cell is for cutting a model as it loads, and the
/// coarse cell is quick enough to use during play. Surfaces more than a cell apart seldom count as
/// touching.
pub const FINE_CELL: f32 = 0.9;
pub const COARSE_CELL: f32 = 2.0;
/// A model whose surface would cover more cells than this gets larger cells.
const MAX_CELLS: f32 = 100_000.0;
/// However long a triangle is, it is sampled at no more than this many points each way.
const MAX_STEPS: u32 = 256;
/// Within one grid cell, each solid is paired with at most this many later solids, which bounds the
/// cost of a crowded cell.
const MAX_NEIGHBOURS: usize = 8;
/// With more solids than this, culling each triangle against the other solids' bounding boxes would
/// cost more than it saves.
const FEW_SOLIDS: usize = 48;

/// For each solid, the solids that it touches, each with the number of cells that the two share.
pub type Contacts = Vec<BTreeMap<usize, u32>>;

pub fn contacts(solids: &[&Solid], cell: f32) -> Contacts {
    let area: f32 = solids.par_iter().map(|solid| solid.area()).collect::<Vec<_>>().iter().sum();
    let cell = cell.max((area / MAX_CELLS).sqrt());
    let boxes = Vec::from_iter(solids.iter().map(|solid| solid.bounds().grown(1.01 * cell)));
    let of_solid = |(index, solid): (usize, &&Solid)| {
        // Skip triangles that are outside every other solid's box, since they can share no cell.
        // The test pays only when there are few solids.
        let others = || boxes.iter().enumerate().filter(|&(other, _)| other != index);
        let is_near_another = |corners: &[Vec3; 3]| {
            let [a, b, c] = *corners;
            let (min, max) = (a.min(b).min(c), a.max(b).max(c));
            boxes.len() > FEW_SOLIDS
                || others().any(|(_, it)| min.cmple(it.max).all() && max.cmpge(it.min).all())
        };
        cells(solid, cell, is_near_another).into_iter().map(move |cell| (sort_key(cell), index))
    };
    let mut occupied: Vec<(u64, usize)> =
        solids.par_iter().enumerate().flat_map_iter(of_solid).collect();
    occupied.par_sort_unstable();
    let mut contacts: Contacts = vec![BTreeMap::new(); solids.len()];
    for sharing in occupied.chunk_by(|a, b| a.0 == b.0) {
        for (nth, &(_, a)) in sharing.iter().enumerate() {
            for &(_, b) in sharing[nth + 1..].iter().take(MAX_NEIGHBOURS) {
                *contacts[a].entry(b).or_default() += 1;
                *contacts[b].entry(a).or_default() += 1;
            }
        }
    }
    contacts
}

/// Packs a cell's coordinates into one integer, which sorts far faster than three. Cells that are
/// two million apart share a key.
fn sort_key(cell: IVec3) -> u64 {
    cell.to_array().into_iter().fold(0, |key, part| key << 21 | part as u64 & 0x1f_ffff)
}

/// The grid cells that hold a point of the `solid`, or that are crossed by a triangle that
/// `is_wanted` accepts.
fn cells(solid: &Solid, cell: f32, is_wanted: impl Fn(&[Vec3; 3]) -> bool) -> FxHashSet<IVec3> {
    // The offset keeps the walls of the cells off the round numbers at which models' faces meet.
    let cell_of = |point: Vec3| (Vec3A::from(point) / cell + 0.37).floor().as_ivec3();
    let mut cells: FxHashSet<IVec3> = solid.points.iter().map(|&point| cell_of(point)).collect();
    let steps = |length: f32| ((1.5 * length / cell) as u32).min(MAX_STEPS);
    for face in &solid.faces {
        // Sample the triangle along lines perpendicular to its longest edge, so that a thin
        // triangle needs few samples.
        let mut corners = solid.positions(face);
        if !is_wanted(&corners) {
            continue;
        }
        let length = |first: usize| corners[first].distance_squared(corners[(first + 1) % 3]);
        let longest = (0..3).max_by_key(|&first| length(first).to_bits()).unwrap_or(0);
        corners.rotate_left(longest);
        let [a, b, apex] = corners;
        let columns = steps(a.distance(b));
        if columns == 0 {
            continue;
        }
        let foot = ((apex - a).dot(b - a) / a.distance_squared(b)).clamp(1e-6, 1.0 - 1e-6);
        for t in (0..=columns).map(|column| column as f32 / columns as f32) {
            let base = a.lerp(b, t);
            let top = if t < foot {
                a.lerp(apex, t / foot)
            } else {
                b.lerp(apex, (1.0 - t) / (1.0 - foot))
            };
            let rows = steps(base.distance(top)).max(1);
            cells.extend((0..=rows).map(|row| cell_of(base.lerp(top, row as f32 / rows as f32))));
        }
    }
    cells
}

/// The rough distance between two solids, from a few points of each.
pub fn gap(a: &Solid, b: &Solid) -> f32 {
    let some = |solid: &Solid| {
        solid.points.iter().copied().step_by(solid.points.len() / 48 + 1).collect::<Vec<_>>()
    };
    let (from, to) = (some(a), some(b));
    from.iter()
        .flat_map(|a| to.iter().map(|b| a.distance_squared(*b)))
        .fold(f32::MAX, f32::min)
        .sqrt()
}
