//! The visitor with a gun: aiming, walking and firing.

use super::Arena;
use super::blade::Swing;
use super::walker::Walker;
use crate::game::Layout;
use crate::game::weapon::{Trigger, Weapon};
use crate::playback::timeline::Event;
use crate::scenes::shared::labels;
use crate::scenes::{Gesture, Scene};
use egui::{Color32, Painter, Rect, Stroke, vec2};
use glam::{Vec2, Vec3};
use std::sync::Arc;

/// For a count of the mouse, and for a point of a drag.
const RADIANS_PER_COUNT: f32 = 0.0022;
const RADIANS_PER_POINT: f32 = 0.004;
/// Scrolling or pinching by this many points walks for a second.
const POINTS_PER_SECOND: f32 = 500.0;

pub struct Shooter {
    pub walker: Walker,
    pub weapon: Weapon,
    pub swing: Swing,
    /// How long the visitor has had the gun.
    pub real_seconds: f32,
    is_trigger_held: bool,
    /// The simulated time of the last shot, and the real seconds since.
    last_shot: f64,
    idle_seconds: f32,
}

impl Shooter {
    pub fn new(weapon: Weapon, layout: Arc<Layout>) -> Self {
        Self {
            walker: Walker::new(layout),
            weapon,
            swing: Swing::default(),
            real_seconds: 0.0,
            is_trigger_held: false,
            last_shot: 0.0,
            idle_seconds: f32::MAX,
        }
    }

    /// Another weapon is ready at once.
    pub fn take(&mut self, weapon: Weapon) {
        if std::mem::replace(&mut self.weapon, weapon) != weapon {
            self.reload();
            self.is_trigger_held &= weapon != Weapon::Blade;
            self.swing.cancel();
        }
    }

    /// Turns the view by a move of the mouse.
    pub fn look(&mut self, counts: egui::Vec2) {
        self.walker.turn(Vec2::new(-counts.x, counts.y) * RADIANS_PER_COUNT);
    }

    pub fn reload(&mut self) {
        self.idle_seconds = f32::MAX;
    }
}

impl Arena {
    /// Starts again, with the gun or without it.
    pub(super) fn toggle_play(&mut self) {
        let mut settings = self.present_settings();
        if settings.weapon.is_some() {
            settings.return_to_show();
        } else {
            settings.take_gun();
        }
        *self = Self { area: self.area, ..Self::new(settings) };
    }

    pub(super) fn aim(&mut self, gesture: Gesture) {
        let Some(shooter) = &mut self.shooter else { return };
        match gesture {
            Gesture::Look(by) => shooter.look(by),
            Gesture::Line { .. } => {}
            Gesture::Drag(by) | Gesture::RightDrag(by) => {
                shooter.walker.turn(Vec2::new(-by.x, by.y) * RADIANS_PER_POINT)
            }
            Gesture::Scroll(points) => {
                shooter.walker.walk(Vec2::X * points.signum(), points.abs() / POINTS_PER_SECOND);
            }
            Gesture::Trigger(is_held) => {
                shooter.is_trigger_held = is_held;
                if is_held {
                    self.fire_when_ready(None);
                }
            }
            // Until a pane has been drawn, a point of the screen has no direction.
            Gesture::Click(at) => self.fire_when_ready(self.ray(at).2.try_normalize()),
            Gesture::RightClick(at) => self.comparison.select(self.piece_at(at)),
        }
    }

    /// Returns whether anything goes on in real time.
    pub(super) fn walk(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        let time = self.time();
        let Some(shooter) = &mut self.shooter else { return false };
        shooter.real_seconds += real_seconds;
        shooter.idle_seconds += real_seconds;
        shooter.swing.pass_time(real_seconds);
        let is_walking = shooter.walker.walk(keys.truncate(), real_seconds);
        let is_reloading = shooter.idle_seconds < shooter.weapon.interval();
        // A trigger that is held fires by the world's clock, and so slowly in slow motion.
        if shooter.is_trigger_held
            && time - shooter.last_shot >= f64::from(shooter.weapon.interval())
        {
            self.fire(None);
        }
        is_walking || is_reloading
    }

    /// A new pull waits only for real time, or in slow motion the shotgun would seem to have jammed.
    fn fire_when_ready(&mut self, direction: Option<Vec3>) {
        let is_ready = |shooter: &Shooter| {
            shooter.weapon == Weapon::Machinegun
                || shooter.idle_seconds >= 0.5 * shooter.weapon.interval()
        };
        if self.shooter.as_ref().is_some_and(is_ready) {
            self.fire(direction);
        }
    }

    /// At the crosshair, unless a `direction` is given.
    pub(super) fn fire(&mut self, direction: Option<Vec3>) {
        let time = self.time();
        let Some(shooter) = &mut self.shooter else { return };
        let eye = shooter.walker.camera();
        let direction = direction.unwrap_or(eye.orientation * Vec3::X);
        (shooter.last_shot, shooter.idle_seconds) = (time, 0.0);
        self.comparison.event(Event::Fire(Trigger::new(
            shooter.weapon,
            eye.position,
            direction,
            shooter.walker.velocity,
        )));
    }

    /// Turns to the nearest figure that is in sight, and fires at its feet.
    pub(super) fn fire_at_nearest_figure(&mut self) {
        /// High enough to clear a kerb, in units.
        const ANKLE: f32 = 6.0;
        let Some(shooter) = &mut self.shooter else { return };
        let eye = shooter.walker.camera().position;
        let game = self.comparison.state().lead();
        let figures = game.bodies(0.0).take(self.settings.layout().range.rounds.len());
        let feet = figures.filter_map(|(_, stance)| Some(stance?.frame.position + Vec3::Z * ANKLE));
        let rank = |point: &Vec3| {
            let is_hidden = game.world().level().sweep(eye, *point, 0.0).is_some();
            (is_hidden, point.distance(eye) as u32)
        };
        if let Some(direction) = feet.min_by_key(rank).and_then(|at| (at - eye).try_normalize()) {
            shooter.walker.bring_into_view(direction);
            self.fire_when_ready(Some(direction));
        }
    }
}

pub fn paint_crosshair(painter: &Painter, pane: Rect) {
    for (width, colour) in [(4.0, Color32::from_black_alpha(150)), (2.0, labels::TEXT)] {
        for arm in [vec2(1.0, 0.0), vec2(-1.0, 0.0), vec2(0.0, 1.0), vec2(0.0, -1.0)] {
            painter.line_segment(
                [pane.center() + arm * 4.0, pane.center() + arm * 11.0],
                Stroke::new(width, colour),
            );
        }
    }
}
