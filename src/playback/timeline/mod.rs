//! Time that runs both ways. The past is kept as keyframes and the user's actions, and replayed.
//!
//! Going back shows what happened, but leaves the panel's controls alone. Playing on from there uses the
//! controls' present values.

mod choices;
mod lineup;
mod state;
#[cfg(test)]
mod tests;

pub use choices::{Choice, Choices, Law};
pub use lineup::Lineup;
pub use state::{Event, State};

use crate::game::{Carryover, Game};
use crate::sim::{Mode, RATE};
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use web_time::Instant;

/// How far back one can go, in ticks, if the budget allows.
pub const HISTORY: u32 = 30 * RATE;
pub const DEFAULT_BUDGET: usize = 256 << 20;
/// Going back replays at most this many steps.
const KEYFRAME_INTERVAL: u32 = RATE / 2;
/// A recording can be resumed from each event whose index is a multiple of this.
pub const CHECKPOINT_INTERVAL: usize = 16;

/// All that the user has done since the start. Replayed on the starting game, it gives the same run again.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recording {
    /// The starting value of each control that has a different value now.
    pub start: Vec<Choice>,
    /// The user's events with their ticks, in order.
    pub events: Vec<(u32, Event)>,
    /// How many of the events have happened by the present tick.
    pub past: usize,
    /// The game's carryover just before every [`CHECKPOINT_INTERVAL`]th event that has been played.
    pub checkpoints: Vec<Arc<[Carryover]>>,
}

impl Recording {
    pub fn first_choices(&self, present: Choices) -> Choices {
        self.start.iter().fold(present, |choices, &choice| choices.with(choice))
    }
}

/// How the state at a tick in the past was altered, to agree with the controls.
#[derive(Clone, Copy)]
struct Alteration {
    /// The controls' values at that past tick, before the alteration.
    was: Choices,
    /// The mode whose pieces are in every pane, if the modes have changed since.
    source: Option<Mode>,
}

pub struct Timeline {
    state: State,
    /// How many steps before the state's tick the present is, from 0 to just under 1.
    lag: f64,
    /// Snapshots to replay from, oldest first. Each was taken before the events of its tick.
    keyframes: VecDeque<State>,
    /// The user's events with their ticks, in order. Choices after `end` come from a recording, and are
    /// yet to be made.
    events: Vec<(u32, Event)>,
    /// The points that a recording can be resumed from, as in [`Recording::checkpoints`].
    checkpoints: Vec<Arc<[Carryover]>>,
    first_choices: Choices,
    choices: Choices,
    alteration: Option<Alteration>,
    /// The latest tick reached since the past was last changed.
    end: u32,
    /// The most memory that the keyframes may take, in bytes.
    budget: usize,
    is_shortened: bool,
}

impl Timeline {
    /// `game` must be in the mode that leads `lineup`.
    pub fn new(game: Game, lineup: Lineup, budget: usize) -> Self {
        let state = State::new(game, lineup);
        let mut timeline = Self {
            end: state.tick(),
            first_choices: state.choices(),
            choices: state.choices(),
            alteration: None,
            state,
            lag: 0.0,
            keyframes: VecDeque::new(),
            events: Vec::new(),
            checkpoints: Vec::new(),
            budget,
            is_shortened: false,
        };
        timeline.keep_keyframe();
        timeline
    }

    /// Schedules `events` on a new timeline, each to be played at its tick. They must be in order.
    pub fn with_events(mut self, events: Vec<(u32, Event)>) -> Self {
        self.events = events;
        self.replay();
        self.choices = self.state.choices();
        self
    }

    /// A recording of the run from its start, as it would be if the user played on from the present.
    pub fn recording(&self) -> Recording {
        let mut events = self.events.clone();
        if self.has_later_choices() {
            self.bring_choices_forward(&mut events);
        }
        Recording {
            start: self.first_choices.changes_from(self.choices).collect(),
            past: events.partition_point(|&(tick, _)| tick <= self.state.tick()),
            checkpoints: self.checkpoints[..self.lasting_checkpoints()].to_vec(),
            events,
        }
    }

    /// What the controls show.
    pub fn choices(&self) -> Choices {
        self.choices
    }

