//! A level with debris in it: its step, and the commands between steps.

mod arena;
mod read;
mod spawn;
mod strike;

pub use arena::MAX_COUNT;
pub(crate) use read::{BatchView, Member};

use super::motion::{Laws, Motion};
use super::store::{Batch, Step};
use super::{
    Command, Kind, Launch, Level, Material, Mode, Settings, Shape, ShapeId, Throws, push_out,
};
use rayon::prelude::*;
use std::sync::Arc;

/// With fewer pieces to work on than this, waking other threads costs more than it saves.
pub const PARALLEL_FROM: usize = 8192;

/// One batch of a shape's pieces, with that shape's hull and material.
#[derive(Clone, Debug)]
struct Shard {
    id: ShapeId,
    kind: Kind,
    shape: Arc<Shape>,
    material: Material,
    batch: Batch,
    /// Whether the shape was dropped, so that its slot is free once its last piece has gone.
    is_dropped: bool,
}

/// What every piece in a world shares.
#[derive(Clone, Debug)]
struct Common {
    level: Arc<Level>,
    mode: Mode,
    settings: Settings,
    tick: u32,
    instructions: fearless_simd::Level,
}

impl Common {
    fn laws<'a>(&'a self, shape: &'a Shape, material: Material) -> Laws<'a> {
        let bounce = self.settings.scaled_bounce(material.bounce);
        let material = Material { bounce, ..material };
        Laws {
            mode: self.mode,
            gravity: self.settings.gravity,
            level: &self.level,
            shape,
            material,
            instructions: self.instructions,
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
    /// The shards in order of shape, with `shards_per_shape` for each shape.
    shards: Vec<Shard>,
    shards_per_shape: usize,
    /// How many shapes have ever been added.
    shapes_added: u32,
    /// The slots of the dropped shapes that have not been used again.
    dropped_slots: Vec<usize>,
    capacity: usize,
    next_id: u64,
    /// What throws an arena's gibs and fires its guns. Other worlds have none.
    throws: Option<Throws>,
}

impl World {
    /// An empty world. Fill it with [`add_shape`](Self::add_shape) and [`launch`](Self::launch).
    pub fn new(level: Level, mode: Mode) -> Self {
        let common = Common {
            level: Arc::new(level),
            mode,
            settings: Settings::default(),
            tick: 0,
            instructions: fearless_simd::Level::new(),
        };
        Self {
            common,
            shards: Vec::new(),
            shards_per_shape: 1,
            shapes_added: 0,
            dropped_slots: Vec::new(),
            capacity: usize::MAX,
            next_id: 0,
            throws: None,
        }
    }

    /// Carries out a command now, between two steps.
    pub fn apply(&mut self, command: Command) {
        match command {
            Command::Explode(at) => self.with_throws(|throws, world| throws.explode(world, at)),
            Command::Fire(gun) => {
                self.with_throws(|throws, world| _ = throws.pull_trigger(world, gun))
            }
            Command::Configure(settings) => {
                let settings = settings.clamped();
                if settings.gravity != self.common.settings.gravity {
                    for Shard { shape, material, batch, .. } in &mut self.shards {
                        batch.restart_paths(self.common.tick, &self.common.laws(shape, *material));
                    }
                }
                self.common.settings = settings;
            }
            Command::Launch(shape, launch) => {
                self.launch_from_pose(shape, launch);
                self.drop_oldest();
            }
            Command::Shoot(shot) => _ = self.shoot(&shot),
            Command::Blast(blast) => self.blast(&blast),
        }
    }

    /// Changes the mode in mid-flight. Every piece keeps its orientation, and its spin: Euler
    /// mode's rates become the spin of the other two, and back.
    pub fn set_mode(&mut self, mode: Mode) {
        if mode == self.common.mode {
            return;
        }
        for Shard { shape, material, batch, .. } in &mut self.shards {
            let laws = self.common.laws(shape, *material);
            let keeps_paths = laws.mode != Mode::Rigid && mode != Mode::Rigid;
            batch.convert(self.common.tick, &laws, keeps_paths, |motion| {
                let pose = motion.pose();
                // A rigid piece collides as its hull, and a piece in another mode as the ball inside that hull.
                let position = match (laws.mode, mode) {
                    (Mode::Rigid, _) => laws.level.clear_ball(pose.position, shape.inner_radius()),
                    (_, Mode::Rigid) => push_out(laws.level, shape, &pose, laws.instructions),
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
        self.common.tick += 1;
        let common = &self.common;
        let step = |Shard { id, kind, shape, material, batch, .. }: &mut Shard| {
            let laws = common.laws(shape, *material);
            batch.step(&Step { laws, tick: common.tick, kind: *kind, shape: *id });
        };
        // Batches share nothing, so the order in which threads take them cannot matter.
        if self.moving_len() < PARALLEL_FROM {
            self.shards.iter_mut().for_each(step);
        } else if common.tick.is_multiple_of(2) {
            // Reverse the order on alternate steps, so that each step starts on the batches that
            // are still in the cache.
            self.shards.par_iter_mut().rev().with_max_len(1).for_each(step);
        } else {
            self.shards.par_iter_mut().with_max_len(1).for_each(step);
        }
        self.with_throws(|throws, world| _ = throws.play(world));
        self.drop_oldest();
    }

    /// Holds the world to one instruction set, in place of the best that the processor has.
    pub(crate) fn use_instructions(&mut self, instructions: fearless_simd::Level) {
        self.common.instructions = instructions;
    }

    fn first_shard(&self, shape: ShapeId) -> &Shard {
        let shard = self.shards.get(shape.index() * self.shards_per_shape);
        shard
            .filter(|shard| shard.id.is_same_shape(shape))
            .expect("the ShapeId is of another world, or its shape was dropped")
    }

    fn shard_of(&self, shape: ShapeId, id: u64) -> usize {
        // Assign runs of 16 ids to the shards in turn. An explosion takes ten ids, so each shape's
        // ids are ten apart, and a plain remainder could miss some shards.
        shape.index() * self.shards_per_shape + (id / 16 % self.shards_per_shape as u64) as usize
    }

    fn with_throws(&mut self, act: impl FnOnce(&mut Throws, &mut Self)) {
        if let Some(mut throws) = self.throws.take() {
            act(&mut throws, self);
            self.throws = Some(throws);
        }
    }
}
