//! What one bullet does to a figure, to a prop, and to a limb that has come off.

use super::cluster::Cluster;
use super::combat::Combat;
use super::wound::Wound;
use super::{Happening, support};
use crate::sim::{Launch, Pose, ShapeId, Shot};
use glam::Vec3;

/// A trunk breaks apart after this many bullets.
pub const TRUNK_HITS: u8 = 5;
/// How fast a broken limb's pieces fly apart, and how fast a chip leaves its prop, in units/s.
const PARTING_SPEED: f32 = 45.0;
const CHIP_SPEED: f32 = 120.0;
/// The upward speed that a struck limb gains, in units/s, so that its spin can be seen before it lands.
const HOP: f32 = 130.0;

/// A bullet's hit on one piece of a body.
#[derive(Clone, Copy)]
pub struct Hit {
    pub shot: Shot,
    pub point: Vec3,
    pub piece: usize,
}

impl Hit {
    fn direction(&self) -> Vec3 {
        self.shot.impulse.normalize()
    }
}

impl Combat<'_> {
    pub fn hit_body(&mut self, index: usize, hit: Hit) {
        let mut body = self.cluster(index);
        self.report(hit.point, Happening::Wound { inside: body.model.insides[hit.piece] });
        if body.model.figure.is_prop {
            self.chip(&mut body, hit);
        } else if let Some(top) = self.joint_broken_by(&mut body, hit) {
            let limb = body.sever(top, self.world.tick());
            let is_fatal = limb.has_vital_piece();
            let (frame, limb_centre) = (self.bodies[index].0.frame, limb.centre_of(&limb.pieces));
            let struck = self.throw_struck(limb, hit);
            if is_fatal {
                // The figure falls away from the gun, and to the side that has lost a leg.
                let aside = (limb_centre - frame.position).with_z(0.0).clamp_length_max(8.0) / 10.0;
                self.topple(body.take_all(), frame.position.z, hit.direction() + aside);
                struck.into_iter().for_each(|shape| self.report_kill(&body, shape));
            }
        }
        self.keep(index, body);
        self.bodies[index].1.flinch(self.world.tick(), hit.direction());
    }

    /// Applies a `hit` to a part that has already come off a body. A fallen body loses its limbs
    /// one by one, and a limb breaks at all its joints.
    pub fn hit_loose(&mut self, shape: ShapeId, mut cluster: Cluster, hit: Hit) {
        self.report(hit.point, Happening::Wound { inside: cluster.model.insides[hit.piece] });
        let struck = if cluster.has_trunk() {
            let Some(top) = self.joint_broken_by(&mut cluster, hit) else {
                return self.loose.scar(shape, cluster);
            };
            let limb = cluster.sever(top, self.world.tick());
            self.loose.divide(self.world, shape);
            self.loose.throw(self.world, cluster, |_, launch| launch);
            limb
        } else {
            let struck = cluster.take(|piece| piece == hit.piece);
            self.break_up(shape, cluster, hit.point, PARTING_SPEED);
            struck
        };
        self.throw_struck(struck, hit);
    }

    /// Replaces the loose remnant with this `shape` by the pieces of a `cluster`, which leave a `point` at a `speed`.
    pub fn break_up(&mut self, shape: ShapeId, cluster: Cluster, point: Vec3, speed: f32) {
        self.loose.divide(self.world, shape);
        for piece in cluster.into_pieces() {
            self.loose.throw(self.world, piece, |_, launch| {
                let away = (launch.position - point).normalize_or_zero() + Vec3::Z;
                Launch { velocity: launch.velocity + away * speed, ..launch }
            });
        }
    }

    /// The piece at whose joint a `hit` breaks the `body`, if it breaks. A hit on the trunk only
    /// adds a bullet hole, until the trunk has taken [`TRUNK_HITS`] bullets.
    fn joint_broken_by(&self, body: &mut Cluster, hit: Hit) -> Option<usize> {
        let model = body.model.clone();
        let parent_of =
            |piece: usize| model.figure.parents[piece].filter(|it| body.pieces.contains(it));
        if !model.is_trunk(hit.piece) && parent_of(hit.piece).is_some() {
            return Some(hit.piece);
        }
        let tick = self.world.tick();
        body.wounds.extend(Wound::hole(
            &model,
            &body.posture,
            hit.piece,
            hit.point,
            hit.direction(),
            tick,
        ));
        body.trunk_hits = body.trunk_hits.saturating_add(1);
        if body.trunk_hits < TRUNK_HITS {
            return None;
        }
        body.trunk_hits = 0;
        // The trunk breaks at its joint that is nearest to the hit, or else the nearest limb comes off.
        let rank = |&piece: &usize| {
            (!model.is_trunk(piece), body.pose(piece).position.distance(hit.point).to_bits())
        };
        let jointed = body.pieces.iter().copied().filter(|&piece| parent_of(piece).is_some());
        Some(jointed.min_by_key(rank).unwrap_or(hit.piece))
    }

    /// Takes the shard that was struck off a `prop`, and lets fall whatever that leaves unsupported.
    fn chip(&mut self, prop: &mut Cluster, hit: Hit) {
        // Throw the chip outwards and back towards the gun, so that it does not fly through the
        // rest of the prop.
        let outwards = (hit.point - prop.centre_of(&prop.pieces)).normalize_or(Vec3::Z);
        let chip = prop.take(|piece| piece == hit.piece);
        let force = self.world.settings().force;
        let mut shot = hit.shot;
        shot.impulse = (outwards - hit.direction()).normalize_or(Vec3::Z) * shot.impulse.length();
        shot.max_speed = CHIP_SPEED * force;
        self.throw_struck(chip, Hit { shot, ..hit });
        for group in support::unsupported(prop) {
            self.loose
                .throw(self.world, prop.take(|piece| group.contains(&piece)), |_, launch| launch);
        }
    }

    /// Throws a `cluster` as one body, with the impulse of a `hit`.
    fn throw_struck(&mut self, cluster: Cluster, hit: Hit) -> Option<ShapeId> {
        let hop = Vec3::Z * HOP * self.world.settings().force;
        self.loose.throw(self.world, cluster, |shape, launch| {
            let Launch { position, orientation, velocity, spin, .. } = launch;
            let impact = hit.shot.impact(shape, Pose { position, orientation }, hit.point);
            *self.last_impact = Some(impact);
            Launch {
                velocity: velocity + impact.velocity + hop,
                spin: spin + impact.spin,
                ..launch
            }
        })
    }
}
