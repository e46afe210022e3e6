//! The level, its lamps, and the pads that figures enter on.

use super::baking::{Face, bake};
use super::room::{
    self, COURSES, FLOOR, LAMP, LAMP_SIZE, SKYLIGHT, SKYLIGHT_PLACES, SKYLIGHT_SIZE, lamp_places,
    walls,
};
use crate::game::{Game, Layout};
use crate::geometry::{Builder, Colour, Mesh};
use crate::render::{Instance, Sky, Style, Surroundings, View};
use crate::rotation::arc;
use crate::scenes::shared::OwnLevel;
use crate::sim::level::{ARENA_FILE, BoundingBox, Room};
use glam::{Vec2, Vec3};
use serde::Deserialize;
use std::sync::Arc;

/// The radius of the region with shadows, which covers the whole built-in room. In units.
const SHADOW_RADIUS: f32 = 400.0;
const SHADOW_JUMP: f32 = 64.0;
/// Behind a user's level.
const DUSK: Sky = Sky(Colour::hex(0x46608a), Colour::hex(0x2a303c));
const FITTING: Colour = Colour::hex(0x2a303a);
pub const PAD_LIGHT: Colour = Colour::metal(0x58d0ff);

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
    meshes: Vec<(Arc<Mesh>, Style)>,
    pads: Arc<Mesh>,
    /// What the built-in room's shiny things mirror. A user's level has none.
    surroundings: Option<Arc<Surroundings>>,
}

impl Scenery {
    pub fn of_room() -> Self {
        let room = Room::arena();
        // Each shines from a little way into the room, or none of its light would reach its wall.
        let lights: Vec<Vec3> = lamp_places(room).map(|(at, inward)| at + inward * 26.0).collect();
        let baked = |faces: &[Face]| Arc::new(bake(faces, room, &lights));
        let meshes = vec![
            (baked(&[floor(room)]), Style::Scenery),
            (baked(&wall_faces(room)), Style::Backdrop),
            (baked(&solid_faces(room)), Style::Solid),
            (Arc::new(lamps(room)), Style::Glowing),
        ];
        let surroundings = Some(Arc::new(room::surroundings(room)));
        Self { meshes, pads: Arc::new(pads(&Layout::arena())), surroundings }
    }

    /// A user's level casts no shadow, or its roof would keep the sun out of every room.
    pub fn of_level(level: &OwnLevel) -> Self {
        let meshes = level.meshes.iter().map(|mesh| (mesh.clone(), Style::Scenery)).collect();
        Self { meshes, pads: Arc::new(pads(&level.layout)), surroundings: None }
    }

    pub fn sky(&self) -> Sky {
        if self.surroundings.is_some() { Sky::NONE } else { DUSK }
    }

    pub fn draw(&self, view: &mut View, game: &Game) {
        view.floor = game.world().level().bounds().0.z;
        if let Some(surroundings) = &self.surroundings {
            view.stand_in(surroundings);
            view.cast_shadows(Vec3::Z * 90.0, SHADOW_RADIUS);
        } else {
            // The shadows go with the camera, in jumps, since moving them smoothly makes them shimmer.
            let ahead =
                view.camera.position + view.camera.orientation * Vec3::X * 0.6 * SHADOW_RADIUS;
            view.cast_shadows((ahead / SHADOW_JUMP).round() * SHADOW_JUMP, SHADOW_RADIUS);
        }
        for (mesh, style) in &self.meshes {
            view.instance(mesh, *style, Instance::IDENTITY);
        }
        if game.parade().is_some() {
            view.instance(&self.pads, Style::Glowing, Instance::IDENTITY);
        }
    }
}

fn floor(room: &Room) -> Face {
    let (min, max) = room.corners();
    let corners = vec![min, min.with_x(max.x), max.with_z(min.z), min.with_y(max.y)];
    Face { corners, normal: Vec3::Z, colour: FLOOR, tile: Vec2::splat(40.0) }
}

/// They face inwards only, so a camera outside looks through the near ones.
fn wall_faces(room: &Room) -> Vec<Face> {
    let (min, max) = room.corners();
    let mut faces = Vec::new();
    let mut bottom = min.z;
    for (top, colour) in COURSES {
        let course =
            BoundingBox { min: min.with_z(bottom).into(), max: max.with_z(top.min(max.z)).into() };
        for wall in walls(room) {
            let corners = wall.polygon(course.planes().into_iter(), (max - min).length());
            let corners = corners.into_iter().map(Vec3::round).collect();
            faces.push(Face {
                corners,
                normal: wall.normal.into(),
                colour,
                tile: Vec2::new(60.0, 32.0),
            });
        }
        bottom = top;
    }
    faces
}

fn solid_faces(room: &Room) -> Vec<Face> {
    let looks: Looks = toml::from_str(ARENA_FILE).expect("the built-in level is valid");
    let mut faces = Vec::new();
    for (solid, look) in room.solids.iter().zip(looks.solids) {
        let (top, side) = match look {
            SolidLook::Step => (Colour::hex(0x665f55), Colour::hex(0x6a6255)),
            SolidLook::Ramp => (Colour::hex(0x3c5058), Colour::hex(0x485e60)),
            SolidLook::Pillar => (Colour::hex(0x6a6760), Colour::hex(0x6a6760)),
        };
        for (plane, corners) in solid.planes.iter().zip(&solid.faces) {
            let (colour, tile) = if plane.normal.z > 0.0 {
                (top, Vec2::splat(36.0))
            } else {
                (side, Vec2::new(36.0, 16.0))
            };
            faces.push(Face {
                corners: corners.clone(),
                normal: plane.normal.into(),
                colour,
                tile,
            });
        }
    }
    faces
}

/// Flat, so that like the walls they cannot be seen from behind.
fn lamps(room: &Room) -> Mesh {
    let mut builder = Builder::default();
    for (at, inward) in lamp_places(room) {
        let along = Vec3::Z.cross(inward);
        for (across, out, [width, height], colour) in [
            (0.0, 0.4, LAMP_SIZE.into(), FITTING),
            (-4.5, 0.9, [2.2, 22.0], LAMP),
            (4.5, 0.9, [2.2, 22.0], LAMP),
        ] {
            let corners = [(-width, -height), (width, -height), (width, height), (-width, height)];
            builder.polygon(
                &corners.map(|(x, z)| at + inward * out + along * (across + x) + Vec3::Z * z),
                colour,
            );
        }
    }
    let ceiling = room.corners().1.z;
    for y in SKYLIGHT_PLACES {
        let corners = [(-1.0, -1.0), (-1.0, 1.0), (1.0, 1.0), (1.0, -1.0)].map(Vec2::from);
        builder.polygon(
            &corners.map(|corner| (corner * SKYLIGHT_SIZE + Vec2::Y * y).extend(ceiling)),
            SKYLIGHT,
        );
    }
    builder.finish()
}

fn pads(layout: &Layout) -> Mesh {
    let mut builder = Builder::default();
    let profile = [
        (0.0, 23.0, FITTING),
        (0.5, 22.0, FITTING),
        (0.5, 19.0, PAD_LIGHT),
        (0.5, 17.5, FITTING),
        (0.5, 0.0, FITTING),
    ];
    for [start, _] in &layout.parade.walks {
        let floor = layout.level.cast_ray(start + Vec3::Z, Vec3::NEG_Z, 2.0);
        let up = floor.map_or(Vec3::Z, |(_, normal)| normal);
        builder.placed(arc(Vec3::X, up), start.to_array(), |builder| builder.lathe(20, &profile));
    }
    builder.finish()
}
