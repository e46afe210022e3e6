//! Makes the meshes that a piece is drawn and exported with.

use super::solid::{Corner, Face, Role, Solid, Tissue};
use crate::geometry::{Finish, Mesh, Vertex};
use crate::model::skin::Palette;
use crate::model::{CapRange, Inside, Look, Material, Origins, Placed};
use glam::{Vec2, Vec3};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How bright a plain cap is, beside the surface.
const PLAIN_SHADE: f32 = 0.5;

/// One look for each material of the model's that the `solid` has.
pub fn surfaces(solid: &Solid, meshes: &[Placed]) -> Vec<Look> {
    // The instances of one mesh share its material, and so can share a draw.
    let mut by_material: BTreeMap<(usize, usize, bool), Vec<&Face>> = BTreeMap::new();
    for face in &solid.faces {
        if let Some(mesh) = face.role.mesh() {
            by_material
                .entry((meshes[mesh].node, meshes[mesh].part, face.role.is_outline()))
                .or_default()
                .push(face);
        }
    }
    let mut looks = Vec::new();
    for mut faces in by_material.into_values() {
        let is_patch = |face: &Face| matches!(face.role, Role::Patch(_));
        faces.sort_by_key(|face| is_patch(face));
        let source = faces[0].role.mesh().unwrap_or_default();
        let placed = &meshes[source];
        // Until the burst, the model's own holes are open. An outline's near side would hide everything.
        let blank = Mesh { double_sided: !faces[0].role.is_outline(), ..placed.mesh.blank() };
        for Skinned { mesh, bones, corners, faces } in skinned(
            solid,
            &faces,
            &blank,
            |_| true,
            |face| face.corners.map(|corner| solid.corners[corner as usize].vertex),
        ) {
            let own_faces = faces.iter().filter(|face| !is_patch(face));
            let origins = Arc::new(Origins {
                vertices: corners.iter().map(|corner| corner.origin).collect(),
                triangles: own_faces.map(|face| face.triangle).collect(),
            });
            let mesh = Arc::new(mesh);
            let intact = match origins.triangles.len() {
                0 => None,
                count if count == faces.len() => Some(mesh.clone()),
                count => Some(Arc::new(first_triangles(&mesh, count))),
            };
            looks.push(Look::Skinned {
                mesh,
                intact,
                bones,
                material: Material::Model(source),
                origins,
            });
        }
    }
    looks
}

/// The looks of its caps. `meetings` has the piece that each cut's cap lies against.
pub fn caps(solid: &Solid, inside: Inside, meetings: &BTreeMap<u32, usize>) -> Vec<Look> {
    let cap_of = |face: &Face| match face.role {
        Role::Cap(cut, tissue) => Some((
            meetings.get(&cut).copied(),
            if inside == Inside::Flesh { tissue } else { Tissue::Muscle },
        )),
        Role::Surface(_) | Role::Outline(_) | Role::Card(_) | Role::Patch(_) => None,
    };
    let meets = |face: &Face| cap_of(face).and_then(|(piece, _)| piece);
    let tissue = |face: &Face| cap_of(face).map_or(Tissue::Muscle, |(_, tissue)| tissue);
    let mut faces: Vec<&Face> = solid.faces.iter().filter(|face| cap_of(face).is_some()).collect();
    faces.sort_by_key(|face| meets(face));
    let blank = Mesh { finish: Finish::Textured(inside.texture().clone()), ..Mesh::default() };
    let vertices = |face: &Face| {
        let corners = face.corners.map(|corner| &solid.corners[corner as usize]);
        let uvs = texture_coordinates(corners.map(|corner| corner.vertex.uv), inside, tissue(face));
        [0, 1, 2].map(|nth| {
            let Corner { vertex, albedo, .. } = corners[nth];
            let colour = if inside == Inside::Plain { albedo * PLAIN_SHADE } else { Vec3::ONE };
            Vertex::new(vertex.position, vertex.normal, uvs[nth], colour.extend(inside.polish()))
        })
    };
    let look = |Skinned { mesh, bones, corners, faces }: Skinned| {
        let mut ranges = Vec::new();
        let mut first = 0;
        for same in faces.chunk_by(|a, b| meets(a) == meets(b)) {
            ranges.extend(
                meets(same[0])
                    .map(|meets| CapRange { meets, triangles: first..first + same.len() }),
            );
            first += same.len();
        }
        Look::Skinned {
            mesh: Arc::new(mesh),
            intact: None,
            bones,
            material: Material::Cap(inside, ranges),
            origins: Arc::new(Origins {
                vertices: corners.iter().map(|corner| corner.origin).collect(),
                triangles: Vec::new(),
            }),
        }
    };
    skinned(solid, &faces, &blank, |face| tissue(face) == Tissue::Muscle, vertices)
        .into_iter()
        .map(look)
        .collect()
}

