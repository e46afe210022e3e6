//! A level that the user brought.

use crate::game::Layout;
use crate::geometry::Mesh;
use crate::model::{self, Files, LevelModel, Model};
use crate::sim::{Level, METRES_PER_UNIT};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::sync::Arc;

/// A level that is more metres across than this is probably not in the unit that it was taken to be.
const LARGEST_LIKELY: f32 = 1000.0;

#[derive(Clone)]
pub struct OwnLevel {
    /// Kept, so that the level can be made again at another scale.
    pub model: Arc<Model>,
    /// The metres in one of the model's units.
    pub scale: f32,
    pub layout: Arc<Layout>,
    pub meshes: Arc<[Arc<Mesh>]>,
}

impl OwnLevel {
    /// Opens the model among `paths`. What the user should know is added to `notes`.
    pub fn open(
        files: &dyn Files,
        paths: &[PathBuf],
        scale: f32,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let model = model::open_together(files, paths, None, Level::MAX_TRIANGLES, notes)?;
        Self::new(Arc::new(model), scale, notes)
    }

    pub fn new(model: Arc<Model>, scale: f32, notes: &mut Vec<String>) -> Result<Self> {
        let built = LevelModel::new(&model, scale)?;
        let layout = Layout::fitted_to(&built, notes)
            .with_context(|| format!("{} cannot be a level", model.name))?;
        let (min, max) = built.level.bounds();
        let metres = (max - min).max_element() * METRES_PER_UNIT;
        if metres > LARGEST_LIKELY {
            notes.push(format!(
                "{} is {metres:.0} m across; if its unit is not {scale} m, set the level's scale",
                model.name
            ));
        }
        Ok(Self { model, scale, layout: Arc::new(layout), meshes: built.meshes.into() })
    }
}
