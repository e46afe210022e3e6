//! What the converter says of a box: how it was read, or why not, and what is wrong with its code.

use super::field::Field;
use super::listing::listing;
use crate::review::{Finding, Lesson};
use crate::rotation::Convention;
use crate::scenes::Request;
use crate::scenes::shared::{labels, widgets};
use egui::{RichText, Ui};

/// The sheet lists this many findings of one box.
const MAX_FINDINGS: usize = 20;

/// Says how a box's text was read, with the reader's notes, if it could be read.
pub fn how_read(ui: &mut Ui, heading: &str, field: &Field) {
    let Some(reading) = field.valid() else { return };
    ui.label(format!("{heading}: {}", reading.read_as));
    if !reading.notes.is_empty() {
        widgets::warn(ui, &naming_controls(&reading.notes.join(" · "), &field.engine));
    }
}

/// The review of a box's script, and why its text could not be read. Returns what a clicked link asks for.
pub fn problems(ui: &mut Ui, field: &Field) -> Option<Request> {
    let error = field.reading.as_ref()?.as_ref().err();
    let refusal = error.map(|error| naming_controls(&error.to_string(), &field.engine));
    let title = field.title;
    let Some(review) = &field.review else {
        ui.colored_label(ui.visuals().error_fg_color, format!("In “{title}”, {}", refusal?));
        return None;
    };
    let engine = review.dialect.name();
    let mut clicked = None;
    if review.findings.is_empty() {
        ui.label(format!("The review of “{title}” found none of the usual {engine} bugs."));
    }
    for finding in review.findings.iter().take(MAX_FINDINGS) {
        clicked = show_finding(ui, field, finding, engine).or(clicked);
    }
    if review.findings.len() > MAX_FINDINGS {
        let count = review.findings.len();
        ui.label(format!("These are the first {MAX_FINDINGS} of {count} findings."));
    }
    if let Some(refusal) = refusal {
        widgets::warn(ui, &format!("The code in “{title}” was not run: {refusal}"));
        if let Some(lesson) = review.nearest.filter(|_| review.findings.is_empty()) {
            clicked = lesson_link(ui, "The nearest lesson is", lesson, engine);
        }
    }
    clicked
}

fn show_finding(
    ui: &mut Ui,
    field: &Field,
    finding: &Finding,
    engine: &'static str,
) -> Option<Request> {
    let line = finding.span.line(&field.text);
    ui.strong(format!("“{}”, line {line}: {}", field.title, finding.explanation));
    let clicked = lesson_link(ui, "Watch the lesson", finding.lesson, engine);
    listing(ui, &field.text, &[finding.span], labels::EULER);
    let (sentence, code) = finding.fix.split_once('\n').unwrap_or((&finding.fix, ""));
    ui.label(sentence);
    if !code.is_empty() {
        ui.horizontal_top(|ui| {
            widgets::copy_button(ui, code);
            let code = RichText::new(code).monospace().color(labels::ink(labels::QUATERNION));
            ui.add(egui::Label::new(code).wrap());
        });
    }
    ui.separator();
    clicked
}

/// If the link is clicked, asks for the `lesson` with the code of this `engine`.
pub fn lesson_link(
    ui: &mut Ui,
    words: &str,
    lesson: Lesson,
    engine: &'static str,
) -> Option<Request> {
    let link = ui.link(format!("{words} “{}”", lesson.name()));
    link.clicked().then_some(match lesson {
        Lesson::Aim(lesson) => Request::Lesson(lesson, engine),
        Lesson::Scene(name) => Request::Scene(name),
    })
}

/// The reader's `message`, with the panel's controls in place of the command line's flags.
fn naming_controls(message: &str, from: &Convention) -> String {
    message
        .replace("use that for --from", "choose that beside “from”")
        .replace("use --from", "set “from” to")
        .replace("use --quat", "set “bare numbers” to “a quaternion”")
        .replace(&format!("use {},", from.name()), "turn on the modifier ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paste::read;

    #[test]
    fn messages_name_controls_and_no_flags() {
        for (from, text, control) in [
            ("unity", "rotate_object_local(Vector3.UP, 1)\nrotate_x(2)", "“from”"),
            ("godot", "Quaternion.Euler(0, 90, 0)", "“from”"),
            ("unity", "0 1 0 90", "“bare numbers”"),
            ("godot", "10 20 30", "the modifier radians"),
            ("threejs", "10 20 30", "the modifier degrees"),
            ("blender", "0.5 0.5 0.5 0.5", "the modifier wxyz"),
        ] {
            let from = from.parse().unwrap();
            let message = read(text, None, &from)
                .map_or_else(|error| error.to_string(), |reading| reading.notes.join(" "));
            let shown = naming_controls(&message, &from);
            assert!(shown.contains(control) && !shown.contains("--"), "{text}: {shown}");
        }
    }
}
