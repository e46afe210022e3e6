//! How scenes start.

use crate::model::{DebrisModel, Disk, FigureModel, Files, Model};
use crate::playback::timeline::{DEFAULT_BUDGET, Lineup};
use crate::render::Quality;
use crate::rotation::Convention;
use crate::rotation::read::Form;
use crate::sim::Mode;
use glam::Vec3;
use std::sync::Arc;

#[derive(Clone)]
pub struct Options {
    /// An index into `SCENES`.
    pub scene: usize,
    pub lineup: Lineup,
    /// Without one, time runs at 1×, or as the director has it.
    pub timescale: Option<f32>,
    pub seed: u64,
    pub count: Option<usize>,
    pub debris: Arc<DebrisModel>,
    pub figure: Option<Arc<FigureModel>>,
    pub is_directed: bool,
    pub has_blood: bool,
    /// For the tree scene, in place of the cones.
    pub model: Option<Arc<Model>>,
    /// Of that model.
    pub clip: Option<usize>,
    pub spin: Option<Vec3>,
    pub inertia: Option<Vec3>,
    /// In bytes.
    pub history: usize,
    /// Without one, a window goes by its adapter.
    pub quality: Option<Quality>,
    pub conversion: Conversion,
    pub files: Arc<dyn Files>,
}

/// What the converter is asked.
#[derive(Clone, Debug, PartialEq)]
pub struct Conversion {
    pub from: Convention,
    pub to: Convention,
    /// What bare numbers are, if the user has said.
    pub form: Option<Form>,
    pub expected: String,
    pub got: String,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scene: 0,
            lineup: Lineup::single(Mode::Quaternion),
            timescale: None,
            seed: 1,
            count: None,
            debris: DebrisModel::standard(),
            figure: None,
            is_directed: false,
            has_blood: true,
            model: None,
            clip: None,
            spin: None,
            inertia: None,
            history: DEFAULT_BUDGET,
            quality: None,
            conversion: Conversion {
                from: Convention::UNREAL,
                to: Convention::UNITY,
                form: None,
                expected: "(Pitch=20, Yaw=-40, Roll=30)".into(),
                got: String::new(),
            },
            files: Arc::new(Disk),
        }
    }
}
