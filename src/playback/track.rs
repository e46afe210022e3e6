//! The recorded past of one piece, in each mode shown.

use super::timeline::{HISTORY, State, Timeline};
use crate::sim::{Fragment, Member, Mode, ShapeId, World};
use glam::Vec3;
use std::collections::VecDeque;

/// The most piece-steps spent on recovering a piece's past: a few hundredths of a second.
const REVIEW_WORK: usize = 4_000_000;

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub tick: u32,
    pub fragment: Fragment,
    /// The spin just after the launch or the latest bounce.
    pub first_spin: Vec3,
    /// Its direction then, in the body frame.
    pub first_axis_in_body: Vec3,
    /// The tick of that launch or bounce.
    pub since: u32,
}

impl Sample {
    /// How far the spin axis has strayed since the launch or the latest bounce, in degrees.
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
    /// One per tick, oldest first, for each mode.
    samples: [VecDeque<Sample>; 3],
}

impl Track {
    /// Points `track` at `fragment`, unless it is there already. It keeps its storage.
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

    /// After a change to the past, the same id can belong to a piece that was thrown later.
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

    /// Records a state, if it follows the last one. Otherwise [`catch_up`](Self::catch_up) will.
    pub fn observe(&mut self, state: &State) {
        let tick = state.tick();
        if self.tick.is_some_and(|last| last + 1 != tick) {
            return;
        }
        self.tick = Some(tick);
        for world in &state.worlds {
            let Some(fragment) = self.find_in(world).map(Member::fragment) else { continue };
            let samples = &mut self.samples[world.mode() as usize];
            if samples.back().is_some_and(|last| last.tick + 1 != tick) {
                samples.clear();
            }
            let same_flight =
                |last: &Sample| last.fragment.bounces == fragment.bounces && !fragment.resting;
            let first_axis_in_body =
                (fragment.orientation.inverse() * fragment.spin).normalize_or(Vec3::Z);
            let first = Sample {
                tick,
                fragment,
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
        let is_alive = || self.find_in(timeline.state().lead()).is_some();
        if self.tick != Some(now) || (timeline.state().lineup.modes().any(lacks) && is_alive()) {
            self.recover(timeline);
        }
    }

    /// Starts afresh from the timeline's history.
    pub fn recover(&mut self, timeline: &Timeline) {
        self.samples.iter_mut().for_each(VecDeque::clear);
        self.tick = None;
        let pieces: usize = timeline.state().worlds.iter().map(|world| world.len()).sum();
        timeline
            .review(self.born, (REVIEW_WORK / pieces.max(1)) as u32, |state| self.observe(state));
    }
}
