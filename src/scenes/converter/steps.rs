//! Plays the turns of pasted code, one after another.

use crate::geometry::Colour;
use crate::paste::Turn;
use crate::render::View;
use crate::rotation::Convention;
use crate::scenes::shared::Props;
use glam::{DQuat, DVec3, Vec3};
use std::f64::consts::TAU;

/// For each step when they play by themselves, and when the user asks for one.
const PLAYING_SECONDS: f64 = 1.6;
const STEPPING_SECONDS: f64 = 0.6;
/// The share of a step's time in which it turns. It rests for the remainder.
const TURNING: f64 = 0.7;
const AXIS_LENGTH: f64 = 1.75;
const ARC_RADIUS: f64 = 1.25;

#[derive(Default)]
pub struct Steps {
    turns: Vec<Turn>,
    /// How many have been made, with the fraction of one that is under way.
    progress: f64,
    /// The step that the user has gone to. Otherwise they play to the end.
    pub chosen: Option<usize>,
}

impl Steps {
    /// Takes the turns of a text that was read again. A paste plays from the start, but typing does
    /// not, and the same turns keep their step.
    pub fn replace(&mut self, turns: Vec<Turn>) {
        if turns == self.turns {
            return;
        }
        let is_typing = turns.len().abs_diff(self.turns.len()) <= 1;
        *self = Self {
            progress: if is_typing { turns.len() as f64 } else { 0.0 },
            turns,
            chosen: None,
        };
    }

    /// Stops after this `step`, or with none plays from the start.
    pub fn start_at(&mut self, step: Option<usize>) {
        self.chosen =
            step.filter(|_| !self.turns.is_empty()).map(|step| step.min(self.turns.len()));
        self.progress = self.chosen.unwrap_or(0) as f64;
    }

    pub fn step_by(&mut self, change: isize) {
        if !self.turns.is_empty() {
            self.chosen = Some(
                self.chosen
                    .unwrap_or(self.number())
                    .saturating_add_signed(change)
                    .min(self.turns.len()),
            );
        }
    }

    /// Returns whether it is still on its way.
    pub fn advance(&mut self, real_seconds: f64) -> bool {
        let (target, seconds) = self
            .chosen
            .map_or((self.turns.len(), PLAYING_SECONDS), |step| (step, STEPPING_SECONDS));
        let left = target as f64 - self.progress;
        let most =
            real_seconds / seconds * if self.chosen.is_some() { left.abs().max(1.0) } else { 1.0 };
        self.progress =
            if left.abs() <= most { target as f64 } else { self.progress + most.copysign(left) };
        left != 0.0
    }

    pub fn count(&self) -> usize {
        self.turns.len()
    }

    /// Of the step that is under way or has just been made, from 1. It is 0 before the first.
    pub fn number(&self) -> usize {
        self.progress.ceil() as usize
    }

    pub fn current(&self) -> Option<&Turn> {
        self.turns.get(self.number().checked_sub(1)?)
    }

    /// How much of the current turn has been made. It eases in and out.
    fn share(&self) -> f64 {
        let share = ((self.progress + 1.0 - self.progress.ceil()) / TURNING).min(1.0);
        share * share * (3.0 - 2.0 * share)
    }

    /// Nothing if there are no turns.
    pub fn rotation(&self) -> Option<DQuat> {
        self.current()
            .map(|turn| turn.partway(self.share()))
            .or(self.turns.first().map(|first| first.before))
    }

    /// Such as "step 2 of 3: 40° about its own X".
    pub fn sentence(&self) -> String {
        match self.current() {
            Some(turn) => {
                format!("step {} of {}: {}", self.number(), self.count(), turn.sentence())
            }
            None => "before the first step".into(),
        }
    }

    /// Draws the axis of the current turn, and round it the angle turned so far.
    pub fn draw_axis(&self, view: &mut View, engine: &Convention) {
        let Some(turn) = self.current().filter(|turn| turn.degrees != 0.0) else { return };
        let place = |point: DVec3| engine.convert_vector(point.as_vec3(), &Convention::QUAKE);
        let white = |opacity| Colour::WHITE.with_alpha(opacity);
        let axis = turn.world_axis().normalize();
        view.line(place(-axis * AXIS_LENGTH), place(axis * AXIS_LENGTH), 4.0, white(1.0));

        // The arc follows the nose, unless that is too near the axis.
        let [_, up, nose] =
            [0, 1, 2].map(|column| turn.before * engine.object_basis().col(column).as_dvec3());
        let spoke =
            if nose.dot(axis).abs() < 0.8 { nose } else { up }.reject_from(axis).normalize();
        let rim = |radians: f64| place(DQuat::from_axis_angle(axis, radians) * spoke * ARC_RADIUS);
        let arc = |radians: f64| (0..=48).map(move |step| rim(radians * f64::from(step) / 48.0));
        let swept = (turn.degrees * self.share()).to_radians().clamp(-TAU, TAU);
        view.path(arc(TAU), 1.0, |_| white(0.3));
        view.path(arc(swept), 4.0, |_| white(1.0));
        view.line(Vec3::ZERO, rim(0.0), 1.5, white(0.6));
        Props::dot(view, rim(swept), 0.05, Colour::WHITE);
    }
}
