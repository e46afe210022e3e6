//! What a game does while the user only watches: automatic explosions, or a parade of figures under
//! gunfire.

use super::weapon::pellets;
use super::{Game, GameEvent, Happening, Program, parade::PIVOT_HEIGHT};
use crate::sim::Gun;
use glam::Vec3;

/// How far the mounted guns' bullets fly, in units.
const RANGE: f32 = 900.0;

/// When and where a figure came apart, or an automatic explosion went off in a game with no figure.
#[derive(Clone, Copy, Debug)]
pub struct Burst {
    pub tick: u32,
    pub centre: Vec3,
}

/// How a mounted gun shoots.
pub struct Barrel {
    /// The muzzle's position relative to the gun's pivot.
    pub muzzle: Vec3,
    pellets: u8,
    /// The tangent of the angle at which the outermost pellet leaves.
    scatter: f32,
}

impl Barrel {
    pub fn of(gun: Gun) -> Self {
        match gun {
            Gun::Machinegun => {
                Self { muzzle: Vec3::new(49.0, 0.0, 0.5), pellets: 1, scatter: 0.025 }
            }
            Gun::Shotgun => Self { muzzle: Vec3::new(44.0, 0.0, 0.5), pellets: 7, scatter: 0.06 },
        }
    }
}

impl Game {
    pub fn last_burst(&self) -> Option<Burst> {
        self.last_burst
    }

    /// The tick of the next burst, unless autoplay is off.
    pub fn next_burst(&self) -> Option<u32> {
        if !self.world.settings().autoplay {
            return None;
        }
        Some(match self.parade() {
            Some(parade) => parade.walk.ends(),
            None => self.throws.next_explosion(self.world.tick()),
        })
    }

    /// Bursts the walking figure now, at the user's request.
    pub fn burst_figure(&mut self) {
        self.begin_action();
        self.burst_walker();
    }

    /// Throws each piece of the walking figure, if there is one, as a gib from the pose that it has.
    fn burst_walker(&mut self) {
        let time = self.time(0.0);
        let Some(parade) = self.parade().filter(|parade| parade.stance(time).is_some()) else {
            return;
        };
        let middle = parade.walk.middle(time);
        self.combat().scatter(0, |thrown, _| thrown);
        self.report(middle, Happening::Explosion);
        self.end_walk();
    }

    pub(super) fn play_article(&mut self) {
        let thrown = self.throws.play(&mut self.world);
        if let Some(centre) = thrown.explosion {
            self.report(centre, Happening::Explosion);
            self.last_burst = Some(Burst { tick: self.world.tick(), centre });
        }
        for gun in [Gun::Shotgun, Gun::Machinegun] {
            if thrown.has_fired(gun) {
                self.report_shot(gun);
            }
        }
    }

    pub(super) fn play_show(&mut self) {
        let tick = self.world.tick();
        let Program::Show(parade) = &mut self.program else { return };
        self.throws.top_up(&mut self.world);
        if !self.world.settings().autoplay {
            parade.hold(tick);
        }
        if tick == parade.walk.entered {
            parade.body.restore();
        }
        let is_due = tick == parade.walk.ends();
        let calls = Gun::ALL.map(|gun| parade.calls_for(gun, tick));
        self.aim_guns();
        for (gun, is_called) in Gun::ALL.into_iter().zip(calls) {
            if is_called && self.throws.fire_if_ready(&mut self.world, gun) {
                self.report_shot(gun);
            }
        }
        if is_due {
            self.burst_walker();
        }
        if self.throws.continue_volley(&mut self.world) {
            self.report_shot(Gun::Machinegun);
        }
    }

    /// If the walking figure has no piece left, the show moves on to the next figure.
    pub(super) fn end_walk(&mut self) {
        let tick = self.world.tick();
        if let Program::Show(parade) = &mut self.program
            && parade.is_walking(tick)
            && parade.body.last_hurt == Some(tick)
            && parade.body.is_gone()
        {
            self.last_burst = Some(Burst { tick, centre: parade.walk.middle(tick.into()) });
            parade.end_walk(tick);
            self.aim_guns();
        }
    }

    fn aim_guns(&mut self) {
        self.throws.shooters = Gun::ALL.map(|gun| self.shooter(gun, 0.0));
    }

    /// Reports a mounted gun's shot, and where each of its pellets ends. They hit only the level.
    pub(super) fn report_shot(&mut self, gun: Gun) {
        let shooter = self.shooter(gun, 0.0);
        self.report(shooter.position, Happening::Fired { weapon: gun.into(), is_players: false });
        let barrel = Barrel::of(gun);
        let from = shooter.transform(barrel.muzzle + Vec3::Z * PIVOT_HEIGHT);
        let twist = (self.world.tick() % 1000) as f32;
        for direction in pellets(shooter.orientation, 1..=barrel.pellets, barrel.scatter, twist) {
            let end = from + direction * RANGE;
            let hit = self.world.level().sweep(from, end, 0.0);
            let point = from.lerp(end, hit.map_or(1.0, |hit| hit.fraction));
            let normal = hit.map(|hit| hit.normal);
            self.report(point, Happening::Bullet { from, normal, is_players: false });
        }
    }

    fn report(&mut self, point: Vec3, what: Happening) {
        self.events.push(GameEvent { tick: self.world.tick(), point, what });
    }
}
