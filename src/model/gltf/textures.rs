//! Textures and their images. An image that cannot be read is a warning, not an error.

use super::source::Source;
use super::{MAX_BYTES, MAX_IMAGE_BYTES, MAX_IMAGE_SIDE, get};
use crate::geometry::{Image, Picture, Texture, Wrap};
use anyhow::{Context, Result, ensure};
use gltf::json::texture::{MagFilter, WrappingMode};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index};
use image::{ImageReader, RgbaImage};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

/// Reads each image once. Only its header is decoded until it is drawn.
#[derive(Default)]
pub struct Textures {
    images: HashMap<usize, Option<Arc<Image>>>,
    decoded_bytes: u64,
}

impl Textures {
    pub fn read(
        &mut self,
        source: &mut Source,
        index: Index<json::Texture>,
    ) -> Result<Option<Texture>> {
        let texture = get(source.root, index, "texture")?;
        let webp = texture
            .extensions
            .as_ref()
            .and_then(|all| all.others.get("EXT_texture_webp")?["source"].as_f64());
        let image_index = webp.map_or(texture.source, |index| Index::new(index as u32));
        // The gltf crate's mark for a texture that has its image only in an extension.
        if image_index.value() == u32::MAX as usize {
            source.warn(format!(
                "texture {} has no PNG, JPEG or WebP image, and is drawn plain",
                index
            ));
            return Ok(None);
        }
        let image = get(source.root, image_index, "image")?;
        let number = image_index.value();
        if !self.images.contains_key(&number) {
            let image =
                self.open(source, image, number).with_context(|| format!("in image {number}"))?;
            let image = image.map_err(|cause| {
                source.warn(format!("the texture in image {number} is drawn plain: {cause:#}"))
            });
            self.images.insert(number, image.ok().map(Arc::new));
        }
        let sampler =
            texture.sampler.map(|sampler| get(source.root, sampler, "sampler")).transpose()?;
        let wrap = |mode: Checked<WrappingMode>| match mode {
            Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
            Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
            _ => Wrap::Repeat,
        };
        Ok(self.images[&number].clone().map(|image| Texture {
            image,
            wrap: sampler
                .map_or([Wrap::Repeat; 2], |sampler| [sampler.wrap_s, sampler.wrap_t].map(wrap)),
            pixelated: sampler
                .is_some_and(|sampler| sampler.mag_filter == Some(Valid(MagFilter::Nearest))),
        }))
    }

    /// The outer error refuses the model. The inner one only leaves it without this image.
    fn open(
        &mut self,
        source: &Source,
        image: &json::Image,
        number: usize,
    ) -> Result<Result<Image>> {
        let bytes = match image.buffer_view {
            Some(view) => Ok(Cow::Borrowed(source.view(view)?)),
            None => image
                .uri
                .as_ref()
                .context("it has no data")
                .and_then(|uri| source.fetch(uri, MAX_BYTES).map(Cow::Owned)),
        };
        let size = bytes.as_deref().map_err(|cause| anyhow::anyhow!("{cause:#}"));
        let (bytes, (width, height)) =
            match size.and_then(|bytes| Ok((bytes, reader(bytes)?.into_dimensions()?))) {
                Ok(found) => found,
                Err(cause) => return Ok(Err(cause)),
            };
        ensure!(
            width.max(height) <= MAX_IMAGE_SIDE,
            "it is {width}×{height} pixels, over the limit of {MAX_IMAGE_SIDE} a side"
        );
        self.decoded_bytes += 4 * u64::from(width) * u64::from(height);
        ensure!(
            self.decoded_bytes <= MAX_IMAGE_BYTES,
            "the images unpack to over the limit of {} GiB",
            MAX_IMAGE_BYTES >> 30
        );
        let bytes = bytes.to_vec();
        let decode = move || {
            let picture = reader(&bytes).and_then(|reader| Ok(reader.decode()?.into_rgba8()));
            mip_levels(picture.unwrap_or_else(|cause| {
                log::warn!("the texture in image {number} is drawn plain: {cause:#}");
                RgbaImage::from_pixel(1, 1, [255; 4].into())
            }))
        };
        Ok(Ok(Image::Encoded(Box::new(decode))))
    }
}

fn reader(bytes: &[u8]) -> Result<ImageReader<Cursor<&[u8]>>> {
    let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
    reader.no_limits();
    Ok(reader)
}

fn mip_levels(picture: RgbaImage) -> Vec<Picture> {
    let halved = |level: &RgbaImage| {
        let (width, height) = level.dimensions();
        (width.max(height) > 1)
            .then(|| image::imageops::thumbnail(level, (width / 2).max(1), (height / 2).max(1)))
    };
    let plain = |level: RgbaImage| Picture {
        width: level.width(),
        height: level.height(),
        rgba: level.into_raw(),
    };
    std::iter::successors(Some(picture), halved).map(plain).collect()
}
