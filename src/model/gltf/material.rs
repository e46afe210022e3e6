//! Base colours and their textures. A texture that cannot be read is a warning, not an error.

use super::source::Source;
use super::{MAX_BYTES, MAX_IMAGE_BYTES, MAX_IMAGE_SIDE, get};
use crate::geometry::{Alpha, Finish, Mesh, Picture, Texture, Wrap};
use crate::model::appearance::{retain_maps, uv_set_of};
use anyhow::{Context, Result, ensure};
use glam::{Affine2, Vec4};
use gltf::json::texture::{Info, MagFilter, WrappingMode};
use gltf::json::validation::Checked::{self, Valid};
use gltf::json::{self, Index, material::AlphaMode};
use image::{ImageReader, RgbaImage};
use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

/// For a primitive with no material, as linear light. Pure white would hide its shading.
const PLAIN: Vec4 = Vec4::new(0.7, 0.7, 0.7, 1.0);

#[derive(Default)]
pub struct Material {
    /// Nothing if the primitive names no material.
    pub factor: Option<Vec4>,
    pub double_sided: bool,
    pub alpha: Alpha,
    pub finish: Finish,
    pub index: Option<usize>,
    /// The sets of texture coordinates that its maps use. The base colour's is first, and is moved.
    pub uv_sets: Vec<u32>,
    pub uv_transform: Affine2,
}

impl Material {
    /// As a `Vertex` holds it.
    pub fn colour(&self, vertex_colour: Option<Vec4>) -> Vec4 {
        let colour = vertex_colour.map_or(self.factor.unwrap_or(PLAIN), |colour| {
            colour * self.factor.unwrap_or(Vec4::ONE)
        });
        if self.alpha == Alpha::Opaque { colour.with_w(0.0) } else { colour }
    }

    /// An empty mesh of this material.
    pub fn blank(&self) -> Mesh {
        let finish = match &self.finish {
            Finish::Plain if self.alpha != Alpha::Opaque => Finish::Textured(Texture::white()),
            finish => finish.clone(),
        };
        Mesh {
            finish,
            double_sided: self.double_sided,
            alpha: self.alpha,
            is_open: true,
            ..Mesh::default()
        }
    }
}

#[derive(Default)]
pub struct Materials {
    images: HashMap<usize, Option<Arc<Vec<Picture>>>>,
    decoded_bytes: u64,
}

impl Materials {
    pub fn read(
        &mut self,
        source: &mut Source,
        index: Option<Index<json::Material>>,
    ) -> Result<Material> {
        let Some(index) = index else { return Ok(Material::default()) };
        let json = get(source.root, index, "material")?;
        let alpha = match json.alpha_mode {
            Valid(AlphaMode::Mask) => Alpha::Mask(json.alpha_cutoff.map_or(0.5, |cutoff| cutoff.0)),
            Valid(AlphaMode::Blend) => Alpha::Blend,
            _ => Alpha::Opaque,
        };
        let pbr = &json.pbr_metallic_roughness;
        let (factor, texture) =
            match json.extensions.as_ref().and_then(|all| all.pbr_specular_glossiness.as_ref()) {
                Some(glossy) => (glossy.diffuse_factor.0, &glossy.diffuse_texture),
                None => (pbr.base_color_factor.0, &pbr.base_color_texture),
            };
        let mut material = Material {
            index: Some(index.value()),
            factor: Some(factor.into()),
            double_sided: json.double_sided,
            alpha,
            ..Default::default()
        };
        if let Some(info) = texture {
            material.finish = self.texture(source, info)?.map_or(Finish::Plain, Finish::Textured);
            material.uv_sets = vec![info.tex_coord];
            if let Some(moved) = info.extensions.as_ref().and_then(|e| e.texture_transform.as_ref())
            {
                material.uv_sets = vec![moved.tex_coord.unwrap_or(info.tex_coord)];
                // V points down, which reverses the sense of the angle.
                material.uv_transform = Affine2::from_scale_angle_translation(
                    moved.scale.0.into(),
                    -moved.rotation.0,
                    moved.offset.0.into(),
                );
            }
        }
        retain_maps(&mut serde_json::to_value(json).unwrap_or_default(), &mut |_, map| {
            if !material.uv_sets.contains(&uv_set_of(map)) {
                material.uv_sets.push(uv_set_of(map));
            }
            true
        });
        Ok(material)
    }

    fn texture(&mut self, source: &mut Source, info: &Info) -> Result<Option<Texture>> {
        let texture = get(source.root, info.index, "texture")?;
        let webp = texture
            .extensions
            .as_ref()
            .and_then(|all| all.others.get("EXT_texture_webp")?["source"].as_f64());
        let image_index = webp.map_or(texture.source, |index| Index::new(index as u32));
        // The gltf crate's mark for a texture that has its image only in an extension.
        if image_index.value() == u32::MAX as usize {
            source.warn(format!(
                "texture {} has no PNG, JPEG or WebP image, and is drawn plain",
                info.index
            ));
            return Ok(None);
        }
        let image = get(source.root, image_index, "image")?;
        let number = image_index.value();
        if !self.images.contains_key(&number) {
            let levels =
                self.decode(source, image).with_context(|| format!("in image {number}"))?;
            let levels = levels.map_err(|cause| {
                source.warn(format!("the texture in image {number} is drawn plain: {cause:#}"))
            });
            self.images.insert(number, levels.ok().map(Arc::new));
        }
        let sampler =
            texture.sampler.map(|sampler| get(source.root, sampler, "sampler")).transpose()?;
        let wrap = |mode: Checked<WrappingMode>| match mode {
            Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
            Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
            _ => Wrap::Repeat,
        };
        Ok(self.images[&number].clone().map(|levels| Texture {
            levels,
            wrap: sampler
                .map_or([Wrap::Repeat; 2], |sampler| [sampler.wrap_s, sampler.wrap_t].map(wrap)),
            pixelated: sampler
                .is_some_and(|sampler| sampler.mag_filter == Some(Valid(MagFilter::Nearest))),
        }))
    }

    /// The outer error refuses the model. The inner one only leaves it without this image.
    fn decode(&mut self, source: &Source, image: &json::Image) -> Result<Result<Vec<Picture>>> {
        let bytes = match image.buffer_view {
            Some(view) => Ok(Cow::Borrowed(source.view(view)?)),
            None => image
                .uri
                .as_ref()
                .context("it has no data")
                .and_then(|uri| source.fetch(uri, MAX_BYTES).map(Cow::Owned)),
        };
        let reader = |bytes| {
            let mut reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format()?;
            reader.no_limits();
            anyhow::Ok(reader)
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
        Ok(reader(bytes).and_then(|reader| Ok(mip_levels(reader.decode()?.into_rgba8()))))
    }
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
