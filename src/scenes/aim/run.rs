//! A game's loop: one way of turning a turret, run frame by frame.

use super::engines::Engine;
use super::lesson::{Exercise, ROUND_SECONDS, Way};
use crate::rotation::{angle_between, angles_to_quat, quat_to_angles};
use glam::{Quat, Vec3, Vec4};
use std::collections::VecDeque;
use std::f64::consts::TAU;

/// From the point that the deck rocks about up to the gun's pivot.
pub const PIVOT: Vec3 = Vec3::new(0.0, 0.0, 36.0);
/// From the pivot to the target.
pub const RANGE: f32 = 78.0;

/// What the game knows in one frame.
#[derive(Clone, Copy)]
pub struct Frame {
    pub engine: &'static Engine,
    /// In seconds.
    pub dt: f32,
    pub deck: Quat,
    pub controls: Vec4,
    /// How far they have moved since the last frame.
    pub change: Vec4,
    /// The orientation on the deck that they ask for.
    pub wanted: Quat,
    /// The direction from the pivot to the target, in the world.
    pub to_target: Vec3,
}

/// What the game keeps from frame to frame.
#[derive(Clone, Copy)]
pub struct Turret {
    /// On the deck. A mistake can leave it with any length.
    pub rotation: Quat,
    /// The yaw that it has reached, in radians.
    pub heading: f32,
    /// Euler angles that it keeps or shows, in the engine's order, in radians.
    pub angles: Vec3,
}

/// Everything that a frame is made from.
#[derive(Clone, Copy)]
pub struct Setup {
    pub exercise: &'static Exercise,
    pub engine: &'static Engine,
    /// How far the deck rolls, in degrees.
    pub rocking: f32,
    /// The controls, once the user has taken them from the script.
    pub held: Option<Vec4>,
}

impl Setup {
    pub fn controls(&self, seconds: f64) -> Vec4 {
        self.held.unwrap_or_else(|| (self.exercise.script)(seconds as f32, self.engine))
    }

    /// A frame at this time with these `controls`, in which nothing has changed.
    pub fn frame(&self, seconds: f64, controls: Vec4) -> Frame {
        let wave = |cycles: f64| (cycles * TAU * seconds / ROUND_SECONDS).sin() as f32;
        let tilt = Vec3::new(wave(3.0), 0.6 * wave(2.0), 0.0) * self.rocking.to_radians();
        let deck = angles_to_quat(tilt);
        let asked = (self.exercise.wanted)(controls, self.engine);
        let wanted = if self.exercise.is_in_world { deck.inverse() * asked } else { asked };
        // Where the lesson is that the model faces the wrong way, the target must not follow it.
        let barrel = if self.exercise.is_in_world {
            Vec3::X
        } else {
            (self.exercise.model)(self.engine) * Vec3::X
        };
        let to_target = deck * wanted * barrel;
        Frame {
            engine: self.engine,
            dt: 0.0,
            deck,
            controls,
            change: Vec4::ZERO,
            wanted,
            to_target,
        }
    }
}

impl Frame {
    /// Where the gun's pivot is in the world.
    pub fn pivot(&self) -> Vec3 {
        self.deck * PIVOT
    }

    pub fn target(&self) -> Vec3 {
        self.pivot() + self.to_target * RANGE
    }
}

pub struct Run {
    way: &'static Way,
    /// Frames a second.
    pub rate: u32,
    /// How many frames have passed since the round began.
    pub count: u64,
    /// At most a round's worth, and at least one. The latest is last.
    pub history: VecDeque<(Frame, Turret)>,
}

impl Run {
    /// The turret starts on target.
    pub fn new(way: &'static Way, rate: u32, setup: &Setup) -> Self {
        let frame = setup.frame(0.0, setup.controls(0.0));
        let heading = quat_to_angles(frame.wanted).z;
        let turret = Turret { rotation: frame.wanted, heading, angles: Vec3::ZERO };
        Self { way, rate, count: 0, history: VecDeque::from([(frame, turret)]) }
    }

    pub fn now(&self) -> (&Frame, &Turret) {
        let (frame, turret) = self.history.back().expect("a history is never empty");
        (frame, turret)
    }

    /// Runs the frames up to a time in the round. Going back undoes nothing: only the deck follows.
    pub fn advance_to(&mut self, seconds: f64, setup: &Setup) {
        let count = (seconds * f64::from(self.rate) + 1e-6) as u64;
        if count < self.count {
            self.count = count;
            self.step(0.0, setup);
        }
        self.count = self.count.max(count.saturating_sub(self.frames_in_round() as u64));
        while self.count < count {
            self.count += 1;
            self.step(1.0 / self.rate as f32, setup);
        }
    }

    /// Runs one frame that takes `dt` seconds. In a paused game that is 0.
    pub fn step(&mut self, dt: f32, setup: &Setup) {
        let seconds = self.seconds();
        let (last, &(mut turret)) = self.now();
        let controls = setup.controls(seconds);
        let frame =
            Frame { dt, change: controls - last.controls, ..setup.frame(seconds, controls) };
        (self.way.step)(&mut turret, &frame);
        if self.history.len() > self.frames_in_round() {
            self.history.pop_front();
        }
        self.history.push_back((frame, turret));
    }

    /// When its latest frame ended, since the round began.
    pub fn seconds(&self) -> f64 {
        self.count as f64 / f64::from(self.rate)
    }

    pub fn frames_in_round(&self) -> usize {
        ROUND_SECONDS as usize * self.rate as usize
    }

    /// The most that the turret has turned on the deck in one frame, in degrees.
    pub fn largest_jump(&self) -> f32 {
        let rotations = || self.history.iter().map(|(_, turret)| turret.rotation);
        let jumps = rotations().zip(rotations().skip(1)).map(|(a, b)| angle_between(a, b));
        jumps.fold(0.0, f32::max).to_degrees()
    }
}
