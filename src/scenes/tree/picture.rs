//! Draws the two sides, with their labels.

use super::fault::Fault;
use super::route::Route;
use super::{RIGHT, Tree, WRONG, is_cones};
use crate::geometry::Colour;
use crate::model::{Model, Placement};
use crate::render::{Camera, DrawList, InstanceFormat, Part, Skinning, Style, View};
use crate::scenes::shared::{BACKDROP, labels};
use egui::{Painter, Rect};
use glam::Vec3;

/// The largest error there can be, in degrees. It gets the hottest colour.
const WORST_SHOWN: f32 = 180.0;
/// The cones turn by themselves at this many radians a second. Any other model stays put.
const TURNTABLE: f64 = 0.25;

/// Any fault can be chosen at any time.
pub fn preload(list: &mut DrawList, model: &Model) {
    for part in model.meshes.iter().flatten() {
        if part.joints.is_empty() {
            list.preload(&part.mesh, Style::Solid, InstanceFormat::PART);
        } else {
            for skinning in [Skinning::Linear, Skinning::DualQuaternion] {
                list.preload(
                    &part.mesh,
                    Style::Solid,
                    InstanceFormat::Skin { is_mirrored: false, skinning },
                );
            }
        }
    }
}

impl Tree {
    /// Each side that is shown, with its pane.
    pub(super) fn panes(&self) -> impl Iterator<Item = (usize, Rect)> + use<> {
        let sides: &[usize] = if self.settings.is_split { &[WRONG, RIGHT] } else { &[RIGHT] };
        let area = self.area;
        sides
            .iter()
            .enumerate()
            .map(move |(index, &side)| (side, labels::slot(area, index, sides.len())))
    }

    pub(super) fn camera(&self, side: usize, pane: Rect) -> Camera {
        let mut orbit = self.orbit;
        if is_cones(&self.model) {
            orbit.yaw += (self.moment.seconds * TURNTABLE % std::f64::consts::TAU) as f32;
        }
        match &self.focus {
            Some(focus) => focus.camera(&self.imports.sides[side], &orbit, pane),
            None => self.framings[side].camera(&orbit, pane),
        }
    }

    pub(super) fn draw_panes(&self, list: &mut DrawList, painter: &Painter) {
        let titles = self.settings.fault.about().titles;
        for (side, pane) in self.panes() {
            let view = list.view(pane, self.camera(side, pane), BACKDROP);
            view.cast_shadows(Vec3::ZERO, 1.15);
            self.draw_meshes(view, side);
            let inside = painter.with_clip_rect(pane);
            if self.settings.shows_skeleton {
                self.paint_skeleton(&inside, pane, side);
            }
            self.paint_axes(&inside, pane, side);
            if side == WRONG {
                labels::pane(painter, pane, titles[side], labels::EULER, &self.describe_fault());
                if self.settings.fault != Fault::LinearSkinning {
                    self.paint_scale(painter, pane);
                }
            } else {
                labels::pane(painter, pane, titles[side], labels::QUATERNION, &self.description());
            }
        }
    }

    fn describe_fault(&self) -> String {
        let Route { written, read } = self.settings.route;
        match self.settings.fault {
            Fault::Import => format!("written as {}, read as {}", written.name(), read.name()),
            Fault::EulerBlend => format!("{}'s angles, each the short way", written.name()),
            Fault::RawEulerBlend => format!("{}'s angles, as they read back", written.name()),
            Fault::LongWay => "slerp between the keys as they are".into(),
            Fault::ThroughZero => "the cubic curves as the file has them".into(),
            Fault::NotUnit => "each key made into a matrix as it is".into(),
            Fault::LinearSkinning => {
                format!(
                    "off by up to {:.1}% of the model's size",
                    100.0 * self.imports.worst_pinch()
                )
            }
        }
    }

    fn draw_meshes(&self, view: &mut View, side: usize) {
        let is_about_skin = self.settings.fault == Fault::LinearSkinning;
        let skinning = if is_about_skin && side == RIGHT {
            Skinning::DualQuaternion
        } else {
            Skinning::Linear
        };
        let mut parts = Vec::new();
        for placed in &self.imports.sides[side].meshes {
            parts.clear();
            for bone in &placed.bones {
                let mut part = Part::from(Placement::new(&bone.transform));
                if side == WRONG && !is_about_skin {
                    part = part.heated(self.imports.errors[bone.node] / WORST_SHOWN, 0.9);
                }
                if self.selected == Some(bone.node) {
                    part = part.tinted(Colour::WHITE, 0.6);
                }
                parts.push(part);
            }
            if placed.is_skinned {
                view.skinned(&placed.mesh, Style::Solid, skinning, &parts);
            } else {
                view.part(&placed.mesh, Style::Solid, parts[0]);
            }
        }
    }

    fn paint_scale(&self, painter: &Painter, pane: Rect) {
        let text =
            format!("error, 0° to {WORST_SHOWN}°; the worst is {:.2}°", self.imports.worst_error);
        let scale = labels::footer(painter, pane, 50.0, &text);
        let [none, half, all] =
            Part::HEAT_SCALE.map(|colour| egui::Rgba::from(labels::ink(colour)));
        for step in 0..30 {
            let heat = 2.0 * step as f32 / 29.0;
            let colour =
                egui::lerp(egui::lerp(none..=half, heat.min(1.0))..=all, (heat - 1.0).max(0.0));
            painter.rect_filled(labels::slot(scale, step, 30).expand(0.5), 0.0, colour);
        }
    }
}
