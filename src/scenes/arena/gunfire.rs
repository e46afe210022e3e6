//! Draws the player's gun, the wounds and rockets that it gives, and the lesson of the last hit.

use super::impacts::{DUST, GLOW};
use super::{blade, effects, muzzle};
use crate::game::parade::PIVOT_HEIGHT;
use crate::game::weapon::{GRIP, MUZZLE, TOE_IN, Weapon};
use crate::game::{Game, GameEvent, Happening};
use crate::geometry::shapes::weapons;
use crate::geometry::{Colour, Mesh};
use crate::gibbing::Inside;
use crate::playback::event_log::EventLog;
use crate::render::{Camera, Instance, Style, View};
use crate::rotation::arc;
use crate::scenes::shared::{Props, labels};
use crate::sim::{Impact, Pose};
use egui::{Align2, Painter, Rect};
use glam::{Quat, Vec3};
use std::sync::{Arc, LazyLock};

/// The gun is drawn this much smaller and nearer, which looks the same and keeps it out of walls.
pub const HELD_SCALE: f32 = 0.17;
/// A gun takes this many seconds to kick back, by when its case has left the port.
const KICK_RISE: f32 = 0.025;
/// In seconds.
const SPRAY: f32 = 0.3;
const BLOOD: Colour = Colour::hex(0xb00c18);
const IMPULSE: Colour = Colour::hex(0xffe14d);
const SPIN: Colour = Colour::hex(0x7dff9a);

struct Meshes {
    /// For each of [`Weapon::ALL`].
    guns: [Arc<Mesh>; 4],
    rocket: Arc<Mesh>,
}

static MESHES: LazyLock<Meshes> = LazyLock::new(|| Meshes {
    guns: [
        weapons::held_machinegun(),
        weapons::held_shotgun(),
        weapons::held_launcher(),
        weapons::blade(),
    ]
    .map(Arc::new),
    rocket: Arc::new(weapons::rocket()),
});

/// The gun in the player's hands, at a `time` in ticks.
pub fn draw_held(view: &mut View, weapon: Weapon, log: &EventLog, time: f64) {
    let eye = Pose { position: view.camera.position, orientation: view.camera.orientation };
    let is_own = |what| what == Happening::Fired { weapon, is_players: true };
    let shot = log.aged(time).rfind(|(event, _)| is_own(event.what));
    let (tick, age) = shot.map_or((0, f32::MAX), |(event, age)| (event.tick, age));
    if weapon == Weapon::Blade {
        let Pose { position, orientation: rotation } = blade::held_pose(age);
        let position = eye.transform((position - rotation * Vec3::Z * PIVOT_HEIGHT) * HELD_SCALE);
        let instance =
            Instance { rotation: eye.orientation * rotation, position, scale: HELD_SCALE };
        return view.instance(&MESHES.guns[weapon as usize], Style::Solid, instance);
    }
    let strength = if weapon == Weapon::Machinegun { 0.35 } else { 1.0 };
    let settling = (age - KICK_RISE).max(0.0) / (0.6 * weapon.interval()).max(0.07);
    let kick = strength * (age / KICK_RISE).min(1.0) * (1.0 - settling).max(0.0).powi(2);
    let turn = Quat::from_rotation_y(-0.16 * kick);
    let grip = GRIP - Vec3::X * 9.0 * kick;
    let place = |from_grip: Vec3| eye.transform((grip + turn * from_grip) * HELD_SCALE);
    let rotation = eye.orientation * turn * Quat::from_rotation_z(TOE_IN);
    view.instance(
        &MESHES.guns[weapon as usize],
        Style::Solid,
        Instance { rotation, position: place(Vec3::NEG_Z * PIVOT_HEIGHT), scale: HELD_SCALE },
    );
    let muzzle = place(MUZZLE - GRIP);
    muzzle::draw_flash(view, Instance { rotation, position: muzzle, scale: HELD_SCALE }, tick, age);
    muzzle::draw_smoke(view, muzzle, rotation * Vec3::X, HELD_SCALE, log, time, is_own);
}

