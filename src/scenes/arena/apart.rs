//! Holds the figure's pieces apart and still, to be turned and looked at.

use super::Arena;
use super::figure;
use crate::cut::Joint;
use crate::geometry::Colour;
use crate::gibbing::FigureModel;
use crate::render::{Camera, DrawList};
use crate::scenes::shared::{BACKDROP, Orbit, labels};
use crate::scenes::{Gesture, Request, Task};
use crate::sim::Pose;
use crate::text::counted;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, vec2};
use glam::{Affine3A, Vec3};
use std::collections::BTreeSet;

/// At the most, each piece is this many times as far from the middle as it was.
const SPREAD: f32 = 2.6;
/// In points: the radius of a joint's dot, and how near to it a click must be.
const DOT_RADIUS: f32 = 4.0;
const CLICK_RADIUS: f32 = 14.0;
const CUT_COLOUR: Color32 = Color32::from_rgb(255, 196, 0);

/// Where the pieces are held, and the camera that sees them.
struct Spread {
    /// Of the pieces in the whole figure.
    poses: Vec<Pose>,
    places: Vec<Vec3>,
    /// Of the ball round them all.
    radius: f32,
    camera: Camera,
}

impl Spread {
    /// Each joint, with its place on the screen.
    fn marks(&self, model: &FigureModel, area: Rect) -> Vec<(Joint, Pos2)> {
        let posture = model.posture(0.0, None);
        let on_screen = |&joint: &Joint| {
            let shift = self.places[joint.piece] - self.poses[joint.piece].position;
            let position = posture.0[joint.node].transform_point3(joint.position.into()) + shift;
            Some((joint, self.camera.project(area, position)?))
        };
        model.anatomy.body.joints().iter().filter_map(on_screen).collect()
    }
}

/// The joint that a click `at` a point would choose.
fn nearest(marks: &[(Joint, Pos2)], at: Pos2) -> Option<(Joint, Pos2)> {
    let near = marks.iter().copied().filter(|(_, place)| place.distance(at) < CLICK_RADIUS);
    near.min_by_key(|(_, place)| place.distance(at).to_bits())
}

/// A dot on each joint, which is yellow if it is cut, and the name of the joint under the `pointer`.
fn paint_marks(painter: &Painter, model: &FigureModel, marks: &[(Joint, Pos2)], pointer: Pos2) {
    for &(joint, place) in marks {
        let colour = if joint.is_cut { CUT_COLOUR } else { Color32::WHITE };
        painter.circle(place, DOT_RADIUS, colour, (1.0, Color32::BLACK));
    }
    if let Some((joint, place)) = nearest(marks, pointer) {
        let name = model.anatomy.model.nodes[joint.node].label();
        let text = format!("{} {name}", if joint.is_cut { "Do not cut at" } else { "Cut at" });
        painter.circle_stroke(place, 2.0 * DOT_RADIUS, (1.5, Color32::WHITE));
        let corner = place + vec2(CLICK_RADIUS, 0.0);
        painter.text(corner, Align2::LEFT_CENTER, text, FontId::proportional(14.0), Color32::WHITE);
    }
}

/// It frames a ball of radius 1, which the pieces are scaled to fit.
pub fn orbit() -> Orbit {
    Orbit::new(Vec3::ZERO, 1.0, 4.0, 205.0, 16.0)
}

impl Arena {
    /// The figure, while it is held apart.
    pub(super) fn held_apart(&self) -> Option<&FigureModel> {
        self.settings.figure.as_deref().filter(|_| self.settings.apart > 0.0)
    }

    /// A click on a joint adds or removes its cut. Other gestures move the camera.
    pub(super) fn gesture_apart(&mut self, gesture: Gesture) {
        self.apart_orbit.gesture(gesture);
        let (Gesture::Click(at), Some(model)) = (gesture, self.held_apart()) else { return };
        let Some((clicked, _)) = nearest(&self.spread(model).marks(model, self.area), at) else {
            return;
        };
        let joints = model.anatomy.body.joints().iter();
        let present: BTreeSet<usize> = joints.filter(|it| it.is_cut).map(|it| it.node).collect();
        let options = &mut self.cut_options;
        if options.cut_at.is_empty() {
            options.cut_at = present;
        }
        if !options.cut_at.remove(&clicked.node) {
            options.cut_at.insert(clicked.node);
        }
        // A fixed number of pieces would undo the click with a cut somewhere else.
        options.pieces = None;
        self.has_clicked_joint = true;
    }

