//! The puffs, drops and stains that flesh leaves. A robot's sparks and oil are the same, drawn differently.

use super::push_bounded;
use crate::game::{Game, Happening, Wound, WoundKind};
use crate::geometry::spiral;
use crate::gibbing::{FigureModel, Inside};
use crate::sim::{Fragment, Kind, Member, RATE, STEP, ShapeId, World};
use glam::Vec3;
use std::collections::VecDeque;
use std::f32::consts::TAU;

/// The capacities of the lists in [`Blood`]. A full list drops its oldest entry.
const MAX_PUFFS: usize = 512;
const MAX_SPLATS: usize = 120;
const MAX_SPOTS: usize = 400;
const MAX_DROPS: usize = 200;
/// Only this many of a shape's latest pieces leave puffs and smears, which bounds their cost in a crowd.
const TRAILING: usize = 8;
/// In seconds: how long a stump spurts, and how long it drips.
const SPURTING: f32 = 1.8;
const DRIPPING: f32 = 7.0;
/// In ticks: the time between the drops of a spurt, between drips, and between the spots of a smear.
const SPURT_INTERVAL: u32 = 2;
const DRIP_INTERVAL: u32 = 18;
const SMEAR_INTERVAL: u32 = 3;
/// The heart rate that a spurt pulses at, in beats a second.
const PULSE: f32 = 2.4;
/// In units/s: the fastest spurt, and the spray of a new wound.
const SPURT_SPEED: f32 = 150.0;
const SPRAY_SPEED: f32 = 80.0;
/// A piece near the floor leaves a smear if its horizontal speed is over `SLIDING` and its vertical
/// speed is under `BOUNCING`. Both are in units/s.
const SLIDING: f32 = 18.0;
const BOUNCING: f32 = 90.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Puff {
    pub position: Vec3,
    pub born: u32,
}

impl Puff {
    /// The ticks between the puffs that a flying gib leaves, which is 150 ms.
    pub const INTERVAL: u32 = RATE * 150 / 1000;
    pub const LIFE: u32 = RATE * 7 / 10;
}

/// A stain on the level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    pub position: Vec3,
    pub normal: Vec3,
    pub radius: f32,
    pub born: u32,
}

impl Mark {
    pub const LIFE: u32 = RATE * 8;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Droplet {
    pub position: Vec3,
    pub velocity: Vec3,
    pub born: u32,
}

impl Droplet {
    /// The ticks after which a droplet that has hit nothing is removed.
    const LIFE: u32 = RATE * 2;
}

#[derive(Clone, Debug, Default)]
pub struct Blood {
    pub puffs: VecDeque<Puff>,
    /// Where each gib first landed.
    pub splats: VecDeque<Mark>,
    /// Where droplets landed, and along the way that pieces slid.
    pub spots: VecDeque<Mark>,
    pub droplets: VecDeque<Droplet>,
}

impl Blood {
    /// Advances the blood by one step. Call it after each step of the `game`, whether blood is shown or not.
    pub fn observe(&mut self, game: &Game) {
        let world = game.world();
        let tick = world.tick();
        while self.puffs.pop_front_if(|puff| tick - puff.born >= Puff::LIFE).is_some() {}
        for marks in [&mut self.splats, &mut self.spots] {
            while marks.pop_front_if(|mark| tick - mark.born >= Mark::LIFE).is_some() {}
        }
        self.fly_droplets(world);
        for bounce in world.bounces().filter(|it| it.is_first && bleeds(game, it.kind, it.shape)) {
            let radius = (1.4 * world.shape(bounce.shape).outer_radius()).clamp(5.0, 20.0);
            let splat = Mark { position: bounce.point, normal: bounce.normal, radius, born: tick };
            push_bounded(&mut self.splats, splat, MAX_SPLATS);
        }
        for pieces in world.moving_by_shape() {
            pieces
                .rev()
                .filter(|piece| piece.born() < tick)
                .take(TRAILING)
                .for_each(|piece| self.trail(game, piece));
        }
        self.bleed(game);
    }

