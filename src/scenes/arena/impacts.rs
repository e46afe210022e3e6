//! Draws bullets, and the sparks, smoke and marks that they leave. Each is a function of its age, so it
//! runs backwards too.

use crate::game::Game;
use crate::geometry::{Colour, spiral};
use crate::playback::event_log::{Bullet, EventLog, MARK_LIFE, TRACER_SPEED};
use crate::render::View;
use crate::sim::RATE;
use glam::{Quat, Vec3};

/// In seconds.
const PLAYERS_TRACER: f32 = 0.05;
const FLASH: f32 = 0.05;
const SPARKS: f32 = 0.26;
const SMOKE: f32 = 0.7;
/// In units.
const HOLE_RADIUS: f32 = 4.6;
const TRACER_LENGTH: f32 = 60.0;
/// In units/s.
const SPARK_SPEED: f32 = 150.0;
/// Marks lie this far off the surface, under any blood.
const STAND_OFF: f32 = 0.05;
pub const GLOW: Colour = Colour::hex(0xffe08a);
pub const DUST: Colour = Colour::hex(0xb4b6bc);
const EMBER: Colour = Colour::hex(0xff7a20);
const SOOT: Colour = Colour::hex(0x060505);

pub fn draw(view: &mut View, log: &EventLog, game: &Game, lag: f32) {
    let since = |tick: f64| (game.time(lag) - tick) as f32 / RATE as f32;
    // From 1 down to 0, in the last fifth of a mark's life.
    let left = |age: f32| (5.0 - 5.0 * age * RATE as f32 / MARK_LIFE as f32).min(1.0);
    for scorch in &log.scorches {
        let age = since(scorch.born.into());
        if age >= 0.0 && left(age) > 0.0 {
            let colour = SOOT.with_alpha(0.45 * left(age) * (age / FLASH).min(1.0));
            for share in [1.0, 0.6] {
                view.mark(
                    scorch.position + scorch.normal * STAND_OFF,
                    scorch.normal,
                    scorch.radius * share,
                    colour,
                );
            }
        }
    }
    for bullet in &log.bullets {
        // In the show, the player's shot is a click, and has no gun to come from.
        if !bullet.is_players || !game.targets().is_empty() {
            draw_tracer(view, bullet, since(bullet.fired.into()));
        }
        let age = since(bullet.arrival());
        let Some(normal) = bullet.normal.filter(|_| age >= 0.0 && left(age) > 0.0) else {
            continue;
        };
        let room = game.world().level().distance_to_edge(bullet.to, normal, HOLE_RADIUS);
        for (radius, colour, opacity) in
            [(HOLE_RADIUS, SOOT, 0.4), (2.6, DUST, 0.2), (1.7, SOOT, 1.0)]
        {
            view.mark(
                bullet.to + normal * STAND_OFF,
                normal,
                room.min(radius),
                colour.with_alpha(opacity * left(age)),
            );
        }
        draw_ricochet(view, bullet, normal, age);
    }
}

fn draw_tracer(view: &mut View, bullet: &Bullet, age: f32) {
    let (direction, range) = (bullet.to - bullet.from).normalize_and_length();
    let (tail, head) = if bullet.is_players {
        (range * age / PLAYERS_TRACER, range * (age / PLAYERS_TRACER + 0.5))
    } else {
        let head = (age * RATE as f32 + 1.0) * TRACER_SPEED;
        ((head - TRACER_LENGTH).max(0.0), head)
    };
    if age >= 0.0 && tail < range {
        let [tail, head] =
            [tail, head.min(range)].map(|distance| bullet.from + direction * distance);
        view.line(tail, head, 1.8, GLOW.with_alpha(0.85));
    }
}

fn draw_ricochet(view: &mut View, bullet: &Bullet, normal: Vec3, age: f32) {
    let point = bullet.to + normal;
    // Any number that differs from one bullet to the next.
    let variant = point.element_sum() * 7.0;
    if age < SMOKE {
        let t = age / SMOKE;
        let centre = point + normal * 7.0 * t.sqrt() + Vec3::Z * 9.0 * t;
        view.puff(centre, 1.5 + 5.5 * t.sqrt(), variant, DUST.with_alpha(0.3 * (1.0 - t).powi(2)));
    }
    if age < FLASH {
        let strength = 1.0 - age / FLASH;
        view.flare(point + normal * 2.0, 3.5, variant, GLOW.with_alpha(strength), 2.5);
        view.light(point + normal * 5.0, 12.0, GLOW, 4.0 * strength);
    }
    if age < SPARKS {
        let t = age / SPARKS;
        let glancing = (bullet.to - bullet.from).normalize_or_zero().reflect(normal);
        for scatter in spiral(5).map(|way| Quat::from_axis_angle(normal, variant) * way) {
            let velocity = (0.5 * glancing + 0.6 * normal + 0.6 * scatter) * SPARK_SPEED;
            let at =
                |seconds: f32| point + velocity * seconds - Vec3::Z * 250.0 * seconds * seconds;
            view.line(
                at((age - 0.025).max(0.0)),
                at(age),
                1.4,
                GLOW.mix(EMBER, t).with_alpha(1.0 - t * t),
            );
        }
    }
}
