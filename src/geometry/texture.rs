//! A picture, and how it is laid on a mesh.

use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    /// Four bytes for each pixel, row by row: sRGB, then opacity.
    pub rgba: Vec<u8>,
}

/// What texture coordinates beyond 0 and 1 show.
#[derive(Clone, Copy, Debug)]
pub enum Wrap {
    Clamp,
    Mirror,
    Repeat,
}

#[derive(Clone, Debug)]
pub struct Texture {
    /// Each is half the size of the one before.
    pub levels: Arc<Vec<Picture>>,
    pub wrap: [Wrap; 2],
    /// Whether close-ups show square texels.
    pub pixelated: bool,
}

impl Texture {
    pub fn white() -> Self {
        let picture = Picture { width: 1, height: 1, rgba: vec![255; 4] };
        Self { levels: Arc::new(vec![picture]), wrap: [Wrap::Clamp; 2], pixelated: true }
    }
}
