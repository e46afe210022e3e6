//! A level with debris in it.

mod read;

pub(crate) use read::{Flock, Member};

use super::autoplay::Autoplay;
use super::debris::{Debris, PRESETS};
use super::motion::{Laws, Motion};
use super::parade::{Figure, Parade};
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
/// With fewer pieces to work on than this, waking other threads costs more than it saves.
pub const PARALLEL_FROM: usize = 8192;
/// Each shape gets one batch for this many pieces in the crowd, so that many threads find work.
const CROWD_PER_SHARD: usize = 25_000;
const MAX_SHARDS: usize = 16;
/// A bounce never returns all of the speed, or nothing would come to rest.
const MAX_BOUNCE: f32 = 0.96;

/// One batch of a shape's pieces, with what they are.
#[derive(Clone, Debug)]
struct Shard {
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

/// What an arena starts with.
#[derive(Clone, Debug)]
pub(crate) struct ArenaSetup {
    pub debris: Arc<Debris>,
    pub seed: u64,
    /// How many pieces to keep alive, in place of the regular explosions.
    pub crowd: Option<usize>,
    pub figure: Option<Arc<Figure>>,
    pub settings: Settings,
}

impl ArenaSetup {
    pub fn standard(seed: u64) -> Self {
        Self {
            debris: Debris::standard(),
            seed,
            crowd: None,
            figure: None,
            settings: Settings::default(),
        }
    }
}

/// A level with debris in it, in one spin mode.
///
/// With one build on one kind of processor, a run depends only on the seed and the commands: not on
/// the number of threads, nor on which SIMD instructions are used. Another architecture or system
/// rounds differently, and rigid mode's contacts magnify that. Large worlds are stepped on rayon's
/// current pool.
#[derive(Clone, Debug)]
pub struct World {
    common: Common,
    /// Those of each shape are in a row.
    shards: Vec<Shard>,
    shards_per_shape: usize,
    capacity: usize,
    next_id: u64,
    autoplay: Option<Autoplay>,
}

impl World {
    /// An empty world. Fill it with [`add_shape`](Self::add_shape) and [`launch`](Self::launch).
    pub fn new(level: Level, mode: Mode) -> Self {
        let common =
            Common { level: Arc::new(level), mode, settings: Settings::default(), tick: 0 };
        Self {
            common,
            shards: Vec::new(),
            shards_per_shape: 1,
            capacity: usize::MAX,
            next_id: 0,
            autoplay: None,
        }
    }

    /// The arena, which throws gibs and fires its guns by itself.
    pub fn arena(mode: Mode, seed: u64) -> Self {
        Self::from_setup(mode, ArenaSetup::standard(seed))
    }

    /// The arena, keeping about `count` pieces alive, up to [`MAX_COUNT`].
    pub fn crowded_arena(mode: Mode, seed: u64, count: usize) -> Self {
        let crowd = Some(count.min(MAX_COUNT));
        Self::from_setup(mode, ArenaSetup { crowd, ..ArenaSetup::standard(seed) })
    }

    pub(crate) fn from_setup(mode: Mode, setup: ArenaSetup) -> Self {
        let count = setup.crowd.unwrap_or(0);
        let mut world = Self::new(Level::arena(), mode);
        world.shards_per_shape = (count / CROWD_PER_SHARD).clamp(1, MAX_SHARDS);
        world.capacity = count + POOL;
        world.common.settings = setup.settings.clamped();
        for (id, shape) in &setup.debris.shapes {
            let (kind, preset) = Debris::kind_of(id.index());
            world.add_shards(*id, shape.clone(), kind, preset.material);
        }
        let parade = setup.figure.map(|figure| {
            let add =
                |shape: &Arc<Shape>| world.add_kind(shape.clone(), Kind::Gib, PRESETS.gib.material);
            let shapes = figure.shapes.iter().map(add).collect();
            Parade::new(figure, shapes)
        });
        world.autoplay = Some(Autoplay::new(setup.debris, setup.seed, setup.crowd, parade));
        world.with_autoplay(Autoplay::play);
        world
    }

    /// Makes a shape known, so that pieces of it can be launched. They are of [`Kind::Body`].
    pub fn add_shape(&mut self, shape: Shape, material: Material) -> ShapeId {
        self.add_kind(Arc::new(shape), Kind::Body, material.usable())
    }

    /// Adds a piece and returns its id. Panics if `shape` is not one of this world's.
    pub fn launch(&mut self, shape: ShapeId, launch: Launch) -> u64 {
        let shard = self.first_shard(shape);
        if shard.kind == Kind::Body {
            return self.launch_from_pose(shape, launch);
        }
        // Thrown debris starts from the same place in every mode, with room to turn.
        let position = self.common.level.clear_ball(launch.position, shard.shape.outer_radius());
        self.insert(shape, &Launch { position, ..launch })
    }

    /// Carries out a command now, between two steps.
    pub fn apply(&mut self, command: Command) {
        match command {
            Command::Explode(at) => {
                self.with_autoplay(|autoplay, world| autoplay.explode(world, at, usize::MAX))
            }
            Command::Fire(gun) => {
                self.with_autoplay(|autoplay, world| autoplay.pull_trigger(world, gun))
            }
            Command::Configure(settings) => self.common.settings = settings.clamped(),
            Command::Launch(shape, launch) => {
                self.launch_from_pose(shape, launch);
                self.drop_oldest();
            }
        }
    }

