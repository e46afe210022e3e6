//! "Which spin was that?": the visitor bursts ten figures, and guesses how the pieces of each were turned.
//!
//! The quiz has an arena of its own, and passes on to it only what cannot give the answer away. The arena's
//! labels, keys, panel, status and link stay out of sight.

mod moment;
mod overlay;
mod round;

pub use round::Round;

use super::{Arena, ArenaSettings};
use crate::game::Happening;
use crate::gibbing::CutOptions;
use crate::model::Model;
use crate::playback::timeline::{Choice, Event, Lineup};
use crate::render::DrawList;
use crate::scenes::shared::comparison::{Comparison, gizmos};
use crate::scenes::shared::{Overlay, OverlayInput, widgets};
use crate::scenes::{Action, AnySettings, Control, Gesture, Request, Scene, Task};
use crate::sim::{Mode, RATE};
use crate::sound::Cue;
use egui::{Painter, Rect, Ui};
use glam::Vec3;
use moment::Moment;
use round::BURSTS;
use std::sync::Arc;
use web_time::Instant;

/// The timescale of every replay.
const REPLAY_TIMESCALE: f32 = 0.15;

#[derive(Clone, Copy)]
enum Phase {
    /// The visitor has the rocket launcher, and has yet to burst a figure.
    Aiming { has_missed: bool },
    /// The moment plays once, and then stands at its end until the visitor guesses.
    Guessing(Moment),
    /// The moment loops in both modes, side by side.
    Replaying(Moment),
    /// The round is over.
    Score,
}

pub struct Quiz {
    /// The arena's settings as the visitor had them, which they get back on leaving.
    settings: ArenaSettings,
    round: Round,
    /// The burst that is on screen, counting from 0.
    burst: usize,
    phase: Phase,
    arena: Arena,
}

impl Quiz {
    /// Goes on from the first burst that has no guess.
    pub fn new(settings: ArenaSettings, round: Round) -> Self {
        let burst = round.guesses.len().min(BURSTS - 1);
        let mut arena = Arena::new(settings.for_burst(round.game_seed(burst), round.mode(burst)));
        if round.is_over() {
            // The score stands still, and should not catch the figures as they are beamed in.
            arena.seek(1.0, None);
        }
        let phase =
            if round.is_over() { Phase::Score } else { Phase::Aiming { has_missed: false } };
        Self { settings, round, burst, phase, arena }
    }

    /// Sets up the first burst that has no guess. The visitor stays where they stand.
    fn begin_burst(&mut self) {
        if self.round.is_over() {
            self.phase = Phase::Score;
            return;
        }
        self.burst = self.round.guesses.len();
        self.phase = Phase::Aiming { has_missed: false };
        let settings =
            self.settings.for_burst(self.round.game_seed(self.burst), self.round.mode(self.burst));
        self.arena.comparison = Comparison::new(settings.new_game(), &settings.comparison);
        self.arena.settings = settings;
        self.arena.cutaway = None;
        self.arena.shooter.iter_mut().for_each(|shooter| shooter.reload());
    }

    /// Plays on to a `time` a tick at a time, so as to stop at the very tick of a burst.
    fn await_burst(&mut self, time: f64) {
        while matches!(self.phase, Phase::Aiming { .. }) && self.arena.time() < time - 1e-7 {
            let tick = self.arena.world().tick();
            self.arena.seek(time.min(seconds(tick + 1)), None);
            if self.arena.world().tick() > tick {
                self.judge_shot();
            }
        }
    }

    /// Asks the question if a figure has just burst, and notes a rocket that burst none.
    fn judge_shot(&mut self) {
        let game = self.arena.comparison.state().lead();
        if game.events().iter().any(|event| event.what == Happening::Explosion) {
            let eye = self.arena.camera(game, self.arena.area);
            let moment = Moment::of_burst(game, &self.arena.pieces.figures[0], eye);
            self.phase = moment.map_or(Phase::Aiming { has_missed: true }, Phase::Guessing);
        }
    }

    fn guess(&mut self, mode: Mode, moment: Moment) {
        self.round.guesses.push(mode);
        self.phase = Phase::Replaying(moment);
        self.arena.seek(seconds(moment.start), None);
        let both = Lineup::split(self.round.mode(self.burst));
        self.arena.comparison.event(Event::Choose(Choice::Lineup(both)));
    }

    fn moment(&self) -> Option<Moment> {
        match self.phase {
            Phase::Guessing(moment) | Phase::Replaying(moment) => Some(moment),
            Phase::Aiming { .. } | Phase::Score => None,
        }
    }

    /// Draws the piece's axis and trail in each of the panes that the arena has just added to the `list`.
    fn draw_axes(&self, list: &mut DrawList, moment: Moment) {
        let Comparison { timeline, .. } = &self.arena.comparison;
        for (view, world) in list.views_mut().iter_mut().zip(timeline.state().worlds()) {
            if let Some(piece) = moment.piece_in(world).filter(|piece| !piece.fragment().resting) {
                gizmos::axis_and_trail(view, piece, world.mode(), timeline.lag());
            }
        }
    }
}

fn seconds(tick: u32) -> f64 {
    f64::from(tick) / f64::from(RATE)
}

