//! One step of a batch. Only the pieces that are due for an update are touched: those that reach
//! the level, those that have flown as far as their path was checked, and those that die. In rigid
//! mode every moving piece also turns.

use super::batch::Batch;
use super::free_body;
use super::record::Memo;
use super::resting::Resting;
use crate::sim::level::Contact;
use crate::sim::motion::{Laws, Motion, Touch};
use crate::sim::parabola::Parabola;
use crate::sim::wide::{LANES, Mask, lanes_of};
use crate::sim::{Bounce, Kind, Mode, Pose, RATE, STEP, ShapeId, bounce, rigid};
use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u32x8};

/// A piece looks at least this many steps ahead for its next contact.
const LOOK_AHEAD_TICKS: u32 = RATE * 6 / 10;
/// Pieces look up to this many steps beyond `LOOK_AHEAD_TICKS`, so that pieces thrown together do
/// not all search the level in the same step.
const STAGGER_TICKS: u32 = 16;
/// After this many steps with no bounce, a piece's state is brought up to date, since the angle ω·t
/// loses digits as it grows.
const MAX_FLIGHT_TICKS: u32 = 10 * RATE;
/// A falling piece is dropped once it is this many units below the level.
const FALL_LIMIT: f32 = 256.0;
/// In rigid mode a piece sleeps after being still for this many steps: longer than it can balance.
const SLEEP_TICKS: u16 = RATE as u16 / 4;
/// How many blocks are scanned at a time for pieces that are due for an update.
const BLOCKS_PER_SCAN: usize = 256;
/// How many due pieces ahead to prefetch.
const PREFETCH_DISTANCE: usize = 2;
/// Capacity for this many events is reserved at once, so that small worlds never allocate again.
const USUAL_EVENTS: usize = 64;

/// The conditions of one step.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub laws: Laws<'a>,
    /// The tick being reached.
    pub tick: u32,
    /// What the batch's pieces are, for reporting their bounces.
    pub kind: Kind,
    pub shape: ShapeId,
}

/// Why a piece leaves its place in a batch.
#[derive(Clone, Copy, Debug)]
pub enum Fate {
    Rests,
    Dies,
}

impl Batch {
    pub fn step(&mut self, step: &Step) {
        let Step { tick, laws, .. } = step;
        self.clear_events();
        if laws.mode == Mode::Rigid {
            dispatch!(laws.instructions, simd => self.fly_rigid(simd, laws));
        }
        if *tick < self.first_due {
            return;
        }
        let mut is_any_due = false;
        let mut due = [0; BLOCKS_PER_SCAN * LANES];
        for first in (0..self.due.len()).step_by(BLOCKS_PER_SCAN) {
            let count =
                dispatch!(laws.instructions, simd => self.list_due(simd, first, *tick, &mut due));
            let index_of = |offset: &u16| first * LANES + usize::from(*offset);
            for (nth, index) in due[..count].iter().map(index_of).enumerate() {
                if let Some(coming) = due[..count].get(nth + PREFETCH_DISTANCE).map(index_of) {
                    self.blocks[coming / LANES].prefetch();
                    self.prefetch_record(coming);
                }
                match laws.mode {
                    _ if self.death(index) <= *tick => {
                        self.leaving.push((index as u32, Fate::Dies))
                    }
                    Mode::Euler | Mode::Quaternion => self.step_ball(index, step),
                    Mode::Rigid => self.step_hull(index, step),
                }
            }
            is_any_due |= count > 0;
        }
        // Go from the highest index down, because each piece that leaves is replaced by a later
        // piece.
        while let Some((index, fate)) = self.leaving.pop() {
            match fate {
                Fate::Rests => self.set_aside(index as usize),
                Fate::Dies => self.remove(index as usize),
            }
        }
        // The next due tick is searched for only after an idle step. In a busy batch some piece is due at every tick.
        if !is_any_due {
            self.first_due = self.due.as_flattened().iter().copied().min().unwrap_or(u32::MAX);
        }
    }

    fn clear_events(&mut self) {
        let usual = self.records.capacity().min(USUAL_EVENTS);
        self.bounces.clear();
        self.bounces.reserve(usual);
        self.poses_before.clear();
        self.poses_before.reserve(usual);
        self.leaving.reserve(usual);
    }

    #[inline(always)]
    fn fly_rigid<S: Simd>(&mut self, simd: S, laws: &Laws) {
        let blocks = self.blocks.iter_mut().zip(&mut self.spin_quads);
        for (first, (block, previous)) in (0..self.moving).step_by(LANES).zip(blocks) {
            let moving = Mask::from_bitmask(simd, (1 << (self.moving - first).min(LANES)) - 1);
            free_body::fly(simd, block, previous, moving, laws.gravity, laws.shape.inertia());
        }
    }

    /// Lists the pieces that are due at `tick`, counted from the `first` block of a scan. Returns their number.
    #[inline(always)]
    fn list_due<S: Simd>(
        &self,
        simd: S,
        first: usize,
        tick: u32,
        due: &mut [u16; BLOCKS_PER_SCAN * LANES],
    ) -> usize {
        let mut count = 0;
        // Gather the flags of 64 pieces into one word, which leaves few branches to mispredict.
        for (word, blocks) in self.due[first..].chunks(8).take(BLOCKS_PER_SCAN / 8).enumerate() {
            let mut bits = 0;
            for ticks in blocks.iter().rev() {
                bits =
                    bits << LANES | u32x8::load_array_ref(simd, ticks).simd_le(tick).to_bitmask();
            }
            for bit in lanes_of(bits) {
                due[count] = (64 * word + bit) as u16;
                count += 1;
            }
        }
        count
    }

