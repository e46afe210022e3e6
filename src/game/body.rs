//! A figure in the world: which pieces it still has, and how they come off.

use crate::gibbing::FigureModel;
use crate::sim::{Command, Impact, Launch, Pose, ShapeId, Shot, Throws, World};
use glam::Vec3;
use std::ops::Range;
use std::sync::Arc;

/// Of the change in the struck piece's velocity, what the pieces that hang from it get.
const DRAGGED_ALONG: f32 = 0.6;
/// Of a gib's usual velocity and spin, what a piece gets that only falls off.
const CRUMBLING: f32 = 0.22;
/// A burst throws pieces at about this many units/s, straight away from where it began.
const BURST_SPEED: Range<f32> = 170.0..380.0;

#[derive(Clone, Debug)]
pub struct Body {
    pub figure: Arc<FigureModel>,
    /// The shape that each of its pieces has in the world.
    pub shapes: Arc<[ShapeId]>,
    /// How many ticks into its stride it is at tick 0.
    pub phase: u32,
    /// For each piece, the tick at which it came off.
    lost_at: Vec<Option<u32>>,
}

/// Where a body is.
#[derive(Clone, Copy, Debug)]
pub struct Stance {
    pub frame: Pose,
    pub velocity: Vec3,
}

impl Body {
    /// Adds the `figure`'s shapes to the `world`.
    pub fn new(world: &mut World, figure: &Arc<FigureModel>, phase: u32) -> Self {
        let shapes =
            figure.figure.shapes.iter().map(|shape| world.add_gib(shape.clone())).collect();
        Self {
            figure: figure.clone(),
            shapes,
            phase,
            lost_at: vec![None; figure.figure.shapes.len()],
        }
    }

    /// Whether a piece is still on it at a `time` in ticks.
    pub fn has(&self, piece: usize, time: f64) -> bool {
        self.lost_at[piece].is_none_or(|tick| time < f64::from(tick))
    }

    /// Whether something that hung from a piece has come off it by then.
    pub fn has_stump(&self, piece: usize, time: f64) -> bool {
        (0..self.shapes.len())
            .any(|other| self.figure.figure.parents[other] == Some(piece) && !self.has(other, time))
    }

    pub fn is_gone(&self) -> bool {
        self.lost_at.iter().all(Option::is_some)
    }

    /// The tick of its latest wound.
    pub fn last_hurt(&self) -> Option<u32> {
        self.lost_at.iter().copied().max().flatten()
    }

    pub fn restore(&mut self) {
        self.lost_at.fill(None);
    }

    /// Where a piece is in the world, if the body has this `frame`.
    pub fn pose(&self, frame: Pose, piece: usize, time: f64) -> Pose {
        frame.carry(
            self.figure.piece_pose(piece, &self.figure.posture(time + f64::from(self.phase), None)),
        )
    }

    /// How far a ray goes before it meets one of the pieces that are left, and which.
    pub fn cast_ray(
        &self,
        frame: Pose,
        tick: u32,
        from: Vec3,
        direction: Vec3,
    ) -> Option<(f32, usize)> {
        let hit = |piece: usize| {
            Some((
                self.figure.figure.shapes[piece].cast_ray(
                    self.pose(frame, piece, tick.into()),
                    from,
                    direction,
                )?,
                piece,
            ))
        };
        self.left().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// A `shot` strikes a piece at a `point`, and takes it off with all that hangs from it. If that
    /// includes a vital piece, the rest falls apart.
    pub fn sever(
        &mut self,
        world: &mut World,
        throws: &mut Throws,
        stance: Stance,
        struck: usize,
        point: Vec3,
        shot: &Shot,
    ) -> Impact {
        let (figure, tick) = (self.figure.clone(), world.tick());
        let shape = &figure.figure.shapes[struck];
        let pose = self.pose(stance.frame, struck, tick.into());
        let impact = shot.impact(shape, pose, point);
        let is_fatal = self
            .left()
            .any(|piece| figure.figure.is_vital[piece] && figure.figure.hangs_from(piece, struck));
        self.release(world, throws, stance, |piece, thrown, _| {
            let (velocity, spin) = match figure.figure.hangs_from(piece, struck) {
                _ if piece == struck => (impact.velocity, impact.spin),
                true => {
                    (impact.velocity * DRAGGED_ALONG + thrown.velocity * CRUMBLING, thrown.spin)
                }
                false if is_fatal => (thrown.velocity * CRUMBLING, thrown.spin * CRUMBLING),
                false => return None,
            };
            Some(Launch { velocity: velocity + stance.velocity, spin, ..thrown })
        });
        impact
    }

    /// Throws all of its pieces away from a `point`.
    pub fn burst_from(
        &mut self,
        world: &mut World,
        throws: &mut Throws,
        stance: Stance,
        point: Vec3,
    ) {
        let force = world.settings().force;
        self.release(world, throws, stance, |_, thrown, throws| {
            let away = (thrown.position - point).normalize_or(Vec3::Z) * throws.random(BURST_SPEED);
            Some(Launch {
                velocity: away * force + thrown.velocity * 0.45 + stance.velocity,
                ..thrown
            })
        });
    }

    /// Launches pieces from the poses they have. `launch` is given each piece that is left, and a gib's
    /// usual throw from there, and says how that piece leaves, if it does.
    pub fn release(
        &mut self,
        world: &mut World,
        throws: &mut Throws,
        stance: Stance,
        launch: impl Fn(usize, Launch, &mut Throws) -> Option<Launch>,
    ) {
        let tick = world.tick();
        for piece in 0..self.shapes.len() {
            if self.lost_at[piece].is_some() {
                continue;
            }
            let Pose { position, orientation } = self.pose(stance.frame, piece, tick.into());
            let thrown = throws.gib_launch(position, world.settings());
            if let Some(launch) = launch(piece, Launch { orientation, ..thrown }, throws) {
                world.apply(Command::Launch(self.shapes[piece], launch));
                self.lost_at[piece] = Some(tick);
            }
        }
    }

    fn left(&self) -> impl Iterator<Item = usize> {
        (0..self.shapes.len()).filter(|&piece| self.lost_at[piece].is_none())
    }
}
