//! A scene graph: nodes with a translation, a quaternion and a scale, which children inherit.

use super::Placement;
use super::animation::Channel;
use crate::geometry::Mesh;
use crate::text::printable;
use glam::{Affine3A, Quat, Vec3, Vec3A};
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
    fn affine(&self) -> Affine3A {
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
}

impl Node {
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
    pub meshes: Vec<Vec<Arc<Mesh>>>,
    pub channels: Vec<Channel>,
    /// What the file has that is not drawn.
    pub warnings: Vec<String>,
}

/// The box around some triangles.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub min: Vec3,
    pub max: Vec3,
}

impl Model {
    /// Each node's own transform after `seconds` of all animations, or at rest.
    pub fn pose(&self, seconds: Option<f64>) -> Vec<Transform> {
        let mut pose: Vec<Transform> = self.nodes.iter().map(|node| node.rest).collect();
        if let Some(seconds) = seconds {
            self.channels
                .iter()
                .for_each(|channel| channel.apply(seconds, &mut pose[channel.node]));
        }
        pose
    }

    /// From each node's frame to the model's.
    pub fn place(&self, pose: &[Transform]) -> Vec<Affine3A> {
        self.inherit(pose.iter().map(Transform::affine))
    }

    /// The product of the rotations from the root down to each node.
    pub fn orient(&self, pose: &[Transform]) -> Vec<Quat> {
        let mut products = self.inherit(pose.iter().map(|transform| transform.rotation));
        products.iter_mut().for_each(|product| *product = product.normalize());
        products
    }

    pub fn parts(&self, node: &Node) -> &[Arc<Mesh>] {
        node.mesh.map_or(&[], |mesh| &self.meshes[mesh])
    }

    pub fn triangles(&self) -> usize {
        self.nodes.iter().flat_map(|node| self.parts(node)).map(|mesh| mesh.triangles.len()).sum()
    }

    /// The exact bounds of the triangles, if there are any.
    pub fn extent(&self, placed: &[Affine3A]) -> Option<Extent> {
        let (mut min, mut max) = (Vec3A::INFINITY, Vec3A::NEG_INFINITY);
        for (node, transform) in self.nodes.iter().zip(placed) {
            for position in self.parts(node).iter().flat_map(|mesh| mesh.positions()) {
                let point = transform.transform_point3a(position.into());
                (min, max) = (min.min(point), max.max(point));
            }
        }
        (self.triangles() > 0).then(|| Extent { min: min.into(), max: max.into() })
    }

    fn inherit<T: Copy + std::ops::Mul<Output = T>>(&self, own: impl Iterator<Item = T>) -> Vec<T> {
        let mut inherited: Vec<T> = Vec::with_capacity(self.nodes.len());
        for (node, own) in self.nodes.iter().zip(own) {
            inherited.push(node.parent.map_or(own, |parent| inherited[parent] * own));
        }
        inherited
    }
}
