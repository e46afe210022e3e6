//! Closes the holes that cutting leaves.

use super::surface::{Corner, Face, Piece};
use crate::geometry::shapes::gibs::FLESH;
use crate::geometry::{Vertex, edges_of};
use crate::model::skin::Weights;
use glam::{IVec3, Vec2, Vec3};
use std::collections::{BTreeMap, HashMap, HashSet};

/// A cap that would be over this share of the surface it closes is the back of a sheet.
const LARGEST_SHARE: f32 = 0.8;

/// Caps each rim that one of the `pieces` shares with another.
pub fn close_cuts(pieces: &mut [Piece]) {
    let rims: Vec<_> = pieces.iter().map(|piece| open_edges(&piece.faces)).collect();
    let open: HashSet<[IVec3; 2]> =
        rims.iter().flatten().map(|edge| edge.map(|end| end.place())).collect();
    for (piece, edges) in pieces.iter_mut().zip(rims) {
        let mut shells = Connected::new(piece.faces.iter().flat_map(|face| edges_of(face.corners)));
        let mut shell_areas: HashMap<usize, f32> = HashMap::new();
        for face in &piece.faces {
            *shell_areas.entry(shells.part_of(&face.corners[0])).or_default() += face.area();
        }
        let mut loops = Connected::new(edges.iter().copied());
        let mut by_loop: BTreeMap<usize, Vec<[Corner; 2]>> = BTreeMap::new();
        for edge in edges {
            by_loop.entry(loops.part_of(&edge[0])).or_default().push(edge);
        }
        let is_cut = |[a, b]: &[Corner; 2]| open.contains(&[b.place(), a.place()]);
        for rim in by_loop.values().filter(|rim| rim.iter().any(is_cut)) {
            // Twice the area that the rim encloses, along the cap's normal.
            let across: Vec3 =
                rim.iter().map(|[a, b]| b.vertex.position.cross(a.vertex.position)).sum();
            let share = 0.5 * across.length() / shell_areas[&shells.part_of(&rim[0][0])];
            if share < LARGEST_SHARE || rim.iter().all(is_cut) {
                piece.faces.extend(fan(rim, across.normalize_or(Vec3::Z)));
            }
        }
    }
}

/// The edges that are walked more often one way than the other.
fn open_edges(faces: &[Face]) -> Vec<[Corner; 2]> {
    let edges = || faces.iter().flat_map(|face| edges_of(face.corners));
    let mut surplus: HashMap<[IVec3; 2], i32> = HashMap::new();
    for [a, b] in edges().map(|edge| edge.map(|end| end.place())) {
        *surplus.entry([a, b]).or_default() += 1;
        *surplus.entry([b, a]).or_default() -= 1;
    }
    let is_open = |edge: &[Corner; 2]| {
        let left = surplus.entry(edge.map(|end| end.place())).or_default();
        *left -= 1;
        *left >= 0
    };
    edges().filter(is_open).collect()
}

fn fan(rim: &[[Corner; 2]], normal: Vec3) -> impl Iterator<Item = Face> {
    let flesh = move |position: Vec3, weights| Corner {
        vertex: Vertex::new(position, normal, Vec2::ZERO, FLESH.linear()),
        weights,
    };
    let middle = rim.iter().map(|[a, _]| a.vertex.position).sum::<Vec3>() / rim.len() as f32;
    let hub = flesh(middle, Weights::new(rim.iter().flat_map(|[a, _]| a.weights.iter())));
    rim.iter().map(move |edge| {
        let [a, b] = edge.map(|end| flesh(end.vertex.position, end.weights));
        Face { corners: [b, a, hub], material: None }
    })
}

/// Which places are joined by edges: a union-find.
#[derive(Default)]
struct Connected {
    numbers: HashMap<IVec3, usize>,
    parents: Vec<usize>,
}

impl Connected {
    fn new(edges: impl Iterator<Item = [Corner; 2]>) -> Self {
        let mut connected = Self::default();
        for edge in edges {
            let [a, b] = edge.map(|end| connected.part_of(&end));
            connected.parents[a.max(b)] = a.min(b);
        }
        connected
    }

    fn part_of(&mut self, corner: &Corner) -> usize {
        let mut at = *self.numbers.entry(corner.place()).or_insert(self.parents.len());
        if at == self.parents.len() {
            self.parents.push(at);
        }
        while self.parents[at] != at {
            self.parents[at] = self.parents[self.parents[at]];
            at = self.parents[at];
        }
        at
    }
}
