//! The converter's results, under the picture.

use super::Converter;
use super::listing::listing;
use super::messages::{how_read, lesson_link, problems};
use crate::paste::diagnose::Diagnosis;
use crate::paste::{Report, Span};
use crate::review::Lesson;
use crate::scenes::shared::{labels, widgets};
use crate::scenes::{Action, Request, Scene};
use egui::{Grid, Label, Panel, RichText, ScrollArea, Ui};

/// In points. More than fits is scrolled to.
const HEIGHT: f32 = 300.0;
/// The width of a label beside its longest value.
const ROW: f32 = 470.0;

impl Converter {
    /// Returns what a clicked link asks for.
    pub(super) fn results(&mut self, ui: &mut Ui) -> Option<Request> {
        let mut action = None;
        let mut lesson = None;
        let sheet = Panel::bottom("results")
            .resizable(false)
            .exact_size(HEIGHT.min(0.55 * ui.available_height()));
        sheet.show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.add_space(6.0);
                how_read(ui, "Read as", &self.expected);
                lesson = problems(ui, &self.expected);
                let got_heading = if self.got.engine == self.from {
                    "What I got was read as".into()
                } else {
                    format!("What I got is compared in {}, and was read as", self.got.engine)
                };
                // What is wrong with the other code matters more than this rotation's numbers.
                let has_got = self.diagnosis.is_some();
                if self.got.reading.is_some() && !has_got {
                    how_read(ui, &got_heading, &self.got);
                    lesson = problems(ui, &self.got).or(lesson.take());
                    ui.separator();
                }
                let Some(reading) = self.expected.valid() else { return };
                if let Some(warning) = self.from.camera_warning(&self.to, &self.expected.text) {
                    widgets::warn(ui, &warning);
                }
                let report = Report::new(reading.rotation, &self.from, &self.to);
                let mut rows = report.rows();
                if let Some((label, line)) = rows.pop() {
                    ui.horizontal_wrapped(|ui| {
                        widgets::copy_button(ui, &line);
                        ui.label(label);
                        ui.label(
                            RichText::new(line)
                                .monospace()
                                .size(14.0)
                                .color(labels::ink(labels::QUATERNION)),
                        );
                    });
                }
                ui.separator();
                let (matrices, vectors): (Vec<_>, Vec<_>) =
                    rows.into_iter().partition(|(_, text)| text.contains('\n'));
                let first = |ui: &mut Ui| {
                    table(ui, "vectors", &vectors);
                    if let Some(warning) = report.lock_warning() {
                        widgets::warn(ui, warning);
                    }
                    if has_got {
                        table(ui, "matrices", &matrices);
                    }
                };
                let mut second = |ui: &mut Ui| {
                    if let Some(diagnosis) = &self.diagnosis {
                        how_read(ui, &got_heading, &self.got);
                        let of_cause = causes(ui, diagnosis, self.got.engine.name());
                        lesson = problems(ui, &self.got).or(of_cause).or(lesson.take());
                    }
                    if !has_got {
                        table(ui, "matrices", &matrices);
                    }
                };
                if ui.available_width() >= 2.0 * ROW {
                    ui.columns_const(|[left, right]| {
                        action = self.code(if has_got { left } else { right });
                        first(left);
                        second(right);
                    });
                } else if has_got {
                    second(ui);
                    action = self.code(ui);
                    first(ui);
                } else {
                    action = self.code(ui);
                    first(ui);
                    second(ui);
                }
            });
        });
        action.into_iter().for_each(|action| self.act(action));
        lesson
    }

    /// The code with its current step lit, under the buttons that step. Returns what one of them asks for.
    fn code(&self, ui: &mut Ui) -> Option<Action> {
        if self.steps.count() == 0 {
            return None;
        }
        let mut action = None;
        ui.horizontal_wrapped(|ui| {
            for (label, own) in [
                ("back ,", Action::StepBack),
                ("next .", Action::StepForward),
                ("play", Action::Restart),
            ] {
                action = action.or(ui.button(label).clicked().then_some(own));
            }
            ui.strong(self.steps.sentence());
        });
        listing(
            ui,
            &self.stepped().text,
            self.steps.current().map(|turn| turn.span).as_slice(),
            labels::QUATERNION,
        );
        ui.separator();
        action
    }
}

fn table(ui: &mut Ui, id: &str, rows: &[(String, String)]) {
    if ui.available_width() < ROW {
        return rows.iter().for_each(|(label, text)| widgets::value(ui, label, text));
    }
    Grid::new(id).min_col_width(0.0).spacing([6.0, 3.0]).show(ui, |ui| {
        for (label, text) in rows {
            widgets::copy_button(ui, text);
            ui.label(RichText::new(label).size(11.5));
            ui.add(Label::new(RichText::new(text).monospace().size(10.5).strong()).extend());
            ui.end_row();
        }
    });
}

/// Returns what a clicked link asks for.
fn causes(ui: &mut Ui, diagnosis: &Diagnosis, engine: &'static str) -> Option<Request> {
    let mut clicked = None;
    if diagnosis.causes.is_empty() {
        ui.strong(diagnosis.verdict());
    }
    for cause in &diagnosis.causes {
        ui.add_space(3.0);
        ui.strong(&cause.explanation);
        let (mend, marks) = match &cause.code {
            Some(code) => (code, cause.marks.clone()),
            None => (&cause.fix, vec![Span { start: 0, end: cause.fix.len() }]),
        };
        if !mend.is_empty() {
            ui.horizontal_top(|ui| {
                widgets::copy_button(ui, mend);
                listing(ui, mend, &marks, labels::EULER);
            });
        }
        if let Some(lesson) = cause.lesson {
            clicked = clicked.or(lesson_link(ui, "Watch the lesson", Lesson::Aim(lesson), engine));
        }
    }
    if let Some(suggestion) = &diagnosis.suggestion {
        ui.label(suggestion);
    }
    clicked
}
