//! The arena's explosions and guns, and the script that sets them off by itself.

use super::debris::{Debris, PRESETS, Throw};
use super::level::ARENA;
use super::{Gun, RATE, World, ticks};
use glam::Vec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use std::sync::Arc;

/// Rounds fired by one pull of the machinegun's trigger.
const BURST: u32 = 5;
/// The script fires twice that many every two seconds.
const BURST_PERIOD: u32 = 2 * RATE;
/// In a smaller crowd the guns are silent, or their cases would be most of it.
const CROWD_WITH_GUNS: usize = 500;

#[derive(Clone, Debug)]
pub struct Autoplay {
    debris: Arc<Debris>,
    rng: Pcg32,
    /// How many pieces the script keeps alive, in place of its regular explosions.
    crowd: Option<usize>,
    rounds_left: u32,
    /// The tick of each gun's latest shot.
    pub last_shots: [Option<u32>; 2],
}

impl Autoplay {
    pub fn new(debris: Arc<Debris>, seed: u64, crowd: Option<usize>) -> Self {
        Self {
            debris,
            rng: Pcg32::seed_from_u64(seed),
            crowd,
            rounds_left: 0,
            last_shots: [None; 2],
        }
    }

    pub fn play(&mut self, world: &mut World) {
        let tick = world.tick();
        let autoplay = world.settings().autoplay;
        let period = ticks(PRESETS.gib.interval);
        match self.crowd {
            Some(count) if autoplay => self.top_up(world, count),
            None if autoplay && tick.is_multiple_of(period) => {
                let spot = (tick / period) as usize % ARENA.explosions.len();
                self.explode(world, ARENA.explosions[spot], usize::MAX);
            }
            _ => {}
        }
        if autoplay && self.crowd.is_none_or(|count| count >= CROWD_WITH_GUNS) {
            if tick.is_multiple_of(BURST_PERIOD) {
                self.rounds_left = 2 * BURST;
            }
            if self.is_ready(Gun::Shotgun, tick) {
                self.shoot(world, Gun::Shotgun);
            }
        }
        self.continue_burst(world);
    }

    pub fn pull_trigger(&mut self, world: &mut World, gun: Gun) {
        match gun {
            Gun::Shotgun => self.shoot(world, gun),
            Gun::Machinegun => {
                self.rounds_left = self.rounds_left.max(BURST);
                self.continue_burst(world);
            }
        }
    }

    /// Throws the gibs of one explosion, or the first `at_most` of them.
    pub fn explode(&mut self, world: &mut World, origin: Vec3, at_most: usize) {
        for (nth, choices) in self.debris.explosion.iter().take(at_most).enumerate() {
            let choice = choices[self.rng.random_range(0..choices.len() as u32) as usize];
            let throw = Throw { nth, ..Throw::from_point(origin) };
            let launch = PRESETS.gib.launch(throw, world.settings(), &mut self.rng);
            world.launch(self.debris.id(choice), launch);
        }
    }

    fn top_up(&mut self, world: &mut World, count: usize) {
        let per_event = PRESETS.gib.per_event.min(count);
        let (min, max) = world.level().bounds();
        for _ in 0..count.saturating_sub(world.len()) / per_event.max(1) {
            let fractions = Vec3::from_array(std::array::from_fn(|_| self.rng.random()));
            let origin = min + (max - min) * (fractions * Vec3::new(0.9, 0.9, 0.3) + 0.05);
            self.explode(world, origin, per_event);
        }
    }

    fn continue_burst(&mut self, world: &mut World) {
        if self.rounds_left > 0 && self.is_ready(Gun::Machinegun, world.tick()) {
            self.rounds_left -= 1;
            self.shoot(world, Gun::Machinegun);
        }
    }

    fn is_ready(&self, gun: Gun, tick: u32) -> bool {
        let (_, preset) = Debris::kind_of(gun.ejects());
        self.last_shots[gun as usize].is_none_or(|last| tick - last >= ticks(preset.interval))
    }

    fn shoot(&mut self, world: &mut World, gun: Gun) {
        let shooter = gun.shooter();
        let (_, preset) = Debris::kind_of(gun.ejects());
        for nth in 0..preset.per_event {
            let throw = Throw { nth, origin: shooter.origin, facing: shooter.facing() };
            let launch = preset.launch(throw, world.settings(), &mut self.rng);
            world.launch(self.debris.id(gun.ejects()), launch);
        }
        self.last_shots[gun as usize] = Some(world.tick());
    }
}
