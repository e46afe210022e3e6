//! The bodies, vehicles and markers of the other scenes.

use crate::geometry::{Builder, Colour, Mesh, Station};
use glam::{Quat, Vec3};
use std::f32::consts::{FRAC_PI_2, TAU};

const PAINT: Colour = Colour::glossy(0xe9edf2);
const TRIM: Colour = Colour::glossy(0xff8a2a);
const DARK: Colour = Colour::hex(0x30363f);
const STEEL: Colour = Colour::metal(0xc9d2dc);

/// A jet of radius 1, with a red left wing tip and a green right one as on a real aircraft.
pub fn aircraft() -> Mesh {
    let mut b = Builder::default();
    b.tube(
        8,
        &[
            Station::round([-0.85, 0.0, 0.0], 0.08, DARK),
            Station::round([-0.72, 0.0, 0.0], 0.11, PAINT),
            Station::oval([-0.1, 0.0, 0.0], 0.16, 0.14, PAINT),
            Station::round([0.45, 0.0, 0.0], 0.125, PAINT),
            Station::round([0.7, 0.0, -0.01], 0.085, TRIM),
            Station::round([1.0, 0.0, -0.03], 0.005, TRIM),
        ],
    );
    b.blob([0.33, 0.0, 0.11], [0.24, 0.085, 0.09], 8, Colour::metal(0x3f8fe0));
    for (s, light) in [(1.0, Colour::AXES[0]), (-1.0, Colour::AXES[1])] {
        let thin = [0.0, 0.0, 0.016];
        let wing =
            [[0.3, 0., -0.03], [-0.24, 0.68 * s, 0.], [-0.46, 0.68 * s, 0.], [-0.38, 0., -0.03]];
        let tip = [wing[1], [-0.37, 0.84 * s, 0.007], [-0.48, 0.84 * s, 0.007], wing[2]];
        let tail = [[-0.5, 0., 0.], [-0.78, 0.36 * s, 0.], [-0.9, 0.36 * s, 0.], [-0.8, 0., 0.]];
        b.slab(&wing, thin, PAINT).slab(&tip, thin, light).slab(&tail, thin, PAINT);
    }
    let fin = [[-0.4, 0.0, 0.08], [-0.74, 0.0, 0.46], [-0.88, 0.0, 0.46], [-0.78, 0.0, 0.06]];
    b.slab(&fin, [0.0, 0.016, 0.0], TRIM)
        .cuboid([-0.05, 0.0, -0.13], [0.3, 0.08, 0.04], DARK)
        .finish()
}

/// A T-handle. Its stem lies along Y, the axis of its middle moment of inertia.
pub fn t_handle(rotation: Quat) -> Mesh {
    let (grip, red, blue) = (DARK, Colour::AXES[0], Colour::AXES[2]);
    let bar = [
        (-26.0, 0.0, blue),
        (-26.0, 4.0, blue),
        (-24.5, 5.5, blue),
        (-14.0, 5.5, grip),
        (-13.0, 4.2, PAINT),
        (13.0, 4.2, grip),
        (14.0, 5.5, red),
        (24.5, 5.5, red),
        (26.0, 4.0, red),
        (26.0, 0.0, red),
    ];
    let stem = [
        (3.0, 0.0, STEEL),
        (3.0, 3.4, STEEL),
        (19.0, 3.4, TRIM),
        (20.0, 5.0, TRIM),
        (27.0, 5.0, TRIM),
        (29.0, 2.5, TRIM),
        (29.0, 0.0, TRIM),
    ];
    let mut b = Builder::default();
    b.placed(rotation, [0.0; 3], |b| {
        b.lathe(20, &bar).placed(Quat::from_rotation_z(FRAC_PI_2), [0.0; 3], |b| b.lathe(20, &stem))
    });
    b.finish()
}

/// A box whose faces take the colour of their axis, darker on the negative side.
pub fn coloured_box(half: Vec3) -> Mesh {
    let mut b = Builder::default();
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let [out, u, v] = [0, 1, 2].map(|i| Vec3::AXES[(axis + i) % 3] * half);
        let (out, u) = (out * sign, u * sign);
        let colour = Colour::AXES[axis].mix(DARK, if sign > 0.0 { 0.0 } else { 0.5 });
        b.polygon(&[out - u - v, out + u - v, out + u + v, out - u + v], colour);
    }
    b.finish()
}

/// A white hoop of radius 1 about the X axis.
pub fn hoop(thickness: f32) -> Mesh {
    let section = |i: usize| {
        let (sin, cos) = (TAU * (i % 8) as f32 / 8.0).sin_cos();
        (-thickness * cos, 1.0 + thickness * sin, Colour::WHITE)
    };
    Builder::default().lathe(56, &(0..=8).map(section).collect::<Vec<_>>()).finish()
}

/// A white arrow from the origin to (1, 0, 0).
pub fn arrow() -> Mesh {
    let profile = [(0.0, 0.0), (0.0, 0.009), (0.91, 0.009), (0.91, 0.028), (1.0, 0.0)];
    Builder::default().lathe(12, &profile.map(|(x, radius)| (x, radius, Colour::WHITE))).finish()
}

/// A bone from the origin to (1, 0, 0), as modelling programs draw one.
pub fn bone() -> Mesh {
    let stations = [(0.0, 0.03), (0.2, 0.15), (1.0, 0.02)];
    Builder::default()
        .tube(4, &stations.map(|(x, radius)| Station::round([x, 0.0, 0.0], radius, PAINT)))
        .finish()
}

/// A white ball of radius 1.
pub fn ball() -> Mesh {
    Builder::default().blob([0.0; 3], [1.0; 3], 14, Colour::WHITE).finish()
}

/// A flat splash of blood of radius 1 that faces +Z.
pub fn splat(colour: Colour) -> Mesh {
    let mut b = Builder::default();
    let pools = [(0.0, 0.0, 0.42), (0.3, 0.2, 0.3), (-0.3, 0.12, 0.26), (0.08, -0.36, 0.22)];
    let drops = [(0.78, 0.3, 0.1), (-0.7, -0.42, 0.08), (-0.3, 0.72, 0.11), (0.5, -0.7, 0.06)];
    for (x, y, radius) in pools.into_iter().chain(drops) {
        let corner = |i: usize| {
            Vec3::new(x, y, 0.0) + Quat::from_rotation_z(TAU * i as f32 / 9.0) * Vec3::X * radius
        };
        b.polygon(&std::array::from_fn::<_, 9, _>(corner), colour.with_alpha(0.15));
    }
    b.finish()
}
