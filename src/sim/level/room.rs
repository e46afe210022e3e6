//! A closed room with convex solids in it, such as the arena. Pieces collide with its triangles. Its
//! planes say which points are inside a solid, which triangles alone cannot.

use super::SKIN;
use super::solid::{BoundingBox, Plane, Solid};
use crate::sim::Pose;
use glam::{Quat, Vec3, Vec3A};
use serde::Deserialize;
use std::sync::LazyLock;

pub const ARENA_FILE: &str = include_str!("../../../assets/level.toml");

pub static ARENA: LazyLock<RoomFile> =
    LazyLock::new(|| toml::from_str(ARENA_FILE).expect("the built-in level is valid"));

/// The contents of assets/level.toml.
#[derive(Deserialize)]
pub struct RoomFile {
    room: BoundingBox,
    solids: Vec<SolidEntry>,
    pub explosions: [Vec3; 4],
    pub machinegun: Shooter,
    pub shotgun: Shooter,
}

#[derive(Deserialize)]
struct SolidEntry {
    #[serde(flatten)]
    bounds: BoundingBox,
    #[serde(default)]
    cuts: Vec<Cut>,
}

#[derive(Deserialize)]
struct Cut {
    through: Vec3,
    normal: Vec3,
}

/// Where a gun stands.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Shooter {
    origin: Vec3,
    /// The direction that the gun faces, in degrees.
    yaw: f32,
}

impl Shooter {
    pub fn pose(&self) -> Pose {
        Pose { position: self.origin, orientation: Quat::from_rotation_z(self.yaw.to_radians()) }
    }
}

#[derive(Clone, Debug)]
pub struct Room {
    pub bounds: BoundingBox,
    /// The floor, ceiling and walls, with their normals inwards.
    pub walls: [Plane; 6],
    pub solids: Vec<Solid>,
}

impl Room {
    pub fn new(bounds: BoundingBox) -> Self {
        Self { bounds, walls: bounds.planes().map(Plane::flipped), solids: Vec::new() }
    }

    pub fn arena() -> &'static Self {
        static ROOM: LazyLock<Room> = LazyLock::new(|| {
            let mut room = Room::new(ARENA.room);
            for SolidEntry { bounds, cuts } in &ARENA.solids {
                let cuts = cuts.iter().map(|cut| Plane::new(cut.through, cut.normal));
                room.add_solid(*bounds, &Vec::from_iter(cuts));
            }
            room
        });
        &ROOM
    }

    /// The room's lowest and highest corners.
    pub fn corners(&self) -> (Vec3, Vec3) {
        (self.bounds.min.into(), self.bounds.max.into())
    }

    /// Adds a convex solid, unless it has no face inside the room.
    pub fn add_solid(&mut self, bounds: BoundingBox, cuts: &[Plane]) {
        let solid = Solid::new(bounds, cuts, &self.bounds);
        if !solid.planes.is_empty() {
            self.solids.push(solid);
        }
    }

    /// The triangles of the walls and of the solids.
    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        let BoundingBox { min, max } = self.bounds;
        let wall = move |axis: usize, side: Vec3A| {
            [(min, min), (max, min), (max, max), (min, max)].map(|(first, second)| {
                let mut corner = side;
                corner[(axis + 1) % 3] = first[(axis + 1) % 3];
                corner[(axis + 2) % 3] = second[(axis + 2) % 3];
                Vec3::from(corner)
            })
        };
        let reversed = |[a, b, c, d]: [Vec3; 4]| [a, d, c, b];
        let walls = (0..3).flat_map(move |axis| [wall(axis, min), reversed(wall(axis, max))]);
        walls.flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).chain(self.solid_triangles())
    }

    pub fn solid_triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        let faces = self.solids.iter().flat_map(|solid| &solid.faces);
        faces.flat_map(|face| face[1..].array_windows().map(|&[b, c]| [face[0], b, c]))
    }

    /// How far `point` is in front of the nearest face. It is negative in a solid or outside the room.
    pub fn clearance(&self, point: Vec3A) -> f32 {
        let walls = self.walls.iter().map(|wall| wall.distance(point));
        let solids = self.solids.iter().map(|solid| solid.facing(point).1);
        walls.chain(solids).fold(f32::INFINITY, f32::min)
    }

    /// Brings a ball into the room and out of its solids.
    pub fn clear_ball(&self, centre: Vec3A, radius: f32) -> Vec3A {
        let low = self.bounds.min + radius + SKIN;
        let high = self.bounds.max - radius - SKIN;
        let mut centre = centre.max(low).min(high);
        // Pushing the ball out of one solid, such as a stair, can push it into the next, so every
        // solid is tested several times.
        for solid in self.solids.iter().cycle().take(4 * self.solids.len()) {
            if solid.bounds.overlaps(&BoundingBox::around(centre, radius)) {
                let (plane, distance) = solid.facing(centre);
                if distance < radius {
                    centre =
                        (centre + plane.normal * (radius + SKIN - distance)).max(low).min(high);
                }
            }
        }
        centre
    }
}
