//! The moment that a question is about: one piece's flight out of a burst, and a camera that rides along.
//!
//! The piece and the camera are chosen from paths and launch spins, which are the same in both modes. So
//! the choice gives nothing away, and favours neither mode.

use crate::game::{Game, Loose};
use crate::gibbing::FigureModel;
use crate::render::Camera;
use crate::rotation::angles_to_quat;
use crate::scenes::arena::director::ease;
use crate::sim::{Fragment, Level, Member, RATE, World};
use egui::Rect;
use glam::{FloatExt, Quat, Vec3};
use std::f32::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

/// A moment lasts until its piece bounces, but at least and at most this many ticks.
const SHORTEST: u32 = RATE / 3;
const LONGEST: u32 = RATE * 9 / 10;
/// The camera flies from the visitor's eye to the piece over these simulated seconds.
const MOVING_IN: Range<f32> = 0.0..0.1;
/// The camera is this many of the piece's radii from it, and has this tangent of half its field of view.
const DISTANCE: f32 = 5.0;
const SPREAD: f32 = 0.38;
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
    is_of_figure: bool,
    radius: f32,
    launch_spin: Vec3,
    path: Vec<Vec3>,
    /// How many ticks pass before it bounces, or another rocket strikes it.
    ticks_aloft: u32,
}

impl Moment {
    /// There is one if a `figure` was burst in the present tick of the `game`. That is not always a kill,
    /// since the visitor's own figure may be a prop.
    pub fn of_burst(game: &Game, figure: &Arc<FigureModel>, eye: Camera) -> Option<Self> {
        let flights = look_ahead(game, figure);
        let level = game.world().level();
        let yaw = (eye.orientation * Vec3::X).truncate().to_angle();
        let mut best: Option<(f32, &Flight, Quat)> = None;
        for flight in flights.iter().filter(|flight| flight.is_of_figure) {
            for turn in (0..HEADINGS).map(|heading| TAU * heading as f32 / HEADINGS as f32) {
                let orientation = angles_to_quat(Vec3::new(0.0, PITCH, yaw + turn));
                // Of views that are equally clear, the nearest to the visitor's own is the least dizzying.
                let familiarity = 1.0 + 0.15 * turn.cos();
                let clearness = flight.clearness(orientation * Vec3::NEG_X, level, &flights);
                let merit = flight.merit() * familiarity * (1e-3 + clearness.powi(4));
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

    /// The square that holds the piece in a `pane`, once the camera has reached it.
    pub fn outline(&self, game: &Game, lag: f32, pane: Rect) -> Option<Rect> {
        let member =
            self.piece_in(game.world()).filter(|_| self.age(game, lag) >= MOVING_IN.end)?;
        let camera = self.camera(game, lag);
        let distance = camera.position.distance(member.pose(lag).position);
        let radius = member.shape().outer_radius() * camera.focal_length(pane) / distance;
        Some(Rect::from_center_size(pane.center(), egui::Vec2::splat(2.2 * radius)))
    }

    /// In simulated seconds.
    fn age(&self, game: &Game, lag: f32) -> f32 {
        (game.time(lag) - f64::from(self.start)) as f32 / RATE as f32
    }

    /// Where the camera is `lag` steps before the latest. Paths are the same in every pane.
    pub fn camera(&self, game: &Game, lag: f32) -> Camera {
        let Some(member) = self.piece_in(game.world()) else { return self.eye };
        let weight = ease(MOVING_IN, self.age(game, lag));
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

    /// How clearly a camera that rides along in this `direction` from it sees it, from 0 to 1, on average
    /// over its flight. The level and the other `flights` can hide it, and those behind it muddle its outline.
    fn clearness(&self, direction: Vec3, level: &Level, flights: &[Self]) -> f32 {
        let distance = DISTANCE * self.radius;
        let clearness_at = |tick: usize| {
            let camera = self.path[tick] + direction * distance;
            if level.sweep(self.path[tick], camera, CAMERA_RADIUS).is_some() {
                return 0.0;
            }
            let mut clearness = 1.0;
            for other in flights.iter().filter(|other| other.piece.id != self.piece.id) {
                let offset = camera - other.path[tick];
                let depth = offset.dot(direction);
                // The width of the piece's outline, at the depth of the other.
                let outline = self.radius * depth / distance;
                if depth > -other.radius
                    && offset.cross(direction).length() < outline + other.radius
                {
                    clearness *= if depth < distance + 2.0 * self.radius { 0.0 } else { 0.75 };
                }
            }
            clearness
        };
        let ticks = (0..=self.ticks_aloft.max(SHORTEST) as usize).step_by(CHECK_INTERVAL);
        ticks.clone().map(clearness_at).sum::<f32>() / ticks.count() as f32
    }
}

/// Plays a copy of the `game` on, to find the flights of the pieces that were thrown in its present tick.
fn look_ahead(game: &Game, figure: &Arc<FigureModel>) -> Vec<Flight> {
    let flight_of = |loose: &Loose| {
        let world = game.world();
        let member = world.members(loose.shape).find(|member| member.born() == world.tick())?;
        Some(Flight {
            piece: member.fragment(),
            is_of_figure: Arc::ptr_eq(&loose.remnant.model, figure),
            radius: member.shape().outer_radius(),
            launch_spin: member.launch_spin(),
            path: vec![member.fragment().position],
            ticks_aloft: 0,
        })
    };
    let mut flights: Vec<Flight> = game.loose().iter().filter_map(flight_of).collect();
    let mut game = game.clone();
    for tick in 1..=LONGEST {
        game.step();
        for flight in &mut flights {
            let member = game.world().find(flight.piece.shape, flight.piece.id);
            let now = member.map_or(flight.piece, Member::fragment);
            flight.path.push(now.position);
            if now.bounces == 0 && member.is_some_and(|member| member.strikes() == 0) {
                flight.ticks_aloft = tick;
            }
        }
    }
    flights
}

#[cfg(test)]
mod tests {
    use super::super::{Phase, Quiz, Round};
    use crate::scenes::arena::{Arena, ArenaSettings};
    use crate::scenes::{Action, Scene};
    use crate::sim::Mode;

    #[test]
    fn either_mode_gets_the_same_piece_and_camera_and_a_long_flight() {
        for seed in 0..12 {
            let [euler, quaternion] = [Mode::Euler, Mode::Quaternion].map(|mode| {
                let mut quiz = Quiz::new(ArenaSettings::default(), Round::new(1));
                quiz.arena = Arena::new(quiz.settings.for_burst(seed, mode));
                quiz.seek(0.4 * seed as f64, None);
                quiz.act(Action::Proceed);
                quiz.seek(quiz.time() + 1.0, None);
                let Phase::Guessing(moment) = quiz.phase else { panic!("seed {seed} missed") };
                (moment.piece.id, moment.orientation, moment.end - moment.start)
            });
            assert!(euler == quaternion && euler.2 > 48, "seed {seed}: {euler:?} {quaternion:?}");
        }
    }
}
