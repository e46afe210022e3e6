//! Remnants: the limbs, halves and shards that have come off bodies. Each remnant is one piece of
//! the world, with a shape of its own.

use super::cluster::{Cluster, Motion};
use super::wound::Wound;
use crate::gibbing::Remnant;
use crate::sim::{Command, Fragment, Launch, Material, Pose, RATE, STEP, Shape, ShapeId, World};
use std::sync::Arc;

/// The most loose remnants that a game keeps. Beyond this, the oldest is removed.
pub const MAX_LOOSE: usize = 512;
/// The longest that a remnant can live after it left its body, in seconds at the default lifetime
/// setting. Dividing a remnant gives its parts new lifetimes, but never beyond this limit, so that
/// nothing in a game depends on the distant past.
pub const LONGEST_LIFE: f32 = 20.0;
/// A remnant with at least this radius in units, and this share of its figure's volume, is heavy: it hardly bounces.
const HEAVY_RADIUS: f32 = 16.0;
const HEAVY_SHARE: f32 = 0.4;
const HEAVY_BOUNCE: f32 = 0.14;
const HEAVY_FRICTION: f32 = 0.8;
/// A bullet does not break a remnant that is younger than this many ticks, or the rest of a volley would always break it.
const GRACE_TICKS: u32 = RATE * 3 / 5;

#[derive(Clone, Debug)]
pub struct Loose {
    pub shape: ShapeId,
    pub remnant: Arc<Remnant>,
    pub wounds: Vec<Wound>,
    /// The tick at which this remnant, or the remnant that it was part of, left its body.
    pub came_off: u32,
    pub(super) trunk_hits: u8,
}

/// The loose remnants of a game, oldest first.
#[derive(Clone, Debug, Default)]
pub struct LooseList {
    all: Vec<Loose>,
    /// How many times a loose piece has been broken, sliced or wounded. The outcome depends on the
    /// piece's orientation, and so on the spin mode.
    pub divisions: u32,
}

/// Where a `piece` is drawn, and how it moves.
pub fn state_of(world: &World, piece: &Fragment) -> Option<(Pose, Motion)> {
    let Launch { position, orientation, velocity, spin, .. } = world.relaunch(piece)?;
    let motion = Motion { centre: position, velocity, spin: piece.spin, launch_spin: spin };
    Some((Pose { position, orientation }, motion))
}

impl Loose {
    /// The remnant's pieces, if it has joints at which a hit can break it now.
    pub(super) fn cluster(&self, world: &World) -> Option<Cluster> {
        let piece = world.fragments_of(self.shape).next()?;
        if self.remnant.pieces().len() < 2 || world.tick() < piece.born + GRACE_TICKS {
            return None;
        }
        let (pose, motion) = state_of(world, &piece)?;
        Some(Cluster {
            model: self.remnant.model.clone(),
            pieces: self.remnant.pieces().to_vec(),
            posture: self.remnant.posture.moved(pose.affine()),
            wounds: self.wounds.clone(),
            trunk_hits: self.trunk_hits,
            motion,
            came_off: self.came_off,
        })
    }
}

impl LooseList {
    pub fn all(&self) -> &[Loose] {
        &self.all
    }

    pub fn find(&self, shape: ShapeId) -> Option<&Loose> {
        self.all.iter().find(|loose| loose.shape == shape)
    }

    /// Throws a `cluster` as one body. `throw` is given its shape and the launch that would keep its
    /// motion, and returns the launch to use.
    pub fn throw(
        &mut self,
        world: &mut World,
        cluster: Cluster,
        throw: impl FnOnce(&Shape, Launch) -> Launch,
    ) -> Option<ShapeId> {
        let Cluster { model, pieces, posture, wounds, trunk_hits, motion, came_off } = cluster;
        let (remnant, pose) = Remnant::of_pieces(&model, pieces, &posture)?;
        let launch = throw(&remnant.shape, motion.launch(pose));
        let loose = self.add(world, remnant, launch, came_off);
        loose.wounds = wounds;
        loose.trunk_hits = trunk_hits;
        Some(loose.shape)
    }

    /// Adds a remnant to the world. A `launch` with an infinite lifetime gets a gib's lifetime.
    pub fn add(
        &mut self,
        world: &mut World,
        remnant: Remnant,
        mut launch: Launch,
        came_off: u32,
    ) -> &mut Loose {
        if self.all.len() == MAX_LOOSE {
            self.remove(world, self.all[0].shape);
        }
        let scale = world.settings().lifetime;
        if launch.lifetime.is_infinite() {
            // The volume differs between remnants, so it staggers their lifetimes and they do not all vanish at once.
            launch.lifetime = (6.0 + remnant.shape.volume() % 2.0) * scale;
        }
        let age = (world.tick() - came_off) as f32 * STEP;
        launch.lifetime = launch.lifetime.min(LONGEST_LIFE * scale - age).max(STEP);

        let whole: f32 = remnant.model.figure.shapes.iter().map(|shape| shape.volume()).sum();
        let is_large = remnant.shape.volume() > HEAVY_SHARE * whole
            && remnant.shape.outer_radius() > HEAVY_RADIUS;
        let shape = if is_large && remnant.pieces().len() != 1 {
            world.add_shape(
                Shape::clone(&remnant.shape),
                Material::new(HEAVY_BOUNCE, HEAVY_FRICTION),
            )
        } else {
            world.add_gib(remnant.shape.clone())
        };
        world.apply(Command::Launch(shape, launch));
        world.drop_shape(shape);
        let remnant = Arc::new(remnant);
        self.all.push_mut(Loose { shape, remnant, wounds: Vec::new(), came_off, trunk_hits: 0 })
    }

    /// Removes a remnant whose parts are to take its place.
    pub fn divide(&mut self, world: &mut World, shape: ShapeId) {
        self.divisions += 1;
        self.remove(world, shape);
    }

    /// Removes any `piece` of the world whose parts are to take its place. It may be a gib from an
    /// explosion, which is not a remnant.
    pub fn divide_piece(&mut self, world: &mut World, piece: &Fragment) {
        self.divisions += 1;
        world.remove(piece.shape, piece.id);
        self.all.retain(|loose| loose.shape != piece.shape);
    }

    /// Gives a remnant the wounds of its `cluster`, after a hit that left it whole.
    pub fn scar(&mut self, shape: ShapeId, cluster: Cluster) {
        self.divisions += 1;
        if let Some(loose) = self.all.iter_mut().find(|loose| loose.shape == shape) {
            loose.wounds = cluster.wounds;
            loose.trunk_hits = cluster.trunk_hits;
        }
    }

    pub fn forget_dead(&mut self, world: &World) {
        self.all.retain(|loose| world.fragments_of(loose.shape).next().is_some());
    }

    fn remove(&mut self, world: &mut World, shape: ShapeId) {
        let id = world.fragments_of(shape).next().map(|fragment| fragment.id);
        if let Some(id) = id {
            world.remove(shape, id);
        }
        self.all.retain(|loose| loose.shape != shape);
    }
}
