//! A picture, and how it is laid on a mesh.

use super::Colour;
use glam::Vec2;
use std::borrow::Cow;
use std::sync::Arc;

/// A decoded image.
#[derive(Clone, Debug)]
pub struct Picture {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Four bytes for each pixel, row by row. In a picture of colours they are sRGB, then opacity.
    pub rgba: Vec<u8>,
}

/// What texture coordinates beyond 0 and 1 show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Clamp,
    Mirror,
    Repeat,
}

/// A texture's pixels. A file's image stays encoded, and is decoded for whoever needs it, so that
/// it takes no memory until it is drawn, and then only the GPU's.
pub enum Image {
    Decoded(Vec<Picture>),
    Encoded(Box<dyn Fn() -> Vec<Picture> + Send + Sync>),
}

#[derive(Clone, Debug)]
pub struct Texture {
    pub image: Arc<Image>,
    pub wrap: [Wrap; 2],
    /// Whether close-ups show square texels.
    pub pixelated: bool,
}

impl Image {
    /// The mip levels, each half the size of the one before.
    pub fn levels(&self) -> Cow<'_, [Picture]> {
        match self {
            Self::Decoded(levels) => Cow::Borrowed(levels),
            Self::Encoded(decode) => Cow::Owned(decode()),
        }
    }
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Image").finish_non_exhaustive()
    }
}

impl Picture {
    pub(crate) fn from_fn(width: u32, height: u32, colour: impl Fn(u32, u32) -> [u8; 4]) -> Self {
        let rgba =
            (0..width * height).flat_map(|index| colour(index % width, index / width)).collect();
        Self { width, height, rgba }
    }

    /// The texel at `uv`.
    pub(crate) fn colour_at(&self, uv: Vec2, wrap: [Wrap; 2]) -> Colour {
        let Self { width, height, rgba } = self;
        let [x, y] = [(uv.x, wrap[0], width), (uv.y, wrap[1], height)].map(|(at, wrap, &size)| {
            let share = match wrap {
                Wrap::Clamp => at,
                Wrap::Mirror => 1.0 - (at.rem_euclid(2.0) - 1.0).abs(),
                Wrap::Repeat => at.rem_euclid(1.0),
            };
            ((share * size as f32) as usize).min(size as usize - 1)
        });
        Colour(rgba.as_chunks().0[y * *width as usize + x])
    }

    /// For a square whose side is a power of two. Nothing once it is a single pixel.
    fn halved(&self) -> Option<Self> {
        let at = |x: u32, y: u32, channel: usize| {
            u32::from(self.rgba[4 * (y * self.width + x) as usize + channel])
        };
        let mean = |x: u32, y: u32| {
            let sum = |channel| {
                (0..4)
                    .map(|corner| at(2 * x + corner % 2, 2 * y + corner / 2, channel))
                    .sum::<u32>()
            };
            std::array::from_fn(|channel| (sum(channel) / 4) as u8)
        };
        (self.width > 1).then(|| Self::from_fn(self.width / 2, self.height / 2, mean))
    }
}

impl Texture {
    /// With smaller levels made of `picture`.
    pub fn new(picture: Picture, wrap: [Wrap; 2]) -> Self {
        let levels = std::iter::successors(Some(picture), Picture::halved).collect();
        Self { image: Arc::new(Image::Decoded(levels)), wrap, pixelated: false }
    }

    pub fn white() -> Self {
        let picture = Picture { width: 1, height: 1, rgba: vec![255; 4] };
        Self { pixelated: true, ..Self::new(picture, [Wrap::Clamp; 2]) }
    }
}
