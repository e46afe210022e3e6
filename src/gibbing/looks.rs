//! Makes the meshes that a piece is drawn and exported with.

use super::Inside;
use super::attributes::PosedAttributes;
use crate::cut::{GibMesh, Origin, Role, Tissue};
use crate::geometry::{Alpha, Finish, Mesh, Vertex};
use crate::model::distant_triangles;
use crate::model::skin::{Palette, Weights};
use glam::{Vec2, Vec3};
use std::collections::BTreeMap;
use std::sync::Arc;

/// How bright a plain cap is, relative to the surface around it.
const PLAIN_SHADE: f32 = 0.5;

/// A skinned mesh with one material, which is part of a piece.
#[derive(Clone, Debug)]
pub struct Look {
    pub mesh: Arc<Mesh>,
    /// The part of the mesh that the model came with, which is all that shows while the figure is whole.
    pub intact: Option<Arc<Mesh>>,
    /// A simpler version for far away, which strays from the mesh by at most [`Look::DISTANT_ERROR`].
    pub distant: Option<Arc<Mesh>>,
    /// The model's node for each joint index that the mesh uses.
    pub bones: Vec<u32>,
    pub material: Material,
    pub origins: Arc<Origins>,
}

impl Look {
    /// The largest error of a distant mesh, in the figure's units.
    pub const DISTANT_ERROR: f32 = 0.5;
}

#[derive(Clone, Debug)]
pub enum Material {
    /// Only vertex colours.
    BuiltIn,
    /// The material of the mesh at this index in [`Anatomy::meshes_shown`](super::Anatomy::meshes_shown).
    Model(usize),
    Cap(Inside, Vec<CapRange>),
}

/// The triangles of a piece's caps that lie against one other piece.
#[derive(Clone, Debug)]
pub struct CapRange {
    pub meets: usize,
    pub triangles: std::ops::Range<usize>,
}

/// Where the vertices and triangles of one mesh of a piece came from.
#[derive(Debug, Default)]
pub struct Origins {
    pub vertices: Vec<Origin>,
    /// For each of the model's own triangles, its index in its placed mesh. The patches that close holes follow those
    /// triangles, and like caps have no entry.
    pub triangles: Vec<u32>,
}

/// The meshes of a piece, without blood and with it. `meetings` maps each cut's id to the piece on the
/// other side of that cut.
pub fn of(
    arrays: &GibMesh,
    attributes: &PosedAttributes,
    inside: Inside,
    meetings: &BTreeMap<u32, usize>,
) -> [Vec<Look>; 2] {
    let bloody = in_one_state(arrays, attributes, inside, meetings, true);
    if attributes.bloodless().is_some() {
        return [in_one_state(arrays, attributes, inside, meetings, false), bloody];
    }
    // If the model has no variant `bloodless`, only the caps differ, so both lists share the surface meshes.
    let surfaces =
        bloody.iter().filter(|look| !matches!(look.material, Material::Cap(..))).cloned();
    [surfaces.chain(caps(arrays, attributes, inside.shown(false), meetings)).collect(), bloody]
}

/// The meshes of a piece for one blood setting. `meetings` maps each cut's id to the piece on the other
/// side of that cut.
pub fn in_one_state(
    arrays: &GibMesh,
    attributes: &PosedAttributes,
    inside: Inside,
    meetings: &BTreeMap<u32, usize>,
    has_blood: bool,
) -> Vec<Look> {
    let variant = attributes.bloodless().filter(|_| !has_blood);
    let attributes = variant.as_ref().unwrap_or(attributes);
    [surfaces(arrays, attributes), caps(arrays, attributes, inside.shown(has_blood), meetings)]
        .concat()
}

/// Gives a low-detail mesh to each of a piece's surfaces that has no patches. `scale` is the length of
/// one of the meshes' units, in the figure's units.
pub fn add_distant([bloodless, usual]: &mut [Vec<Look>; 2], scale: f32) {
    for (bloodless, usual) in bloodless.iter_mut().zip(usual) {
        if usual.intact.as_ref().is_some_and(|intact| Arc::ptr_eq(intact, &usual.mesh))
            && let Some(triangles) = distant_triangles(&usual.mesh, Look::DISTANT_ERROR / scale)
        {
            for look in [bloodless, usual] {
                let triangles = triangles.clone();
                look.distant = Some(Arc::new(Mesh { triangles, ..Mesh::clone(&look.mesh) }));
            }
        }
    }
}

/// One triangle of a piece.
#[derive(Clone, Copy)]
struct Face {
    /// The triangle's index among the piece's triangles.
    index: usize,
    role: Role,
}

