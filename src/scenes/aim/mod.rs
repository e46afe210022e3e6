//! Six lessons on a turret that tracks a gib: the usual mistake beside the right way, with the code.

mod cast;
mod chart;
mod engines;
mod frame;
mod history;
mod lesson;
mod lessons;
mod listing;
mod panel;
mod picture;
#[cfg(not(target_family = "wasm"))]
pub mod rounds;
mod run;
mod settings;
#[cfg(test)]
mod tests;

pub use lessons::SYMPTOMS;
pub use settings::AimSettings;

use super::shared::{Orbit, Viewpoint};
use super::{Action, AnySettings, Gesture, Request, Scene};
use crate::render::DrawList;
use egui::{Painter, Rect, Ui};
use engines::ENGINES;
use frame::{Frame, PIVOT};
use glam::{Vec3, Vec4};
use history::ROUND_SECONDS;
use lesson::{InitialView, Pane, Variant};
use lessons::LESSONS;
use run::{Run, Setup};
use web_time::Instant;

struct Aim {
    settings: AimSettings,
    time: f64,
    /// When the script last began. While the user holds the controls it does not begin again.
    round_start: f64,
    /// Where the user has set the controls, which then ease there.
    held: Option<Vec4>,
    /// Whether no time has passed since the last picture.
    is_paused: bool,
    /// For each side, one for each frame rate.
    runs: [Vec<Run>; 2],
    orbit: Orbit,
    /// Where a picture was last drawn.
    stage: Rect,
}

impl Aim {
    fn new(settings: AimSettings) -> Self {
        let InitialView { yaw, pitch, radius } =
            settings.lesson().variants[settings.variant].exercise.camera;
        let mut aim = Self {
            settings,
            time: 0.0,
            round_start: 0.0,
            held: None,
            is_paused: true,
            runs: Default::default(),
            orbit: Orbit::new(PIVOT + Vec3::Z * 0.2 * radius, radius, 330.0, yaw, pitch),
            stage: Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(500.0, 500.0)),
        };
        aim.replay();
        aim
    }

    fn variant(&self) -> &'static Variant {
        &self.settings.lesson().variants[self.settings.variant]
    }

    fn setup(&self) -> Setup {
        Setup {
            exercise: &self.variant().exercise,
            engine: &ENGINES[self.settings.engine],
            rocking: self.settings.rocking,
            held: self.held,
        }
    }

    fn seconds_in_round(&self) -> f64 {
        (self.time - self.round_start).max(0.0)
    }

    fn pane(&self, side: usize) -> Pane<'_> {
        let guns = self.runs[side].iter().map(|run| &run.history).collect();
        Pane { is_right: side == 1, engine: self.setup().engine, guns }
    }

    fn controls(&self) -> Vec4 {
        self.held.unwrap_or(self.runs[0][0].history.now().0.controls)
    }

    /// The latest frame, if the controls were these.
    fn frame(&self, controls: Vec4) -> Frame {
        self.setup().frame(self.runs[0][0].seconds(), controls, self.settings.rocking)
    }

    /// Another lesson or variant starts from its beginning. Another engine keeps the moment.
    fn choose(&mut self, settings: AimSettings) {
        if (settings.lesson, settings.variant) != (self.settings.lesson, self.settings.variant) {
            let earlier = std::mem::replace(self, Self::new(settings));
            if earlier.variant().exercise.camera == self.variant().exercise.camera {
                self.orbit = earlier.orbit;
            }
        } else if settings.engine != self.settings.engine {
            self.settings = settings;
            self.replay();
            self.catch_up();
        }
    }

    fn restart(&mut self) {
        *self = Self { orbit: self.orbit, ..Self::new(self.settings) };
    }

    /// Runs the script from the start of the present round.
    fn replay(&mut self) {
        self.round_start = (self.time / ROUND_SECONDS).floor() * ROUND_SECONDS;
        let (variant, setup) = (self.variant(), self.setup());
        let runs_of =
            |way| variant.exercise.rates.iter().map(|&rate| Run::new(way, rate, &setup)).collect();
        self.runs = variant.ways.each_ref().map(runs_of);
        self.advance();
    }

    fn advance(&mut self) {
        let (seconds, setup) = (self.seconds_in_round(), self.setup());
        self.runs.iter_mut().flatten().for_each(|run| run.advance_to(seconds, &setup));
    }

    /// Takes the controls from the script.
    fn hold(&mut self, controls: Vec4) {
        self.held = Some(controls);
        if self.is_paused {
            self.catch_up();
        }
    }

    fn rock(&mut self, degrees: f32) {
        self.settings.rocking = degrees;
        match self.held {
            Some(controls) => self.hold(controls),
            None => self.replay(),
        }
    }

    fn catch_up(&mut self) {
        let setup = self.setup();
        self.runs.iter_mut().flatten().for_each(|run| run.catch_up(&setup));
    }
}

impl Scene for Aim {
    fn caption(&self) -> &str {
        self.variant().sentence
    }

    fn time(&self) -> f64 {
        self.time
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        let is_in_round = (self.time..self.round_start + ROUND_SECONDS).contains(&time);
        self.time = time;
        self.is_paused = false;
        if is_in_round || self.held.is_some() { self.advance() } else { self.replay() }
    }

    fn act(&mut self, action: Action) {
        let mut settings = self.settings;
        match action {
            Action::Topic(lesson) => settings.choose_lesson(lesson),
            Action::NextLesson => settings.choose_lesson((settings.lesson + 1) % LESSONS.len()),
            Action::NextVariant => {
                settings.variant = (settings.variant + 1) % settings.lesson().variants.len()
            }
            Action::Restart | Action::PlayByItself => self.restart(),
            _ => {}
        }
        self.choose(settings);
    }

    fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Drag(by) if by != egui::Vec2::ZERO => self.drag_target(by),
            _ => self.orbit.gesture(gesture),
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        false
    }

    fn viewpoint(&self) -> Option<Viewpoint> {
        self.orbit.moved_viewpoint()
    }

    fn look_from(&mut self, viewpoint: Viewpoint) {
        self.orbit.look_from(viewpoint);
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        // A pause can come while the controls are still on their way.
        if self.is_paused {
            self.catch_up();
        }
        self.draw_panes(list, painter, area);
        self.is_paused = true;
    }

    fn preload(&self, list: &mut DrawList) {
        cast::Cast::get().preload(list);
    }

    fn modes(&mut self, ui: &mut Ui) {
        self.choices(ui);
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.sliders(ui)
    }

    fn sheet(&mut self, ui: &mut Ui) -> Option<Request> {
        listing::sheet(ui, self.setup().engine, self.variant());
        None
    }

    fn topic(&self) -> usize {
        self.settings.lesson
    }

    fn not_in_link(&self) -> Vec<String> {
        self.held
            .iter()
            .map(|_| "how you moved the target, so the lesson plays by itself".into())
            .collect()
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(self.settings))
    }

    fn status(&self) -> Option<String> {
        let (lesson, engine) = (self.settings.lesson().name, self.setup().engine.title);
        let by_hand = if self.held.is_some() { ", by hand" } else { "" };
        Some(format!("{lesson}, {}, {engine}{by_hand}", self.variant().name))
    }
}
