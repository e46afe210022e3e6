//! What the flight kernel tests of a solid to find the pieces that may touch it.

use super::{Bounds, Plane, Solid};

/// A solid's box, without what is not worth a test: its underside, since solids stand on the floor,
/// and the sides that reach into walls.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The height of its top.
    pub above: f32,
    /// In X and Y. A side in a wall is at infinity.
    pub low_sides: [f32; 2],
    pub high_sides: Option<[f32; 2]>,
    /// Its box fits a pillar well enough, but not a ramp, which has one cut.
    pub cut: Option<Plane>,
}

impl Outline {
    pub fn new(solid: &Solid, room: &Bounds) -> Self {
        let Bounds { min, max } = solid.bounds;
        let low_sides = [0, 1]
            .map(|axis| if min[axis] > room.min[axis] { min[axis] } else { f32::NEG_INFINITY });
        let high_sides =
            [0, 1].map(|axis| if max[axis] < room.max[axis] { max[axis] } else { f32::INFINITY });
        let cut = if let [cut] = solid.cuts[..] { Some(cut) } else { None };
        Self {
            above: max.z,
            low_sides,
            high_sides: Some(high_sides).filter(|sides| *sides != [f32::INFINITY; 2]),
            cut,
        }
    }
}