impl Scene for Quiz {
    fn caption(&self) -> &str {
        match self.phase {
            Phase::Aiming { has_missed: false } => "Click or tap a figure to burst it.",
            Phase::Aiming { has_missed: true } => "A miss costs nothing. Aim at a figure's feet.",
            Phase::Guessing(_) => {
                "Which spin was that? A quaternion turns steadily about one axis; Euler angles wobble."
            }
            Phase::Replaying(_) => {
                "The same moment both ways. Euler angles thrash the white axis about; a quaternion holds it still."
            }
            Phase::Score => "Which spin was that? The round is over.",
        }
    }

    fn time(&self) -> f64 {
        self.arena.time()
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        match self.phase {
            Phase::Aiming { .. } => self.await_burst(time),
            Phase::Guessing(Moment { start, end, .. }) => {
                self.arena.seek(time.clamp(seconds(start), seconds(end)), None);
            }
            Phase::Replaying(Moment { start, end, .. }) => {
                let is_within = (seconds(start)..=seconds(end)).contains(&time);
                self.arena.seek(if is_within { time } else { seconds(start) }, None);
            }
            Phase::Score => {}
        }
    }

    fn is_frozen(&self) -> bool {
        match self.phase {
            Phase::Aiming { .. } | Phase::Replaying(_) => false,
            Phase::Guessing(moment) => self.time() > seconds(moment.end) - 1e-6,
            Phase::Score => true,
        }
    }

    fn act(&mut self, action: Action) {
        match (action, self.phase) {
            (Action::Proceed, Phase::Aiming { .. }) => self.arena.fire_at_nearest_figure(),
            (Action::Proceed, Phase::Guessing(moment)) => {
                self.arena.seek(seconds(moment.start), None)
            }
            (Action::Proceed, Phase::Replaying(_)) => self.begin_burst(),
            (Action::Guess(mode), Phase::Guessing(moment)) => self.guess(mode, moment),
            (Action::Restart, _) => {
                self.round.guesses.clear();
                self.begin_burst();
            }
            _ => {}
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        // A right click would select a piece, and bring up its close-up.
        if self.can_walk() && !matches!(gesture, Gesture::RightClick(_)) {
            self.arena.gesture(gesture);
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.can_walk() && self.arena.steer(keys, real_seconds)
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        if let Some(moment) = self.moment() {
            let Comparison { timeline, .. } = &self.arena.comparison;
            self.arena.cutaway = Some(moment.camera(timeline.state().lead(), timeline.lag()));
        }
        let mut arenas_painter = painter.clone();
        if !matches!(self.phase, Phase::Replaying(_)) {
            arenas_painter.set_invisible();
        }
        self.arena.draw(list, &arenas_painter, area);
        if let Phase::Replaying(moment) = self.phase {
            self.draw_axes(list, moment);
        }
        self.paint_labels(painter, area);
    }

    fn overlay(&self, ui: &Ui, input: OverlayInput) -> Option<Overlay> {
        Some(self.show_overlay(ui, input))
    }

    fn controls(&self, _: &[Control]) -> Vec<Control> {
        self.keys()
    }

    fn is_game(&self) -> bool {
        true
    }

    fn can_walk(&self) -> bool {
        matches!(self.phase, Phase::Aiming { .. })
    }

    fn quiz_seed(&self) -> Option<u64> {
        Some(self.round.seed)
    }

    fn has_sound(&self) -> bool {
        true
    }

    fn hear(&mut self, is_listening: bool) -> Vec<Cue> {
        self.arena.hear(is_listening)
    }

    fn preload(&self, list: &mut DrawList) {
        self.arena.preload(list);
    }

    fn model(&self) -> Option<Arc<Model>> {
        self.arena.model()
    }

    fn cut_options(&self) -> Option<CutOptions> {
        self.arena.cut_options()
    }

    fn timescale(&self) -> Option<f32> {
        Some(match self.phase {
            Phase::Aiming { .. } | Phase::Score => 1.0,
            Phase::Guessing(_) => Round::timescale(self.burst),
            Phase::Replaying(_) => REPLAY_TIMESCALE,
        })
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Which spin was that?");
        ui.label(
            "Ten bursts, each secretly turned by Euler angles or by a quaternion. Shoot a figure, \
             watch the piece that the camera follows, and guess. Later bursts are slowed less.",
        );
        let mut request = None;
        ui.horizontal(|ui| {
            for (name, action) in [
                ("start again", Action::Restart),
                ("new round", Action::NewRound),
                ("leave", Action::Quiz),
            ] {
                if ui.button(name).clicked() {
                    request = Some(Request::Act(action));
                }
            }
        });
        widgets::heading(ui, "Figure");
        ui.horizontal(|ui| {
            if ui.button("Open your own…").clicked() {
                request = Some(Request::Start(Task::Choose));
            }
            if ui.checkbox(&mut self.settings.has_blood, "blood").changed() {
                self.arena.pieces.has_blood = self.settings.has_blood;
            }
        });
        request.or(self.arena.level_controls(ui))
    }

    fn settings(&self) -> Option<Box<dyn AnySettings>> {
        Some(Box::new(ArenaSettings { quiz: Some(self.round.clone()), ..self.settings.clone() }))
    }

    fn status(&self) -> Option<String> {
        let number = self.burst + 1;
        let state = match self.phase {
            Phase::Aiming { .. } => format!("shoot burst {number} of {BURSTS}"),
            Phase::Guessing(_) => format!("guess burst {number} of {BURSTS}"),
            Phase::Replaying(_) => format!("replay of burst {number} of {BURSTS}"),
            Phase::Score => format!("score {} of {BURSTS}", self.round.score()),
        };
        Some(format!("quiz {}, {state}", self.round.seed))
    }
}
