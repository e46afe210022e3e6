//! The files of rigid pieces: a figure's gibs, generic gibs, and the casings.

use super::glb::{Glb, distinct};
use super::materials::{Materials, Stuff};
use super::sources::inverse_or_identity;
use super::vertices::{Bounds, FileVertex, Layout};
use super::{Export, burst};
use crate::geometry::shapes::gibs::bloodless;
use crate::gibbing::{CapRange, Inside, Material, PiecePart};
use crate::model::Placed;
use crate::model::appearance::Appearance;
use crate::rotation::Convention;
use crate::sim::debris::Debris;
use crate::sim::{METRES_PER_UNIT, Shape};
use glam::{Affine3A, Mat3A, Vec3, Vec4};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// The real lengths of a 5.56 mm case and a fired 12-gauge shell, in metres. The arena draws its
/// casings far larger, so that they can be seen.
const BRASS_LENGTH: f32 = 0.045;
const SHELL_LENGTH: f32 = 0.07;

/// One piece, ready to be written.
pub struct PieceNode {
    pub name: String,
    pub centre: Vec3,
    pub parts: Vec<PiecePart>,
    pub shape: NodeShape,
    pub extras: Value,
}

/// What physics needs of a piece, in its node's frame.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct NodeShape {
    pub inner_radius: f32,
    outer_radius: f32,
    pub inertia: PrincipalInertia,
    /// For each face that the piece can lie on, the outward normal in xyz, and in w the face's distance
    /// from the piece's centre.
    pub sides: Vec<Vec4>,
    pub bounds: Bounds,
}

/// A piece's principal moments of inertia for a mass of 1, and its principal axes.
#[derive(Serialize)]
pub struct PrincipalInertia {
    pub moments: Vec3,
    pub axes: [Vec3; 3],
}

/// The figure's pieces, with the glTF extras that the rigid and the skinned export have in common.
pub fn describe(export: &Export) -> Vec<PieceNode> {
    let (model, anatomy) = (&export.figure, &export.figure.anatomy);
    let shapes = &model.figure.shapes;
    let volume: f32 = shapes.iter().map(|shape| shape.volume()).sum();
    let joint_names =
        Vec::from_iter(anatomy.pieces.iter().map(|&(joint, _)| anatomy.name_of(joint)));
    let piece_node = |(piece, name): (usize, String)| {
        let (joint, rest) = anatomy.pieces[piece];
        let centre = anatomy.to_model.transform_point3(rest.position);
        let in_joint =
            inverse_or_identity(anatomy.nodes[joint]) * Affine3A::from_translation(centre);
        let (scale, rotation, translation) = in_joint.to_scale_rotation_translation();
        let parts = model.parts(piece, export.physics.blood);

        let to_node = (anatomy.to_model * rest.affine()).matrix3;
        let shape = NodeShape::new(&shapes[piece], to_node, &parts, centre);
        let mut extras = json!(shape);
        extras["joint"] = joint_names[piece].as_str().into();
        extras["node"] = anatomy.model.nodes[joint].number.into();
        extras["pose"] =
            json!({ "translation": translation, "rotation": rotation.normalize(), "scale": scale });
        extras["mass"] = (shapes[piece].volume() / volume).into();
        extras["parent"] = json!(model.figure.parents[piece]);
        extras["vital"] = model.figure.is_vital[piece].into();
        extras["bleeds"] =
            (model.insides[piece].shown(export.physics.blood) == Inside::Flesh).into();
        PieceNode { name, centre, parts, shape, extras }
    };
    distinct(joint_names.iter().map(String::as_str))
        .into_iter()
        .enumerate()
        .map(piece_node)
        .collect()
}

/// Returns a .glb with one rigid node for each piece, in the model's rest pose, and the clip `burst`.
pub fn rigid(export: &Export, pieces: &[PieceNode], notes: &mut Vec<String>) -> Vec<u8> {
    let anatomy = &export.figure.anatomy;
    let mut glb = Glb::new(anatomy.model.appearance.copyright.as_deref());
    let mut materials = Materials::new(&anatomy.model.appearance, export.physics.blood);
    for piece in pieces {
        let node =
            add_node(&mut glb, &mut materials, piece, anatomy.meshes_shown(export.physics.blood));
        glb.json["nodes"][node]["extras"]["caps"] = caps(&piece.parts);
    }
    glb.clip("burst", burst::KEYS_PER_SECOND as f32, burst::tracks(export));
    notes.extend(materials.finish(&mut glb));
    glb.finish(0..pieces.len())
}

/// The nodes `brass` and `shell`.
pub fn casings() -> Vec<PieceNode> {
    vec![
        built_in("brass".into(), Debris::BRASS, Some(BRASS_LENGTH), true),
        built_in("shell".into(), Debris::SHELL, Some(SHELL_LENGTH), true),
    ]
}

/// The generic gibs, which the arena throws when it has no figure.
pub fn generic(has_blood: bool) -> Vec<PieceNode> {
    let shapes: BTreeSet<usize> = Debris::standard().explosion.iter().flatten().copied().collect();
    let numbered = shapes.into_iter().zip(1..);
    numbered
        .map(|(shape, number)| built_in(format!("gib_{number}"), shape, None, has_blood))
        .collect()
}

