//! The current scene and its clock: what is the same whichever scene is on.

mod loading;
#[cfg(test)]
mod tests;

use super::Link;
use super::platform::Job;
use crate::playback::clock::Clock;
use crate::render::DrawList;
use crate::scenes::shared::labels;
use crate::scenes::{Action, Entry, Options, Request, SCENES, Scene, index_of};
use crate::sim::RATE;
use egui::{Painter, Rect};
use loading::Loaded;
use std::path::PathBuf;
use web_time::Instant;

/// A line for the user.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

pub struct Player {
    pub options: Options,
    pub scene: Box<dyn Scene>,
    pub clock: Clock,
    loading: Option<Job<Option<Loaded>>>,
    /// A link's time, until the scene has got there.
    pub destination: Option<f64>,
    pub notice: Option<Notice>,
}

impl Player {
    pub fn new(options: Options) -> Self {
        let scene = (SCENES[options.scene].open)(&options);
        let clock = Clock::new(options.timescale.unwrap_or(1.0));
        Self { options, scene, clock, loading: None, destination: None, notice: None }
    }

    pub fn from_link(link: Link) -> Self {
        let mut player = Self::new(link.options);
        // Without the director, a timescale is only where the clock starts.
        player.options.timescale.take_if(|_| !player.options.is_directed);
        player.clock.is_paused = link.is_paused;
        player.destination = Some(link.time);
        if !link.notes.is_empty() {
            link.notes.iter().for_each(|note| log::warn!("{note}"));
            player.notice = Some(Notice { text: link.notes.join("\n"), is_error: true });
        }
        player
    }

    /// A link to the present.
    pub fn link(&self) -> Link {
        let mut options = self.options.clone();
        self.scene.record(&mut options);
        if options.timescale.is_some() || self.scene.timescale().is_none() {
            options.timescale = Some(self.clock.timescale());
        }
        Link {
            options,
            time: self.destination.unwrap_or(self.scene.time()),
            is_paused: self.clock.is_paused,
            notes: Vec::new(),
        }
    }

    pub fn entry(&self) -> &'static Entry {
        &SCENES[self.options.scene]
    }

    pub fn show(&mut self, scene: usize) {
        self.options.scene = scene;
        self.scene = (self.entry().open)(&self.options);
        self.destination = None;
        // A new scene has no past to run back into.
        self.clock.is_reversed = false;
    }

    pub fn act(&mut self, action: Action) {
        use Action::{Faster, Pause, Reverse, SlowMotion, Slower, StepBack, StepForward};
        if matches!(action, SlowMotion | Slower | Faster | Reverse | Pause | StepBack | StepForward)
        {
            self.act(Action::TakeOver);
        }
        if matches!(action, Action::TakeOver | Action::Restart) {
            self.destination = None;
        }
        match action {
            Action::TakeOver => {
                self.clock.take_over();
                self.scene.act(action);
            }
            Action::Direct => {
                self.scene.act(action);
                if self.scene.timescale().is_some() {
                    (self.clock.is_paused, self.clock.is_reversed) = (false, false);
                }
            }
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

    /// A rotation pasted in any scene goes to the converter.
    pub fn paste(&mut self, text: &str) {
        if self.entry().name != "convert" {
            self.show(index_of("convert").expect("it is in the table"));
        }
        self.scene.paste(text);
    }

    pub fn is_playing(&self) -> bool {
        self.scene.is_moving() && (!self.clock.is_paused || self.destination.is_some())
    }

    /// Lets `real_seconds` pass, and returns the simulated seconds that did.
    pub fn advance(&mut self, real_seconds: f64, deadline: Option<Instant>) -> f64 {
        self.finish_loading();
        self.follow_director();
        let (before, wanted) = (self.scene.time(), self.clock.simulated(real_seconds));
        if let Some(destination) = self.destination {
            self.scene.seek(destination, deadline);
            self.destination.take_if(|_| self.scene.time() > destination - 1e-6);
        } else if wanted != 0.0 {
            self.scene.seek((before + wanted).max(0.0), deadline);
        }
        self.scene.time() - before
    }

    /// Sets the clock as the scene's director wants, unless a timescale was given.
    pub fn follow_director(&mut self) {
        self.clock.direct(self.scene.timescale().filter(|_| self.options.timescale.is_none()));
    }

    /// Draws the caption across the top of `area`, and the scene below it.
    pub fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        list.clear(painter.pixels_per_point());
        let below = labels::caption(painter, area, self.scene.caption());
        if below.width() >= 16.0 && below.height() >= 16.0 {
            self.scene.draw(list, &painter.with_clip_rect(below), below);
        }
    }

    /// Works in the background, so that the window stays alive. The scene stays if it fails.
    pub fn request(&mut self, request: Request) {
        let text = if matches!(request, Request::Choose) {
            "Choose a model in the dialog…"
        } else {
            "Loading…"
        };
        self.notice = Some(Notice { text: text.into(), is_error: false });
        self.loading = Some(loading::start(request, self.options.clone()));
    }

    /// Opens the model among files that were dropped together: in the arena as its figure.
    pub fn open_among(&mut self, paths: &[PathBuf]) {
        if let Some(path) = loading::model_among(&*self.options.files, paths) {
            let request =
                if self.entry().name == "arena" { Request::OpenFigure } else { Request::Open };
            self.request(request(path.clone()));
        }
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
        let Some(result) = self.loading.as_mut().and_then(|job| job()) else { return };
        self.loading = None;
        match result {
            Ok(None) => self.notice = None,
            Ok(Some(Loaded { options, scene, notes })) => {
                (self.options, self.scene, self.clock.is_reversed) = (options, scene, false);
                self.destination = None;
                self.notice =
                    (!notes.is_empty()).then(|| Notice { text: notes.join("; "), is_error: false });
            }
            Err(error) => self.report_error(&error),
        }
    }
}
