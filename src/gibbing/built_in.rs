//! The soldier, the crate and the barrel, which are cut as any model is.

use super::CutOptions;
use super::{FigureModel, Inside};
use crate::geometry::shapes::containers;
use crate::model::{self, MemoryFiles, Model, Progress};
use std::path::Path;
use std::sync::{Arc, LazyLock};

const SHARDS: usize = 26;

/// The model that `scripts/make-soldier` writes.
pub fn soldier_model() -> &'static Arc<Model> {
    static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| {
        let path = Path::new("soldier");
        let files =
            MemoryFiles(vec![(path.into(), include_bytes!("../../assets/soldier.glb").into())]);
        Arc::new(model::load(&files, path).expect("the built-in soldier is valid"))
    });
    &MODEL
}

/// Whether a `model` comes with Tumble, so that a link or a command needs no file for it.
pub fn is_soldier(model: &Model) -> bool {
    std::ptr::eq(model, &**soldier_model())
}

impl FigureModel {
    /// The soldier, cut with the default options.
    pub fn soldier() -> Arc<Self> {
        static SOLDIER: LazyLock<Arc<FigureModel>> = LazyLock::new(|| {
            let cut = super::figure(soldier_model(), &CutOptions::default(), &Progress::default());
            Arc::new(cut.expect("the built-in soldier has triangles").0)
        });
        SOLDIER.clone()
    }
}

pub fn range_props() -> &'static [Arc<FigureModel>; 2] {
    static PROPS: LazyLock<[Arc<FigureModel>; 2]> = LazyLock::new(|| {
        [("crate", containers::wooden_crate(), 0.52), ("barrel", containers::barrel(), 0.62)].map(
            |(name, mesh, scale)| {
                let options = CutOptions {
                    inside: Some(Inside::Wood),
                    pieces: Some(SHARDS),
                    scale,
                    ..CutOptions::default()
                };
                let cut =
                    super::figure(&Model::of_mesh(name, mesh), &options, &Progress::default());
                Arc::new(cut.expect("the built-in props have triangles").0)
            },
        )
    });
    &PROPS
}
