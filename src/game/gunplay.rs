//! The player's guns: where their bullets and rockets go, and what those meet.

use super::Happening;
use super::blade::Stroke;
use super::cluster::Cluster;
use super::combat::Combat;
use super::damage::Hit;
use super::weapon::{MUZZLE, Trigger, Weapon, pellets};
use crate::sim::{Blast, Command, Launch, Pose, RATE, STEP, ShapeId, Shot};
use glam::Vec3;

/// A bullet's impulse, which sends an arm off at about `BULLET_MAX_SPEED`, and a chest at a third of that.
const BULLET_IMPULSE: f32 = 260_000.0;
const BULLET_MAX_SPEED: f32 = 240.0;
/// A bullet that meets nothing ends this many units away.
const BULLET_RANGE: f32 = 8192.0;
const PELLETS: u8 = 9;
/// The tangent of the angle at which the outermost pellet leaves.
const SCATTER: f32 = 0.075;
/// A shotgun bursts any body that it hits within this many units.
const CLOSE: f32 = 140.0;
/// A shotgun's burst starts this many units before the wound, so that even the nearest piece flies away from the gun.
const RUN_UP: f32 = 18.0;
/// How fast a shotgun's burst throws the pieces of a limb or of a fallen body, in units/s.
const BREAKING_SPEED: f32 = 170.0;
const ROCKET_SPEED: f32 = 800.0;
/// A rocket that meets nothing goes off after this long.
const ROCKET_TICKS: u32 = 10 * RATE;
/// A rocket bursts bodies within this distance, and throws loose pieces within the blast's radius.
const LETHAL_RADIUS: f32 = 85.0;
const BLAST_RADIUS: f32 = 170.0;
const BLAST_SPEED: f32 = 620.0;
/// The velocity added to the player's cases so that they stay in view, in the eye's frame and in units/s.
const TOWARDS_THE_EYE: Vec3 = Vec3::new(-6.0, 14.0, 66.0);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rocket {
    pub position: Vec3,
    pub direction: Vec3,
    pub fired: u32,
}

/// What stops a ray.
#[derive(Clone, Copy)]
enum Obstacle {
    Level { normal: Vec3 },
    Body { body: usize, piece: usize },
}

impl Rocket {
    /// Where the rocket was `lag` steps ago.
    pub fn position(&self, lag: f32) -> Vec3 {
        self.position - self.direction * ROCKET_SPEED * STEP * lag
    }
}

impl Combat<'_> {
    /// Fires the `trigger`'s weapon. Returns the rocket, if it fires one.
    pub fn pull(&mut self, trigger: &Trigger) -> Option<Rocket> {
        let eye = trigger.pose();
        let forward = eye.orientation * Vec3::X;
        self.report(eye.position, Happening::Fired { weapon: trigger.weapon, is_players: true });
        match trigger.weapon {
            Weapon::Blade => self.slice(&Stroke::across(trigger)),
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

    /// Fires one bullet. Bodies are hit in the same way in every mode, so no loose piece shelters them. A body that is nearer than
    /// `bursts_within` is burst.
    fn bullet(&mut self, eye: Pose, direction: Vec3, bursts_within: f32) {
        let force = self.world.settings().force;
        let (distance, obstacle) = self.cast_ray(eye.position, direction, BULLET_RANGE);
        let mut shot = Shot::new(eye.position, direction * BULLET_IMPULSE * force);
        shot.max_speed = BULLET_MAX_SPEED * force;
        shot.range = distance;
        match self.jointed_remnant_in_way(eye.position, direction, distance) {
            Some((shape, cluster, distance, piece)) => {
                let point = eye.position + direction * distance;
                if distance < bursts_within {
                    self.break_up(
                        shape,
                        cluster,
                        point - direction * RUN_UP,
                        BREAKING_SPEED * force,
                    );
                } else {
                    self.hit_loose(shape, cluster, Hit { shot, point, piece });
                }
            }
            None => *self.last_impact = self.world.shoot(&shot).or(*self.last_impact),
        }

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
            self.burst(body, point - direction * RUN_UP);
        } else {
            self.hit_body(body, Hit { shot, point, piece });
        }
    }

    /// The first loose remnant within `range` of a ray that can break at its joints: its shape, its pieces,
    /// the distance to it and the piece that is met. The ray meets its pieces' hulls in every mode.
    fn jointed_remnant_in_way(
        &self,
        from: Vec3,
        direction: Vec3,
        range: f32,
    ) -> Option<(ShapeId, Cluster, f32, usize)> {
        let hits = self.loose.all().iter().filter_map(|loose| {
            let cluster = loose.cluster(self.world)?;
            let pieces = cluster.pieces.iter().copied();
            let (distance, piece) =
                cluster.model.cast_ray(pieces, &cluster.posture, from, direction)?;
            (distance < range).then_some((loose.shape, cluster, distance, piece))
        });
        hits.min_by(|a, b| a.2.total_cmp(&b.2))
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
        let jointed =
            self.loose.all().iter().filter_map(|it| Some((it.shape, it.cluster(self.world)?)));
        for (shape, cluster) in Vec::from_iter(jointed) {
            if self.is_lethal(centre, &cluster) {
                self.break_up(shape, cluster, centre, 0.0);
            }
        }
        let speed = BLAST_SPEED * self.world.settings().force;
        self.world.apply(Command::Blast(Blast::new(centre, BLAST_RADIUS, speed)));
        for index in 0..self.bodies.len() {
            if self.is_lethal(centre, &self.cluster(index)) {
                self.burst(index, centre);
            }
        }
        false
    }

    /// Whether a blast at `centre` is near enough to one of a cluster's pieces, with no wall between.
    fn is_lethal(&self, centre: Vec3, cluster: &Cluster) -> bool {
        cluster.pieces.iter().map(|&piece| cluster.pose(piece).position).any(|position| {
            position.distance(centre) < LETHAL_RADIUS
                && self.world.level().sweep(centre, position, 0.0).is_none()
        })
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
}
