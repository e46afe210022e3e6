//! The pieces that the user has hit, and how each hit sent its piece off.

use crate::game::{Game, Happening};
use crate::gibbing::Remnant;
use crate::playback::timeline::{HISTORY, State};
use crate::sim::{Fragment, Kind, Launch, Material, Member, Mode, Settings, Shape};
use std::collections::BTreeMap;
use std::sync::Arc;

/// One piece, just after it was hit. It has all that is needed to show the piece after it has gone.
pub struct PieceHit {
    pub tick: u32,
    pub piece: Fragment,
    pub shape: Shape,
    pub material: Material,
    /// What it looks like, unless it is one of the gibs that a click throws.
    pub remnant: Option<Arc<Remnant>>,
    /// How the piece leaves in each of [`PieceHit::MODES`]. The two differ only if the view was split,
    /// and the piece was already turning in both panes.
    pub launches: [Launch; 2],
    pub physics: Settings,
}

impl PieceHit {
    pub const MODES: [Mode; 2] = [Mode::Euler, Mode::Quaternion];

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
            shape: member.shape().clone(),
            material: member.material(),
            remnant: lead.find_loose(piece.shape).map(|loose| loose.remnant.clone()),
            launches: Self::MODES.map(launch_in),
            physics: *lead.world().settings(),
        })
    }
}

/// The hits by their ticks, so that rewinding finds the earlier ones.
#[derive(Default)]
pub struct Hits(BTreeMap<u32, Arc<PieceHit>>);

impl Hits {
    /// Notes the hit of the `state`'s tick, if there is one.
    pub fn observe(&mut self, state: &State) {
        let Some(hit) = PieceHit::in_state(state) else { return };
        // Of the hits from before the history, only the latest can still be shown.
        while self.0.keys().nth(1).is_some_and(|second| second + HISTORY < hit.tick) {
            self.0.pop_first();
        }
        self.0.insert(hit.tick, Arc::new(hit));
    }

    /// For when the user has acted in the past, and so begun another future.
    pub fn forget_after(&mut self, tick: u32) {
        self.0.retain(|&hit, _| hit <= tick);
    }

    pub fn latest_at(&self, tick: u32) -> Option<&Arc<PieceHit>> {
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
    let is_at_impact = |member: &Member| {
        let (centre, radius) = (member.fragment().position, member.shape().outer_radius());
        // A piece near the floor is struck where it is drawn, which is a little above its path.
        let reach = if is_new(member) { 0.1 * radius } else { radius };
        !matches!(member.kind(), Kind::Brass | Kind::Shell)
            && (is_new(member) || !member.flew_freely())
            && game.last_impact().is_some_and(|impact| impact.centre.distance(centre) < reach)
    };
    let remnants = game.loose().iter().flat_map(|loose| world.members(loose.shape));
    let by_size = |a: &Member, b: &Member| a.shape().volume().total_cmp(&b.shape().volume());
    world.latest().find(is_at_impact).or_else(|| remnants.filter(is_new).max_by(by_size))
}
