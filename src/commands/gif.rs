//! A small looping GIF: each frame has its own palette, and only the pixels that changed.

use anyhow::Result;
use color_quant::NeuQuant;
use image::RgbImage;
use std::io::Write;

/// GIF counts in hundredths of a second, so this must divide 100.
pub const FRAMES_PER_SECOND: u16 = 25;
/// The palette's last entry is kept for unchanged pixels.
const TRANSPARENT: u8 = 255;
/// A pixel whose channels are all this near to those last written counts as unchanged.
const TOLERANCE: u8 = 2;
/// A palette is learnt from about this many pixels.
const TRAINING_PIXELS: usize = 40_000;

pub struct GifWriter<W: Write> {
    encoder: gif::Encoder<W>,
    /// What each pixel was when it was last written.
    written: Option<RgbImage>,
}

impl<W: Write> GifWriter<W> {
    pub fn new(out: W, [width, height]: [u32; 2]) -> Result<Self> {
        let mut encoder = gif::Encoder::new(out, width.try_into()?, height.try_into()?, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        Ok(Self { encoder, written: None })
    }

    pub fn add(&mut self, picture: &RgbImage) -> Result<()> {
        let is_first = self.written.is_none();
        let written = self.written.get_or_insert_with(|| picture.clone());
        let mut changed: Vec<(usize, [u8; 4])> = Vec::new();
        for (index, (old, new)) in written.pixels_mut().zip(picture.pixels()).enumerate() {
            if is_first || old.0.iter().zip(new.0).any(|(old, new)| old.abs_diff(new) > TOLERANCE) {
                *old = *new;
                changed.push((index, [new[0], new[1], new[2], 255]));
            }
        }
        let colours =
            changed.iter().step_by(changed.len() / TRAINING_PIXELS + 1).map(|&(_, colour)| colour);
        let training: Vec<u8> =
            colours.chain([[0, 0, 0, 255]]).cycle().take(TRAINING_PIXELS).flatten().collect();
        let palette = NeuQuant::new(1, TRANSPARENT.into(), &training);

        let mut pixels = vec![TRANSPARENT; picture.pixels().len()];
        changed.iter().for_each(|(index, colour)| pixels[*index] = palette.index_of(colour) as u8);
        let (width, height) = (picture.width().try_into()?, picture.height().try_into()?);
        let colours = [palette.color_map_rgb(), vec![0; 3]].concat();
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
