//! The model's own primitives, which pieces are cut from and which a script finds again in a game.

use super::primitive::MeshVertex;
use super::vertices::{FileVertex, Layout};
use crate::cut::Origin;
use crate::gibbing::Anatomy;
use crate::model::skin::{Skin, Weights};
use crate::model::{Placed, Primitive};
use glam::{Affine3A, Mat3A, Vec3};
use std::collections::BTreeMap;

/// One primitive of one node, with all of that node's instances.
pub struct Source<'a> {
    pub node: usize,
    /// The primitive's index in the node's mesh.
    pub place: usize,
    pub primitive: &'a Primitive,
    pub skin: Option<&'a Skin>,
    /// For each instance, the transform from the primitive's frame to the node's. A node with no
    /// instancing has one identity.
    pub instances: Vec<Affine3A>,
    /// Whether the primitive was given to the cutter. It is false for a node that the user left out.
    pub is_cut: bool,
}

/// One of the meshes that the cutter was given.
pub struct Instance<'a> {
    /// The index of the mesh's primitive in [`Sources::all`].
    pub source: usize,
    pub placed: &'a Placed,
    /// The instance's transform, from the primitive's frame to the node's.
    pub transform: Affine3A,
}

pub struct Sources<'a> {
    pub anatomy: &'a Anatomy,
    /// Every primitive of the model, in the order of its nodes.
    pub all: Vec<Source<'a>>,
    /// The meshes that the cutter was given, indexed by the `mesh` of an [`Origin`].
    instances: Vec<Instance<'a>>,
}

impl<'a> Sources<'a> {
    /// Lists the model's primitives. Without `has_blood`, they take the materials of the model's
    /// variant `bloodless`, if it has one.
    pub fn new(anatomy: &'a Anatomy, has_blood: bool) -> Self {
        let model = &anatomy.model;
        let mut all = Vec::new();
        let mut places = BTreeMap::new();
        for (index, node) in model.nodes.iter().enumerate() {
            for (place, primitive) in model.parts(node).iter().enumerate() {
                let primitive =
                    primitive.bloodless.as_deref().filter(|_| !has_blood).unwrap_or(primitive);
                let skin = model.skin_of(node, primitive);
                let is_single = node.instances.is_empty() || skin.is_some();
                let instances =
                    if is_single { vec![Affine3A::IDENTITY] } else { node.instances.clone() };
                places.insert((index, place), all.len());
                all.push(Source { node: index, place, primitive, skin, instances, is_cut: false });
            }
        }
        let mut instances = Vec::new();
        for copies in
            anatomy.meshes_shown(has_blood).chunk_by(|a, b| (a.node, a.part) == (b.node, b.part))
        {
            let source = places[&(copies[0].node, copies[0].part)];
            all[source].is_cut = true;
            let placed = copies.iter().zip(all[source].instances.iter().cycle());
            instances.extend(placed.map(|(placed, &transform)| Instance {
                source,
                placed,
                transform,
            }));
        }
        Self { anatomy, all, instances }
    }

    /// The mesh with this index among the meshes that the cutter was given.
    pub fn instance(&self, mesh: usize) -> &Instance<'a> {
        &self.instances[mesh]
    }

    /// The point of the model's surface at an `origin`, in its node's frame and before any morph.
    pub fn vertex_at(&self, origin: &Origin) -> MeshVertex {
        let instance = self.instance(origin.mesh as usize);
        self.all[instance.source].vertex(instance.transform, &Vec::from_iter(origin.shares()))
    }

    /// The linear part of the rest pose's skinning matrix at an `origin`, from the node's frame to the model's.
    pub fn linear_map_at(&self, origin: &Origin) -> Mat3A {
        let Instance { placed, transform, .. } = self.instance(origin.mesh as usize);
        let of_vertex = |vertex: usize| -> Mat3A {
            let bones = placed.weights(vertex);
            bones.map(|(bone, weight)| placed.bones[bone].transform.matrix3 * weight).sum()
        };
        origin.blend(of_vertex) * inverse_or_identity(*transform).matrix3
    }
}

impl Source<'_> {
    pub fn triangles(&self) -> usize {
        self.primitive.mesh.triangles.len() * self.instances.len()
    }

    pub fn layout(&self) -> Layout {
        Layout::of_surface(&self.primitive.surface, self.primitive.mesh.alpha)
    }

    /// A blend of the primitive's vertices by their `shares`, moved by an `instance`'s transform.
    pub fn vertex(&self, instance: Affine3A, shares: &[(usize, f32)]) -> MeshVertex {
        let Primitive { mesh, surface, joints, targets, .. } = self.primitive;
        let normal_map = inverse_or_identity(instance).matrix3.transpose();
        let handedness = instance.matrix3.determinant().signum();
        let mut own = FileVertex::default();
        for &(vertex, share) in shares {
            let next = FileVertex::without_material(&mesh.vertices[vertex], surface);
            own.position += instance.transform_point3(next.position) * share;
            own.normal += normal_map * next.normal * share;
            let tangent = instance.transform_vector3(next.tangent.truncate());
            own.tangent += tangent.extend(next.tangent.w * handedness) * share;
            own.uvs = [0, 1].map(|set| own.uvs[set] + next.uvs[set] * share);
            own.colour += next.colour * share;
        }
        let weights = shares.iter().flat_map(|&(vertex, share)| {
            let influence = mesh.influences.get(vertex).into_iter();
            let pairs = influence.flat_map(|it| it.joints.into_iter().zip(it.weights));
            let moving = pairs.filter(|(_, weight)| *weight > 0.0);
            moving.map(move |(joint, weight)| (joints[usize::from(joint)], weight * share))
        });
        let offset = |offsets: &[Vec3]| -> Vec3 {
            let of_vertex = |vertex: usize| offsets.get(vertex).copied().unwrap_or_default();
            shares.iter().map(|&(vertex, share)| of_vertex(vertex) * share).sum()
        };
        let morphs = targets.iter().map(|target| {
            [
                instance.transform_vector3(offset(&target.positions)),
                normal_map * offset(&target.normals),
            ]
        });
        MeshVertex {
            own,
            weights: if self.skin.is_some() { Weights::new(weights) } else { Weights::of_one(0) },
            morphs: morphs.collect(),
        }
    }
}

/// The inverse of a transform, or the identity if it has none, as for a node with zero scale.
pub fn inverse_or_identity(transform: Affine3A) -> Affine3A {
    let has_size = transform.matrix3.determinant() != 0.0;
    if has_size && transform.inverse().is_finite() {
        transform.inverse()
    } else {
        Affine3A::IDENTITY
    }
}
