//! Draws puffs and marks.

use crate::geometry::{Colour, Mesh, shapes::props};
use crate::playback::blood::{Blood, Mark, Puff};
use crate::render::{DrawList, Instance, InstanceFormat, Style, View};
use crate::rotation::arc;
use crate::sim::{ShapeId, World};
use glam::{Quat, Vec3};
use std::sync::Arc;

const PUFF: Colour = Colour::hex(0x9c0a14);
const MARK_RADIUS: f32 = 20.0;

pub struct BloodPainter {
    splat: Arc<Mesh>,
}

impl BloodPainter {
    pub fn new() -> Self {
        Self { splat: Arc::new(props::splat()) }
    }

    pub fn preload(&self, list: &mut DrawList) {
        list.preload(&self.splat, Style::Scenery, InstanceFormat::Instance);
    }

    pub fn draw(
        &self,
        view: &mut View,
        blood: &Blood,
        bleeds: impl Fn(ShapeId) -> bool,
        world: &World,
        lag: f32,
    ) {
        let aged =
            |born: u32, life: u32| (((world.tick() - born) as f32 - lag) / life as f32).max(0.0);
        // Any number that differs from one to the next and stays the same from frame to frame.
        let variant = |position: Vec3| position.element_sum() % 7.0;
        for puff in blood.puffs(&bleeds) {
            let t = aged(puff.born, Puff::LIFE);
            let colour = PUFF.with_alpha(0.9 * (1.0 - t).powf(1.5) * (t * 12.0).min(1.0));
            view.puff(
                puff.position - Vec3::Z * 16.0 * t * t,
                3.0 + 4.5 * t.sqrt(),
                variant(puff.position),
                colour,
            );
        }
        let marks = view.group(&self.splat, Style::Scenery);
        for mark in blood.marks(&bleeds) {
            let t = aged(mark.born, Mark::LIFE);
            let size = (t * 90.0).min(1.0)
                * ((1.0 - t) * 6.0).min(1.0)
                * (0.65 + 0.05 * variant(mark.position));
            let rotation =
                arc(Vec3::Z, mark.normal) * Quat::from_rotation_z(variant(mark.position));
            let scale =
                world.level().distance_to_edge(mark.position, mark.normal, MARK_RADIUS * size);
            view.push(
                marks,
                Instance { rotation, position: mark.position + mark.normal * 0.08, scale },
            );
        }
    }
}
