//! What the player's bullets and rockets do to bodies and to loose pieces.

use super::body::{Body, Stance};
use super::weapon::{MUZZLE, Trigger, Weapon, pellets};
use super::{GameEvent, Happening};
use crate::sim::{Blast, Command, Impact, Launch, Pose, RATE, STEP, Shot, Throws, World};
use glam::Vec3;

/// A bullet's impulse, which sends an arm off at about `BULLET_MAX_SPEED`, and a chest at a third of that.
const BULLET_IMPULSE: f32 = 260_000.0;
const BULLET_MAX_SPEED: f32 = 240.0;
/// In units. A bullet that meets nothing ends this far away.
const BULLET_RANGE: f32 = 8192.0;
const PELLETS: u8 = 9;
/// The tangent of the angle at which the outermost pellet leaves.
const SCATTER: f32 = 0.075;
/// Nearer than this, a shotgun bursts what it hits.
const CLOSE: f32 = 140.0;
const ROCKET_SPEED: f32 = 800.0;
/// A rocket that meets nothing goes off after this long.
const ROCKET_TICKS: u32 = 10 * RATE;
/// A rocket bursts bodies within this distance, and throws loose pieces within the blast's radius.
const LETHAL_RADIUS: f32 = 85.0;
const BLAST_RADIUS: f32 = 170.0;
const BLAST_SPEED: f32 = 620.0;
/// In the eye's frame, in units/s: what sends the player's cases past the eye, and not out of sight.
const TOWARDS_THE_EYE: Vec3 = Vec3::new(-6.0, 14.0, 66.0);

#[derive(Clone, Copy, Debug)]
pub struct Rocket {
    pub position: Vec3,
    pub direction: Vec3,
    pub fired: u32,
}

/// The parts of a game that a shot changes.
pub struct Combat<'a> {
    pub world: &'a mut World,
    pub throws: &'a mut Throws,
    pub events: &'a mut Vec<GameEvent>,
    pub last_impact: &'a mut Option<Impact>,
    pub bodies: Vec<(Stance, &'a mut Body)>,
}

/// What stops a ray.
#[derive(Clone, Copy)]
enum Obstacle {
    Level { normal: Vec3 },
    Body { body: usize, piece: usize },
}

impl Rocket {
    /// Where it was `lag` steps ago.
    pub fn position(&self, lag: f32) -> Vec3 {
        self.position - self.direction * ROCKET_SPEED * STEP * lag
    }
}

impl Combat<'_> {
    /// Returns the rocket, if it fires one.
    pub fn pull(&mut self, trigger: &Trigger) -> Option<Rocket> {
        let eye = trigger.pose();
        let forward = eye.orientation * Vec3::X;
        self.report(eye.position, Happening::Fired { weapon: trigger.weapon, is_players: true });
        match trigger.weapon {
            Weapon::Machinegun => self.bullet(eye, forward, f32::NEG_INFINITY),
            Weapon::Shotgun => {
                let twist = self.throws.random(0.0..std::f32::consts::TAU);
                for direction in pellets(eye.orientation, 0..=PELLETS - 1, SCATTER, twist) {
                    self.bullet(eye, direction, CLOSE);
                }
            }
            Weapon::Rocket => {
                return Some(Rocket {
                    position: eye.position,
                    direction: forward,
                    fired: self.world.tick(),
                });
            }
        }
        None
    }

    /// Throws the cases of the player's shot from the gun's port, with the player's velocity.
    pub fn eject_cases(&mut self, trigger: &Trigger) {
        let Some(gun) = trigger.weapon.gun() else { return };
        let facing = trigger.pose().orientation;
        self.throws.eject(self.world, gun, trigger.pose(), |thrown| Launch {
            position: trigger.port(),
            velocity: thrown.velocity + trigger.velocity + facing * TOWARDS_THE_EYE,
            orientation: facing * thrown.orientation,
            ..thrown
        });
    }

    /// A body is hit as it is in every mode, so no loose piece shelters it. A body that is nearer than
    /// `bursts_within` is burst.
    fn bullet(&mut self, eye: Pose, direction: Vec3, bursts_within: f32) {
        let force = self.world.settings().force;
        let (distance, obstacle) = self.cast_ray(eye.position, direction, BULLET_RANGE);
        let mut shot = Shot::new(eye.position, direction * BULLET_IMPULSE * force);
        shot.max_speed = BULLET_MAX_SPEED * force;
        shot.range = distance;
        *self.last_impact = self.world.shoot(&shot).or(*self.last_impact);

        let point = eye.position + direction * distance;
        let normal = match obstacle {
            Some(Obstacle::Level { normal }) => Some(normal),
            Some(Obstacle::Body { .. }) | None => None,
        };
        self.report(
            point,
            Happening::Bullet { from: eye.transform(MUZZLE), normal, is_players: true },
        );
        let Some(Obstacle::Body { body, piece }) = obstacle else { return };
        if distance < bursts_within {
            // From a little before the wound, so that even the nearest piece flies away from the gun.
            self.burst(body, point - direction * 18.0);
        } else {
            let (stance, body) = &mut self.bodies[body];
            *self.last_impact =
                Some(body.sever(self.world, self.throws, *stance, piece, point, &shot));
            let shape = body.shapes[piece];
            self.report(point, Happening::Wound { shape });
        }
    }

    /// Flies a `rocket` for one step. Returns whether it flies on, and has not gone off.
    pub fn fly(&mut self, rocket: &mut Rocket) -> bool {
        let (distance, obstacle) =
            self.cast_ray(rocket.position, rocket.direction, ROCKET_SPEED * STEP);
        rocket.position += rocket.direction * distance;
        if obstacle.is_none() && self.world.tick() - rocket.fired < ROCKET_TICKS {
            return true;
        }
        let centre = rocket.position - rocket.direction * 6.0;
        self.report(centre, Happening::Explosion);
        let speed = BLAST_SPEED * self.world.settings().force;
        self.world.apply(Command::Blast(Blast::new(centre, BLAST_RADIUS, speed)));
        let time = self.world.tick().into();
        for index in 0..self.bodies.len() {
            let (stance, body) = &self.bodies[index];
            let is_in_reach = |piece| {
                let position = body.pose(stance.frame, piece, time).position;
                position.distance(centre) < LETHAL_RADIUS
                    && self.world.level().sweep(centre, position, 0.0).is_none()
            };
            if !body.is_gone() && (0..body.shapes.len()).any(is_in_reach) {
                self.burst(index, centre);
            }
        }
        false
    }

    /// Throws all the pieces of the body at this `index` away from a `point`.
    fn burst(&mut self, index: usize, point: Vec3) {
        let (stance, body) = &mut self.bodies[index];
        body.burst_from(self.world, self.throws, *stance, point);
        let shape = body.shapes[0];
        self.report(point, Happening::Wound { shape });
    }

    /// How far a ray gets, up to `range`, and what stops it.
    fn cast_ray(&self, from: Vec3, direction: Vec3, range: f32) -> (f32, Option<Obstacle>) {
        let mut first = match self.world.level().cast_ray(from, direction, range) {
            Some((distance, normal)) => (distance, Some(Obstacle::Level { normal })),
            None => (range, None),
        };
        for (index, (stance, body)) in self.bodies.iter().enumerate() {
            if let Some((distance, piece)) =
                body.cast_ray(stance.frame, self.world.tick(), from, direction)
                && distance < first.0
            {
                first = (distance, Some(Obstacle::Body { body: index, piece }));
            }
        }
        first
    }

    fn report(&mut self, point: Vec3, what: Happening) {
        self.events.push(GameEvent { tick: self.world.tick(), point, what });
    }
}