/// A piece's triangles, sorted by role so that the patches over holes follow the model's own triangles.
fn faces(arrays: &GibMesh) -> impl Iterator<Item = Face> {
    let submeshes = arrays.submeshes.iter();
    submeshes.flat_map(|it| it.triangles.clone().map(|index| Face { index, role: it.role }))
}

/// One look for each material of the model's that a piece has.
fn surfaces(arrays: &GibMesh, attributes: &PosedAttributes) -> Vec<Look> {
    let meshes = attributes.meshes();
    let is_outline = |face: &Face| matches!(face.role, Role::Outline(_));
    // The instances of one mesh share its material, and so can share a draw call.
    let mut by_material: BTreeMap<(usize, usize, bool), Vec<Face>> = BTreeMap::new();
    for face in faces(arrays) {
        if let Some(mesh) = face.role.mesh() {
            let material = (meshes[mesh].node, meshes[mesh].part, is_outline(&face));
            by_material.entry(material).or_default().push(face);
        }
    }
    let vertices =
        |face: Face| arrays.triangles[face.index].map(|it| attributes.vertex(arrays, it as usize));
    let is_watertight =
        arrays.submeshes.iter().all(|it| matches!(it.role, Role::Surface(_) | Role::Cap(..)));
    let mut looks = Vec::new();
    for faces in by_material.into_values() {
        let source = faces[0].role.mesh().unwrap_or_default();
        let own = meshes[source].mesh.blank();
        let blank = if is_watertight && own.alpha == Alpha::Opaque {
            // No triangle of this mesh is ever seen from behind, so back faces can be culled.
            Mesh { double_sided: false, is_open: false, ..own }
        } else {
            // The model's own holes are open until the burst, so the mesh is drawn two-sided. An inverted-hull
            // outline is not, because its near side would hide everything.
            Mesh { double_sided: !is_outline(&faces[0]), is_open: true, ..own }
        };
        for Skinned { mesh, bones, origins, faces } in
            skinned(arrays, &faces, &blank, |_| true, vertices)
        {
            let own_faces = faces.iter().filter(|face| !matches!(face.role, Role::Patch(_)));
            let origins = Arc::new(Origins {
                vertices: origins,
                triangles: own_faces.map(|face| arrays.source_triangles[face.index]).collect(),
            });
            let mesh = Arc::new(mesh);
            let intact = match origins.triangles.len() {
                0 => None,
                count if count == faces.len() => Some(mesh.clone()),
                count => Some(Arc::new(first_triangles(&mesh, count))),
            };
            looks.push(Look {
                mesh,
                intact,
                distant: None,
                bones,
                material: Material::Model(source),
                origins,
            });
        }
    }
    looks
}

fn caps(
    arrays: &GibMesh,
    attributes: &PosedAttributes,
    inside: Inside,
    meetings: &BTreeMap<u32, usize>,
) -> Vec<Look> {
    let cap_of = |face: Face| match face.role {
        Role::Cap(cut, tissue) => Some((
            meetings.get(&cut).copied(),
            if inside == Inside::Flesh { tissue } else { Tissue::Muscle },
        )),
        Role::Surface(_) | Role::Outline(_) | Role::Card(_) | Role::Patch(_) => None,
    };
    let meets = |face: Face| cap_of(face).and_then(|(piece, _)| piece);
    let tissue = |face: Face| cap_of(face).map_or(Tissue::Muscle, |(_, tissue)| tissue);
    let mut faces: Vec<Face> = faces(arrays).filter(|&face| cap_of(face).is_some()).collect();
    faces.sort_by_key(|&face| meets(face));
    let blank = Mesh { finish: Finish::Textured(inside.texture().clone()), ..Mesh::default() };
    let vertices = |face: Face| {
        let corners = arrays.triangles[face.index].map(|index| index as usize);
        let places = corners.map(|it| Vec2::from(arrays.uvs[it]) * attributes.scale());
        let uvs = texture_coordinates(places, inside, tissue(face));
        [0, 1, 2].map(|nth| {
            let corner = corners[nth];
            let colour = if inside == Inside::Plain {
                attributes.albedo(&arrays.origins[corner]) * PLAIN_SHADE
            } else {
                Vec3::ONE
            };
            let [position, normal] =
                [&arrays.positions, &arrays.normals].map(|it| it[corner].into());
            Vertex::new(position, normal, uvs[nth], colour.extend(inside.polish()))
        })
    };
    let look = |Skinned { mesh, bones, origins, faces }: Skinned| {
        let mut ranges = Vec::new();
        let mut first = 0;
        for same in faces.chunk_by(|&a, &b| meets(a) == meets(b)) {
            ranges.extend(
                meets(same[0])
                    .map(|meets| CapRange { meets, triangles: first..first + same.len() }),
            );
            first += same.len();
        }
        Look {
            mesh: Arc::new(mesh),
            intact: None,
            distant: None,
            bones,
            material: Material::Cap(inside, ranges),
            origins: Arc::new(Origins { vertices: origins, triangles: Vec::new() }),
        }
    };
    skinned(arrays, &faces, &blank, |face| tissue(face) == Tissue::Muscle, vertices)
        .into_iter()
        .map(look)
        .collect()
}