    /// Sprays droplets from each flesh wound among the `game`'s events, starting at the index `first`.
    pub fn spray(&mut self, game: &Game, first: usize) {
        let wounds = game.events().iter().skip(first);
        for event in wounds.filter(|it| it.what == Happening::Wound { inside: Inside::Flesh }) {
            for (nth, way) in (event.tick..).zip(spiral(7)) {
                let velocity = (way + 0.5 * scatter(nth) + 0.5 * Vec3::Z) * SPRAY_SPEED;
                self.drip(event.point, velocity, event.tick);
            }
        }
    }

    /// A piece leaves puffs in the air, and a smear on the floor.
    fn trail(&mut self, game: &Game, piece: Member) {
        let (level, tick) = (game.world().level(), game.world().tick());
        let is_due = |interval| (tick - piece.born()).is_multiple_of(interval);
        const { assert!(Puff::INTERVAL.is_multiple_of(SMEAR_INTERVAL)) };
        if !is_due(SMEAR_INTERVAL) {
            return;
        }
        let Fragment { kind, shape, position, velocity, .. } = piece.fragment();
        if is_due(Puff::INTERVAL) && piece.flew_freely() && bleeds(game, kind, shape) {
            push_bounded(&mut self.puffs, Puff { position, born: tick }, MAX_PUFFS);
        }
        let thickness = piece.shape().inner_radius();
        if velocity.truncate().length() > SLIDING
            && velocity.z.abs() < BOUNCING
            && bleeds(game, kind, shape)
            && let Some((height, normal)) =
                level.cast_ray(position, Vec3::NEG_Z, 1.5 * thickness + 2.5)
        {
            self.stain(
                position - Vec3::Z * height,
                normal,
                (0.9 * thickness).clamp(1.5, 5.0),
                tick,
            );
        }
    }

    /// Has each stump spurt or drip.
    fn bleed(&mut self, game: &Game) {
        let tick = game.world().tick();
        for (body, stance) in game.bodies(0.0) {
            let mut flows = flows(&body.model, &body.wounds, tick).peekable();
            if let (Some(stance), Some(_)) = (stance, flows.peek()) {
                let posture = body.posture(stance.frame, tick.into());
                for (wound, speed) in flows {
                    let (position, normal) = wound.place(&posture);
                    self.drip(position, stance.velocity + jet(normal, tick) * speed, tick);
                }
            }
        }
        for loose in game.loose() {
            for (wound, speed) in flows(&loose.remnant.model, &loose.wounds, tick) {
                let Some(piece) = game.world().members(loose.shape).next() else { continue };
                let (pose, (position, normal)) =
                    (piece.lifted(piece.pose(0.0)), wound.place(&loose.remnant.posture));
                // A remnant of three pieces or fewer is taken for a limb, which has no heart to drive a spurt.
                let pressure = if loose.remnant.pieces().len() > 3 { 1.0 } else { 0.3 };
                let jet = jet(pose.orientation * normal, tick) * speed * pressure;
                self.drip(pose.transform(position), 0.7 * piece.fragment().velocity + jet, tick);
            }
        }
    }

    fn fly_droplets(&mut self, world: &World) {
        let (tick, fall) = (world.tick(), Vec3::NEG_Z * world.settings().gravity * STEP);
        let mut droplets = std::mem::take(&mut self.droplets);
        droplets.retain_mut(|Droplet { position, velocity, born }| {
            *velocity += fall;
            let from = std::mem::replace(position, *position + *velocity * STEP);
            let hit = world.level().sweep(from, *position, 0.0);
            if let Some(hit) = hit {
                let radius = 1.7 + 0.8 * scatter(*born).x;
                self.stain(from.lerp(*position, hit.fraction), hit.normal, radius, tick);
            }
            hit.is_none() && tick - *born < Droplet::LIFE
        });
        self.droplets = droplets;
    }

    fn drip(&mut self, position: Vec3, velocity: Vec3, born: u32) {
        push_bounded(&mut self.droplets, Droplet { position, velocity, born }, MAX_DROPS);
    }