/// A piece made from a shape of the standard debris, in metres and centred on the origin. If `length`
/// is given, the longest side is scaled to it.
fn built_in(name: String, shape: usize, length: Option<f32>, has_blood: bool) -> PieceNode {
    let debris = Debris::standard();
    let (_, hull) = &debris.shapes[shape];
    // This is the standard mesh, because the casings that the arena draws have more sides than a game needs.
    let mut mesh = Debris::STANDARD_MESHES[shape]();
    mesh.recentre(hull.centre(), 1.0);
    let Bounds { min, max } = Bounds::around(mesh.positions());
    let scale = length.map_or(METRES_PER_UNIT, |length| length / (max - min).max_element());
    let to_file = Mat3A::from(Convention::QUAKE.axis_map(&Convention::THREEJS)) * scale;
    let parts = vec![PiecePart {
        mesh: if has_blood { mesh } else { bloodless(&mesh) }.transformed(to_file).into(),
        material: Material::BuiltIn,
        origins: Default::default(),
    }];
    let shape = NodeShape::new(hull, to_file, &parts, Vec3::ZERO);
    PieceNode { name, centre: Vec3::ZERO, parts, extras: json!(shape), shape }
}

/// A file of built-in `pieces`.
pub fn loose(pieces: &[PieceNode], has_blood: bool) -> Vec<u8> {
    let mut glb = Glb::new(None);
    let appearance = Appearance::default();
    let mut materials = Materials::new(&appearance, has_blood);
    for piece in pieces {
        add_node(&mut glb, &mut materials, piece, &[]);
    }
    materials.finish(&mut glb);
    glb.finish(0..pieces.len())
}

fn add_node(
    glb: &mut Glb,
    materials: &mut Materials,
    piece: &PieceNode,
    meshes: &[Placed],
) -> usize {
    let PieceNode { name, centre, parts, extras, .. } = piece;
    let primitives: Vec<Value> =
        parts.iter().flat_map(|part| primitives(glb, materials, part, *centre, meshes)).collect();
    let mesh = glb.push("meshes", json!({ "name": name, "primitives": primitives }));
    glb.push(
        "nodes",
        json!({ "name": name, "mesh": mesh, "translation": centre, "extras": extras }),
    )
}

/// Writes a `part` as glTF primitives, with `centre` as their origin. A cut part gives one primitive,
/// and a built-in mesh gives one for each stock material.
fn primitives(
    glb: &mut Glb,
    materials: &mut Materials,
    part: &PiecePart,
    centre: Vec3,
    meshes: &[Placed],
) -> Vec<Value> {
    let mesh = &part.mesh;
    let (mut vertices, layout, draws): (Vec<FileVertex>, _, Vec<_>) = match part.material {
        Material::BuiltIn => (
            mesh.vertices.iter().map(|vertex| materials.painted(vertex)).collect(),
            Layout::textured(),
            materials
                .by_stuff(mesh)
                .into_iter()
                .map(|(stuff, triangles)| (materials.stuff(glb, stuff), triangles))
                .collect(),
        ),
        Material::Cap(inside, _) => (
            mesh.vertices.iter().map(FileVertex::plain).collect(),
            Layout::of_cap(inside),
            vec![(materials.cap(glb, inside), mesh.triangles.clone())],
        ),
        Material::Model(source) => {
            let surface = &meshes[source].surface;
            let material = match surface.material {
                Some(index) => materials.source(glb, index, surface, mesh.double_sided),
                None => materials.stuff(glb, Stuff::Bare),
            };
            let vertices =
                mesh.vertices.iter().map(|vertex| FileVertex::without_material(vertex, surface));
            (
                vertices.collect(),
                Layout::of_surface(surface, mesh.alpha),
                vec![(material, mesh.triangles.clone())],
            )
        }
    };
    vertices.iter_mut().for_each(|vertex| vertex.position -= centre);
    let attributes = layout.write(glb, &vertices);
    let primitive = |(material, triangles): (usize, Vec<[u32; 3]>)| json!({ "attributes": attributes, "indices": glb.indices(&triangles), "material": material });
    draws.into_iter().map(primitive).collect()
}

/// For each of a piece's caps, its primitive, its range of triangles, and the piece that it lies against.
fn caps(parts: &[PiecePart]) -> Value {
    let mut caps = Vec::new();
    for (primitive, part) in parts.iter().enumerate() {
        if let Material::Cap(_, ranges) = &part.material {
            caps.extend(ranges.iter().map(|CapRange { meets, triangles }| {
                json!({ "meets": meets, "primitive": primitive, "first": triangles.start, "count": triangles.len() })
            }));
        }
    }
    caps.into()
}

impl NodeShape {
    /// `to_node` takes the `shape` to the node's frame, and must be a rotation with a uniform scale.
    fn new(shape: &Shape, to_node: Mat3A, parts: &[PiecePart], centre: Vec3) -> Self {
        let scale = to_node.x_axis.length();
        let turned = |direction: Vec3| (to_node * direction).normalize();
        let points = parts.iter().flat_map(|part| part.mesh.positions());
        Self {
            inner_radius: shape.inner_radius() * scale,
            outer_radius: shape.outer_radius() * scale,
            inertia: PrincipalInertia {
                moments: shape.inertia().moments() * scale * scale,
                axes: shape.inertia().axes().map(turned),
            },
            sides: shape
                .sides()
                .map(|(normal, height)| turned(normal).extend(height * scale))
                .collect(),
            bounds: Bounds::around(points.map(|point| point - centre)),
        }
    }
}
