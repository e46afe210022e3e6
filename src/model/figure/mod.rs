//! What a figure looks like: the built-in soldier, or a user's character cut into pieces.

mod anatomy;
mod clips;
mod gait;
mod inside;
mod origin;
mod soldier;
mod stride;

pub use anatomy::{Anatomy, JointMark, PiecePart};
pub use clips::everyday_clip;
pub use gait::Gait;
pub use inside::Inside;
pub use origin::{Origin, Origins};
pub use stride::Figure;

use super::Lods;
use crate::geometry::Mesh;
use glam::Affine3A;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Look {
    /// About the piece's centre of mass.
    Rigid(Lods),
    /// It bends while the figure walks, and keeps the bend it had at the burst.
    Skinned {
        mesh: Arc<Mesh>,
        /// The part of it that the model came with, which is all that shows while the figure is whole.
        intact: Option<Arc<Mesh>>,
        /// For each joint that the mesh names, its place among the figure's bones.
        bones: Vec<u32>,
        material: Material,
        origins: Arc<Origins>,
    },
}

#[derive(Clone, Debug)]
pub enum Material {
    /// Only vertex colours.
    BuiltIn,
    /// That of the mesh at this place in [`Anatomy::meshes`].
    Model(usize),
    Cap(Inside, Vec<CapRange>),
}

/// The triangles of a piece's caps that lie against one other piece.
#[derive(Clone, Debug)]
pub struct CapRange {
    pub meets: usize,
    pub triangles: std::ops::Range<usize>,
}

#[derive(Debug)]
pub struct FigureModel {
    pub name: String,
    pub figure: Arc<Figure>,
    /// The parts of each piece, without blood and with it.
    pub looks: [Vec<Vec<Look>>; 2],
    /// What most of it is made of, with blood on.
    pub inside: Inside,
    /// The same for each piece. A helmet is not flesh.
    pub insides: Vec<Inside>,
    /// For each tick of the stride, what takes each bone from rest to the figure's frame.
    pub bones: Vec<Vec<Affine3A>>,
    pub anatomy: Arc<Anatomy>,
}

impl FigureModel {
    pub fn look(&self, piece: usize, has_blood: bool) -> &[Look] {
        &self.looks[usize::from(has_blood)][piece]
    }

    /// Where `bones` are when their piece has this `frame`, and is bent as at the `time` in ticks.
    pub fn place_bones(
        &self,
        piece: usize,
        bones: &[u32],
        frame: Affine3A,
        time: f64,
    ) -> impl Iterator<Item = Affine3A> {
        let to_world = frame * self.figure.pose(piece, time).affine().inverse();
        let (ticks, t) = self.figure.phase(time);
        bones.iter().map(move |&bone| {
            let [last, next] = ticks.map(|tick| self.bones[tick][bone as usize]);
            let matrix3 = last.matrix3 * (1.0 - t) + next.matrix3 * t;
            to_world * Affine3A { matrix3, translation: last.translation.lerp(next.translation, t) }
        })
    }
}
