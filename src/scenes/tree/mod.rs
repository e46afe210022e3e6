//! A scene graph imported twice: with its quaternions, and by way of Euler angles.

mod import;
mod panel;

use super::shared::{BACKDROP, Orbit, labels};
use super::{Action, Gesture, Options, Request, Scene};
use crate::geometry::Colour;
use crate::model::{Model, Placement, gltf};
use crate::render::{DrawList, Part, Style, View};
use crate::rotation::{Convention, axes};
use egui::{Align2, Painter, Pos2, Rect, Ui};
use glam::{Affine3A, Vec3};
use import::{Imports, Route};
use std::sync::Arc;
use std::time::Instant;

/// Errors of 0°, 45° and 90° or more. Lightness differs too, for any kind of colour vision.
const ERROR_COLOURS: [Colour; 3] =
    [Colour::hex(0x4fd8ff), Colour::hex(0xffe14d), Colour::hex(0xe8342c)];
/// The cones turn by themselves at this many radians a second. A user's model stays put.
const TURNTABLE: f64 = 0.25;

struct Tree {
    model: Arc<Model>,
    is_built_in: bool,
    /// From the model's frame to the world's: upright, centred, and within one unit of the origin.
    framing: Affine3A,
    time: f64,
    route: Route,
    imports: Imports,
    is_split: bool,
    selected: Option<usize>,
    /// Set when the picture was clicked, so that the list scrolls to the selection.
    reveals_selection: bool,
    convention: Convention,
    typed_path: String,
    orbit: Orbit,
    area: Rect,
}

pub fn cones() -> Model {
    let bytes = include_bytes!("../../../assets/tree.gltf");
    gltf::from_bytes("tree.gltf".into(), bytes, "".as_ref()).expect("the built-in tree is valid")
}

pub fn open(options: &Options) -> Box<dyn Scene> {
    let model = options.model.clone().unwrap_or_else(|| Arc::new(cones()));
    let (is_built_in, route) =
        (options.model.is_none(), Route { written: Convention::MAX, read: Convention::IRRLICHT });
    let framing = import::framing(&model);
    Box::new(Tree {
        imports: Imports::new(&model, framing, 0.0, route),
        orbit: if is_built_in {
            Orbit::new(Vec3::NEG_Z * 0.06, 0.86, 3.2, 0.0, 10.0)
        } else {
            Orbit::new(Vec3::ZERO, 1.05, 4.0, 24.0, 18.0)
        },
        model,
        is_built_in,
        framing,
        time: 0.0,
        route,
        is_split: true,
        selected: None,
        reveals_selection: false,
        convention: Convention::THREEJS,
        typed_path: String::new(),
        area: Rect::NOTHING,
    })
}

impl Scene for Tree {
    fn caption(&self) -> &str {
        match (self.imports.worst_error < 0.01, self.route.written == self.route.read) {
            (true, true) => {
                "The conventions match, so Euler angles give the same scene. They only fail when the two ends disagree."
            }
            (true, false) => {
                "These conventions agree on every rotation in this model, so Euler angles give the same scene."
            }
            (false, _) => {
                "Angles written in one convention and read in another scramble the scene. Matching conventions would not."
            }
        }
    }

    fn time(&self) -> f64 {
        self.time
    }

    fn seek(&mut self, time: f64, _: Option<Instant>) {
        if self.is_built_in {
            self.orbit.yaw += ((time - self.time) * TURNTABLE % std::f64::consts::TAU) as f32;
        }
        self.time = time;
        if !self.model.channels.is_empty() {
            self.import();
        }
    }

