//! A scene graph: nodes with a translation, a quaternion and a scale, which children inherit.

use super::Placement;
use super::appearance::Appearance;
use super::clip::Clip;
use super::placed::{Bone, Placed};
use super::primitive::Primitive;
use super::skin::Skin;
use crate::geometry::Mesh;
use crate::text::printable;
use glam::{Affine3A, Quat, Vec3};
use std::collections::HashMap;
use std::sync::Arc;

/// From a node's frame to its parent's: scale, rotate, translate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
    /// The axes along which `scale` acts. Only a node given as a sheared matrix turns them.
    pub scale_axes: Quat,
}

impl Transform {
    pub const IDENTITY: Self = Self {
        translation: Vec3::ZERO,
        rotation: Quat::IDENTITY,
        scale: Vec3::ONE,
        scale_axes: Quat::IDENTITY,
    };

    pub fn affine(&self) -> Affine3A {
        let (rotation, first_rotation) =
            (self.rotation * self.scale_axes, self.scale_axes.inverse());
        Placement { rotation, first_rotation, position: self.translation, scale: self.scale }
            .affine()
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    /// Its index in the file.
    pub number: usize,
    pub name: Option<String>,
    /// Always earlier in the model's list, so one pass places every node and nothing recurses.
    pub parent: Option<usize>,
    pub depth: usize,
    pub rest: Transform,
    pub mesh: Option<usize>,
    pub skin: Option<usize>,
    /// Of its mesh's morph targets, at rest.
    pub weights: Vec<f32>,
    /// Where its mesh is repeated, in its own frame. With none, the mesh is there once.
    pub instances: Vec<Affine3A>,
}

/// What clips change.
#[derive(Clone, Debug)]
pub struct Pose {
    /// For each node.
    pub transforms: Vec<Transform>,
    /// For the nodes whose morph weights are not those at rest.
    pub weights: HashMap<usize, Vec<f32>>,
}

impl Node {
    /// An empty one at the model's origin, with no parent.
    pub fn named(number: usize, name: &str) -> Self {
        Self {
            number,
            name: Some(name.into()),
            parent: None,
            depth: 0,
            rest: Transform::IDENTITY,
            mesh: None,
            skin: None,
            weights: Vec::new(),
            instances: Vec::new(),
        }
    }

    /// Its name, safe to print on one line.
    pub fn label(&self) -> String {
        self.name.as_deref().map_or_else(|| format!("node {}", self.number), printable)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    pub name: String,
    /// The nodes of the default scene, depth first.
    pub nodes: Vec<Node>,
    /// Each has one part for each material.
    pub meshes: Vec<Vec<Primitive>>,
    pub skins: Vec<Skin>,
    pub clips: Vec<Clip>,
    pub appearance: Arc<Appearance>,
    /// Whether its front is −Z, as in VRM 0.x, and not glTF's +Z.
    pub faces_back: bool,
    /// What the file has that is not drawn, or may be drawn wrongly.
    pub warnings: Vec<String>,
}

/// The box around some triangles.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub min: Vec3,
    pub max: Vec3,
}

impl Model {
    /// The same model in the materials of its variant `bloodless`, if it has that variant.
    pub fn bloodless(&self) -> Option<Self> {
        self.meshes.iter().flatten().find(|part| part.bloodless.is_some())?;
        let variant = |part: &Primitive| part.bloodless.as_deref().unwrap_or(part).clone();
        let meshes = self.meshes.iter().map(|parts| parts.iter().map(variant).collect()).collect();
        Some(Self { meshes, ..self.clone() })
    }

    /// A model of one node with one mesh.
    pub fn of_mesh(name: &str, mesh: Mesh) -> Self {
        let node = Node { name: None, mesh: Some(0), ..Node::named(0, "") };
        let meshes = vec![vec![Primitive { mesh: mesh.into(), ..Primitive::default() }]];
        Self { name: name.into(), nodes: vec![node], meshes, ..Self::default() }
    }

    /// From each node's frame to the model's.
    pub fn place_nodes(&self, pose: &Pose) -> Vec<Affine3A> {
        self.inherit(pose.transforms.iter().map(Transform::affine))
    }

