//! A character or a prop that has been cut into pieces, and fitted to the arena.

use super::attributes::Attributes;
use super::{Anatomy, Gait, Inside, Look, looks};
use crate::cut::{Part, Piece, Stump};
use crate::sim::Shape;
use glam::Mat4;
use rayon::prelude::*;
use std::sync::{Arc, OnceLock};

/// A model with more triangles than this gets no low-detail meshes, because simplifying it would slow
/// its loading.
const MOST_SIMPLIFIED: usize = 50_000;

/// The tree of pieces that a figure is made of. In the figure's frame it faces X and stands on the origin.
#[derive(Debug)]
pub struct Figure {
    /// For each piece, its hull in the rest pose, in the figure's frame.
    pub shapes: Vec<Arc<Shape>>,
    /// For each piece, the piece that it hangs from. Only the root has none.
    pub parents: Vec<Option<usize>>,
    /// For each piece, whether the figure falls without it, as without its head or a foot.
    pub is_vital: Vec<bool>,
    /// Whether the figure walks across the floor. Otherwise it stands where the walk would end.
    pub walks: bool,
    /// Whether the figure has no joints, and so was broken into shards.
    pub is_prop: bool,
}

#[derive(Debug)]
pub struct FigureModel {
    pub name: String,
    pub figure: Figure,
    /// What most of the figure is made of, with blood on.
    pub inside: Inside,
    /// What each piece is made of, with blood on. A helmet is not flesh.
    pub insides: Vec<Inside>,
    pub anatomy: Anatomy,
    pub(super) gait: Gait,
    pub(super) attributes: Attributes,
    /// The meshes that each piece is drawn with, without blood and with it. They are made when first needed.
    pub(super) looks: OnceLock<Vec<[Vec<Look>; 2]>>,
    pub(super) stumps: Vec<OnceLock<Option<Stump>>>,
}

impl Figure {
    pub const HEIGHT: f32 = 74.0;
    /// How fast a figure walks, in units per second.
    pub const SPEED: f32 = 67.908_44;

    /// Whether `piece` is `top` or one of its descendants.
    pub fn hangs_from(&self, piece: usize, top: usize) -> bool {
        std::iter::successors(Some(piece), |&below| self.parents[below]).any(|above| above == top)
    }
}

impl FigureModel {
    /// The meshes that a piece is drawn with, at rest in the model's frame.
    pub fn look(&self, piece: usize, has_blood: bool) -> &[Look] {
        &self.looks()[piece][usize::from(has_blood)]
    }

    /// For each piece, the meshes that it is drawn with, without blood and with it. The first call is
    /// slow for a large model.
    pub fn looks(&self) -> &[[Vec<Look>; 2]] {
        self.looks.get_or_init(|| {
            let is_simplified = self.anatomy.model.triangles() <= MOST_SIMPLIFIED;
            let looks = |(Piece { gib, meetings, .. }, &own): (&Piece, &Inside)| {
                // A character's caps all show the body's material. An accessory is never cut, so any
                // caps on its piece came from the body.
                let inside = if self.figure.is_prop { own } else { self.inside };
                let attributes = self.attributes.at_rest();
                let mut looks = looks::of(&gib.mesh(), &attributes, inside, meetings);
                if is_simplified {
                    looks::add_distant(&mut looks, attributes.scale());
                }
                looks
            };
            self.anatomy.body.pieces().par_iter().zip(&self.insides).map(looks).collect()
        })
    }

    /// The stump that a piece leaves on its parent, at rest in the model's frame.
    pub fn stump(&self, piece: usize) -> Option<Stump> {
        *self.stumps[piece].get_or_init(|| {
            let at_rest = vec![Mat4::IDENTITY.to_cols_array(); self.anatomy.nodes.len()];
            self.anatomy.body.clone().sever(piece, &at_rest).ok()?.stump
        })
    }

    /// The pieces that touch a piece, and its parent and children. A piece can be listed twice.
    pub fn neighbours(&self, piece: usize) -> impl Iterator<Item = usize> {
        let parents = &self.figure.parents;
        let children = (0..parents.len()).filter(move |&other| parents[other] == Some(piece));
        let met = self.anatomy.body.pieces()[piece].meetings.values().copied();
        met.chain(parents[piece]).chain(children)
    }

    pub fn is_trunk(&self, piece: usize) -> bool {
        self.anatomy.body.pieces()[piece].part == Part::Trunk
    }
}
