//! A level with debris in it.

mod read;

pub(crate) use read::Member;

use super::debris::Debris;
use super::motion::{Laws, Motion};
use super::show::Show;
use super::store::{Batch, Step};
use super::{
    Command, Kind, Launch, Level, Material, Mode, Pose, Settings, Shape, ShapeId, push_out, ticks,
};
use rayon::prelude::*;
use std::sync::Arc;

/// The largest crowd that an arena keeps alive.
pub const MAX_COUNT: usize = 2_000_000;
/// How many pieces an arena holds beyond its crowd before it drops the oldest.
const POOL: usize = 4096;
/// With fewer moving pieces than this, waking other threads costs more than it saves.
const PARALLEL_FROM: usize = 8192;
/// Each shape gets one batch for this many pieces in the crowd, so that many threads find work.
const CROWD_PER_SHARD: usize = 25_000;
const MAX_SHARDS: usize = 16;
/// A bounce never returns all of the speed, or nothing would come to rest.
const MAX_BOUNCE: f32 = 0.96;

/// A batch, with what its pieces are.
#[derive(Clone, Debug)]
struct Group {
    id: ShapeId,
    kind: Kind,
    shape: Arc<Shape>,
    material: Material,
    batch: Batch,
}

/// What every piece in a world shares.
#[derive(Clone, Debug)]
struct Common {
    level: Arc<Level>,
    mode: Mode,
    settings: Settings,
    tick: u32,
}

impl Common {
    fn laws<'a>(&'a self, shape: &'a Shape, material: Material) -> Laws<'a> {
        let bounce = (material.bounce * self.settings.bounce).min(MAX_BOUNCE.max(material.bounce));
        let material = Material { bounce, ..material };
        Laws {
            mode: self.mode,
            gravity: self.settings.gravity,
            level: &self.level,
            shape,
            material,
        }
    }
}

/// A level with debris in it, in one spin mode.
///
/// A run depends only on the seed and the commands: not on the number of threads, nor on which
/// SIMD instructions the processor has. Large worlds are stepped on rayon's current pool.
#[derive(Clone, Debug)]
pub struct World {
    common: Common,
    /// `shards` in a row for each shape.
    groups: Vec<Group>,
    shards: usize,
    capacity: usize,
    next_id: u64,
    show: Option<Show>,
}

impl World {
    /// An empty world. Fill it with [`add_shape`](Self::add_shape) and [`launch`](Self::launch).
    pub fn new(level: Level, mode: Mode) -> Self {
        let common =
            Common { level: Arc::new(level), mode, settings: Settings::default(), tick: 0 };
        Self { common, groups: Vec::new(), shards: 1, capacity: usize::MAX, next_id: 0, show: None }
    }

    /// The arena, which throws gibs and fires its guns by itself.
    pub fn arena(mode: Mode, seed: u64) -> Self {
        Self::with_debris(Debris::standard(), mode, seed, None, Settings::default())
    }

    /// The arena, keeping about `count` pieces alive, up to [`MAX_COUNT`].
    pub fn crowded_arena(mode: Mode, seed: u64, count: usize) -> Self {
        Self::with_debris(
            Debris::standard(),
            mode,
            seed,
            Some(count.min(MAX_COUNT)),
            Settings::default(),
        )
    }

    pub(crate) fn with_debris(
        debris: Arc<Debris>,
        mode: Mode,
        seed: u64,
        crowd: Option<usize>,
        settings: Settings,
    ) -> Self {
        let count = crowd.unwrap_or(0);
        let shards = (count / CROWD_PER_SHARD).clamp(1, MAX_SHARDS);
        let mut world = Self { shards, capacity: count + POOL, ..Self::new(Level::arena(), mode) };
        world.common.settings = settings.clamped();
        for (index, piece) in debris.pieces.iter().enumerate() {
            let (kind, preset) = Debris::kind_of(index);
            world.add_groups(piece.shape.clone(), kind, preset.material);
        }
        world.show = Some(Show::new(debris, seed, crowd));
        world.with_show(Show::play);
        world
    }

    /// Makes a shape known, so that pieces of it can be launched. They are of [`Kind::Body`].
    pub fn add_shape(&mut self, shape: Shape, material: Material) -> ShapeId {
        self.add_groups(Arc::new(shape), Kind::Body, material)
    }

