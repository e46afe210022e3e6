//! What the arena and the spin scene share: modes side by side on one timeline, and one piece
//! that is watched closely.

mod actions;
pub mod gizmos;
mod hits;
pub mod keys;
mod panel;
mod settings;

pub use hits::PieceHit;
pub use settings::{ComparisonFlags, ComparisonSettings};

use super::Action;
use super::labels;
use crate::game::{Game, LONGEST_LIFE};
use crate::playback::timeline::{Choice, Event, Lineup, State, Timeline};
use crate::playback::track::Track;
use crate::rotation::Convention;
use crate::sim::{Command, Fragment, Kind, Member, Mode, RATE, World};
use crate::sound::Heard;
use egui::{Painter, Rect};
use glam::Vec2;
use hits::Hits;
use std::collections::VecDeque;
use web_time::Instant;

/// A piece is featured for at least this many ticks before a newer one takes its place.
const FEATURE_TICKS: u32 = 2 * RATE;
/// How many featured pieces are remembered: enough to cover the history.
const REMEMBERED_FEATURES: usize = 64;

pub struct Comparison {
    pub timeline: Timeline,
    pub track: Option<Track>,
    /// Whether the user chose the tracked piece.
    pub is_selected: bool,
    /// Set by a new selection, so that its part of the panel opens.
    reveals_selection: bool,
    /// The pieces chosen by themselves, oldest first, so that rewinding finds the same ones.
    featured: VecDeque<Fragment>,
    pub hits: Hits,
    pub shows_axes: bool,
    pub shows_strobe: bool,
    convention: Convention,
    /// The lead world's noises, while someone listens.
    pub heard: Option<Heard>,
}

impl Comparison {
    /// `game` must have the modes and physics that the settings' recording starts with.
    pub fn new(game: Game, settings: &ComparisonSettings) -> Self {
        let timeline = Timeline::new(game, settings.first_choices().lineup, settings.history);
        let mut comparison = Self {
            timeline: timeline.with_events(settings.recording.events.clone()),
            track: None,
            is_selected: false,
            reveals_selection: false,
            featured: VecDeque::new(),
            hits: Hits::default(),
            shows_axes: settings.shows_axes,
            shows_strobe: settings.shows_strobe,
            convention: settings.convention,
            heard: None,
        };
        comparison.feature_the_newest();
        comparison.hits.observe(comparison.timeline.state());
        comparison
    }

    pub fn settings(&self) -> ComparisonSettings {
        ComparisonSettings {
            choices: self.timeline.choices(),
            recording: self.timeline.recording(),
            history: self.timeline.budget(),
            shows_axes: self.shows_axes,
            shows_strobe: self.shows_strobe,
            convention: self.convention,
        }
    }

    /// Starts again from `game`, which must have the modes and physics that are chosen now.
    pub fn restart(&mut self, game: Game) {
        self.timeline = Timeline::new(game, self.lineup(), self.timeline.budget());
        self.track = None;
        self.is_selected = false;
        self.featured.clear();
        self.hits = Hits::default();
        self.feature_the_newest();
    }

    pub fn state(&self) -> &State {
        self.timeline.state()
    }

    pub fn lineup(&self) -> Lineup {
        self.timeline.choices().lineup
    }

    pub fn time(&self) -> f64 {
        self.timeline.now() / f64::from(RATE)
    }

    /// What a link to the present would leave out.
    pub fn not_in_link(&self) -> Vec<String> {
        let mut missing = Vec::new();
        if let Some(tick) = actions::write(&self.timeline.recording()).resumes_at {
            let seconds = f64::from(tick) / f64::from(RATE);
            let longest = f64::from(LONGEST_LIFE * self.timeline.choices().physics.lifetime);
            if self.time() < seconds + longest || self.state().lead().has_crowd() {
                missing.push(format!(
                    "any pieces from before {seconds:.1} s, for which it has no room"
                ));
            }
        }
        if self.is_selected {
            missing.push("which piece you selected".into());
        }
        if self.lineup().shows(Mode::Rigid) {
            missing.push("this machine's rounding, which rigid mode magnifies".into());
        }
        missing
    }

    pub fn status(&self) -> String {
        self.lineup().modes().map(Mode::name).collect::<Vec<_>>().join(" | ")
    }

    pub fn seek(&mut self, time: f64, deadline: Option<Instant>) {
        self.travel(|timeline, observe| timeline.seek(time * f64::from(RATE), deadline, observe));
    }

    /// Has `go` move the timeline, and watches the featured pieces on the way.
    fn travel(&mut self, go: impl FnOnce(&mut Timeline, &mut dyn FnMut(&State))) {
        let Self { timeline, track, featured, hits, is_selected, heard, .. } = self;
        let start = timeline.state().tick();
        go(timeline, &mut |state| {
            // Going back replays from a keyframe, which must not be heard again.
            if let Some(heard) = heard.as_mut().filter(|_| state.tick() > start) {
                heard.note_bounces(state.lead());
                heard.note_events(state.lead().events());
            }
            hits.observe(state);
            let bursts = [state.lead().last_burst().map(|burst| burst.tick), state.last_throw];
            let is_bursting = bursts.contains(&Some(state.tick()));
            let wait = if is_bursting { 1 } else { FEATURE_TICKS };
            if featured.back().is_none_or(|last| state.tick() >= last.born + wait)
                && let Some(fragment) = feature(featured, state.lead().world())
                && !*is_selected
            {
                Track::follow(track, &fragment);
            }
            track.iter_mut().for_each(|track| track.observe(state));
        });
        self.update_track();
    }

