//! What a scene is to the rest of the program: its settings, and the scene that they open.

use super::flags::Invocation;
use super::link_keys::Key;
use super::{Action, Gesture};
use crate::export::{Export, Target};
use crate::model::{DebrisModel, FigureModel, Model};
use crate::paste::diagnose::LessonName;
use crate::render::DrawList;
use crate::sim::World;
use anyhow::Result;
use egui::{Painter, Rect, Ui};
use glam::Vec3;
use std::path::PathBuf;
use std::sync::Arc;
use web_time::Instant;

/// All that a scene starts from. The default is what a link with no keys shows, so it never changes.
pub trait Settings: Clone + Default + Send + 'static {
    /// Its flags on the command line, or `()`. Scenes that name the same flag share it.
    type Flags: clap::Args;

    /// Its keys in a link. docs/browser.md describes each.
    const KEYS: &'static [Key<Self>] = &[];

    /// Whether the time, the pause and the timescale mean anything here.
    const HAS_CLOCK: bool = true;

    /// Checks the flags against each other, and loads the files that they name.
    fn from_flags(_: Self::Flags, _: &mut Invocation) -> Result<Self> {
        Ok(Self::default())
    }

    /// Takes in something that the user brought, if it is for this scene. Returns whether it is.
    fn take(&mut self, _: &Import) -> bool {
        false
    }

    /// Whether a director will want to set the timescale.
    fn is_directed(&self) -> bool {
        false
    }

    /// The simulation alone, for a scene with fragments to trace.
    fn world(&self) -> Option<World> {
        None
    }

    fn open(self) -> Box<dyn Scene>;
}

/// The [`Settings`] of any scene.
pub trait AnySettings: Send {
    fn copy(&self) -> Box<dyn AnySettings>;
    fn key_names(&self) -> Vec<&'static str>;
    /// Does nothing if it has no such key.
    fn read_key(&mut self, name: &str, text: &str) -> Result<(), String>;
    /// Each key that a link needs, with its value.
    fn write_keys(&self) -> Vec<(&'static str, String)>;
    fn has_clock(&self) -> bool;
    fn take(&mut self, import: &Import) -> bool;
    fn is_directed(&self) -> bool;
    fn world(&self) -> Option<World>;
    fn open(&self) -> Box<dyn Scene>;
}

impl<S: Settings> AnySettings for S {
    fn copy(&self) -> Box<dyn AnySettings> {
        Box::new(self.clone())
    }

    fn key_names(&self) -> Vec<&'static str> {
        S::KEYS.iter().map(|key| key.name).collect()
    }

    fn read_key(&mut self, name: &str, text: &str) -> Result<(), String> {
        S::KEYS.iter().find(|key| key.name == name).map_or(Ok(()), |key| (key.read)(self, text))
    }

    fn write_keys(&self) -> Vec<(&'static str, String)> {
        Key::write_all(S::KEYS, self)
    }

    fn has_clock(&self) -> bool {
        S::HAS_CLOCK
    }

    fn take(&mut self, import: &Import) -> bool {
        Settings::take(self, import)
    }

    fn is_directed(&self) -> bool {
        Settings::is_directed(self)
    }

    fn world(&self) -> Option<World> {
        Settings::world(self)
    }

    fn open(&self) -> Box<dyn Scene> {
        Settings::open(self.clone())
    }
}

pub trait Scene: Send {
    /// One sentence on what to watch.
    fn caption(&self) -> &str;

    /// In simulated seconds.
    fn time(&self) -> f64;

    /// Goes to a simulated time, or as near as it can get before the `deadline`.
    fn seek(&mut self, time: f64, deadline: Option<Instant>);

    /// Whether time changes anything. If not, the time controls are hidden and the window idles.
    fn is_moving(&self) -> bool {
        true
    }

    /// Scenes ignore the actions that mean nothing to them.
    fn act(&mut self, action: Action);

    fn gesture(&mut self, gesture: Gesture);

    /// `keys` is the movement held (forward, left, roll left) for the last `real_seconds`. Returns
    /// whether the camera is still on the move by itself.
    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool;

    /// Adds views that fill `area`, and paints labels over them.
    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect);

    /// Takes room from the picture for text that is too wide for the panel.
    fn sheet(&mut self, _: &mut Ui) -> Option<Request> {
        None
    }

    /// Names what the scene can come to draw that its first frame may lack.
    fn preload(&self, _: &mut DrawList) {}

    /// The user's model that it shows. A file of clips alone that is opened here plays on that.
    fn model(&self) -> Option<Arc<Model>> {
        None
    }

    /// What to do with a model that is dropped on this scene.
    fn request_for_drop(&self, path: PathBuf) -> Request {
        Request::Open(path)
    }

    /// How fast a director wants time to run now.
    fn timescale(&self) -> Option<f32> {
        None
    }

    /// The scene's part of the panel above the clock.
    fn modes(&mut self, _: &mut Ui) {}

    /// The scene's part of the panel below it.
    fn panel(&mut self, ui: &mut Ui) -> Option<Request>;

    /// Its settings as the user has them now, if they can differ from those it was opened with.
    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        None
    }

    /// A few words for the window's title.
    fn status(&self) -> Option<String> {
        None
    }
}

/// What a scene asks of the player.
#[derive(Debug)]
pub enum Request {
    /// To stop time at the moment that the scene has gone to.
    Pause,
    /// A model, to look at.
    Open(PathBuf),
    /// The same, chosen in the system's dialog.
    Choose,
    /// A model, to be cut up as a figure.
    OpenFigure(PathBuf),
    /// The same for one that is open, with the clip to walk by if the user chose one.
    WalkModel(Arc<Model>, Option<usize>),
    /// A model's meshes, as debris.
    ThrowModel(Arc<Model>),
    /// To save the pieces alone, or a project for an engine.
    TakeHome(Export, Option<&'static Target>),
    /// A lesson, for the engine with this name if it is written for that.
    Lesson(LessonName, &'static str),
}

/// Something that the user brought. It goes to the first scene that takes it.
pub enum Import {
    /// Pasted outside any box.
    Text(String),
    Model(Arc<Model>),
    /// With the model that it was cut from.
    Figure(Arc<FigureModel>, Arc<Model>),
    Debris(Arc<DebrisModel>),
    Lesson(LessonName, &'static str),
}
