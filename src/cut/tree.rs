//! Which piece hangs from which, and where their caps meet.

use super::contact::{FINE_CELL, contacts, gap};
use super::skeleton::Skeleton;
use super::solid::{Chunk, Part, Role};
use glam::Vec3;
use std::collections::BTreeMap;

pub struct Tree {
    /// The parent of each piece, or `None` for the root.
    pub parents: Vec<Option<usize>>,
    /// For each piece, a map from the id of a cut to the piece on the other side of that cut.
    pub meetings: Vec<BTreeMap<u32, usize>>,
}

impl Tree {
    /// Builds the tree. A prop has no `skeleton`, and its root is its largest piece. A character's
    /// root is its trunk.
    pub fn new(pieces: &[Chunk], skeleton: Option<&Skeleton>) -> Self {
        let meetings = meetings(pieces);
        let contacts =
            contacts(&pieces.iter().map(|piece| &piece.solid).collect::<Vec<_>>(), FINE_CELL);
        let starts_piece = |bone: &usize| pieces.iter().any(|piece| piece.segment == Some(*bone));
        // For each piece, the segment of the body that the skeleton hangs the piece from.
        let segment_above = |piece: &Chunk| match piece.segment {
            Some(bone) => skeleton?.lineage(bone).skip(1).find(starts_piece),
            None => skeleton?.lineage(piece.node as usize).find(starts_piece),
        };
        let above: Vec<Option<usize>> = pieces.iter().map(segment_above).collect();
        // A sort key for how strongly `piece` is attached to `other`: first by the skeleton, then
        // by a shared cut, then by touch.
        let bond = |piece: usize, other: usize| {
            let is_kin =
                |segment: Option<usize>| segment.is_some() && segment == pieces[other].segment;
            let meets = |a: usize, b: usize| meetings[a].values().any(|&met| met == b);
            (
                is_kin(pieces[piece].segment) || is_kin(above[piece]),
                pieces[other].part == Part::Trunk && above[piece].is_none(),
                meets(piece, other) || meets(other, piece),
                contacts[piece].get(&other).copied().unwrap_or(0),
            )
        };

        // Prim's algorithm builds the spanning tree with the strongest bonds.
        let areas: Vec<u32> = pieces.iter().map(|piece| piece.solid.area().to_bits()).collect();
        let mut waiting: Vec<usize> = (0..pieces.len()).collect();
        waiting.sort_by_key(|&piece| {
            let is_trunk = pieces[piece].part == Part::Trunk;
            std::cmp::Reverse((is_trunk, above[piece].is_none(), areas[piece]))
        });
        let mut placed = vec![waiting.remove(0)];
        let mut parents = vec![None; pieces.len()];
        let mut best: Vec<_> =
            waiting.into_iter().map(|piece| (bond(piece, placed[0]), piece, placed[0])).collect();
        while let Some(next) =
            (0..best.len()).max_by_key(|&nth| (best[nth].0, std::cmp::Reverse(nth)))
        {
            let (sureness, piece, mut parent) = best.remove(next);
            if sureness == Default::default() {
                let distance =
                    |other: &usize| gap(&pieces[piece].solid, &pieces[*other].solid).to_bits();
                parent = placed.iter().copied().min_by_key(distance).unwrap_or(parent);
            }
            parents[piece] = Some(parent);
            placed.push(piece);
            for entry in &mut best {
                let bond = bond(entry.1, piece);
                if bond > entry.0 {
                    *entry = (bond, entry.1, piece);
                }
            }
        }
        Self { parents, meetings }
    }
}

/// For each piece and each cut id, the piece on the other side. Later cuts can divide a cap among
/// several pieces. Each part of the cap then meets the nearest part that faces the other way.
fn meetings(pieces: &[Chunk]) -> Vec<BTreeMap<u32, usize>> {
    #[derive(Default)]
    struct Cap {
        area: f32,
        moment: Vec3,
        vector_area: Vec3,
    }
    let mut by_cut: BTreeMap<u32, BTreeMap<usize, Cap>> = BTreeMap::new();
    for (index, Chunk { solid, .. }) in pieces.iter().enumerate() {
        for face in &solid.faces {
            if let Role::Cap(cut, _) = face.role {
                let cap = by_cut.entry(cut).or_default().entry(index).or_default();
                let vector_area = solid.vector_area(face);
                cap.area += vector_area.length();
                cap.moment += solid.middle(face) * vector_area.length();
                cap.vector_area += vector_area;
            }
        }
    }
    let mut meetings = vec![BTreeMap::new(); pieces.len()];
    for (cut, caps) in &by_cut {
        for (&piece, own) in caps {
            let facing =
                caps.iter().filter(|(_, other)| other.vector_area.dot(own.vector_area) < 0.0);
            let distance =
                |other: &Cap| (other.moment / other.area).distance(own.moment / own.area);
            if let Some((&other, _)) = facing.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
            {
                meetings[piece].insert(*cut, other);
            }
        }
    }
    meetings
}
