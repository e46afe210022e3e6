//! How things are lit and what is behind them.

use crate::geometry::Colour;
use glam::Vec3;

/// Towards the sun: high, behind the default camera and to its left.
pub const SUN: Vec3 = Vec3::new(-0.4, 0.36, 0.842_852_3);

/// The colour behind the panel and the captions. The picture is cleared to it, which on a software
/// adapter is much faster than painting it.
pub const CHROME: Colour = Colour::hex(0x161920);

/// The colours of the background, above and below the horizon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sky(pub Colour, pub Colour);

impl Sky {
    /// Leaves the colour that the picture is cleared to, which costs nothing.
    pub const NONE: Self = Self(CHROME, CHROME);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Style {
    /// Casts and takes shadows.
    Solid,
    /// Takes shadows but casts none.
    Scenery,
    /// Behind all else. If tiled, it takes no shadows either.
    Backdrop,
    /// Unlit. In high quality its parts of a [`Colour::metal`] are lights, which bloom.
    Glowing,
    /// Blended by its opacity.
    Ghost,
}
