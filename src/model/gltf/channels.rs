//! The animations of the nodes in the scene.

use super::source::Source;
use super::{accessor, get};
use crate::model::Node;
use crate::model::animation::{Channel, Interpolation, Property};
use anyhow::{Context, Result, bail, ensure};
use glam::Vec4;
use gltf::json::validation::Checked::Valid;
use gltf::json::{Animation, accessor::Type, animation};

pub fn read(source: &mut Source, nodes: &[Node]) -> Result<Vec<Channel>> {
    let mut places = vec![None; source.root.nodes.len()];
    nodes.iter().enumerate().for_each(|(place, node)| places[node.number] = Some(place));
    let mut channels = Vec::new();
    for (index, animation) in source.root.animations.iter().enumerate() {
        channels.extend(
            read_one(source, animation, &places)
                .with_context(|| format!("in animation {index}"))?,
        );
    }
    Ok(channels)
}

fn read_one(
    source: &mut Source,
    animation: &Animation,
    places: &[Option<usize>],
) -> Result<Vec<Channel>> {
    let (mut channels, mut period) = (Vec::new(), 0.0_f32);
    for channel in &animation.channels {
        get(source.root, channel.target.node, "node")?;
        let sampler = animation.samplers.get(channel.sampler.value());
        let sampler = sampler
            .with_context(|| format!("sampler index {} is out of range", channel.sampler))?;
        let times: Vec<f32> = accessor::vectors(source, sampler.input, &[Type::Scalar])?
            .iter()
            .map(|time| time.x)
            .collect();
        source.spend(times.len() as u64, size_of::<f32>())?;
        ensure!(times.is_sorted(), "its key times are not in ascending order");
        period = period.max(*times.last().context("a channel has no keys")?);

        let (property, shape) = match channel.target.path {
            Valid(animation::Property::Translation) => (Property::Translation, Type::Vec3),
            Valid(animation::Property::Rotation) => (Property::Rotation, Type::Vec4),
            Valid(animation::Property::Scale) => (Property::Scale, Type::Vec3),
            // Morph targets get their warning with their mesh.
            _ => continue,
        };
        let Some(node) = places[channel.target.node.value()] else { continue };
        let Valid(interpolation) = sampler.interpolation else {
            bail!("it has an unknown kind of interpolation")
        };
        let values = accessor::vectors(source, sampler.output, &[shape])?;
        source.spend(values.len() as u64, size_of::<Vec4>())?;
        let needed = times.len() * if interpolation == Interpolation::CubicSpline { 3 } else { 1 };
        ensure!(
            values.len() == needed,
            "a channel has {} values where its keys need {needed}",
            values.len()
        );
        channels.push(Channel { node, property, interpolation, times, values, period });
    }
    channels.iter_mut().for_each(|channel| channel.period = period);
    Ok(channels)
}