    /// The spin mode that every pane's pieces really flew under, if the present tick is before a change
    /// of modes.
    pub fn past_mode(&self) -> Option<Mode> {
        self.alteration?.source
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    pub fn lag(&self) -> f32 {
        self.lag as f32
    }

    /// The present, in ticks.
    pub fn now(&self) -> f64 {
        f64::from(self.state.tick()) - self.lag
    }

    /// The first and last tick that can be returned to.
    pub fn span(&self) -> (u32, u32) {
        let first = self.keyframes.front().map_or(u32::MAX, State::tick);
        (first.min(self.state.tick()), self.end)
    }

    /// The most memory that the keyframes may take, in bytes.
    pub fn budget(&self) -> usize {
        self.budget
    }

    pub fn history_bytes(&self) -> usize {
        self.keyframes.iter().map(State::bytes).sum()
    }

    /// Whether the budget, not the 30 seconds, limits the history.
    pub fn is_shortened(&self) -> bool {
        self.is_shortened
    }

    /// Applies and records a user's `event` at the present tick. Acting in the past discards the
    /// future, except that a change of a control keeps the later throws, so that they can be watched
    /// under the new setting.
    pub fn act(&mut self, event: Event) {
        self.branch();
        let now = self.state.tick();
        let mut place = self.events.partition_point(|&(tick, _)| tick <= now);
        match event {
            Event::Choose(choice) => self.choices = self.choices.with(choice),
            Event::Command(_)
            | Event::BurstFigure
            | Event::Fire(_)
            | Event::Slice(_)
            | Event::Resume(_) => self.events.truncate(place),
        }
        // A slider that is dragged during a pause needs only its last value.
        if let (Event::Choose(Choice::Law(law, _)), Some(last)) = (event, place.checked_sub(1))
            && matches!(self.events[last], (tick, Event::Choose(Choice::Law(same, _))) if tick == now && same == law)
        {
            self.events.remove(last);
            place = last;
        }
        self.events.insert(place, (now, event));
        self.play(place);
    }

    /// Applies the events of the present tick.
    fn replay(&mut self) {
        places_at(self.state.tick(), &self.events).for_each(|place| self.play(place));
    }

    /// Applies the event at the index `place`, after saving a checkpoint if one is due.
    fn play(&mut self, place: usize) {
        // Choices that were brought forward are never played, and a checkpoint that falls on one is taken
        // just after them. That is safe because a choice changes no carryover.
        while place >= self.checkpoints.len() * CHECKPOINT_INTERVAL {
            self.checkpoints.push(self.state.lead().carryover().into());
        }
        self.state.apply(self.events[place].1);
    }

    /// How many checkpoints are in the past, where no change to the future can affect them.
    fn lasting_checkpoints(&self) -> usize {
        let past = self.events.partition_point(|&(tick, _)| tick <= self.state.tick());
        past.div_ceil(CHECKPOINT_INTERVAL).min(self.checkpoints.len())
    }

    /// Plays to `target`, in ticks, or back as near to it as the history reaches. Going forwards, it
    /// stops short once the `deadline` has passed. `observe` sees the state after each step.
    pub fn seek(&mut self, target: f64, deadline: Option<Instant>, observe: impl FnMut(&State)) {
        if tick_at(target) > self.state.tick() && self.has_later_choices() {
            self.branch();
        }
        self.travel(target, deadline, observe);
    }

    /// Goes to a moment of what has happened, and changes none of it.
    pub fn scrub(&mut self, target: f64, observe: impl FnMut(&State)) {
        self.travel(target.min(self.end.into()), None, observe);
    }

    /// Whether the user moved a control after the present tick.
    fn has_later_choices(&self) -> bool {
        let later =
            &self.events[self.events.partition_point(|&(tick, _)| tick <= self.state.tick())..];
        later.iter().any(|(tick, event)| *tick <= self.end && event.is_choice())
    }

    /// Makes the present the end of history, with the controls as they are.
    fn branch(&mut self) {
        self.checkpoints.truncate(self.lasting_checkpoints());
        let mut events = std::mem::take(&mut self.events);
        self.bring_choices_forward(&mut events);
        self.events = events;
        self.alteration = None;
        self.end = self.state.tick();
        self.keyframes.retain(|keyframe| keyframe.tick() <= self.end);
    }

    /// Replaces the later choices in `events` with their outcome, made at the present tick.
    fn bring_choices_forward(&self, events: &mut Vec<(u32, Event)>) {
        let now = self.state.tick();
        events.retain(|(tick, event)| *tick <= now || !event.is_choice());
        let was = self.alteration.map_or(self.choices, |alteration| alteration.was);
        let place = events.partition_point(|&(tick, _)| tick <= now);
        let changes = self.choices.changes_from(was).map(|choice| (now, Event::Choose(choice)));
        events.splice(place..place, changes);
    }

    fn travel(&mut self, target: f64, deadline: Option<Instant>, mut observe: impl FnMut(&State)) {
        // The target is clamped to the history. With no history, the present can be a fraction of a
        // step before the only tick.
        let target = target.max(self.now().min(self.span().0.into()));
        let tick = tick_at(target);
        let before = self.state.tick();
        // A state that was altered to match the controls differs from history, so going forwards from
        // it also starts from a keyframe.
        let starts_afresh = tick < before || (tick > before && self.alteration.is_some());
        if let Some(keyframe) = self.keyframes.iter().rfind(|keyframe| keyframe.tick() <= tick)
            && (starts_afresh || keyframe.tick() > before + KEYFRAME_INTERVAL)
        {
            self.state.clone_from(keyframe);
            self.alteration = None;
            self.replay();
        }
        self.lag = (f64::from(tick) - target).max(0.0);
        while self.state.tick() < tick {
            self.state.step();
            let is_new = self.state.tick() > self.end;
            if is_new {
                self.end = self.state.tick();
                self.keep_keyframe();
            }
            self.replay();
            if is_new {
                self.choices = self.state.choices();
            }
            observe(&self.state);
            if !starts_afresh
                && self.state.tick() < tick
                && deadline.is_some_and(|at| Instant::now() > at)
            {
                self.lag = 0.0;
                break;
            }
        }
        self.agree_with_controls();
    }

    fn agree_with_controls(&mut self) {
        let was = self.state.choices();
        if was != self.choices {
            let lineup = self.choices.lineup;
            let source = (lineup != was.lineup).then(|| self.state.source_for(lineup));
            self.alteration = Some(Alteration { was, source });
            self.choices
                .changes_from(was)
                .for_each(|choice| self.state.apply(Event::Choose(choice)));
        }
    }

    /// Calls `observe` with each state from the tick `from` up to the present, without changing the
    /// timeline. The replay starts later if need be, to take at most about `max_steps`.
    pub fn review(&self, from: u32, max_steps: u32, mut observe: impl FnMut(&State)) {
        let now = self.state.tick();
        let mut affordable =
            self.keyframes.iter().filter(|k| k.tick() <= now && now - k.tick() <= max_steps);
        let start =
            affordable.clone().rfind(|keyframe| keyframe.tick() <= from).or(affordable.next());
        if let Some(mut state) = start.cloned() {
            while state.tick() < now {
                places_at(state.tick(), &self.events)
                    .for_each(|place| state.apply(self.events[place].1));
                observe(&state);
                state.step();
            }
        }
        observe(&self.state);
    }

    fn keep_keyframe(&mut self) {
        let tick = self.state.tick();
        if !tick.is_multiple_of(KEYFRAME_INTERVAL) {
            return;
        }
        while self.keyframes.get(1).is_some_and(|second| second.tick() + HISTORY <= tick) {
            self.keyframes.pop_front();
            self.is_shortened = false;
        }
        let needed = self.state.bytes();
        while self.history_bytes() + needed > self.budget && self.keyframes.pop_front().is_some() {
            self.is_shortened = true;
        }
        if needed <= self.budget {
            self.keyframes.push_back(self.state.clone());
        } else {
            self.is_shortened = true;
        }
    }
}

/// The tick whose state shows the moment `target`.
fn tick_at(target: f64) -> u32 {
    // Without the tolerance, rounding in a sum of frame times could take one step too many.
    (target - 1e-6).ceil() as u32
}

/// The indices of the `events` that happen at this `tick`.
fn places_at(tick: u32, events: &[(u32, Event)]) -> Range<usize> {
    events.partition_point(|&(own, _)| own < tick)..events.partition_point(|&(own, _)| own <= tick)
}
