//! One primitive of a glTF mesh, as indexed triangles.

use super::accessor;
use super::material::Materials;
use super::source::Source;
use crate::geometry::{Finish, Mesh, Vertex};
use anyhow::{Result, bail, ensure};
use glam::{Vec2, Vec3, Vec4Swizzles};
use gltf::json::accessor::Type;
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked::Valid;

/// Gives nothing for a primitive without triangles.
pub fn read(
    source: &mut Source,
    materials: &mut Materials,
    primitive: &Primitive,
) -> Result<Option<Mesh>> {
    let Valid(mode) = primitive.mode else { bail!("a primitive has an unknown mode") };
    if !matches!(mode, Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan) {
        source.warn(format!(
            "{} are not drawn",
            if mode == Mode::Points { "points" } else { "lines" }
        ));
        return Ok(None);
    }
    if primitive.targets.as_ref().is_some_and(|targets| !targets.is_empty()) {
        source.warn("morph targets are not applied: such meshes keep their base shape".into());
    }
    let mut material = materials.read(source, primitive.material)?;
    let attribute = |semantic: Semantic, types: &[Type]| {
        primitive
            .attributes
            .get(&Valid(semantic))
            .map(|&index| accessor::vectors(source, index, types))
            .transpose()
    };
    let Some(positions) = attribute(Semantic::Positions, &[Type::Vec3])? else {
        source.warn("primitives without positions are not drawn".into());
        return Ok(None);
    };
    let normals = attribute(Semantic::Normals, &[Type::Vec3])?;
    let colours = attribute(Semantic::Colors(0), &[Type::Vec3, Type::Vec4])?;
    let is_textured = matches!(material.finish, Finish::Textured(_));
    let uvs = if is_textured {
        attribute(Semantic::TexCoords(material.uv_set), &[Type::Vec2])?
    } else {
        None
    };
    for values in [&normals, &colours, &uvs].into_iter().flatten() {
        ensure!(
            values.len() >= positions.len(),
            "an attribute has {} values for {} vertices",
            values.len(),
            positions.len()
        );
    }
    if is_textured && uvs.is_none() {
        source.warn("textures on meshes without texture coordinates are drawn plain".into());
        material.finish = Finish::Plain;
    }

    let order = match primitive.indices {
        Some(index) => accessor::indices(source, index)?,
        None => (0..positions.len() as u32).collect(),
    };
    if let Some(index) = order.iter().find(|&&index| index as usize >= positions.len()) {
        bail!("vertex index {index} is out of range: there are {} vertices", positions.len());
    }
    let count =
        if mode == Mode::Triangles { order.len() / 3 } else { order.len().saturating_sub(2) };
    source.spend(count as u64, size_of::<[u32; 3]>())?;
    source.spend(
        if normals.is_some() { positions.len() } else { 3 * count } as u64,
        size_of::<Vertex>(),
    )?;

    // Only vertices that a triangle uses are kept, so that bounds are those of the triangles.
    let mut kept: Vec<Option<u32>> = vec![None; positions.len()];
    let mut vertices = Vec::new();
    let triangle = |nth: usize| {
        let corners = corners(mode, nth).map(|corner| order[corner] as usize);
        let [a, b, c] = corners.map(|i| positions[i].xyz().as_dvec3());
        let flat = (b - a).cross(c - a).normalize_or(Vec3::Z.into()).as_vec3();
        corners.map(|i| {
            // Without normals each face is flat, and so has vertices of its own.
            kept[i].filter(|_| normals.is_some()).unwrap_or_else(|| {
                let normal =
                    normals.as_ref().map_or(flat, |normals| normals[i].xyz().normalize_or(flat));
                let uv = uvs
                    .as_ref()
                    .map_or(Vec2::ZERO, |uvs| material.uv_transform.transform_point2(uvs[i].xy()));
                let colour = material.colour(colours.as_ref().map(|colours| colours[i].xyz()));
                vertices.push(Vertex::new(positions[i].xyz(), normal, uv, colour.extend(0.0)));
                *kept[i].insert(vertices.len() as u32 - 1)
            })
        })
    };
    let triangles = (0..count).map(triangle).collect();
    Ok((count > 0).then_some(Mesh {
        vertices,
        triangles,
        finish: material.finish,
        double_sided: material.double_sided,
    }))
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
