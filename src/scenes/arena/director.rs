//! Films each burst: time slows, the camera moves in on a piece in the air, then on brass leaving
//! the gun, and pulls back. All of it is a function of simulated time, so it pauses and rewinds.

use super::guns;
use crate::game::Game;
use crate::game::parade::PAUSE_TICKS;
use crate::sim::{Gun, Pose, RATE};
use glam::{FloatExt, Vec3};
use std::ops::Range;

const SLOW_MOTION: f32 = 0.2;

// In simulated seconds after the burst.
const SLOWING: Range<f32> = -0.2..0.0;
const MOVING_IN: Range<f32> = 0.0..0.17;
const TO_THE_GUN: Range<f32> = 0.68..0.82;
const PULLING_BACK: Range<f32> = 1.07..PAUSE_TICKS as f32 / RATE as f32;
/// With no figure the guns keep their own time, so there is no shot of brass.
const PULLING_BACK_EARLY: Range<f32> = 0.7..1.1;

/// How much of the pane's shorter side the featured piece spans, and a case.
const PIECE_SHARE: f32 = 0.36;
const CASE_SHARE: f32 = 0.27;
const CASE_LENGTH: f32 = 12.0;
/// From the gun's pivot, in its frame: the middle of the stream of cases.
const CASES: Vec3 = Vec3::new(9.0, -13.0, 2.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Director {
    On,
    /// The user has taken over during the shots of the burst at this tick. The camera finishes them,
    /// so that it neither jumps nor is left staring at a wall.
    Finishing(u32),
    Off,
}

/// Where the camera is to be, relative to the user's own view.
#[derive(Clone, Copy, Debug)]
pub struct CameraShot {
    /// From 0 for the user's view to 1 for this one.
    pub weight: f32,
    pub target: Vec3,
    /// How many units the pane's shorter side spans there.
    pub span: f32,
    /// In radians.
    pub yaw: f32,
    pub pitch: f32,
    pub is_on_the_gun: bool,
}

impl Director {
    pub fn new(is_on: bool) -> Self {
        if is_on { Self::On } else { Self::Off }
    }

    pub fn hand_over(&mut self, game: &Game) {
        if *self == Self::On {
            *self = game.last_burst().map_or(Self::Off, |burst| Self::Finishing(burst.tick));
        }
    }

    pub fn timescale(self, game: &Game, lag: f32) -> Option<f32> {
        let seconds_after = |tick: u32| (game.time(lag) - f64::from(tick)) as f32 / RATE as f32;
        let coming = game.next_burst().map_or(0.0, |tick| ease(SLOWING, seconds_after(tick)));
        let going = game
            .last_burst()
            .map_or(0.0, |burst| 1.0 - ease(pulling_back(game), seconds_after(burst.tick)));
        (self == Self::On).then(|| SLOW_MOTION.powf(coming.max(going)))
    }

    /// `featured` is the place and length of the last burst's featured piece. The shot is in the frame of the `stage`.
    pub fn shot(
        self,
        game: &Game,
        stage: Pose,
        lag: f32,
        featured: Option<(Vec3, f32)>,
    ) -> Option<CameraShot> {
        let burst = game
            .last_burst()
            .filter(|burst| self == Self::On || self == Self::Finishing(burst.tick))?;
        let age = (game.time(lag) - f64::from(burst.tick)) as f32 / RATE as f32;
        let weight = ease(MOVING_IN, age) - ease(pulling_back(game), age);
        let (position, length) = featured.filter(|_| weight > 0.0)?;
        let to_stage = stage.inverse();
        let position = to_stage.transform(position);

        // It looks past the piece at the middle of the burst, where the others are.
        let line = to_stage.transform(burst.centre) + Vec3::X * 170.0 - position;
        let pitch = 0.08 + 0.6 * (-line.z).atan2(line.truncate().length());
        let yaw = line.truncate().to_angle().clamp(-0.6, 0.6);
        let piece = CameraShot {
            weight,
            target: position,
            span: length.max(CASE_LENGTH * 1.3) / PIECE_SHARE,
            yaw,
            pitch,
            is_on_the_gun: false,
        };
        if game.parade().is_none() {
            return Some(piece);
        }
        let gun = to_stage.carry(guns::pivot(game, Gun::Machinegun, lag));
        Some(piece.towards(brass_shot(gun), ease(TO_THE_GUN, age)))
    }
}

impl CameraShot {
    fn towards(self, other: Self, t: f32) -> Self {
        Self {
            weight: self.weight,
            target: self.target.lerp(other.target, t),
            // It backs off on the way, as a crane would, and so clears what is between.
            span: self.span.lerp(other.span, t) + 240.0 * t * (1.0 - t),
            yaw: self.yaw.lerp(other.yaw, t),
            pitch: self.pitch.lerp(other.pitch, t),
            is_on_the_gun: t > 0.5,
        }
    }
}

/// From in front of the gun and to its right, where the cases come out.
fn brass_shot(gun: Pose) -> CameraShot {
    CameraShot {
        weight: 1.0,
        target: gun.transform(CASES),
        span: CASE_LENGTH / CASE_SHARE,
        yaw: -0.62,
        pitch: 0.12,
        is_on_the_gun: true,
    }
}

fn pulling_back(game: &Game) -> Range<f32> {
    if game.parade().is_some() { PULLING_BACK } else { PULLING_BACK_EARLY }
}

/// Smoothly from 0 before the `span` to 1 after it.
pub fn ease(span: Range<f32>, at: f32) -> f32 {
    let t = ((at - span.start) / (span.end - span.start)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
