//! The recorded past of one piece, in each mode shown.

use super::timeline::{HISTORY, State, Timeline};
use crate::sim::{Fragment, Member, Mode, ShapeId, World};
use glam::Vec3;
use std::collections::VecDeque;

/// The most work spent on replaying a piece's past, in steps times pieces. It takes a few hundredths of
/// a second.
const REVIEW_WORK: usize = 4_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub tick: u32,
    pub fragment: Fragment,
    strikes: u16,
    /// The spin just after the launch, or the latest bounce or hit.
    pub first_spin: Vec3,
    /// The direction of `first_spin` in the body frame, at the time that spin was set.
    pub first_axis_in_body: Vec3,
    /// The tick of the launch, bounce or hit that set `first_spin`.
    pub since: u32,
}

impl Sample {
    /// How far the spin axis has strayed since it was last set, in degrees.
    pub fn stray(&self) -> f32 {
        let (first, now) = (self.first_spin, self.fragment.spin);
        first.cross(now).length().atan2(first.dot(now) + 0.0).to_degrees()
    }
}

pub struct Track {
    pub shape: ShapeId,
    pub id: u64,
    born: u32,
    /// The tick last observed.
    tick: Option<u32>,
    /// For each spin mode, one sample per tick, oldest first.
    samples: [VecDeque<Sample>; 3],
}

impl Track {
    /// Makes `track` follow `fragment`, unless it already does. The old track's buffers are reused.
    pub fn follow(track: &mut Option<Self>, fragment: &Fragment) {
        let Fragment { shape, id, born, .. } = *fragment;
        if track
            .as_ref()
            .is_none_or(|track| (track.shape, track.id, track.born) != (shape, id, born))
        {
            let mut samples = track.take().map(|old| old.samples).unwrap_or_default();
            samples.iter_mut().for_each(VecDeque::clear);
            *track = Some(Self { shape, id, born, tick: None, samples });
        }
    }

    /// Finds the tracked piece in a `world`. The birth tick must match too, because after a change to
    /// the past the same id can belong to a later piece.
    pub fn find_in<'a>(&self, world: &'a World) -> Option<Member<'a>> {
        world.find(self.shape, self.id).filter(|member| member.fragment().born == self.born)
    }

    pub fn samples(&self, mode: Mode) -> &VecDeque<Sample> {
        &self.samples[mode as usize]
    }

    /// The piece at present, if it is alive.
    pub fn latest(&self, mode: Mode) -> Option<&Sample> {
        self.samples(mode).back().filter(|sample| Some(sample.tick) == self.tick)
    }

    /// Records the piece's sample from `state`, if that is the next tick. Any other tick is left to
    /// [`catch_up`](Self::catch_up).
    pub fn observe(&mut self, state: &State) {
        let tick = state.tick();
        if self.tick.is_some_and(|last| last + 1 != tick) {
            return;
        }
        self.tick = Some(tick);
        for world in state.worlds() {
            let Some(member) = self.find_in(world) else { continue };
            let fragment = member.fragment();
            let strikes = member.strikes();
            let samples = &mut self.samples[world.mode() as usize];
            if samples.back().is_some_and(|last| last.tick + 1 != tick) {
                samples.clear();
            }
            let same_flight = |last: &Sample| {
                last.fragment.bounces == fragment.bounces
                    && last.strikes == strikes
                    && !fragment.resting
            };
            let first_axis_in_body =
                (fragment.orientation.inverse() * fragment.spin).normalize_or(Vec3::Z);
            let first = Sample {
                tick,
                fragment,
                strikes,
                first_spin: fragment.spin,
                first_axis_in_body,
                since: tick,
            };
            let flight = samples.back().copied().filter(same_flight).unwrap_or(first);
            if samples.len() > HISTORY as usize {
                samples.pop_front();
            }
            samples.push_back(Sample { tick, fragment, ..flight });
        }
    }

    /// Brings the track to the timeline's present, after a jump either way.
    pub fn catch_up(&mut self, timeline: &Timeline) {
        let now = timeline.state().tick();
        if self.tick.is_some_and(|last| last > now) {
            for samples in &mut self.samples {
                samples.truncate(samples.partition_point(|sample| sample.tick <= now));
            }
            self.tick = Some(now);
        }
        let lacks = |mode| self.latest(mode).is_none() && now >= self.born;
        let is_alive = || self.find_in(timeline.state().lead().world()).is_some();
        if self.tick != Some(now) || (timeline.state().lineup.modes().any(lacks) && is_alive()) {
            self.recover(timeline);
        }
    }

    /// Discards the samples, and rebuilds them by replaying the timeline's history.
    pub fn recover(&mut self, timeline: &Timeline) {
        self.samples.iter_mut().for_each(VecDeque::clear);
        self.tick = None;
        let pieces: usize = timeline.state().worlds().map(World::len).sum();
        timeline
            .review(self.born, (REVIEW_WORK / pieces.max(1)) as u32, |state| self.observe(state));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::playback::timeline::{DEFAULT_BUDGET, Event, Lineup};
    use crate::sim::{Command, Shot};

    #[test]
    fn a_hit_in_the_air_is_no_straying_of_a_quaternions_axis() {
        let world = World::crowded_arena(Mode::Quaternion, 1, 1);
        let piece = world.fragments().next().unwrap();
        let mut timeline = Timeline::new(
            crate::game::Game::idle(world),
            Lineup::single(Mode::Quaternion),
            DEFAULT_BUDGET,
        );
        let mut track = None;
        Track::follow(&mut track, &piece);
        let mut track = track.unwrap();
        timeline.seek(2.0, None, |state| track.observe(state));
        let before = track.latest(Mode::Quaternion).unwrap().fragment;
        let graze = Shot::new(before.position + Vec3::new(-15.0, 2.0, 0.0), Vec3::X * 1e5);
        timeline.act(Event::Command(Command::Shoot(graze)));
        timeline.seek(4.0, None, |state| track.observe(state));
        let after = track.latest(Mode::Quaternion).unwrap();
        assert!(
            after.fragment.bounces == 0 && after.fragment.spin.angle_between(before.spin) > 0.1
        );
        assert!(after.stray() < 0.01, "{}", after.stray());
    }
}
