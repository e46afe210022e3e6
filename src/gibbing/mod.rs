//! Makes the demo's figure of any glTF model. It measures the model's walk, has [`crate::cut`] cut it
//! as any game would, and gives the pieces their materials.

mod attributes;
mod insides;
mod looks;
mod options;
mod props;
#[cfg(test)]
mod tests;

pub use options::{CutOptions, nodes_named};
pub use props::range_props;

use crate::cut::{self, Asset, Body, CutDef, GibMesh, Piece};
use crate::model::Figure;
use crate::model::{
    Anatomy, FigureModel, Gait, Inside, JointMark, Look, Model, Moment, Placed, Placement, Progress,
};
use crate::sim::{Pose, Shape};
use anyhow::{Context, Result, bail, ensure};
use attributes::Attributes;
use glam::{Affine3A, Quat, Vec3};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::Arc;

pub const MAX_TRIANGLES: usize = 500_000;
const MAX_NODES: usize = 4096;
/// In the model's own units. Beyond these, squares and cubes of its lengths leave the range of a float.
const MAX_COORDINATE: f32 = 1e9;
const MIN_SIZE: f32 = 1e-9;

/// What the user should be told of a cut.
#[derive(Default)]
pub struct Notes {
    /// Guesses at how it walks, which matter only where it does.
    pub of_walk: Vec<String>,
    pub of_pieces: Vec<String>,
}

impl Notes {
    pub fn all(self) -> impl Iterator<Item = String> {
        self.of_walk.into_iter().chain(self.of_pieces)
    }
}