    /// Works on a piece that is due in Euler or quaternion mode.
    #[inline]
    fn step_ball(&mut self, index: usize, step: &Step) {
        let Step { tick, laws, .. } = step;
        let start = tick - 1;
        let horizon = self.look_ahead_ticks(index);
        let mut contact = self.records[index].memo.contact();
        if contact.is_none() {
            if start - self.blocks[index / LANES].path_tick[index % LANES] >= MAX_FLIGHT_TICKS {
                let motion = self.motion(index, start, 0.0, laws);
                self.set_path(index, start, &motion);
                self.set_spin(index, start, &motion, true);
            }
            let path = self.path(index, start, 0.0, laws.gravity);
            if has_fallen(&path, laws) {
                return self.leaving.push((index as u32, Fate::Dies));
            }
            contact = laws.look_ahead(&path, laws.shape.inner_radius(), horizon as f32 * STEP);
        }
        let Some(contact) = contact.filter(|contact| contact.time <= STEP) else {
            return self.schedule(index, start, contact, horizon);
        };
        let mut motion = self.motion(index, start, 0.0, laws);
        let before = motion.pose();
        let (mut touch, next) = bounce::step(&mut motion, contact, horizon as f32 * STEP, laws);
        bounce::stop_if_wedged(&mut touch, &motion, &mut self.records[index].stall, *tick, laws);
        self.schedule(index, *tick, next, horizon);
        self.record(index, before, motion, &touch, step);
    }

    /// Works on a piece that is due in rigid mode. It has just flown for the step.
    #[inline]
    fn step_hull(&mut self, index: usize, step: &Step) {
        let Step { tick, laws, .. } = step;
        let mut motion = self.motion(index, *tick, 0.0, laws);
        let before = motion.previous_rigid_pose(laws.gravity);
        match rigid::collide(&mut motion, &before, laws) {
            rigid::Outcome::Clear => {
                let path = motion.path(laws.gravity);
                if has_fallen(&path, laws) {
                    return self.leaving.push((index as u32, Fate::Dies));
                }
                let horizon = self.look_ahead_ticks(index);
                let contact =
                    laws.look_ahead(&path, rigid::reach(laws.shape), horizon as f32 * STEP);
                let clear_ticks =
                    contact.map_or(horizon, |contact| (contact.time * RATE as f32) as u32);
                self.set_due(index, tick + clear_ticks + 1);
            }
            rigid::Outcome::Near => {}
            rigid::Outcome::Touched(mut touch) => {
                rigid::wind_down(
                    &mut touch,
                    &mut motion,
                    &mut self.records[index].stall,
                    *tick,
                    laws,
                );
                self.record(index, before, motion, &touch, step);
            }
        }
    }

    /// How many steps ahead a piece searches for its next contact. The low bits of its velocity
    /// vary the number. Using its id instead would make the rounding of its path depend on how many
    /// pieces came before it.
    fn look_ahead_ticks(&self, index: usize) -> u32 {
        let forward_speed = self.blocks[index / LANES].velocity[0][index % LANES];
        LOOK_AHEAD_TICKS + forward_speed.to_bits() % STAGGER_TICKS
    }

    /// Schedules a piece's next update for the step of its `contact`, which is timed from `tick`.
    /// With no contact, the update comes once `horizon` steps have passed.
    #[inline]
    fn schedule(&mut self, index: usize, tick: u32, contact: Option<Contact>, horizon: u32) {
        let clear_ticks = contact.map_or(horizon, |contact| (contact.time * RATE as f32) as u32);
        let from_its_step = |contact: Contact| Contact {
            time: contact.time - clear_ticks as f32 * STEP,
            ..contact
        };
        self.records[index].memo = contact.map(from_its_step).map_or(Memo::None, Memo::of_contact);
        self.set_due(index, tick + clear_ticks + 1);
    }

    /// Stores the `motion` of a piece that touched the level in this step, and reports its bounce.
    #[inline]
    fn record(
        &mut self,
        index: usize,
        before: Pose,
        mut motion: Motion,
        touch: &Touch,
        step: &Step,
    ) {
        let Step { tick, laws, .. } = step;
        let was_touching = self.disturbed(index) + 1 == *tick;
        let record = &mut self.records[index];
        if touch.bounces > 0 {
            self.bounces.push(Bounce {
                id: record.id,
                kind: step.kind,
                shape: step.shape,
                point: touch.point,
                normal: touch.normal,
                speed: touch.normal.dot(motion.velocity.into()).max(0.0),
                is_first: record.bounces == 0,
            });
        }
        record.bounces += touch.bounces;
        record.still_for =
            if touch.is_still { u16::from(was_touching) * record.still_for + 1 } else { 0 };
        let sleeps = laws.mode == Mode::Rigid && record.still_for >= SLEEP_TICKS;
        let ground = touch.ground.or(sleeps.then_some(touch.normal));
        if let Some(normal) = ground {
            Resting::stop(&mut motion, before.orientation, normal, laws);
            self.set_due(index, u32::MAX);
            self.leaving.push((index as u32, Fate::Rests));
        }
        if laws.mode == Mode::Rigid {
            self.records[index].memo = Memo::PositionBefore(before.position);
            self.records[index].pose_before = u32::MAX;
        } else {
            self.keep_pose_before(index, *tick, before);
        }
        self.set_path(index, *tick, &motion);
        self.set_spin(index, *tick, &motion, ground.is_some() || laws.mode != Mode::Quaternion);
    }
}

fn has_fallen(path: &Parabola, laws: &Laws) -> bool {
    let limit = laws.level.bounds().0.z - FALL_LIMIT - laws.shape.outer_radius();
    path.position.z < limit && path.velocity.z <= 0.0
}
