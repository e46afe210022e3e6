//! The gibs: the parts of a cartoon space marine, in Quake units.

use crate::geometry::{Builder, Colour, Mesh, Station};
use glam::{Quat, Vec3};

const SKIN: Colour = Colour::glossy(0xe8ab80);
pub const FLESH: Colour = Colour::wet(0xc41f2a);
/// What takes its place with blood off.
pub const ROBOT_INSIDE: Colour = Colour::glossy(0x39424f);
const BONE: Colour = Colour::glossy(0xf3ead2);
const HOLLOW: Colour = Colour::hex(0x2b1517);
const GUT: Colour = Colour::wet(0xee8493);
const DARK_GUT: Colour = Colour::wet(0xd05a70);
const CLOTH: Colour = Colour::hex(0x6f9a3c);
const ARMOUR: Colour = Colour::glossy(0xe8b62e);
const LEATHER: Colour = Colour::glossy(0x6b4228);
const STEEL: Colour = Colour::metal(0xc4ccd4);

/// What each colour of a body becomes with blood off, which makes it a robot's.
const ROBOT: [(Colour, Colour); 6] = [
    (SKIN, Colour::wet(0xc9d3de)),
    (FLESH, ROBOT_INSIDE),
    (BONE, Colour::metal(0xb9c4d0)),
    (HOLLOW, Colour::hex(0x10384a)),
    (GUT, Colour::metal(0xe0b050)),
    (DARK_GUT, Colour::hex(0x2c3038)),
];

pub fn bloodless(mesh: &Mesh) -> Mesh {
    let mut mesh = mesh.clone();
    let pairs = ROBOT.map(|(body, robot)| (body.linear(), robot.linear()));
    for vertex in &mut mesh.vertices {
        if let Some((_, robot)) =
            pairs.iter().find(|(body, _)| body.abs_diff_eq(vertex.colour(), 1e-4))
        {
            vertex.set_colour(*robot);
        }
    }
    mesh
}

/// A bone that sticks out of a cut and ends in two knobs.
fn bone(b: &mut Builder, from: [f32; 3], [x, y, z]: [f32; 3]) {
    b.rod(from, [x, y, z], 1.1, BONE);
    for side in [-0.9, 0.9] {
        b.blob([x, y + side, z], [1.7, 1.4, 1.5], 5, BONE);
    }
}

pub fn skull() -> Mesh {
    let mut b = Builder::default();
    b.blob([-1.0, 0.0, 2.5], [8.5, 7.0, 7.0], 10, BONE);
    b.slab(&[[1., 0., 1.], [7.6, 0., 1.], [7.8, 0., -4.5], [1., 0., -4.5]], [0., 4.2, 0.], BONE);
    b.slab(
        &[[-1., 0., -4.], [7.2, 0., -7.2], [6.4, 0., -9.2], [-1., 0., -6.6]],
        [0., 3.7, 0.],
        BONE,
    );
    b.cuboid([3.0, 0.0, -5.2], [3.2, 3.2, 1.2], HOLLOW);
    b.slab(&[[7.6, 0., 0.], [7.6, 1.1, -2.4], [7.6, -1.1, -2.4]], [0.4, 0., 0.], HOLLOW);
    for side in [-1.0, 1.0] {
        b.rod([4.0, 2.7 * side, 2.0], [7.7, 2.8 * side, 2.2], 2.2, HOLLOW);
        for tooth in [0.9, 2.7] {
            b.cuboid([7.0, tooth * side, -5.1], [0.6, 0.7, 0.9], Colour::WHITE);
        }
    }
    b.rod([-3.0, 0.0, -3.0], [-4.5, 0.0, -7.0], 2.4, FLESH).finish()
}

pub fn brain() -> Mesh {
    let mut b = Builder::default();
    for side in [-1.0, 1.0] {
        b.blob([0.0, 2.9 * side, 0.0], [8.0, 3.9, 5.0], 8, DARK_GUT);
        for fold in 0..4 {
            let x = fold as f32 * 3.4 - 5.1;
            let size = 1.0 - x * x / 130.0;
            let ridge = [(0.0, 1.5, 3.6), (0.8, 4.2, 3.4), (-0.7, 5.8, 0.6), (0.3, 4.8, -2.4)];
            let ridge = ridge.map(|(dx, y, z)| [x + dx, y * size * side, z * size]);
            b.tube(5, &ridge.map(|at| Station::round(at, 1.7, GUT)));
        }
    }
    b.rod([-3.0, 0.0, -3.0], [-7.0, 0.0, -7.5], 1.6, FLESH).finish()
}