    pub fn act(&mut self, action: Action) {
        let lineup = self.lineup();
        match action {
            Action::Compare => self.show(lineup.compared()),
            Action::NextMode => self.show(lineup.next()),
            Action::Split if lineup.is_split() => self.show(Lineup::single(lineup.lead)),
            Action::Split => self.show(Lineup::split(lineup.lead)),
            Action::Axes => self.shows_axes ^= true,
            Action::Strobe => self.shows_strobe ^= true,
            _ => {}
        }
    }

    pub fn command(&mut self, command: Command) {
        self.event(Event::Command(command));
    }

    pub fn event(&mut self, event: Event) {
        let noted = self.state().lead().events().len();
        self.timeline.act(event);
        if let Some(heard) = &mut self.heard {
            heard.note_events(
                self.timeline.state().lead().events().get(noted..).unwrap_or_default(),
            );
        }
        let now = self.state().tick();
        self.featured.retain(|fragment| fragment.born <= now);
        self.hits.forget_after(now);
        self.hits.observe(self.timeline.state());
        if matches!(
            event,
            Event::Command(Command::Explode(_))
                | Event::BurstFigure
                | Event::Fire(_)
                | Event::Slice(_)
        ) {
            self.feature_the_newest();
        }
    }

    /// The piece that was featured of those thrown at `tick`.
    pub fn featured_at(&self, tick: u32) -> Option<&Fragment> {
        self.featured.iter().rfind(|fragment| fragment.born == tick)
    }

    /// Watches this piece until it dies, or with none goes back to featuring new ones.
    pub fn select(&mut self, fragment: Option<Fragment>) {
        (self.is_selected, self.reveals_selection) = (fragment.is_some(), fragment.is_some());
        if let Some(fragment) = &fragment {
            Track::follow(&mut self.track, fragment);
        }
        self.update_track();
    }

    /// Labels the panes. Returns each game with its pane, and the plate that its title is on.
    pub fn panes<'a>(
        &'a self,
        painter: &'a Painter,
        area: Rect,
    ) -> impl Iterator<Item = (&'a Game, Rect, Rect)> {
        let games = &self.state().games;
        games.iter().enumerate().map(move |(index, game)| {
            let (mode, pane) = (game.world().mode(), labels::slot(area, index, games.len()));
            let past_mode = self.timeline.past_mode().filter(|&past| past != mode);
            let flown =
                past_mode.map(|past| format!("rewound into flight that was {}", past.name()));
            let detail = match mode {
                Mode::Euler => "three angles grow; the axis wanders",
                Mode::Quaternion => "one steady turn about one axis",
                Mode::Rigid => "momentum is kept; it precesses",
            };
            let title = labels::pane(
                painter,
                pane,
                labels::mode_title(mode),
                labels::mode_colour(mode),
                flown.as_deref().unwrap_or(detail),
            );
            (game, pane, title)
        })
    }

    fn show(&mut self, lineup: Lineup) {
        self.timeline.act(Event::Choose(Choice::Lineup(lineup)));
        self.track.iter_mut().for_each(|track| track.recover(&self.timeline));
    }

    fn feature_the_newest(&mut self) {
        feature(&mut self.featured, self.timeline.state().lead().world());
        self.update_track();
    }

    fn update_track(&mut self) {
        let lead = self.timeline.state().lead().world();
        if self.track.as_ref().is_none_or(|track| track.find_in(lead).is_none()) {
            self.is_selected = false;
        }
        if !self.is_selected {
            match self.featured.iter().rfind(|fragment| fragment.born <= lead.tick()) {
                Some(fragment) => Track::follow(&mut self.track, fragment),
                None => self.track = None,
            }
        }
        self.track.iter_mut().for_each(|track| track.catch_up(&self.timeline));
    }
}

/// How easy a new piece's spin will be to read. It is the same in every mode.
fn merit(member: Member, thrown: &[Member]) -> f32 {
    let (velocity, spin) = (member.fragment().velocity, member.launch_spin());
    let time_aloft = (velocity.z / 320.0).clamp(0.01, 1.0).powi(4);
    // Flying towards the usual camera leaves the other pieces behind it.
    let nearness = 1.0 / (1.0 + (velocity.truncate() + Vec2::X * 150.0).length() / 250.0);
    // Euler angles go wrong only when more than one of them changes.
    let tumbling = (spin.abs().element_sum() - spin.abs().max_element()).min(6.0);
    let soon = |member: Member| member.fragment().position + member.fragment().velocity * 0.4;
    let is_in_front = |other: &Member| {
        let offset = soon(*other) - soon(member);
        offset.x < -8.0 && offset.with_x(0.0).length() < 42.0
    };
    let clear_view = if thrown.iter().any(is_in_front) { 0.15 } else { 1.0 };
    clear_view
        * time_aloft
        * nearness
        * (0.2 + tumbling)
        * member.shape().outer_radius().min(15.0).powi(2)
}

/// Remembers the best of the gibs or bodies launched this tick.
fn feature(featured: &mut VecDeque<Fragment>, world: &World) -> Option<Fragment> {
    let new = world.latest().filter(|member| {
        member.born() == world.tick() && matches!(member.kind(), Kind::Gib | Kind::Body)
    });
    let thrown: Vec<Member> = new.collect();
    let merits = thrown.iter().map(|&member| (member, merit(member, &thrown)));
    let best = merits.max_by(|a, b| a.1.total_cmp(&b.1))?.0.fragment();
    if featured.len() == REMEMBERED_FEATURES {
        featured.pop_front();
    }
    featured.push_back(best);
    Some(best)
}
