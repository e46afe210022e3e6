//! The skins that the scene's nodes use.

use super::source::Source;
use super::{accessor, get};
use crate::model::Model;
use crate::model::skin::Skin;
use anyhow::{Context, Result, ensure};
use glam::Affine3A;

/// `places` gives each of the file's nodes its place in the model.
pub fn read(source: &mut Source, model: &Model, places: &[Option<usize>]) -> Result<Vec<Skin>> {
    let mut skins: Vec<Option<Skin>> = vec![None; source.root.skins.len()];
    for (node, index) in model.nodes.iter().filter_map(|node| Some((node, node.skin?))) {
        let skin = match &mut skins[index] {
            Some(skin) => skin,
            unread => unread.insert(
                read_one(source, index, places).with_context(|| format!("in skin {index}"))?,
            ),
        };
        let highest = model.parts(node).iter().flat_map(|part| &part.joints).max();
        if let Some(&joint) = highest {
            ensure!(
                (joint as usize) < skin.joints.len(),
                "joint index {joint} of {} is out of range: skin {index} has {}",
                node.label(),
                skin.joints.len()
            );
        }
    }
    Ok(skins.into_iter().map(Option::unwrap_or_default).collect())
}

fn read_one(source: &mut Source, index: usize, places: &[Option<usize>]) -> Result<Skin> {
    let json = &source.root.skins[index];
    source.spend(json.joints.len() as u64, size_of::<Affine3A>())?;
    let place = |&joint| {
        get(source.root, joint, "node")?;
        places[joint.value()]
            .with_context(|| format!("its joint, node {joint}, is not in the scene"))
    };
    let joints = json.joints.iter().map(place).collect::<Result<Vec<_>>>()?;
    let inverse_binds = match json.inverse_bind_matrices {
        Some(matrices) => accessor::matrices(source, matrices)?
            .into_iter()
            .take(joints.len())
            .map(Affine3A::from_mat4)
            .collect(),
        None => vec![Affine3A::IDENTITY; joints.len()],
    };
    ensure!(
        inverse_binds.len() == joints.len(),
        "it has {} inverse bind matrices for {} joints",
        inverse_binds.len(),
        joints.len()
    );
    Ok(Skin { joints, inverse_binds })
}
