//! The room's colours and lamps, and how they look in a mirror.

use crate::geometry::Colour;
use crate::model::LevelModel;
use crate::render::Surroundings;
use crate::sim::level::{Plane, Room};
use glam::{Vec2, Vec3};

/// The room is dark and dull, so that the pieces and their axes stand out.
pub const FLOOR: Colour = LevelModel::FLOOR;
/// The walls' courses, each with the height of its top.
pub const COURSES: [(f32, Colour); 4] = [
    (12.0, Colour::hex(0x323842)),
    (96.0, LevelModel::WALL),
    (104.0, Colour::hex(0x7a6034)),
    (f32::MAX, Colour::hex(0x414958)),
];
pub const LAMP: Colour = Colour::metal(0xffdfa0);
pub const SKYLIGHT: Colour = Colour::hex(0xdfeaff).with_alpha(0.3);
/// Along each wall, from its middle.
const LAMP_PLACES: [f32; 3] = [-150.0, 30.0, 150.0];
const LAMP_HEIGHT: f32 = 150.0;
/// Half the width and half the height of a lamp's fitting.
pub const LAMP_SIZE: Vec2 = Vec2::new(10.0, 26.0);
/// The ceiling has a strip of light at each of these y, with this half length and half width.
pub const SKYLIGHT_PLACES: [f32; 3] = [-150.0, 0.0, 150.0];
pub const SKYLIGHT_SIZE: Vec2 = Vec2::new(190.0, 22.0);
/// Where pieces fly, and so where their reflections should be most true.
const PROBE: Vec3 = Vec3::new(0.0, 0.0, 80.0);

pub fn walls(room: &Room) -> impl Iterator<Item = &Plane> {
    room.walls.iter().filter(|wall| wall.normal.z == 0.0)
}

/// Each lamp's place on its wall, and the way into the room.
pub fn lamp_places(room: &Room) -> impl Iterator<Item = (Vec3, Vec3)> {
    walls(room).flat_map(|wall| {
        let inward = Vec3::from(wall.normal);
        LAMP_PLACES.map(|place| {
            (inward * wall.offset - Vec3::Z.cross(inward) * place + Vec3::Z * LAMP_HEIGHT, inward)
        })
    })
}

/// The bare room. Its walls are brighter than they are drawn, or a metal in it would be nearly black.
pub fn surroundings(room: &Room) -> Surroundings {
    let (min, max) = room.corners();
    let lamps: Vec<Vec3> = lamp_places(room).map(|(at, _)| at).collect();
    let light = |colour: Colour, brightness: f32| colour.linear().truncate() * brightness;
    let floor = light(FLOOR, 2.2);
    let courses = COURSES.map(|(top, colour)| (top, light(colour, 3.5) + 0.1));
    let lamp = light(LAMP, 1.0);
    let skylight = light(SKYLIGHT, 9.0);
    Surroundings::new((min, max), PROBE, move |direction| {
        let ahead =
            Vec3::select(direction.cmpgt(Vec3::ZERO), max - PROBE, PROBE - min) / direction.abs();
        let at = PROBE + direction * ahead.min_element();
        if ahead.min_position() != 2 {
            let from_lamp = |&place: &Vec3| {
                let offset = Vec2::new((at - place).truncate().length(), (at.z - place.z).abs());
                if offset.cmplt(LAMP_SIZE).all() {
                    22.0
                } else {
                    1.0 / (1.0 + offset.length_squared() / 500.0)
                }
            };
            let (_, course) = courses[courses.partition_point(|&(top, _)| top < at.z)];
            course + lamp * lamps.iter().map(from_lamp).sum::<f32>()
        } else if direction.z < 0.0 {
            floor
        } else {
            let is_lit = |&y: &f32| (at.truncate() - Vec2::Y * y).abs().cmplt(SKYLIGHT_SIZE).all();
            if SKYLIGHT_PLACES.iter().any(is_lit) { skylight } else { 0.6 * floor }
        }
    })
}
