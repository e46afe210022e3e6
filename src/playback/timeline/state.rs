//! The games of all panes at one tick, and the events that change them.

use super::choices::{Choice, Choices};
use super::lineup::Lineup;
use crate::game::weapon::Trigger;
use crate::game::{Carryover, Game, Stroke};
use crate::playback::blood::Blood;
use crate::playback::event_log::EventLog;
use crate::sim::{Command, Mode, World};

/// Something the user did, which a replay has to do again.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Command(Command),
    BurstFigure,
    Fire(Trigger),
    Slice(Stroke),
    /// Restores part of the game's state, in place of earlier events that did not fit in a shared link.
    Resume(Carryover),
    Choose(Choice),
}

impl Event {
    pub fn is_choice(&self) -> bool {
        self.choice().is_some()
    }

    pub fn choice(self) -> Option<Choice> {
        if let Self::Choose(choice) = self { Some(choice) } else { None }
    }
}

/// One game for each mode shown, all at the same tick.
#[derive(Clone, Debug)]
pub struct State {
    pub lineup: Lineup,
    pub games: Vec<Game>,
    /// For each game, its blood puffs, droplets and stains.
    pub blood: Vec<Blood>,
    /// The log of game events. One log serves all the games, since their events are the same.
    pub log: EventLog,
    /// The tick at which the user last threw gibs or fired.
    pub last_throw: Option<u32>,
}

impl State {
    /// `game` must be in the mode that leads `lineup`.
    pub(super) fn new(game: Game, lineup: Lineup) -> Self {
        let mut state = Self {
            lineup: Lineup::single(game.world().mode()),
            games: vec![game],
            blood: vec![Blood::default()],
            log: EventLog::default(),
            last_throw: None,
        };
        state.set_lineup(lineup);
        state.log_events(0);
        state
    }

    pub fn worlds(&self) -> impl Iterator<Item = &World> {
        self.games.iter().map(Game::world)
    }

    pub fn lead(&self) -> &Game {
        &self.games[self.index_of(self.lineup.lead)]
    }

    fn index_of(&self, mode: Mode) -> usize {
        self.lineup.modes().take_while(|&other| other != mode).count()
    }

    pub fn tick(&self) -> u32 {
        self.games[0].world().tick()
    }

    pub(super) fn choices(&self) -> Choices {
        Choices { lineup: self.lineup, physics: *self.lead().world().settings() }
    }

    pub(super) fn apply(&mut self, event: Event) {
        let logged = self.games[0].events().len();
        match event {
            Event::Command(command) => {
                if let Command::Explode(_) = command {
                    self.last_throw = Some(self.tick());
                }
                self.games.iter_mut().for_each(|game| game.apply(command))
            }
            Event::BurstFigure => self.games.iter_mut().for_each(Game::burst_figure),
            Event::Fire(trigger) => {
                self.last_throw = Some(self.tick());
                self.advance(|game, _| game.fire(&trigger))
            }
            Event::Slice(stroke) => {
                self.last_throw = Some(self.tick());
                self.advance(|game, _| game.slice(&stroke))
            }
            Event::Resume(carryover) => {
                self.games.iter_mut().for_each(|game| game.resume(carryover))
            }
            Event::Choose(Choice::Lineup(lineup)) => self.set_lineup(lineup),
            Event::Choose(choice @ (Choice::Law(..) | Choice::Autoplay(_))) => {
                self.apply(Event::Command(Command::Configure(self.choices().with(choice).physics)))
            }
        }
        self.log_events(logged);
    }

    /// Logs the game events of the present tick, and sprays blood from their wounds. The first `logged`
    /// events are skipped.
    fn log_events(&mut self, logged: usize) {
        self.blood.iter_mut().zip(&self.games).for_each(|(blood, game)| blood.spray(game, logged));
        let game = &self.games[0];
        self.log.record(game.events().get(logged..).unwrap_or_default(), game.world().level());
    }

    /// The mode whose pieces every pane copies when the modes change to `lineup`.
    pub(super) fn source_for(&self, lineup: Lineup) -> Mode {
        // A pane that is already on screen keeps its state when it takes the lead.
        let keeps_its_own = self.lineup.shows(lineup.lead) && lineup != self.lineup.next();
        if keeps_its_own { lineup.lead } else { self.lineup.lead }
    }

    fn set_lineup(&mut self, lineup: Lineup) {
        self.level(self.index_of(self.source_for(lineup)), lineup);
    }

    /// Gives every pane of the `lineup` a copy of the game in the pane at `source`.
    fn level(&mut self, source: usize, lineup: Lineup) {
        let count = lineup.modes().count();
        self.games = vec![self.games.swap_remove(source); count];
        self.blood = vec![self.blood.swap_remove(source); count];
        self.games.iter_mut().zip(lineup.modes()).for_each(|(game, mode)| game.set_mode(mode));
        self.lineup = lineup;
    }

    /// Makes a `change` in each pane, the lead first. Where a loose remnant is divided depends on how it is
    /// turned, which differs from pane to pane. So the first pane that divides one is copied to the others.
    fn advance(&mut self, change: impl Fn(&mut Game, &mut Blood)) {
        let (lead, count) = (self.index_of(self.lineup.lead), self.games.len());
        for pane in (lead..count).chain(0..lead) {
            let divisions = self.games[pane].divisions();
            change(&mut self.games[pane], &mut self.blood[pane]);
            if self.games[pane].divisions() != divisions {
                return self.level(pane, self.lineup);
            }
        }
    }

    pub(super) fn step(&mut self) {
        self.advance(|game, blood| {
            game.step();
            blood.observe(game);
        });
        self.log_events(0);
    }

    pub(super) fn bytes(&self) -> usize {
        self.worlds().map(World::bytes).sum()
    }
}