/// Wounds, rockets and their blasts.
pub fn draw(view: &mut View, game: &Game, log: &EventLog, lag: f32, has_blood: bool) {
    let is_playing = !game.targets().is_empty();
    for (GameEvent { point, what, tick }, age) in log.aged(game.time(lag)) {
        match what {
            Happening::Stroke { directions } => blade::draw_streak(view, point, directions, age),
            Happening::Wound { inside } if age < SPRAY => {
                let t = age / SPRAY;
                let colour = if inside.shown(has_blood) == Inside::Flesh { BLOOD } else { DUST };
                for (number, out) in effects::directions(9) {
                    let at = point + out * 15.0 * t.sqrt() - Vec3::Z * 8.0 * t * t;
                    view.puff(
                        at,
                        1.5 + 3.0 * t,
                        number + (tick % 7) as f32,
                        colour.with_alpha(0.9 * (1.0 - t)),
                    );
                }
            }
            // The show draws its own bursts.
            Happening::Explosion if is_playing => effects::draw_burst(view, point, 0.6 * age, 1.9),
            Happening::Bullet { .. }
            | Happening::Wound { .. }
            | Happening::Kill { .. }
            | Happening::Explosion
            | Happening::Fired { .. } => {}
        }
    }
    for rocket in game.rockets() {
        let flown = rocket
            .position(0.0)
            .distance(rocket.position((game.time(lag) - f64::from(rocket.fired)).max(0.0) as f32));
        // It flies along the line of sight, and is drawn joining that from the muzzle.
        let rotation = Quat::from_rotation_z(rocket.direction.truncate().to_angle())
            * arc(
                Vec3::X,
                Vec3::new(rocket.direction.truncate().length(), 0.0, rocket.direction.z),
            );
        let along = |back: f32| {
            rocket.position(lag) - rocket.direction * back
                + rotation * MUZZLE.with_x(0.0) * (1.0 - (flown - back) / 240.0).max(0.0)
        };
        if flown < MUZZLE.x {
            continue;
        }
        view.instance(
            &MESHES.rocket,
            Style::Solid,
            Instance { rotation, position: along(0.0), scale: 1.0 },
        );
        view.light(along(16.0), 40.0, GLOW, 3.0);
        view.flare(along(11.0), 5.0, flown, GLOW.with_alpha(0.9), 3.0);
        for back in (1..14)
            .map(|puff| 9.0 * puff as f32 + flown % 9.0)
            .take_while(|&back| flown - back > MUZZLE.x)
        {
            view.puff(
                along(back),
                2.5 + back / 30.0,
                (flown - back).round(),
                DUST.with_alpha(0.45 * (1.0 - back / 130.0)),
            );
        }
    }
}

/// The impulse J where it struck, the arm r from the centre of mass, and the spin that they gave.
pub fn draw_impact(
    view: &mut View,
    painter: &Painter,
    pane: Rect,
    camera: Camera,
    impact: &Impact,
) {
    const LENGTH: f32 = 26.0;
    let Impact { point, centre, velocity, spin } = *impact;
    let push = velocity.normalize_or_zero() * LENGTH;
    let turn = spin.normalize_or_zero() * LENGTH * (spin.length() / Impact::MAX_SPIN).sqrt();
    Props::arrow(view, point - push, push, IMPULSE);
    Props::arrow(view, centre, turn, SPIN);
    let lever = [point, centre].map(|end| camera.project(pane, end));
    if let [Some(from), Some(to)] = lever {
        // Over the picture, since the centre is inside the piece.
        let painter = &painter.with_clip_rect(pane);
        painter.line_segment([from, to], (2.0, labels::TEXT));
        painter.circle_filled(to, 3.0, labels::TEXT);
    }
    let lines = [
        (format!("Δv = J/m = {:.0} units/s", velocity.length()), IMPULSE),
        (
            format!(
                "r is {:.1} units off its line",
                (point - centre).cross(push).length() / LENGTH
            ),
            Colour::WHITE,
        ),
        (
            format!(
                "Δω = (r × J)/I = {:.1} rad/s{}",
                spin.length(),
                if spin.length() > 0.999 * Impact::MAX_SPIN { ", the limit" } else { "" }
            ),
            SPIN,
        ),
    ];
    let mut corner = pane.left_bottom() + egui::vec2(labels::MARGIN, -48.0);
    for (text, colour) in lines.into_iter().rev() {
        corner.y =
            labels::tag(painter, pane, corner, Align2::LEFT_BOTTOM, &text, labels::ink(colour))
                .top()
                - 2.0;
    }
}