    fn is_moving(&self) -> bool {
        self.is_built_in || !self.model.channels.is_empty()
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Split => self.is_split ^= true,
            Action::Restart => self.seek(0.0, None),
            _ => {}
        }
    }

    fn gesture(&mut self, gesture: Gesture) {
        match gesture {
            Gesture::Click(at) | Gesture::RightClick(at) => {
                (self.selected, self.reveals_selection) = (self.node_at(at), true)
            }
            _ => self.orbit.gesture(gesture),
        }
    }

    fn steer(&mut self, keys: Vec3, real_seconds: f32) -> bool {
        self.orbit.steer(keys, real_seconds);
        false
    }

    fn draw(&mut self, list: &mut DrawList, painter: &Painter, area: Rect) {
        self.area = area;
        let route =
            format!("written as {}, read as {}", self.route.written.name(), self.route.read.name());
        let sides = [
            ("Quaternions", labels::QUATERNION, self.model.name.as_str()),
            ("Through Euler angles", labels::EULER, &route),
        ];
        for (side, (title, colour, detail)) in sides.into_iter().enumerate().take(self.sides()) {
            let pane = labels::column(area, side, self.sides());
            labels::pane(painter, pane, title, colour, detail);
            let view = list.view(pane, self.orbit.camera(), BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.4);
            self.draw_nodes(view, side);
            self.paint_axes(&painter.with_clip_rect(pane), pane, side);
            if side == 1 {
                let text = format!(
                    "error of each node, 0° to 90° and over; the worst is {:.2}°",
                    self.imports.worst_error
                );
                let scale = labels::footer(painter, pane, 50.0, &text);
                for step in 0..30 {
                    painter.rect_filled(
                        labels::column(scale, step, 30).expand(0.5),
                        0.0,
                        labels::ink(error_colour(step as f32 * 3.1)),
                    );
                }
            }
        }
    }

    fn panel(&mut self, ui: &mut Ui) -> Option<Request> {
        self.controls(ui)
    }

    fn status(&self) -> Option<String> {
        Some(self.model.name.clone())
    }
}

impl Tree {
    fn sides(&self) -> usize {
        if self.is_split { 2 } else { 1 }
    }

    fn import(&mut self) {
        self.imports = Imports::new(&self.model, self.framing, self.time, self.route);
    }

    fn draw_nodes(&self, view: &mut View, side: usize) {
        for (index, (node, placement)) in
            self.model.nodes.iter().zip(&self.imports.placements[side]).enumerate()
        {
            let mut part = Part::from(*placement);
            if self.selected == Some(index) {
                part = part.tinted(Colour::WHITE, 0.6);
            } else if side == 1 {
                part = part.tinted(error_colour(self.imports.errors[index]), 0.9);
            }
            self.model.parts(node).iter().for_each(|mesh| view.part(mesh, Style::Solid, part));
        }
    }

    /// Over the picture, since a node's origin is usually inside its mesh.
    fn paint_axes(&self, painter: &Painter, pane: Rect, side: usize) {
        let Some(index) = self.selected else { return };
        let (placement, camera) = (self.imports.placements[side][index], self.orbit.camera());
        for ((axis, colour), name) in
            axes(placement.net_rotation()).into_iter().zip(Colour::AXES).zip(["X", "Y", "Z"])
        {
            let ends = [0.0, 0.09].map(|share| {
                camera.project(pane, placement.position + axis * share * self.orbit.distance)
            });
            if let [Some(origin), Some(tip)] = ends {
                painter.line_segment([origin, tip], (3.0, labels::ink(colour)));
                labels::tag(painter, tip, Align2::CENTER_CENTER, name, labels::ink(colour));
            }
        }
    }

    /// The node whose triangles are nearest along the ray through `at`.
    fn node_at(&self, at: Pos2) -> Option<usize> {
        let (side, camera) = (labels::column_at(self.area, at, self.sides()), self.orbit.camera());
        let direction = camera.ray(labels::column(self.area, side, self.sides()), at);
        let distance = |(index, placement): (usize, &Placement)| {
            let to_local = placement.affine().inverse();
            let (from, along) =
                (to_local.transform_point3(camera.position), to_local.transform_vector3(direction));
            let hits = self
                .model
                .parts(&self.model.nodes[index])
                .iter()
                .filter_map(|mesh| mesh.cast_ray(from, along));
            Some((index, hits.reduce(f32::min)?))
        };
        let hits = self.imports.placements[side].iter().enumerate().filter_map(distance);
        hits.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }
}

fn error_colour(degrees: f32) -> Colour {
    let [none, some, much] = ERROR_COLOURS;
    if degrees < 45.0 {
        none.mix(some, degrees / 45.0)
    } else {
        some.mix(much, (degrees / 45.0 - 1.0).min(1.0))
    }
}
