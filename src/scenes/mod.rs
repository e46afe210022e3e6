//! The scenes: one file or folder each, and their table. `shared` has what several use.

mod arena;
mod converter;
mod flight;
mod gimbal;
mod interpolate;
pub mod shared;
mod spin;
mod tree;

pub use arena::benchmark::{CrowdView, draw_debris_one_by_one};
pub use shared::{Action, Gesture, Options};
pub use spin::MAX_SPIN;

use crate::render::DrawList;
use crate::sim::World;
use egui::{Painter, Rect, Ui};
use glam::Vec3;
use web_time::Instant;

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
    fn sheet(&mut self, _: &mut Ui) {}

    /// Text pasted outside any box.
    fn paste(&mut self, _: &str) {}

    /// How fast a director wants time to run now.
    fn timescale(&self) -> Option<f32> {
        None
    }

    /// The scene's part of the panel above the clock.
    fn modes(&mut self, _: &mut Ui) {}

    /// The scene's part of the panel below it.
    fn panel(&mut self, ui: &mut Ui) -> Option<Request>;

    /// Changes `options` so that they would open the scene as the user has set it.
    fn record(&self, _: &mut Options) {}

    /// A few words for the window's title.
    fn status(&self) -> Option<String> {
        None
    }
}

/// What a scene's panel asks of the player.
#[derive(Debug)]
pub enum Request {
    Open(std::path::PathBuf),
    /// Opens a file chosen in the system's dialog.
    Choose,
    /// Opens a file as the arena's figure.
    OpenFigure(std::path::PathBuf),
    /// With the clip to walk by, if the user chose one.
    WalkModel(std::sync::Arc<crate::model::Model>, Option<usize>),
    ThrowModel(std::sync::Arc<crate::model::Model>),
}

pub struct Entry {
    pub name: &'static str,
    /// The keys that matter most here.
    pub legend: &'static str,
    /// The flags that mean something here.
    pub flags: &'static [&'static str],
    pub open: fn(&Options) -> Box<dyn Scene>,
    /// For scenes with fragments to trace.
    pub world: Option<fn(&Options) -> World>,
}

pub const SCENES: [Entry; 7] = [
    Entry {
        name: "arena",
        legend: "Tab Euler or quaternion · V split · Space burst · C director · G axes",
        flags: &[
            "mode",
            "split",
            "beside",
            "timescale",
            "seed",
            "count",
            "debris",
            "figure",
            "clip",
            "no-blood",
            "director",
            "history",
            "axes",
            "strobe",
            "follow",
        ],
        open: arena::open,
        world: Some(arena::world),
    },
    Entry {
        name: "spin",
        legend: "Tab Euler or quaternion · M all modes · V split · G axes · drag to look",
        flags: &[
            "mode",
            "split",
            "beside",
            "timescale",
            "spin",
            "inertia",
            "history",
            "axes",
            "strobe",
        ],
        open: spin::open,
        world: Some(spin::world),
    },
    Entry {
        name: "gimbal",
        legend: "drag or W A S D Q E to turn · right-drag to look",
        flags: &["timescale"],
        open: gimbal::open,
        world: None,
    },
    Entry {
        name: "interpolate",
        legend: "Tab next preset · drag to look",
        flags: &["timescale"],
        open: interpolate::open,
        world: None,
    },
    Entry {
        name: "flight",
        legend: "drag or W A S D to fly · Q E roll · R autopilot",
        flags: &["timescale"],
        open: flight::open,
        world: None,
    },
    Entry {
        name: "tree",
        legend: "drop a glTF file · click a joint or node · G skeleton · V split · drag to look",
        flags: &["timescale", "clip", "axes"],
        open: tree::open,
        world: None,
    },
    Entry {
        name: "convert",
        legend: "Ctrl+V pastes a rotation · drag to look",
        flags: &[],
        open: converter::open,
        world: None,
    },
];

/// The place in [`SCENES`] of the scene with this name.
pub fn index_of(name: &str) -> Option<usize> {
    SCENES.iter().position(|entry| entry.name == name)
}
