//! Runs the scenes: the clock, the actions and the links, which are the same whichever is shown.

mod awaited;
mod links;
mod listening;
mod loading;
mod quiz;
mod scenes;
#[cfg(test)]
mod tests;

use super::start::{Graphics, Start};
use super::{Notice, keys};
use crate::model::{Disk, Files};
use crate::playback::clock::Clock;
use crate::render::DrawList;
use crate::scenes::shared::labels;
use crate::scenes::{Action, Control, Entry, Import, Request, SCENES, Scene};
use crate::sim::RATE;
use egui::{Painter, Rect};
use scenes::Slot;
use std::sync::Arc;
use web_time::Instant;

pub struct Player {
    /// The one that is shown, and its place in `SCENES`.
    pub scene: Box<dyn Scene>,
    index: usize,
    /// The lesson, or other row of the menu, that the scene was last seen to show.
    topic: usize,
    /// For each of [`SCENES`].
    slots: Vec<Slot>,
    /// Whether the next frame is to build all that the scene can draw.
    pub needs_preload: bool,
    pub clock: Clock,
    /// Whether a timescale was given to start with. A director then moves only the camera.
    has_own_timescale: bool,
    /// Nothing until the user has played, or has chosen.
    wants_sound: Option<bool>,
    /// The simulated time up to which the scene has been listened to.
    heard_until: f64,
    pub graphics: Graphics,
    /// Where the paths of models are looked up.
    pub files: Arc<dyn Files>,
    loader: loading::Loader,
    /// A link's time, until the scene has got there.
    pub destination: Option<f64>,
    pub notice: Option<Notice>,
    /// Where the caption was last drawn.
    pub caption_strip: Rect,
}

impl Player {
    pub fn new(Start { common, settings, notes }: Start) -> Self {
        notes.iter().for_each(|note| log::warn!("{note}"));
        let mut clock = Clock::new(common.timescale.unwrap_or(1.0));
        clock.is_paused = common.is_paused;
        let mut scene = settings[common.scene].open();
        common.viewpoint.into_iter().for_each(|viewpoint| scene.look_from(viewpoint));
        Self {
            topic: scene.topic(),
            scene,
            index: common.scene,
            slots: settings.into_iter().map(Slot::new).collect(),
            needs_preload: true,
            clock,
            has_own_timescale: common.timescale.is_some(),
            wants_sound: None,
            heard_until: 0.0,
            graphics: common.graphics,
            files: Arc::new(Disk),
            loader: loading::Loader::default(),
            destination: Some(common.time).filter(|&time| time > 0.0),
            caption_strip: Rect::NOTHING,
            notice: (!notes.is_empty()).then(|| Notice::error(notes.join("\n"))),
        }
    }

