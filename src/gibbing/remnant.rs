//! What comes off a figure and flies as one body: a piece, a limb of several pieces, or a slice.

use super::{FigureModel, Inside, Look, Posture, looks};
use crate::cut::Gib;
use crate::sim::{Pose, Shape};
use glam::{Affine3A, Quat, Vec3};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

/// The smallest half that a slice makes, in cubic units. It is about the volume of a thumb.
pub const LEAST_VOLUME: f32 = 5.0;

/// A part of a figure that flies as one rigid body. The origin of its own frame is its centre of mass.
#[derive(Debug)]
pub struct Remnant {
    pub model: Arc<FigureModel>,
    pub shape: Arc<Shape>,
    /// The posture that the figure had when the remnant came off, in the remnant's own frame.
    pub posture: Posture,
    /// What the remnant is made of, with blood on.
    pub inside: Inside,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    /// These whole pieces of the figure, bent by the remnant's posture.
    Pieces(Vec<usize>),
    Slice(Slice),
}

/// A mesh that a blade has cut. It is already posed, and its centre of mass is at its shape's centre.
#[derive(Debug)]
pub struct Slice {
    gib: Gib,
    /// The meshes that the slice is drawn with, without blood and with it.
    looks: [OnceLock<Vec<Look>>; 2],
}

/// One of the parts that a slice leaves.
pub struct Half {
    pub remnant: Remnant,
    /// The half's centre of mass, in the frame of the remnant that was sliced. The half keeps that frame's axes.
    pub centre: Vec3,
    /// Whether the half is on the side that the plane's normal points into.
    pub is_in_front: bool,
}

impl Remnant {
    /// Joins some `pieces` of a figure into one body, and returns it with the pose that puts them where the `posture` has them.
    /// Returns `None` if the pieces have no size in that posture.
    pub fn of_pieces(
        model: &Arc<FigureModel>,
        pieces: Vec<usize>,
        posture: &Posture,
    ) -> Option<(Self, Pose)> {
        let shapes = &model.figure.shapes;
        let largest =
            *pieces.iter().max_by(|&&a, &&b| shapes[a].volume().total_cmp(&shapes[b].volume()))?;
        let mut pose = model.piece_pose(largest, posture);
        let shape = if pieces.len() == 1 {
            shapes[largest].clone()
        } else {
            // Work near the origin, where a float has the most digits.
            let nearby = posture.moved(Affine3A::from_translation(-pose.position));
            let shape = joined(model, &pieces, &nearby)?.shape().ok()?;
            pose = Pose { position: pose.position + shape.centre(), orientation: Quat::IDENTITY };
            Arc::new(shape)
        };
        let remnant = Self {
            model: model.clone(),
            shape,
            posture: posture.moved(pose.inverse().affine()),
            inside: model.insides[largest],
            form: Form::Pieces(pieces),
        };
        Some((remnant, pose))
    }

    /// The whole pieces of the figure that the remnant has. A slice has none.
    pub fn pieces(&self) -> &[usize] {
        match &self.form {
            Form::Pieces(pieces) => pieces,
            Form::Slice(_) => &[],
        }
    }

    /// Cuts along a plane in the remnant's frame. Parts that no longer touch become halves of their own,
    /// and parts under [`LEAST_VOLUME`] are dropped. Returns `None` unless each side keeps at least one half.
    pub fn slice(&self, point: Vec3, normal: Vec3) -> Option<Vec<Half>> {
        let (gib, origin) = match &self.form {
            Form::Pieces(pieces) => (joined(&self.model, pieces, &self.posture)?, Vec3::ZERO),
            Form::Slice(slice) => (slice.gib.clone(), self.shape.centre()),
        };
        let [front, back] = gib.slice(point + origin, normal).ok()?;
        let (front, back) = (front?, back?);
        let halves_of = |side: Gib, is_in_front: bool| {
            let half = |gib: Gib| {
                let shape = gib.shape().ok().filter(|shape| shape.volume() >= LEAST_VOLUME)?;
                let centre = shape.centre() - origin;
                let remnant = Self {
                    model: self.model.clone(),
                    shape: Arc::new(shape),
                    posture: self.posture.moved(Affine3A::from_translation(-centre)),
                    inside: self.inside,
                    form: Form::Slice(Slice { gib, looks: Default::default() }),
                };
                Some(Half { remnant, centre, is_in_front })
            };
            Vec::from_iter(side.lumps().into_iter().filter_map(half))
        };
        let (mut front, back) = rayon::join(|| halves_of(front, true), || halves_of(back, false));
        if front.is_empty() || back.is_empty() {
            return None;
        }
        front.extend(back);
        Some(front)
    }

    /// The meshes that this remnant's `slice` is drawn with. They are made when first needed.
    pub fn slice_look<'a>(&self, slice: &'a Slice, has_blood: bool) -> &'a [Look] {
        slice.looks[usize::from(has_blood)].get_or_init(|| {
            // A character's accessory gets metal caps, because plain caps would need its textures
            // decoded in the middle of play.
            let is_worn = self.inside == Inside::Plain && self.model.inside == Inside::Flesh;
            let inside = if is_worn { Inside::Metal } else { self.inside };
            let attributes = self.model.attributes.posed(&self.posture);
            looks::in_one_state(&slice.gib.mesh(), &attributes, inside, &BTreeMap::new(), has_blood)
        })
    }
}

fn joined(model: &FigureModel, pieces: &[usize], posture: &Posture) -> Option<Gib> {
    model.anatomy.body.join(pieces)?.posed(&posture.matrices()).ok()
}
