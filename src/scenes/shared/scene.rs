//! What a scene is to the rest of the program: its settings, and the scene that they open.

use super::flags::Invocation;
use super::link_keys::Key;
use super::{
    Action, Control, Gesture, Import, ModelUse, Overlay, OverlayInput, Request, Task, Viewpoint,
};
use crate::game::Game;
use crate::gibbing::CutOptions;
use crate::model::Model;
use crate::render::DrawList;
use crate::sound::Cue;
use anyhow::Result;
use egui::{Painter, Rect, Ui};
use glam::Vec3;
use std::any::Any;
use std::sync::Arc;
use web_time::Instant;

/// All that a scene starts from. The default is what a link with no keys shows, so it never changes.
pub trait Settings: Clone + Default + Send + 'static {
    /// Its flags on the command line, or `()`. Scenes that name the same flag share it.
    type Flags: clap::Args;

    /// Its keys in a link. docs/browser.md describes each.
    const KEYS: &'static [Key<Self>] = &[];

    /// Its keys on the keyboard, and its gestures.
    const CONTROLS: &'static [Control];

    /// Whether the time, the pause and the timescale mean anything here.
    const HAS_CLOCK: bool = true;

    /// Whether a link to these settings has the time, the pause and the timescale.
    fn has_clock(&self) -> bool {
        Self::HAS_CLOCK
    }

    /// Checks the flags against each other, and loads the files that they name.
    fn from_flags(_: Self::Flags, _: &mut Invocation) -> Result<Self> {
        Ok(Self::default())
    }

    /// Takes in something that the user brought, if it is for this scene. Returns whether it is.
    fn take(&mut self, _: &Import) -> bool {
        false
    }

    /// Whether it holds a model of the user's, which no link can.
    fn has_own_model(&self) -> bool {
        false
    }

    /// The user's model, if the scene keeps it whole.
    fn model(&self) -> Option<Arc<Model>> {
        None
    }

    /// What a link with these settings wants made of the model that it asks for.
    fn model_use(&self) -> ModelUse {
        ModelUse::Look
    }

    /// Whether a link set these, and asks for a level of the user's that has not been opened.
    fn lacks_level(&self) -> bool {
        false
    }

    /// The work, if any, that makes an inherited model into what the link describes.
    fn task_for_link(&self) -> Option<Task> {
        None
    }

    /// After a link has set these, keeps what the user brought or chose for the whole visit.
    fn inherit(&mut self, _earlier: &Self) {}

    /// Whether a director will want to set the timescale.
    fn is_directed(&self) -> bool {
        false
    }

    /// The simulation alone, for a scene with fragments to trace.
    fn game(&self) -> Option<Game> {
        None
    }

    fn open(self) -> Box<dyn Scene>;
}

/// The [`Settings`] of any scene.
pub trait AnySettings: Any + Send {
    fn copy(&self) -> Box<dyn AnySettings>;
    fn key_names(&self) -> Vec<&'static str>;
    /// Does nothing if it has no such key.
    fn read_key(&mut self, name: &str, text: &str) -> Result<(), String>;
    /// Each key that a link needs, with its value.
    fn write_keys(&self) -> Vec<(&'static str, String)>;
    fn has_clock(&self) -> bool;
    fn take(&mut self, import: &Import) -> bool;
    fn has_own_model(&self) -> bool;
    fn model(&self) -> Option<Arc<Model>>;
    fn model_use(&self) -> ModelUse;
    fn lacks_level(&self) -> bool;
    fn task_for_link(&self) -> Option<Task>;
    /// Does nothing if `earlier` is of another scene.
    fn inherit(&mut self, earlier: &dyn AnySettings);
    fn is_directed(&self) -> bool;
    fn game(&self) -> Option<Game>;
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
        Settings::has_clock(self)
    }

    fn take(&mut self, import: &Import) -> bool {
        Settings::take(self, import)
    }

    fn has_own_model(&self) -> bool {
        Settings::has_own_model(self)
    }

