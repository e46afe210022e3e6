//! Reading a world: its state after the latest step, and poses between that step and the last.

use super::{Group, World};
use crate::sim::motion::Laws;
use crate::sim::store::Life;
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
        self.groups.iter().flat_map(|group| self.fragments_in(group, |_| true))
    }

    /// The present state of a piece seen earlier, if it is still alive.
    pub(crate) fn find(&self, shape: ShapeId, id: u64) -> Option<Fragment> {
        self.fragments_in(self.groups.get(self.group_of(shape, id))?, move |life| life.id == id)
            .next()
    }

    /// The few latest moving pieces of each shape, whatever the size of the crowd.
    pub(crate) fn latest(&self) -> impl Iterator<Item = Flier<'_>> {
        self.groups.iter().step_by(self.shards).flat_map(move |group| {
            let len = group.batch.moving_len();
            (len.saturating_sub(16)..len).map(move |index| Flier { world: self, group, index })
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
        let tick = self.tick();
        let left = |life: &Life| ((life.dies - tick) as f32 + lag) * STEP;
        // Fibonacci hashing, because ids themselves follow the order of the shapes.
        let is_kept =
            |life: &Life| (life.id.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) & (thinning - 1) == 0;
        for group in &self.groups[shape.0 * self.shards..][..self.shards] {
            let laws = self.laws(group);
            for (index, record) in
                group.batch.records().iter().enumerate().filter(|(_, record)| is_kept(&record.life))
            {
                visit(group.batch.pose(index, tick, lag, &laws), left(&record.life));
            }
            for piece in group.batch.resting.iter().filter(|piece| is_kept(&piece.life)) {
                visit(piece.pose(tick, lag), left(&piece.life));
            }
        }
    }

    /// The pose that [`for_each_pose`](Self::for_each_pose) gives one piece.
    pub(crate) fn pose_of(&self, shape: ShapeId, id: u64, lag: f32) -> Option<Pose> {
        let group = self.groups.get(self.group_of(shape, id))?;
        let batch = &group.batch;
        match batch.records().iter().position(|record| record.life.id == id) {
            Some(index) => Some(batch.pose(index, self.tick(), lag, &self.laws(group))),
            None => {
                Some(batch.resting.iter().find(|piece| piece.life.id == id)?.pose(self.tick(), lag))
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

    fn fragments_in<'a>(
        &'a self,
        group: &'a Group,
        wanted: impl Fn(&Life) -> bool + Copy + 'a,
    ) -> impl Iterator<Item = Fragment> + 'a {
        let moving = group
            .batch
            .records()
            .iter()
            .enumerate()
            .filter(move |(_, record)| wanted(&record.life));
        let resting = group.batch.resting.iter().filter(move |piece| wanted(&piece.life));
        let moving = moving.map(move |(index, _)| Flier { world: self, group, index }.fragment());
        moving.chain(resting.map(|piece| Fragment {
            resting: true,
            ..fragment(
                group,
                &piece.life,
                piece.on_path(self.tick(), 0.0),
                Vec3::ZERO,
                piece.spin(self.tick()),
            )
        }))
    }
}

fn fragment(group: &Group, life: &Life, pose: Pose, velocity: Vec3, spin: Vec3) -> Fragment {
    let (Life { id, born, bounces, .. }, Pose { position, orientation }) = (*life, pose);
    let (kind, shape) = (group.kind, group.id);
    Fragment {
        id,
        kind,
        shape,
        position,
        velocity,
        orientation,
        spin,
        bounces,
        resting: false,
        born,
    }
}

/// One moving piece.
pub struct Flier<'a> {
    world: &'a World,
    group: &'a Group,
    index: usize,
}

impl Flier<'_> {
    pub fn fragment(&self) -> Fragment {
        let Self { world, group, index } = *self;
        let motion = group.batch.motion(index);
        let spin = motion.true_spin(world.mode(), group.shape.inertia());
        fragment(
            group,
            &group.batch.records()[index].life,
            motion.pose(),
            motion.velocity.into(),
            spin,
        )
    }

    /// Its poses a step apart, from `lag` steps ago back to when it last touched something. Free
    /// flight can be run backwards, so none of them has to be stored.
    pub fn past(&self, lag: f32) -> impl Iterator<Item = Pose> {
        let Self { world, group, index } = *self;
        let (laws, mut motion) = (world.laws(group), group.batch.motion(index));
        let earlier = (group.batch.records()[index].disturbed..world.tick()).map(move |_| {
            motion.fly(-STEP, &laws);
            motion.pose()
        });
        std::iter::once(group.batch.pose(index, world.tick(), lag, &laws)).chain(earlier)
    }
}
