//! The part of the panel for the figure: whose it is, and how it is cut.

use super::Arena;
use super::cut_command::export_command;
use crate::gibbing::{self, CutOptions, Inside};
use crate::model::Model;
use crate::scenes::shared::{values, widgets};
use crate::scenes::{Request, Task};
use egui::{Button, ComboBox, Label, RichText, ScrollArea, Slider, Ui};
use std::collections::BTreeSet;
use std::sync::Arc;

const LIST_HEIGHT: f32 = 160.0;

impl Arena {
    pub(super) fn figure_controls(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, "Figure");
        let mut request = None;
        ui.horizontal(|ui| {
            if ui.button("Open your own…").on_hover_text("A character or a prop, as .glb, .gltf or .vrm. Dropping it here does the same.").clicked() {
                request = Some(Request::Start(Task::Choose));
            }
            let settings = &self.settings;
            let is_changed = settings.figure.is_none() || settings.has_own_pieces() || settings.soldiers_cut().is_some();
            if ui.add_enabled(is_changed, Button::new("the soldier")).clicked() {
                request = Some(Request::Soldier);
            }
        });
        let figure = self.settings.figure.clone();
        let apart =
            Slider::new(&mut self.settings.apart, 0.0..=1.0).max_decimals(2).text("hold apart");
        ui.add_enabled(figure.is_some(), apart);
        let (Some(figure), Some((model, _))) = (figure, self.settings.character.clone()) else {
            return request;
        };

        let mut controls = |ui: &mut Ui| {
            let count = figure.figure.shapes.len();
            let is_changed = cut_controls(ui, &model, &mut self.cut_options, figure.inside, count);
            ui.horizontal(|ui| {
                let command = export_command(&model, &self.cut_options);
                widgets::copy_button(ui, &command);
                ui.add(Label::new(RichText::new(command).monospace()).truncate());
            });
            is_changed
        };
        // Few want to cut the soldier again, and its controls would push the level's out of view.
        let is_changed = if gibbing::is_soldier(&model) {
            let header = egui::CollapsingHeader::new("How the soldier is cut");
            header.show_unindented(ui, controls).body_returned == Some(true)
        } else {
            controls(ui)
        };
        if is_changed {
            request = Some(Request::Start(Task::Cut(model, self.cut_options.clone())));
        }
        request
    }

    /// The cut that the panel shows, if the figure does not have it yet.
    pub(super) fn pending_cut(&self) -> Option<(Arc<Model>, CutOptions)> {
        let (model, options) = self.settings.character.as_ref()?;
        (*options != self.cut_options).then(|| (model.clone(), self.cut_options.clone()))
    }
}

/// `inside` and `count` are of the present cut. Returns whether to cut again.
fn cut_controls(
    ui: &mut Ui,
    model: &Model,
    options: &mut CutOptions,
    inside: Inside,
    count: usize,
) -> bool {
    let before = options.clone();
    let mut pieces = options.pieces.unwrap_or(count);
    let slider = Slider::new(&mut pieces, CutOptions::PIECES)
        .clamping(egui::SliderClamping::Edits)
        .logarithmic(true)
        .update_while_editing(false);
    let response = ui.add(slider.text("pieces"));
    if response.changed() {
        options.pieces = Some(pieces);
    }
    ui.horizontal(|ui| {
        let shown = options.inside.unwrap_or(inside);
        let name = values::name_of(&Inside::ALL, shown).unwrap_or_default();
        ComboBox::from_label("inside").selected_text(name).width(70.0).show_ui(ui, |ui| {
            for (name, inside) in Inside::ALL {
                if ui.selectable_label(inside == shown, name).clicked() {
                    options.inside = Some(inside);
                }
            }
        });
        if ui
            .button("next seed")
            .on_hover_text("Other shards, and other cuts between joints")
            .clicked()
        {
            options.seed = options.seed.wrapping_add(1);
        }
    });
    if !options.cut_at.is_empty() && ui.button("choose the joints for me").clicked() {
        options.cut_at.clear();
    }
    egui::CollapsingHeader::new("Leave out, keep whole, or make vital")
        .show_unindented(ui, |ui| node_list(ui, model, options));
    ui.checkbox(&mut options.is_turned_round, "turn round")
        .on_hover_text("For a character that walks in backwards");
    // A slider that is being dragged waits until it is let go.
    response.drag_stopped() || (*options != before && !response.is_pointer_button_down_on())
}

fn node_list(ui: &mut Ui, model: &Model, options: &mut CutOptions) {
    let moves_mesh = model.moves_mesh();
    let nodes: Vec<usize> = (0..model.nodes.len())
        .filter(|&node| moves_mesh[node] || model.nodes[node].mesh.is_some())
        .collect();
    let toggle = |ui: &mut Ui, set: &mut BTreeSet<usize>, node: usize, name: &str| {
        if ui.add(Button::new(name).selected(set.contains(&node))).clicked() && !set.remove(&node) {
            set.insert(node);
        }
    };
    let list = ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .min_scrolled_height(LIST_HEIGHT)
        .auto_shrink([false, true]);
    list.show_rows(ui, ui.spacing().interact_size.y, nodes.len(), |ui, rows| {
        for &node in &nodes[rows] {
            ui.horizontal(|ui| {
                toggle(ui, &mut options.leave_out, node, "out");
                toggle(ui, &mut options.keep_whole, node, "whole");
                toggle(ui, &mut options.vital, node, "vital");
                ui.add(Label::new(model.nodes[node].label()).truncate());
            });
        }
    });
}
