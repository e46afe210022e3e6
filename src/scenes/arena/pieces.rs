//! Draws the debris: culled, at the detail its size deserves, and clear of the level.

use crate::geometry::Mesh;
use crate::model::{DebrisModel, Lods};
use crate::render::{Instance, Style, View};
use crate::sim::{ShapeId, World, push_out};
use std::sync::Arc;

/// A piece sinks this far during its last second, and shrinks away in the last of it.
const SINK: f32 = 16.0;
const SHRINK_SECONDS: f32 = 0.3;
/// At this level of detail and beyond, an end that dips into the floor is too small to see.
const TOO_SMALL_TO_CLEAR: usize = 2;

pub struct Pieces(pub Arc<DebrisModel>);

impl Pieces {
    /// At full detail.
    pub fn meshes(&self, shape: ShapeId) -> impl Iterator<Item = &Arc<Mesh>> {
        self.0.meshes[shape.index()].iter().map(Lods::full)
    }

    /// Draws one piece in `thinning`.
    pub fn draw(&self, view: &mut View, world: &World, lag: f32, thinning: u64) {
        let lens = view.lens();
        for ((id, shape), meshes) in self.0.debris.shapes.iter().zip(&self.0.meshes) {
            for lods in meshes {
                let groups = lods.0.each_ref().map(|mesh| view.group(mesh, Style::Solid));
                world.for_each_pose(*id, lag, thinning, |pose, seconds_left| {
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
                        groups[level],
                        Instance { rotation: pose.orientation, position, scale },
                    );
                });
            }
        }
    }
}
