//! The worlds of all panes at one tick, and the events that change them.

use super::lineup::Lineup;
use crate::playback::blood::Blood;
use crate::sim::{Command, World};

/// Something the user did, which a replay has to do again.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    Command(Command),
    BurstFigure,
    SetLineup(Lineup),
}

/// One world for each mode shown, all at the same tick.
#[derive(Clone, Debug)]
pub struct State {
    pub lineup: Lineup,
    pub worlds: Vec<World>,
    /// The puffs and marks of each world.
    pub blood: Vec<Blood>,
}

impl State {
    /// `world` must be in the mode that leads `lineup`.
    pub(super) fn new(world: World, lineup: Lineup) -> Self {
        let mut state = Self {
            lineup: Lineup::single(world.mode()),
            worlds: vec![world],
            blood: vec![Blood::default()],
        };
        state.apply(Event::SetLineup(lineup));
        state
    }

    pub fn lead(&self) -> &World {
        &self.worlds[self.lead_index()]
    }

    fn lead_index(&self) -> usize {
        self.lineup.modes().take_while(|&mode| mode != self.lineup.lead).count()
    }

    pub fn tick(&self) -> u32 {
        self.worlds[0].tick()
    }

    pub(super) fn apply(&mut self, event: Event) {
        match event {
            Event::Command(command) => {
                self.worlds.iter_mut().for_each(|world| world.apply(command))
            }
            Event::BurstFigure => self.worlds.iter_mut().for_each(World::burst_figure),
            Event::SetLineup(lineup) => {
                // A pane that is already on screen keeps its state when it takes the lead.
                let source = self.worlds.iter().position(|world| world.mode() == lineup.lead);
                let is_next = lineup == self.lineup.next();
                let source = source.filter(|_| !is_next).unwrap_or(self.lead_index());
                let count = lineup.modes().count();
                self.worlds = vec![self.worlds.swap_remove(source); count];
                self.blood = vec![self.blood.swap_remove(source); count];
                self.worlds
                    .iter_mut()
                    .zip(lineup.modes())
                    .for_each(|(world, mode)| world.set_mode(mode));
                self.lineup = lineup;
            }
        }
    }

    pub(super) fn step(&mut self) {
        for (world, blood) in self.worlds.iter_mut().zip(&mut self.blood) {
            world.step();
            blood.observe(world);
        }
    }

    pub(super) fn bytes(&self) -> usize {
        self.worlds.iter().map(World::bytes).sum()
    }
}
