//! Pieces of one shape: the unit of work for one thread, and of drawing.

use super::block::{Block, LANES};
use super::flight;
use super::packet::Packet;
use super::record::{Life, Record};
use super::resting::Resting;
use crate::sim::blood::Blood;
use crate::sim::motion::{Laws, Motion, Touch};
use crate::sim::{Mark, Mode, Pose, Puff, RATE, bounce, rigid};
use fearless_simd::{Simd, dispatch};
use prefetch_index::prefetch_index;
use std::collections::BinaryHeap;

/// Flight pauses for collisions at this many: a packet is then nearly full, and seldom overfull.
const ENOUGH_NEAR: usize = LANES - 1;
/// How many blocks ahead to ask memory for.
const LOOKAHEAD: usize = 4;
/// In rigid mode a piece sleeps after being still for this many steps: longer than it can balance.
const SLEEP_TICKS: u32 = RATE / 4;
/// Only this many of a batch's latest pieces leave puffs, which bounds their cost in a crowd.
const PUFFING: usize = 8;

/// The conditions of one step.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub laws: Laws<'a>,
    /// The tick being reached.
    pub tick: u32,
    pub bleeds: bool,
    pub simd: fearless_simd::Level,
}

#[derive(Clone, Debug, Default)]
pub struct Batch {
    /// Moving piece i is in lane i % 16 of block i / 16, and in `records[i]`.
    blocks: Vec<Block>,
    records: Vec<Record>,
    pub resting: BinaryHeap<Resting>,
    /// No moving piece dies before this tick.
    first_death: u32,
    /// The pieces that stopped during this step, in ascending order.
    stopped: Vec<u32>,
    pub blood: Blood,
}

impl Batch {
    pub fn moving_len(&self) -> usize {
        self.records.len()
    }

    pub fn len(&self) -> usize {
        self.records.len() + self.resting.len()
    }

