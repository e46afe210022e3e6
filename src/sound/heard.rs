//! Notes what makes a noise as a world steps, and works out how each reaches a listener.

use super::mixer::Cue;
use super::voice::Timbre;
use crate::game::weapon::Weapon;
use crate::game::{Game, GameEvent, Happening};
use crate::gibbing::Inside;
use crate::sim::{Bounce, Kind, Pose, RATE};
use glam::Vec3;

/// At most this many bounces are heard in one step. The fastest are chosen.
const BOUNCES_PER_STEP: usize = 6;
/// The most noises that can wait for [`Heard::take`]. Any more are dropped.
const MAX_WAITING: usize = 512;
/// A bounce under `SLOWEST` is silent, and a bounce reaches full volume at `FASTEST`. Both are in units/s.
const SLOWEST: f32 = 4.0;
const FASTEST: f32 = 180.0;
/// At this distance in units, a sound has half its amplitude.
const HALVING_DISTANCE: f32 = 220.0;
/// The stereo width. It is under 1 so that a sound at one side is still heard a little in the other ear.
const WIDTH: f32 = 0.8;

#[derive(Clone, Copy)]
enum Source {
    Timbre(Timbre),
    /// A piece that is made of this, with blood on.
    Piece(Inside),
}

struct Noise {
    tick: u32,
    point: Vec3,
    source: Source,
    seed: u64,
    /// The noise's amplitude at its source, from 0 to 1.
    strength: f32,
}

#[derive(Default)]
pub struct Heard(Vec<Noise>);

impl Heard {
    /// Notes the shots, wounds and blasts among a game's `events`.
    pub fn note_events(&mut self, events: &[GameEvent]) {
        for (event, nth) in events.iter().zip(0..) {
            let (source, strength) = match event.what {
                Happening::Fired { weapon, is_players } => {
                    let timbre = match weapon {
                        Weapon::Machinegun => Timbre::Machinegun,
                        Weapon::Shotgun => Timbre::Shotgun,
                        Weapon::Rocket => Timbre::Launch,
                        Weapon::Blade => Timbre::Swish,
                    };
                    // The mounted guns fire all the time, so they are quieter, or they would drown the
                    // sound of their casings.
                    (Source::Timbre(timbre), if is_players { 0.8 } else { 0.5 })
                }
                Happening::Bullet { is_players: false, .. }
                | Happening::Stroke { .. }
                | Happening::Kill { .. } => continue,
                Happening::Bullet { is_players: true, .. } => (Source::Timbre(Timbre::Stone), 0.3),
                Happening::Wound { inside } => (Source::Piece(inside), 1.0),
                Happening::Explosion => (Source::Timbre(Timbre::Blast), 1.0),
            };
            let seed = u64::from(event.tick) << 8 | nth;
            self.note(Noise { tick: event.tick, point: event.point, source, seed, strength });
        }
    }

    /// Notes the bounces of the `game`'s last step.
    pub fn note_bounces(&mut self, game: &Game) {
        let world = game.world();
        let mut fastest: [Option<Bounce>; BOUNCES_PER_STEP] = [None; BOUNCES_PER_STEP];
        for bounce in world.bounces() {
            let is_slower =
                |other: &Option<Bounce>| bounce.speed > other.map_or(SLOWEST, |other| other.speed);
            if let Some(place) = fastest.iter().position(is_slower) {
                fastest[place..].rotate_right(1);
                fastest[place] = Some(bounce);
            }
        }
        for Bounce { id, kind, shape, point, speed, .. } in fastest.into_iter().flatten() {
            let source = match kind {
                Kind::Brass => Source::Timbre(Timbre::Brass),
                Kind::Shell => Source::Timbre(Timbre::Plastic),
                Kind::Gib | Kind::Body => Source::Piece(game.inside(shape)),
            };
            self.note(Noise {
                tick: world.tick(),
                point,
                source,
                seed: id,
                strength: (speed / FASTEST).min(1.0),
            });
        }
    }

    fn note(&mut self, noise: Noise) {
        if self.0.len() < MAX_WAITING {
            self.0.push(noise);
        }
    }

    /// Drains the noted noises as cues, panned and attenuated for a `listener` who faces along X, with
    /// Y to the left.
    pub fn take(&mut self, listener: Pose, has_blood: bool) -> Vec<Cue> {
        let cue = |Noise { tick, point, source, seed, strength }| {
            let offset = listener.orientation.inverse() * (point - listener.position);
            // The 20 units keep the player's own gun in the middle.
            let leftwards = WIDTH * offset.y / (offset.length() + 20.0);
            let gain = strength / (1.0 + offset.length() / HALVING_DISTANCE);
            let timbre = match source {
                Source::Timbre(timbre) => timbre,
                Source::Piece(inside) => Timbre::of_piece(inside.shown(has_blood)),
            };
            // Constant-power panning: the two channels' powers have the same sum in every direction.
            let gains = [leftwards, -leftwards].map(|side| gain * (0.5 + 0.5 * side).sqrt());
            Cue { time: f64::from(tick) / f64::from(RATE), timbre, seed, gains }
        };
        self.0.drain(..).map(cue).collect()
    }
}