/// The UVs of a cap's triangle, from its corners' positions in the cap's plane. The texel density is the same everywhere.
fn texture_coordinates(places: [Vec2; 3], inside: Inside, tissue: Tissue) -> [Vec2; 3] {
    let uvs = places.map(|place| place / Inside::TILE);
    let band = match tissue {
        Tissue::Muscle if inside != Inside::Flesh => return uvs,
        // The clamp keeps v within the texture's band of muscle. Only the very largest cap is wider
        // than that band.
        Tissue::Muscle => {
            return uvs.map(|uv| {
                uv.with_y((uv.y + Inside::MUSCLE_END / 2.0).clamp(0.02, Inside::MUSCLE_END - 0.02))
            });
        }
        Tissue::Skin => Inside::SKIN_MIDDLE,
        Tissue::Bone => Inside::BONE_MIDDLE,
    };
    // A triangle of skin or bone is turned so that its longest edge lies along that tissue's narrow
    // band of the texture.
    let edges = [uvs[1] - uvs[0], uvs[2] - uvs[1], uvs[0] - uvs[2]];
    let longest =
        edges.into_iter().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let turn_back = longest.unwrap_or_default().normalize_or(Vec2::X) * Vec2::new(1.0, -1.0);
    let middle = uvs.iter().sum::<Vec2>() / 3.0;
    uvs.map(|uv| turn_back.rotate(uv - middle) + middle.with_y(band))
}

/// A mesh, the nodes that its joints stand for, and where its vertices and triangles came from.
struct Skinned {
    mesh: Mesh,
    bones: Vec<u32>,
    origins: Vec<Origin>,
    faces: Vec<Face>,
}

/// Builds skinned meshes from `faces`, in the material of `blank`. A new mesh starts whenever the bone
/// palette is full. Faces for which `shares` is true share their vertices, so `vertices` must give them
/// the same value for a common corner.
fn skinned(
    arrays: &GibMesh,
    faces: &[Face],
    blank: &Mesh,
    shares: impl Fn(Face) -> bool,
    vertices: impl Fn(Face) -> [Vertex; 3],
) -> Vec<Skinned> {
    let influences = arrays.joints.len() / arrays.positions.len();
    let weights_of = |corner: u32| {
        let places = corner as usize * influences..(corner as usize + 1) * influences;
        Weights::new(places.map(|it| (arrays.joints[it].into(), arrays.weights[it])))
    };
    let mut meshes = Vec::new();
    let mut rest = faces.iter().copied().peekable();
    while rest.peek().is_some() {
        let mut made = Skinned {
            mesh: blank.blank(),
            bones: Vec::new(),
            origins: Vec::new(),
            faces: Vec::new(),
        };
        let mut palette = Palette::default();
        let mut places = vec![None; arrays.positions.len()];
        while let Some(face) = rest.next_if(|face| {
            palette.has_room_for_any()
                || palette.has_room(&arrays.triangles[face.index].map(weights_of))
        }) {
            let (corners, vertices) =
                (arrays.triangles[face.index], std::cell::LazyCell::new(|| vertices(face)));
            let triangle = [0, 1, 2].map(|nth| {
                let place =
                    if shares(face) { &mut places[corners[nth] as usize] } else { &mut None };
                *place.get_or_insert_with(|| {
                    made.mesh.vertices.push(vertices[nth]);
                    made.mesh.influences.push(palette.influence(&weights_of(corners[nth])));
                    made.origins.push(arrays.origins[corners[nth] as usize]);
                    made.origins.len() as u32 - 1
                })
            });
            made.mesh.triangles.push(triangle);
            made.faces.push(face);
        }
        meshes.push(Skinned { bones: palette.joints, ..made });
    }
    meshes
}

/// The first `count` triangles of a `mesh`, whose vertices must be in the order in which its triangles first use them.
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
