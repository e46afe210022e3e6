//! The flame at a gun's muzzle.

use crate::geometry::{Builder, Colour, Mesh, Station};

/// A spiky flame that starts at the origin and is one unit long.
pub fn muzzle_flash() -> Mesh {
    let (core, tip) = (Colour::metal(0xfff6c8), Colour::metal(0xffa030));
    let mut b = Builder::default();
    for end in [[1.0, 0.0, 0.0], [0.4, 0.35, 0.2], [0.4, -0.35, 0.2], [0.4, 0.0, -0.4]] {
        let widest = end.map(|part: f32| part * 0.4);
        let flame = [([0.0; 3], 0.04, core), (widest, end[0] * 0.2, tip), (end, 0.005, tip)];
        b.tube(5, &flame.map(|(at, radius, colour)| Station::round(at, radius, colour)));
    }
    b.finish()
}
