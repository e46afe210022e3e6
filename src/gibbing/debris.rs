//! Makes the standard gibs, or a user's debris, into [`Remnant`]s that a blade can slice.

use super::gait::Gait;
use super::{CutOptions, FigureModel, Inside, Remnant};
use crate::model::{DebrisModel, Lods, Model, Primitive, Progress};
use crate::sim::{Pose, ShapeId};
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub struct SliceableDebris {
    debris: Arc<DebrisModel>,
    /// For each shape of the debris, a figure of one piece. It is made when that shape is first sliced.
    figures: Vec<OnceLock<Option<Arc<FigureModel>>>>,
}

impl SliceableDebris {
    pub fn new(debris: Arc<DebrisModel>) -> Self {
        Self { figures: vec![OnceLock::new(); debris.meshes.len()], debris }
    }

    /// A remnant that looks like a gib of this `shape`, and its pose in that gib's frame.
    pub fn remnant(&self, shape: ShapeId) -> Option<(Remnant, Pose)> {
        let figure =
            self.figures.get(shape.index())?.get_or_init(|| self.figure(shape.index())).as_ref()?;
        let pieces = (0..figure.figure.shapes.len()).collect();
        Remnant::of_pieces(figure, pieces, &figure.posture(0.0, None))
    }

    fn figure(&self, shape: usize) -> Option<Arc<FigureModel>> {
        let primitive =
            |lods: &Lods| Primitive { mesh: lods.full().clone(), ..Primitive::default() };
        let looks = self.debris.look(shape, true).iter().zip(self.debris.look(shape, false));
        let with_variant = |(bloody, bloodless)| Primitive {
            bloodless: Some(Box::new(primitive(bloodless))),
            ..primitive(bloody)
        };
        let mut model = Model::of_mesh("a gib", Default::default());
        model.meshes[0] = looks.map(with_variant).collect();
        let options =
            CutOptions { pieces: Some(1), inside: Some(Inside::Flesh), ..CutOptions::default() };
        let cut = super::cut(
            model.clone(),
            model,
            Gait::standing_in_place(),
            &options,
            &Progress::default(),
        );
        Some(Arc::new(cut.ok()?.0))
    }
}