/// From a triangle's places in the plane of its cap. The scale is the same everywhere.
fn texture_coordinates(places: [Vec2; 3], inside: Inside, tissue: Tissue) -> [Vec2; 3] {
    let uvs = places.map(|place| place / Inside::TILE);
    let band = match tissue {
        Tissue::Muscle if inside != Inside::Flesh => return uvs,
        // Only the very largest cap is wider than the band.
        Tissue::Muscle => {
            return uvs.map(|uv| {
                uv.with_y((uv.y + Inside::MUSCLE_END / 2.0).clamp(0.02, Inside::MUSCLE_END - 0.02))
            });
        }
        Tissue::Skin => Inside::SKIN_MIDDLE,
        Tissue::Bone => Inside::BONE_MIDDLE,
    };
    // A triangle of skin or bone is laid along its narrow band.
    let edges = [uvs[1] - uvs[0], uvs[2] - uvs[1], uvs[0] - uvs[2]];
    let longest =
        edges.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let turn_back = longest.unwrap_or_default().normalize_or(Vec2::X) * Vec2::new(1.0, -1.0);
    let middle = uvs.iter().sum::<Vec2>() / 3.0;
    uvs.map(|uv| turn_back.rotate(uv - middle) + middle.with_y(band))
}

/// A mesh, the nodes that its joints stand for, and where its vertices and triangles came from.
struct Skinned<'a> {
    mesh: Mesh,
    bones: Vec<u32>,
    corners: Vec<&'a Corner>,
    faces: Vec<&'a Face>,
}

/// As few meshes of the `blank`'s material as the limit on joints allows. A face that `shares`
/// its corners with others gives the same `vertices` for them as they do.
fn skinned<'a>(
    solid: &'a Solid,
    faces: &[&'a Face],
    blank: &Mesh,
    shares: impl Fn(&Face) -> bool,
    vertices: impl Fn(&Face) -> [Vertex; 3],
) -> Vec<Skinned<'a>> {
    let corners_of = |face: &Face| face.corners.map(|corner| &solid.corners[corner as usize]);
    let mut meshes = Vec::new();
    let mut rest = faces.iter().copied().peekable();
    while rest.peek().is_some() {
        let mut made = Skinned {
            mesh: blank.blank(),
            bones: Vec::new(),
            corners: Vec::new(),
            faces: Vec::new(),
        };
        let mut palette = Palette::default();
        let mut places = vec![None; solid.corners.len()];
        while let Some(face) =
            rest.next_if(|face| palette.has_room(&corners_of(face).map(|corner| corner.weights)))
        {
            let (corners, vertices) =
                (corners_of(face), std::cell::LazyCell::new(|| vertices(face)));
            let triangle = [0, 1, 2].map(|nth| {
                let place =
                    if shares(face) { &mut places[face.corners[nth] as usize] } else { &mut None };
                *place.get_or_insert_with(|| {
                    made.mesh.vertices.push(vertices[nth]);
                    made.mesh.influences.push(palette.influence(&corners[nth].weights));
                    made.corners.push(corners[nth]);
                    made.corners.len() as u32 - 1
                })
            });
            made.mesh.triangles.push(triangle);
            made.faces.push(face);
        }
        meshes.push(Skinned { bones: palette.joints, ..made });
    }
    meshes
}

/// The vertices of `mesh` must be in the order in which its triangles first use them.
fn first_triangles(mesh: &Mesh, count: usize) -> Mesh {
    let triangles = mesh.triangles[..count].to_vec();
    let used = triangles.iter().flatten().max().map_or(0, |&last| last as usize + 1);
    Mesh {
        vertices: mesh.vertices[..used].to_vec(),
        influences: mesh.influences[..used].to_vec(),
        triangles,
        ..mesh.blank()
    }
}
