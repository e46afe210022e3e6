//! A self-loading shotgun with two barrels, which throws both shells out of its top.

use super::BORE;
use super::colours::{BLACK, BRASS, COPPER, GUNMETAL, HOLLOW, PLASTIC, SIGHT, STEEL, WOOD};
use super::hands::Hand;
use crate::geometry::{Builder, Colour, Mesh};
use glam::{Quat, Vec2, Vec3};
use std::f32::consts::FRAC_PI_2;

const BLUED: Colour = Colour::hex(0x76818f).with_alpha(0.78);
const GROOVE: Colour = Colour::hex(0x3c1f0e);

pub fn shotgun() -> Mesh {
    build(&mut Builder::default()).finish_welded()
}

pub fn held_shotgun() -> Mesh {
    let mut b = Builder::default();
    Hand::on_pistol_grip(Vec3::new(-8.0, 0.0, 16.0)).add_to(build(&mut b));
    Hand::under_fore_end(Vec3::new(25.0, 0.0, 23.0), Vec2::new(3.7, 2.8)).add_to(&mut b);
    b.finish_welded()
}

fn build(b: &mut Builder) -> &mut Builder {
    receiver(b);
    barrels(b);
    let fore_end = [[15.5, 19.8], [30.0, 20.4], [33.5, 22.0], [33.5, 24.4], [15.5, 24.4]];
    b.bevelled(&fore_end, [-3.8, 3.8], 1.0, WOOD);
    for x in [18.0, 19.4, 20.8, 29.4, 30.8] {
        b.cuboid([x, 0.0, 22.5], [0.2, 3.83, 0.9], GROOVE);
    }
    b.bevelled(&[[-8.8, 21.5], [-4.2, 21.5], [-7.4, 11.4], [-11.6, 12.0]], [-1.4, 1.4], 0.8, WOOD);
    b.cuboid([-2.4, 0.0, 16.9], [3.2, 0.5, 0.2], BRASS);
    b.cuboid([0.6, 0.0, 18.6], [0.2, 0.5, 1.7], BRASS);
    b.bevelled(&[[-7.0, 25.6], [-7.0, 20.8], [-26.0, 15.0], [-26.0, 24.4]], [-2.1, 2.1], 1.2, WOOD);
    b.block([-27.4, -25.6], [-2.2, 2.2], [14.6, 24.6], 0.5, BLACK)
}

fn receiver(b: &mut Builder) {
    let rear = [[-8.5, 20.2], [3.4, 20.2], [3.4, 27.4], [-3.5, 27.4], [-8.5, 25.4]];
    b.bevelled(&rear, [-3.5, 3.5], 1.1, GUNMETAL);
    b.block([12.6, 15.6], [-3.6, 3.6], [20.2, 27.3], 1.2, GUNMETAL);
    // Between those blocks is the port, with two shells lying in it.
    b.block([2.0, 13.8], [-3.4, 3.4], [20.2, 25.0], 0.4, GUNMETAL);
    b.cuboid([8.0, 0.0, 25.0], [4.8, 2.7, 0.1], HOLLOW);
    for side in [-1.0, 1.0] {
        b.block([2.4, 13.6], [3.0 * side - 0.45, 3.0 * side + 0.45], [24.0, 26.2], 0.3, STEEL);
        b.placed(Quat::IDENTITY, [5.6, 1.25 * side, 25.7], live_shell);
    }
    // Spare shells stand in loops on the left side.
    b.block([-5.2, 2.6], [3.2, 5.5], [22.0, 23.8], 0.3, BLACK);
    for x in [-3.7, -1.3, 1.1] {
        b.placed(Quat::from_rotation_y(FRAC_PI_2), [x, 4.3, 25.9], live_shell);
    }
    // The rear sight is a notch between two dots.
    b.block([-2.6, 1.6], [-1.5, 1.5], [27.0, 27.9], 0.25, BLACK);
    for y in [-0.95, 0.95] {
        b.block([-2.0, -0.8], [y - 0.5, y + 0.5], [27.5, 29.0], 0.2, BLACK);
        b.cuboid([-2.0, y, 28.45], [0.04, 0.18, 0.18], SIGHT);
    }
}

fn barrels(b: &mut Builder) {
    let profile = [
        (15.0, 0.0, STEEL),
        (15.0, 1.9, STEEL),
        (17.6, 1.9, STEEL),
        (18.2, 1.7, BLUED),
        (41.6, 1.55, STEEL),
        (41.9, 1.75, STEEL),
        (44.0, 1.75, STEEL),
        (44.0, 1.25, HOLLOW),
        (41.0, 0.0, HOLLOW),
    ];
    for y in [-1.75, 1.75] {
        b.lathe_at([y, BORE], 12, &profile);
    }
    // A ventilated rib carries the front bead.
    b.block([15.5, 43.6], [-0.55, 0.55], [26.5, 27.0], 0.15, BLACK);
    for x in [20.0, 25.5, 31.0, 36.5, 42.0] {
        b.cuboid([x, 0.0, 25.8], [0.9, 0.4, 0.8], BLACK);
    }
    b.block([35.4, 37.2], [-3.6, 3.6], [22.6, 26.3], 0.85, BLACK);
    b.blob([42.4, 0.0, 27.5], [0.6; 3], 6, SIGHT);
}

/// Its base is at the origin, and it points along X.
fn live_shell(b: &mut Builder) -> &mut Builder {
    let profile = [
        (0.0, 0.0, COPPER),
        (0.0, 0.36, BRASS),
        (0.0, 1.12, BRASS),
        (1.3, 1.0, PLASTIC),
        (5.4, 1.0, PLASTIC),
        (5.4, 0.0, PLASTIC),
    ];
    b.lathe(10, &profile)
}