    /// Asks for the cut that a click on a joint has chosen, once for each click.
    pub(super) fn take_clicked_cut(&mut self) -> Option<Request> {
        let has_clicked = std::mem::take(&mut self.has_clicked_joint);
        let (model, _) = self.settings.character.as_ref().filter(|_| has_clicked)?;
        Some(Request::Start(Task::Cut(model.clone(), self.cut_options.clone())))
    }

    fn spread(&self, model: &FigureModel) -> Spread {
        let (shapes, posture) = (&model.figure.shapes, model.posture(0.0, None));
        let poses =
            Vec::from_iter((0..shapes.len()).map(|piece| model.piece_pose(piece, &posture)));
        let positions = || poses.iter().map(|pose| pose.position);
        let middle =
            positions().fold(Vec3::MAX, Vec3::min).midpoint(positions().fold(Vec3::MIN, Vec3::max));
        let place = |piece: usize| {
            let position = poses[piece].position;
            // A helmet has the same middle as its head, and is lifted off it.
            let parent = model.figure.parents[piece]
                .map(|parent| (position - poses[parent].position, &shapes[parent]));
            let nested =
                parent.filter(|(offset, shape)| offset.length() < 0.7 * shape.inner_radius());
            let lift = nested.map_or(Vec3::ZERO, |(offset, shape)| {
                offset.normalize_or(Vec3::Z) * 2.0 * shape.outer_radius()
            });
            position - middle + ((position - middle) * (SPREAD - 1.0) + lift) * self.settings.apart
        };
        let reach = |piece: usize| place(piece).length() + shapes[piece].outer_radius();
        let radius = (0..poses.len()).map(reach).fold(1.0, f32::max);

        let mut camera = self.apart_orbit.camera();
        camera.position *= radius;
        camera.near *= radius;
        camera.far *= radius;
        Spread { places: (0..poses.len()).map(place).collect(), poses, radius, camera }
    }

    pub(super) fn draw_apart(
        &self,
        model: &FigureModel,
        list: &mut DrawList,
        painter: &Painter,
        area: Rect,
    ) {
        let spread = self.spread(model);
        let poses = &spread.poses;
        let view = list.view(area, spread.camera, BACKDROP);
        view.cast_shadows(Vec3::ZERO, 1.2 * spread.radius);
        let posture = model.posture(0.0, None);
        for (piece, pose) in poses.iter().enumerate() {
            let shift = Affine3A::from_translation(spread.places[piece] - pose.position);
            let joints = figure::joints(&posture.moved(shift));
            figure::solid(self.pieces.has_blood).piece(view, model, piece, &joints, true);
        }
        // The joints are for clicking, so a picture that is rendered has none.
        if let Some(pointer) = painter.ctx().pointer_latest_pos() {
            paint_marks(painter, model, &spread.marks(model, area), pointer);
        }
        labels::pane(painter, area, &model.name, Colour::WHITE, &counted(poses.len(), "piece"));
    }
}

#[cfg(test)]
mod tests {
    use super::super::ArenaSettings;
    use super::super::cut_command::export_command;
    use super::*;
    use crate::gibbing::{self, CutOptions};
    use crate::model::sample_arm;
    use crate::scenes::Scene;
    use std::sync::Arc;

    #[test]
    fn a_click_on_a_joint_removes_its_cut_or_adds_it_and_the_command_follows() {
        let model = Arc::new(sample_arm());
        let mut options = CutOptions { pieces: Some(3), ..CutOptions::default() };
        for (pieces, flags) in [(2, "--cut-at wrist"), (3, "--cut-at elbow --cut-at wrist")] {
            let cut = |options| gibbing::figure(&model, options, &Default::default()).unwrap().0;
            let figure = Arc::new(cut(&options));
            let mut arena = Arena::new(ArenaSettings {
                figure: Some(figure.clone()),
                character: Some((model.clone(), options.clone())),
                apart: 0.5,
                ..ArenaSettings::default()
            });
            arena.area = Rect::from_min_size(Pos2::ZERO, vec2(900.0, 700.0));
            arena.gesture(Gesture::Click(Pos2::ZERO));
            assert!(arena.take_request().is_none());
            let marks = arena.spread(&figure).marks(&figure, arena.area);
            let (_, elbow) = marks.into_iter().find(|(joint, _)| joint.node == 1).unwrap();
            arena.gesture(Gesture::Click(elbow));
            let Some(Request::Start(Task::Cut(_, asked))) = arena.take_request() else {
                panic!("a click must ask for a cut without the panel being drawn");
            };
            assert!(arena.take_request().is_none());
            assert_eq!(cut(&asked).figure.shapes.len(), pieces);
            assert_eq!(
                export_command(&model, &arena.cut_options),
                format!("tumble export --figure \"a sample arm\" {flags} --out gibs.glb")
            );
            options = arena.cut_options.clone();
        }
    }
}