    fn stain(&mut self, position: Vec3, normal: Vec3, radius: f32, born: u32) {
        push_bounded(&mut self.spots, Mark { position, normal, radius, born }, MAX_SPOTS);
    }
}

/// Whether pieces of this `kind` and `shape` are flesh.
fn bleeds(game: &Game, kind: Kind, shape: ShapeId) -> bool {
    match kind {
        Kind::Gib | Kind::Body => game
            .find_loose(shape)
            .map_or(kind == Kind::Gib, |it| it.remnant.inside == Inside::Flesh),
        Kind::Brass | Kind::Shell => false,
    }
}

/// The stumps among these `wounds` that let out a droplet at this `tick`, each with that droplet's speed.
fn flows<'a>(
    model: &'a FigureModel,
    wounds: &'a [Wound],
    tick: u32,
) -> impl Iterator<Item = (&'a Wound, f32)> {
    let stumps = wounds
        .iter()
        .filter(|it| it.kind == WoundKind::Stump && model.insides[it.piece] == Inside::Flesh);
    stumps.filter_map(move |wound| {
        let ticks = tick - wound.tick;
        let age = ticks as f32 * STEP;
        let pressure =
            (1.0 - age / SPURTING).max(0.0).sqrt() * (0.35 + 0.65 * (TAU * PULSE * age).cos());
        let interval = if pressure > 0.0 { SPURT_INTERVAL } else { DRIP_INTERVAL };
        (age < DRIPPING && ticks.is_multiple_of(interval))
            .then_some((wound, SPURT_SPEED * pressure.max(0.03)))
    })
}

/// The direction of a droplet: the wound's `normal` with a little jitter.
fn jet(normal: Vec3, tick: u32) -> Vec3 {
    normal + 0.16 * scatter(tick)
}

/// A quasi-random vector with components within ±1. Each component steps by an irrational share of its range.
fn scatter(number: u32) -> Vec3 {
    (Vec3::new(0.819_172, 0.671_044, 0.549_700) * (number % 997) as f32).fract() * 2.0 - 1.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::tests::{Range, piece_at};
    use crate::sim::Mode;

    fn is_on_the_level(world: &World, mark: &Mark) -> bool {
        let hit = world.level().cast_ray(mark.position + mark.normal, -mark.normal, 2.0);
        hit.is_some_and(|(distance, normal)| {
            (distance - 1.0).abs() < 0.05 && normal.dot(mark.normal) > 0.0
        })
    }

    #[test]
    fn gibs_leave_one_splat_a_puff_every_150_ms_and_a_smear_where_they_slide() {
        let mut game = Game::idle(World::crowded_arena(Mode::Quaternion, 1, 10));
        let mut blood = Blood::default();
        for tick in 1..=418 {
            game.step();
            blood.observe(&game);
            if tick == 18 {
                assert!(blood.puffs.len() >= 8 && blood.puffs.iter().all(|puff| puff.born == 18));
                assert!(blood.spots.is_empty());
            }
        }
        assert!(blood.splats.len() == 10 && blood.spots.len() > 10);
        assert!(
            blood.splats.iter().chain(&blood.spots).all(|mark| is_on_the_level(game.world(), mark))
        );
    }

    #[test]
    fn a_stump_spurts_then_drips_then_dries_and_a_helmet_does_not_bleed() {
        // How many droplets are born in each second.
        let droplets_after = |node: &str| {
            let (mut range, mut blood) = (Range::new(), Blood::default());
            range.shoot(0, piece_at(node));
            [(); 9].map(|()| {
                let born_in_a_step = |_| {
                    range.game.step();
                    blood.observe(&range.game);
                    blood.droplets.iter().filter(|it| it.born == range.game.world().tick()).count()
                };
                (0..RATE).map(born_in_a_step).sum::<usize>()
            })
        };
        let arm = droplets_after("left_forearm");
        assert!(arm[0] > 60 && (5..20).contains(&arm[3]) && arm[8] == 0, "{arm:?}");
        assert_eq!(droplets_after("helmet"), [0; 9]);
    }
}
