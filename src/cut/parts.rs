//! Decides how many shards each part of a prop breaks into.

use super::Asset;
use super::solid::Solid;
use std::collections::BTreeMap;

/// A node with less than this share of the prop's area stays one part, as a wheel does with its
/// tyre and its hub.
const SMALL_NODE: f32 = 0.15;
/// A part with less than this share of the area, such as a nail, stays on the part that it touches.
const SMALLEST_PART: f32 = 0.005;
/// A part with more than this share of the area, such as the box of a crate under its planks, is
/// too large to fly whole. Such a part breaks however many small parts there are.
const LARGEST_PART: f32 = 0.25;
/// If glass has at least this share of the area, only the glass shatters.
const GLAZED_SHARE: f32 = 0.1;

/// Groups the `shells` into parts, and shares `count` pieces among the parts. Each node, and then
/// each part, gets one piece before any part gets two. A part with a share of 0 is too small to be
/// a piece.
pub fn share_out(shells: Vec<Solid>, count: usize, asset: &Asset) -> Vec<(Solid, usize)> {
    let is_glass =
        |solid: &Solid| solid.faces[0].role.mesh().is_some_and(|mesh| asset.meshes[mesh].is_glass);
    let node_of = |shell: &Solid| shell.corners[0].node;
    let mut node_areas: BTreeMap<u32, f32> = BTreeMap::new();
    shells.iter().for_each(|shell| *node_areas.entry(node_of(shell)).or_default() += shell.area());
    let area: f32 = node_areas.values().sum();
    let glass: f32 = shells.iter().filter(|shell| is_glass(shell)).map(Solid::area).sum();
    let is_glazed = glass > GLAZED_SHARE * area;

    let mut parts: BTreeMap<(u32, Option<u32>), Solid> = BTreeMap::new();
    for shell in shells {
        let node = node_of(&shell);
        let is_one_part = !is_glass(&shell) && (is_glazed || node_areas[&node] < SMALL_NODE * area);
        // A cavity or a cartoon outline has the shell number of the mesh that it belongs to, and so
        // joins the same part.
        let key = (node, Some(shell.faces[0].shell).filter(|_| !is_one_part));
        parts.entry(key).or_default().append(shell);
    }
    let is_node: Vec<bool> = parts.keys().map(|(_, shell)| shell.is_none()).collect();
    let parts: Vec<Solid> = parts.into_values().collect();
    let areas: Vec<f32> = parts.iter().map(Solid::area).collect();
    let mut shares = vec![0; parts.len()];
    for _ in 0..count {
        // Once each part has a piece, the rest are shared out by D'Hondt's rule, as parliamentary
        // seats are, which favours large parts.
        let claim = |&part: &usize| {
            let is_first = shares[part] == 0 && areas[part] > SMALLEST_PART * area;
            let quotient = areas[part] / (shares[part] + 1) as f32;
            let may_break = if is_glazed { is_glass(&parts[part]) } else { !is_node[part] };
            let is_too_large =
                areas[part] > LARGEST_PART * area && quotient > 1.5 * area / count as f32;
            let is_due = may_break && is_too_large;
            (is_first && is_node[part], is_due, is_first, may_break, quotient.to_bits())
        };
        if let Some(part) = (0..parts.len()).max_by_key(claim) {
            shares[part] += 1;
        }
    }
    parts.into_iter().zip(shares).collect()
}
