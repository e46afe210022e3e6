//! Adds shapes and pieces to a world, and drops the oldest pieces when it is full.

use super::{Shard, World};
use crate::sim::debris::PRESETS;
use crate::sim::motion::Motion;
use crate::sim::store::Batch;
use crate::sim::{Kind, Launch, Material, Mode, Pose, Shape, ShapeId, push_out, ticks};
use std::sync::Arc;

impl World {
    /// Adds a shape, so that pieces of it can be launched. Those pieces are of [`Kind::Body`].
    pub fn add_shape(&mut self, shape: Shape, material: Material) -> ShapeId {
        self.add_kind(Arc::new(shape), Kind::Body, material.usable())
    }

    /// Adds a shape whose pieces are of [`Kind::Gib`], and bounce as the built-in gibs do.
    pub fn add_gib(&mut self, shape: Arc<Shape>) -> ShapeId {
        self.add_kind(shape, Kind::Gib, PRESETS.gib.material)
    }

    /// Gives up a shape that will not be launched again, such as that of a severed limb. Its pieces live
    /// on, and once the last has gone, a new shape takes its memory. Panics if `shape` is not one of this world's.
    pub fn drop_shape(&mut self, shape: ShapeId) {
        if !self.first_shard(shape).is_dropped {
            let first = shape.index() * self.shards_per_shape;
            self.shards[first].is_dropped = true;
            self.dropped_slots.push(shape.index());
        }
    }

    /// Removes a piece at once, for example to put its two halves in its place. Returns whether it was alive.
    pub fn remove(&mut self, shape: ShapeId, id: u64) -> bool {
        let shard = self.shard_of(shape, id);
        let Some(Shard { batch, .. }) = self.shards.get_mut(shard) else { return false };
        let index = batch.records().iter().position(|record| record.id == id);
        if let Some(index) = index {
            batch.remove(index);
        }
        index.is_some()
    }

    /// Adds a piece and returns its id. Panics if `shape` is not one of this world's, or was dropped.
    pub fn launch(&mut self, shape: ShapeId, launch: Launch) -> u64 {
        let shard = self.first_shard(shape);
        if shard.kind == Kind::Body {
            return self.launch_from_pose(shape, launch);
        }
        // Thrown debris starts from the same place in every mode, with room to turn.
        let position = self.common.level.clear_ball(launch.position, shard.shape.outer_radius());
        self.insert(shape, &Launch { position, ..launch })
    }

    /// Adds a piece where `launch` says, unless its collider would overlap the level there.
    pub(super) fn launch_from_pose(&mut self, id: ShapeId, launch: Launch) -> u64 {
        let shape = self.shape(id);
        let mut position = self.common.level.clear_ball(launch.position, shape.inner_radius());
        if self.common.mode == Mode::Rigid {
            let pose = Pose { position, orientation: launch.orientation };
            position = push_out(&self.common.level, shape, &pose, self.common.instructions);
        }
        self.insert(id, &Launch { position, ..launch })
    }

    fn insert(&mut self, shape: ShapeId, launch: &Launch) -> u64 {
        debug_assert!(launch.orientation.is_normalized());
        debug_assert!((launch.position + launch.velocity + launch.spin).is_finite());
        assert!(!self.first_shard(shape).is_dropped, "the shape was dropped");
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

    pub(super) fn add_kind(
        &mut self,
        shape: Arc<Shape>,
        kind: Kind,
        material: Material,
    ) -> ShapeId {
        let is_free =
            |&slot: &usize| self.shards_in(slot).iter().all(|shard| shard.batch.len() == 0);
        let slot = match self.dropped_slots.iter().position(is_free) {
            Some(place) => self.dropped_slots.remove(place),
            None => self.shards.len() / self.shards_per_shape,
        };
        let id = ShapeId::new(slot, self.shapes_added);
        self.add_shards(id, shape, kind, material);
        id
    }

    pub(super) fn add_shards(
        &mut self,
        id: ShapeId,
        shape: Arc<Shape>,
        kind: Kind,
        material: Material,
    ) {
        let shard = Shard { id, kind, shape, material, batch: Batch::default(), is_dropped: false };
        let first = id.index() * self.shards_per_shape;
        let replaced = first..self.shards.len().min(first + self.shards_per_shape);
        self.shards.splice(replaced, std::iter::repeat_n(shard, self.shards_per_shape));
        self.shapes_added += 1;
    }

    pub(in crate::sim) fn drop_oldest(&mut self) {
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
