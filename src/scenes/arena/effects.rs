//! The flash and smoke of a burst, and the beam in which a figure enters. Each is a function of its
//! age, so it runs backwards too.

use super::scenery::PAD_LIGHT;
use crate::game::Game;
use crate::geometry::{Colour, spiral};
use crate::gibbing::Figure;
use crate::render::View;
use crate::sim::RATE;
use glam::{Quat, Vec3};

/// In seconds.
const FLASH: f32 = 0.11;
const SMOKE: f32 = 0.6;
const BEAM: f32 = 0.35;
const FIRE: Colour = Colour::hex(0xff9a30);
const FIRELIGHT: Colour = Colour::hex(0xffb060);
const SPARK: Colour = Colour::hex(0xffe9a8);
const SOOT: Colour = Colour::hex(0x9a9ca4);

pub fn draw(view: &mut View, game: &Game, lag: f32) {
    let age = |tick: u32| (game.time(lag) - f64::from(tick)) as f32 / RATE as f32;
    if let Some(burst) = game.last_burst() {
        draw_burst(view, burst.centre, age(burst.tick), 1.0);
    }
    if let Some(parade) = game.parade().filter(|parade| parade.is_walking(game.world().tick())) {
        let entered = parade.walk.entered;
        draw_beam(view, parade.walk.pose(entered.into()).position, age(entered) / BEAM);
    }
    for target in game.targets() {
        draw_beam(
            view,
            target.stance(target.entered.into()).frame.position,
            age(target.entered) / BEAM,
        );
    }
}

/// Evenly spread over the sphere, each with its number.
pub fn directions(count: usize) -> impl Iterator<Item = (f32, Vec3)> {
    spiral(count).enumerate().map(|(nth, direction)| (nth as f32, direction))
}

/// `size` is 1 for a figure's.
pub fn draw_burst(view: &mut View, centre: Vec3, age: f32, size: f32) {
    if (0.0..SMOKE).contains(&age) {
        let t = age / SMOKE;
        let colour = SOOT.with_alpha(0.5 * (1.0 - t).powi(2) * (t * 12.0).min(1.0));
        for (i, out) in directions(7) {
            view.puff(
                centre + out * size * 24.0 * t.sqrt() + Vec3::Z * 18.0 * t,
                size * (7.0 + 10.0 * t.sqrt()),
                i,
                colour,
            );
        }
    }
    if (0.0..FLASH).contains(&age) {
        let t = age / FLASH;
        for (i, out) in directions(6) {
            view.flare(
                centre + out * size * 20.0 * t.sqrt(),
                size * 15.0 * t.powf(0.3),
                i,
                FIRE.with_alpha(1.0 - t),
                2.5 * (1.0 - t),
            );
        }
        view.flare(
            centre,
            size * 22.0 * t.powf(0.3),
            0.0,
            SPARK.with_alpha((1.0 - t).powi(2)),
            4.0,
        );
    }
    if (0.0..2.0 * FLASH).contains(&age) {
        let t = age / (2.0 * FLASH);
        view.light(centre, 60.0 * size, FIRELIGHT, 7.0 * (1.0 - t).powi(2));
        for (i, out) in directions(22) {
            let reach = size * (70.0 + 11.0 * (i * 3.0 % 7.0)) * t.powf(0.7);
            view.line(
                centre + out * 0.75 * reach,
                centre + out * reach,
                2.0,
                SPARK.with_alpha(1.0 - t),
            );
        }
    }
}

fn draw_beam(view: &mut View, pad: Vec3, t: f32) {
    if !(0.0..1.0).contains(&t) {
        return;
    }
    view.light(pad + Vec3::Z * 14.0, 35.0, PAD_LIGHT, 3.0 * (1.0 - t));
    for (i, out) in directions(16) {
        let foot = pad + Quat::from_rotation_z(std::f32::consts::TAU * i / 16.0) * Vec3::X * 18.0;
        let top = Figure::HEIGHT * (1.1 + 0.3 * out.x);
        view.line(
            foot + Vec3::Z * top * t,
            foot + Vec3::Z * top,
            2.5,
            PAD_LIGHT.with_alpha(0.9 * (1.0 - t)),
        );
    }
}
