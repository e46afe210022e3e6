//! Writes materials: a model's own with all of their maps, the caps', and those of built-in meshes.

use super::glb::Glb;
use super::palette::Palette;
use super::vertices::FileVertex;
use crate::geometry::shapes::gibs::{FLESH, ROBOT_INSIDE};
use crate::geometry::{Mesh, Picture, Vertex};
use crate::gibbing::Inside;
use crate::model::appearance::{Appearance, Surface, retain_maps, uv_set_of};
use crate::text::printable;
use glam::Vec4;
use image::ImageFormat;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

/// A stock material, for triangles that have no material from the model.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stuff {
    Cap,
    /// `Matte` and `Metal` take their colours from the palette texture.
    Matte,
    Metal,
    /// The material for a model's primitive that names none.
    Bare,
}

pub struct Materials<'a> {
    appearance: &'a Appearance,
    has_blood: bool,
    /// If set, the model's large images are shrunk to this many pixels along a side.
    pub largest_image: Option<u32>,
    /// The index in the output of each material, texture and image already written. A model's material
    /// is written once for each combination of UV sets and double-sidedness.
    of_source: BTreeMap<(usize, [Option<u32>; 2], bool), usize>,
    of_stuff: BTreeMap<Stuff, usize>,
    of_inside: BTreeMap<Inside, usize>,
    textures: BTreeMap<usize, Option<usize>>,
    images: BTreeMap<usize, Option<usize>>,
    palette: Palette,
    /// Messages for the user about the maps and extensions that were left out.
    notes: BTreeSet<String>,
}

impl<'a> Materials<'a> {
    pub fn new(appearance: &'a Appearance, has_blood: bool) -> Self {
        Self {
            appearance,
            has_blood,
            largest_image: None,
            of_source: BTreeMap::new(),
            of_stuff: BTreeMap::new(),
            of_inside: BTreeMap::new(),
            textures: BTreeMap::new(),
            images: BTreeMap::new(),
            palette: Palette::default(),
            notes: BTreeSet::new(),
        }
    }

    /// Writes the palette, now that all of its colours are known. Returns notes on what was not kept.
    pub fn finish(self, glb: &mut Glb) -> BTreeSet<String> {
        let mut texture = None;
        for material in
            [Stuff::Matte, Stuff::Metal].iter().filter_map(|stuff| self.of_stuff.get(stuff))
        {
            let index = *texture.get_or_insert_with(|| embed_picture(glb, &self.palette.picture()));
            glb.json["materials"][material]["pbrMetallicRoughness"]["baseColorTexture"] =
                json!({ "index": index });
        }
        self.notes
    }

    pub fn cap(&mut self, glb: &mut Glb, inside: Inside) -> usize {
        *self.of_inside.entry(inside).or_insert_with(|| {
            let (metallic, roughness) = match inside {
                Inside::Flesh => (0.0, 0.35),
                Inside::Metal => (0.5, 0.4),
                Inside::Glass => (0.0, 0.1),
                Inside::Wood | Inside::Stone | Inside::Plain => (0.0, 0.9),
            };
            let texture = embed_picture(glb, &inside.texture().image.levels()[0]);
            let pbr = json!({ "baseColorTexture": { "index": texture }, "metallicFactor": metallic, "roughnessFactor": roughness });
            glb.push("materials", json!({ "name": "cap", "pbrMetallicRoughness": pbr }))
        })
    }

    /// Groups the triangles of a built-in mesh by stock material, going by vertex colour. The colour's
    /// alpha holds its shininess.
    pub fn by_stuff(&self, mesh: &Mesh) -> BTreeMap<Stuff, Vec<[u32; 3]>> {
        let mut by_stuff: BTreeMap<Stuff, Vec<[u32; 3]>> = BTreeMap::new();
        for triangle in &mesh.triangles {
            let stuff = match mesh.vertices[triangle[0] as usize].colour() {
                colour if colour.abs_diff_eq(self.cap_colour(), 1e-4) => Stuff::Cap,
                colour if colour.w > 0.5 => Stuff::Metal,
                _ => Stuff::Matte,
            };
            by_stuff.entry(stuff).or_default().push(*triangle);
        }
        by_stuff
    }

    /// Converts a vertex of a built-in mesh, giving it the UV of its colour in the palette texture.
    pub fn painted(&mut self, vertex: &Vertex) -> FileVertex {
        FileVertex { uvs: [self.palette.uv_of(vertex.colour()); 2], ..FileVertex::plain(vertex) }
    }

    fn cap_colour(&self) -> Vec4 {
        if self.has_blood { FLESH } else { ROBOT_INSIDE }.linear()
    }

    pub fn stuff(&mut self, glb: &mut Glb, stuff: Stuff) -> usize {
        // Metal is only half metallic, because a fully metallic material is black in a scene with
        // nothing to reflect.
        let (name, colour, metallic, roughness) = match stuff {
            Stuff::Cap => ("cap", self.cap_colour().with_w(1.0), 0.0, 0.5),
            Stuff::Matte | Stuff::Bare => ("matte", Vec4::ONE, 0.0, 0.8),
            Stuff::Metal => ("metal", Vec4::ONE, 0.5, 0.4),
        };
        let pbr = json!({ "baseColorFactor": colour, "metallicFactor": metallic, "roughnessFactor": roughness });
        *self.of_stuff.entry(stuff).or_insert_with(|| {
            glb.push("materials", json!({ "name": name, "pbrMetallicRoughness": pbr }))
        })
    }

