//! What the program starts from, whether a link or the command line gave it.

use crate::model::Model;
use crate::render::Quality;
use crate::scenes::shared::Viewpoint;
use crate::scenes::{AnySettings, SCENES};

pub struct Start {
    pub common: Common,
    /// For each of [`SCENES`].
    pub settings: Vec<Box<dyn AnySettings>>,
    /// What was wrong with the link.
    pub notes: Vec<String>,
}

impl Default for Start {
    fn default() -> Self {
        let settings = SCENES.iter().map(|entry| (entry.defaults)()).collect();
        Self { common: Common::default(), settings, notes: Vec::new() }
    }
}

/// The settings that belong to no one scene.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Common {
    /// The one that is shown, as an index into [`SCENES`].
    pub scene: usize,
    /// In simulated seconds.
    pub time: f64,
    /// Where the user has moved the camera, if anywhere.
    pub viewpoint: Option<Viewpoint>,
    /// Whether the scene showed a model of the user's.
    pub has_own_model: bool,
    pub model_counts: Option<ModelCounts>,
    pub is_paused: bool,
    /// Without one, time runs at 1×, or as the director has it.
    pub timescale: Option<f32>,
    pub graphics: Graphics,
}

/// Tells the model that a link was made with from another, even if its file was renamed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelCounts {
    pub nodes: usize,
    pub triangles: usize,
    pub clips: usize,
}

impl ModelCounts {
    pub fn of(model: &Model) -> Self {
        Self { nodes: model.nodes.len(), triangles: model.triangles(), clips: model.clips.len() }
    }
}

/// What the user has asked of the drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Graphics {
    /// Without one, a window finds what its adapter can keep up with.
    pub quality: Option<Quality>,
    /// Whether a browser is to use WebGL 2 even though it has WebGPU.
    pub forces_webgl: bool,
}
