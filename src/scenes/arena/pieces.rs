//! Draws the debris: culled, at the detail its size deserves, and clear of the level.

use crate::model::{Details, Mesh, Model};
use crate::render::{Instance, Style, View};
use crate::rotation::Convention;
use crate::sim::debris::{Debris, Piece};
use crate::sim::{ShapeId, World, push_out};
use anyhow::{Result, ensure};
use glam::Mat3A;
use std::collections::HashSet;
use std::sync::Arc;

/// A piece sinks this far during its last second, and shrinks away in the last of it.
const SINK: f32 = 16.0;
const SHRINK_SECONDS: f32 = 0.3;
/// At this level of detail and beyond, an end that dips into the floor is too small to see.
const TOO_SMALL_TO_CLEAR: usize = 2;
const MAX_CUSTOM_MESHES: usize = 64;

pub struct Pieces(pub Arc<Debris>);

impl Pieces {
    /// At full detail.
    pub fn meshes(&self, shape: ShapeId) -> impl Iterator<Item = &Arc<Mesh>> {
        self.0.pieces[shape.0].meshes.iter().map(Details::full)
    }

    /// Draws one piece in `thinning`.
    pub fn draw(&self, view: &mut View, world: &World, lag: f32, thinning: u64) {
        let lens = view.lens();
        for (index, Piece { shape, meshes }) in self.0.pieces.iter().enumerate() {
            for details in meshes {
                let batches = details.0.each_ref().map(|mesh| view.batch(mesh, Style::Solid));
                world.for_each_pose(ShapeId(index), lag, thinning, |pose, seconds_left| {
                    let Some(level) = lens.detail(pose.position, shape.outer_radius()) else {
                        return;
                    };
                    // A piece that collides as its inner ball is lifted, so that its ends touch
                    // the level instead of passing through it.
                    let mut position = if level < TOO_SMALL_TO_CLEAR {
                        push_out(world.level(), shape, &pose)
                    } else {
                        pose.position
                    };
                    position.z -= SINK * (1.0 - seconds_left).max(0.0);
                    let scale = (seconds_left / SHRINK_SECONDS).min(1.0);
                    view.push(
                        batches[level],
                        Instance { rotation: pose.orientation, position, scale },
                    );
                });
            }
        }
    }
}

/// Debris whose gibs are the meshes of `model`, each shaped as its first node shows it, and notes
/// on any that were left out.
pub fn debris_from(model: &Model) -> Result<(Arc<Debris>, Vec<String>)> {
    let upright = Mat3A::from(Convention::THREEJS.axis_map(&Convention::QUAKE));
    let (mut seen, mut gibs, mut notes) = (HashSet::new(), Vec::new(), Vec::new());
    for (node, placed) in model.nodes.iter().zip(model.place(&model.pose(None))) {
        if model.parts(node).is_empty() || !seen.insert(node.mesh) {
            continue;
        }
        if gibs.len() == MAX_CUSTOM_MESHES {
            notes.push(format!("only the first {MAX_CUSTOM_MESHES} meshes are thrown"));
            break;
        }
        match Piece::fitted(
            model
                .parts(node)
                .iter()
                .map(|mesh| mesh.transformed(upright * placed.matrix3))
                .collect(),
        ) {
            Ok(piece) => gibs.push(piece),
            Err(_) => notes.push(format!("{} has no size and is not thrown", node.label())),
        }
    }
    ensure!(!gibs.is_empty(), "{} has no triangles to throw", model.name);
    Ok((Debris::with_gibs(gibs), notes))
}