    /// Bursts the figure now, if one is walking.
    pub(crate) fn burst_figure(&mut self) {
        self.with_autoplay(Autoplay::burst_figure);
    }

    /// Changes the mode in mid-flight. Every piece keeps its orientation, and its spin: Euler
    /// mode's rates become the spin of the other two, and back.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode == self.common.mode {
            return;
        }
        for Shard { shape, material, batch, .. } in &mut self.shards {
            let laws = self.common.laws(shape, *material);
            batch.convert(self.common.tick, &laws, |motion| {
                let pose = motion.pose();
                // A rigid piece collides as its hull, and any other as the ball inside that.
                let position = match (laws.mode, mode) {
                    (Mode::Rigid, _) => laws.level.clear_ball(pose.position, shape.inner_radius()),
                    (_, Mode::Rigid) => push_out(laws.level, shape, &pose),
                    _ => pose.position,
                };
                let spin = motion.launch_spin(laws.mode, shape.inertia());
                let launch = Launch {
                    orientation: pose.orientation,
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

    pub(crate) fn step_with(&mut self, simd: fearless_simd::Level) {
        self.common.tick += 1;
        let common = &self.common;
        let step = |Shard { id, kind, shape, material, batch }: &mut Shard| {
            let laws = common.laws(shape, *material);
            batch.step(&Step { laws, tick: common.tick, kind: *kind, shape: *id, simd });
        };
        // Batches share nothing, so the order in which threads take them cannot matter.
        if self.moving_len() < PARALLEL_FROM {
            self.shards.iter_mut().for_each(step);
        } else if common.tick.is_multiple_of(2) {
            // Going back and forth starts each step on the batches that are still in the cache.
            self.shards.par_iter_mut().rev().with_max_len(1).for_each(step);
        } else {
            self.shards.par_iter_mut().with_max_len(1).for_each(step);
        }
        self.with_autoplay(Autoplay::play);
    }

    /// Moves the piece only if what it collides as would overlap the level.
    pub(super) fn launch_from_pose(&mut self, id: ShapeId, launch: Launch) -> u64 {
        let shape = self.shape(id);
        let mut position = self.common.level.clear_ball(launch.position, shape.inner_radius());
        if self.common.mode == Mode::Rigid {
            let pose = Pose { position, orientation: launch.orientation };
            position = push_out(&self.common.level, shape, &pose);
        }
        self.insert(id, &Launch { position, ..launch })
    }

    fn insert(&mut self, shape: ShapeId, launch: &Launch) -> u64 {
        debug_assert!(launch.orientation.is_normalized());
        debug_assert!((launch.position + launch.velocity + launch.spin).is_finite());
        let id = self.next_id;
        self.next_id += 1;
        let born = self.common.tick;
        let dies = born.saturating_add(ticks(launch.lifetime));
        let index = self.shard_of(shape, id);
        let shard = &mut self.shards[index];
        let motion = Motion::new(launch, self.common.mode, shard.shape.inertia());
        shard.batch.push(id, born, dies, &motion);
        id
    }

    fn add_kind(&mut self, shape: Arc<Shape>, kind: Kind, material: Material) -> ShapeId {
        let id = ShapeId::new(self.shards.len() / self.shards_per_shape);
        self.add_shards(id, shape, kind, material);
        id
    }

    fn add_shards(&mut self, id: ShapeId, shape: Arc<Shape>, kind: Kind, material: Material) {
        let shard = Shard { id, kind, shape, material, batch: Batch::default() };
        self.shards.extend(std::iter::repeat_n(shard, self.shards_per_shape));
    }

    fn first_shard(&self, shape: ShapeId) -> &Shard {
        let shard = self.shards.get(shape.index() * self.shards_per_shape);
        shard
            .filter(|shard| shard.id.is_same_shape(shape))
            .expect("the ShapeId is of another world")
    }

    fn shard_of(&self, shape: ShapeId, id: u64) -> usize {
        // Ids come in tens, so a run of 16 spreads each shape evenly over its shards.
        shape.index() * self.shards_per_shape + (id / 16 % self.shards_per_shape as u64) as usize
    }

    fn with_autoplay(&mut self, act: impl FnOnce(&mut Autoplay, &mut Self)) {
        if let Some(mut autoplay) = self.autoplay.take() {
            act(&mut autoplay, self);
            self.autoplay = Some(autoplay);
            self.drop_oldest();
        }
    }

    fn drop_oldest(&mut self) {
        let excess = self.len().saturating_sub(self.capacity);
        if excess > 0 {
            let mut ids: Vec<u64> = self
                .shards
                .iter()
                .flat_map(|shard| shard.batch.records())
                .map(|record| record.id)
                .collect();
            let oldest_kept = *ids.select_nth_unstable(excess).1;
            self.shards.iter_mut().for_each(|shard| shard.batch.remove_older_than(oldest_kept));
        }
    }
}
