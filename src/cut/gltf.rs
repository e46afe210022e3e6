//! A glTF file as the arrays that the cutter takes.

use super::{Asset, Error, Mesh, Node, Picture};
use crate::geometry::{Alpha, Finish, Vertex};
use crate::model::{self, Disk, Model, Moment, Placed};
use glam::{Affine3A, Mat4};
use std::path::Path;

/// An alpha-blended material counts as glass only if its alpha is below this. A more opaque
/// material gets its transparency from its texture, as leaves do.
const MOST_OPAQUE_GLASS: f32 = 0.95;

/// The default scene of a `.glb`, `.gltf` or `.vrm` file, in the file's own units and axes.
#[derive(Debug)]
pub struct Gltf {
    asset: Asset,
    model: Model,
    placed: Vec<Placed>,
    /// The inverse of each node's transform in the rest pose.
    inverse_rests: Vec<Affine3A>,
}

impl Gltf {
    /// Reads a file, and the files that it refers to. Draco and meshopt compression are decoded,
    /// but images are not.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let model =
            model::load(&Disk, path.as_ref()).map_err(|cause| Error::Load(format!("{cause:#}")))?;
        if model.nodes.len() > usize::from(u16::MAX) {
            return Err(Error::Load(format!("{} has more than 65535 nodes", model.name)));
        }
        let rest = model.pose(None);
        let nodes = model.place_nodes(&rest);
        let placed: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
        let asset = Asset::of_model(&model, &placed, &nodes);
        Ok(Self {
            asset,
            inverse_rests: nodes.iter().map(Affine3A::inverse).collect(),
            model,
            placed,
        })
    }

    /// The file's meshes and nodes, in the rest pose.
    pub fn asset(&self) -> &Asset {
        &self.asset
    }

    /// The index in [`Asset::nodes`] of the first node with this name.
    pub fn node(&self, name: &str) -> Option<usize> {
        self.model.nodes.iter().position(|node| node.name.as_deref() == Some(name))
    }

    /// The names of the file's animation clips, in order. An unnamed clip gives an empty string.
    pub fn clips(&self) -> impl Iterator<Item = &str> {
        self.model.clips.iter().map(|clip| clip.name.as_deref().unwrap_or_default())
    }

    /// The skinning matrices for [`Gib::posed`](super::Gib::posed), so many `seconds` into a
    /// looping `clip`. A clip that is `None` or out of range gives the rest pose.
    pub fn matrices(&self, clip: Option<usize>, seconds: f64) -> Vec<[f32; 16]> {
        let moment = clip.filter(|&clip| clip < self.model.clips.len()).map(|clip| {
            let seconds = seconds.rem_euclid(self.model.duration(Some(clip)));
            Moment { clip: Some(clip), seconds: if seconds.is_finite() { seconds } else { 0.0 } }
        });
        let nodes = self.model.place_nodes(&self.model.pose(moment));
        let matrix = |(node, inverse_rest): (&Affine3A, &Affine3A)| {
            // A node with a scale of zero at rest has no inverse, and gets the identity.
            let bone = Some(*node * *inverse_rest).filter(Affine3A::is_finite).unwrap_or_default();
            Mat4::from(bone).to_cols_array()
        };
        nodes.iter().zip(&self.inverse_rests).map(matrix).collect()
    }

    /// The linear RGB colour of a `vertex` of a `mesh`: the vertex colour times the material's base
    /// colour. Panics if either index is out of range.
    pub fn colour(&self, mesh: usize, vertex: usize) -> [f32; 3] {
        self.placed[mesh].mesh.vertices[vertex].colour().truncate().into()
    }

    /// Decodes the base colour texture of a `mesh`, if the mesh is textured.
    pub fn texture(&self, mesh: usize) -> Option<Picture> {
        match &self.placed.get(mesh)?.mesh.finish {
            Finish::Textured(texture) => texture.image.levels().into_owned().into_iter().next(),
            Finish::Plain | Finish::Tiled => None,
        }
    }
}

impl Asset {
    /// The asset for the `placed` meshes and the `nodes` of a `model`, in the model's own frame.
    pub(crate) fn of_model(model: &Model, placed: &[Placed], nodes: &[Affine3A]) -> Self {
        let mesh = |placed: &Placed| {
            let baked = placed.baked();
            let vertices = || baked.vertices.iter();
            let mut mesh = Mesh {
                positions: vertices().map(|vertex| vertex.position.into()).collect(),
                normals: vertices().map(|vertex| vertex.normal.into()).collect(),
                uvs: vertices().map(|vertex| vertex.uv.into()).collect(),
                node: placed.node,
                is_double_sided: baked.double_sided,
                is_glass: is_glass(model, placed),
                triangles: baked.triangles,
                ..Mesh::default()
            };
            if placed.is_skinned {
                let all = 0..mesh.positions.len();
                let influences =
                    if all.clone().any(|it| placed.weights(it).count() > 4) { 8 } else { 4 };
                for vertex in all {
                    let own = placed
                        .weights(vertex)
                        .map(|(bone, weight)| (placed.bones[bone].node, weight));
                    for (node, weight) in own.chain(std::iter::repeat((0, 0.0))).take(influences) {
                        mesh.joints.push(node as u16);
                        mesh.weights.push(weight);
                    }
                }
            }
            mesh
        };
        let node = |(node, place): (&model::Node, &Affine3A)| Node {
            parent: node.parent,
            position: place.translation.into(),
        };
        Self {
            meshes: placed.iter().map(mesh).collect(),
            nodes: model.nodes.iter().zip(nodes).map(node).collect(),
        }
    }
}

/// Whether a mesh's material is transparent all over, or is called glass.
fn is_glass(model: &Model, placed: &Placed) -> bool {
    let Some(index) = placed.surface.material else { return false };
    let Some(material) = model.appearance.materials.get(index) else { return false };
    let transmission = &material["extensions"]["KHR_materials_transmission"]["transmissionFactor"];
    let is_clear = |vertex: &Vertex| vertex.colour().w < MOST_OPAQUE_GLASS;
    (placed.mesh.alpha == Alpha::Blend && placed.mesh.vertices.iter().all(is_clear))
        || transmission.as_f64().is_some_and(|factor| factor > 0.5)
        || material["name"].as_str().is_some_and(|name| name.to_lowercase().contains("glass"))
}
