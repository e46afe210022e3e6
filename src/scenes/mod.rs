//! The scenes. The window, `tumble render` and the tests all run them through a [`Stage`].

mod action;
mod arena;
mod converter;
mod flight;
mod gimbal;
mod interpolate;
mod kit;
mod options;
mod spin;
mod stage;
mod studio;
mod study;
mod tree;

#[cfg(test)]
mod tests;

pub use action::{Action, Gesture};
pub use arena::debris_from;
pub use kit::widgets;
pub use options::Options;
pub use spin::MAX_SPIN;
pub use stage::{Notice, Stage};
pub use studio::{Studio, new_context};

use crate::render::Frame;
use crate::sim::World;
use egui::{Painter, Rect, Ui};
use glam::Vec3;
use std::time::Instant;

pub trait Scene: Send {
    /// One sentence on what to watch.
    fn caption(&self) -> &str;

    /// In simulated seconds.
    fn time(&self) -> f64;

    /// Goes to a simulated time, or as near as it can get before the `deadline`.
    fn seek(&mut self, time: f64, deadline: Option<Instant>);

    /// Scenes ignore the actions that mean nothing to them.
    fn act(&mut self, action: Action);

    fn gesture(&mut self, gesture: Gesture);

    /// `keys` is the movement held (forward, left, roll left) for the last `real_seconds`. Returns
    /// whether the camera is still on the move by itself.
    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool;

    /// Adds views that fill `area`, and paints labels over them.
    fn draw(&mut self, frame: &mut Frame, painter: &Painter, area: Rect);

    /// The scene's part of the panel.
    fn panel(&mut self, ui: &mut Ui) -> Option<Request>;

    /// A few words for the window's title.
    fn status(&self) -> Option<String> {
        None
    }
}

/// What a scene's panel asks of the stage.
#[derive(Debug)]
pub enum Request {
    Open(std::path::PathBuf),
    ThrowModel(std::sync::Arc<crate::model::Model>),
}

pub struct Entry {
    pub name: &'static str,
    /// The keys that matter most here.
    pub legend: &'static str,
    open: fn(&Options) -> Box<dyn Scene>,
    /// For scenes with fragments to trace.
    pub world: Option<fn(&Options) -> World>,
}

pub const SCENES: [Entry; 7] = [
    Entry {
        name: "arena",
        legend: "Tab mode · V split · Space or click gibs · 1 2 guns · F follow · G axes",
        open: arena::open,
        world: Some(arena::world),
    },
    Entry {
        name: "spin",
        legend: "Tab mode · V split · G axes · drag to look",
        open: spin::open,
        world: Some(spin::world),
    },
    Entry {
        name: "gimbal",
        legend: "drag or W A S D Q E to turn · right-drag to look",
        open: gimbal::open,
        world: None,
    },
    Entry {
        name: "interpolate",
        legend: "Tab next preset · drag to look",
        open: interpolate::open,
        world: None,
    },
    Entry {
        name: "flight",
        legend: "drag or W A S D to fly · Q E roll · R autopilot",
        open: flight::open,
        world: None,
    },
    Entry {
        name: "tree",
        legend: "drop a glTF file · click a node · V split · drag to look",
        open: tree::open,
        world: None,
    },
    Entry {
        name: "convert",
        legend: "paste a rotation in the panel · drag to look",
        open: converter::open,
        world: None,
    },
];

/// The place in [`SCENES`] of the scene with this name.
pub fn index_of(name: &str) -> Option<usize> {
    SCENES.iter().position(|entry| entry.name == name)
}
