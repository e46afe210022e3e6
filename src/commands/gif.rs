//! A small looping GIF: each frame has its own palette, and only the pixels that changed.

use anyhow::Result;
use color_quant::NeuQuant;
use image::{Pixel, Rgb, RgbImage};
use std::io::Write;

/// GIF counts in hundredths of a second, so this must divide 100.
pub const FRAMES_PER_SECOND: u16 = 25;
/// The palette's last entry is kept for unchanged pixels.
const TRANSPARENT: u8 = 255;
/// A pixel can take a colour whose channels are all this near to its own: the one it shows already,
/// or its neighbour's. Long runs are what GIF compresses.
const TOLERANCE: u8 = 6;
/// A palette is learnt from about this many pixels.
const TRAINING_PIXELS: usize = 40_000;

pub struct GifWriter<W: Write> {
    encoder: gif::Encoder<W>,
    /// What the frames so far leave on the screen.
    shown: Option<RgbImage>,
}

impl<W: Write> GifWriter<W> {
    pub fn new(out: W, [width, height]: [u32; 2]) -> Result<Self> {
        let mut encoder = gif::Encoder::new(out, width.try_into()?, height.try_into()?, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self { encoder, shown: None })
    }

    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        let is_first = self.shown.is_none();
        let shown = self.shown.get_or_insert_with(|| picture.clone());
        let is_near =
            |a: &[u8], b: &[u8]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= TOLERANCE);
        let can_stay = |old: &Rgb<u8>, new: &Rgb<u8>| !is_first && is_near(&old.0, &new.0);
        let changed: Vec<[u8; 4]> = shown
            .pixels()
            .zip(picture.pixels())
            .filter(|(old, new)| !can_stay(old, new))
            .map(|(_, new)| new.to_rgba().0)
            .collect();
        let colours = changed.iter().copied().step_by(changed.len() / TRAINING_PIXELS + 1);
        let training: Vec<u8> =
            colours.chain([[0, 0, 0, 255]]).cycle().take(TRAINING_PIXELS).flatten().collect();
        let palette = NeuQuant::new(1, TRANSPARENT.into(), &training);
        let colours = [palette.color_map_rgb(), vec![0; 3]].concat();
        let colour = |index: u8| &colours[3 * usize::from(index)..][..3];

        let mut pixels = Vec::with_capacity(picture.pixels().len());
        let mut index = TRANSPARENT;
        for (old, new) in shown.pixels_mut().zip(picture.pixels()) {
            if index == TRANSPARENT || !is_near(colour(index), &new.0) {
                index = if can_stay(old, new) {
                    TRANSPARENT
                } else {
                    palette.index_of(&new.to_rgba().0) as u8
                };
            }
            if index != TRANSPARENT {
                // If the palette has nothing near, writing the pixel again next frame would only flicker.
                *old = if is_near(colour(index), &new.0) {
                    *Rgb::from_slice(colour(index))
                } else {
                    *new
                };
            }
            pixels.push(index);
        }
        let (width, height) = (picture.width().try_into()?, picture.height().try_into()?);
        let frame =
            gif::Frame::from_palette_pixels(width, height, pixels, colours, Some(TRANSPARENT));
        Ok(self.encoder.write_frame(&gif::Frame {
            delay: 100 / FRAMES_PER_SECOND,
            dispose: gif::DisposalMethod::Keep,
            ..frame
        })?)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.encoder.into_inner().map(drop)?)
    }
}