    pub fn entry(&self) -> &'static Entry {
        &SCENES[self.index]
    }

    /// Whether the user can set the timescale, and step or reverse time.
    pub fn has_clock(&self) -> bool {
        self.entry().has_clock && !self.is_in_quiz()
    }

    /// The keys and gestures that work now.
    pub fn controls(&self) -> Vec<Control> {
        keys::with_common(self.scene.controls(self.entry().controls), self.has_clock())
    }

    pub fn act(&mut self, action: Action) {
        use Action::{Faster, Pause, Reverse, SlowMotion, Slower, StepBack, StepForward};
        // The director's film can be paused, stepped and reversed. Only a change of speed ends it.
        if matches!(action, SlowMotion | Slower | Faster) {
            self.act(Action::TakeOver);
        }
        if matches!(
            action,
            Action::TakeOver
                | Action::Restart
                | Action::Play
                | Reverse
                | Pause
                | StepBack
                | StepForward
        ) {
            self.destination = None;
        }
        match action {
            Action::TakeOver => {
                // A moment of slow motion is no speed for the user to go on from.
                if self.scene.timescale().is_none() {
                    self.clock.directed_speed = None;
                    self.has_own_timescale = false;
                }
                self.clock.take_over();
                self.scene.act(action);
            }
            Action::Direct | Action::PlayByItself => {
                self.scene.act(action);
                self.run_forwards();
                if self.scene.timescale().is_some() {
                    self.has_own_timescale = false;
                    self.clock.own_speed = 1.0;
                }
            }
            Action::SlowMotion => self.clock.toggle_slow_motion(),
            Action::Slower => self.clock.slow_down(),
            Action::Faster => self.clock.speed_up(),
            Action::Reverse => self.clock.is_reversed ^= true,
            Action::Pause => self.clock.is_paused ^= true,
            // A scene with no time may have steps of its own.
            Action::StepBack | Action::StepForward if !self.scene.is_moving() => {
                self.scene.act(action)
            }
            Action::StepBack => self.step_to(|ticks| (ticks - 1e-4).ceil() - 1.0),
            Action::StepForward => self.step_to(|ticks| (ticks + 1e-4).floor() + 1.0),
            Action::PreviousScene => self.show((self.index + SCENES.len() - 1) % SCENES.len()),
            Action::NextScene => self.show((self.index + 1) % SCENES.len()),
            Action::Play => {
                self.scene.act(action);
                self.run_forwards();
                self.needs_preload = true;
            }
            Action::Quiz if self.is_in_quiz() => self.leave_quiz(),
            Action::Quiz | Action::NewRound => self.start_new_round(),
            Action::Guess(_) | Action::Proceed | Action::Restart if self.is_in_quiz() => {
                self.scene.act(action);
                self.run_forwards();
            }
            Action::Mute => self.wants_sound = Some(!self.is_sound_on()),
            Action::Restart => {
                self.clock.is_reversed = false;
                self.scene.act(action);
            }
            // What these bring on may start from 0 s, where a stopped clock would show nothing.
            Action::NextVariant | Action::NextFault | Action::NextPreset => {
                self.scene.act(action);
                if self.scene.time() == 0.0 {
                    self.run_forwards();
                }
            }
            _ => self.scene.act(action),
        }
        self.run_new_topic();
    }

    fn run_forwards(&mut self) {
        self.clock.is_paused = false;
        self.clock.is_reversed = false;
    }

    /// Lets time run if the scene has gone on to another lesson, whether by a key or by its panel.
    fn run_new_topic(&mut self) {
        if std::mem::replace(&mut self.topic, self.scene.topic()) != self.topic {
            self.run_forwards();
        }
    }

    pub fn request(&mut self, request: Request) {
        match request {
            Request::Pause => {
                self.clock.is_paused = true;
                self.destination = None;
            }
            Request::Act(action) => self.act(action),
            Request::Lesson(lesson, engine) => self.show_import(&Import::Lesson(lesson, engine)),
            Request::Scene(name) => {
                self.show(SCENES.iter().position(|scene| scene.name == name).unwrap_or(self.index));
            }
            Request::Soldier => self.show_import(&Import::Soldier),
            Request::Room => self.show_import(&Import::Level(None)),
            Request::Start(task) => self.start(task),
        }
    }

    /// Text pasted in any scene goes to the one that can read it.
    pub fn paste(&mut self, text: &str) {
        self.show_import(&Import::Text(text.into()));
    }

    pub fn is_playing(&self) -> bool {
        self.scene.is_moving()
            && (!self.clock.is_paused && !self.scene.is_frozen() || self.destination.is_some())
    }

    /// Lets `real_seconds` pass, and returns the simulated seconds that did.
    pub fn advance(&mut self, real_seconds: f64, deadline: Option<Instant>) -> f64 {
        self.continue_loading();
        self.run_new_topic();
        self.follow_director();
        let before = self.scene.time();
        let wanted = self.clock.simulated(real_seconds);
        if let Some(destination) = self.destination {
            self.scene.seek(destination, deadline);
            self.destination.take_if(|_| self.scene.time() > destination - 1e-6);
        } else if wanted != 0.0 && !self.scene.is_frozen() {
            self.scene.seek((before + wanted).max(0.0), deadline);
        }
        self.scene.time() - before
    }

    /// Sets the clock as the scene wants, unless the user has given a timescale.
    pub fn follow_director(&mut self) {
        if self.is_in_quiz() {
            // Neither a link's time nor an earlier timescale applies to a round.
            self.destination = None;
            self.clock.is_reversed = false;
            self.clock.directed_speed = self.scene.timescale();
            return;
        }
        let own_speed = self.clock.own_speed;
        let director = self.scene.timescale().filter(|_| !self.has_own_timescale);
        let slow_motion =
            self.scene.slow_motion().filter(|_| !self.has_own_timescale && own_speed == 1.0);
        let scaled =
            self.scene.timescale_factor().map(|factor| (own_speed * factor).max(Clock::SLOWEST));
        self.clock.directed_speed =
            [director, slow_motion, scaled].into_iter().flatten().reduce(f32::min);
    }

    /// Draws the caption across the top of `area`, and the scene below it.
    pub fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        list.clear(painter.pixels_per_point());
        if std::mem::take(&mut self.needs_preload) {
            self.scene.preload(list);
        }
        let below = labels::caption(painter, area, self.scene.caption());
        self.caption_strip = area.with_max_y(below.top());
        if below.width() >= 16.0 && below.height() >= 16.0 {
            self.scene.draw(list, &painter.with_clip_rect(below), below);
        }
    }

    pub fn report_error(&mut self, error: &anyhow::Error) {
        log::error!("{error:#}");
        self.notice = Some(Notice::error(format!("{error:#}")));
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
}
