//! A tree of pieces, from which limbs can be taken.

use super::chunks::{self, Chunks};
use super::solid::{Chunk, Part, Role};
use super::source::Source;
use super::{Asset, CutDef, Error, Gib, union};
use glam::Vec3;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A character or a prop that has been cut into a tree of pieces, with a record of which pieces are
/// still attached.
///
/// Cut each kind of character once. A clone shares the pieces and has its own wounds.
#[derive(Clone, Debug)]
pub struct Body {
    pieces: Arc<[Piece]>,
    joints: Arc<[Joint]>,
    is_attached: Vec<bool>,
}

/// One piece of a [`Body`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// The piece's mesh in the rest pose, with its joints and weights.
    pub gib: Gib,
    /// The index of the piece that this piece hangs from, or `None` for the root.
    pub parent: Option<usize>,
    /// The node that the piece turns with.
    pub node: usize,
    /// Which part of the model the piece is. An accessory should not bleed.
    pub part: Part,
    /// Whether the body falls apart when it loses this piece.
    pub is_vital: bool,
    /// For the cut id of each [`Role::Cap`] on this piece, the piece on the other side of that cut.
    pub meetings: BTreeMap<u32, usize>,
}

/// A joint that a character is cut at, or one whose limb is large enough to be worth naming in
/// [`CutDef::cut_at`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The joint's index in [`Asset::nodes`].
    pub node: usize,
    /// The piece that starts at this joint, or else the piece that contains the joint.
    pub piece: usize,
    /// The joint's position in the rest pose.
    pub position: [f32; 3],
    /// Whether a piece starts at this joint.
    pub is_cut: bool,
}

/// What [`Body::sever`] took off.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limb {
    /// All of the limb's pieces as one closed mesh, in the pose that was passed to [`Body::sever`].
    pub gib: Gib,
    /// The indices of the limb's pieces in [`Body::pieces`].
    pub pieces: Vec<usize>,
    /// Whether any piece of the limb is vital.
    pub is_vital: bool,
    /// The wound that the limb leaves on the body. The root and accessories leave no wound.
    pub stump: Option<Stump>,
}

/// Where a limb came off. The stump's cap is in [`Body::remaining`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stump {
    /// The node that moves the piece that has the stump. Attach a blood emitter to this node.
    pub node: usize,
    /// The centre of the stump's cap, in the pose that was passed to [`Body::sever`].
    pub position: [f32; 3],
    /// The unit normal of the stump's cap, in the same pose as `position`.
    pub normal: [f32; 3],
}

impl Body {
    /// Cuts a character at its joints: a person at the neck, shoulders, elbows, waist, hips and
    /// knees, and an animal at its neck, its tail and each leg.
    pub fn dismember(asset: &Asset, def: &CutDef) -> Result<Self, Error> {
        Self::new(asset, def, Source::new(asset, def, true)?)
    }

    /// Takes a prop apart at its separate parts, and breaks the largest parts into shards.
    pub fn shatter(asset: &Asset, def: &CutDef) -> Result<Self, Error> {
        if !def.cut_at.is_empty() {
            return Err(Error::InvalidArgument("a prop has no joints to cut at"));
        }
        Self::new(asset, def, Source::new(asset, def, false)?)
    }

    fn new(asset: &Asset, def: &CutDef, source: Source) -> Result<Self, Error> {
        let Chunks { chunks, tree, is_vital, joints } = chunks::cut(asset, &source, def)?;
        let joint = |(node, position): (usize, Vec3)| {
            let start = chunks.iter().position(|chunk| chunk.segment == Some(node));
            let distance =
                |&it: &usize| chunks[it].solid.distance_to_moved_by(node, position).to_bits();
            let piece = start.or_else(|| (0..chunks.len()).min_by_key(distance)).unwrap_or(0);
            let position = source.to_caller.transform_point3(position).into();
            Joint { node, piece, position, is_cut: start.is_some() }
        };
        let joints = joints.into_iter().map(joint).collect();
        let source = Arc::new(source);
        let piece =
            |((index, Chunk { solid, node, part, .. }), meetings): ((usize, Chunk), _)| Piece {
                gib: Gib { solid: Arc::new(solid), source: source.clone() },
                parent: tree.parents[index],
                node: node as usize,
                part,
                is_vital: is_vital[index],
                meetings,
            };
        let pieces: Arc<[Piece]> =
            chunks.into_iter().enumerate().zip(tree.meetings).map(piece).collect();
        Ok(Self { is_attached: vec![true; pieces.len()], pieces, joints })
    }

