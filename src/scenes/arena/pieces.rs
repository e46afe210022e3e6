//! Draws the debris: culled, at the detail its size deserves, and clear of the level.

use super::crowd;
use super::figure::{self, Limb};
use crate::model::{DebrisModel, FigureModel, Lods, Look};
use crate::render::{DrawList, Frustum, Instance, InstanceFormat, Part, Style, View};
use crate::sim::{Fragment, Level, Member, Pose, World, push_out};
use std::sync::Arc;

/// A piece sinks this far during its last second, and shrinks away in the last of it.
pub const SINK: f32 = 16.0;
pub const SHRINK_SECONDS: f32 = 0.3;
/// With a radius of fewer pixels than this, an end that dips into the floor is too small to see.
pub const TOO_SMALL_TO_CLEAR: f32 = 17.0;

pub struct Pieces {
    pub debris: Arc<DebrisModel>,
    pub figure: Option<Arc<FigureModel>>,
}

impl Pieces {
    /// Any piece can be drawn among the others, alone in the close-up, and as a ghost in the strobe.
    pub fn preload(&self, list: &mut DrawList) {
        let preload_rigid = |list: &mut DrawList, lods: &Lods| {
            list.preload(lods.full(), Style::Solid, InstanceFormat::Instance);
            list.preload(lods.full(), Style::Solid, InstanceFormat::PART);
            list.preload(lods.full(), Style::Ghost, InstanceFormat::PART);
        };
        for has_blood in [false, true] {
            for shape in 0..self.debris.meshes.len() {
                self.debris
                    .look(shape, has_blood)
                    .iter()
                    .for_each(|lods| preload_rigid(list, lods));
            }
            let Some(model) = &self.figure else { continue };
            for look in
                (0..model.figure.shapes.len()).flat_map(|piece| model.look(piece, has_blood))
            {
                match look {
                    Look::Rigid(lods) => preload_rigid(list, lods),
                    Look::Skinned { mesh, .. } => {
                        list.preload(mesh, Style::Solid, InstanceFormat::SKIN);
                        list.preload(mesh, Style::Ghost, InstanceFormat::SKIN);
                    }
                }
            }
        }
    }

    /// Draws one piece in `thinning`, and all of the figure's.
    pub fn draw(&self, view: &mut View, world: &World, lag: f32, thinning: u64) {
        crowd::draw(view, &self.debris, world, lag, thinning, fearless_simd::Level::new());
        if let Some(model) = &self.figure {
            figure::draw(view, model, world, lag);
        }
    }

    /// Draws a likeness of one piece at full detail, with `finish` applied to each part.
    pub fn draw_one(
        &self,
        view: &mut View,
        world: &World,
        piece: &Fragment,
        pose: Pose,
        style: Style,
        finish: impl Fn(Part) -> Part,
    ) {
        let has_blood = world.settings().blood;
        let Pose { position, orientation: rotation } = pose;
        match (piece.shape.index().checked_sub(self.debris.meshes.len()), &self.figure) {
            (Some(index), Some(model)) => {
                let limb = Limb {
                    model,
                    piece: index,
                    bent_at: piece.born.into(),
                    has_blood,
                    has_caps: true,
                };
                limb.draw_parts(view, style, Instance { rotation, position, scale: 1.0 }, finish);
            }
            _ => {
                for lods in self.debris.look(piece.shape.index(), has_blood) {
                    view.part(lods.full(), style, finish(Part::new(rotation, position, 1.0)));
                }
            }
        }
    }
}

/// A piece's level of detail and its instance, if it or its shadow can be seen. This is the plain
/// function that [`crowd::draw`] is tested against.
pub fn instance_of(
    frustum: &Frustum,
    world: &World,
    member: Member,
    lag: f32,
) -> Option<(usize, Instance)> {
    let pose = member.pose(lag);
    let radius = member.shape().outer_radius();
    let level = frustum.detail(pose.position, radius)?;
    if frustum.depth(pose.position, radius)? < frustum.depth_for(radius, TOO_SMALL_TO_CLEAR) {
        return Some((level, as_drawn(world.level(), member, pose, lag)));
    }
    Some((level, dying(pose, member.seconds_left(lag))))
}

/// A piece that collides as its inner ball is lifted, so that its ends touch the level instead of
/// passing through it. One that has settled is clear already.
pub fn as_drawn(level: &Level, member: Member, mut pose: Pose, lag: f32) -> Instance {
    if !member.has_settled() {
        pose.position = push_out(level, member.shape(), &pose);
    }
    dying(pose, member.seconds_left(lag))
}

fn dying(Pose { mut position, orientation }: Pose, seconds_left: f32) -> Instance {
    position.z -= SINK * (1.0 - seconds_left).max(0.0);
    Instance { rotation: orientation, position, scale: (seconds_left / SHRINK_SECONDS).min(1.0) }
}
