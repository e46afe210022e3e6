//! Reading a world: its state after the latest step, and poses between that step and the last.

use super::{Common, Shard, World};
use crate::sim::motion::{Laws, Motion};
use crate::sim::store::Batch;
use crate::sim::{
    Bounce, Fragment, Kind, Launch, Level, Material, Mode, Pose, STEP, Settings, Shape, ShapeId,
    push_out,
};
use glam::Vec3;

impl World {
    /// How many steps have been taken.
    pub fn tick(&self) -> u32 {
        self.common.tick
    }

    /// The spin mode.
    pub fn mode(&self) -> Mode {
        self.common.mode
    }

    /// The settings, which [`Command::Configure`](crate::sim::Command::Configure) changes.
    pub fn settings(&self) -> &Settings {
        &self.common.settings
    }

    /// What the pieces collide with.
    pub fn level(&self) -> &Level {
        &self.common.level
    }

    /// The hull and inertia of a shape. Panics if it is not one of this world's.
    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.first_shard(id).shape
    }

    /// How many pieces are alive.
    pub fn len(&self) -> usize {
        self.shards.iter().map(|shard| shard.batch.len()).sum()
    }

    /// Whether no piece is alive.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many pieces are not yet resting.
    pub fn moving_len(&self) -> usize {
        self.shards.iter().map(|shard| shard.batch.moving_len()).sum()
    }

    /// Every piece, in no particular order.
    pub fn fragments(&self) -> impl Iterator<Item = Fragment> + '_ {
        self.shards
            .iter()
            .flat_map(|shard| (0..shard.batch.len()).map(move |index| (shard, index)))
            .map(|(shard, index)| Member { world: self, shard, index }.fragment())
    }

    /// The pieces of one shape, in no particular order. There are none once a dropped shape's last piece has gone.
    pub fn fragments_of(&self, shape: ShapeId) -> impl Iterator<Item = Fragment> + '_ {
        self.members(shape).map(Member::fragment)
    }

    /// The launch with which a new piece would carry on as this `piece` does: from the pose that it is
    /// drawn in, and with the life that it has left. Use it to put a piece's parts in its place.
    /// It is `None` if the piece has gone.
    pub fn relaunch(&self, piece: &Fragment) -> Option<Launch> {
        let member = self.find(piece.shape, piece.id)?;
        let Pose { position, orientation } = member.lifted(member.pose(0.0));
        let launch = Launch::new(position, member.fragment().velocity, member.launch_spin());
        Some(Launch { orientation, lifetime: member.seconds_left(0.0), ..launch })
    }

    /// Every piece, in no particular order, with the pose to draw it in `lag` steps before the latest.
    ///
    /// `lag` is from 0 to 1, for a frame that falls between two steps. A piece that collides as a ball is
    /// lifted, so that its ends do not pass through the level.
    pub fn poses(&self, lag: f32) -> impl Iterator<Item = (Fragment, Pose)> + '_ {
        let members = self
            .batches()
            .flat_map(|batch| (0..batch.pieces().len()).map(move |index| batch.member(index)));
        members.map(move |member| (member.fragment(), member.lifted(member.pose(lag))))
    }

    /// The bounces of the latest step, in no particular order: at most one for each piece.
    ///
    /// ```
    /// use tumble::sim::{Mode, World};
    ///
    /// let mut world = World::arena(Mode::Quaternion, 1);
    /// while world.bounces().next().is_none() {
    ///     world.step();
    /// }
    /// assert!(world.bounces().all(|bounce| world.level().clearance(bounce.point).abs() < 0.1));
    /// ```
    pub fn bounces(&self) -> impl Iterator<Item = Bounce> + '_ {
        self.shards.iter().flat_map(|shard| &shard.batch.bounces).copied()
    }

    /// The piece with this `id`, if it is still alive.
    pub(crate) fn find(&self, shape: ShapeId, id: u64) -> Option<Member<'_>> {
        let shard = self.shards.get(self.shard_of(shape, id))?;
        let index = shard.batch.records().iter().position(|record| record.id == id)?;
        Some(Member { world: self, shard, index })
    }

    /// The moving pieces of each shape, with the latest launches near the end. If a shape has
    /// several batches, as in a large crowd, only its first batch is read.
    pub(crate) fn moving_by_shape(
        &self,
    ) -> impl Iterator<Item = impl DoubleEndedIterator<Item = Member<'_>> + ExactSizeIterator> {
        self.shards.iter().step_by(self.shards_per_shape).map(move |shard| {
            (0..shard.batch.moving_len()).map(move |index| Member { world: self, shard, index })
        })
    }

    /// The few latest moving pieces of each shape, whatever the size of the crowd.
    pub(crate) fn latest(&self) -> impl Iterator<Item = Member<'_>> {
        self.moving_by_shape().flat_map(|pieces| pieces.rev().take(16).rev())
    }

    /// Every piece, in groups of one shape that can be read on different threads.
    pub(crate) fn batches(&self) -> impl Iterator<Item = BatchView<'_>> {
        self.shards.iter().map(|shard| BatchView { world: self, shard })
    }

    /// Every piece of one shape.
    pub(crate) fn members(&self, shape: ShapeId) -> impl Iterator<Item = Member<'_>> {
        let shards = self.shards.iter().skip(shape.index() * self.shards_per_shape);
        shards.take(self.shards_per_shape).filter(move |shard| shard.id == shape).flat_map(
            move |shard| {
                (0..shard.batch.len()).map(move |index| Member { world: self, shard, index })
            },
        )
    }

    /// The memory that a copy of this world takes.
    pub(crate) fn bytes(&self) -> usize {
        self.shards.iter().map(|shard| shard.batch.bytes()).sum()
    }

    /// The shards of the shape in this `slot`.
    pub(super) fn shards_in(&self, slot: usize) -> &[Shard] {
        &self.shards[slot * self.shards_per_shape..][..self.shards_per_shape]
    }

    fn laws<'a>(&'a self, shard: &'a Shard) -> Laws<'a> {
        self.common.laws(&shard.shape, shard.material)
    }
}

