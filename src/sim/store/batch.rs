//! Pieces of one shape: the unit of work for one thread, and of drawing.

use super::block::Block;
use super::record::{Memo, PackedPose, Record};
use super::resting::{Resting, SETTLING_TICKS};
use super::step::Fate;
use crate::sim::motion::{Laws, Motion};
use crate::sim::parabola::Parabola;
use crate::sim::spin_state::SpinState;
use crate::sim::stall::Stall;
use crate::sim::wide::{LANES, Row, read, vector, write};
use crate::sim::{Bounce, Mode, Pose, STEP};
use glam::Quat;
use prefetch_index::prefetch_index;

/// Pieces of one shape. Piece i is in lane i % 8 of block i / 8, and at i in `records`. The moving pieces
/// come first, so that at most one block mixes moving and resting pieces.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub(super) blocks: Vec<Block>,
    /// For each block, the `quad` of each piece's [`SpinState`]: its Euler angles, or an earlier
    /// orientation. Flight in quaternion mode never reads these rows.
    pub(super) spin_quads: Vec<[Row; 4]>,
    /// For each block, the next tick at which each piece needs any work. Kept apart, so that looking
    /// for the pieces that are due reads little.
    pub(super) due: Vec<[u32; LANES]>,
    /// No piece needs any work before this tick.
    pub(super) first_due: u32,
    pub(super) records: Vec<Record>,
    pub(super) moving: usize,
    /// The poses one step ago, to interpolate from, of the pieces that bounced or were struck in
    /// this tick. A rigid piece keeps its pose in a [`Memo`], and the pose of a piece in free
    /// flight is computed.
    pub(super) poses_before: Vec<PackedPose>,
    /// The pieces that stop or die during this step, in ascending order.
    pub(super) leaving: Vec<(u32, Fate)>,
    /// What bounced during the latest step.
    pub bounces: Vec<Bounce>,
}

impl Batch {
    pub fn moving_len(&self) -> usize {
        self.moving
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + size_of_val(&self.blocks[..])
            + size_of_val(&self.spin_quads[..])
            + size_of_val(&self.due[..])
            + size_of_val(&self.records[..])
            + size_of_val(&self.poses_before[..])
            + size_of_val(&self.bounces[..])
    }

    pub fn records(&self) -> &[Record] {
        &self.records
    }

    #[inline(always)]
    pub fn prefetch_record(&self, index: usize) {
        // A record can span two cache lines, so the start of the next record is fetched too.
        (index..=index + 1).for_each(|index| prefetch_index(&self.records[..], index));
    }

    #[inline]
    pub fn death(&self, index: usize) -> u32 {
        self.blocks[index / LANES].death[index % LANES]
    }

    /// The last tick that was not plain free flight for a piece.
    #[inline]
    pub fn disturbed(&self, index: usize) -> u32 {
        self.blocks[index / LANES].disturbed[index % LANES]
    }

    /// The motion of a moving piece at `lag` steps before `tick`. Rigid mode has only the latest tick, with no lag.
    #[inline(always)]
    pub fn motion(&self, index: usize, tick: u32, lag: f32, laws: &Laws) -> Motion {
        let mut motion = self.stored(index, laws.mode != Mode::Quaternion);
        if laws.mode != Mode::Rigid {
            let path = self.path(index, tick, lag, laws.gravity);
            motion.position = path.position;
            motion.velocity = path.velocity;
            let age = (tick - self.disturbed(index)) as f32 - lag;
            if age != 0.0 {
                motion.turn(age * STEP, laws);
            }
        }
        motion
    }

    /// In Euler and quaternion modes, the path of a moving piece from `lag` steps before `tick`.
    #[inline]
    pub(super) fn path(&self, index: usize, tick: u32, lag: f32, gravity: f32) -> Parabola {
        let (block, lane) = (&self.blocks[index / LANES], index % LANES);
        let position = vector(&block.position, lane);
        let velocity = vector(&block.velocity, lane);
        let age = (tick - block.path_tick[lane]) as f32 - lag;
        Parabola { position, velocity, gravity }.after(age * STEP)
    }

