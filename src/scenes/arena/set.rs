//! The level and the guns.

use crate::model::shapes::weapons;
use crate::model::{Builder, Colour, Finish, Mesh};
use crate::render::{Instance, Style, View};
use crate::sim::level::{Bounds, SolidKind};
use crate::sim::{Gun, Level, World};
use glam::{Quat, Vec2, Vec3};
use std::sync::Arc;

const FLOOR: Colour = Colour::hex(0x8a8f98);
/// The walls' courses, each with the height of its top.
const COURSES: [(f32, Colour); 4] = [
    (96.0, Colour::hex(0x56667e)),
    (104.0, Colour::hex(0xc9963a)),
    (232.0, Colour::hex(0x4b5568)),
    (f32::MAX, Colour::hex(0x3c4556)),
];
/// A gun's kick and flash last this many steps.
const KICK_STEPS: f32 = 11.0;
const FLASH_STEPS: f32 = 5.0;

pub struct Set {
    room: Arc<Mesh>,
    solids: Arc<Mesh>,
    guns: [Arc<Mesh>; 2],
    flash: Arc<Mesh>,
}

impl Set {
    pub fn new(level: &Level) -> Self {
        let guns = [weapons::machinegun(), weapons::shotgun()].map(Arc::new);
        Self {
            room: room(level),
            solids: solids(level),
            guns,
            flash: Arc::new(weapons::muzzle_flash()),
        }
    }

    pub fn draw(&self, view: &mut View, world: &World, lag: f32) {
        view.instance(&self.room, Style::Scenery, Instance::IDENTITY);
        view.instance(&self.solids, Style::Solid, Instance::IDENTITY);
        for (gun, mesh) in Gun::ALL.into_iter().zip(&self.guns) {
            let (origin, rotation) = (gun.shooter().origin, gun.shooter().facing());
            let age = world
                .last_shot(gun)
                .map_or(f32::MAX, |tick| (world.tick() - tick) as f32 - lag)
                .max(0.0);
            let position = origin - rotation * Vec3::X * 2.5 * (1.0 - age / KICK_STEPS).max(0.0);
            view.instance(mesh, Style::Solid, Instance { rotation, position, scale: 1.0 });
            let flashes = view.batch(&self.flash, Style::Glowing);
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
    let mut bottom = min.z;
    for (top, colour) in COURSES {
        let course =
            Bounds { min: min.with_z(bottom).into(), max: max.with_z(top.min(max.z)).into() };
        for wall in level
            .walls
            .iter()
            .filter(|wall| wall.normal.z == 0.0 || (wall.normal.z > 0.0 && bottom == min.z))
        {
            let corners = wall.polygon(course.planes().into_iter(), (max - min).length());
            builder.polygon(&corners, if wall.normal.z > 0.0 { FLOOR } else { colour });
        }
        bottom = top;
    }
    tiled(builder.finish(), Vec2::splat(40.0), Vec2::new(64.0, 32.0))
}

fn solids(level: &Level) -> Arc<Mesh> {
    let mut builder = Builder::default();
    for solid in &level.solids {
        let (top, side) = match solid.kind {
            SolidKind::Step => (Colour::hex(0xb4a78e), Colour::hex(0x8f8068)),
            SolidKind::Ramp => (Colour::hex(0x6c9a9a), Colour::hex(0x527676)),
            SolidKind::Pillar => (Colour::hex(0xa39c90), Colour::hex(0xa39c90)),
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
