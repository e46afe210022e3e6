//! The nodes of the default scene, checked to form a forest.

use super::get;
use super::source::Source;
use crate::model::{Node, Placement, Transform};
use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};
use gltf::json::{self, Root};

pub fn read(source: &mut Source) -> Result<Vec<Node>> {
    let root = source.root;
    let parents = parents(root)?;
    let scene =
        root.scene.map(|scene| get(root, scene, "scene")).transpose()?.or(root.scenes.first());
    let tops: Vec<usize> = match scene {
        Some(scene) => scene
            .nodes
            .iter()
            .map(|&node| get(root, node, "node").map(|_| node.value()))
            .collect::<Result<_>>()?,
        None => (0..parents.len()).filter(|&node| parents[node].is_none()).collect(),
    };

    let mut nodes: Vec<Node> = Vec::new();
    let mut is_listed = vec![false; parents.len()];
    let mut pending: Vec<(usize, Option<usize>)> =
        tops.into_iter().rev().map(|top| (top, None)).collect();
    while let Some((number, parent)) = pending.pop() {
        ensure!(
            !std::mem::replace(&mut is_listed[number], true),
            "node {number} is in the scene twice"
        );
        let node = &root.nodes[number];
        node.mesh.map(|mesh| get(root, mesh, "mesh")).transpose()?;
        if node.skin.is_some() {
            source.warn(
                "skinning is not applied: skinned meshes are drawn in their bind pose".into(),
            );
        }
        pending.extend(
            node.children.iter().flatten().rev().map(|child| (child.value(), Some(nodes.len()))),
        );
        nodes.push(Node {
            number,
            name: node.name.clone().filter(|name| !name.is_empty()),
            parent,
            depth: parent.map_or(0, |parent| nodes[parent].depth + 1),
            rest: transform(node).with_context(|| format!("in node {number}"))?,
            mesh: node.mesh.map(|mesh| mesh.value()),
        });
    }
    Ok(nodes)
}

fn parents(root: &Root) -> Result<Vec<Option<usize>>> {
    let mut parents = vec![None; root.nodes.len()];
    for (parent, node) in root.nodes.iter().enumerate() {
        for &child in node.children.iter().flatten() {
            get(root, child, "node")?;
            if let Some(other) = parents[child.value()].replace(parent) {
                bail!(
                    "node {child} is a child of both node {other} and node {parent}: a cycle or a shared node"
                );
            }
        }
    }
    // Each walk towards the root stops at the first node already visited, so all take linear time.
    let mut visited_by = vec![None; parents.len()];
    for start in 0..parents.len() {
        for node in std::iter::successors(Some(start), |&node| parents[node]) {
            if let Some(walk) = visited_by[node] {
                ensure!(walk != start, "its nodes form a cycle: node {node} is its own ancestor");
                break;
            }
            visited_by[node] = Some(start);
        }
    }
    Ok(parents)
}

fn transform(node: &json::Node) -> Result<Transform> {
    let translation = node.translation.map_or(Vec3::ZERO, Vec3::from);
    let scale = node.scale.map_or(Vec3::ONE, Vec3::from);
    let rotation = node.rotation.map_or(Vec4::W, |rotation| rotation.0.into());
    let matrix = node.matrix.as_ref().map(Mat4::from_cols_array);
    let is_finite = translation.is_finite() && scale.is_finite() && rotation.is_finite();
    ensure!(
        is_finite && matrix.is_none_or(|matrix| matrix.is_finite()),
        "its transform holds NaN or infinity"
    );
    if let Some(matrix) = matrix {
        let placement = Placement::new(&Affine3A::from_mat4(matrix));
        let Placement { position: translation, scale, first_rotation, .. } = placement;
        return Ok(Transform {
            translation,
            rotation: placement.net_rotation(),
            scale,
            scale_axes: first_rotation.inverse(),
        });
    }
    let rotation =
        Quat::from_vec4(rotation.try_normalize().context("its rotation is a zero quaternion")?);
    Ok(Transform { translation, rotation, scale, scale_axes: Quat::IDENTITY })
}
