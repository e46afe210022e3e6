//! The code under a pane, with a button that copies it.

use super::engines::Engine;
use crate::scenes::shared::{labels, widgets};
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Id, Painter, Rect, RichText, Ui, UiBuilder, vec2};

const PADDING: f32 = 8.0;
const HEADER_HEIGHT: f32 = 22.0;
/// A character's width and a line's height, as shares of the font's size.
const CHARACTER_WIDTH: f32 = 0.605;
const LINE_HEIGHT: f32 = 1.25;
const SMALLEST_TEXT: f32 = 7.0;
const LARGEST_TEXT: f32 = 13.0;
const COMMENT: Color32 = Color32::from_rgb(0x93, 0xb8, 0x8a);

/// Some code, in the largest letters that let its lines fit a width.
pub struct Listing {
    code: String,
    size: f32,
}

impl Listing {
    pub fn new(code: String, width: f32) -> Self {
        let columns = code.lines().map(str::len).max().unwrap_or(1) as f32;
        let fitting = (width - 2.0 * PADDING) / (columns * CHARACTER_WIDTH);
        // Few sizes, since each takes room in the font atlas.
        Self { code, size: ((2.0 * fitting).floor() / 2.0).min(LARGEST_TEXT) }
    }

    pub fn height(&self) -> f32 {
        let lines = if self.is_legible() { self.code.lines().count() } else { 0 };
        HEADER_HEIGHT + lines as f32 * self.line_height() + PADDING
    }

    /// `side` tells the two panes' buttons apart.
    pub fn show(&self, painter: &Painter, rect: Rect, engine: &Engine, side: usize) {
        let inside = rect.shrink2(vec2(PADDING, 3.0));
        let place = UiBuilder::new().layer_id(painter.layer_id()).max_rect(inside);
        let mut ui = Ui::new(painter.ctx().clone(), Id::unique(("listing", side)), place);
        ui.set_clip_rect(rect);
        ui.horizontal(|ui| {
            widgets::copy_button(ui, &self.code);
            let status = match (self.is_legible(), engine.is_run) {
                (true, true) => ", every frame: checked in the engine",
                (true, false) => ", every frame: from its reference, not run",
                (false, true) => " code",
                (false, false) => " code, not run",
            };
            ui.label(RichText::new(format!("{}{status}", engine.title)).size(11.5));
        });
        if !self.is_legible() {
            return;
        }

        let mut job = LayoutJob::default();
        for line in self.code.split_inclusive('\n') {
            let start = ["# ", "// ", "-- "].iter().find_map(|mark| line.find(mark));
            let (code, comment) = line.split_at(start.unwrap_or(line.len()));
            for (text, colour) in [(code, labels::TEXT), (comment, COMMENT)] {
                let format = TextFormat::simple(FontId::monospace(self.size), colour);
                job.append(
                    text,
                    0.0,
                    TextFormat { line_height: Some(self.line_height()), ..format },
                );
            }
        }
        let corner = rect.min + vec2(PADDING, HEADER_HEIGHT + 2.0);
        ui.painter().galley(corner, painter.layout_job(job), labels::TEXT);
    }

    /// If not, as beside a phone's open panel, there is only the button.
    fn is_legible(&self) -> bool {
        self.size >= SMALLEST_TEXT
    }

    fn line_height(&self) -> f32 {
        (self.size * LINE_HEIGHT).round()
    }
}
