//! The user's code on the sheet, with parts of it marked.

use crate::geometry::Colour;
use crate::paste::Span;
use crate::scenes::shared::labels;
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Label, Ui};

const MAX_LINES: usize = 6;
/// Of a longer line, only this much before its first mark and after it is shown.
const MAX_LINE_BYTES: usize = 300;
const LIT_LINE: Color32 = Color32::from_rgb(0x2c, 0x36, 0x48);

/// A few numbered lines of `code` round its first mark. Those with `marks` are lit, and the marks
/// themselves are in `colour`.
pub fn listing(ui: &mut Ui, code: &str, marks: &[Span], colour: Colour) {
    let marked_line = marks.first().map_or(1, |mark| mark.line(code));
    let count = code.lines().count();
    let skipped = marked_line.saturating_sub(MAX_LINES / 2).min(count.saturating_sub(MAX_LINES));
    // Taller lines, so that a lit one does not hide the underscores above it.
    let plain = TextFormat {
        line_height: Some(15.0),
        ..TextFormat::simple(FontId::monospace(11.5), ui.visuals().text_color())
    };
    let mut job = LayoutJob::default();
    let mut end = 0;
    for (index, line) in code.split_inclusive('\n').enumerate().take(skipped + MAX_LINES) {
        let start = end;
        end += line.len();
        if index < skipped {
            continue;
        }
        let touching =
            || marks.iter().filter(|mark| mark.start < end && mark.end.max(mark.start + 1) > start);
        let first_mark = touching().next().map(|mark| mark.start);
        let background = if first_mark.is_some() { LIT_LINE } else { Color32::TRANSPARENT };
        let format = TextFormat { background, ..plain.clone() };
        let mut at = code
            .floor_char_boundary(first_mark.unwrap_or(0).saturating_sub(MAX_LINE_BYTES).max(start));
        let last = code
            .floor_char_boundary((start + line.trim_end().len()).min(at + 2 * MAX_LINE_BYTES))
            .max(at);
        let number = format!("{}{:>2}  ", if index > skipped { "\n" } else { "" }, index + 1);
        job.append(
            &number,
            0.0,
            TextFormat { color: ui.visuals().weak_text_color(), ..format.clone() },
        );
        for mark in touching() {
            let [from, to] = [mark.start, mark.end].map(|place| place.clamp(at, last));
            job.append(&code[at..from], 0.0, format.clone());
            job.append(
                &code[from..to],
                0.0,
                TextFormat { color: labels::ink(colour), ..format.clone() },
            );
            at = to;
        }
        job.append(&code[at..last], 0.0, format);
    }
    ui.add(Label::new(job).wrap());
}
