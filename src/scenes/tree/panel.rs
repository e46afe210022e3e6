//! The tree scene's part of the panel: the fault, the file, its clips and the nodes.

use super::Tree;
use super::fault::Fault;
use crate::gibbing::CutOptions;
use crate::paste::Report;
use crate::rotation::Convention;
use crate::scenes::shared::widgets;
use crate::scenes::{Request, Scene, Task};
use crate::text::list;
use egui::{Button, ComboBox, ScrollArea, Slider, SliderClamping, TextEdit, Ui, UiBuilder};

/// Deeper nodes are indented no further.
const MAX_INDENT: usize = 12;
const LIST_HEIGHT: f32 = 170.0;

impl Tree {
    pub(super) fn controls(&mut self, ui: &mut Ui) -> Option<Request> {
        self.fault_controls(ui);
        let mut request = self.file_controls(ui);
        if !self.model.clips.is_empty() {
            self.clip_controls(ui);
            request = self.findings_list(ui).or(request);
        }
        widgets::heading(ui, &format!("Nodes: {}", self.model.nodes.len()));
        ui.horizontal(|ui| {
            ui.checkbox(&mut self.settings.shows_skeleton, "skeleton");
            ui.checkbox(&mut self.settings.is_split, "split");
        });
        self.node_list(ui);
        if let Some(index) = self.selected {
            self.describe(ui, index);
        }
        request
    }

    fn fault_controls(&mut self, ui: &mut Ui) {
        ui.separator();
        let mut chosen = self.settings.fault;
        let title = |fault: Fault| fault.about().titles[0];
        ComboBox::from_label("left side").selected_text(title(chosen)).width(190.0).show_ui(
            ui,
            |ui| {
                for (_, fault) in Fault::ALL {
                    ui.selectable_value(&mut chosen, fault, title(fault));
                }
            },
        );
        let route = &mut self.settings.route;
        let labels = match chosen {
            Fault::Import => [Some("written as"), Some("read as")],
            Fault::EulerBlend | Fault::RawEulerBlend => [Some("angles of"), None],
            Fault::LongWay | Fault::LinearSkinning | Fault::ThroughZero | Fault::NotUnit => {
                [None; 2]
            }
        };
        let mut is_route_changed = false;
        for (label, engine) in labels.into_iter().zip([&mut route.written, &mut route.read]) {
            // An unused row keeps its room, or a click on a finding would move the list from under it.
            let row = if label.is_some() { UiBuilder::new() } else { UiBuilder::new().invisible() };
            ui.scope_builder(row, |ui| {
                is_route_changed |= widgets::convention(ui, label.unwrap_or_default(), engine)
            });
        }
        if chosen != self.settings.fault {
            self.choose_fault(chosen);
        } else if is_route_changed {
            self.reframe();
        }
    }

    fn file_controls(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Model");
        let mut request = self.typed_path.as_mut().and_then(|path| path_field(ui, path));
        self.model.warnings.iter().take(8).for_each(|warning| widgets::warn(ui, warning));
        ui.horizontal(|ui| {
            if ui.button("Open…").clicked() {
                request = Some(Task::Choose);
            }
            if ui.button("blow it apart").on_hover_text("Makes it the arena's figure").clicked() {
                request = Some(Task::Cut(
                    self.model.clone(),
                    CutOptions { clip: self.settings.clip, ..CutOptions::default() },
                ));
            }
            if ui.button("throw meshes").clicked() {
                request = Some(Task::ThrowModel(self.model.clone()));
            }
        });
        request.map(Request::Start)
    }

    fn clip_controls(&mut self, ui: &mut Ui) {
        widgets::heading(ui, &format!("Clips: {}", self.model.clips.len()));
        let label = |clip: Option<usize>| {
            clip.map_or("all at once".into(), |clip| self.model.clip_label(clip))
        };
        let mut chosen = self.moment.clip;
        ComboBox::from_id_salt("clip")
            .selected_text(label(chosen))
            .width(ui.available_width())
            .height(360.0)
            .truncate()
            .show_ui(ui, |ui| {
                for clip in (0..self.model.clips.len()).map(Some).chain([None]) {
                    ui.selectable_value(&mut chosen, clip, label(clip));
                }
            });
        if chosen != self.moment.clip {
            self.choose_clip(chosen);
        }
        let duration = self.model.duration(chosen);
        if duration > 0.0 {
            let mut seconds = self.time() % duration;
            ui.spacing_mut().slider_width = 190.0;
            let slider = Slider::new(&mut seconds, 0.0..=self.model.last_moment(chosen))
                .clamping(SliderClamping::Edits);
            let response =
                ui.add(slider.suffix(" s").custom_formatter(|seconds, _| format!("{seconds:.2}")));
            if response.changed() || response.dragged() {
                self.seek(seconds, None);
            }
        }
    }

    fn node_list(&mut self, ui: &mut Ui) {
        let row_height = ui.spacing().interact_size.y;
        let mut list = ScrollArea::vertical()
            .id_salt("nodes")
            .max_height(LIST_HEIGHT)
            .min_scrolled_height(LIST_HEIGHT)
            .auto_shrink([false, true]);
        if let (true, Some(index)) = (std::mem::take(&mut self.reveals_selection), self.selected) {
            list = list.vertical_scroll_offset(
                index.saturating_sub(3) as f32 * (row_height + ui.spacing().item_spacing.y),
            );
        }
        list.show_rows(ui, row_height, self.model.nodes.len(), |ui, rows| {
            for index in rows {
                let node = &self.model.nodes[index];
                let label = format!("{}{}", "  ".repeat(node.depth.min(MAX_INDENT)), node.label());
                if ui
                    .add(Button::selectable(self.selected == Some(index), label).truncate())
                    .clicked()
                {
                    self.select(Some(index).filter(|_| self.selected != Some(index)));
                }
            }
        });
    }

    fn describe(&mut self, ui: &mut Ui, index: usize) {
        widgets::heading(ui, &self.model.nodes[index].label());
        widgets::convention(ui, "convention", &mut self.settings.convention);
        let own = self.imports.pose.transforms[index];
        let report = |q: glam::Quat| {
            Report::new(q.as_dquat(), &Convention::THREEJS, &self.settings.convention)
        };
        ui.label(format!("{:.2}° off on the left side", self.imports.errors[index]));
        widgets::value(
            ui,
            "translation, in the file's axes",
            &list(&own.translation.as_dvec3().to_array(), 4),
        );
        widgets::value(ui, "scale, in the file's axes", &list(&own.scale.as_dvec3().to_array(), 4));
        widgets::value(
            ui,
            "with its parents' (x y z w)",
            &list(&report(self.imports.orientations[index]).quat, 7),
        );
        ui.strong("Its own rotation");
        widgets::report(ui, &report(own.rotation));
    }
}

fn path_field(ui: &mut Ui, typed: &mut String) -> Option<Task> {
    let field = TextEdit::singleline(typed).hint_text("drop a file, or type its path and Enter");
    let is_entered = ui.add(field.desired_width(f32::INFINITY)).lost_focus()
        && ui.input(|input| input.key_pressed(egui::Key::Enter));
    // File managers copy a path with quotes round it.
    is_entered.then(|| Task::Open(vec![typed.trim().trim_matches(['"', '\'']).into()]))
}
