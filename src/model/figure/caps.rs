//! Closes the holes that cutting leaves.

use super::surface::{Corner, Face, Piece};
use crate::geometry::shapes::gibs::FLESH;
use crate::geometry::{Vertex, edges_of};
use crate::model::skin::Weights;
use glam::{IVec3, Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A cap that would be over this share of the surface it closes is the back of a sheet.
const LARGEST_SHARE: f32 = 0.8;

/// One connected run of open edges.
struct Rim {
    edges: Vec<[Corner; 2]>,
    /// The area of the connected surface that it borders.
    shell_area: f32,
}

/// Caps each rim that one of the `pieces` shares with another.
pub fn close_cuts(pieces: &mut [Piece]) {
    let rims: Vec<Vec<Rim>> = pieces.par_iter().map(|piece| rims_of(&piece.faces)).collect();
    let edges = rims.iter().flatten().flat_map(|rim| &rim.edges);
    let open: FxHashSet<[IVec3; 2]> = edges.map(|[a, b]| [a.place(), b.place()]).collect();
    let is_cut = |[a, b]: &[Corner; 2]| open.contains(&[b.place(), a.place()]);
    for (piece, rims) in pieces.iter_mut().zip(&rims) {
        for Rim { edges, shell_area } in rims.iter().filter(|rim| rim.edges.iter().any(is_cut)) {
            // Twice the area that the rim encloses, along the cap's normal.
            let across: Vec3 =
                edges.iter().map(|[a, b]| b.vertex.position.cross(a.vertex.position)).sum();
            if 0.5 * across.length() / shell_area < LARGEST_SHARE || edges.iter().all(is_cut) {
                piece.faces.extend(fan(edges, across.normalize_or(Vec3::Z)));
            }
        }
    }
}

/// An open edge is one that is walked more often one way than the other. An outline needs no caps.
fn rims_of(faces: &[Face]) -> Vec<Rim> {
    // Each place gets a number, so that it is hashed only here.
    let mut numbers = FxHashMap::with_capacity_and_hasher(faces.len(), Default::default());
    let mut number_of = |corner: &Corner| {
        let next = numbers.len() as u32;
        *numbers.entry(corner.place()).or_insert(next)
    };
    let solid = faces.iter().filter(|face| !face.is_outline);
    let triangles: Vec<([u32; 3], &Face)> =
        solid.map(|face| (face.corners.each_ref().map(&mut number_of), face)).collect();

    let mut shells = Connected::new(numbers.len());
    let mut surplus: FxHashMap<[u32; 2], i32> = FxHashMap::default();
    for [a, b] in triangles.iter().flat_map(|(places, _)| edges_of(*places)).filter(|[a, b]| a != b)
    {
        shells.join(a, b);
        // Most edges are soon walked back, so the map stays small.
        match surplus.get_mut(&[b, a]) {
            Some(1) => drop(surplus.remove(&[b, a])),
            Some(count) => *count -= 1,
            None => *surplus.entry([a, b]).or_default() += 1,
        }
    }
    let mut shell_areas = vec![0.0; numbers.len()];
    let mut loops = Connected::new(numbers.len());
    let mut open = Vec::new();
    for (places, face) in &triangles {
        shell_areas[shells.part_of(places[0]) as usize] += face.area();
        for ([a, b], ends) in edges_of(*places).into_iter().zip(edges_of(face.corners.each_ref())) {
            if let Some(count) = surplus.get_mut(&[a, b]).filter(|count| **count > 0) {
                *count -= 1;
                loops.join(a, b);
                open.push((a, ends.map(|end| *end)));
            }
        }
    }
    let mut rims: BTreeMap<u32, Rim> = BTreeMap::new();
    for (place, edge) in open {
        let shell_area = shell_areas[shells.part_of(place) as usize];
        rims.entry(loops.part_of(place))
            .or_insert(Rim { edges: Vec::new(), shell_area })
            .edges
            .push(edge);
    }
    rims.into_values().collect()
}

fn fan(rim: &[[Corner; 2]], normal: Vec3) -> impl Iterator<Item = Face> {
    let flesh = move |position: Vec3, weights| Corner {
        vertex: Vertex::new(position, normal, Vec2::ZERO, FLESH.linear()),
        second_uv: Vec2::ZERO,
        weights,
    };
    let middle = rim.iter().map(|[a, _]| a.vertex.position).sum::<Vec3>() / rim.len() as f32;
    let hub = flesh(middle, Weights::new(rim.iter().flat_map(|[a, _]| a.weights.iter())));
    rim.iter().map(move |edge| {
        let [a, b] = edge.map(|end| flesh(end.vertex.position, end.weights));
        Face { corners: [b, a, hub], material: None, is_outline: false }
    })
}

/// Which places are joined by edges: a union-find. Each has its parent here.
struct Connected(Vec<u32>);

impl Connected {
    fn new(count: usize) -> Self {
        Self((0..count as u32).collect())
    }

    fn join(&mut self, a: u32, b: u32) {
        let [a, b] = [a, b].map(|end| self.part_of(end));
        self.0[a.max(b) as usize] = a.min(b);
    }

    fn part_of(&mut self, mut at: u32) -> u32 {
        while self.0[at as usize] != at {
            self.0[at as usize] = self.0[self.0[at as usize] as usize];
            at = self.0[at as usize];
        }
        at
    }
}
