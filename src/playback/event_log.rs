//! A game's recent events, and the marks that its bullets and blasts left on the level.

use super::push_bounded;
use crate::game::{GameEvent, Happening};
use crate::sim::{Level, RATE, STEP};
use glam::Vec3;
use std::collections::VecDeque;

/// The capacities of the log's lists. A full list drops its oldest entry.
const MAX_EVENTS: usize = 48;
const MAX_BULLETS: usize = 128;
const MAX_SCORCHES: usize = 12;
/// How long a hole or a scorch stays, in ticks.
pub const MARK_LIFE: u32 = 10 * RATE;
/// How fast the mounted guns' tracers fly, in units a step: far slower than a bullet, so that they can be seen.
pub const TRACER_SPEED: f32 = 26.0;
const SCORCH_RADIUS: f32 = 52.0;

#[derive(Clone, Copy, Debug)]
pub struct Bullet {
    pub from: Vec3,
    pub to: Vec3,
    /// The level's normal where the bullet ends, or `None` if it ends in a body or in the air.
    pub normal: Option<Vec3>,
    pub fired: u32,
    /// Whether the player fired the bullet. The player's bullets arrive at once, and the others fly as tracers.
    pub is_players: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Scorch {
    pub position: Vec3,
    pub normal: Vec3,
    pub radius: f32,
    pub born: u32,
}

#[derive(Clone, Debug, Default)]
pub struct EventLog {
    /// The latest events other than bullets, oldest first.
    events: VecDeque<GameEvent>,
    pub bullets: VecDeque<Bullet>,
    pub scorches: VecDeque<Scorch>,
}

impl Bullet {
    /// The time at which the bullet reaches its end, in ticks.
    pub fn arrival(&self) -> f64 {
        let steps = if self.is_players { 0.0 } else { self.from.distance(self.to) / TRACER_SPEED };
        f64::from(self.fired) + f64::from(steps)
    }
}

impl EventLog {
    /// Takes in new `events` of a game that is played in this `level`.
    pub fn record(&mut self, events: &[GameEvent], level: &Level) {
        for &event in events {
            let GameEvent { tick, point, what } = event;
            if let Happening::Bullet { from, normal, is_players } = what {
                let bullet = Bullet { from, to: point, normal, fired: tick, is_players };
                push_bounded(&mut self.bullets, bullet, MAX_BULLETS);
                continue;
            }
            if what == Happening::Explosion {
                self.scorch(level, point, tick);
            }
            push_bounded(&mut self.events, event, MAX_EVENTS);
        }
    }

    /// The events other than bullets that have happened by a `time` in ticks, each with its age in seconds.
    pub fn aged(&self, time: f64) -> impl DoubleEndedIterator<Item = (GameEvent, f32)> {
        let aged = move |&event: &GameEvent| (event, (time - f64::from(event.tick)) as f32 * STEP);
        self.events.iter().map(aged).filter(|&(_, age)| age >= 0.0)
    }

    /// Leaves a scorch mark on each surface that an explosion at `centre` reaches along one of the six
    /// axis directions.
    fn scorch(&mut self, level: &Level, centre: Vec3, born: u32) {
        for way in
            Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]).map(|axis| axis * SCORCH_RADIUS)
        {
            let Some(hit) = level.sweep(centre, centre + way, 0.0) else { continue };
            let position = centre + way * hit.fraction;
            let radius = SCORCH_RADIUS * (1.0 - hit.fraction * hit.fraction).sqrt();
            let radius = level.distance_to_edge(position, hit.normal, radius);
            push_bounded(
                &mut self.scorches,
                Scorch { position, normal: hit.normal, radius, born },
                MAX_SCORCHES,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::weapon::{Trigger, Weapon};
    use crate::game::{Game, GameDef};
    use crate::sim::{Command, Gun};

    #[test]
    fn each_shot_ends_on_the_level_once_and_a_rocket_scorches_it() {
        let mut game = Game::new(GameDef { crowd: Some(10), ..GameDef::default() });
        let mut log = EventLog::default();
        let eye = Vec3::new(-100.0, 0.0, 50.0);
        for (weapon, direction) in
            [(Weapon::Machinegun, Vec3::NEG_X), (Weapon::Rocket, Vec3::NEG_Z)]
        {
            game.fire(&Trigger::new(weapon, eye, direction, Vec3::ZERO));
        }
        game.apply(Command::Fire(Gun::Shotgun));
        for _ in 0..20 {
            log.record(game.events(), game.world().level());
            game.step();
        }
        assert_eq!(log.bullets.len(), 1 + 7);
        assert!(log.bullets[0].to.abs_diff_eq(eye.with_x(-240.0), 0.1));
        assert_eq!(log.bullets[0].normal, Some(Vec3::X));
        assert!(
            log.bullets.iter().all(|bullet| game.world().level().clearance(bullet.to).abs() < 0.1)
        );
        let [scorch] = *log.scorches.make_contiguous() else { panic!("{log:?}") };
        assert!(scorch.position.abs_diff_eq(eye.with_z(0.0), 0.1) && scorch.normal == Vec3::Z);
    }
}
