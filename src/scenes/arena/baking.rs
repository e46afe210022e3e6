//! Light baked into the level's vertices: lamps, and darkness in corners.

use crate::geometry::{Colour, Finish, Mesh, Vertex};
use crate::sim::level::Room;
use glam::{Vec2, Vec3};

/// Faces are cut into cells of this size, to have vertices to hold the light.
const CELL: f32 = 30.0;
/// How far out from a surface its surroundings are probed, and what each probe counts for.
const PROBES: [(f32, f32); 3] = [(10.0, 0.24), (30.0, 0.28), (110.0, 0.38)];
/// A lamp's light falls to a half at this distance.
const LAMP_REACH: f32 = 42.0;

/// A convex polygon, counter-clockwise from outside.
pub struct Face {
    pub corners: Vec<Vec3>,
    pub normal: Vec3,
    pub colour: Colour,
    /// The size of its tiles.
    pub tile: Vec2,
}

pub fn bake(faces: &[Face], room: &Room, lamps: &[Vec3]) -> Mesh {
    let mut mesh = Mesh { finish: Finish::Tiled, ..Mesh::default() };
    for face in faces {
        for cell in (0..3).fold(vec![face.corners.clone()], |cells, axis| {
            cells.into_iter().flat_map(|cell| slices(cell, axis)).collect()
        }) {
            let first = mesh.vertices.len() as u32;
            mesh.vertices.extend(cell.iter().map(|&at| lit(face, at, room, lamps)));
            mesh.triangles
                .extend((first + 2..mesh.vertices.len() as u32).map(|i| [first, i - 1, i]));
        }
    }
    mesh.welded(&mesh.triangles, Vertex::bits)
}

fn lit(face: &Face, at: Vec3, room: &Room, lamps: &[Vec3]) -> Vertex {
    // In the open, a point that is d out from the surface has d of room. Near a corner it has less.
    let crowding = |(out, weight): (f32, f32)| {
        weight * (1.0 - room.clearance((at + face.normal * out).into()) / out).clamp(0.0, 1.0)
    };
    let openness = 1.0 - PROBES.map(crowding).iter().sum::<f32>();
    let gloom = (1.15 - (at.z / room.bounds.max.z).powi(2) * 1.3).clamp(0.12, 1.0);
    let from_lamp = |&lamp: &Vec3| {
        let (direction, distance) = (lamp - at).normalize_and_length();
        direction.dot(face.normal).max(0.0) / (1.0 + (distance / LAMP_REACH).powi(2))
    };
    let lamplight = lamps.iter().map(from_lamp).sum::<f32>().min(1.0);
    let colour = (face.colour.linear().truncate() * openness * gloom).extend(lamplight);
    let along = Vec3::Z.cross(face.normal).dot(at);
    let uv = if face.normal.z > 0.0 { at.truncate() } else { Vec2::new(along, at.z) };
    Vertex::new(at, face.normal, uv / face.tile, colour)
}

/// A convex polygon, cut at each multiple of `CELL` along one axis.
fn slices(mut rest: Vec<Vec3>, axis: usize) -> Vec<Vec<Vec3>> {
    let low = rest.iter().map(|corner| corner[axis]).fold(f32::MAX, f32::min);
    let high = rest.iter().map(|corner| corner[axis]).fold(f32::MIN, f32::max);
    let mut slices = Vec::new();
    for line in ((low + 0.1) / CELL).ceil() as i32..((high - 0.1) / CELL).ceil() as i32 {
        let at = line as f32 * CELL;
        let mut sides = [Vec::new(), Vec::new()];
        for (&a, &b) in rest.iter().zip(rest.iter().cycle().skip(1)) {
            sides[usize::from(a[axis] > at)].push(a);
            if (a[axis] > at) != (b[axis] > at) {
                let crossing = a.lerp(b, (at - a[axis]) / (b[axis] - a[axis]));
                // Rounded, so that neighbouring cells share it to the bit.
                sides.iter_mut().for_each(|side| side.push((crossing * 64.0).round() / 64.0));
            }
        }
        let [below, above] = sides;
        slices.push(below);
        rest = above;
    }
    slices.push(rest);
    slices
}
