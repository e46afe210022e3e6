//! Draws blood, or with blood off a robot's sparks and oil.

use super::impacts::GLOW;
use crate::geometry::{Colour, Mesh, shapes::props};
use crate::playback::blood::{Blood, Droplet, Mark, Puff};
use crate::render::{DrawList, Instance, InstanceFormat, Style, View};
use crate::rotation::arc;
use crate::sim::{RATE, STEP, World};
use glam::{Quat, Vec3};
use std::sync::Arc;

const WET_BLOOD: Colour = Colour::hex(0xa80c16);
const BLOOD_STAIN: Colour = Colour::hex(0x6c0a10);
const OIL: Colour = Colour::hex(0x14120c);
/// A spark burns out after this many ticks.
const SPARK_LIFE: u32 = RATE * 2 / 5;
/// In units: how far stains lie off the surface.
const STAND_OFF: f32 = 0.08;

pub struct BloodPainter {
    /// Of oil, and of blood.
    splats: [Arc<Mesh>; 2],
}

/// The colour of a stain.
pub fn stain_colour(has_blood: bool) -> Colour {
    if has_blood { BLOOD_STAIN } else { OIL }
}

impl BloodPainter {
    pub fn new() -> Self {
        Self {
            splats: [false, true].map(|has_blood| Arc::new(props::splat(stain_colour(has_blood)))),
        }
    }

    pub fn preload(&self, list: &mut DrawList) {
        list.preload(&self.splats[0], Style::Scenery, InstanceFormat::Instance);
    }

    pub fn draw(&self, view: &mut View, blood: &Blood, has_blood: bool, world: &World, lag: f32) {
        let aged =
            |born: u32, life: u32| (((world.tick() - born) as f32 - lag) / life as f32).max(0.0);
        // Any number that differs from one to the next and stays the same from frame to frame.
        let variant = |position: Vec3| position.element_sum() % 7.0;
        for puff in blood.puffs.iter().filter(|_| has_blood) {
            let t = aged(puff.born, Puff::LIFE);
            let colour = WET_BLOOD.with_alpha(0.7 * (1.0 - t).powf(1.5) * (t * 12.0).min(1.0));
            view.puff(
                puff.position - Vec3::Z * 16.0 * t * t,
                2.0 + 3.5 * t.sqrt(),
                variant(puff.position),
                colour,
            );
        }
        for &Droplet { position, velocity, born } in &blood.droplets {
            let (head, t) = (position - velocity * STEP * lag, aged(born, SPARK_LIFE));
            if !has_blood && t < 1.0 && variant(velocity.with_z(0.0) * 9.0).abs() < 4.5 {
                view.line(
                    head - velocity * 0.025 * (t * 9.0).min(1.0),
                    head,
                    1.8,
                    GLOW.with_alpha(1.0 - t * t),
                );
                continue;
            }
            for (back, radius) in [(0.0, 1.0), (0.008, 0.7)] {
                view.puff(
                    head - velocity * back,
                    radius,
                    born as f32 % 7.0,
                    if has_blood { WET_BLOOD } else { OIL },
                );
            }
        }
        // A stain spreads at first, and shrinks away at the end.
        let radius = |mark: &Mark| {
            let t = aged(mark.born, Mark::LIFE);
            let size = (0.4 + t * 90.0).min(1.0) * ((1.0 - t) * 6.0).min(1.0);
            world.level().distance_to_edge(mark.position, mark.normal, mark.radius * size)
        };
        for spot in &blood.spots {
            view.mark(
                spot.position + spot.normal * STAND_OFF,
                spot.normal,
                radius(spot),
                stain_colour(has_blood).with_alpha(0.85),
            );
        }
        let splats = view.group(&self.splats[usize::from(has_blood)], Style::Scenery);
        for splat in &blood.splats {
            let rotation =
                arc(Vec3::Z, splat.normal) * Quat::from_rotation_z(variant(splat.position));
            let position = splat.position + splat.normal * STAND_OFF;
            view.push(splats, Instance { rotation, position, scale: radius(splat) });
        }
    }
}
