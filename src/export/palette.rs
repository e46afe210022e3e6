//! The colours of built-in meshes as a small texture, since some importers ignore vertex colours.

use crate::geometry::{Colour, Picture};
use glam::{UVec2, Vec2, Vec4};

/// The number of colour cells along each side of the texture.
const CELLS: u32 = 8;
/// The pixels along a cell's side. Texture compression works on blocks of this size, so it never mixes
/// two cells' colours.
const CELL_SIDE: u32 = 4;

#[derive(Default)]
pub struct Palette(Vec<Colour>);

impl Palette {
    /// The UV of the middle of the cell that has this `linear` colour. A new colour takes the next free cell.
    pub fn uv_of(&mut self, linear: Vec4) -> Vec2 {
        let colour = Colour::of_linear(linear.with_w(1.0));
        let cell = self.0.iter().position(|&known| known == colour).unwrap_or_else(|| {
            self.0.push(colour);
            self.0.len() - 1
        }) as u32;
        debug_assert!(cell < CELLS * CELLS);
        (UVec2::new(cell % CELLS, cell / CELLS).as_vec2() + 0.5) / CELLS as f32
    }

    pub fn picture(&self) -> Picture {
        let texel = |x: u32, y: u32| {
            let cell = y / CELL_SIDE * CELLS + x / CELL_SIDE;
            self.0.get(cell as usize).unwrap_or(&Colour::WHITE).0
        };
        Picture::from_fn(CELLS * CELL_SIDE, CELLS * CELL_SIDE, texel)
    }
}