    fn model(&self) -> Option<Arc<Model>> {
        Settings::model(self)
    }

    fn model_use(&self) -> ModelUse {
        Settings::model_use(self)
    }

    fn lacks_level(&self) -> bool {
        Settings::lacks_level(self)
    }

    fn task_for_link(&self) -> Option<Task> {
        Settings::task_for_link(self)
    }

    fn inherit(&mut self, earlier: &dyn AnySettings) {
        if let Some(earlier) = (earlier as &dyn Any).downcast_ref() {
            Settings::inherit(self, earlier);
        }
    }

    fn is_directed(&self) -> bool {
        Settings::is_directed(self)
    }

    fn game(&self) -> Option<Game> {
        Settings::game(self)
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

    /// Whether it stands still for now, whatever the clock says.
    fn is_frozen(&self) -> bool {
        false
    }

    /// Whether time changes anything. If not, the time controls are hidden and the window idles.
    fn is_moving(&self) -> bool {
        true
    }

    /// Scenes ignore the actions that mean nothing to them.
    fn act(&mut self, action: Action);

    fn gesture(&mut self, gesture: Gesture);

    /// What the gestures since the last call ask of the player, such as a new cut of the figure.
    fn take_request(&mut self) -> Option<Request> {
        None
    }

    /// `keys` is the movement held (forward, left, roll left) for the last `real_seconds`. Returns
    /// whether the camera is still on the move by itself.
    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool;

    /// Adds views that fill `area`, and paints labels over them.
    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect);

    /// Takes room from the picture for text that is too wide for the panel.
    fn sheet(&mut self, _: &mut Ui) -> Option<Request> {
        None
    }

    /// Buttons over the picture, which only the window has.
    fn overlay(&self, _: &Ui, _: OverlayInput) -> Option<Overlay> {
        None
    }

    /// Its keys and gestures as they are now. `table` is the [`Settings::CONTROLS`] of its scene.
    fn controls(&self, table: &[Control]) -> Vec<Control> {
        table.to_vec()
    }

    /// Whether the user is playing a game in it. The panel then folds away, and sound comes on.
    fn is_game(&self) -> bool {
        false
    }

    /// Whether the user is on foot in it. A touch screen then gets a stick.
    fn can_walk(&self) -> bool {
        false
    }

    /// The seed of the round, if it is playing the quiz. The quiz keeps the clock to itself.
    fn quiz_seed(&self) -> Option<u64> {
        None
    }

    /// Whether it wants the mouse to itself, to look about with.
    fn wants_mouse(&self) -> bool {
        false
    }

    fn has_sound(&self) -> bool {
        false
    }

    /// What has made a noise since the last call. A scene takes note only while one `is_listening`.
    fn hear(&mut self, _is_listening: bool) -> Vec<Cue> {
        Vec::new()
    }

    /// Names what the scene can come to draw that its first frame may lack.
    fn preload(&self, _: &mut DrawList) {}

    /// The user's model that it shows. A file of clips alone that is opened here plays on that.
    fn model(&self) -> Option<Arc<Model>> {
        None
    }

    /// If a model that is opened here is cut up as a figure, the options of the present cut.
    fn cut_options(&self) -> Option<CutOptions> {
        None
    }

    /// Where the user has moved the camera, if anywhere.
    fn viewpoint(&self) -> Option<Viewpoint> {
        None
    }

    fn look_from(&mut self, _: Viewpoint) {}

    /// Which of its rows in the menu it is showing.
    fn topic(&self) -> usize {
        0
    }

    /// What a link to the present would leave out, beside the user's model.
    fn not_in_link(&self) -> Vec<String> {
        Vec::new()
    }

    /// How fast a director wants time to run now.
    fn timescale(&self) -> Option<f32> {
        None
    }

    /// How fast time is to run for a moment, unless the user has set a timescale.
    fn slow_motion(&self) -> Option<f32> {
        None
    }

    /// What the user's timescale is to be multiplied by for a moment, whatever that timescale is.
    fn timescale_factor(&self) -> Option<f32> {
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
