//! The level and the guns.

use crate::geometry::shapes::weapons;
use crate::geometry::{Builder, Colour, Finish, Mesh, Vertex};
use crate::render::{Instance, Style, View};
use crate::sim::level::{ARENA_FILE, Bounds, Plane};
use crate::sim::{Gun, Level, World};
use glam::{Quat, Vec2, Vec3};
use serde::Deserialize;
use std::sync::Arc;

const FLOOR: Colour = Colour::hex(0x747b88);
/// The floor darkens over this distance from the walls.
const GLOOM: f32 = 110.0;
/// The walls' courses, each with the height of its top.
const COURSES: [(f32, Colour); 4] = [
    (12.0, Colour::hex(0x323a48)),
    (96.0, Colour::hex(0x566a88)),
    (104.0, Colour::hex(0xd9a23c)),
    (f32::MAX, Colour::hex(0x505d75)),
];
const LAMP: Colour = Colour::hex(0xffe9b8);
/// A gun's kick and flash last this many steps.
const KICK_STEPS: f32 = 11.0;
const FLASH_STEPS: f32 = 5.0;

/// What the level's file says of how its solids look.
#[derive(Deserialize)]
struct Looks {
    solids: Vec<SolidLook>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum SolidLook {
    Step,
    Ramp,
    Pillar,
}

pub struct Scenery {
    room: Arc<Mesh>,
    lamps: Arc<Mesh>,
    solids: Arc<Mesh>,
    guns: [Arc<Mesh>; 2],
    flash: Arc<Mesh>,
}

impl Scenery {
    pub fn new(level: &Level) -> Self {
        let guns = [weapons::machinegun(), weapons::shotgun()].map(Arc::new);
        Self {
            room: room(level),
            lamps: lamps(level),
            solids: solids(level),
            guns,
            flash: Arc::new(weapons::muzzle_flash()),
        }
    }

    pub fn draw(&self, view: &mut View, world: &World, lag: f32) {
        view.instance(&self.room, Style::Scenery, Instance::IDENTITY);
        view.instance(&self.lamps, Style::Glowing, Instance::IDENTITY);
        view.instance(&self.solids, Style::Solid, Instance::IDENTITY);
        for (gun, mesh) in Gun::ALL.into_iter().zip(&self.guns) {
            let (origin, rotation) = (gun.shooter().origin, gun.shooter().facing());
            let age = world
                .last_shot(gun)
                .map_or(f32::MAX, |tick| (world.tick() - tick) as f32 - lag)
                .max(0.0);
            let position = origin - rotation * Vec3::X * 2.5 * (1.0 - age / KICK_STEPS).max(0.0);
            view.instance(mesh, Style::Solid, Instance { rotation, position, scale: 1.0 });
            let flashes = view.group(&self.flash, Style::Glowing);
            if age < FLASH_STEPS {
                let muzzle = Vec3::new(if gun == Gun::Shotgun { 44.0 } else { 49.0 }, 0.0, 24.5);
                let twist = Quat::from_rotation_x(world.last_shot(gun).unwrap_or(0) as f32);
                view.push(
                    flashes,
                    Instance {
                        rotation: rotation * twist,
                        position: position + rotation * muzzle,
                        scale: 26.0 - 3.0 * age,
                    },
                );
            }
        }
    }
}

/// The floor and walls face inwards only, so a camera outside looks through the near ones.
fn room(level: &Level) -> Arc<Mesh> {
    let mut builder = Builder::default();
    let (min, max) = level.bounds();
    let lines = [min, min + GLOOM, max - GLOOM, max];
    for (x, y) in (0..9).map(|cell| (cell % 3, cell / 3)) {
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
        builder.polygon(&corners.map(|(x, y)| Vec3::new(lines[x].x, lines[y].y, min.z)), FLOOR);
    }
    let mut bottom = min.z;
    for (top, colour) in COURSES {
        let course =
            Bounds { min: min.with_z(bottom).into(), max: max.with_z(top.min(max.z)).into() };
        for wall in walls(level) {
            builder
                .polygon(&wall.polygon(course.planes().into_iter(), (max - min).length()), colour);
        }
        bottom = top;
    }
    let mut mesh = builder.finish();
    for vertex in &mut mesh.vertices {
        let at = vertex.position;
        let walls_touched =
            ((at - min).cmplt(Vec3::ONE) | (max - at).cmplt(Vec3::ONE)).bitmask() & 0b11;
        let light = if vertex.normal.z > 0.0 {
            0.55_f32.powi(walls_touched.count_ones() as i32)
        } else {
            1.15 - at.z / max.z
        };
        *vertex = Vertex::new(at, vertex.normal, vertex.uv, vertex.colour() * light);
    }
    tiled(mesh, Vec2::splat(40.0), Vec2::new(60.0, 32.0))
}

/// Three pairs of light strips on each wall.
fn lamps(level: &Level) -> Arc<Mesh> {
    let mut builder = Builder::default();
    for wall in walls(level) {
        let (inward, along) = (Vec3::from(wall.normal), Vec3::Z.cross(wall.normal.into()));
        for place in [-155.0, -145.0, -5.0, 5.0, 145.0, 155.0] {
            let corners = [(-1.5, 134.0), (1.5, 134.0), (1.5, 186.0), (-1.5, 186.0)];
            builder.polygon(
                &corners
                    .map(|(x, z)| inward * (wall.offset + 0.3) + along * (place + x) + Vec3::Z * z),
                LAMP,
            );
        }
    }
    Arc::new(builder.finish())
}

fn walls(level: &Level) -> impl Iterator<Item = &Plane> {
    level.walls.iter().filter(|wall| wall.normal.z == 0.0)
}

fn solids(level: &Level) -> Arc<Mesh> {
    let mut builder = Builder::default();
    let looks: Looks = toml::from_str(ARENA_FILE).expect("the built-in level is valid");
    for (solid, look) in level.solids.iter().zip(looks.solids) {
        let (top, side) = match look {
            SolidLook::Step => (Colour::hex(0xa89a80), Colour::hex(0x8f8068)),
            SolidLook::Ramp => (Colour::hex(0x5f8c8e), Colour::hex(0x527676)),
            SolidLook::Pillar => (Colour::hex(0xa39c90), Colour::hex(0xa39c90)),
        };
        for (plane, face) in solid.planes.iter().zip(&solid.faces) {
            builder.polygon(face, if plane.normal.z > 0.0 { top } else { side });
        }
    }
    tiled(builder.finish(), Vec2::splat(36.0), Vec2::new(36.0, 16.0))
}

/// Lays tiles of one size on what faces up, and of another on what stands.
fn tiled(mut mesh: Mesh, flat: Vec2, upright: Vec2) -> Arc<Mesh> {
    for vertex in &mut mesh.vertices {
        let along = Vec3::Z.cross(vertex.normal).dot(vertex.position);
        vertex.uv = if vertex.normal.z > 0.0 {
            vertex.position.truncate() / flat
        } else {
            Vec2::new(along, vertex.position.z) / upright
        };
    }
    Arc::new(Mesh { finish: Finish::Tiled, ..mesh })
}
