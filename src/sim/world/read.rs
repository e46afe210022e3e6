//! Reading a world: its state after the latest step, and poses between that step and the last.

use super::{Group, World};
use crate::sim::motion::Laws;
use crate::sim::{Fragment, Gun, Level, Mark, Mode, Pose, Puff, STEP, Settings, Shape, ShapeId};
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
        &self.groups[id.0 * self.shards].shape
    }

    /// How many pieces are alive.
    pub fn len(&self) -> usize {
        self.groups.iter().map(|group| group.batch.len()).sum()
    }

    /// Whether no piece is alive.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many pieces are not yet resting.
    pub fn moving_len(&self) -> usize {
        self.groups.iter().map(|group| group.batch.moving_len()).sum()
    }

    /// Every piece, in no particular order.
    pub fn fragments(&self) -> impl Iterator<Item = Fragment> + '_ {
        self.groups
            .iter()
            .flat_map(|group| (0..group.batch.len()).map(move |index| (group, index)))
            .map(|(group, index)| Member { world: self, group, index }.fragment())
    }

    /// A piece seen earlier, if it is still alive.
    pub(crate) fn find(&self, shape: ShapeId, id: u64) -> Option<Member<'_>> {
        let group = self.groups.get(self.group_of(shape, id))?;
        let index = group.batch.records().iter().position(|record| record.id == id)?;
        Some(Member { world: self, group, index })
    }

    /// The few latest moving pieces of each shape, whatever the size of the crowd.
    pub(crate) fn latest(&self) -> impl Iterator<Item = Member<'_>> {
        self.groups.iter().step_by(self.shards).flat_map(move |group| {
            let len = group.batch.moving_len();
            (len.saturating_sub(16)..len).map(move |index| Member { world: self, group, index })
        })
    }

    /// Visits each piece of a `shape` as it is `lag` steps (0 to 1) before the latest, with the
    /// seconds it has left to live. With a `thinning` of 2, 4, 8 and so on it visits one piece in
    /// that many, always the same ones.
    #[inline]
    pub(crate) fn for_each_pose(
        &self,
        shape: ShapeId,
        lag: f32,
        thinning: u64,
        mut visit: impl FnMut(Pose, f32),
    ) {
        // Fibonacci hashing, because ids themselves follow the order of the shapes.
        let is_kept =
            |id: u64| (id.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) & (thinning - 1) == 0;
        for group in &self.groups[shape.0 * self.shards..][..self.shards] {
            let (batch, laws, tick) = (&group.batch, self.laws(group), self.tick());
            for (index, _) in
                batch.records().iter().enumerate().filter(|(_, record)| is_kept(record.id))
            {
                visit(
                    batch.pose(index, tick, lag, &laws),
                    ((batch.death(index) - tick) as f32 + lag) * STEP,
                );
            }
        }
    }

    pub(crate) fn puffs(&self) -> impl Iterator<Item = &Puff> {
        self.groups.iter().step_by(self.shards).flat_map(|group| &group.batch.blood.puffs)
    }

    pub(crate) fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.groups.iter().step_by(self.shards).flat_map(|group| &group.batch.blood.marks)
    }

    pub(crate) fn last_shot(&self, gun: Gun) -> Option<u32> {
        self.show.as_ref()?.last_shots[gun as usize]
    }

    /// The size of a copy.
    pub(crate) fn bytes(&self) -> usize {
        self.groups.iter().map(|group| group.batch.bytes()).sum()
    }

    fn laws<'a>(&'a self, group: &'a Group) -> Laws<'a> {
        self.common.laws(&group.shape, group.material)
    }
}

/// One piece of a world.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    world: &'a World,
    group: &'a Group,
    index: usize,
}

impl Member<'_> {
    pub fn fragment(self) -> Fragment {
        let Self { world, group: Group { id: shape, kind, batch, .. }, index } = self;
        let (motion, record, resting) =
            (batch.motion(index), &batch.records()[index], batch.resting(index));
        let (Pose { position, orientation }, velocity, spin) = match resting {
            Some(resting) => {
                (resting.on_path(world.tick(), 0.0), Vec3::ZERO, resting.spin(world.tick()))
            }
            None => (
                motion.pose(),
                motion.velocity.into(),
                motion.true_spin(world.mode(), self.group.shape.inertia()),
            ),
        };
        let (id, born, bounces, resting) =
            (record.id, record.born, record.bounces, resting.is_some());
        Fragment {
            id,
            kind: *kind,
            shape: *shape,
            position,
            velocity,
            orientation,
            spin,
            bounces,
            resting,
            born,
        }
    }

    /// As it is drawn, `lag` steps before the latest.
    pub fn pose(self, lag: f32) -> Pose {
        self.group.batch.pose(self.index, self.world.tick(), lag, &self.world.laws(self.group))
    }

    /// A moving piece's poses a step apart, from `lag` steps ago back to when it last touched
    /// something. Free flight can be run backwards, so none of them has to be stored.
    pub fn past(&self, lag: f32) -> impl Iterator<Item = Pose> {
        let Self { world, group, index } = *self;
        let (laws, mut motion) = (world.laws(group), group.batch.motion(index));
        let earlier = (group.batch.records()[index].disturbed..world.tick()).map(move |_| {
            motion.fly(-STEP, &laws);
            motion.pose()
        });
        std::iter::once(self.pose(lag)).chain(earlier)
    }
}
