//! The converter's part of the panel: the engines and the two boxes.

use super::Converter;
use super::field::{Field, engine_shown_by};
use crate::paste::{Form, MAX_BYTES};
use crate::rotation::Convention;
use crate::scenes::shared::widgets;
use egui::{Button, ComboBox, FontId, ScrollArea, TextEdit, Ui};

const FORMS: [(Option<Form>, &str); 5] = [
    (None, "by their count"),
    (Some(Form::Euler), "Euler angles"),
    (Some(Form::Quat), "a quaternion"),
    (Some(Form::AxisAngle), "an axis and angle"),
    (Some(Form::Matrix), "a matrix"),
];
/// At most one of each row can be on.
const MODIFIERS: [&[&str]; 5] = [
    &["camera", "asset"],
    &["degrees", "radians"],
    &["xyzw", "wxyz"],
    &["transposed"],
    &["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"],
];
const BOX_HEIGHT: f32 = 120.0;

impl Converter {
    /// Returns whether anything changed.
    pub(super) fn controls(&mut self, ui: &mut Ui) -> bool {
        widgets::heading(ui, "Engines");
        let mut changed = engine(ui, "from", &mut self.from) | engine(ui, "to", &mut self.to);
        if changed {
            self.got_from = None;
        }

        let hint = "Ctrl+V anywhere pastes here: code, a log line or a matrix";
        let edit = text_box(ui, &mut self.expected, hint, |_| {});
        changed |= edit.is_some();
        if edit == Some(Edit::Pasted) {
            let from = engine_shown_by(&self.expected.text, &self.from);
            if from != self.from && self.got.reading.is_some() {
                self.got_from = Some(self.got.engine);
            }
            self.from = from;
        }
        let chosen = FORMS.iter().find(|(form, _)| *form == self.form).map_or("", |(_, name)| name);
        ComboBox::from_label("bare numbers").selected_text(chosen).show_ui(ui, |ui| {
            for (form, name) in FORMS {
                changed |= ui.selectable_value(&mut self.form, form, name).changed();
            }
        });

        let hint = "Facing the wrong way? Paste the rotation that came out, or your port of it";
        let mut got_from = self.got.engine;
        let is_filled = self.got.reading.is_some();
        let edit = text_box(ui, &mut self.got, hint, |ui| {
            if is_filled && ui.push_id("got", |ui| widgets::convention(ui, "", &mut got_from)).inner
            {
                // One of the two engines above brings its modifiers.
                let named =
                    [self.from, self.to].into_iter().find(|own| own.name() == got_from.name());
                self.got_from = named.or(Some(got_from));
                changed = true;
            }
        });
        if edit == Some(Edit::Pasted) || self.got.text.trim().is_empty() {
            self.got_from = None;
        }
        changed || edit.is_some()
    }
}

/// How a box's text was changed.
#[derive(Clone, Copy, PartialEq)]
enum Edit {
    Typed,
    Pasted,
}

/// `beside_title` adds to the row above the box.
fn text_box(
    ui: &mut Ui,
    field: &mut Field,
    hint: &str,
    beside_title: impl FnOnce(&mut Ui),
) -> Option<Edit> {
    ui.add_space(4.0);
    ui.separator();
    let clear = ui.horizontal(|ui| {
        ui.strong(field.title);
        let clear = ui.add_enabled(!field.text.is_empty(), Button::new("clear"));
        beside_title(ui);
        clear.clicked()
    });
    if clear.inner {
        field.text.clear();
    }
    // One over the limit, so that a longer text is refused and not cut short.
    let edit = TextEdit::multiline(&mut field.text)
        .char_limit(MAX_BYTES + 1)
        .font(FontId::monospace(11.0));
    let edit = edit.hint_text(hint).desired_rows(6).desired_width(f32::INFINITY);
    let scroller = ScrollArea::vertical().id_salt(hint).max_height(BOX_HEIGHT);
    let is_edited = scroller.show(ui, |ui| ui.add(edit).changed()).inner;
    let is_paste = |event: &egui::Event| matches!(event, egui::Event::Paste(_));
    if is_edited && ui.input(|input| input.events.iter().any(is_paste)) {
        return Some(Edit::Pasted);
    }
    (is_edited || clear.inner).then_some(Edit::Typed)
}

/// Returns whether the engine or its modifiers changed.
fn engine(ui: &mut Ui, label: &str, engine: &mut Convention) -> bool {
    let before = *engine;
    ui.horizontal(|ui| {
        let spelled = engine.to_string();
        let given: Vec<&str> = spelled.split(',').skip(1).collect();
        let summary = if given.is_empty() { "modifiers".into() } else { given.join(",") };
        let modifiers = ComboBox::from_id_salt((label, "modifiers"))
            .selected_text(summary)
            .width(92.0)
            .truncate();
        ui.push_id(label, |ui| widgets::convention(ui, "", engine));
        modifiers.show_ui(ui, |ui| {
            for row in MODIFIERS {
                ui.horizontal(|ui| {
                    for modifier in row {
                        let is_on = given.contains(modifier);
                        let mut parts = vec![before.name()];
                        parts.extend(given.iter().filter(|other| !row.contains(other)));
                        if !is_on {
                            parts.push(modifier);
                        }
                        let toggled = parts.join(",").parse::<Convention>();
                        if ui
                            .add_enabled(
                                toggled.is_ok(),
                                egui::Button::selectable(is_on, *modifier),
                            )
                            .clicked()
                        {
                            *engine = toggled.unwrap_or(before);
                        }
                    }
                });
            }
        });
        ui.label(label);
    });
    before != *engine
}
