//! The state that a replay needs in order to start in the middle of a game.
//!
//! Loose pieces soon die and never block a shot at a body, and each user action reseeds the random
//! numbers. So a new game that is given another game's carryover, and then the same actions,
//! matches that game once the loose pieces from before have died. That is how a shared URL stores
//! only the end of a long game.

use super::body::{Body, Flinch};
use super::{Game, Program, Rocket};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Carryover {
    /// How many times the user has thrown, fired or sliced.
    Actions(u32),
    Body(Condition),
    Rocket(Rocket),
}

/// The state of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    /// In the shooting range, the body's index among the targets. In the show, the number of the
    /// figure's walk.
    pub number: u32,
    /// The tick at which the body entered, or will enter.
    pub entered: u32,
    pub last_hurt: Option<u32>,
    pub flinch: Option<Flinch>,
    pub trunk_hits: u8,
    /// A bit for each piece that the body has lost. Any pieces beyond the last bit share that bit.
    pub lost: [u32; Self::WORDS],
}

impl Condition {
    pub const WORDS: usize = 16;

    fn of(body: &Body, number: usize, entered: u32) -> Self {
        let Body { last_hurt, flinch, trunk_hits, .. } = *body;
        let mut lost = [0; Self::WORDS];
        for piece in (0..body.lost_at.len()).filter(|&piece| body.lost_at[piece].is_some()) {
            let (word, bit) = Self::place_of(piece);
            lost[word] |= bit;
        }
        Self { number: number as u32, entered, last_hurt, flinch, trunk_hits, lost }
    }

    fn impose(&self, body: &mut Body, tick: u32) {
        body.restore();
        for (piece, lost_at) in body.lost_at.iter_mut().enumerate() {
            let (word, bit) = Self::place_of(piece);
            *lost_at = (self.lost[word] & bit != 0).then_some(tick);
        }
        body.last_hurt = self.last_hurt;
        body.flinch = self.flinch;
        body.trunk_hits = self.trunk_hits;
    }

    fn place_of(piece: usize) -> (usize, u32) {
        let piece = piece.min(32 * Self::WORDS - 1);
        (piece / 32, 1 << (piece % 32))
    }
}

impl Game {
    pub fn carryover(&self) -> Vec<Carryover> {
        let walker =
            self.parade().map(|it| Condition::of(&it.body, it.walk.number, it.walk.entered));
        let targets = self.targets().iter().enumerate();
        let targets = targets.map(|(index, it)| Condition::of(&it.body, index, it.entered));
        let mut all = vec![Carryover::Actions(self.actions)];
        all.extend(walker.into_iter().chain(targets).map(Carryover::Body));
        all.extend(self.rockets.iter().copied().map(Carryover::Rocket));
        all
    }

    /// Applies one part of another game's carryover. A body that this game lacks is skipped.
    pub fn resume(&mut self, carryover: Carryover) {
        let tick = self.world.tick();
        match (carryover, &mut self.program) {
            (Carryover::Actions(count), _) => self.actions = count,
            (Carryover::Rocket(rocket), _) => {
                self.rockets.push(Rocket { fired: rocket.fired.min(tick), ..rocket })
            }
            (Carryover::Body(condition), Program::Show(parade)) => {
                parade.start_walk(condition.number as usize, condition.entered);
                parade.previous = None;
                condition.impose(&mut parade.body, tick);
            }
            (Carryover::Body(condition), Program::Range(targets)) => {
                if let Some(target) = targets.get_mut(condition.number as usize) {
                    target.entered = condition.entered;
                    condition.impose(&mut target.body, tick);
                }
            }
            (Carryover::Body(_), Program::Idle | Program::Article) => {}
        }
    }
}
