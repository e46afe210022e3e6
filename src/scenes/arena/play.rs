//! The visitor with a gun: aiming, firing, and what is offered over the picture.

use super::Arena;
use super::blade::Swing;
use super::walker::Walker;
use crate::game::Layout;
use crate::game::weapon::{Trigger, Weapon};
use crate::playback::timeline::{Event, Lineup};
use crate::scenes::shared::labels;
use crate::scenes::{Action, Gesture, Scene};
use egui::{Align2, Area, Button, Color32, Painter, Rect, RichText, Stroke, Ui, vec2};
use glam::{Vec2, Vec3};
use std::sync::Arc;

/// For a count of the mouse, and for a point of a drag.
const RADIANS_PER_COUNT: f32 = 0.0022;
const RADIANS_PER_POINT: f32 = 0.004;
/// Scrolling or pinching by this many points walks for a second.
const POINTS_PER_SECOND: f32 = 500.0;
/// In points.
const NARROW: f32 = 480.0;

pub struct Shooter {
    pub walker: Walker,
    pub weapon: Weapon,
    pub swing: Swing,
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
            is_trigger_held: false,
            last_shot: 0.0,
            idle_seconds: f32::MAX,
        }
    }

    /// Another weapon is ready at once.
    pub fn take(&mut self, weapon: Weapon) {
        if std::mem::replace(&mut self.weapon, weapon) != weapon {
            self.idle_seconds = f32::MAX;
            self.is_trigger_held &= weapon != Weapon::Blade;
            self.swing.cancel();
        }
    }

    /// Turns the view by a move of the mouse.
    pub fn look(&mut self, counts: egui::Vec2) {
        self.walker.turn(Vec2::new(-counts.x, counts.y) * RADIANS_PER_COUNT);
    }
}

impl Arena {
    /// Starts again, with the gun or without it.
    pub(super) fn toggle_play(&mut self) {
        let mut settings = self.present_settings();
        settings.weapon = if settings.weapon.is_some() { None } else { Some(Weapon::Machinegun) };
        settings.director = super::Director::new(settings.count.is_none());
        settings.comparison.recording = Default::default();
        if settings.weapon.is_some() && self.is_narrow() {
            let lineup = &mut settings.comparison.choices.lineup;
            *lineup = Lineup::single(lineup.lead);
        }
        settings.viewpoint = None;
        settings.follows = false;
        settings.apart = 0.0;
        *self = Self { area: self.area, ..Self::new(settings) };
    }

    /// As on an upright phone, where half of the picture is too little to aim in.
    fn is_narrow(&self) -> bool {
        (0.0..NARROW).contains(&self.area.width())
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

    /// The buttons along the bottom of the picture: to take the gun, or to choose one and put it down.
    pub(super) fn play_buttons(&self, ui: &Ui, has_mouse: bool) -> Option<Action> {
        let has_keys = !ui.input(egui::InputState::has_touch_screen) && !self.is_narrow();
        let label =
            |key: &str, text: &str| if has_keys { format!("{key}: {text}") } else { text.into() };
        let place = Area::new(egui::Id::unique("play")).pivot(Align2::CENTER_BOTTOM);
        let mut action = None;
        place.fixed_pos(self.area.center_bottom() - vec2(0.0, 8.0)).show(ui.ctx(), |ui| {
            let mut button = |ui: &mut Ui, text: RichText, is_chosen: bool, own: Action| {
                if ui
                    .add(
                        Button::new(text).selected(is_chosen).wrap_mode(egui::TextWrapMode::Extend),
                    )
                    .clicked()
                {
                    action = Some(own);
                }
            };
            ui.horizontal(|ui| {
                let Some(shooter) = &self.shooter else {
                    return button(
                        ui,
                        RichText::new(label("Enter", "shoot it yourself"))
                            .size(17.0)
                            .color(Color32::WHITE),
                        true,
                        Action::Play,
                    );
                };
                for (weapon, key) in Weapon::ALL.into_iter().zip(["1", "2", "3", "4"]) {
                    button(
                        ui,
                        label(key, weapon.name()).into(),
                        weapon == shooter.weapon,
                        Action::Fire(weapon),
                    );
                }
                let (key, text) =
                    if has_mouse { ("Esc", "free the mouse") } else { ("Enter", "stop") };
                button(ui, label(key, text).into(), false, Action::Play);
            });
        });
        action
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