pub fn chest() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        8,
        &[
            Station::oval([-9.0, 0.0, 0.0], 6.2, 3.8, FLESH),
            Station::oval([-7.0, 0.0, 0.0], 7.6, 4.8, CLOTH),
            Station::oval([2.0, 0.0, 0.0], 10.0, 6.0, CLOTH),
            Station::oval([7.5, 0.0, 0.0], 9.0, 4.4, CLOTH),
        ],
    );
    let plate = [[6., -0.5, 5.], [6., 6.5, 5.], [0., 6.5, 5.], [-4., 3., 5.], [-4., -0.5, 5.]];
    b.slab(&plate, [0.0, 0.0, 1.4], ARMOUR).blob([5.0, 10.0, 0.0], [4.4, 3.8, 5.0], 6, ARMOUR);
    b.blob([-1.0, -5.0, 2.6], [6.0, 4.2, 3.4], 6, FLESH);
    for x in [-4.4, -1.2, 2.0] {
        let rib = [[x, -1.0, 5.8], [x - 0.4, -5.4, 6.2], [x - 1.0, -9.2, 3.2]];
        b.tube(4, &rib.map(|at| Station::round(at, 1.0, BONE)));
    }
    b.tube(
        6,
        &[Station::round([7., 0., 0.], 3.2, SKIN), Station::round([10., 0., 0.5], 2.8, FLESH)],
    );
    b.finish()
}

pub fn abdomen() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        8,
        &[
            Station::oval([-5.0, 0.0, 0.0], 8.0, 4.8, CLOTH),
            Station::oval([0.0, 0.0, 0.0], 8.0, 5.4, LEATHER),
            Station::oval([2.6, 0.0, 0.0], 7.6, 5.2, SKIN),
            Station::oval([5.6, 0.0, 0.0], 6.6, 4.6, FLESH),
            Station::oval([7.0, 0.0, 0.0], 4.6, 3.0, FLESH),
        ],
    );
    for (y, length) in [(4.2, 10.5), (-4.2, 7.5)] {
        let stump = [([-3.0, y, 0.0], 4.2, CLOTH), ([-length, y * 1.25, 0.0], 3.8, FLESH)];
        b.tube(6, &stump.map(|(at, radius, colour)| Station::round(at, radius, colour)));
    }
    bone(&mut b, [5.0, 0.0, -1.0], [11.0, 0.5, -1.5]);
    b.cuboid([1.3, 0.0, 5.1], [1.7, 2.2, 0.6], STEEL).finish()
}

pub fn arm() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        7,
        &[
            Station::round([-10.0, 0.0, 0.0], 3.2, FLESH),
            Station::round([-8.5, 0.0, 0.0], 4.2, CLOTH),
            Station::round([-3.5, 0.0, 0.0], 4.3, SKIN),
            Station::round([1.0, 0.6, 0.0], 4.4, SKIN),
            Station::round([6.5, 0.0, 0.0], 3.0, SKIN),
            Station::round([9.0, 4.5, 0.0], 3.2, FLESH),
            Station::round([9.5, 5.8, 0.0], 2.4, FLESH),
        ],
    );
    bone(&mut b, [9.0, 5.0, 0.0], [10.6, 9.0, 0.0]);
    b.blob([-7.0, -2.2, 0.0], [4.6, 3.8, 4.8], 6, ARMOUR).finish()
}

pub fn forearm() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        7,
        &[
            Station::round([-9.0, 0.0, 0.0], 2.6, FLESH),
            Station::round([-7.6, 0.0, 0.0], 3.6, SKIN),
            Station::round([-1.0, 0.0, 0.0], 3.2, LEATHER),
            Station::round([2.6, 0.0, 0.0], 2.5, SKIN),
            Station::oval([5.0, 0.0, 0.3], 3.6, 1.8, SKIN),
            Station::oval([8.5, 0.0, 0.8], 3.8, 1.4, SKIN),
        ],
    );
    for (y, reach) in [(-2.7, 11.6), (-0.9, 13.2), (0.9, 13.8), (2.7, 13.0)] {
        b.rod([8.0, y, 0.8], [reach, y * 1.5, 1.8], 0.95, SKIN);
    }
    bone(&mut b, [-8.0, 0.0, 0.0], [-12.0, 0.0, 0.0]);
    b.rod([4.8, 2.5, 0.3], [7.4, 7.0, 1.2], 1.1, SKIN).finish()
}

