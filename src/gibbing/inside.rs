//! What a figure is made of inside, which its caps show, and the small texture for each.

use crate::geometry::{Colour, Picture, Texture, Wrap};
use glam::Vec2;
use std::sync::OnceLock;

/// The width and height of each cap texture, in pixels.
const SIDE: u32 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inside {
    Flesh,
    Metal,
    Wood,
    Stone,
    Glass,
    /// The nearby surface's own colour, darker.
    Plain,
}

impl Inside {
    /// Each material with its name in `--inside`.
    pub const ALL: [(&str, Self); 6] = [
        ("flesh", Self::Flesh),
        ("metal", Self::Metal),
        ("wood", Self::Wood),
        ("stone", Self::Stone),
        ("glass", Self::Glass),
        ("plain", Self::Plain),
    ];

    /// How many of the figure's units a texture covers before it repeats.
    pub const TILE: f32 = 64.0;
    /// The texture of flesh has three bands: muscle from the top down to this v, then skin, then bone.
    pub const MUSCLE_END: f32 = 0.75;
    pub const SKIN_MIDDLE: f32 = 0.8125;
    pub const BONE_MIDDLE: f32 = 0.9375;

    /// With blood off, flesh is shown as metal.
    pub fn shown(self, has_blood: bool) -> Self {
        if self == Self::Flesh && !has_blood { Self::Metal } else { self }
    }

    /// How shiny the material is, on the scale that [`Colour`] describes.
    pub fn polish(self) -> f32 {
        match self {
            Self::Flesh => 0.45,
            Self::Metal => 0.85,
            Self::Glass => 0.5,
            Self::Wood | Self::Stone | Self::Plain => 0.0,
        }
    }

    pub fn texture(self) -> &'static Texture {
        static TEXTURES: [OnceLock<Texture>; Inside::ALL.len()] = [const { OnceLock::new() }; _];
        TEXTURES[self as usize].get_or_init(|| {
            let texel = |x, y| {
                self.colour_at(Vec2::new(x as f32, y as f32) / SIDE as f32).with_alpha(1.0).0
            };
            Texture::new(Picture::from_fn(SIDE, SIDE, texel), [Wrap::Repeat; 2])
        })
    }

    fn colour_at(self, uv: Vec2) -> Colour {
        let between = |dark: u32, light: u32, t: f32| {
            Colour::hex(dark).mix(Colour::hex(light), t.clamp(0.0, 1.0))
        };
        let grain = noise(uv, [128, 128]);
        match self {
            Self::Flesh if uv.y >= Self::SKIN_MIDDLE.midpoint(Self::BONE_MIDDLE) => {
                between(0xe6dabb, 0xf7f0dc, grain)
            }
            Self::Flesh if uv.y >= Self::MUSCLE_END => between(0xe0a088, 0xf0bfa0, grain),
            Self::Flesh => {
                // Fat lies in thin lines, where a smooth noise passes its middle.
                let fat = 1.0 - 16.0 * (noise(uv, [22, 22]) - 0.5).abs();
                between(0x7c0a14, 0xcf2830, 0.65 * noise(uv, [48, 48]) + 0.35 * grain)
                    .mix(Colour::hex(0xe8868a), 0.5 * fat.max(0.0))
            }
            // Brushed along u.
            Self::Metal => {
                between(0x5c6672, 0xa5afba, 0.6 * noise(uv, [6, 128]) + 0.4 * noise(uv, [16, 16]))
            }
            Self::Wood => {
                let ring = (36.0 * uv.y + 2.5 * noise(uv, [4, 8])).fract();
                between(
                    0xa06c38,
                    0xe6c088,
                    0.15 + 0.55 * (1.0 - ring * ring) + 0.3 * noise(uv, [12, 128]),
                )
            }
            Self::Stone => between(
                0x5d5b58,
                0xb9b5ac,
                0.35 * noise(uv, [10, 10]) + 0.3 * noise(uv, [40, 40]) + 0.35 * grain,
            ),
            // The pale green of a pane's edge, with the ripples of a fracture.
            Self::Glass => between(0x8fc7bd, 0xdcf5f0, noise(uv, [40, 6])),
            Self::Plain => between(0xdcdcdc, 0xffffff, 0.5 * (grain + noise(uv, [32, 32]))),
        }
    }
}

/// Value noise from 0 to 1, on a grid with this many `cells` across and down. It repeats at each whole `uv`.
fn noise(uv: Vec2, cells: [u32; 2]) -> f32 {
    let at = uv * Vec2::from(cells.map(|count| count as f32));
    let t = at.fract() * at.fract() * (3.0 - 2.0 * at.fract());
    let corner = |right: u32, down: u32| {
        let [x, y] = [(at.x as u32 + right) % cells[0], (at.y as u32 + down) % cells[1]];
        let mut hash = (x + 257 * y + 66_049 * cells[0]).wrapping_mul(0x9e37_79b9);
        hash = (hash ^ hash >> 15).wrapping_mul(0x85eb_ca6b);
        (hash ^ hash >> 13) as u16 as f32 / 65_535.0
    };
    let [top, bottom] = [0, 1].map(|down| corner(0, down) * (1.0 - t.x) + corner(1, down) * t.x);
    top * (1.0 - t.y) + bottom * t.y
}
