//! What a lesson is made of.

use super::engines::Engine;
use super::frame::{Frame, Turret};
use super::history::History;
use crate::render::View;
use crate::rotation::angles_to_quat;
use egui::{Painter, Rect, Ui};
use glam::{Quat, Vec3, Vec4};
use std::ops::RangeInclusive;

pub struct Lesson {
    /// In flags and links.
    pub name: &'static str,
    /// The symptom that brings someone to it.
    pub title: &'static str,
    /// The first plays unless another is chosen.
    pub variants: &'static [Variant],
    /// Chooses a variant in the panel, where a list of them would not do.
    pub picker: Option<fn(&mut Ui, &mut usize)>,
}

/// One mistake beside one cure.
pub struct Variant {
    /// In flags and links.
    pub name: &'static str,
    pub title: &'static str,
    pub sentence: &'static str,
    /// The wrong one, then the right one.
    pub ways: [Way; 2],
    pub exercise: Exercise,
}

/// A few lines that a game runs in every frame.
pub struct Way {
    pub title: &'static str,
    /// The names of those lines in assets/lessons.
    pub code: &'static [&'static str],
    /// What they do.
    pub step: fn(&mut Turret, &Frame),
}

/// What both turrets are asked to do, and how it is shown.
pub struct Exercise {
    /// The controls at a time in the round, until the user takes them.
    pub script: fn(f32, &Engine) -> Vec4,
    /// One for each control that is used, in order.
    pub sliders: &'static [Slider],
    /// The orientation that the controls ask for. The target is where its barrel points.
    pub wanted: fn(Vec4, &Engine) -> Quat,
    /// Whether that is in the world's frame, and not the deck's.
    pub is_in_world: bool,
    /// How the gun lies in the frame that the code turns.
    pub model: fn(&Engine) -> Quat,
    /// Each pane has one gun for each of these frame rates. The first is drawn solid.
    pub rates: &'static [u32],
    /// The live number.
    pub reading: fn(&Pane) -> String,
    /// Adds to the picture.
    pub guides: Option<fn(&mut View, &Pane)>,
    /// Paints a chart in a corner of it.
    pub chart: Option<fn(&Painter, Rect, &Pane)>,
    pub camera: InitialView,
}

/// Where the camera starts. The angles are in degrees.
#[derive(Clone, Copy, PartialEq)]
pub struct InitialView {
    pub yaw: f32,
    pub pitch: f32,
    /// Of the ball round the turret that fills the picture.
    pub radius: f32,
}

pub struct Slider {
    pub name: &'static str,
    pub range: RangeInclusive<f32>,
    pub unit: &'static str,
}

/// One side, as it is now.
pub struct Pane<'a> {
    pub is_right: bool,
    pub engine: &'a Engine,
    /// One for each of the exercise's frame rates.
    pub guns: Vec<&'a History>,
}

impl Variant {
    /// In one variant of `space`, the first way is the cure too.
    pub fn verdict(&self, side: usize) -> &'static str {
        if self.ways[side].code == self.ways[1].code { "Right" } else { "Wrong" }
    }
}

impl Exercise {
    /// The controls are yaw, pitch and roll on the deck, in degrees.
    pub const PLAIN: Self = Self {
        script: |_, _| Vec4::ZERO,
        sliders: &[Slider::degrees("yaw", 180.0), Slider::degrees("pitch", 180.0)],
        wanted: |controls, _| aimed(controls.truncate()),
        is_in_world: false,
        model: |_| Quat::IDENTITY,
        rates: &[60],
        reading: |_| String::new(),
        guides: None,
        chart: None,
        camera: InitialView { yaw: 0.0, pitch: 20.0, radius: 86.0 },
    };
}

impl Slider {
    pub const fn degrees(name: &'static str, most: f32) -> Self {
        Self { name, range: -most..=most, unit: "°" }
    }
}

impl Pane<'_> {
    /// The latest frame of its solid gun, and that gun.
    pub fn now(&self) -> (&Frame, &Turret) {
        self.guns[0].now()
    }
}

/// For a yaw to the left, a pitch upwards and a roll, in degrees.
pub fn aimed(degrees: Vec3) -> Quat {
    angles_to_quat(Vec3::new(degrees.z, -degrees.y, degrees.x).map(f32::to_radians))
}

/// Goes through `stops` of a time in seconds and a value, and eases into and out of each.
pub fn through(stops: &[(f32, f32)], seconds: f32) -> f32 {
    let next = stops.partition_point(|&(time, _)| time <= seconds).clamp(1, stops.len() - 1);
    let [(start, from), (end, to)] = [stops[next - 1], stops[next]];
    let t = ((seconds - start) / (end - start)).clamp(0.0, 1.0);
    from + (to - from) * t * t * (3.0 - 2.0 * t)
}
