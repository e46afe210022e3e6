//! The ready-made world: the arena's level, its debris, and the script that throws it.

use super::World;
use crate::sim::{Debris, Level, Mode, Throws};

/// The largest crowd that an arena keeps alive.
pub const MAX_COUNT: usize = 2_000_000;
/// How many pieces an arena holds beyond its crowd before it drops the oldest.
const POOL: usize = 4096;
/// Each shape gets one batch for every this many pieces in the crowd, up to `MAX_SHARDS`, so that
/// many threads find work.
const CROWD_PER_SHARD: usize = 25_000;
const MAX_SHARDS: usize = 16;

impl World {
    /// The arena, which throws gibs and fires its guns by itself.
    pub fn arena(mode: Mode, seed: u64) -> Self {
        Self::playing(mode, Throws::new(Debris::standard(), seed))
    }

    /// The arena, keeping about `count` pieces alive, up to [`MAX_COUNT`].
    pub fn crowded_arena(mode: Mode, seed: u64, count: usize) -> Self {
        let mut throws = Throws::new(Debris::standard(), seed);
        throws.crowd = Some(count.min(MAX_COUNT));
        Self::playing(mode, throws)
    }

    fn playing(mode: Mode, mut throws: Throws) -> Self {
        let mut world = throws.new_world(Level::arena(), mode);
        throws.play(&mut world);
        Self { throws: Some(throws), ..world }
    }

    /// An empty world with the shapes of `debris`, and room for a crowd of `count` pieces.
    pub(in crate::sim) fn with_debris(
        level: Level,
        mode: Mode,
        debris: &Debris,
        count: usize,
    ) -> Self {
        let mut world = Self::new(level, mode);
        world.shards_per_shape = (count / CROWD_PER_SHARD).clamp(1, MAX_SHARDS);
        world.capacity = count.saturating_add(POOL);
        for (id, shape) in &debris.shapes {
            let (kind, preset) = Debris::kind_of(id.index());
            world.add_shards(*id, shape.clone(), kind, preset.material);
        }
        world
    }
}
