//! The corner of the view in play: the piece that was last hit, under Euler angles and under a quaternion.
//!
//! The wide view has only one mode. So the piece is launched again in two worlds of its own, one for
//! each mode, where it flies and bounces as it would in the two panes of a split view.

use super::close_up::orbit_round;
use super::{Arena, figure};
use crate::game::Game;
use crate::playback::timeline::{Lineup, Timeline};
use crate::playback::track::{Sample, Track};
use crate::render::{DrawList, Instance, Style};
use crate::scenes::shared::comparison::{PieceHit, gizmos};
use crate::scenes::shared::{BACKDROP, labels};
use crate::sim::{Command, Level, Mode, Pose, RATE, World};
use egui::{Align2, Painter, Rect, Stroke, StrokeKind, vec2};
use glam::Vec3;
use std::sync::Arc;

/// The corner keeps step with the world for this many ticks after a hit, or until the piece rests.
/// Then it plays that much again and again, at [`REPLAY_SPEED`].
const RECORDED_TICKS: u32 = RATE;
const REPLAY_SPEED: f64 = 0.25;
/// The side of each of the two views, as a share of the pane's width and of its height.
const WIDTH_SHARE: f32 = 0.21;
const HEIGHT_SHARE: f32 = 0.24;
/// The height of the strip under each view that names its mode, in points.
const STRIP: f32 = 18.0;

/// One piece's flight after a hit, in each of [`PieceHit::MODES`], with a sample for each tick.
pub struct Twins {
    hit: Arc<PieceHit>,
    flights: [Vec<Sample>; 2],
}

impl Twins {
    fn new(hit: Arc<PieceHit>, level: &Level) -> Self {
        let flights = [0, 1].map(|side| record_flight(&hit, side, level));
        Self { hit, flights }
    }

    /// How many ticks into the flights the corner is at a `time` in ticks, and whether that is a replay.
    fn age_at(&self, time: f64) -> (f64, bool) {
        let age = (time - f64::from(self.hit.tick)).max(0.0);
        let length = self.flights.iter().map(|flight| flight.len() - 1).min().unwrap_or(0) as f64;
        if age <= length || length == 0.0 {
            (age.min(length), false)
        } else {
            ((age - length) * REPLAY_SPEED % length, true)
        }
    }

    /// The samples of one flight up to an `age` in ticks, and the piece's pose at that age.
    pub fn flown(&self, side: usize, age: f64) -> (&[Sample], Pose) {
        let flight = &self.flights[side];
        let [before, after] = [age.floor(), age.ceil()].map(|tick| tick as usize);
        let pose =
            flight[before].fragment.pose().lerp(flight[after].fragment.pose(), age.fract() as f32);
        (&flight[..=after], pose)
    }
}

/// Launches the piece of a `hit` alone in the `level`, in one of the modes. The samples start with the launch.
fn record_flight(hit: &PieceHit, side: usize, level: &Level) -> Vec<Sample> {
    let mode = PieceHit::MODES[side];
    let mut world = World::new(level.clone(), mode);
    world.apply(Command::Configure(hit.physics));
    let shape = world.add_shape(hit.shape.clone(), hit.material);
    world.launch(shape, hit.launches[side]);
    let mut track = None;
    world.fragments().for_each(|piece| Track::follow(&mut track, &piece));
    let mut track = track.expect("the piece was launched");
    let mut timeline = Timeline::new(Game::idle(world), Lineup::single(mode), 0);
    track.observe(timeline.state());
    timeline.seek(RECORDED_TICKS.into(), None, |state| track.observe(state));
    track.samples(mode).iter().copied().take_while(|sample| !sample.fragment.resting).collect()
}

impl Arena {
    /// Records the flights of the piece that was last hit, if the corner is to show that piece.
    pub(super) fn update_corner(&mut self) {
        let is_wanted =
            self.shooter.is_some() && self.settings.shows_corner && !self.comparison.is_selected;
        let world = self.comparison.state().lead().world();
        let hit = self.comparison.hits.latest_at(world.tick()).filter(|_| is_wanted);
        if self.twins.as_ref().map(|twins| Arc::as_ptr(&twins.hit)) != hit.map(Arc::as_ptr) {
            self.twins = hit.map(|hit| Twins::new(hit.clone(), world.level()));
        }
    }

    /// In the top right corner of a `pane`, and clear of its `title`.
    pub(super) fn draw_corner(
        &self,
        list: &mut DrawList,
        painter: &Painter,
        pane: Rect,
        title: Rect,
    ) {
        let Some(twins) = &self.twins else { return };
        let game = self.comparison.state().lead();
        let (age, is_replay) = twins.age_at(game.time(self.comparison.timeline.lag()));
        let side = (WIDTH_SHARE * self.area.width()).min(HEIGHT_SHARE * self.area.height()).round();
        let mut both = Align2::RIGHT_TOP
            .align_size_within_rect(vec2(2.0 * side + 4.0, side), pane.shrink(labels::MARGIN));
        if both.intersects(title) {
            both = both.translate(vec2(0.0, title.bottom() + 4.0 - both.top()));
        }
        let PieceHit { piece, shape, remnant, .. } = &*twins.hit;
        // From behind the piece, as the shooter saw it leave. A view that turned with the shooter's would
        // make a steady axis seem to wander.
        let camera = orbit_round(shape, piece.velocity.with_z(0.0).normalize_or(Vec3::X)).camera();
        for (index, align) in [Align2::LEFT_TOP, Align2::RIGHT_TOP].into_iter().enumerate() {
            let mode = PieceHit::MODES[index];
            let (samples, pose) = twins.flown(index, age);
            let inset = align.align_size_within_rect(vec2(side, side), both);
            let view = list.view(inset, camera, BACKDROP);
            if let Some(remnant) = remnant {
                let held = Instance { rotation: pose.orientation, ..Instance::IDENTITY };
                figure::solid(self.pieces.has_blood).remnant(view, remnant, held);
            } else {
                let held = Pose { position: Vec3::ZERO, ..pose };
                self.pieces.draw_one(view, game, piece, held, Style::Solid, |part| part);
            }
            gizmos::close_up(view, samples, shape, pose.orientation, mode, RATE as usize);
            paint_frame(painter, inset, mode);
        }
        let text = if is_replay { "your last hit, again at ¼ speed" } else { "your last hit" };
        let below = both.center_bottom() + vec2(0.0, STRIP + 3.0);
        let room = Rect::from_x_y_ranges(both.x_range(), below.y..=below.y + 2.0 * STRIP);
        labels::tag(painter, room, below, Align2::CENTER_TOP, text, labels::TEXT);
    }
}

/// Outlines one view in the colour of its `mode`, and names the mode in a strip below.
fn paint_frame(painter: &Painter, inset: Rect, mode: Mode) {
    let colour = labels::ink(labels::mode_colour(mode));
    let strip = Rect::from_min_size(inset.left_bottom(), vec2(inset.width(), STRIP));
    painter.rect_filled(strip, 0.0, labels::PLATE);
    let font = egui::FontId::proportional(if inset.width() < 100.0 { 12.0 } else { 14.0 });
    painter.text(strip.center(), Align2::CENTER_CENTER, labels::mode_title(mode), font, colour);
    painter.rect_stroke(inset.union(strip), 0.0, Stroke::new(1.5, colour), StrokeKind::Inside);
}
