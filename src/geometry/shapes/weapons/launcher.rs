//! The rocket launcher, and its rocket.

use super::BORE;
use super::colours::{AMBER, BLACK, GUNMETAL, HOLLOW, OLIVE, PLASTIC, SIGHT, SOOT, STEEL, TAN};
use super::hands::Hand;
use crate::geometry::{Builder, Colour, Mesh};
use glam::{Vec2, Vec3};

const LENS: Colour = Colour::wet(0x2f9fe0);

pub fn held_launcher() -> Mesh {
    let mut b = Builder::default();
    tube(&mut b);
    scope(&mut b);
    b.block([-9.0, 4.0], [-1.6, 1.6], [19.2, 22.0], 0.4, GUNMETAL);
    b.bevelled(&[[-5.8, 20.0], [-1.2, 20.0], [-4.4, 10.0], [-8.6, 10.6]], [-1.4, 1.4], 0.7, BLACK);
    Hand::on_pistol_grip(Vec3::new(-5.0, 0.0, 14.6)).add_to(&mut b);
    Hand::under_fore_end(Vec3::new(25.0, 0.0, BORE), Vec2::splat(3.7)).add_to(&mut b);
    b.finish_welded()
}

fn tube(b: &mut Builder) {
    // From the exhaust: a clamp, the body, a warning band, the heat shield and the flared muzzle.
    let profile = [
        (-20.0, 0.0, HOLLOW),
        (-26.0, 4.0, BLACK),
        (-26.0, 4.6, BLACK),
        (-19.0, 3.3, OLIVE),
        (-15.4, 3.3, BLACK),
        (-15.0, 3.7, TAN),
        (-11.6, 3.7, BLACK),
        (-11.2, 3.7, TAN),
        (-7.8, 3.7, BLACK),
        (-7.4, 3.3, OLIVE),
        (-3.0, 3.3, STEEL),
        (-2.6, 3.8, GUNMETAL),
        (0.0, 3.8, STEEL),
        (0.4, 3.3, OLIVE),
        (11.0, 3.3, AMBER),
        (12.4, 3.3, BLACK),
        (13.6, 3.3, AMBER),
        (15.0, 3.3, OLIVE),
        (17.6, 3.3, BLACK),
        (18.2, 3.75, TAN),
        (31.8, 3.75, BLACK),
        (32.4, 3.3, OLIVE),
        (38.0, 3.3, STEEL),
        (38.4, 3.8, GUNMETAL),
        (41.0, 3.9, GUNMETAL),
        (45.4, 5.0, AMBER),
        (46.4, 5.0, BLACK),
        (46.4, 4.4, HOLLOW),
        (40.0, 2.6, PLASTIC),
        (44.0, 2.4, PLASTIC),
        (49.0, 0.0, PLASTIC),
    ];
    b.lathe_at([0.0, BORE], 20, &profile);
    // The arming box, with two lamps and a cable.
    b.block([-6.6, 0.6], [2.6, 4.9], [22.4, 26.0], 0.45, GUNMETAL);
    b.blob([-5.0, 3.9, 26.0], [0.6; 3], 6, PLASTIC).blob([-3.2, 3.9, 26.0], [0.6; 3], 6, SIGHT);
    b.rod([0.0, 3.6, 23.2], [18.4, 3.2, 23.2], 0.4, BLACK);
    b.block([-1.0, 17.0], [-0.9, 0.9], [27.4, 28.3], 0.25, BLACK);
    for x in [2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0] {
        b.cuboid([x, 0.0, 28.45], [0.5, 1.0, 0.2], BLACK);
    }
    b.bevelled(&[[36.0, 27.4], [39.6, 27.4], [39.2, 31.4], [38.2, 31.4]], [-0.4, 0.4], 0.2, BLACK);
    b.blob([38.5, 0.0, 31.6], [0.55; 3], 6, SIGHT);
}

fn scope(b: &mut Builder) {
    let profile = [
        (1.8, 0.0, LENS),
        (2.0, 1.3, HOLLOW),
        (1.2, 1.5, STEEL),
        (1.2, 1.85, BLACK),
        (3.6, 1.85, BLACK),
        (4.8, 1.25, GUNMETAL),
        (10.6, 1.25, BLACK),
        (12.4, 1.9, BLACK),
        (14.6, 1.9, LENS),
        (14.2, 0.0, LENS),
    ];
    b.lathe_at([4.6, 28.4], 14, &profile);
    b.block([6.0, 9.4], [1.6, 5.4], [25.4, 28.0], 0.4, BLACK);
    b.rod([7.7, 4.6, 29.0], [7.7, 4.6, 30.4], 0.8, STEEL);
}

/// It points along X.
pub fn rocket() -> Mesh {
    let profile = [
        (-7.0, 0.0, SOOT),
        (-8.0, 1.8, STEEL),
        (-6.0, 1.4, OLIVE),
        (-2.0, 1.6, OLIVE),
        (0.0, 2.6, AMBER),
        (1.2, 2.6, PLASTIC),
        (4.0, 2.3, PLASTIC),
        (8.0, 0.0, PLASTIC),
    ];
    let mut b = Builder::default();
    b.lathe(12, &profile);
    b.slab(
        &[[-8., 4.4, 0.], [-3., 1., 0.], [-3., -1., 0.], [-8., -4.4, 0.]],
        [0., 0., 0.15],
        BLACK,
    );
    b.slab(
        &[[-8., 0., 4.4], [-3., 0., 1.], [-3., 0., -1.], [-8., 0., -4.4]],
        [0., 0.15, 0.],
        BLACK,
    );
    b.finish_welded()
}
