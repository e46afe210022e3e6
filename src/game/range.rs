//! The shooting range: figures that walk in circles and props that stand, all of which respawn.

use super::body::{Body, Stance};
use super::layout::{RangeGround, Round};
use crate::gibbing::{Figure, FigureModel};
use crate::sim::{Pose, RATE};
use glam::{Quat, Vec3};
use std::sync::Arc;

/// Each target is this many ticks further into its walk cycle than the target before it.
const OUT_OF_STEP: u32 = 391;
/// A target respawns `RETURN_TICKS` after it fell apart, or heals `HEALING_TICKS` after its latest
/// wound.
const RETURN_TICKS: u32 = RATE * 7 / 2;
const HEALING_TICKS: u32 = RATE * 14;

#[derive(Clone, Debug)]
pub struct RangeTarget {
    pub body: Body,
    round: Round,
    /// The point that the target faces if it stands still.
    faces: Vec3,
    /// The tick at which the target last appeared.
    pub entered: u32,
}

/// The range's targets: a `figure` on each of the ground's circular paths, and then a prop on each
/// of its stands.
pub fn targets(
    ground: &RangeGround,
    figure: &Arc<FigureModel>,
    props: &[Arc<FigureModel>; 2],
) -> Vec<RangeTarget> {
    let walkers = ground.rounds.iter().map(|&round| (figure, round)).zip(1..);
    let stands = ground.stands.map(|centre| Round { centre, radius: 0.0 });
    let target = |((figure, round), nth): ((&Arc<FigureModel>, Round), u32)| RangeTarget {
        body: Body::new(figure, OUT_OF_STEP * nth),
        round,
        faces: ground.start,
        entered: 0,
    };
    walkers.chain(props.iter().zip(stands).zip(1..)).map(target).collect()
}

impl RangeTarget {
    /// Where the target is, and how it moves, at a `time` in ticks.
    pub fn stance(&self, time: f64) -> Stance {
        let Round { centre, radius } = self.round;
        if !self.body.model.figure.walks || radius == 0.0 {
            let facing = (self.faces - centre).truncate().to_angle();
            return Stance {
                frame: Pose { position: centre, orientation: Quat::from_rotation_z(facing) },
                velocity: Vec3::ZERO,
            };
        }
        let walked =
            (time + f64::from(self.body.phase)) * f64::from(Figure::SPEED) / f64::from(RATE);
        let orientation =
            Quat::from_rotation_z((walked / f64::from(radius) % std::f64::consts::TAU) as f32);
        let position = centre - orientation * Vec3::Y * radius;
        Stance {
            frame: Pose { position, orientation },
            velocity: orientation * Vec3::X * Figure::SPEED,
        }
    }

    pub fn recover(&mut self, tick: u32) {
        let wait = if self.body.is_gone() { RETURN_TICKS } else { HEALING_TICKS };
        if self.body.last_hurt.is_some_and(|hurt| tick >= hurt + wait) {
            self.body.restore();
            self.entered = tick;
        }
    }
}
