//! The current scene and its clock: what is the same whichever scene is on.

use super::kit::labels;
use super::{Action, Entry, Options, Request, SCENES, Scene, debris_from, index_of};
use crate::model::{Model, gltf};
use crate::render::Frame;
use crate::sim::clock::Clock;
use crate::sim::{RATE, debris::Debris};
use anyhow::Result;
use egui::{Painter, Rect};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Instant;

enum Loaded {
    Model(Model),
    Debris(Arc<Debris>, Vec<String>),
}

/// A line for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

pub struct Stage {
    options: Options,
    pub scene: Box<dyn Scene>,
    pub clock: Clock,
    loading: Option<JoinHandle<Result<Loaded>>>,
    pub notice: Option<Notice>,
}

impl Stage {
    pub fn new(options: Options) -> Self {
        let (scene, clock) =
            ((SCENES[options.scene].open)(&options), Clock::new(options.timescale));
        Self { options, scene, clock, loading: None, notice: None }
    }

    pub fn entry(&self) -> &'static Entry {
        &SCENES[self.options.scene]
    }

    pub fn show(&mut self, scene: usize) {
        self.options.scene = scene;
        self.scene = (self.entry().open)(&self.options);
        // A new scene has no past to run back into.
        self.clock.is_reversed = false;
    }

    pub fn act(&mut self, action: Action) {
        match action {
            Action::SlowMotion => self.clock.toggle_slow_motion(),
            Action::Slower => self.clock.slow_down(),
            Action::Faster => self.clock.speed_up(),
            Action::Reverse => self.clock.is_reversed ^= true,
            Action::Pause => self.clock.is_paused ^= true,
            Action::StepBack => self.step_to(|ticks| (ticks - 1e-4).ceil() - 1.0),
            Action::StepForward => self.step_to(|ticks| (ticks + 1e-4).floor() + 1.0),
            Action::PreviousScene => {
                self.show((self.options.scene + SCENES.len() - 1) % SCENES.len())
            }
            Action::NextScene => self.show((self.options.scene + 1) % SCENES.len()),
            Action::Restart => {
                self.clock.is_reversed = false;
                self.scene.act(action);
            }
            _ => self.scene.act(action),
        }
    }

    /// Lets `real_seconds` pass, and returns the simulated seconds that did.
    pub fn advance(&mut self, real_seconds: f64, deadline: Option<Instant>) -> f64 {
        self.finish_loading();
        let (before, wanted) = (self.scene.time(), self.clock.simulated(real_seconds));
        if wanted != 0.0 {
            self.scene.seek((before + wanted).max(0.0), deadline);
        }
        self.scene.time() - before
    }

    /// Draws the caption across the top of `area`, and the scene below it.
    pub fn draw(&mut self, frame: &mut Frame, painter: &Painter, area: Rect) {
        frame.clear(painter.pixels_per_point());
        let below = labels::caption(painter, area, self.scene.caption());
        if below.width() >= 16.0 && below.height() >= 16.0 {
            self.scene.draw(frame, &painter.with_clip_rect(below), below);
        }
    }

    /// Works on another thread, so that the window stays alive. The scene stays if it fails.
    pub fn request(&mut self, request: Request) {
        self.notice = Some(Notice { text: "Loading…".into(), is_error: false });
        self.loading = Some(std::thread::spawn(move || match request {
            Request::Open(path) => gltf::load(&path).map(Loaded::Model),
            Request::ThrowModel(model) => {
                debris_from(&model).map(|(debris, notes)| Loaded::Debris(debris, notes))
            }
        }));
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub fn report_error(&mut self, error: &anyhow::Error) {
        log::error!("{error:#}");
        self.notice = Some(Notice { text: format!("{error:#}"), is_error: true });
    }

    pub fn title(&self) -> String {
        let speed = format!("{}×", (self.clock.timescale() * 100.0).round() / 100.0);
        let paused = self.clock.is_paused.then(|| format!("paused at {:.3} s", self.scene.time()));
        let parts = [Some(self.entry().name.into()), self.scene.status(), Some(speed), paused];
        format!("Tumble: {}", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }

    fn step_to(&mut self, tick: impl Fn(f64) -> f64) {
        self.clock.is_paused = true;
        self.scene.seek(tick(self.scene.time() * f64::from(RATE)).max(0.0) / f64::from(RATE), None);
    }

    fn finish_loading(&mut self) {
        let Some(thread) = self.loading.take_if(|thread| thread.is_finished()) else { return };
        self.notice = None;
        let scene = match thread.join().unwrap_or_else(|_| Err(anyhow::anyhow!("loading failed"))) {
            Ok(Loaded::Model(model)) => {
                model.warnings.iter().for_each(|warning| log::warn!("{warning}"));
                self.options.model = Some(Arc::new(model));
                "tree"
            }
            Ok(Loaded::Debris(debris, notes)) => {
                self.notice =
                    (!notes.is_empty()).then(|| Notice { text: notes.join("; "), is_error: false });
                self.options.debris = debris;
                "arena"
            }
            Err(error) => return self.report_error(&error),
        };
        self.show(index_of(scene).expect("both scenes are in the table"));
    }
}