    /// The product of the rotations from the root down to each node.
    pub fn orient(&self, pose: &Pose) -> Vec<Quat> {
        let mut products = self.inherit(pose.transforms.iter().map(|transform| transform.rotation));
        products.iter_mut().for_each(|product| *product = product.normalize());
        products
    }

    /// Every mesh, given where the `nodes` are. The order is the same in every pose.
    pub fn place_meshes<'a>(
        &'a self,
        pose: &'a Pose,
        nodes: &'a [Affine3A],
    ) -> impl Iterator<Item = Placed> + 'a {
        self.nodes.iter().enumerate().flat_map(move |(index, node)| {
            let weights = pose.weights.get(&index).unwrap_or(&node.weights);
            self.parts(node).iter().enumerate().flat_map(move |(place, part)| {
                let mesh = part.morphed(weights);
                let skin = self.skin_of(node, part);
                (0..node.instances.len().max(1)).map(move |instance| {
                    let bones = match skin {
                        // The joints alone place a skinned mesh: its own node's transform is ignored.
                        Some(skin) => {
                            let bone = |&joint: &u32| {
                                let node = skin.joints[joint as usize];
                                Bone {
                                    node,
                                    transform: nodes[node] * skin.inverse_binds[joint as usize],
                                }
                            };
                            part.joints.iter().map(bone).collect()
                        }
                        None => {
                            let transform = node
                                .instances
                                .get(instance)
                                .map_or(nodes[index], |own| nodes[index] * *own);
                            vec![Bone { node: index, transform }]
                        }
                    };
                    Placed {
                        node: index,
                        part: place,
                        mesh: mesh.clone(),
                        surface: part.surface.clone(),
                        bones,
                        is_skinned: skin.is_some(),
                    }
                })
            })
        })
    }

    /// For each node, whether turning it moves any triangle: it has a mesh, or is a joint that a
    /// mesh is weighted to, or is above such a node. A rig's controls are none of these. In a file
    /// with no mesh, any node may move one of another file's.
    pub fn moves_mesh(&self) -> Vec<bool> {
        let mut moves = vec![self.vertices() == 0; self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate() {
            for part in self.parts(node) {
                match self.skin_of(node, part) {
                    Some(skin) => part
                        .joints
                        .iter()
                        .for_each(|&joint| moves[skin.joints[joint as usize]] = true),
                    None => moves[index] = true,
                }
            }
        }
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                moves[parent] |= moves[index];
            }
        }
        moves
    }

    pub fn skin_of(&self, node: &Node, part: &Primitive) -> Option<&Skin> {
        node.skin.filter(|_| !part.joints.is_empty()).map(|skin| &self.skins[skin])
    }

    pub fn parts(&self, node: &Node) -> &[Primitive] {
        node.mesh.map_or(&[], |mesh| &self.meshes[mesh])
    }

    pub fn triangles(&self) -> usize {
        self.count(|part| part.mesh.triangles.len())
    }

    pub fn vertices(&self) -> usize {
        self.count(|part| part.mesh.vertices.len())
    }

    /// Counts once for each time a mesh is placed.
    pub fn count(&self, of: impl Fn(&Primitive) -> usize) -> usize {
        let sizes: Vec<usize> =
            self.meshes.iter().map(|parts| parts.iter().map(&of).sum()).collect();
        let placed = |node: &Node| {
            node.mesh.map_or(0, |mesh| sizes[mesh]).saturating_mul(node.instances.len().max(1))
        };
        self.nodes.iter().map(placed).fold(0, usize::saturating_add)
    }

    /// The exact bounds of the triangles, if there are any.
    pub fn extent(&self, pose: &Pose) -> Option<Extent> {
        let mut extent: Option<Extent> = None;
        for placed in self.place_meshes(pose, &self.place_nodes(pose)) {
            for point in placed.positions() {
                let Extent { min, max } = extent.unwrap_or(Extent { min: point, max: point });
                extent = Some(Extent { min: min.min(point), max: max.max(point) });
            }
        }
        extent
    }

    fn inherit<T: Copy + std::ops::Mul<Output = T>>(&self, own: impl Iterator<Item = T>) -> Vec<T> {
        let mut inherited: Vec<T> = Vec::with_capacity(self.nodes.len());
        for (node, own) in self.nodes.iter().zip(own) {
            inherited.push(node.parent.map_or(own, |parent| inherited[parent] * own));
        }
        inherited
    }
}
