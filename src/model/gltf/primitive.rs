//! One primitive of a glTF mesh, as indexed triangles.

use super::accessor;
use super::attributes::Attributes;
use super::draco::Draco;
use super::material::{Material, Materials};
use super::source::Source;
use super::variants;
use crate::geometry::{Finish, Influence, Vertex};
use crate::model::appearance::Surface;
use crate::model::primitive::{MorphTarget, Primitive};
use crate::model::skin::Palette;
use anyhow::{Result, bail};
use glam::{Vec2, Vec3, Vec4, Vec4Swizzles};
use gltf::json::Index;
use gltf::json::mesh::{self, Mode};
use gltf::json::validation::Checked::Valid;
use std::sync::Arc;

/// What a vertex counts for against the limit on geometry: its position, normal, coordinates and colour.
const COUNTED_VERTEX_BYTES: usize = 40;

#[derive(Default)]
pub struct Reader {
    materials: Materials,
    /// For each of the file's vertices, its place in the mesh being built. It is kept, and only
    /// what was used is cleared, since many small primitives can share one long list.
    places: Vec<Option<u32>>,
}

impl Reader {
    /// Gives none for a primitive without triangles, and several for one with too many joints.
    pub fn read(&mut self, source: &mut Source, json: &mesh::Primitive) -> Result<Vec<Primitive>> {
        let mut primitives = self.read_with(source, json, json.material)?;
        if let Some(material) = variants::bloodless_material(source.root, json) {
            // A material's factor and its choice of texture coordinates are part of each vertex.
            match self.read_with(source, json, Some(material)) {
                Ok(variants) => {
                    for (primitive, variant) in primitives.iter_mut().zip(variants) {
                        primitive.bloodless = Some(Box::new(variant));
                    }
                }
                Err(cause) => {
                    self.places.clear();
                    source.warn(format!("the variant bloodless is not drawn: {cause:#}"));
                }
            }
        }
        Ok(primitives)
    }

    fn read_with(
        &mut self,
        source: &mut Source,
        json: &mesh::Primitive,
        material: Option<Index<gltf::json::Material>>,
    ) -> Result<Vec<Primitive>> {
        let Valid(mut mode) = json.mode else { bail!("a primitive has an unknown mode") };
        if !matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
            source.warn(format!(
                "{} are not drawn",
                if mode == Mode::Points { "points" } else { "lines" }
            ));
            return Ok(Vec::new());
        }
        let mut material = self.materials.read(source, material)?;
        let draco = Draco::decode(source, json)?;
        let Some(attributes) = Attributes::read(source, json, draco.as_ref(), &material.uv_sets)?
        else {
            source.warn("primitives without positions are not drawn".into());
            return Ok(Vec::new());
        };
        if matches!(material.finish, Finish::Textured(_)) && attributes.uvs.is_none() {
            source.warn("textures on meshes without texture coordinates are drawn plain".into());
            material.finish = Finish::Plain;
        }
        let uv_sets = [&attributes.uvs, &attributes.second_uvs]
            .into_iter()
            .take_while(|uvs| uvs.is_some())
            .count();
        self.materials.add_pbr(source, &mut material, uv_sets);

        let vertex_count = attributes.positions.len();
        let order = match (&draco, json.indices) {
            (Some(draco), _) => {
                mode = Mode::Triangles;
                draco.indices()
            }
            (None, Some(index)) => accessor::indices(source, index)?,
            (None, None) => (0..vertex_count as u32).collect(),
        };
        if let Some(index) = order.iter().find(|&&index| index as usize >= vertex_count) {
            bail!("vertex index {index} is out of range: there are {vertex_count} vertices");
        }
        let count =
            if mode == Mode::Triangles { order.len() / 3 } else { order.len().saturating_sub(2) };
        source.spend(count as u64, size_of::<[u32; 3]>())?;
        self.places.resize(self.places.len().max(vertex_count), None);

