//! What the guns stand on. Each but the deck has the gun's pivot at its origin.

use crate::geometry::{Builder, Colour, Mesh, Station};
use glam::Quat;
use std::f32::consts::TAU;

const IRON: Colour = Colour::hex(0x3a414d);
const STEEL: Colour = Colour::metal(0x8d98a6);
const PAINT: Colour = Colour::hex(0xd9a23c);

/// The fork that turns with the gun but does not tilt.
pub fn yoke() -> Mesh {
    let mut b = Builder::default();
    for y in [-4.4, 4.4] {
        b.slab(
            &[[-2.4, y, 2.0], [2.4, y, 2.0], [4.5, y, -13.0], [-6.0, y, -13.0]],
            [0.0, 0.7, 0.0],
            IRON,
        );
    }
    b.rod([0.0, -5.8, 0.0], [0.0, 5.8, 0.0], 1.5, STEEL);
    column(&mut b, &[(-15.0, 7.5, STEEL), (-12.5, 7.5, STEEL)]).finish()
}

/// A braced pedestal, whose foot is `depth` below the pivot.
pub fn pedestal(depth: f32) -> Mesh {
    add_pedestal(&mut Builder::default(), depth).finish()
}

fn add_pedestal(b: &mut Builder, depth: f32) -> &mut Builder {
    let foot = -depth;
    column(
        b,
        &[
            (foot, 15.0, PAINT),
            (foot + 2.0, 15.0, IRON),
            (foot + 3.0, 7.5, IRON),
            (-15.0, 5.0, IRON),
        ],
    );
    for rib in 0..4 {
        let outline = [
            [4.0, 0.0, foot + 2.0],
            [13.5, 0.0, foot + 2.0],
            [4.0, 0.0, -15.0 - 0.15 * (depth - 15.0)],
        ];
        b.placed(Quat::from_rotation_z(TAU * (rib as f32 + 0.5) / 4.0), [0.0; 3], |b| {
            b.slab(&outline, [0.0, 0.8, 0.0], IRON)
        });
    }
    b
}

/// A raft of planks, with a ball joint on a pedestal `height` above its origin.
pub fn deck(height: f32) -> Mesh {
    let mut b = Builder::default();
    for plank in 0..8 {
        let wood = [Colour::hex(0xb98a55), Colour::hex(0xa67848)][plank % 2];
        b.cuboid([0.0, 9.0 * (plank as f32 - 3.5), -1.0], [44.0, 4.3, 1.0], wood);
    }
    b.cuboid([0.0, 0.0, -11.0], [41.0, 33.0, 9.0], IRON);
    b.placed(Quat::IDENTITY, [0.0, 0.0, height], |b| {
        column(add_pedestal(b, height), &[(-15.0, 3.0, STEEL), (-2.0, 2.4, STEEL)]).blob(
            [0.0, 0.0, -1.5],
            [4.4; 3],
            10,
            PAINT,
        )
    });
    b.finish()
}

/// Level water for the deck to float on.
pub fn sea() -> Mesh {
    let water = Colour::hex(0x24506e);
    Builder::default()
        .placed(Quat::from_rotation_y(-TAU / 4.0), [0.0, 0.0, -12.0], |b| {
            b.lathe(
                48,
                &[(-1.0, 0.0, water), (-1.0, 84.0, water), (0.0, 84.0, water), (0.0, 0.0, water)],
            )
        })
        .finish()
}

/// An arm from a wall that is `reach` along X from the pivot.
pub fn bracket(reach: f32) -> Mesh {
    let mut b = Builder::default();
    column(&mut b, &[(-21.0, 9.0, IRON), (-15.0, 9.0, IRON)]);
    b.cuboid([reach / 2.0, 0.0, -18.0], [reach / 2.0, 5.0, 2.5], IRON);
    b.rod([2.0, 0.0, -20.0], [reach, 0.0, -50.0], 2.4, STEEL);
    b.cuboid([reach - 1.0, 0.0, -33.0], [1.0, 11.0, 24.0], STEEL).finish()
}

/// An upright solid through rings of (height, radius, colour).
fn column<'a>(b: &'a mut Builder, rings: &[(f32, f32, Colour)]) -> &'a mut Builder {
    let stations =
        rings.iter().map(|&(z, radius, colour)| Station::round([0.0, 0.0, z], radius, colour));
    b.tube(8, &stations.collect::<Vec<_>>())
}
