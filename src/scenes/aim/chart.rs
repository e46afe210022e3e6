//! Small charts, painted in a corner of a pane.

use super::frame::{Frame, Turret};
use super::history::History;
use super::lesson::Pane;
use crate::geometry::Colour;
use crate::scenes::shared::labels::{self, TEXT, ink};
use egui::{Align2, Color32, FontId, Painter, Rangef, Rect, Stroke, vec2};

const TEXT_SIZE: f32 = 12.0;
/// In points: the room for a bar's name and value, the shortest bar beside that, and the height of one under it.
const DIGITS_WIDTH: f32 = 60.0;
const MIN_BAR_WIDTH: f32 = 30.0;
const THIN_BAR: f32 = 3.0;

/// For each of a pane's guns.
pub fn gun_colours(pane: &Pane) -> [Colour; 2] {
    [if pane.is_right { labels::QUATERNION } else { labels::EULER }, labels::THIRD]
}

/// Fills `rect`, and writes a title at its top. Returns the room below that.
pub fn plate(painter: &Painter, rect: Rect, title: &str) -> Rect {
    painter.rect_filled(rect, 5.0, labels::PLATE);
    let inside = rect.shrink(5.0);
    let text = painter.layout(title.into(), FontId::proportional(TEXT_SIZE), TEXT, inside.width());
    let below = inside.with_min_y(inside.top() + text.size().y + 2.0);
    painter.galley(inside.min, text, TEXT);
    below
}

/// Plots a value from 0 to 1 for each of the latest frames. The whole width is so many `seconds`.
pub fn curve(
    painter: &Painter,
    plot: Rect,
    gun: &History,
    seconds: f32,
    colour: Colour,
    value: impl Fn(&Frame, &Turret) -> f32,
) {
    let frames = seconds * gun.rate as f32;
    let latest = gun.frames.range(gun.frames.len().saturating_sub(frames as usize)..);
    let end = plot.lerp_inside(vec2(latest.len() as f32 / frames, 0.0)).x;
    labels::graph(
        painter,
        plot.with_max_x(end),
        latest.map(|(frame, turret)| value(frame, turret)),
        colour,
    );
}

/// A row for each name and value, with a bar from the middle that is full at ±1. The bar is beside
/// the digits, or in a narrow `plot` under them.
pub fn bars(painter: &Painter, plot: Rect, rows: &[(&str, f32, Colour)]) {
    let height = (plot.height() / rows.len() as f32).min(24.0);
    let is_narrow = plot.width() < DIGITS_WIDTH + MIN_BAR_WIDTH;
    // Whole sizes only, since each one takes room in the font atlas.
    let size =
        if is_narrow { (height - 2.0 * THIN_BAR).floor().clamp(8.0, 10.0) } else { TEXT_SIZE };
    for (index, &(name, value, colour)) in rows.iter().enumerate() {
        let row = Rect::from_min_size(
            plot.min + vec2(0.0, index as f32 * height),
            vec2(plot.width(), height),
        );
        let (digits, track) = if is_narrow {
            row.split_top_bottom_at_y(row.bottom() - THIN_BAR)
        } else {
            let (digits, track) = row.split_left_right_at_x(row.left() + DIGITS_WIDTH);
            (digits, track.shrink2(vec2(0.0, 0.15 * height)))
        };
        // Adding zero drops the sign of a value that rounds to nothing.
        let text = format!("{name} {:>5.2}", (value * 100.0).round() / 100.0 + 0.0);
        let font = FontId::monospace(size);
        painter.text(digits.left_center(), Align2::LEFT_CENTER, text, font, ink(colour));

        let middle = track.center().x;
        let end = middle + 0.5 * track.width() * value.clamp(-1.0, 1.0);
        let bar = Rect::from_x_y_ranges(Rangef::new(middle, end).as_positive(), track.y_range());
        painter.rect_filled(track, 0.0, Color32::from_gray(0x2c));
        painter.rect_filled(bar, 0.0, ink(colour));
        let zero_line = if is_narrow { track } else { row };
        painter.vline(middle, zero_line.y_range(), Stroke::new(1.0, TEXT));
    }
}
