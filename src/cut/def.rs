//! What a caller can ask of a cut.

use super::{Asset, Error};
use glam::Vec3;
use std::collections::BTreeSet;

/// How a [`Body`](super::Body) is cut. Nodes are given by their indices in [`Asset::nodes`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutDef {
    /// The number of pieces, from 1 to 128. By default a character has as many pieces as its joints
    /// give, from 8 to 24, or from 5 if it is mostly head. A prop has 24. There are fewer if the
    /// pieces get too small to cut.
    pub pieces: Option<usize>,
    /// The joints to cut a character at. By default the shape of the character's body decides.
    pub cut_at: BTreeSet<usize>,
    /// The nodes whose pieces are vital: the body falls apart when it loses such a piece. By
    /// default the head, the legs and all of a prop are vital.
    pub vital: BTreeSet<usize>,
    /// Each of these nodes is dropped, with its descendants.
    pub leave_out: BTreeSet<usize>,
    /// Each of these nodes becomes one piece, with its descendants.
    pub keep_whole: BTreeSet<usize>,
    /// The random seed for the cuts that no joint decides. Default 1.
    pub seed: u64,
    /// The way that is up in the rest pose. Default +Y, as in glTF.
    pub up: [f32; 3],
    /// The way that a character faces. Default +Z, as in glTF.
    pub forward: [f32; 3],
    /// The asset's nominal size, which scales the cutter's tolerances and the skin and bone drawn
    /// on caps. The default is the asset's height, or half the asset's length if that is more.
    pub size: Option<f32>,
}

impl Default for CutDef {
    fn default() -> Self {
        Self {
            pieces: None,
            cut_at: BTreeSet::new(),
            vital: BTreeSet::new(),
            leave_out: BTreeSet::new(),
            keep_whole: BTreeSet::new(),
            seed: 1,
            up: [0.0, 1.0, 0.0],
            forward: [0.0, 0.0, 1.0],
            size: None,
        }
    }
}

impl CutDef {
    /// The most pieces that one cut makes on request.
    pub const MAX_PIECES: usize = 128;

    pub(super) fn check(&self, asset: &Asset) -> Result<(), Error> {
        let lists = [&self.cut_at, &self.vital, &self.leave_out, &self.keep_whole];
        let fault = if lists.into_iter().flatten().any(|&node| node >= asset.node_count()) {
            "the definition names a node that is out of range"
        } else if self.pieces.is_some_and(|count| !(1..=Self::MAX_PIECES).contains(&count)) {
            "the number of pieces must be from 1 to 128"
        } else if Vec3::from(self.up).cross(self.forward.into()).try_normalize().is_none() {
            "up and forward must be two different directions"
        } else if self.size.is_some_and(|size| !(size.is_normal() && size > 0.0)) {
            "the size must be positive"
        } else {
            return Ok(());
        };
        Err(Error::InvalidArgument(fault))
    }
}
