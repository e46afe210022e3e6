//! What a scene asks of the player, and what the player hands to a scene.

use super::OwnLevel;
use super::action::Action;
use crate::export::{Export, Target};
use crate::gibbing::{CutOptions, FigureModel};
use crate::model::{DebrisModel, Model};
use crate::paste::diagnose::LessonName;
use std::path::PathBuf;
use std::sync::Arc;

/// All but the last happen at once.
#[derive(Debug)]
pub enum Request {
    /// To stop time at the moment that the scene has gone to.
    Pause,
    /// To do something that involves the clock too.
    Act(Action),
    /// A lesson, for the engine with this name if it is written for that.
    Lesson(LessonName, &'static str),
    /// The scene with this name.
    Scene(&'static str),
    /// The built-in figure, in place of the user's.
    Soldier,
    /// The built-in room, in place of the user's level.
    Room,
    Start(Task),
}

/// Work that takes time, and so is done in the background.
#[derive(Debug)]
pub enum Task {
    /// Files that came together: a model, and any clips, buffers and textures for it.
    Open(Vec<PathBuf>),
    /// The same, chosen in the system's dialog.
    Choose,
    /// To choose a level's files in the system's dialog. One of their units is this many metres.
    ChooseLevel(f32),
    /// To open a level's files, with this many metres to their unit.
    OpenLevel(Vec<PathBuf>, f32),
    /// To make a level that is open again, with this many metres to its unit.
    ScaleLevel(Arc<Model>, f32),
    /// To cut up a model that is open, as the arena's figure.
    Cut(Arc<Model>, CutOptions),
    /// To make debris of a model's meshes.
    ThrowModel(Arc<Model>),
    /// To save the pieces alone, or a project for an engine.
    TakeHome {
        export: Export,
        target: Option<&'static Target>,
        /// A cut that the panel shows and the export's figure does not have yet. It is made first.
        recut: Option<(Arc<Model>, CutOptions)>,
    },
}

/// What a scene makes of a model that is opened in it.
#[derive(Clone, Debug)]
pub enum ModelUse {
    Look,
    Cut(CutOptions),
    /// Its meshes are thrown as debris.
    Throw,
    /// It is a level, with this many metres to its unit.
    Level(f32),
}

/// A figure that was cut from the user's model.
#[derive(Clone)]
pub struct OwnFigure {
    pub figure: Arc<FigureModel>,
    pub model: Arc<Model>,
    pub options: CutOptions,
}

/// Something that the user brought. It goes to the first scene that takes it.
pub enum Import {
    /// Pasted outside any box.
    Text(String),
    Model(Arc<Model>),
    Figure(OwnFigure),
    /// In place of the user's own figure.
    Soldier,
    Debris(Arc<DebrisModel>),
    /// With none, the built-in room takes the place of the user's level.
    Level(Option<OwnLevel>),
    /// The seed of a round of the quiz, to be played from its start. With none, the quiz ends.
    Quiz(Option<u64>),
    Lesson(LessonName, &'static str),
}