    pub fn bytes(&self) -> usize {
        let resting = self.resting.len() * size_of::<Resting>();
        size_of::<Self>() + size_of_val(&self.blocks[..]) + size_of_val(&self.records[..]) + resting
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    #[inline]
    pub fn motion(&self, index: usize) -> Motion {
        self.blocks[index / LANES].get(index % LANES)
    }

    /// The pose of a moving piece at `lag` steps before `tick`, the latest one.
    #[inline]
    pub fn pose(&self, index: usize, tick: u32, lag: f32, laws: &Laws) -> Pose {
        let (motion, record) = (self.motion(index), &self.records[index]);
        let previous = if record.disturbed == tick {
            record.before.into()
        } else {
            motion.previous_pose(laws)
        };
        motion.pose().lerp(previous, lag)
    }

    pub fn push(&mut self, life: Life, motion: &Motion) {
        self.fit_moving();
        let index = self.records.len();
        self.blocks.resize_with(index / LANES + 1, Block::default);
        self.blocks[index / LANES].set(index % LANES, motion);
        self.records.push(Record {
            life,
            disturbed: life.born,
            before: motion.pose().into(),
            still_for: 0,
        });
        self.first_death = self.first_death.min(life.dies);
    }

    /// Replaces each moving piece's motion, leaving what is drawn at `tick` as it was.
    pub fn convert(&mut self, tick: u32, laws: &Laws, convert: impl Fn(&Motion) -> Motion) {
        for index in 0..self.records.len() {
            let before = self.pose(index, tick, 1.0, laws).into();
            self.records[index] =
                Record { disturbed: tick, before, still_for: 0, ..self.records[index] };
            let motion = convert(&self.motion(index));
            self.blocks[index / LANES].set(index % LANES, &motion);
        }
    }

    pub fn retain(&mut self, keep: impl Fn(&Life) -> bool) {
        self.retain_moving(&keep);
        self.resting.retain(|piece| keep(&piece.life));
    }

    pub fn step(&mut self, step: &Step) {
        self.expire(step.tick);
        let mut next_block = 0;
        while next_block < self.blocks.len() {
            let mut near = [0; 2 * LANES];
            let count = dispatch!(step.simd, simd => self.fly(simd, &mut next_block, &step.laws, &mut near));
            match step.laws.mode {
                Mode::Rigid => near[..count].iter().for_each(|&index| self.collide(index, step)),
                _ => near[..count].chunks(LANES).for_each(|indices| self.bounce(indices, step)),
            }
        }
        while let Some(index) = self.stopped.pop() {
            self.remove(index as usize);
        }
        self.fit_moving();
        self.fit_resting();
        self.blood.fade(step.tick);
        if step.bleeds {
            self.leave_puffs(step.tick);
        }
    }

    /// Flies blocks until about a packet of pieces has come near the level. Lists those, and
    /// returns their number.
    #[inline(always)]
    fn fly<S: Simd>(
        &mut self,
        simd: S,
        next_block: &mut usize,
        laws: &Laws,
        near: &mut [usize; 2 * LANES],
    ) -> usize {
        let mut count = 0;
        while count < ENOUGH_NEAR && *next_block < self.blocks.len() {
            let block = *next_block;
            *next_block += 1;
            if let Some(coming) = self.blocks.get(block + LOOKAHEAD) {
                coming.prefetch();
            }
            let mut lanes = flight::fly(simd, &mut self.blocks[block], laws);
            while lanes != 0 {
                let index = block * LANES + lanes.trailing_zeros() as usize;
                lanes &= lanes - 1;
                // The last block has spare lanes.
                if index >= self.records.len() {
                    break;
                }
                prefetch_index(&self.records[..], index);
                self.blocks[block].prefetch_rest();
                near[count] = index;
                count += 1;
            }
        }
        count
    }

    /// Steps up to 16 pieces that are near the level, in Euler or quaternion mode.
    fn bounce(&mut self, indices: &[usize], step: &Step) {
        let mut packet = Packet::default();
        for (lane, &index) in indices.iter().enumerate() {
            packet.block.copy_lane(lane, &self.blocks[index / LANES], index % LANES);
        }
        dispatch!(step.simd, simd => packet.step(simd, &step.laws));
        for (lane, &index) in indices.iter().enumerate() {
            if packet.is_left_over(lane) {
                self.collide(index, step);
                continue;
            }
            if let Some(touch) = packet.touch(lane) {
                self.record(index, self.motion(index).pose(), &touch, step);
            }
            self.blocks[index / LANES].copy_lane(index % LANES, &packet.block, lane);
        }
    }

    /// Steps one piece that is near the level, with the plain functions.
    fn collide(&mut self, index: usize, step: &Step) {
        let mut motion = self.motion(index);
        let is_rigid = step.laws.mode == Mode::Rigid;
        let before = if is_rigid { motion.previous_pose(&step.laws) } else { motion.pose() };
        let touch = match is_rigid {
            true => rigid::collide(&mut motion, &before, &step.laws),
            false => bounce::step(&mut motion, &step.laws),
        };
        self.blocks[index / LANES].set(index % LANES, &motion);
        if let Some(touch) = touch {
            self.record(index, before, &touch, step);
        }
    }

    fn record(&mut self, index: usize, before: Pose, touch: &Touch, step: &Step) {
        let Step { tick, laws, .. } = step;
        let record = &mut self.records[index];
        if step.bleeds && record.life.bounces == 0 && touch.bounces > 0 {
            self.blood.mark(Mark { position: touch.point, normal: touch.normal, born: *tick });
        }
        let stayed = if record.disturbed + 1 == *tick { record.still_for } else { 0 };
        record.still_for = if touch.still { stayed + 1 } else { 0 };
        record.life.bounces += touch.bounces;
        record.disturbed = *tick;
        record.before = before.into();
        if record.still_for >= if laws.mode == Mode::Rigid { SLEEP_TICKS } else { 1 } {
            let (life, pose) = (record.life, self.motion(index).pose());
            self.fit_resting();
            self.resting.push(Resting::new(life, *tick, before, pose, touch.normal, laws));
            self.stopped.push(index as u32);
        }
    }

    fn leave_puffs(&mut self, tick: u32) {
        for index in self.records.len().saturating_sub(PUFFING)..self.records.len() {
            let record = &self.records[index];
            if (tick - record.life.born).is_multiple_of(Puff::INTERVAL) && record.disturbed != tick
            {
                self.blood.puff(Puff { position: self.motion(index).position.into(), born: tick });
            }
        }
    }

    fn expire(&mut self, tick: u32) {
        while self.resting.peek().is_some_and(|piece| piece.life.dies <= tick) {
            self.resting.pop();
        }
        if self.first_death <= tick {
            self.retain_moving(|life| life.dies > tick);
            self.first_death =
                self.records.iter().map(|record| record.life.dies).min().unwrap_or(u32::MAX);
        }
    }

    fn retain_moving(&mut self, keep: impl Fn(&Life) -> bool) {
        for index in (0..self.records.len()).rev() {
            if !keep(&self.records[index].life) {
                self.remove(index);
            }
        }
    }

    /// The last moving piece takes the place, so the blocks stay full.
    fn remove(&mut self, index: usize) {
        let last = self.records.len() - 1;
        let motion = self.motion(last);
        self.blocks[index / LANES].set(index % LANES, &motion);
        self.records.swap_remove(index);
        self.blocks.truncate(last.div_ceil(LANES));
    }

    /// Keeps room for about an eighth more pieces. A crowd starts all in flight and ends mostly at
    /// rest, so lists that only ever doubled would take over twice the memory.
    fn fit_moving(&mut self) {
        if let Some(capacity) = better_capacity(self.records.len(), self.records.capacity()) {
            self.records.shrink_to(capacity);
            self.records.reserve_exact(capacity - self.records.len());
            self.blocks.shrink_to(capacity.div_ceil(LANES));
            self.blocks.reserve_exact(capacity.div_ceil(LANES) - self.blocks.len());
        }
    }

    fn fit_resting(&mut self) {
        if let Some(capacity) = better_capacity(self.resting.len(), self.resting.capacity()) {
            self.resting.shrink_to(capacity);
            self.resting.reserve_exact(capacity - self.resting.len());
        }
    }
}

/// For a list that is full, or has far too much room.
fn better_capacity(len: usize, capacity: usize) -> Option<usize> {
    let spare = len / 8 + 64;
    (len == capacity || capacity > len + 2 * spare).then_some(len + spare)
}