    #[inline(always)]
    fn stored(&self, index: usize, reads_quad: bool) -> Motion {
        let (block, lane) = (&self.blocks[index / LANES], index % LANES);
        let quad = if reads_quad { read(&self.spin_quads[index / LANES], lane) } else { [0.0; 4] };
        Motion {
            position: vector(&block.position, lane),
            velocity: vector(&block.velocity, lane),
            orientation: Quat::from_array(read(&block.orientation, lane)),
            spin_state: SpinState::from_floats(read(&block.spin_vector, lane), quad),
        }
    }

    /// The state of a piece that has stopped, at the latest `tick`.
    #[inline]
    pub fn resting(&self, index: usize, tick: u32) -> Option<Resting> {
        if index < self.moving {
            return None;
        }
        let motion = self.stored(index, true);
        let before = self.pose_before(index, tick).unwrap_or(motion.pose());
        Some(Resting::new(&motion, before.position, self.disturbed(index)))
    }

    pub fn has_settled(&self, index: usize, tick: u32) -> bool {
        index >= self.moving && tick - self.disturbed(index) >= SETTLING_TICKS
    }

    /// The pose of a piece at `lag` steps before `tick`, which is the latest.
    #[inline]
    pub fn pose(&self, index: usize, tick: u32, lag: f32, laws: &Laws) -> Pose {
        if let Some(resting) = self.resting(index, tick) {
            return resting.pose(tick, lag);
        }
        if self.disturbed(index) == tick {
            let pose = self.motion(index, tick, 0.0, laws).pose();
            return self.pose_before(index, tick).map_or(pose, |before| pose.lerp(before, lag));
        }
        let motion = self.motion(index, tick, lag, laws);
        match laws.mode {
            Mode::Euler | Mode::Quaternion => motion.pose(),
            Mode::Rigid => motion.pose().lerp(motion.previous_rigid_pose(laws.gravity), lag),
        }
    }

    /// The pose one step ago of a piece that bounced or was otherwise disturbed in this `tick`. It
    /// is `None` for a piece that flew freely or was only just launched.
    #[inline]
    fn pose_before(&self, index: usize, tick: u32) -> Option<Pose> {
        if self.disturbed(index) != tick {
            return None;
        }
        let record = &self.records[index];
        if let Memo::PositionBefore(position) = record.memo {
            return Some(Pose {
                position,
                orientation: self.stored(index, true).spin_state.previous_orientation(),
            });
        }
        self.poses_before.get(record.pose_before as usize).map(|&pose| pose.into())
    }

    pub fn push(&mut self, id: u64, born: u32, dies: u32, motion: &Motion) {
        let last = self.len();
        if last == self.records.capacity() {
            // Grow by about a sixteenth, since doubling could leave a large crowd with twice the
            // memory it needs.
            let spare = (last / 16 + last.clamp(LANES, 64)).next_multiple_of(LANES);
            self.blocks.reserve_exact(spare / LANES);
            self.spin_quads.reserve_exact(spare / LANES);
            self.due.reserve_exact(spare / LANES);
            self.records.reserve_exact(spare);
        }
        self.resize_blocks(last + 1);
        self.records.push(Record {
            id,
            born,
            bounces: 0,
            pose_before: u32::MAX,
            memo: Memo::None,
            stall: Stall::NONE,
            still_for: 0,
            strikes: 0,
        });
        self.blocks[last / LANES].death[last % LANES] = dies;
        self.set_path(last, born, motion);
        self.set_spin(last, born, motion, true);
        self.set_due(last, born + 1);
        self.wake(last);
    }

    /// Gives each moving piece the motion that `convert` makes of its present motion, and leaves what
    /// is drawn at `tick` as it was. With `keeps_paths`, only the spin changes.
    pub fn convert(
        &mut self,
        tick: u32,
        laws: &Laws,
        keeps_paths: bool,
        convert: impl Fn(&Motion) -> Motion,
    ) {
        for index in 0..self.moving {
            let before = self.pose(index, tick, 1.0, laws);
            let motion = convert(&self.motion(index, tick, 0.0, laws));
            if !keeps_paths {
                self.redirect(index, tick, &motion);
            }
            self.keep_pose_before(index, tick, before);
            self.set_spin(index, tick, &motion, true);
        }
    }

