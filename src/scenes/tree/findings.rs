//! The findings in the panel. A click on one goes to it.

use super::Tree;
use super::fault::Fault;
use crate::model::Moment;
use crate::model::findings::{Advice, Kind};
use crate::scenes::Request;
use crate::scenes::shared::widgets;
use egui::{Button, CollapsingHeader, RichText, ScrollArea, Ui};

/// A longer list scrolls.
const MAX_ROWS: usize = 4;

impl Tree {
    pub(super) fn findings_list(&mut self, ui: &mut Ui) -> Option<Request> {
        widgets::heading(ui, &self.findings.summary(&self.model));
        let mut clicked = None;
        for kind in Kind::ALL {
            let places = self.findings.of_kind(kind);
            if places.is_empty() {
                continue;
            }
            let title = RichText::new(format!("{kind}: {}", places.len()))
                .color(ui.visuals().warn_fg_color);
            CollapsingHeader::new(title)
                .id_salt(kind.to_string())
                .default_open(places.contains(&0))
                .show_unindented(ui, |ui| {
                    clicked = self.finding_rows(ui, &places).or(clicked);
                    let Advice { what, effect, cure } = kind.advice();
                    ui.label(RichText::new(format!("{what} {effect} {cure}")).size(11.5));
                });
        }
        self.go_to_finding(clicked?);
        Some(Request::Pause)
    }

    /// Returns which of the findings at these `places` was clicked.
    fn finding_rows(&self, ui: &mut Ui, places: &[usize]) -> Option<usize> {
        let row_height = ui.spacing().interact_size.y;
        let height = places.len().min(MAX_ROWS) as f32 * (row_height + ui.spacing().item_spacing.y);
        let list = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true]);
        let mut clicked = None;
        list.show_rows(ui, row_height, places.len(), |ui, rows| {
            for &place in &places[rows] {
                let finding = &self.findings.list[place];
                let (node, clip) =
                    (self.model.nodes[finding.node].label(), self.model.clip_label(finding.clip));
                let text = format!("{node} at {:.2} s of clip {clip}", finding.worst().time);
                let is_shown =
                    self.selected == Some(finding.node) && self.moment.clip == Some(finding.clip);
                let row = Button::new(text).selected(is_shown).truncate();
                if ui.add(row).on_hover_text(finding.detail()).clicked() {
                    clicked = Some(place);
                }
            }
        });
        clicked
    }

    /// Selects its joint, goes to its worst moment, and has the left side show its effect.
    pub(super) fn go_to_finding(&mut self, place: usize) {
        let finding = &self.findings.list[place];
        let telling =
            Fault::ALL.into_iter().find(|(_, fault)| fault.about().finding == Some(finding.kind));
        self.settings.fault = telling.map_or(self.settings.fault, |(_, fault)| fault);
        self.settings.clip = Some(finding.clip);
        let last = self.model.last_moment(self.settings.clip);
        let seconds = f64::from(finding.worst().shows_at).min(last).max(0.0);
        self.moment = Moment { clip: self.settings.clip, seconds };
        self.selected = Some(finding.node);
        self.reveals_selection = true;
        self.reframe();
    }
}