    /// Writes the model's material at `index`, and returns its index in the output. A texture map is
    /// kept only if the `surface` has its UV set.
    pub fn source(
        &mut self,
        glb: &mut Glb,
        index: usize,
        surface: &Surface,
        is_double_sided: bool,
    ) -> usize {
        let sets = [surface.uv_set, surface.uv_set.and(surface.second_uv_set)];
        if let Some(&written) = self.of_source.get(&(index, sets, is_double_sided)) {
            return written;
        }
        let mut material = self.appearance.materials[index].clone();
        let name = material["name"].as_str().map_or(index.to_string(), printable);
        material["doubleSided"] = is_double_sided.into();
        // Only `KHR_materials_*` extensions are kept. Others can refer to parts of the source file that
        // are not written.
        if let Some(extensions) = material.get_mut("extensions").and_then(Value::as_object_mut) {
            extensions.retain(|extension, _| {
                let is_kept = extension.starts_with("KHR_materials_");
                self.notes.extend(
                    (!is_kept)
                        .then(|| format!("the materials' {} is left out", printable(extension))),
                );
                is_kept
            });
            glb.extensions.extend(extensions.keys().cloned());
        }
        retain_maps(&mut material, &mut |role, map| {
            let set = Some(uv_set_of(map)).filter(|&set| sets.contains(&Some(set)));
            let texture = set.and_then(|_| self.texture(glb, map["index"].as_u64()? as usize));
            let Some((set, texture)) = set.zip(texture) else {
                let cause = if set.is_none() {
                    "its texture coordinates are missing, or are a third set"
                } else {
                    "it has no PNG, JPEG or WebP image that can be read"
                };
                self.notes.insert(format!(
                    "the {} of material {name} is left out: {cause}",
                    printable(role)
                ));
                return false;
            };
            let transform = map
                .as_object_mut()
                .and_then(|fields| fields.remove("extensions"))
                .map(|mut all| all["KHR_texture_transform"].take());
            if let Some(Value::Object(mut transform)) = transform {
                transform.remove("texCoord");
                map["extensions"] = json!({ "KHR_texture_transform": transform });
                glb.extensions.insert("KHR_texture_transform".into());
            }
            map["index"] = texture.into();
            map["texCoord"] = set.into();
            true
        });
        let written = glb.push("materials", without_nulls(material));
        self.of_source.insert((index, sets, is_double_sided), written);
        written
    }

    fn texture(&mut self, glb: &mut Glb, index: usize) -> Option<usize> {
        let Self { appearance, textures, images, largest_image, .. } = self;
        *textures.entry(index).or_insert_with(|| {
            let source = appearance.textures.get(index)?;
            let image = (*images.entry(source.image?).or_insert_with_key(|&image| {
                embed(glb, &appearance.images[image], *largest_image)
            }))?;
            let mut texture = json!({ "source": image });
            if let Some(sampler) = &source.sampler {
                texture["sampler"] = glb.push("samplers", without_nulls(sampler.clone())).into();
            }
            Some(glb.push("textures", texture))
        })
    }
}

/// Adds a texture of a `picture` that was made in code.
fn embed_picture(glb: &mut Glb, Picture { width, height, rgba }: &Picture) -> usize {
    let mut png = std::io::Cursor::new(Vec::new());
    let rgb: Vec<u8> = rgba.chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect();
    image::write_buffer_with_format(
        &mut png,
        &rgb,
        *width,
        *height,
        image::ColorType::Rgb8,
        ImageFormat::Png,
    )
    .expect("writing to memory cannot fail");
    let image = embed(glb, png.get_ref(), None);
    glb.push("textures", json!({ "source": image }))
}

/// Adds an image, and returns its index, or `None` if it cannot be read. PNG and JPEG are copied, and
/// WebP becomes PNG, which every engine reads. An image is shrunk to `largest` pixels along a side,
/// unless its file is already no larger than the shrunk image would be uncompressed.
fn embed(glb: &mut Glb, bytes: &[u8], largest: Option<u32>) -> Option<usize> {
    let reader = image::ImageReader::new(std::io::Cursor::new(bytes)).with_guessed_format().ok()?;
    let shrunk_side = largest.filter(|side| bytes.len() > (4 * side * side) as usize);
    let (view, format) = match reader.format()? {
        format @ (ImageFormat::Png | ImageFormat::Jpeg) if shrunk_side.is_none() => {
            reader.into_dimensions().map(|_| (glb.view(bytes, None), format)).ok()?
        }
        _ => {
            let mut picture = reader.decode().ok()?;
            if let Some(side) = shrunk_side {
                picture =
                    picture.thumbnail_exact(side.min(picture.width()), side.min(picture.height()));
            }
            let mut png = std::io::Cursor::new(Vec::new());
            picture.write_to(&mut png, ImageFormat::Png).ok()?;
            (glb.view(png.get_ref(), None), ImageFormat::Png)
        }
    };
    Some(glb.push("images", json!({ "bufferView": view, "mimeType": format.to_mime_type() })))
}

/// Removes `null` fields. The gltf crate writes `null` for some absent fields, which glTF does not allow.
fn without_nulls(value: Value) -> Value {
    let Value::Object(fields) = value else { return value };
    fields
        .into_iter()
        .filter(|(_, field)| !field.is_null())
        .map(|(name, field)| (name, without_nulls(field)))
        .collect()
}