    /// Restarts each moving piece's parabola from its present state. Call it with the old `laws`,
    /// just before gravity changes.
    pub fn restart_paths(&mut self, tick: u32, laws: &Laws) {
        for index in 0..self.moving {
            let before = self.pose_before(index, tick);
            self.redirect(index, tick, &self.motion(index, tick, 0.0, laws));
            if let Some(before) = before {
                self.keep_pose_before(index, tick, before);
            }
        }
    }

    pub fn remove_older_than(&mut self, id: u64) {
        for index in (0..self.len()).rev() {
            if self.records[index].id < id {
                self.remove(index);
            }
        }
    }

    /// Puts a piece on the path of a `motion` between two steps, and discards its predicted contact
    /// and its progress towards rest.
    pub(super) fn redirect(&mut self, index: usize, tick: u32, motion: &Motion) {
        self.set_path(index, tick, motion);
        self.set_due(index, tick + 1);
        let record = &mut self.records[index];
        record.memo = Memo::None;
        record.stall = Stall::NONE;
        record.still_for = 0;
    }

    #[inline]
    pub(super) fn set_path(&mut self, index: usize, tick: u32, motion: &Motion) {
        let (block, lane) = (&mut self.blocks[index / LANES], index % LANES);
        write(&mut block.position, lane, motion.position.into());
        write(&mut block.velocity, lane, motion.velocity.into());
        block.path_tick[lane] = tick;
    }

    /// Stores a piece's spin state, and marks the piece as disturbed at `tick`.
    #[inline]
    pub(super) fn set_spin(&mut self, index: usize, tick: u32, motion: &Motion, writes_quad: bool) {
        let (block, lane) = (&mut self.blocks[index / LANES], index % LANES);
        let (spin_vector, quad) = motion.spin_state.to_floats();
        write(&mut block.orientation, lane, motion.orientation.into());
        write(&mut block.spin_vector, lane, spin_vector);
        block.disturbed[lane] = tick;
        if writes_quad {
            write(&mut self.spin_quads[index / LANES], lane, quad);
        }
    }

    /// Saves a piece's pose of one step ago, for interpolation. Call it before the piece is marked as disturbed at `tick`.
    #[inline]
    pub(super) fn keep_pose_before(&mut self, index: usize, tick: u32, pose: Pose) {
        if self.pose_before(index, tick).is_none() {
            self.records[index].pose_before = self.poses_before.len() as u32;
            self.poses_before.push(pose.into());
        }
    }

    /// Schedules a piece's next update for `tick`, or for its death if that is sooner.
    #[inline]
    pub(super) fn set_due(&mut self, index: usize, tick: u32) {
        let tick = tick.min(self.death(index));
        self.due[index / LANES][index % LANES] = tick;
        self.first_due = self.first_due.min(tick);
    }

    /// Moves a piece from the batch's moving pieces to the start of its resting pieces.
    pub(super) fn set_aside(&mut self, index: usize) {
        self.moving -= 1;
        self.swap(index, self.moving);
    }

    /// Moves a piece from the batch's resting pieces to the end of its moving pieces, and returns
    /// its new index.
    pub(super) fn wake(&mut self, index: usize) -> usize {
        self.swap(index, self.moving);
        self.moving += 1;
        self.moving - 1
    }

    pub fn remove(&mut self, mut index: usize) {
        if index < self.moving {
            self.set_aside(index);
            index = self.moving;
        }
        let last = self.len() - 1;
        self.swap(index, last);
        self.records.pop();
        self.due[last / LANES][last % LANES] = u32::MAX;
        self.resize_blocks(last);
    }

    fn resize_blocks(&mut self, pieces: usize) {
        let blocks = pieces.div_ceil(LANES);
        self.blocks.resize_with(blocks, Block::default);
        self.spin_quads.resize(blocks, Default::default());
        self.due.resize(blocks, [u32::MAX; LANES]);
    }

    fn swap(&mut self, a: usize, b: usize) {
        if a == b {
            return;
        }
        let lanes = [b, a].map(|index| self.blocks[index / LANES].lane(index % LANES));
        let quads = [b, a].map(|index| read(&self.spin_quads[index / LANES], index % LANES));
        for (nth, index) in [a, b].into_iter().enumerate() {
            self.blocks[index / LANES].set_lane(index % LANES, lanes[nth]);
            write(&mut self.spin_quads[index / LANES], index % LANES, quads[nth]);
        }
        self.due.as_flattened_mut().swap(a, b);
        self.records.swap(a, b);
    }
}
