//! The parts of a game that a weapon changes, and the ways in which a body bursts or falls over.

use super::body::{Body, Stance};
use super::cluster::Cluster;
use super::loose::LooseList;
use super::{GameEvent, Happening};
use crate::gibbing::SliceableDebris;
use crate::sim::{Impact, Launch, ShapeId, Throws, World};
use glam::Vec3;
use std::f32::consts::FRAC_PI_2;
use std::ops::Range;

/// The range of speeds, in units/s, at which a bursting body's pieces fly away from the burst's
/// centre.
const BURST_SPEED: Range<f32> = 170.0..380.0;
/// How long a figure takes to fall flat, in seconds at the default gravity.
const TOPPLING: f32 = 0.42;

pub struct Combat<'a> {
    pub world: &'a mut World,
    pub throws: &'a mut Throws,
    pub debris: Option<&'a SliceableDebris>,
    pub loose: &'a mut LooseList,
    pub events: &'a mut Vec<GameEvent>,
    pub last_impact: &'a mut Option<Impact>,
    pub bodies: Vec<(Stance, &'a mut Body)>,
}

impl Combat<'_> {
    /// The pieces that the body at this `index` has left.
    pub fn cluster(&self, index: usize) -> Cluster {
        let (stance, body) = &self.bodies[index];
        body.cluster(*stance, self.world.tick())
    }

    /// Leaves the body at this `index` with only the pieces and wounds of a cluster.
    pub fn keep(&mut self, index: usize, left: Cluster) {
        self.bodies[index].1.keep(left, self.world.tick());
    }

    /// Throws each piece of a body separately. `throw` is given a gib's usual launch from the piece's
    /// pose, and returns the launch to use.
    pub fn scatter(&mut self, index: usize, throw: impl Fn(Launch, &mut Throws) -> Launch) {
        let mut body = self.cluster(index);
        let settings = *self.world.settings();
        let mut shapes = Vec::new();
        for piece in body.take_all().into_pieces() {
            shapes.extend(self.loose.throw(
                self.world,
                piece,
                |_, Launch { position, orientation, .. }| {
                    let thrown = self.throws.gib_launch(position, &settings);
                    throw(Launch { orientation, ..thrown }, self.throws)
                },
            ));
        }
        let size = |shape: &ShapeId| {
            self.loose.find(*shape).map(|it| it.remnant.shape.outer_radius().to_bits())
        };
        if let Some(largest) = shapes.into_iter().max_by_key(size) {
            self.report_kill(&body, largest);
        }
        self.keep(index, body);
    }

    /// Throws all the pieces of a body away from a `point`.
    pub fn burst(&mut self, index: usize, point: Vec3) {
        let (stance, body) = &self.bodies[index];
        let (walking, inside, force) =
            (stance.velocity, body.model.inside, self.world.settings().force);
        self.scatter(index, |thrown, throws| {
            let away = (thrown.position - point).normalize_or(Vec3::Z) * throws.random(BURST_SPEED);
            Launch { velocity: away * force + thrown.velocity * 0.45 + walking, ..thrown }
        });
        self.report(point, Happening::Wound { inside });
    }

    /// Makes a `body` fall over in one piece, `towards` a direction. It makes a quarter turn about its feet
    /// in the time that its centre of mass takes to reach the `floor`, and so lands flat.
    pub fn topple(&mut self, body: Cluster, floor: f32, towards: Vec3) {
        let gravity = self.world.settings().gravity;
        let seconds = TOPPLING * (800.0 / gravity.max(100.0)).sqrt();
        let towards = towards.with_z(0.0).normalize_or(Vec3::X);
        self.loose.throw(self.world, body, |shape, upright| {
            let height = upright.position.z - floor;
            let rise = (shape.inner_radius() - height) / seconds + 0.5 * gravity * seconds;
            Launch {
                velocity: 0.5 * upright.velocity + towards * height / seconds + Vec3::Z * rise,
                spin: Vec3::Z.cross(towards) * FRAC_PI_2 / seconds,
                ..upright
            }
        });
    }

    /// Reports the death of a `body`, unless it is a prop. The camera should watch the piece with this `shape`.
    pub fn report_kill(&mut self, body: &Cluster, shape: ShapeId) {
        let piece = self.world.fragments_of(shape).next().filter(|_| !body.model.figure.is_prop);
        if let Some(piece) = piece {
            self.report(piece.position, Happening::Kill { shape });
        }
    }

    pub fn report(&mut self, point: Vec3, what: Happening) {
        self.events.push(GameEvent { tick: self.world.tick(), point, what });
    }
}
