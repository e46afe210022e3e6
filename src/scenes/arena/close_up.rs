//! What is drawn of the watched piece alone: its strobe, and its close-up.

use super::Arena;
use crate::game::Game;
use crate::render::{Camera, DrawList, Style, View};
use crate::scenes::shared::comparison::gizmos;
use crate::scenes::shared::{BACKDROP, Orbit, labels};
use crate::sim::{Pose, RATE, Shape};
use egui::{Align2, Painter, Rect, Stroke, StrokeKind, vec2};
use glam::Vec3;

impl Arena {
    pub(super) fn draw_strobe(&self, view: &mut View, game: &Game) {
        let world = game.world();
        let Some(track) = &self.comparison.track else { return };
        let (samples, colour) = (track.samples(world.mode()), labels::mode_colour(world.mode()));
        let Some(piece) = samples.back().map(|sample| sample.fragment) else { return };
        for (pose, opacity) in gizmos::strobe(samples) {
            self.pieces.draw_one(view, game, &piece, pose, Style::Ghost, |part| {
                part.tinted(colour, 0.15).with_opacity(opacity)
            });
        }
        view.path(samples.iter().map(|sample| sample.fragment.position), 1.0, |_| {
            colour.with_alpha(0.7)
        });
    }

    /// The watched piece by itself, large and held in place, so that only its spin shows.
    pub(super) fn draw_close_up(
        &self,
        list: &mut DrawList,
        painter: &Painter,
        pane: Rect,
        title: Rect,
        game: &Game,
        camera: Camera,
    ) {
        let world = game.world();
        let Some(track) = &self.comparison.track else { return };
        let Some(member) = track.find_in(world) else { return };
        let pose = member.pose(self.comparison.timeline.lag());
        let (mode, shape) = (world.mode(), member.shape());
        let colour = labels::ink(labels::mode_colour(mode));
        let side = (0.4 * pane.width()).min(0.3 * pane.height()).round();
        let inset =
            Align2::RIGHT_TOP.align_size_within_rect(vec2(side, side), pane.shrink(labels::MARGIN));
        // In a narrow pane it goes below the title.
        let inset = inset.translate(vec2(
            0.0,
            if inset.intersects(title) { title.bottom() + 4.0 - inset.top() } else { 0.0 },
        ));

        if let Some(centre) = camera
            .project(pane, pose.position)
            .filter(|_| !self.eye.is_following && self.shot(game).is_none())
        {
            let radius = 3.0
                + 1.2 * shape.outer_radius() * camera.focal_length(pane)
                    / camera.position.distance(pose.position);
            if !inset.expand(radius).contains(centre) {
                painter.with_clip_rect(pane).circle_stroke(
                    centre,
                    radius,
                    Stroke::new(1.5, colour),
                );
            }
        }

        let orbit = orbit_round(shape, camera.orientation * Vec3::X);
        let view = list.view(inset, orbit.camera(), BACKDROP);
        let held = Pose { position: Vec3::ZERO, ..pose };
        self.pieces.draw_one(view, game, &member.fragment(), held, Style::Solid, |part| part);
        gizmos::close_up(
            view,
            track.samples(mode),
            shape,
            pose.orientation,
            mode,
            RATE as usize * 3 / 2,
        );
        painter.rect_stroke(inset, 0.0, Stroke::new(2.0, colour), StrokeKind::Middle);
        if let Some(sample) = track.latest(mode) {
            let text = if sample.fragment.resting {
                "at rest".into()
            } else {
                format!("axis strayed {:.0}°", sample.stray())
            };
            labels::tag(painter, pane, inset.center_bottom(), Align2::CENTER_CENTER, &text, colour);
        }
    }
}

/// Frames a piece of this `shape` at the origin, with its axis, looking along the unit vector `forward`.
pub fn orbit_round(shape: &Shape, forward: Vec3) -> Orbit {
    let radius = shape.outer_radius();
    let mut orbit = Orbit::new(Vec3::NEG_Z * 0.1 * radius, 1.5 * radius, 6.0 * radius, 0.0, 0.0);
    orbit.yaw = forward.truncate().to_angle();
    orbit.pitch = -forward.z.clamp(-1.0, 1.0).asin();
    orbit
}
