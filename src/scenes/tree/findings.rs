//! The findings of the clip that plays, in the panel. A click on one goes to it.

use super::fault::Fault;
use super::{RIGHT, Tree};
use crate::model::findings::{Advice, Finding, Kind};
use crate::scenes::Request;
use crate::scenes::shared::{Viewpoint, widgets};
use crate::text::counted;
use egui::{Button, CollapsingHeader, RichText, ScrollArea, Ui};

/// A longer list scrolls.
const MAX_ROWS: usize = 4;

impl Tree {
    pub(super) fn findings_list(&mut self, ui: &mut Ui) -> Option<Request> {
        let clip = self.moment.clip;
        let is_checking = self.survey.advance(&self.model, clip);
        if is_checking {
            ui.ctx().request_repaint();
        }
        let mut findings: Vec<&Finding> = self.survey.findings(clip).collect();
        findings.sort_by_key(|finding| (!finding.is_visible, finding.kind));
        let place = if clip.is_some() { "this clip" } else { "these clips" };
        widgets::heading(
            ui,
            &match findings.len() {
                _ if clip.is_some_and(|clip| !self.survey.is_checked(clip)) => {
                    "This clip has too many keys to check here.".into()
                }
                0 => format!("No findings in {place}."),
                count => format!("{} in {place}.", counted(count, "finding")),
            },
        );
        let mut clicked = None;
        let sections = findings.chunk_by(|a, b| (a.kind, a.is_visible) == (b.kind, b.is_visible));
        for (index, of_kind) in sections.enumerate() {
            let &Finding { kind, is_visible, .. } = of_kind[0];
            let title = if is_visible {
                RichText::new(format!("{kind}: {}", of_kind.len()))
                    .color(ui.visuals().warn_fg_color)
            } else {
                RichText::new(format!("{kind}: {} with no visible effect", of_kind.len()))
            };
            let section =
                CollapsingHeader::new(title).id_salt((kind.to_string(), is_visible, clip));
            section.default_open(index == 0).show_unindented(ui, |ui| {
                clicked = self.finding_rows(ui, of_kind).or(clicked);
                let Advice { what, effect, cure } = kind.advice();
                let effect = if is_visible { effect } else { "These nodes move no mesh." };
                ui.label(RichText::new(format!("{what} {effect} {cure}")).size(11.5));
            });
        }
        let clicked = clicked.map(|finding| (finding.kind, finding.node, finding.worst().shows_at));
        self.other_clips(ui, is_checking);
        let (kind, node, seconds) = clicked?;
        self.go_to_finding(kind, node, seconds);
        Some(Request::Pause)
    }

    /// Returns which of the `findings` was clicked.
    fn finding_rows<'a>(&self, ui: &mut Ui, findings: &[&'a Finding]) -> Option<&'a Finding> {
        let row_height = ui.spacing().interact_size.y;
        let height =
            findings.len().min(MAX_ROWS) as f32 * (row_height + ui.spacing().item_spacing.y);
        let list = ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .auto_shrink([false, true]);
        let mut clicked = None;
        list.show_rows(ui, row_height, findings.len(), |ui, rows| {
            for &finding in &findings[rows] {
                let (node, clip) =
                    (self.model.nodes[finding.node].label(), self.model.clip_label(finding.clip));
                let text = format!("{node} at {:.2} s of clip {clip}", finding.worst().time);
                let row =
                    Button::new(text).selected(self.selected == Some(finding.node)).truncate();
                if ui.add(row).on_hover_text(finding.detail()).clicked() {
                    clicked = Some(finding);
                }
            }
        });
        clicked
    }

    /// Says how far the check has got, and leads to the next clip that has findings.
    fn other_clips(&mut self, ui: &mut Ui, is_checking: bool) {
        let (checked, all) = (self.survey.checked_clips(), self.model.clips.len());
        if checked < all {
            let rest = if is_checking { "so far" } else { "and the rest have too many keys" };
            ui.label(format!("{checked} of {all} clips are checked, {rest}."));
        }
        let Some(shown) = self.moment.clip else { return };
        // Clips whose findings have no visible effect come last.
        let place = |clip: usize| {
            (!self.survey.findings(Some(clip)).any(|finding| finding.is_visible), clip)
        };
        let mut others: Vec<_> =
            self.survey.faulty_clips().filter(|&clip| clip != shown).map(place).collect();
        others.sort();
        let is_listed = self.survey.findings(Some(shown)).next().is_some();
        let later = others.iter().find(|&&other| is_listed && other > place(shown));
        if let Some(&(_, next)) = later.or(others.first())
            && ui
                .button(format!("findings in {}: next", counted(others.len(), "other clip")))
                .clicked()
        {
            self.choose_clip(Some(next));
        }
    }

    /// Selects a finding's `node`, and goes to its moment. If the node moves a mesh, the camera turns to
    /// it and the left side shows the effect.
    pub(super) fn go_to_finding(&mut self, kind: Kind, node: usize, seconds: f32) {
        let mut faults = Fault::ALL.into_iter().map(|(_, fault)| fault);
        self.settings.fault = faults
            .find(|fault| fault.about().finding == Some(kind))
            .expect("each kind has a fault");
        self.settings.is_split = self.moves_mesh[node];
        self.settings.is_focused = self.moves_mesh[node];
        self.settings.clip = self.moment.clip;
        self.moment.seconds =
            f64::from(seconds).min(self.model.last_moment(self.moment.clip)).max(0.0);
        self.selected = Some(node);
        self.reveals_selection = true;
        self.reframe();
        if let Some(focus) = self.focus {
            let view = focus.clearest_view(&self.imports.sides[RIGHT], self.orbit.viewpoint());
            self.orbit.look_from(Viewpoint { distance: view.distance / self.orbit.zoom(), ..view });
        }
    }

    /// Whether the selected node has a finding in the clip that plays, and moves no mesh.
    pub(super) fn is_unseen_finding_selected(&self) -> bool {
        self.selected.is_some_and(|node| {
            !self.moves_mesh[node]
                && self.survey.findings(self.moment.clip).any(|finding| finding.node == node)
        })
    }
}
