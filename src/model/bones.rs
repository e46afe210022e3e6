//! Gives a skeleton that has no mesh some bones to be drawn by.

use super::{Model, Primitive};
use crate::geometry::shapes::props;
use crate::rotation::arc;
use glam::{Affine3A, Vec3};
use std::sync::Arc;

impl Model {
    /// The same nodes and clips, with a bone from each joint to each of its children, and a stub on
    /// the last joint of a limb.
    pub fn with_bones(&self) -> Self {
        // What clips move and all below it, or with no clips everything. Above that are only the
        // scene's own nodes, and a bone from the floor to the hips would mislead.
        let mut is_joint = vec![self.clips.is_empty(); self.nodes.len()];
        for channel in self.clips.iter().flat_map(|clip| &clip.channels) {
            is_joint[channel.node] = true;
        }
        let mut model = self.clone();
        model.nodes.iter_mut().for_each(|node| node.instances.clear());
        model.meshes =
            vec![vec![Primitive { mesh: Arc::new(props::bone()), ..Primitive::default() }]];
        for (index, node) in self.nodes.iter().enumerate() {
            if let Some(parent) = node.parent.filter(|&parent| is_joint[parent]) {
                is_joint[index] = true;
                model.nodes[parent].instances.extend(bone_to(node.rest.translation));
            }
        }
        for (node, is_joint) in model.nodes.iter_mut().zip(is_joint) {
            if is_joint && node.instances.is_empty() {
                // Straight on from the bone before it.
                let onwards = node.rest.affine().inverse().transform_vector3(node.rest.translation);
                node.instances.extend(bone_to(0.4 * onwards));
            }
            node.mesh = (!node.instances.is_empty()).then_some(0);
            node.skin = None;
        }
        model
    }
}

fn bone_to(end: Vec3) -> Option<Affine3A> {
    let direction = end.try_normalize()?;
    Some(
        Affine3A::from_quat(arc(Vec3::X, direction))
            * Affine3A::from_scale(Vec3::splat(end.length())),
    )
}
