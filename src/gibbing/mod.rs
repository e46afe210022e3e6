//! Makes the demo's figure of any glTF model. It measures the model's walk, has [`crate::cut`] cut it
//! as any game would, and gives the pieces their materials.

mod anatomy;
mod attributes;
mod built_in;
mod debris;
mod figure;
mod gait;
mod inside;
mod insides;
mod looks;
mod options;
mod posture;
mod remnant;
#[cfg(test)]
mod tests;

pub use anatomy::{Anatomy, PiecePart};
pub use built_in::{is_soldier, range_props, soldier_model};
pub use debris::SliceableDebris;
pub use figure::{Figure, FigureModel};
pub use inside::Inside;
pub use looks::{CapRange, Look, Material, Origins};
pub use options::{CutOptions, nodes_named};
pub use posture::{LONGEST_FLINCH, Posture};
#[cfg(test)]
pub use remnant::LEAST_VOLUME;
pub use remnant::{Form, Half, Remnant};

use crate::cut::{self, Asset, Body, CutDef, Piece};
use crate::model::{Model, Moment, Placed, Progress};
use crate::sim::{Pose, Shape};
use anyhow::{Context, Result, bail, ensure};
use attributes::Attributes;
use gait::Gait;
use glam::{Affine3A, Quat, Vec3};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

pub const MAX_TRIANGLES: usize = 500_000;
const MAX_NODES: usize = 4096;
/// The limits on a model's size, in its own units. Beyond them, squares and cubes of its lengths leave the range of a float.
const MAX_COORDINATE: f32 = 1e9;
const MIN_SIZE: f32 = 1e-9;

/// Messages for the user about how a model was made into a figure.
pub struct Notes {
    /// Guesses about the figure's walk, which matter only where it is shown walking.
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
    check_limits(&model)?;
    progress.report("measuring its stride", 0.0);
    let mut of_walk = Vec::new();
    let mut gait = Gait::by_clip(&model, options.clip, &mut of_walk)
        .with_context(|| nothing_to_cut(&model, options))?;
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
    let (figure, of_pieces) = cut(whole, model, gait, options, progress)?;
    Ok((figure, Notes { of_walk, of_pieces }))
}

/// Cuts a `model` into a figure, and also returns notes on the pieces. `whole` is the same model before
/// any nodes were left out.
fn cut(
    whole: Model,
    model: Model,
    gait: Gait,
    options: &CutOptions,
    progress: &Progress,
) -> Result<(FigureModel, Vec<String>)> {
    let model = &model;
    let empty = || nothing_to_cut(model, options);
    let mut notes = Vec::new();
    let rest = model.pose(None);
    let nodes = model.place_nodes(&rest);
    let meshes: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
    let bloodless_meshes: Option<Vec<Placed>> =
        model.bloodless().map(|variant| variant.place_meshes(&rest, &nodes).collect());
    let is_prop = is_prop(model, &meshes);
    ensure!(
        !is_prop || options.cut_at.is_empty(),
        "{} has no joints to cut at: no skin or clip bends it",
        model.name
    );

    progress.report("cutting", 0.1);
    let asset = Asset::of_model(model, &meshes, &nodes);
    let def = definition(options, gait.fit, upright(model, &gait, &nodes));
    let body = match if is_prop {
        Body::shatter(&asset, &def)
    } else {
        Body::dismember(&asset, &def)
    } {
        Ok(body) => body,
        Err(cut::Error::NoArea) => bail!(empty()),
        Err(cut::Error::NotAJoint(node)) => bail!(
            "{} cannot be cut at {}, which moves either all of it or none of it; name a bone below the root",
            model.name,
            model.nodes[node].label()
        ),
        Err(error) => bail!("{} cannot be cut: {error}", model.name),
    };
    let pieces = body.pieces();
    if let Some(asked) = options.pieces.filter(|&asked| 10 * asked.abs_diff(pieces.len()) > asked) {
        notes.push(format!(
            "{} came apart in {}, not {asked}: what is left is too small to cut, is worn or held, or is kept whole",
            model.name,
            crate::text::counted(pieces.len(), "piece"),
        ));
    }

    progress.report("weighing the pieces", 0.7);
    let (inside, insides) = insides::of(&asset, pieces, is_prop, options.inside);
    let fitted = Posture(vec![gait.fit; nodes.len()].into()).matrices();
    let shape = |piece: &Piece| Ok(Arc::new(piece.gib.posed(&fitted)?.shape()?));
    let shapes = pieces.par_iter().map(shape).collect::<Result<Vec<_>>>().with_context(empty)?;
    let at_rest = |(piece, shape): (&Piece, &Arc<Shape>)| {
        (piece.node, Pose { position: shape.centre(), orientation: Quat::IDENTITY })
    };
    let at_rest = pieces.iter().zip(&shapes).map(at_rest).collect();
    let figure = FigureModel {
        name: model.name.clone(),
        figure: Figure {
            shapes,
            parents: pieces.iter().map(|piece| piece.parent).collect(),
            is_vital: pieces.iter().map(|piece| piece.is_vital).collect(),
            walks: gait.walks,
            is_prop,
        },
        stumps: vec![OnceLock::new(); pieces.len()],
        inside,
        insides,
        attributes: Attributes::new(
            &meshes,
            bloodless_meshes.as_deref(),
            gait.fit.matrix3.x_axis.length(),
        ),
        anatomy: Anatomy {
            model: whole,
            nodes,
            meshes,
            bloodless_meshes,
            body,
            clip: gait.clip,
            to_model: gait.fit.inverse(),
            pieces: at_rest,
        },
        gait,
        looks: OnceLock::new(),
    };
    Ok((figure, notes))
}

fn nothing_to_cut(model: &Model, options: &CutOptions) -> String {
    let left = if options.leave_out.is_empty() { "" } else { " left" };
    format!("{} has no triangles{left} to make a figure of", model.name)
}

/// The cutter's settings. `fit` takes the model to the figure's frame, and `upright` then stands its
/// rest pose up.
fn definition(options: &CutOptions, fit: Affine3A, upright: Quat) -> CutDef {
    let to_model = fit.matrix3.inverse();
    let in_model = |axis: Vec3| (to_model * (upright.inverse() * axis)).normalize().round().into();
    CutDef {
        pieces: options.pieces,
        cut_at: options.cut_at.clone(),
        vital: options.vital.clone(),
        leave_out: options.leave_out.clone(),
        keep_whole: options.keep_whole.clone(),
        seed: options.seed,
        up: in_model(Vec3::Z),
        forward: in_model(Vec3::X),
        size: Some(Figure::HEIGHT * to_model.x_axis.length()),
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

/// Whether the model has no joints to cut at: no skin bends it, and no clip moves one mesh against another.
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

/// The quarter turns that stand the rest pose upright. Its up axis is the axis along which its joints are in
/// the same order as their heights in the walk cycle.
fn upright(model: &Model, gait: &Gait, nodes: &[Affine3A]) -> Quat {
    let (pose, to_figure) = gait.pose(model, 0.0);
    let posed = model.place_nodes(&pose);
    let joints: Vec<usize> = model.skins.iter().flat_map(|skin| skin.joints.clone()).collect();
    let height = |joint: &usize| (to_figure * posed[*joint]).translation.z;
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

/// Whether the rest pose is many times as large as the animated model, as when only a clip puts a joint
/// in place.
fn is_stretched(model: &Model, gait: &Gait) -> bool {
    let extent = model.extent(&model.pose(None));
    extent.is_some_and(|it| {
        gait.fit.transform_vector3(it.max - it.min).length() > 10.0 * Figure::HEIGHT
    })
}
