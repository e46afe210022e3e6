//! The ready-made world: the arena's level, its debris, and the script that throws it.

use super::World;
use crate::sim::autoplay::Autoplay;
use crate::sim::debris::{Debris, PRESETS};
use crate::sim::parade::{Figure, Parade};
use crate::sim::{Kind, Level, Mode, Settings, Shape};
use std::sync::Arc;

/// The largest crowd that an arena keeps alive.
pub const MAX_COUNT: usize = 2_000_000;
/// How many pieces an arena holds beyond its crowd before it drops the oldest.
const POOL: usize = 4096;
/// Each shape gets one batch for this many pieces in the crowd, so that many threads find work.
const CROWD_PER_SHARD: usize = 25_000;
const MAX_SHARDS: usize = 16;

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

impl World {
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
}
