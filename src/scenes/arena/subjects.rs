//! The pieces that the director films, and those that show their axes.

use super::Arena;
use super::director::CameraShot;
use crate::game::Game;
use crate::sim::{Kind, Member, RATE};
use std::cmp::Reverse;

/// This many pieces of a burst show their axes.
const MARKED: usize = 4;

impl Arena {
    pub(super) fn shot(&self, game: &Game) -> Option<CameraShot> {
        let lag = self.comparison.timeline.lag();
        let featured =
            self.featured(game).map(|member| (member.pose(lag).position, member.shape().length()));
        self.director.shot(game, self.eye.stage(), lag, featured)
    }

    /// The featured piece of the last burst.
    pub(super) fn featured<'a>(&self, game: &'a Game) -> Option<Member<'a>> {
        let fragment = self.comparison.featured_at(game.last_burst()?.tick)?;
        game.world().find(fragment.shape, fragment.id)
    }

    /// The pieces that show their axes unasked: that one, and the largest of those thrown with it.
    /// While the director is on the gun, they are its cases.
    pub(super) fn marked<'a>(&self, game: &'a Game) -> Vec<Member<'a>> {
        let Some(featured) = self.featured(game) else { return Vec::new() };
        let is_on_the_gun = self.shot(game).is_some_and(|shot| shot.is_on_the_gun);
        let belongs = |member: &Member| match member.kind() {
            Kind::Brass => is_on_the_gun && game.world().tick() - member.born() < RATE / 3,
            _ => member.kind() == Kind::Gib && member.born() == featured.born(),
        };
        let mut members: Vec<Member> = game.world().latest().filter(belongs).collect();
        let rank = |member: &Member| {
            (
                member.kind() == Kind::Brass,
                member.fragment().id == featured.fragment().id,
                member.shape().outer_radius() as u32,
                member.fragment().id,
            )
        };
        members.sort_by_key(|member| Reverse(rank(member)));
        members.truncate(MARKED);
        members.retain(|member| member.fragment().bounces == 0);
        members
    }
}
