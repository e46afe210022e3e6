//! The moment after a kill: time eases into slow motion, and the piece that flew shows its axis. Both
//! are functions of simulated time, so they pause and rewind.

use super::Arena;
use super::director::ease;
use crate::game::{Game, Happening};
use crate::render::View;
use crate::scenes::shared::comparison::gizmos;
use crate::sim::ShapeId;
use std::ops::Range;

const SLOW_MOTION: f32 = 0.2;

// In simulated seconds after the kill. Together they last about two real seconds.
const SLOWING: Range<f32> = 0.0..0.07;
const RECOVERING: Range<f32> = 0.3..0.55;

/// A kill whose moment is not over.
struct Kill {
    shape: ShapeId,
    tick: u32,
    /// In simulated seconds.
    age: f32,
}

impl Arena {
    /// How fast time runs in the moment after a kill.
    pub(super) fn kill_timescale(&self) -> Option<f32> {
        let depth = |kill: Kill| ease(SLOWING, kill.age) - ease(RECOVERING, kill.age);
        self.kills().map(depth).reduce(f32::max).map(|depth| SLOW_MOTION.powf(depth))
    }

    pub(super) fn draw_kill_axes(&self, view: &mut View, game: &Game) {
        let world = game.world();
        for kill in self.kills() {
            let piece = world.members(kill.shape).find(|member| member.born() == kill.tick);
            if let Some(piece) = piece.filter(|piece| !piece.fragment().resting) {
                gizmos::axis_and_trail(view, piece, world.mode(), self.comparison.timeline.lag());
            }
        }
    }

    /// There are none in the show, where the director has the clock.
    fn kills(&self) -> impl Iterator<Item = Kill> {
        let is_wanted = self.shooter.is_some() && self.settings.slows_kills;
        let events = self.comparison.state().log.aged(self.comparison.timeline.now());
        events.filter(move |&(_, age)| is_wanted && age < RECOVERING.end).filter_map(
            |(event, age)| {
                let Happening::Kill { shape } = event.what else { return None };
                Some(Kill { shape, tick: event.tick, age })
            },
        )
    }
}