/// Gives a thumbs-up.
pub fn fist() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        7,
        &[
            Station::round([-7.5, 0.0, 0.0], 2.6, FLESH),
            Station::round([-6.4, 0.0, 0.0], 3.6, ARMOUR),
            Station::round([-3.4, 0.0, 0.0], 3.4, SKIN),
            Station::oval([0.0, 0.0, 0.0], 5.0, 3.2, SKIN),
            Station::oval([4.0, 0.0, 0.0], 5.2, 2.8, SKIN),
        ],
    );
    for y in [-3.7, -1.25, 1.25, 3.7] {
        let finger = [[3.0, y, 1.2], [6.2, y, 0.6], [6.0, y, -3.2], [2.4, y, -3.8]];
        b.tube(5, &finger.map(|at| Station::round(at, 1.35, SKIN)));
    }
    let thumb = [([0., 3., 0.], 2.0), ([1.6, 7., 0.], 1.6), ([0.8, 10.2, 0.], 1.3)];
    b.tube(5, &thumb.map(|(at, radius)| Station::round(at, radius, SKIN)));
    bone(&mut b, [-7.0, 0.0, 0.0], [-10.0, 0.0, 0.0]);
    b.finish()
}

/// A boot with its toe towards +X and its ankle above the origin.
fn boot(b: &mut Builder) -> &mut Builder {
    b.tube(
        6,
        &[
            Station::oval([-3.6, 0.0, 0.0], 2.6, 2.6, LEATHER),
            Station::oval([1.0, 0.0, 0.3], 3.5, 3.2, LEATHER),
            Station::oval([5.5, 0.0, -0.4], 3.6, 2.4, STEEL),
            Station::oval([9.0, 0.0, -0.9], 2.4, 1.6, STEEL),
        ],
    );
    b.cuboid([2.6, 0.0, -2.9], [6.4, 3.0, 0.7], HOLLOW)
}

pub fn foot() -> Mesh {
    let mut b = Builder::default();
    boot(&mut b).tube(
        7,
        &[
            Station::round([-0.6, 0.0, 0.0], 3.2, LEATHER),
            Station::round([-0.8, 0.0, 6.0], 3.4, ARMOUR),
            Station::round([-0.9, 0.0, 7.8], 3.8, FLESH),
            Station::round([-1.0, 0.0, 9.0], 2.6, FLESH),
        ],
    );
    bone(&mut b, [-1.0, 0.0, 8.0], [-1.4, 0.0, 12.4]);
    b.finish()
}

pub fn leg() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        7,
        &[
            Station::round([-12.0, -1.0, 0.0], 3.4, FLESH),
            Station::round([-10.6, -0.5, 0.0], 4.7, CLOTH),
            Station::round([-1.0, 3.4, 0.0], 3.7, CLOTH),
            Station::round([5.0, 0.8, 0.0], 3.4, LEATHER),
            Station::round([11.0, -2.0, 0.0], 2.7, LEATHER),
        ],
    );
    let ankle = Quat::from_rotation_z(1.15) * Quat::from_rotation_x(-1.57);
    bone(&mut b, [-11.0, -0.8, 0.0], [-15.0, -2.2, 0.0]);
    b.blob([-0.6, 5.6, 0.0], [3.4, 2.6, 3.2], 6, ARMOUR).placed(ankle, [11.5, -2.0, 0.0], boot);
    b.finish()
}

pub fn intestine() -> Mesh {
    const STATIONS: usize = 19;
    let station = |i: usize| {
        let t = i as f32 / (STATIONS - 1) as f32;
        let at = Vec3::new(t * 22.0 - 11.0, 5.5 * (t * 9.5).sin(), 2.2 * (t * 7.0).cos());
        match i {
            _ if i == 0 || i >= STATIONS - 2 => Station::round(at, 2.0, FLESH),
            _ if i.is_multiple_of(2) => Station::round(at, 2.0, DARK_GUT),
            _ => Station::round(at, 2.7, GUT),
        }
    };
    Builder::default().tube(6, &(0..STATIONS).map(station).collect::<Vec<_>>()).finish()
}