pub fn figure(
    model: &Model,
    options: &CutOptions,
    progress: &Progress,
) -> Result<(FigureModel, Notes)> {
    let mut whole = model.clone();
    let mut model = model.clone();
    let left_out = options::chosen_above(&model, &options.leave_out);
    for (node, _) in model.nodes.iter_mut().zip(left_out).filter(|(_, top)| top.is_some()) {
        node.mesh = None;
    }
    let name = model.name.clone();
    let empty = || {
        let left = if options.leave_out.is_empty() { "" } else { " left" };
        format!("{name} has no triangles{left} to make a figure of")
    };
    check_limits(&model)?;
    progress.report("measuring its stride", 0.0);
    let mut notes = Notes::default();
    let mut gait = Gait::by_clip(&model, options.clip, &mut notes.of_walk).with_context(empty)?;
    if options.is_turned_round {
        gait.turn_round();
    }
    gait.fit = Affine3A::from_scale(Vec3::splat(options.scale)) * gait.fit;
    if is_stretched(&model, &gait) {
        let first = model.pose(Some(Moment { clip: gait.clip, seconds: 0.0 }));
        for nodes in [&mut model.nodes, &mut whole.nodes] {
            nodes.iter_mut().zip(&first.transforms).for_each(|(node, &posed)| node.rest = posed);
        }
    }
    let model = &model;
    let rest = model.pose(None);
    let nodes = model.place_nodes(&rest);
    let meshes: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
    let is_prop = is_prop(model, &meshes);
    ensure!(
        !is_prop || options.cut_at.is_empty(),
        "{} has no joints to cut at: no skin or clip bends it",
        model.name
    );

    progress.report("cutting", 0.1);
    let asset = Asset::of_model(model, &meshes, &nodes, gait.fit);
    let def = definition(options, upright(model, &gait, &nodes));
    let body =
        match if is_prop { Body::shatter(&asset, &def) } else { Body::dismember(&asset, &def) } {
            Ok(body) => body,
            Err(cut::Error::NoArea) => bail!(empty()),
            Err(cut::Error::NotAJoint(node)) => bail!(
                "{} cannot be cut at {}, which moves either all of it or none of it",
                model.name,
                model.nodes[node].label()
            ),
            Err(error) => bail!("{} cannot be cut: {error}", model.name),
        };
    let pieces = body.pieces();
    if let Some(asked) = options.pieces.filter(|&asked| 10 * asked.abs_diff(pieces.len()) > asked) {
        notes.of_pieces.push(format!(
            "{} came apart in {}, not {asked}: what is left is too small to cut, is worn or held, or is kept whole",
            model.name,
            crate::text::counted(pieces.len(), "piece"),
        ));
    }

    progress.report("weighing the pieces", 0.7);
    let arrays: Vec<GibMesh> = pieces.par_iter().map(|piece| piece.gib.mesh()).collect();
    let (inside, insides) = insides::of(&asset, pieces, &arrays, is_prop, options.inside);
    let has_plain_caps = inside == Inside::Plain || (is_prop && insides.contains(&Inside::Plain));
    let attributes = Attributes::new(&meshes, gait.fit, has_plain_caps);
    let bones = bones_over_stride(model, &gait, &nodes);
    let made = pieces.par_iter().zip(&arrays).zip(&insides).map(|((piece, arrays), own)| {
        let surfaces = looks::surfaces(arrays, &attributes);
        // An accessory has no caps of its own, and any that it has picked up are the body's.
        let inside = if is_prop { *own } else { inside };
        let looks = [false, true].map(|has_blood| {
            let caps = looks::caps(arrays, &attributes, inside.shown(has_blood), &piece.meetings);
            [surfaces.clone(), caps].concat()
        });
        Ok((Arc::new(piece.gib.shape()?), <(Vec<Look>, Vec<Look>)>::from(looks)))
    });
    let made = made.collect::<Result<Vec<_>>>().with_context(empty)?;
    let (shapes, (bloodless, bloody)): (Vec<_>, _) = made.into_iter().unzip();

    let poses = |bones: &Vec<Affine3A>| {
        let pose = |(piece, shape): (&Piece, &Arc<Shape>)| {
            let bone = &bones[piece.node];
            Pose {
                position: bone.transform_point3(shape.centre()),
                orientation: Placement::new(bone).net_rotation(),
            }
        };
        pieces.iter().zip(&shapes).map(pose).collect()
    };
    let stride: Vec<Vec<Pose>> = bones.iter().map(poses).collect();
    let at_rest = |(piece, shape): (&Piece, &Arc<Shape>)| {
        (piece.node, Pose { position: shape.centre(), orientation: Quat::IDENTITY })
    };
    let mark = |&cut::Joint { node, piece, position, is_cut }: &cut::Joint| JointMark {
        node,
        piece,
        position: position.into(),
        is_cut,
    };
    let anatomy = Anatomy {
        model: whole,
        nodes,
        meshes,
        clip: gait.clip,
        to_model: gait.fit.inverse(),
        joints: body.joints().iter().map(mark).collect(),
        pieces: pieces.iter().zip(&shapes).map(at_rest).collect(),
    };
    let figure = Arc::new(Figure {
        shapes,
        parents: pieces.iter().map(|piece| piece.parent).collect(),
        is_vital: pieces.iter().map(|piece| piece.is_vital).collect(),
        stride,
        walks: gait.walks,
    });
    let looks = [bloodless, bloody];
    Ok((
        FigureModel {
            name: model.name.clone(),
            figure,
            looks,
            inside,
            insides,
            bones,
            anatomy: anatomy.into(),
        },
        notes,
    ))
}

/// For a model in the figure's frame, whose rest pose is stood up by `upright`.
fn definition(options: &CutOptions, upright: Quat) -> CutDef {
    CutDef {
        pieces: options.pieces,
        cut_at: options.cut_at.clone(),
        vital: options.vital.clone(),
        leave_out: options.leave_out.clone(),
        keep_whole: options.keep_whole.clone(),
        seed: options.seed,
        up: (upright.inverse() * Vec3::Z).round().into(),
        forward: (upright.inverse() * Vec3::X).round().into(),
        size: Some(Figure::HEIGHT),
    }
}

