//! What the weapons and their cases are made of.

use crate::geometry::Colour;

pub const BRASS: Colour = Colour::metal(0xf2bf50);
pub const COPPER: Colour = Colour::metal(0xc8703c);
pub const SOOT: Colour = Colour::hex(0x241a12);
pub const PLASTIC: Colour = Colour::wet(0xd8262c);
pub const CRIMP: Colour = Colour::wet(0x8d141a);
pub const STEEL: Colour = Colour::hex(0xb4bcc6).with_alpha(0.85);
pub const GUNMETAL: Colour = Colour::hex(0x555e6c).with_alpha(0.7);
pub const BLACK: Colour = Colour::glossy(0x2c3038);
/// The inside of a slot or a bore.
pub const HOLLOW: Colour = Colour::hex(0x0c0d10);
pub const TAN: Colour = Colour::hex(0xa88f5e).with_alpha(0.25);
pub const WOOD: Colour = Colour::glossy(0x8a4a22);
pub const OLIVE: Colour = Colour::hex(0x59683a).with_alpha(0.3);
pub const AMBER: Colour = Colour::glossy(0xf7b718);
/// The dots on a gun's sights.
pub const SIGHT: Colour = Colour::hex(0x8dff7a);
