//! The crate and the barrel of the shooting range, which are cut as any model is.

use super::CutOptions;
use crate::geometry::shapes::containers;
use crate::model::{FigureModel, Inside, Model, Progress};
use std::sync::{Arc, LazyLock};

const SHARDS: usize = 26;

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
