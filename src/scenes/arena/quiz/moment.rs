//! The moment that a question is about: one piece's flight out of a burst, and a camera that rides along.
//!
//! The piece and the camera are chosen from paths and launch spins, which are the same in both modes. So
//! the choice gives nothing away, and favours neither mode.

use crate::game::Game;
use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::arena::director::ease;
use crate::sim::{Fragment, Kind, Level, Member, RATE, ShapeId, World};
use glam::{FloatExt, Quat, Vec3};
use std::f32::consts::TAU;
use std::ops::Range;

/// A moment lasts until its piece bounces, but at least and at most this many ticks.
const SHORTEST: u32 = RATE / 3;
const LONGEST: u32 = RATE * 9 / 10;
/// The camera flies from the visitor's eye to the piece over these simulated seconds.
const MOVING_IN: Range<f32> = 0.0..0.1;
/// The camera is this many of the piece's radii from it, and has this tangent of half its field of view.
const DISTANCE: f32 = 5.0;
const SPREAD: f32 = 0.42;
/// In radians. The camera looks down a little, which keeps it off the floor.
const PITCH: f32 = 0.15;
/// The camera stays this many units from the level.
const CAMERA_RADIUS: f32 = 4.0;
/// How many directions the camera tries, and in which of the ticks it checks its view.
const HEADINGS: usize = 16;
const CHECK_INTERVAL: usize = 6;

#[derive(Clone, Copy)]
pub struct Moment {
    /// The ticks of the burst and of the end of the flight.
    pub start: u32,
    pub end: u32,
    piece: Fragment,
    /// Where the visitor stood.
    eye: Camera,
    /// How the camera is turned while it rides along. It does not turn, so a steady axis looks steady.
    orientation: Quat,
}

/// A piece of the burst, and where it will be at each tick.
struct Flight {
    piece: Fragment,
    radius: f32,
    launch_spin: Vec3,
    path: Vec<Vec3>,
    /// How many ticks pass before its first bounce.
    ticks_aloft: u32,
}

impl Moment {
    /// Of the figure that was killed in the present tick of the `game`. `shape` is one of its pieces.
    pub fn of_kill(game: &Game, shape: ShapeId, eye: Camera) -> Option<Self> {
        let flights = look_ahead(game);
        let body_of = |shape: ShapeId| game.owner(shape).map(|owner| owner.body);
        let level = game.world().level();
        let yaw = (eye.orientation * Vec3::X).truncate().to_angle();
        let mut best: Option<(f32, &Flight, Quat)> = None;
        for flight in flights.iter().filter(|flight| body_of(flight.piece.shape) == body_of(shape))
        {
            for turn in (0..HEADINGS).map(|heading| TAU * heading as f32 / HEADINGS as f32) {
                let orientation = angles_to_quat(Vec3::new(0.0, PITCH, yaw + turn));
                // Of views that are equally clear, the nearest to the visitor's own is the least dizzying.
                let familiarity = 1.0 + 0.15 * turn.cos();
                let clearness = flight.clearness(orientation * Vec3::NEG_X, level, &flights);
                let merit = flight.merit() * familiarity * (0.01 + clearness.powi(4));
                if best.is_none_or(|(best, ..)| merit > best) {
                    best = Some((merit, flight, orientation));
                }
            }
        }
        let (_, flight, orientation) = best?;
        let start = game.world().tick();
        let end = start + flight.ticks_aloft.max(SHORTEST);
        Some(Self { start, end, piece: flight.piece, eye, orientation })
    }

    pub fn piece_in<'a>(&self, world: &'a World) -> Option<Member<'a>> {
        world.find(self.piece.shape, self.piece.id)
    }

    /// Where the camera is `lag` steps before the latest. Paths are the same in every pane.
    pub fn camera(&self, game: &Game, lag: f32) -> Camera {
        let Some(member) = self.piece_in(game.world()) else { return self.eye };
        let age = (game.time(lag) - f64::from(self.start)) as f32 / RATE as f32;
        let weight = ease(MOVING_IN, age);
        let target = member.pose(lag).position;
        let orientation = self.eye.orientation.slerp(self.orientation, weight);
        // Swinging round the piece, and not straight across, keeps the piece in view all the way.
        let from_eye = self.eye.orientation.inverse() * (self.eye.position - self.piece.position);
        let riding = Vec3::NEG_X * DISTANCE * member.shape().outer_radius();
        let wanted = target + orientation * from_eye.lerp(riding, weight);
        let wall = game.world().level().sweep(target, wanted, CAMERA_RADIUS * weight);
        // A wall brings the camera nearer, though never into the piece, and widens its view to match.
        let share = wall.map_or(1.0, |hit| 1.0.lerp(hit.fraction.max(0.4), weight));
        Camera {
            position: target.lerp(wanted, share),
            orientation,
            spread: self.eye.spread.lerp(SPREAD, weight) / share,
            ..self.eye
        }
    }
}

impl Flight {
    /// How easy its spin is to read.
    fn merit(&self) -> f32 {
        let rates = self.launch_spin.abs();
        // The two modes agree about a single coordinate axis, so such a spin would leave only a guess.
        let tumbling = (rates.element_sum() - rates.max_element()).min(9.0);
        let time_aloft = self.ticks_aloft as f32 / LONGEST as f32;
        (0.1 + tumbling).powi(2) * (0.01 + time_aloft).powi(2) * self.radius.min(10.0)
    }

    /// The share of its flight in which neither the level nor another of the `flights` obscures it from a
    /// camera that rides along in this `direction` from it.
    fn clearness(&self, direction: Vec3, level: &Level, flights: &[Self]) -> f32 {
        let distance = DISTANCE * self.radius;
        let is_clear = |tick: &usize| {
            let centre = self.path[*tick];
            let hides = |other: &Self| {
                let offset = other.path[*tick] - centre;
                // A piece that is close behind it muddles its outline.
                other.piece.id != self.piece.id
                    && (-2.0 * self.radius..distance + other.radius)
                        .contains(&offset.dot(direction))
                    && offset.cross(direction).length() < other.radius + 0.6 * self.radius
            };
            !flights.iter().any(hides)
                && level.sweep(centre, centre + direction * distance, CAMERA_RADIUS).is_none()
        };
        let ticks = (0..=self.ticks_aloft.max(SHORTEST) as usize).step_by(CHECK_INTERVAL);
        ticks.clone().filter(is_clear).count() as f32 / ticks.count() as f32
    }
}

/// Plays a copy of the world on, to find the flights of the pieces that were thrown in its present tick.
fn look_ahead(game: &Game) -> Vec<Flight> {
    let mut world = game.world().clone();
    let is_thrown = |member: &Member| member.kind() == Kind::Gib && member.born() == world.tick();
    let flight_of = |member: Member| Flight {
        piece: member.fragment(),
        radius: member.shape().outer_radius(),
        launch_spin: member.launch_spin(),
        path: vec![member.fragment().position],
        ticks_aloft: 0,
    };
    let mut flights: Vec<Flight> = world.latest().filter(is_thrown).map(flight_of).collect();
    for tick in 1..=LONGEST {
        world.step();
        for flight in &mut flights {
            let now = world.find(flight.piece.shape, flight.piece.id).map(Member::fragment);
            let now = now.unwrap_or(flight.piece);
            flight.path.push(now.position);
            if now.bounces == 0 && !now.resting {
                flight.ticks_aloft = tick;
            }
        }
    }
    flights
}