    /// All of the body's pieces, including the pieces that have been severed.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// The joints that a character is cut at or could be cut at. A prop has no joints.
    pub fn joints(&self) -> &[Joint] {
        &self.joints
    }

    /// Whether a piece is still attached to the body.
    pub fn has(&self, piece: usize) -> bool {
        self.is_attached.get(piece).is_some_and(|&is_attached| is_attached)
    }

    /// Takes off a `piece`, with every piece that still hangs from it. The `matrices` are as for
    /// [`Gib::posed`].
    pub fn sever(&mut self, piece: usize, matrices: &[[f32; 16]]) -> Result<Limb, Error> {
        if !self.has(piece) {
            return Err(Error::InvalidArgument("the body does not have that piece"));
        }
        let goes = |&other: &usize| {
            let mut lineage =
                std::iter::successors(Some(other), |&below| self.pieces[below].parent);
            self.has(other) && lineage.any(|above| above == piece)
        };
        let pieces: Vec<usize> = (0..self.pieces.len()).filter(goes).collect();
        let gib = self.joined(&pieces).posed(matrices)?;
        let stump = match self.pieces[piece].parent {
            Some(parent) => self.stump(parent, &pieces, matrices)?,
            None => None,
        };
        pieces.iter().for_each(|&lost| self.is_attached[lost] = false);
        let is_vital = pieces.iter().any(|&lost| self.pieces[lost].is_vital);
        Ok(Limb { gib, pieces, is_vital, stump })
    }

    /// The attached pieces as one closed mesh in the rest pose, with a cap on each stump. Draw this
    /// mesh with the character's own skeleton, in place of the character's meshes. Returns `None`
    /// once the root has been severed.
    pub fn remaining(&self) -> Option<Gib> {
        self.join(&Vec::from_iter((0..self.pieces.len()).filter(|&piece| self.has(piece))))
    }

    /// Joins any `pieces` of the body into one closed mesh in the rest pose, without the caps that
    /// lie between them. Returns `None` if the list is empty, or names a piece that is out of
    /// range.
    pub fn join(&self, pieces: &[usize]) -> Option<Gib> {
        let are_known = pieces.iter().all(|&piece| piece < self.pieces.len());
        (are_known && !pieces.is_empty()).then(|| self.joined(pieces))
    }

    /// The first attached piece that a ray hits, and the multiple of `direction` at which the ray
    /// hits. The `matrices` are as for [`Gib::posed`].
    pub fn cast_ray(
        &self,
        origin: impl Into<[f32; 3]>,
        direction: impl Into<[f32; 3]>,
        matrices: &[[f32; 16]],
    ) -> Result<Option<(usize, f32)>, Error> {
        let (origin, direction) = (Vec3::from(origin.into()), Vec3::from(direction.into()));
        let mut hits = Vec::new();
        for piece in (0..self.pieces.len()).filter(|&piece| self.has(piece)) {
            let Gib { solid, source } = self.pieces[piece].gib.posed(matrices)?;
            let origin = source.to_working.transform_point3(origin);
            let direction = source.to_working.transform_vector3(direction);
            hits.extend(solid.cast_ray(origin, direction).map(|distance| (piece, distance)));
        }
        Ok(hits.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)))
    }

    fn joined(&self, pieces: &[usize]) -> Gib {
        self.pieces[0].gib.with(union::join(pieces.iter().map(|&it| &*self.pieces[it].gib.solid)))
    }

    /// The stump made of the caps of `parent` that lie against the `lost` pieces.
    fn stump(
        &self,
        parent: usize,
        lost: &[usize],
        matrices: &[[f32; 16]],
    ) -> Result<Option<Stump>, Error> {
        let Piece { gib, meetings, node, .. } = &self.pieces[parent];
        let Gib { solid, source } = gib.posed(matrices)?;
        let (mut area, mut moment, mut vector_area) = (0.0, Vec3::ZERO, Vec3::ZERO);
        for face in &solid.faces {
            if let Role::Cap(cut, _) = face.role
                && meetings.get(&cut).is_some_and(|met| lost.contains(met))
            {
                area += solid.vector_area(face).length();
                moment += solid.middle(face) * solid.vector_area(face).length();
                vector_area += solid.vector_area(face);
            }
        }
        let normal = source.to_caller.transform_vector3(vector_area).try_normalize();
        Ok(normal.map(|normal| Stump {
            node: *node,
            position: source.to_caller.transform_point3(moment / area).into(),
            normal: normal.into(),
        }))
    }
}