fn check_limits(model: &Model) -> Result<()> {
    for (count, what, limit) in
        [(model.triangles(), "triangles", MAX_TRIANGLES), (model.nodes.len(), "nodes", MAX_NODES)]
    {
        ensure!(count <= limit, "{} has {count} {what}; a figure can have {limit}", model.name);
    }
    let Some(extent) = model.extent(&model.pose(None)) else { return Ok(()) };
    let (reach, size) = (
        extent.min.abs().max(extent.max.abs()).max_element(),
        (extent.max - extent.min).max_element(),
    );
    ensure!(
        reach <= MAX_COORDINATE,
        "{} has a coordinate of {reach:e}, and its pieces' would overflow; scale it to under {MAX_COORDINATE:e}",
        model.name
    );
    ensure!(
        size == 0.0 || size >= MIN_SIZE,
        "{} is only {size:e} across; scale it to over {MIN_SIZE:e}",
        model.name
    );
    Ok(())
}

/// Whether it has no joints to cut at: no skin bends it, and no clip moves one mesh against another.
fn is_prop(model: &Model, meshes: &[Placed]) -> bool {
    let channels = model.clips.iter().flat_map(|clip| &clip.channels);
    let mut joints: BTreeSet<usize> = channels.map(|channel| channel.node).collect();
    joints.extend(model.skins.iter().flat_map(|skin| &skin.joints));
    let joint_of = |node: usize| {
        std::iter::successors(Some(node), |&below| model.nodes[below].parent)
            .find(|above| joints.contains(above))
    };
    let movers: BTreeSet<Option<usize>> =
        meshes.iter().flat_map(|placed| &placed.bones).map(|bone| joint_of(bone.node)).collect();
    movers.len() < 2
}

/// The quarter turns that stand the rest pose up. Its up is the axis along which its joints are in
/// the order of their heights in the stride.
fn upright(model: &Model, gait: &Gait, nodes: &[Affine3A]) -> Quat {
    let posed = gait.place_nodes(model, 0);
    let joints: Vec<usize> = model.skins.iter().flat_map(|skin| skin.joints.clone()).collect();
    let height = |joint: &usize| posed[*joint].translation.z;
    let at_rest = |joint: &usize| gait.fit.transform_point3(nodes[*joint].translation.into());
    let mean = joints.iter().map(height).sum::<f32>() / joints.len() as f32;
    let middle = joints.iter().map(at_rest).sum::<Vec3>() / joints.len() as f32;
    let covariance: Vec3 =
        joints.iter().map(|it| (at_rest(it) - middle) * (height(it) - mean)).sum();
    let variance: Vec3 = joints.iter().map(|it| (at_rest(it) - middle).powf(2.0)).sum();
    let correlation = covariance / (variance + 0.01 * variance.element_sum()).map(f32::sqrt);
    let axis = correlation.abs().max_position();
    if correlation[axis].abs() > 2.0 * correlation.z.max(0.0) {
        Quat::from_rotation_arc(Vec3::AXES[axis] * correlation[axis].signum(), Vec3::Z)
    } else {
        Quat::IDENTITY
    }
}

/// Whether the rest pose is many times as large as the stride, as when only a clip puts a joint in place.
fn is_stretched(model: &Model, gait: &Gait) -> bool {
    let extent = model.extent(&model.pose(None));
    extent.is_some_and(|it| {
        gait.fit.transform_vector3(it.max - it.min).length() > 10.0 * Figure::HEIGHT
    })
}

/// For each tick of the stride, what takes each node from rest to the figure's frame.
fn bones_over_stride(model: &Model, gait: &Gait, nodes: &[Affine3A]) -> Vec<Vec<Affine3A>> {
    let from_rest: Vec<Affine3A> = nodes.iter().map(|node| (gait.fit * *node).inverse()).collect();
    let bones_at = |tick| {
        let moves = gait
            .place_nodes(model, tick)
            .into_iter()
            .zip(&from_rest)
            .map(|(node, from_rest)| node * *from_rest);
        // A node with no size at rest has no way back from there.
        moves.map(|bone| if bone.is_finite() { bone } else { Affine3A::IDENTITY }).collect()
    };
    (0..gait.ticks).map(bones_at).collect()
}