/// One batch of a world: pieces of one shape, which one thread can read by itself.
#[derive(Clone, Copy)]
pub struct BatchView<'a> {
    world: &'a World,
    shard: &'a Shard,
}

impl<'a> BatchView<'a> {
    pub fn shape_id(self) -> ShapeId {
        self.shard.id
    }

    pub fn pieces(self) -> &'a Batch {
        &self.shard.batch
    }

    pub fn member(self, index: usize) -> Member<'a> {
        Member { world: self.world, shard: self.shard, index }
    }
}

/// One piece of a world.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    world: &'a World,
    shard: &'a Shard,
    index: usize,
}

impl<'a> Member<'a> {
    pub fn fragment(self) -> Fragment {
        let Self { world, shard, index } = self;
        let record = &shard.batch.records()[index];
        let tick = world.tick();
        let resting = shard.batch.resting(index, tick);
        let (pose, velocity, spin) = match resting {
            Some(resting) => (resting.on_path(tick, 0.0), Vec3::ZERO, resting.spin(tick)),
            None => {
                let motion = self.motion();
                (
                    motion.pose(),
                    motion.velocity.into(),
                    motion.true_spin(world.mode(), shard.shape.inertia()),
                )
            }
        };
        Fragment {
            id: record.id,
            kind: shard.kind,
            shape: shard.id,
            position: pose.position,
            velocity,
            orientation: pose.orientation,
            spin,
            bounces: record.bounces,
            resting: resting.is_some(),
            born: record.born,
        }
    }

    pub fn kind(self) -> Kind {
        self.shard.kind
    }

    pub fn material(self) -> Material {
        self.shard.material
    }

    pub fn shape(self) -> &'a Shape {
        &self.shard.shape
    }

    /// The value of `Launch::spin` with which a new piece would continue this piece's motion. Unlike the true spin, it is the same
    /// in every mode at the start of a flight.
    pub fn launch_spin(self) -> Vec3 {
        if self.index >= self.shard.batch.moving_len() {
            return Vec3::ZERO;
        }
        self.motion().launch_spin(self.world.mode(), self.shard.shape.inertia())
    }

    /// The present motion of a piece that is not resting.
    fn motion(self) -> Motion {
        self.shard.batch.motion(self.index, self.world.tick(), 0.0, &self.world.laws(self.shard))
    }

    /// The `pose` to draw the piece in, moved so that the piece's ends touch the level instead of
    /// passing through it. Only a piece that collides as a ball, and has not settled, needs moving.
    #[inline]
    pub fn lifted(self, pose: Pose) -> Pose {
        if self.world.mode() == Mode::Rigid || self.has_settled() {
            return pose;
        }
        let Common { level, instructions, .. } = &self.world.common;
        Pose { position: push_out(level, self.shape(), &pose, *instructions), ..pose }
    }

    pub fn has_settled(self) -> bool {
        self.shard.batch.has_settled(self.index, self.world.tick())
    }

    pub fn seconds_left(self, lag: f32) -> f32 {
        ((self.shard.batch.death(self.index) - self.world.tick()) as f32 + lag) * STEP
    }

    pub fn born(self) -> u32 {
        self.shard.batch.records()[self.index].born
    }

    /// How many shots and blasts have struck the piece.
    pub fn strikes(self) -> u16 {
        self.shard.batch.records()[self.index].strikes
    }

    /// Whether the latest step was plain free flight for the piece.
    pub fn flew_freely(self) -> bool {
        self.shard.batch.disturbed(self.index) != self.world.tick()
    }

    /// The pose in which the piece is drawn, `lag` steps before the latest.
    #[inline(always)]
    pub fn pose(self, lag: f32) -> Pose {
        self.shard.batch.pose(self.index, self.world.tick(), lag, &self.world.laws(self.shard))
    }

    /// A moving piece's poses a step apart, from `lag` steps ago back to when it last touched
    /// something. Free flight can be run backwards, so none of them has to be stored.
    pub fn past(&self, lag: f32) -> impl Iterator<Item = Pose> {
        let Self { world, shard, index } = *self;
        let laws = world.laws(shard);
        let mut motion = self.motion();
        let earlier = (shard.batch.disturbed(index)..world.tick()).map(move |_| {
            motion.fly(-STEP, &laws);
            motion.pose()
        });
        std::iter::once(self.pose(lag)).chain(earlier)
    }
}
