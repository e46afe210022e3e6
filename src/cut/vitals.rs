//! Decides which pieces are vital: a character falls apart when it loses a vital piece.

use super::Asset;
use super::dismember::Character;
use super::solid::{Chunk, Part};
use std::collections::BTreeSet;

/// For each piece, whether the piece has the head or a part of a leg.
pub fn guess(pieces: &[Chunk], character: &Character) -> Vec<bool> {
    let plan = &character.plan;
    let has_head = holding(pieces, character, plan.head.iter().copied());
    let has_leg = holding(pieces, character, plan.leg_bones.iter().copied());
    // A floating piece is vital only if a leg bone moves it: a detached foot is vital, but a halo
    // over the head is not.
    let is_vital = |(nth, piece): (usize, &Chunk)| match piece.part {
        // A mesh that is kept whole was not cut off at a joint and has no segment, so judge it by
        // its node.
        Part::Limb if piece.segment.is_none() => {
            plan.leg_bones.iter().chain(&plan.head).any(|&bone| bone == piece.node as usize)
        }
        // With no neck, the only head is the face that was cut off the trunk.
        Part::Head if plan.neck.is_none() => true,
        Part::Trunk | Part::Head | Part::Limb => has_head[nth] || has_leg[nth],
        Part::Floating => plan.leg_bones.contains(&(piece.node as usize)),
        Part::Accessory | Part::Intact | Part::Shard => false,
    };
    pieces.iter().enumerate().map(is_vital).collect()
}

/// For each piece, whether the piece has any of the `nodes` that the user chose. A joint stands for
/// its own segment of the body. Any other node stands for its meshes and the meshes of its
/// descendants.
pub fn chosen(
    pieces: &[Chunk],
    character: Option<&Character>,
    asset: &Asset,
    nodes: &BTreeSet<usize>,
) -> Vec<bool> {
    let is_bone =
        |node: &usize| character.is_some_and(|it| it.skeleton.bones[*node].branch.area > 0.0);
    let (bones, others): (BTreeSet<usize>, BTreeSet<usize>) =
        nodes.iter().copied().partition(is_bone);
    let has_bone = character.map(|character| holding(pieces, character, bones.into_iter()));
    let tops = asset.chosen_above(&others);
    let is_vital = |(nth, piece): (usize, &Chunk)| {
        let mut meshes = piece.solid.faces.iter().filter_map(|face| face.role.mesh());
        has_bone.as_ref().is_some_and(|has_bone| has_bone[nth])
            || meshes.any(|mesh| tops[asset.meshes[mesh].node].is_some())
    };
    pieces.iter().enumerate().map(is_vital).collect()
}

/// For each piece, whether the piece's segment of the body contains any of these `bones`.
fn holding(
    pieces: &[Chunk],
    character: &Character,
    bones: impl Iterator<Item = usize>,
) -> Vec<bool> {
    let starts_piece = |bone: &usize| pieces.iter().any(|piece| piece.segment == Some(*bone));
    let segments: Vec<usize> =
        bones.filter_map(|bone| character.skeleton.lineage(bone).find(starts_piece)).collect();
    pieces.iter().map(|piece| piece.segment.is_some_and(|it| segments.contains(&it))).collect()
}
