//! The level: a closed room with convex solids in it.

mod outline;
mod solid;
mod sweep;

pub use outline::Outline;
pub use solid::{Bounds, Edge, Plane, Solid};
pub use sweep::Hit;
pub(super) use sweep::SKIN;

use super::Pose;
use glam::{Quat, Vec3, Vec3A};
use serde::Deserialize;
use std::sync::LazyLock;

/// Where a gun stands.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Shooter {
    origin: Vec3,
    /// In degrees.
    yaw: f32,
}

impl Shooter {
    pub fn pose(&self) -> Pose {
        Pose { position: self.origin, orientation: Quat::from_rotation_z(self.yaw.to_radians()) }
    }
}

/// The contents of assets/level.toml.
#[derive(Deserialize)]
pub struct LevelFile {
    room: Bounds,
    solids: Vec<SolidEntry>,
    pub explosions: [Vec3; 4],
    pub machinegun: Shooter,
    pub shotgun: Shooter,
}

#[derive(Deserialize)]
struct SolidEntry {
    #[serde(flatten)]
    bounds: Bounds,
    #[serde(default)]
    cuts: Vec<Cut>,
}

#[derive(Deserialize)]
struct Cut {
    through: Vec3,
    normal: Vec3,
}

pub const ARENA_FILE: &str = include_str!("../../../assets/level.toml");

pub static ARENA: LazyLock<LevelFile> =
    LazyLock::new(|| toml::from_str(ARENA_FILE).expect("the built-in level is valid"));

/// What pieces collide with.
#[derive(Clone, Debug)]
pub struct Level {
    pub(crate) room: Bounds,
    /// The floor, ceiling and walls, with their normals inwards.
    pub(crate) walls: [Plane; 6],
    pub(crate) solids: Vec<Solid>,
    /// For each solid.
    pub(crate) outlines: Vec<Outline>,
}

impl Level {
    /// The arena: a room with steps, a ramp and a pillar.
    pub fn arena() -> Self {
        let mut level = Self::room(ARENA.room.min.into(), ARENA.room.max.into());
        for solid in &ARENA.solids {
            let cuts = solid.cuts.iter().map(|cut| Plane::new(cut.through, cut.normal)).collect();
            level.add(Solid::new(solid.bounds, cuts, &level.room));
        }
        level
    }

    /// An empty room between two corners.
    pub fn room(min: Vec3, max: Vec3) -> Self {
        debug_assert!(min.cmplt(max).all());
        let room = Bounds { min: min.into(), max: max.into() };
        Self {
            room,
            walls: room.planes().map(Plane::flipped),
            solids: Vec::new(),
            outlines: Vec::new(),
        }
    }

    /// Adds the box from `min` to `max`, less what lies beyond each cut, which is a point and an
    /// outward normal. A solid should reach into any wall it touches.
    pub fn with_solid(mut self, min: Vec3, max: Vec3, cuts: &[(Vec3, Vec3)]) -> Self {
        let bounds = Bounds { min: min.into(), max: max.into() };
        let cuts = cuts.iter().map(|&(through, normal)| Plane::new(through, normal)).collect();
        let solid = Solid::new(bounds, cuts, &self.room);
        if !solid.planes.is_empty() {
            self.add(solid);
        }
        self
    }

    fn add(&mut self, solid: Solid) {
        self.outlines.push(Outline::new(&solid, &self.room));
        self.solids.push(solid);
    }

    /// The lowest and the highest corner of the room.
    pub fn bounds(&self) -> (Vec3, Vec3) {
        (self.room.min.into(), self.room.max.into())
    }

    /// The corners of each solid, as far as it is in the room. Some are listed more than once.
    pub fn solid_corners(&self) -> impl Iterator<Item = Vec<Vec3>> + '_ {
        self.solids.iter().map(|solid| solid.faces.concat())
    }

    /// How far `point` is in front of the nearest face. It is negative in a solid or outside.
    pub fn clearance(&self, point: Vec3) -> f32 {
        let walls = self.walls.iter().map(|wall| wall.distance(point.into()));
        let solids = self.solids.iter().map(|solid| solid.facing(point.into()).1);
        walls.chain(solids).fold(f32::INFINITY, f32::min)
    }

    /// A place near `centre` where a ball of `radius` is clear of the level.
    pub(crate) fn clear_ball(&self, centre: Vec3, radius: f32) -> Vec3 {
        let (low, high) = (self.room.min + radius + SKIN, self.room.max - radius - SKIN);
        let mut centre = Vec3A::from(centre).max(low).min(high);
        // Leaving one step can lead into the next, so every solid gets several turns.
        for solid in self.solids.iter().cycle().take(4 * self.solids.len()) {
            if solid.bounds.overlaps(&Bounds::swept(centre, centre, radius)) {
                let (plane, distance) = solid.facing(centre);
                if distance < radius {
                    centre =
                        (centre + plane.normal * (radius + SKIN - distance)).max(low).min(high);
                }
            }
        }
        centre.into()
    }

    /// If `point`, level with the face that was hit, is past its edge: the way off that edge.
    pub(super) fn overhang(&self, hit: &Hit, point: Vec3) -> Option<Vec3A> {
        let (plane, distance) = self.solids[hit.solid?].facing((point - hit.normal).into());
        (distance > 0.0).then_some(plane.normal)
    }

    /// How far `point` is from the nearest edge of a solid.
    pub(crate) fn distance_to_edge(&self, point: Vec3) -> f32 {
        let edges = self.solids.iter().flat_map(|solid| &solid.edges);
        edges.map(|edge| edge.distance_squared(point.into())).fold(f32::MAX, f32::min).sqrt()
    }
}