    /// Adds a piece and returns its id. Panics if `shape` is not one of this world's.
    pub fn launch(&mut self, shape: ShapeId, mut launch: Launch) -> u64 {
        debug_assert!(launch.orientation.is_normalized());
        debug_assert!((launch.position + launch.velocity + launch.spin).is_finite());
        let (id, born, group) =
            (self.next_id, self.common.tick, self.group_of(shape, self.next_id));
        let Group { shape, batch, kind, .. } = &mut self.groups[group];
        self.next_id += 1;
        // Thrown debris starts from the same place in every mode, with room to turn.
        let radius = if *kind == Kind::Body { shape.inner_radius() } else { shape.outer_radius() };
        launch.position = self.common.level.clear_ball(launch.position, radius);
        if *kind == Kind::Body && self.common.mode == Mode::Rigid {
            let pose = Pose { position: launch.position, orientation: launch.orientation };
            launch.position = push_out(&self.common.level, shape, &pose);
        }
        let dies = born.saturating_add(ticks(launch.lifetime));
        batch.push(id, born, dies, &Motion::new(&launch, self.common.mode, shape.inertia()));
        id
    }

    /// Carries out a command now, between two steps.
    pub fn apply(&mut self, command: Command) {
        match command {
            Command::Explode(at) => {
                self.with_show(|show, world| show.explode(world, at, usize::MAX))
            }
            Command::Fire(gun) => self.with_show(|show, world| show.pull_trigger(world, gun)),
            Command::Configure(settings) => self.common.settings = settings.clamped(),
        }
    }

    /// Changes the mode in mid-flight. Every piece keeps its orientation, and its spin: Euler
    /// mode's rates become the spin of the other two, and back.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode == self.common.mode {
            return;
        }
        for Group { shape, material, batch, .. } in &mut self.groups {
            let laws = self.common.laws(shape, *material);
            batch.convert(self.common.tick, &laws, |motion| {
                let (position, spin) = match (laws.mode, mode) {
                    (Mode::Rigid, _) => (
                        laws.level.clear_ball(motion.position.into(), shape.inner_radius()),
                        motion.true_spin(Mode::Rigid, shape.inertia()),
                    ),
                    (_, Mode::Rigid) => {
                        (push_out(laws.level, shape, &motion.pose()), motion.constant.into())
                    }
                    _ => (motion.position.into(), motion.constant.into()),
                };
                let launch = Launch {
                    orientation: motion.orientation,
                    ..Launch::new(position, motion.velocity.into(), spin)
                };
                Motion::new(&launch, mode, shape.inertia())
            });
        }
        self.common.mode = mode;
    }

    /// Advances by [`STEP`](super::STEP) seconds.
    pub fn step(&mut self) {
        self.step_with(fearless_simd::Level::new());
    }

    pub(super) fn step_with(&mut self, simd: fearless_simd::Level) {
        self.common.tick += 1;
        let common = &self.common;
        let shards = self.shards;
        let step = |(index, Group { kind, shape, material, batch, .. }): (usize, &mut Group)| {
            // A shape's first shard leaves all the blood that is wanted.
            let bleeds =
                common.settings.blood && *kind == Kind::Gib && index.is_multiple_of(shards);
            batch.step(&Step {
                laws: common.laws(shape, *material),
                tick: common.tick,
                bleeds,
                simd,
            });
        };
        // Batches share nothing, so the order in which threads take them cannot matter.
        if self.moving_len() < PARALLEL_FROM {
            self.groups.iter_mut().enumerate().for_each(step);
        } else {
            self.groups.par_iter_mut().enumerate().with_max_len(1).for_each(step);
        }
        self.with_show(Show::play);
    }

    fn add_groups(&mut self, shape: Arc<Shape>, kind: Kind, material: Material) -> ShapeId {
        let id = ShapeId(self.groups.len() / self.shards);
        for _ in 0..self.shards {
            self.groups.push(Group {
                id,
                kind,
                shape: shape.clone(),
                material,
                batch: Batch::default(),
            });
        }
        id
    }

    fn group_of(&self, shape: ShapeId, id: u64) -> usize {
        // Ids come in tens, so a run of 16 spreads each shape evenly over its shards.
        shape.0 * self.shards + (id / 16 % self.shards as u64) as usize
    }

    fn with_show(&mut self, act: impl FnOnce(&mut Show, &mut Self)) {
        if let Some(mut show) = self.show.take() {
            act(&mut show, self);
            self.show = Some(show);
            self.drop_oldest();
        }
    }

    fn drop_oldest(&mut self) {
        let excess = self.len().saturating_sub(self.capacity);
        if excess > 0 {
            let mut ids: Vec<u64> = self
                .groups
                .iter()
                .flat_map(|group| group.batch.records())
                .map(|record| record.id)
                .collect();
            let oldest_kept = *ids.select_nth_unstable(excess).1;
            self.groups.iter_mut().for_each(|group| group.batch.remove_older_than(oldest_kept));
        }
    }
}