        let mut triangles = (0..count)
            .map(|nth| corners(mode, nth).map(|corner| order[corner] as usize))
            .peekable();
        let mut primitives = Vec::new();
        while triangles.peek().is_some() {
            primitives.push(self.build(source, &attributes, &material, &mut triangles)?);
        }
        Ok(primitives)
    }

    /// Takes triangles for as long as their joints fit in one palette. Only vertices that they use
    /// are kept, so that bounds are those of the triangles.
    fn build(
        &mut self,
        source: &mut Source,
        attributes: &Attributes,
        material: &Material,
        triangles: &mut std::iter::Peekable<impl Iterator<Item = [usize; 3]>>,
    ) -> Result<Primitive> {
        let mut mesh = material.blank();
        let mut palette = Palette::default();
        // The file's index of each vertex.
        let mut originals: Vec<usize> = Vec::new();
        let offsets = attributes.targets.iter().flatten().flatten().count();
        // glTF says to ignore the tangents of a primitive that has no normals.
        let tangents = attributes.normals.as_ref().and(attributes.tangents.as_ref());
        while let Some(&corners) = triangles.peek() {
            let weights = corners.map(|corner| attributes.weights(corner));
            if let [Some(a), Some(b), Some(c)] = weights
                && !palette.has_room(&[a, b, c])
            {
                break;
            }
            triangles.next();
            let [a, b, c] = corners.map(|corner| attributes.positions[corner].xyz().as_dvec3());
            let flat = (b - a).cross(c - a).normalize_or(Vec3::Z.into()).as_vec3();
            let mut triangle = [0; 3];
            for ((place, corner), weights) in triangle.iter_mut().zip(corners).zip(weights) {
                // Without normals each face is flat, and so has vertices of its own.
                if let Some(kept) = self.places[corner].filter(|_| attributes.normals.is_some()) {
                    *place = kept;
                    continue;
                }
                source.spend(
                    1,
                    COUNTED_VERTEX_BYTES
                        + offsets * size_of::<Vec3>()
                        + weights.map_or(0, |_| size_of::<Influence>()),
                )?;
                *place = *self.places[corner].insert(originals.len() as u32);
                originals.push(corner);
                let normal = attributes
                    .normals
                    .as_ref()
                    .map_or(flat, |normals| normals[corner].xyz().normalize_or(flat));
                let uv = attributes.uvs.as_ref().map_or(Vec2::ZERO, |uvs| {
                    material.uv_transform.transform_point2(uvs[corner].xy())
                });
                let vertex = mesh.vertices.push_mut(Vertex::new(
                    attributes.positions[corner].xyz(),
                    normal,
                    uv,
                    material.colour(attributes.colour(corner)),
                ));
                if let Some(uvs) = &attributes.second_uvs {
                    vertex.second_uv = uvs[corner].xy();
                }
                if let Some(tangents) = tangents {
                    vertex.set_tangent(tangents[corner]);
                }
                mesh.influences.extend(weights.map(|weights| palette.influence(&weights)));
            }
            mesh.triangles.push(triangle);
        }
        for &original in &originals {
            self.places[original] = None;
        }

        let kept = |values: &Option<Arc<Vec<Vec4>>>| {
            values.iter().flat_map(|values| originals.iter().map(|&i| values[i].xyz())).collect()
        };
        let targets = attributes.targets.iter().map(|[positions, normals]| MorphTarget {
            positions: kept(positions),
            normals: kept(normals),
        });
        let surface = Surface {
            material: material.index,
            colour_factor: attributes
                .colour(originals[0])
                .map(|_| material.factor.unwrap_or(Vec4::ONE)),
            uv_set: attributes.uvs.as_ref().map(|_| material.uv_sets[0]),
            uv_transform: material.uv_transform,
            second_uv_set: attributes.second_uvs.as_ref().map(|_| material.uv_sets[1]),
            has_tangents: tangents.is_some(),
        };
        Ok(Primitive {
            surface: surface.into(),
            targets: targets.collect(),
            mesh: Arc::new(mesh),
            joints: palette.joints,
            is_flat: attributes.normals.is_none(),
            bloodless: None,
        })
    }
}

/// Where the corners of the `nth` triangle are in the list of indices.
fn corners(mode: Mode, nth: usize) -> [usize; 3] {
    match mode {
        // Every second triangle of a strip is listed clockwise.
        Mode::TriangleStrip => [nth, nth + 1 + nth % 2, nth + 2 - nth % 2],
        Mode::TriangleFan => [nth + 1, nth + 2, 0],
        _ => [3 * nth, 3 * nth + 1, 3 * nth + 2],
    }
}

/// How many triangles a mesh has, by the counts in the file and without reading its data.
pub fn stated_triangles(root: &gltf::json::Root, mesh: &gltf::json::Mesh) -> usize {
    let triangles = |primitive: &gltf::json::mesh::Primitive| {
        let positions = primitive.attributes.get(&Valid(gltf::json::mesh::Semantic::Positions));
        let count = root.get(primitive.indices.or(positions.copied())?)?.count.0 as usize;
        match primitive.mode {
            Valid(Mode::Triangles) => Some(count / 3),
            Valid(Mode::TriangleStrip | Mode::TriangleFan) => count.checked_sub(2),
            _ => None,
        }
    };
    mesh.primitives.iter().filter_map(triangles).fold(0, usize::saturating_add)
}
