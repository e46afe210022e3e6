//! A machete in the right hand.

use super::colours::{BLACK, BRASS, WOOD};
use super::hands::{Hand, Side};
use crate::geometry::{Builder, Colour, Mesh};
use glam::{Quat, Vec2, Vec3};

const FLAT: Colour = Colour::hex(0x8994a3).with_alpha(0.72);
const FULLER: Colour = Colour::hex(0x4a525e).with_alpha(0.72);
const EDGE: Colour = Colour::hex(0xf0f4f8).with_alpha(0.65);

/// From the guard to the point: the distance along the blade, and the x of its spine and of its edge.
const OUTLINE: [[f32; 3]; 9] = [
    [5.0, -1.5, 1.7],
    [8.0, -1.5, 2.1],
    [16.0, -1.5, 2.5],
    [24.0, -1.7, 3.2],
    [31.0, -2.2, 3.8],
    [35.5, -2.8, 3.5],
    [39.5, -2.0, 2.3],
    [42.5, -1.9, 0.5],
    [44.6, -2.2, -2.0],
];
/// From the spine to the edge: the share of the width, half the thickness, and the colour of the next strip.
const SECTION: [(f32, f32, Colour); 7] = [
    (0.0, 0.2, EDGE),
    (0.05, 0.34, FLAT),
    (0.2, 0.34, FULLER),
    (0.29, 0.2, FULLER),
    (0.38, 0.34, FLAT),
    (0.7, 0.3, EDGE),
    (1.0, 0.02, EDGE),
];

/// In the frame of the guns. It is raised, with its edge forwards and to the left.
pub fn blade() -> Mesh {
    let centre = Vec3::new(9.0, -0.5, 22.0);
    let rotation =
        Quat::from_rotation_z(0.62) * Quat::from_rotation_x(0.32) * Quat::from_rotation_y(0.5);
    let mut b = Builder::default();
    b.placed(rotation, centre.into(), |b| hilt(steel(b)));
    let forearm = Vec3::new(-0.8, -0.3, -0.5);
    Hand { side: Side::Right, centre, rotation, radii: Vec2::new(1.6, 1.15), forearm }
        .add_to(&mut b)
        .finish_welded()
}

/// The blade runs along Z, with its edge towards X.
fn steel(b: &mut Builder) -> &mut Builder {
    let ring = |[z, spine, edge]: [f32; 3]| -> Vec<Vec3> {
        let thinning = ((edge - spine) / 3.0).min(1.0);
        let point = |&(share, half, _): &(f32, f32, Colour)| {
            Vec3::new(spine + (edge - spine) * share, -half * thinning, z)
        };
        let far_side = SECTION.iter().rev().map(point).map(|it| it.with_y(-it.y));
        SECTION.iter().map(point).chain(far_side).collect()
    };
    let rings = OUTLINE.map(ring);
    let count = 2 * SECTION.len();
    for [below, above] in rings.array_windows() {
        for this in 0..count {
            let next = (this + 1) % count;
            let (.., colour) = SECTION[this.min(next).min(count - 1 - this.max(next))];
            b.polygon(&[below[this], below[next], above[next], above[this]], colour);
        }
    }
    // The fuller makes each end concave, so each is closed strip by strip.
    for this in 0..SECTION.len() - 1 {
        let strip = [this, this + 1, count - 2 - this, count - 1 - this];
        b.polygon(&strip.map(|corner| rings[OUTLINE.len() - 1][corner]), EDGE);
        b.polygon(&strip.map(|corner| rings[0][count - 1 - corner]), EDGE);
    }
    b
}

fn hilt(b: &mut Builder) -> &mut Builder {
    b.block([-1.6, 1.6], [-1.15, 1.15], [-5.2, 4.6], 0.7, WOOD);
    b.bevelled(&[[-2.8, 4.4], [3.8, 4.2], [4.2, 5.4], [-2.8, 5.6]], [-1.5, 1.5], 0.4, BRASS);
    b.block([-1.7, 1.95], [-0.5, 0.5], [5.2, 7.0], 0.2, BLACK);
    b.bevelled(&[[-1.8, -4.6], [1.9, -4.6], [2.9, -6.6], [-1.4, -6.8]], [-1.35, 1.35], 0.5, BRASS)
}
