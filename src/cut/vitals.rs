//! Which pieces a character cannot walk on without.

use super::dismember::Character;
use super::solid::{Part, Piece};

/// For each piece, whether it has the head or a part of a leg.
pub fn guess(pieces: &[Piece], character: &Character) -> Vec<bool> {
    let plan = &character.plan;
    let has_head = holding(pieces, character, plan.head.iter().copied());
    let has_leg = holding(pieces, character, plan.leg_bones.iter().copied());
    // A foot can float clear of its leg and still be a foot. What floats over a head is a halo.
    let is_vital = |(nth, piece): (usize, &Piece)| match piece.part {
        Part::Trunk | Part::Head | Part::Limb => has_head[nth] || has_leg[nth],
        Part::Floating => plan.leg_bones.contains(&(piece.node as usize)),
        Part::Accessory | Part::Shard => false,
    };
    pieces.iter().enumerate().map(is_vital).collect()
}

/// For each piece, whether it is from the segment of the body that has one of these `bones`.
pub fn holding(
    pieces: &[Piece],
    character: &Character,
    bones: impl Iterator<Item = usize>,
) -> Vec<bool> {
    let starts_piece = |bone: &usize| pieces.iter().any(|piece| piece.segment == Some(*bone));
    let segments: Vec<usize> =
        bones.filter_map(|bone| character.skeleton.lineage(bone).find(starts_piece)).collect();
    pieces.iter().map(|piece| piece.segment.is_some_and(|it| segments.contains(&it))).collect()
}
