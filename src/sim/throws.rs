//! Throws debris as Quake III does: ten gibs from an explosion, and cartridge cases from two guns.

use super::debris::{Debris, PRESETS, Throw};
use super::level::ARENA;
use super::{Gun, Launch, Level, Mode, Pose, RATE, Settings, World, ticks};
use glam::Vec3;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use std::ops::Range;
use std::sync::Arc;

/// Rounds fired by one pull of the machinegun's trigger.
const VOLLEY: u32 = 5;
/// With `Settings::autoplay` on, `Throws::play` fires two machinegun volleys in each period of this
/// many ticks.
const VOLLEY_PERIOD: u32 = 2 * RATE;
/// If `Throws::crowd` is set, the guns fire by themselves only when it is at least this large.
/// Their cases would be most of a smaller crowd.
const CROWD_WITH_GUNS: usize = 500;

/// Throws gibs and cases with Quake III's figures, from one seeded random generator.
///
/// [`World::arena`] has one of these inside it. A game that wants the same throws in its own level
/// keeps a `Throws` beside its world, and calls the methods that it needs.
///
/// ```
/// use tumble::rotation::Vec3;
/// use tumble::sim::{Debris, Level, Mode, Throws};
///
/// let mut throws = Throws::new(Debris::standard(), 1);
/// let room = Level::room(Vec3::splat(-200.0), Vec3::splat(200.0));
/// let mut world = throws.new_world(room, Mode::Quaternion);
/// throws.explode(&mut world, Vec3::ZERO);
/// assert_eq!(world.len(), 10);
/// ```
#[derive(Clone, Debug)]
pub struct Throws {
    /// How many pieces [`top_up`](Self::top_up) keeps alive. Default none.
    pub crowd: Option<usize>,
    /// The points that a crowd is thrown from. With none, which is the default, a crowd is thrown
    /// from anywhere in the lower third of the level's bounds.
    pub crowd_origins: Arc<[Vec3]>,
    /// Where [`play`](Self::play) sets off its explosions, in turn. The default suits the arena.
    pub explosions: [Vec3; 4],
    /// The poses of the machinegun's shooter and of the shotgun's. The default suits the arena.
    pub shooters: [Pose; 2],
    debris: Arc<Debris>,
    rng: Pcg32,
    rounds_left: u32,
    /// The tick of each gun's latest shot.
    last_shots: [Option<u32>; 2],
}

/// What [`Throws::play`] did in one tick.
#[derive(Clone, Copy, Debug, Default)]
pub struct Thrown {
    /// Where an explosion went off in this tick, if one did.
    pub explosion: Option<Vec3>,
    fired: [bool; 2],
}

impl Thrown {
    /// Whether this `gun` fired in this tick.
    pub fn has_fired(&self, gun: Gun) -> bool {
        self.fired[gun as usize]
    }
}

impl Throws {
    /// A thrower of this `debris`. The same seed and the same calls give the same launches.
    pub fn new(debris: Arc<Debris>, seed: u64) -> Self {
        Self {
            crowd: None,
            crowd_origins: Arc::default(),
            explosions: ARENA.explosions,
            shooters: [ARENA.machinegun.pose(), ARENA.shotgun.pose()],
            debris,
            rng: Pcg32::seed_from_u64(seed),
            rounds_left: 0,
            last_shots: [None; 2],
        }
    }

    /// Starts the random numbers again, so that later launches do not depend on how many came before.
    pub fn reseed(&mut self, seed: u64) {
        self.rng = Pcg32::seed_from_u64(seed);
    }

    /// An empty world that has the debris's shapes. The other methods panic if given any other world.
    /// It holds the crowd and 4,096 pieces more, and beyond that drops its oldest pieces.
    pub fn new_world(&self, level: Level, mode: Mode) -> World {
        World::with_debris(level, mode, &self.debris, self.crowd.unwrap_or(0))
    }

    /// Plays one tick of the automatic throws: sets off an explosion every 2.4 s, or tops up the
    /// `crowd` if one is set, and fires both guns. Call it after each step. With
    /// [`Settings::autoplay`] off it only finishes a volley.
    pub fn play(&mut self, world: &mut World) -> Thrown {
        let tick = world.tick();
        let mut thrown = Thrown::default();
        self.top_up(world);
        if world.settings().autoplay {
            let period = ticks(PRESETS.gib.interval);
            if self.crowd.is_none() && tick.is_multiple_of(period) {
                let origin = self.explosions[(tick / period) as usize % self.explosions.len()];
                self.explode(world, origin);
                thrown.explosion = Some(origin);
            }
            if self.crowd.is_none_or(|count| count >= CROWD_WITH_GUNS) {
                if tick.is_multiple_of(VOLLEY_PERIOD) {
                    self.rounds_left = 2 * VOLLEY;
                }
                thrown.fired[Gun::Shotgun as usize] = self.fire_if_ready(world, Gun::Shotgun);
            }
        }
        thrown.fired[Gun::Machinegun as usize] = self.continue_volley(world);
        thrown
    }

