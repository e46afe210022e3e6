//! Time that runs both ways. The past is kept as keyframes and the user's actions, and replayed.

mod lineup;
mod state;
#[cfg(test)]
mod tests;

pub use lineup::Lineup;
pub use state::{Event, State};

use crate::sim::{RATE, World};
use std::collections::VecDeque;
use web_time::Instant;

/// How far back one can go, in ticks, if the budget allows.
pub const HISTORY: u32 = 30 * RATE;
pub const DEFAULT_BUDGET: usize = 256 << 20;
/// Going back replays at most this many steps.
const KEYFRAME_INTERVAL: u32 = RATE / 2;

pub struct Timeline {
    state: State,
    /// How many steps before the state's tick the present is, from 0 to just under 1.
    lag: f64,
    /// Each is a state before the events of its tick.
    keyframes: VecDeque<State>,
    /// In order of their ticks.
    events: VecDeque<(u32, Event)>,
    /// The latest tick reached since the past was last changed.
    end: u32,
    /// The most memory that the keyframes may take, in bytes.
    budget: usize,
    is_shortened: bool,
}

impl Timeline {
    /// `world` must be in the mode that leads `lineup`.
    pub fn new(world: World, lineup: Lineup, budget: usize) -> Self {
        let state = State::new(world, lineup);
        let mut timeline = Self {
            end: state.tick(),
            state,
            lag: 0.0,
            keyframes: VecDeque::new(),
            events: VecDeque::new(),
            budget,
            is_shortened: false,
        };
        timeline.keep_keyframe();
        timeline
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

    /// In bytes.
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

    /// Acting in the past starts a new future. Changing modes keeps the throws of the old one, so
    /// that they can be seen again the other way.
    pub fn act(&mut self, event: Event) {
        let now = self.state.tick();
        let survives = |later: &Event| {
            matches!((event, later), (Event::SetLineup(_), Event::Command(_) | Event::BurstFigure))
        };
        self.events.retain(|(tick, later)| *tick <= now || survives(later));
        self.keyframes.retain(|keyframe| keyframe.tick() <= now);
        self.events.insert(self.events.partition_point(|&(tick, _)| tick <= now), (now, event));
        self.end = now;
        self.state.apply(event);
    }

    /// Goes to `target`, in ticks, or as near as the history reaches. Going forwards, it stops
    /// short once the `deadline` has passed. `observe` sees the state after each step.
    pub fn seek(
        &mut self,
        target: f64,
        deadline: Option<Instant>,
        mut observe: impl FnMut(&State),
    ) {
        let target = target.max(self.span().0.into());
        // Without the tolerance, rounding in a sum of frame times could take one step too many.
        let tick = (target - 1e-6).ceil() as u32;
        let before = self.state.tick();
        let goes_back = tick < before;
        if let Some(keyframe) = self.keyframes.iter().rfind(|keyframe| keyframe.tick() <= tick)
            && (goes_back || keyframe.tick() > before + KEYFRAME_INTERVAL)
        {
            self.state.clone_from(keyframe);
            replay_events(&mut self.state, &self.events);
        }
        self.lag = (f64::from(tick) - target).max(0.0);
        while self.state.tick() < tick {
            self.state.step();
            if self.state.tick() > self.end {
                self.end = self.state.tick();
                self.keep_keyframe();
            }
            replay_events(&mut self.state, &self.events);
            observe(&self.state);
            if !goes_back
                && self.state.tick() < tick
                && deadline.is_some_and(|at| Instant::now() > at)
            {
                self.lag = 0.0;
                break;
            }
        }
    }

    /// Shows `observe` each past state from the tick `from` up to the present, which it leaves as
    /// it is. It starts later if need be, to take at most about `max_steps`.
    pub fn review(&self, from: u32, max_steps: u32, mut observe: impl FnMut(&State)) {
        let now = self.state.tick();
        let mut affordable =
            self.keyframes.iter().filter(|k| k.tick() <= now && now - k.tick() <= max_steps);
        let start =
            affordable.clone().rfind(|keyframe| keyframe.tick() <= from).or(affordable.next());
        if let Some(mut state) = start.cloned() {
            while state.tick() < now {
                replay_events(&mut state, &self.events);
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
        let (first, _) = self.span();
        while self.events.pop_front_if(|(tick, _)| *tick < first).is_some() {}
    }
}

fn replay_events(state: &mut State, events: &VecDeque<(u32, Event)>) {
    let now = state.tick();
    let from_now = events.range(events.partition_point(|&(tick, _)| tick < now)..);
    from_now.take_while(|&&(tick, _)| tick == now).for_each(|&(_, event)| state.apply(event));
}
