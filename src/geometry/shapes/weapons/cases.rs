//! What the guns eject. Cases are oversized, so that their spin can be read across a room.

use super::colours::{BRASS, COPPER, CRIMP, PLASTIC, SOOT};
use crate::geometry::{Builder, Colour, Mesh};

/// The sides of a case's hull. With fewer, it would not roll far in rigid mode.
pub const HULL_SIDES: usize = 18;
/// With this many, it looks round from close by.
pub const ROUND_SIDES: usize = 54;

/// A rifle case: primer, rim, extractor groove, body, shoulder and open neck.
pub fn brass(sides: usize) -> Mesh {
    let profile = [
        (-6.0, 0.0, COPPER),
        (-6.0, 0.8, BRASS),
        (-6.0, 2.0, BRASS),
        (-5.4, 2.0, BRASS),
        (-5.3, 1.4, BRASS),
        (-4.5, 1.85, BRASS),
        (2.2, 1.7, BRASS),
        (3.6, 1.05, BRASS),
        (6.0, 1.05, SOOT),
        (4.8, 0.0, SOOT),
    ];
    // A dent from the ejection port shows the turn about the long axis.
    Builder::default()
        .lathe(sides, &profile)
        .cuboid([-1.0, 0.0, 1.65], [1.4, 0.3, 0.13], SOOT)
        .finish()
}

pub fn shell(sides: usize) -> Mesh {
    let profile = [
        (-6.5, 0.0, COPPER),
        (-6.5, 0.9, BRASS),
        (-6.5, 3.0, BRASS),
        (-5.9, 3.0, BRASS),
        (-5.8, 2.6, BRASS),
        (-2.8, 2.6, PLASTIC),
        (5.4, 2.55, CRIMP),
        (6.5, 2.2, SOOT),
        (4.5, 0.0, SOOT),
    ];
    let label = Colour::hex(0xf6eedd);
    Builder::default()
        .lathe(sides, &profile)
        .cuboid([1.2, 0.0, 2.45], [2.2, 0.45, 0.1], label)
        .finish()
}