    /// The first tick after `tick` at which [`play`](Self::play) is due to set off an explosion.
    pub fn next_explosion(&self, tick: u32) -> u32 {
        (tick + 1).next_multiple_of(ticks(PRESETS.gib.interval))
    }

    /// Throws ten gibs from a finite point.
    pub fn explode(&mut self, world: &mut World, origin: Vec3) {
        self.throw_gibs(world, origin, usize::MAX);
        world.drop_oldest();
    }

    /// Sets off explosions until the world has about [`crowd`](Self::crowd) pieces, unless
    /// [`Settings::autoplay`] is off.
    pub fn top_up(&mut self, world: &mut World) {
        let Some(count) = self.crowd.filter(|_| world.settings().autoplay) else { return };
        let per_event = PRESETS.gib.per_event.min(count);
        let (min, max) = world.level().bounds();
        for _ in 0..count.saturating_sub(world.len()) / per_event.max(1) {
            let origin = if self.crowd_origins.is_empty() {
                let fractions = Vec3::from_array(std::array::from_fn(|_| self.rng.random()));
                min + (max - min) * (fractions * Vec3::new(0.9, 0.9, 0.3) + 0.05)
            } else {
                self.crowd_origins
                    [self.rng.random_range(0..self.crowd_origins.len() as u32) as usize]
            };
            self.throw_gibs(world, origin, per_event);
        }
    }

    /// Fires the shotgun, or starts a volley of five rounds from the machinegun. Returns whether the
    /// gun fired in this tick.
    pub fn pull_trigger(&mut self, world: &mut World, gun: Gun) -> bool {
        match gun {
            Gun::Shotgun => {
                self.fire(world, gun);
                true
            }
            Gun::Machinegun => {
                self.rounds_left = self.rounds_left.max(VOLLEY);
                self.continue_volley(world)
            }
        }
    }

    /// Fires the next round of the machinegun's volley, if one is due. Returns whether it fired.
    pub fn continue_volley(&mut self, world: &mut World) -> bool {
        let has_fired = self.rounds_left > 0 && self.fire_if_ready(world, Gun::Machinegun);
        self.rounds_left -= u32::from(has_fired);
        has_fired
    }

    /// Fires one shot, unless the gun's last shot was too recent. Returns whether it fired.
    pub fn fire_if_ready(&mut self, world: &mut World, gun: Gun) -> bool {
        let (_, preset) = Debris::kind_of(gun.ejects());
        let is_ready =
            self.last_shot(gun).is_none_or(|last| world.tick() - last >= ticks(preset.interval));
        if is_ready {
            self.fire(world, gun);
        }
        is_ready
    }

    /// The tick of a gun's latest shot.
    pub fn last_shot(&self, gun: Gun) -> Option<u32> {
        self.last_shots[gun as usize]
    }

    /// Throws the cases of one shot by a `shooter`. `adjust` can change each launch, for example to add
    /// the shooter's velocity.
    pub fn eject(
        &mut self,
        world: &mut World,
        gun: Gun,
        shooter: Pose,
        adjust: impl Fn(Launch) -> Launch,
    ) {
        let (_, preset) = Debris::kind_of(gun.ejects());
        for nth in 0..preset.per_event {
            let throw = Throw { nth, origin: shooter.position, facing: shooter.orientation };
            let launch = preset.launch(throw, world.settings(), &mut self.rng);
            world.launch(self.debris.id(gun.ejects()), adjust(launch));
        }
        world.drop_oldest();
    }

    /// A gib's random velocity, spin and lifetime, for launching a shape of the game's own.
    pub fn gib_launch(&mut self, position: Vec3, settings: &Settings) -> Launch {
        PRESETS.gib.launch(Throw::from_point(position), settings, &mut self.rng)
    }

    /// A uniform random number from the generator of the throws, so that one seed decides a whole run.
    pub fn random(&mut self, range: Range<f32>) -> f32 {
        self.rng.random_range(range)
    }

    fn fire(&mut self, world: &mut World, gun: Gun) {
        self.eject(world, gun, self.shooters[gun as usize], |launch| launch);
        self.last_shots[gun as usize] = Some(world.tick());
    }

    /// Throws the gibs of one explosion, or the first `at_most` of them.
    fn throw_gibs(&mut self, world: &mut World, origin: Vec3, at_most: usize) {
        for (nth, choices) in self.debris.explosion.iter().take(at_most).enumerate() {
            let choice = choices[self.rng.random_range(0..choices.len() as u32) as usize];
            let throw = Throw { nth, ..Throw::from_point(origin) };
            let launch = PRESETS.gib.launch(throw, world.settings(), &mut self.rng);
            world.launch(self.debris.id(choice), launch);
        }
    }
}
