//! A belt-fed machinegun.

use super::BORE;
use super::colours::{AMBER, BLACK, BRASS, COPPER, GUNMETAL, HOLLOW, OLIVE, SIGHT, STEEL, TAN};
use super::hands::Hand;
use crate::geometry::{Builder, Mesh};
use glam::{Vec2, Vec3};

/// Its ejection port runs over the top and down the right side, to where the article's cases start.
pub fn machinegun() -> Mesh {
    build(&mut Builder::default()).finish_welded()
}

pub fn held_machinegun() -> Mesh {
    let mut b = Builder::default();
    Hand::on_pistol_grip(Vec3::new(-7.0, 0.0, 15.6)).add_to(build(&mut b));
    Hand::under_fore_end(Vec3::new(25.0, 0.0, 24.3), Vec2::splat(2.5)).add_to(&mut b);
    b.finish_welded()
}

fn build(b: &mut Builder) -> &mut Builder {
    receiver(b);
    barrel(b);
    sights(b);
    belt(b);
    b.bevelled(&[[-7.8, 21.0], [-3.2, 21.0], [-6.4, 11.0], [-10.6, 11.6]], [-1.4, 1.4], 0.7, BLACK);
    b.cuboid([-1.4, 0.0, 16.9], [3.2, 0.5, 0.2], BLACK);
    b.cuboid([1.6, 0.0, 18.6], [0.2, 0.5, 1.7], BLACK);
    b.bevelled(
        &[[-10.0, 26.2], [-10.0, 22.0], [-24.0, 17.5], [-24.0, 26.2]],
        [-1.7, 1.7],
        0.8,
        TAN,
    );
    b.block([-25.4, -23.6], [-1.9, 1.9], [17.0, 26.5], 0.5, BLACK)
}

fn receiver(b: &mut Builder) {
    b.block([-10.5, 17.0], [-2.4, 2.4], [20.2, 23.4], 0.4, BLACK);
    let rear = [[-11.0, 22.8], [3.6, 22.8], [3.6, 27.5], [-8.6, 27.5], [-11.0, 25.8]];
    b.bevelled(&rear, [-2.8, 2.8], 0.7, GUNMETAL);
    b.block([12.4, 17.5], [-2.8, 2.8], [22.8, 27.5], 0.7, GUNMETAL);
    // Between those blocks is the port: a wall on the left, a dark floor, the bolt and the next round.
    b.block([2.6, 13.4], [1.7, 2.8], [22.8, 27.2], 0.4, GUNMETAL);
    b.cuboid([8.0, -0.3, 24.2], [4.6, 2.2, 1.6], HOLLOW);
    b.lathe_at(
        [-0.6, 26.0],
        8,
        &[(3.0, 0.0, STEEL), (3.0, 1.1, STEEL), (6.4, 1.1, STEEL), (6.4, 0.0, STEEL)],
    );
    round(b, 6.6, [-0.6, 26.1]);
    // The charging handle in its slot, a stripe and two pins.
    b.cuboid([-3.0, 2.8, 25.4], [4.6, 0.04, 0.36], HOLLOW);
    b.block([-0.2, 1.3], [2.4, 4.7], [24.8, 26.0], 0.35, STEEL);
    b.cuboid([14.9, 0.0, 25.15], [0.6, 2.84, 1.6], AMBER);
    for x in [-8.0, 0.0] {
        b.rod([x, -2.6, 21.6], [x, 2.6, 21.6], 0.5, STEEL);
    }
}

fn barrel(b: &mut Builder) {
    let guard = [[17.0, 21.6], [32.0, 21.9], [34.5, 23.6], [34.5, 26.8], [17.0, 26.8]];
    b.bevelled(&guard, [-2.4, 2.4], 1.0, TAN);
    for x in [19.6, 23.4, 27.2, 31.0] {
        b.cuboid([x, 0.0, 24.9], [1.25, 2.44, 0.42], HOLLOW);
    }
    let profile = [
        (34.0, 0.0, GUNMETAL),
        (34.0, 1.0, GUNMETAL),
        (43.6, 0.95, STEEL),
        (44.2, 1.55, BLACK),
        (48.4, 1.55, STEEL),
        (49.0, 1.1, HOLLOW),
        (47.0, 0.0, HOLLOW),
    ];
    b.lathe_at([0.0, BORE], 10, &profile);
    for x in [45.3, 47.1] {
        b.cuboid([x, 0.0, BORE], [0.4, 1.56, 0.5], HOLLOW);
    }
    b.rod([33.0, 0.0, 22.6], [40.0, 0.0, 22.6], 0.6, STEEL);
}

fn sights(b: &mut Builder) {
    b.cuboid([25.5, 0.0, 26.9], [8.0, 0.7, 0.25], BLACK);
    for x in [-3.4, -1.6, 0.2, 2.0] {
        b.cuboid([x, 0.0, 27.7], [0.5, 1.0, 0.25], BLACK);
    }
    b.block([-8.2, -4.8], [-1.5, 1.5], [27.2, 28.5], 0.3, BLACK);
    b.bevelled(&[[38.0, 21.8], [41.0, 21.8], [40.3, 28.3], [39.1, 28.3]], [-0.6, 0.6], 0.25, BLACK);
    for (x, radius) in [(-7.0, 1.25), (39.2, 1.35)] {
        let inner = radius - 0.35;
        let ring = [(x, inner), (x, radius), (x + 0.9, radius), (x + 0.9, inner), (x, inner)];
        b.lathe_at([0.0, 29.4], 12, &ring.map(|(x, radius)| (x, radius, BLACK)));
    }
    b.cuboid([39.6, 0.0, 28.9], [0.2, 0.2, 0.65], SIGHT);
}

/// The rounds climb out of a box under the gun, and into its left side.
fn belt(b: &mut Builder) {
    b.block([5.0, 14.4], [-3.0, 6.2], [11.6, 18.6], 0.6, OLIVE);
    b.block([4.7, 14.7], [-3.3, 6.5], [17.8, 19.4], 0.4, OLIVE);
    b.cuboid([9.6, 4.9, 19.4], [4.0, 0.9, 0.05], HOLLOW);
    b.cuboid([9.6, 2.8, 24.9], [4.0, 0.05, 1.0], HOLLOW);
    for place in [[3.1, 24.9], [4.2, 24.3], [4.9, 23.2], [5.2, 22.0], [5.2, 20.8], [5.0, 19.6]] {
        round(b, 6.4, place);
        b.cuboid([8.2, place[0], place[1]], [0.5, 0.62, 0.62], BLACK);
    }
}

/// A live round, whose base is at `x`, and whose axis is at this y and z.
fn round(b: &mut Builder, x: f32, axis: [f32; 2]) {
    let profile = [
        (x, 0.0, BRASS),
        (x, 0.62, BRASS),
        (x + 3.8, 0.58, BRASS),
        (x + 4.5, 0.38, COPPER),
        (x + 6.4, 0.0, COPPER),
    ];
    b.lathe_at(axis, 6, &profile);
}
