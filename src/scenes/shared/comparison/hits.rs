//! The pieces that the user has hit, and how each hit sent its piece off.

use crate::game::{Game, Happening};
use crate::playback::timeline::State;
use crate::sim::{Fragment, Kind, Launch, Member, Mode, Settings, World};
use std::collections::BTreeMap;

/// Enough to cover the history, under a machinegun that never misses.
const REMEMBERED: usize = 320;
/// A piece whose centre is this near to that of an impact, in units, is the piece that was struck.
const SAME_CENTRE: f32 = 0.5;

/// One piece, just after it was hit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PieceHit {
    pub tick: u32,
    pub piece: Fragment,
    /// How the piece leaves in each of [`PieceHit::MODES`]. The two differ only if the view was split,
    /// and the piece was already turning in both panes.
    pub launches: [Launch; 2],
    pub physics: Settings,
}

impl PieceHit {
    pub const MODES: [Mode; 2] = [Mode::Euler, Mode::Quaternion];

    /// The piece as it is now, if it is still alive.
    pub fn find_in<'a>(&self, world: &'a World) -> Option<Member<'a>> {
        world
            .find(self.piece.shape, self.piece.id)
            .filter(|member| member.born() == self.piece.born)
    }

    fn in_state(state: &State) -> Option<Self> {
        let lead = state.lead();
        let member = struck_piece(lead, state.last_throw == Some(state.tick()))?;
        let piece = member.fragment();
        // A mode that has no pane starts from the leading mode's piece, as its pane would.
        let launch_in = |mode: Mode| {
            let own = state.worlds().find(|world| world.mode() == mode);
            let twin = own.and_then(|world| world.find(piece.shape, piece.id)).unwrap_or(member);
            let Fragment { position, velocity, orientation, .. } = twin.fragment();
            Launch { orientation, ..Launch::new(position, velocity, twin.launch_spin()) }
        };
        Some(Self {
            tick: state.tick(),
            piece,
            launches: Self::MODES.map(launch_in),
            physics: *lead.world().settings(),
        })
    }
}

/// The hits by their ticks, so that rewinding finds the earlier ones.
#[derive(Default)]
pub struct Hits(BTreeMap<u32, PieceHit>);

impl Hits {
    /// Notes the hit of the `state`'s tick, if there is one.
    pub fn observe(&mut self, state: &State) {
        if let Some(hit) = PieceHit::in_state(state) {
            self.0.insert(hit.tick, hit);
            if self.0.len() > REMEMBERED {
                self.0.pop_first();
            }
        }
    }

    /// For when the user has acted in the past, and so begun another future.
    pub fn forget_after(&mut self, tick: u32) {
        self.0.retain(|&hit, _| hit <= tick);
    }

    pub fn latest_at(&self, tick: u32) -> Option<&PieceHit> {
        self.0.range(..=tick).next_back().map(|(_, hit)| hit)
    }
}

/// The piece to show for the present tick: the piece that a kill names, or else the piece that a bullet
/// struck, or else the largest piece that has just come loose. `has_acted` if the user fired in this tick.
fn struck_piece(game: &Game, has_acted: bool) -> Option<Member<'_>> {
    let world = game.world();
    let is_new = |member: &Member| member.born() == world.tick();
    let mut has_exploded = false;
    for event in game.events().iter().rev() {
        if let Happening::Kill { shape } = event.what
            && let Some(member) = world.members(shape).find(is_new)
        {
            return Some(member);
        }
        has_exploded |= event.what == Happening::Explosion;
    }
    if !has_acted && !has_exploded {
        return None;
    }
    let pieces = || world.latest().filter(|member| member.kind() == Kind::Gib);
    let is_at_impact = |member: &Member| {
        let centre = member.fragment().position;
        game.last_impact().is_some_and(|impact| impact.centre.distance(centre) < SAME_CENTRE)
    };
    let by_size = |a: &Member, b: &Member| a.shape().volume().total_cmp(&b.shape().volume());
    pieces().find(is_at_impact).or_else(|| pieces().filter(is_new).max_by(by_size))
}
