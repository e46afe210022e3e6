//! Makes a figure of any glTF model, by cutting it into a tree of closed pieces.
//!
//! Its shells are first closed (`surface`, `mend`). A character is then cut at its joints (`skeleton`,
//! `body_plan`, `dismember`) and a prop into shards (`shards`), always along planes (`plane`, `cap`). Last, stray parts go
//! to what they touch (`lumps`), and each piece learns which it hangs from (`tree`).

mod body_plan;
mod cap;
mod contact;
mod dismember;
mod groups;
mod limb;
mod looks;
mod lumps;
mod materials;
mod mend;
mod options;
mod parts;
mod pieces;
mod plane;
mod polygon;
mod props;
mod section;
mod shards;
mod skeleton;
mod solid;
mod surface;
#[cfg(test)]
mod tests;
mod tree;
mod vitals;
mod wound;

pub use options::{CutOptions, nodes_named};
pub use props::range_props;

use crate::model::Figure;
use crate::model::{
    Anatomy, FigureModel, Gait, Inside, JointMark, Look, Model, Placed, Placement, Progress,
    hull_of,
};
use crate::sim::{Pose, Shape, ShapeError};
use anyhow::{Context, Result, ensure};
use glam::{Affine3A, Quat, Vec3};
use pieces::{Pieces, Subject};
use rayon::prelude::*;
use solid::Piece;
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
    let whole = model;
    let mut model = model.clone();
    let left_out = options::chosen_above(&model, &options.leave_out);
    for (node, _) in model.nodes.iter_mut().zip(left_out).filter(|(_, top)| top.is_some()) {
        node.mesh = None;
    }
    let model = &model;
    let empty = || {
        let left = if options.leave_out.is_empty() { "" } else { " left" };
        format!("{} has no triangles{left} to make a figure of", model.name)
    };
    check_limits(model)?;
    progress.report("measuring its stride", 0.0);
    let mut notes = Notes::default();
    let mut gait = Gait::by_clip(model, options.clip, &mut notes.of_walk).with_context(empty)?;
    if options.is_turned_round {
        gait.turn_round();
    }
    gait.fit = Affine3A::from_scale(Vec3::splat(options.scale)) * gait.fit;
    let rest = model.pose(None);
    let nodes = model.place_nodes(&rest);
    let meshes: Vec<Placed> = model.place_meshes(&rest, &nodes).collect();
    let is_prop = is_prop(model, &meshes);
    let subject = Subject {
        model,
        meshes: &meshes,
        nodes: &nodes,
        fit: gait.fit,
        upright: upright(model, &gait, &nodes),
        is_prop,
        is_glass: meshes.iter().map(|placed| materials::is_glass(model, placed)).collect(),
        needs_albedo: options.inside.map_or(is_prop, |inside| inside == Inside::Plain),
    };
    let Pieces { pieces, tree, is_vital, joints } = pieces::cut(&subject, options, progress)?;
    ensure!(!pieces.is_empty(), empty());
    if let Some(asked) = options.pieces.filter(|&asked| 10 * asked.abs_diff(pieces.len()) > asked) {
        notes.of_pieces.push(format!(
            "{} came apart in {}, not {asked}: what is left is too small to cut, is worn or held, or is kept whole",
            model.name,
            crate::text::counted(pieces.len(), "piece"),
        ));
    }

    progress.report("weighing the pieces", 0.7);
    let (inside, insides) = materials::insides(&subject, &pieces, &is_vital, options.inside);
    let bones = bones_over_stride(model, &gait, &nodes);
    let made =
        pieces.par_iter().zip(&tree.meetings).zip(&insides).map(|((piece, meetings), own)| {
            let surfaces = looks::surfaces(&piece.solid, &meshes);
            // An accessory has no caps of its own, and any that it has picked up are the body's.
            let inside = if is_prop { *own } else { inside };
            let looks = [false, true].map(|has_blood| {
                [surfaces.clone(), looks::caps(&piece.solid, inside.shown(has_blood), meetings)]
                    .concat()
            });
            Ok((Arc::new(shape_of(piece, &bones[0])?), <(Vec<Look>, Vec<Look>)>::from(looks)))
        });
    let made = made.collect::<Result<Vec<_>, ShapeError>>().with_context(empty)?;
    let (shapes, (bloodless, bloody)): (Vec<_>, _) = made.into_iter().unzip();

    let poses = |bones: &Vec<Affine3A>| {
        let pose = |(piece, shape): (&Piece, &Arc<Shape>)| {
            let bone = &bones[piece.node as usize];
            Pose {
                position: bone.transform_point3(shape.centre()),
                orientation: Placement::new(bone).net_rotation(),
            }
        };
        pieces.iter().zip(&shapes).map(pose).collect()
    };
    let stride: Vec<Vec<Pose>> = bones.iter().map(poses).collect();
    let at_rest = |(piece, shape): (&Piece, &Arc<Shape>)| {
        (piece.node as usize, Pose { position: shape.centre(), orientation: Quat::IDENTITY })
    };
    let mark = |(node, position): (usize, Vec3)| {
        let cut_off = pieces.iter().position(|piece| piece.segment == Some(node));
        let distance =
            |&piece: &usize| pieces[piece].solid.distance_to_moved_by(node, position).to_bits();
        let piece = cut_off.or_else(|| (0..pieces.len()).min_by_key(distance)).unwrap_or(0);
        JointMark { node, piece, position, is_cut: cut_off.is_some() }
    };
    let anatomy = Anatomy {
        model: whole.clone(),
        nodes,
        meshes,
        clip: gait.clip,
        to_model: gait.fit.inverse(),
        joints: joints.into_iter().map(mark).collect(),
        pieces: pieces.iter().zip(&shapes).map(at_rest).collect(),
    };
    let figure =
        Arc::new(Figure { shapes, parents: tree.parents, is_vital, stride, walks: gait.walks });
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

/// Outlines count only in a piece that is nothing else. A piece that is stretched at rest, by a
/// joint that only its clip puts in place, gets the shape that the stride's `bones` give it.
fn shape_of(Piece { solid, node, .. }: &Piece, bones: &[Affine3A]) -> Result<Shape, ShapeError> {
    let is_stretched = solid.bounds().size().max_element() > 4.0 * Figure::HEIGHT;
    let to_rest = bones[*node as usize].inverse();
    let mut points = solid.points.clone();
    for corner in solid.corners.iter().filter(|_| is_stretched && to_rest.is_finite()) {
        let by_bone = |(bone, weight): (u32, f32)| {
            bones[bone as usize].transform_point3(corner.vertex.position) * weight
        };
        points[corner.point as usize] =
            to_rest.transform_point3(corner.weights.iter().map(by_bone).sum());
    }
    let is_all_outline = solid.faces.iter().all(|face| face.role.is_outline());
    let faces = solid.faces.iter().filter(|face| is_all_outline || !face.role.is_outline());
    let triangles: Vec<[u32; 3]> = faces.map(|face| solid.points_of(face)).collect();
    hull_of(&points, &triangles)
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
