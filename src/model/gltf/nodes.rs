//! The nodes of the default scene, checked to form a forest.

use super::source::Source;
use super::{accessor, extensions, get};
use crate::model::{Node, Placement, Transform};
use anyhow::{Context, Result, bail, ensure};
use glam::{Affine3A, Mat4, Quat, Vec3, Vec4};
use gltf::json::{self, Accessor, Index, Root, accessor::Type};
use serde_json::Value;
use std::collections::HashMap;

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

    let mut forest = Forest { nodes: Vec::new(), is_listed: vec![false; parents.len()] };
    forest.add(source, tops, true)?;

    // A skeleton that the scene leaves out still moves its skin.
    let mut skins: Vec<usize> = forest.nodes.iter().filter_map(|node| node.skin).collect();
    skins.sort_unstable();
    skins.dedup();
    for &joint in skins.iter().flat_map(|&skin| &root.skins[skin].joints) {
        get(root, joint, "node")?;
        if !forest.is_listed[joint.value()] {
            let top = std::iter::successors(Some(joint.value()), |&node| parents[node]).last();
            forest.add(source, top.into_iter().collect(), false)?;
        }
    }
    Ok(forest.nodes)
}

struct Forest {
    nodes: Vec<Node>,
    is_listed: Vec<bool>,
}

/// A node that is still to be listed.
struct Pending {
    number: usize,
    parent: Option<usize>,
    is_visible: bool,
}

impl Forest {
    fn add(&mut self, source: &mut Source, tops: Vec<usize>, is_visible: bool) -> Result<()> {
        let root = source.root;
        let mut pending: Vec<Pending> = tops
            .into_iter()
            .rev()
            .map(|number| Pending { number, parent: None, is_visible })
            .collect();
        while let Some(Pending { number, parent, is_visible }) = pending.pop() {
            ensure!(
                !std::mem::replace(&mut self.is_listed[number], true),
                "node {number} is in the scene twice"
            );
            let json = &root.nodes[number];
            let is_visible = is_visible
                && extension(json, "KHR_node_visibility")
                    .is_none_or(|fields| fields["visible"] != false);
            let children = json.children.iter().flatten().rev();
            pending.extend(children.map(|child| Pending {
                number: child.value(),
                parent: Some(self.nodes.len()),
                is_visible,
            }));

            let mesh =
                json.mesh.map(|mesh| get(root, mesh, "mesh")).transpose()?.filter(|_| is_visible);
            json.skin.map(|skin| get(root, skin, "skin")).transpose()?;
            let weights = json.weights.as_ref().or(mesh.and_then(|mesh| mesh.weights.as_ref()));
            source.spend(weights.map_or(0, Vec::len) as u64, size_of::<f32>())?;
            let mut node = Node {
                number,
                name: json.name.clone().filter(|name| !name.is_empty()),
                parent,
                depth: parent.map_or(0, |parent| self.nodes[parent].depth + 1),
                rest: transform(json).with_context(|| format!("in node {number}"))?,
                mesh: mesh.and(json.mesh).map(|mesh| mesh.value()),
                skin: mesh.and(json.skin).map(|skin| skin.value()),
                weights: weights.cloned().unwrap_or_default(),
                instances: Vec::new(),
            };
            if let Some(fields) =
                extension(json, "EXT_mesh_gpu_instancing").filter(|_| mesh.is_some())
            {
                if node.skin.is_some() {
                    source.warn("EXT_mesh_gpu_instancing: a skinned mesh is drawn once".into());
                } else {
                    node.instances = instances(source, fields)
                        .with_context(|| format!("in the instances of node {number}"))?;
                }
            }
            self.nodes.push(node);
        }
        Ok(())
    }
}

fn extension<'a>(node: &'a json::Node, name: &str) -> Option<&'a Value> {
    node.extensions.as_ref()?.others.get(name)
}

fn instances(source: &mut Source, fields: &Value) -> Result<Vec<Affine3A>> {
    let attributes: HashMap<String, Index<Accessor>> = extensions::fields(&fields["attributes"])?;
    let mut read = |name: &str, shape| {
        attributes.get(name).map(|&index| accessor::vectors(source, index, &[shape])).transpose()
    };
    let lists = [
        read("TRANSLATION", Type::Vec3)?,
        read("ROTATION", Type::Vec4)?,
        read("SCALE", Type::Vec3)?,
    ];
    let count = lists.iter().flatten().map(|list| list.len()).max().unwrap_or(0);
    ensure!(
        lists.iter().flatten().all(|list| list.len() == count),
        "their attributes differ in length"
    );
    source.spend(count as u64, size_of::<Affine3A>())?;
    let instance = |i: usize| {
        let [translation, rotation, scale] =
            lists.each_ref().map(|list| list.as_ref().map(|list| list[i]));
        Affine3A::from_scale_rotation_translation(
            scale.map_or(Vec3::ONE, Vec4::truncate),
            Quat::from_vec4(rotation.unwrap_or(Vec4::W).normalize_or(Vec4::W)),
            translation.map_or(Vec3::ZERO, Vec4::truncate),
        )
    };
    Ok((0..count).map(instance).collect())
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
