//! Text and frames painted over the picture. They appear in `tumble render` too.

use crate::geometry::Colour;
use crate::render::CHROME;
use crate::sim::Mode;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rangef, Rect, Stroke, vec2};

const PLATE: Color32 = Color32::from_rgba_premultiplied(0x0c, 0x0e, 0x13, 0xf5);
pub const TEXT: Color32 = Color32::from_gray(0xee);
pub const MARGIN: f32 = 10.0;

// Told apart with any kind of colour vision: orange, sky blue and violet-pink.
pub const EULER: Colour = Colour::hex(0xffa53c);
pub const QUATERNION: Colour = Colour::hex(0x4fd8ff);
pub const THIRD: Colour = Colour::hex(0xee8cff);

pub fn mode_colour(mode: Mode) -> Colour {
    match mode {
        Mode::Euler => EULER,
        Mode::Quaternion => QUATERNION,
        Mode::Rigid => THIRD,
    }
}

pub fn mode_title(mode: Mode) -> &'static str {
    match mode {
        Mode::Euler => "Euler angles",
        Mode::Quaternion => "Quaternion",
        Mode::Rigid => "Rigid body",
    }
}

pub fn ink(Colour([r, g, b, _]): Colour) -> Color32 {
    Color32::from_rgb(r, g, b)
}

/// Paints `text` in a strip across the top of `area`, and returns what is left.
pub fn caption(painter: &Painter, area: Rect, text: &str) -> Rect {
    let galley =
        painter.layout(text.into(), FontId::proportional(16.0), TEXT, area.width() - 2.0 * MARGIN);
    let (strip, below) = area.split_top_bottom_at_y(area.top() + (galley.size().y + 14.0).round());
    painter.galley(strip.center() - galley.size() / 2.0, galley, TEXT);
    below
}

/// The `index`th of `count` equal parts: columns, or rows in an area as tall as a phone's screen.
pub fn slot(area: Rect, index: usize, count: usize) -> Rect {
    let part = |whole: Rangef| {
        let edge = |i: usize| whole.min + whole.span() * i as f32 / count as f32;
        edge(index)..=edge(index + 1)
    };
    if area.height() > 1.25 * area.width() {
        Rect::from_x_y_ranges(area.x_range(), part(area.y_range()))
    } else {
        Rect::from_x_y_ranges(part(area.x_range()), area.y_range())
    }
}

/// The index of the slot under `at`, or nearest to it.
pub fn slot_at(area: Rect, at: Pos2, count: usize) -> usize {
    let distance = |index: &usize| slot(area, *index, count).distance_sq_to_pos(at);
    (0..count).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

/// Names a pane in its top left corner, and rules it off from its neighbour.
pub fn pane(painter: &Painter, pane: Rect, title: &str, colour: Colour, detail: &str) {
    if pane.left() > painter.clip_rect().left() + 1.0 {
        painter.vline(pane.left(), pane.y_range(), Stroke::new(3.0, ink(CHROME)));
    }
    if pane.top() > painter.clip_rect().top() + 1.0 {
        painter.hline(pane.x_range(), pane.top(), Stroke::new(3.0, ink(CHROME)));
    }
    let (corner, width) = (pane.min + vec2(MARGIN, MARGIN), pane.width() - 2.0 * MARGIN - 12.0);
    let title = painter.layout(title.into(), FontId::proportional(22.0), ink(colour), width);
    let detail = painter.layout(detail.into(), FontId::proportional(14.0), TEXT, width);
    let size = vec2(title.size().x.max(detail.size().x), title.size().y + detail.size().y);
    painter.rect_filled(Rect::from_min_size(corner, size + vec2(16.0, 10.0)), 5.0, PLATE);
    painter.galley(corner + vec2(8.0, 4.0 + title.size().y), detail, TEXT);
    painter.galley(corner + vec2(8.0, 3.0), title, TEXT);
}

/// `text` on a dark plate, with its `anchor` at `at`.
pub fn tag(painter: &Painter, at: Pos2, anchor: Align2, text: &str, colour: Color32) {
    let galley = painter.layout_no_wrap(text.into(), FontId::proportional(15.0), colour);
    let plate = anchor.anchor_size(at, galley.size() + vec2(12.0, 6.0));
    painter.rect_filled(plate, 4.0, PLATE);
    painter.galley(plate.center() - galley.size() / 2.0, galley, colour);
}

/// A dark plate across the bottom of `pane` with a line of text. Returns the room below the text.
pub fn footer(painter: &Painter, pane: Rect, height: f32, text: &str) -> Rect {
    // In a short pane it would hide what it is about.
    let height = if pane.height() < 280.0 { height.min(52.0) } else { height };
    let inside = pane.shrink(MARGIN);
    let plate = inside.with_min_y(inside.bottom() - height);
    painter.rect_filled(plate, 5.0, PLATE);
    painter.with_clip_rect(plate).text(
        plate.min + vec2(8.0, 6.0),
        Align2::LEFT_TOP,
        text,
        FontId::proportional(15.0),
        TEXT,
    );
    plate.shrink(8.0).with_min_y(plate.top() + 30.0)
}

/// Plots `values`, from 0 at the bottom of `rect` to 1 at its top, evenly across it.
pub fn graph(
    painter: &Painter,
    rect: Rect,
    values: impl ExactSizeIterator<Item = f32>,
    colour: Colour,
) {
    let last = values.len().saturating_sub(1).max(1) as f32;
    let point = |(i, value): (usize, f32)| {
        rect.lerp_inside(vec2(i as f32 / last, 1.0 - value.clamp(0.0, 1.0)))
    };
    painter.hline(rect.x_range(), rect.bottom(), Stroke::new(1.0, Color32::from_gray(0x58)));
    painter.line(values.enumerate().map(point).collect(), Stroke::new(2.0, ink(colour)));
}
