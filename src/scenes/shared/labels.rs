//! Text and frames painted over the picture. They appear in `tumble render` too.

use crate::geometry::Colour;
use crate::render::CHROME;
use crate::sim::Mode;
use egui::text::{LayoutJob, TextWrapping};
use egui::{Align2, Color32, FontId, Galley, Painter, Pos2, Rangef, Rect, Stroke, vec2};
use std::sync::Arc;

pub const PLATE: Color32 = Color32::from_rgba_premultiplied(0x0c, 0x0e, 0x13, 0xf5);
pub const TEXT: Color32 = Color32::from_gray(0xee);
pub const MARGIN: f32 = 10.0;
/// The heights of the title and the footer of a compact pane, in points.
const COMPACT_TITLE: f32 = 38.0;
const COMPACT_FOOTER: f32 = 42.0;
const SMALLEST_TEXT: f32 = 10.0;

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
    painter.with_clip_rect(strip).galley(strip.center() - galley.size() / 2.0, galley, TEXT);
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

/// Whether a pane is so small, as on a phone, that its labels must shrink and keep off the picture.
pub fn is_compact(pane: Rect) -> bool {
    pane.width() < 260.0 || (pane.width() < 480.0 && pane.height() < 360.0)
}

/// The part of `pane` for a view of one thing, which its title and a footer must not cover.
pub fn stage(pane: Rect, has_footer: bool) -> Rect {
    if !is_compact(pane) {
        return pane;
    }
    let bottom = pane.bottom() - if has_footer { COMPACT_FOOTER } else { 0.0 };
    // In a pane too short for all three, the picture keeps half.
    let top = (pane.top() + COMPACT_TITLE).min(pane.lerp_inside(vec2(0.0, 0.3)).y);
    pane.with_min_y(top).with_max_y(bottom.max(pane.lerp_inside(vec2(0.0, 0.8)).y))
}

/// Names a pane in its top left corner, and rules it off from its neighbour. Returns the plate that
/// the name is on.
pub fn pane(painter: &Painter, pane: Rect, title: &str, colour: Colour, detail: &str) -> Rect {
    if pane.left() > painter.clip_rect().left() + 1.0 {
        painter.vline(pane.left(), pane.y_range(), Stroke::new(3.0, ink(CHROME)));
    }
    if pane.top() > painter.clip_rect().top() + 1.0 {
        painter.hline(pane.x_range(), pane.top(), Stroke::new(3.0, ink(CHROME)));
    }
    let (corner, padding, title, detail) = if is_compact(pane) {
        let width = pane.width() - 12.0;
        let title = one_line(painter, title, 15.0, ink(colour), width);
        (pane.min, vec2(6.0, 3.0), title, one_line(painter, detail, 12.0, TEXT, width))
    } else {
        let width = pane.width() - 2.0 * MARGIN - 12.0;
        let title = painter.layout(title.into(), FontId::proportional(22.0), ink(colour), width);
        let detail = painter.layout(detail.into(), FontId::proportional(14.0), TEXT, width);
        (pane.min + vec2(MARGIN, MARGIN), vec2(8.0, 5.0), title, detail)
    };
    let size = vec2(title.size().x.max(detail.size().x), title.size().y + detail.size().y);
    let plate = Rect::from_min_size(corner, size + 2.0 * padding);
    painter.rect_filled(plate, 5.0, PLATE);
    painter.galley(corner + padding + vec2(0.0, title.size().y - 1.0), detail, TEXT);
    painter.galley(corner + padding - vec2(0.0, 2.0), title, TEXT);
    plate
}

/// `text` on a dark plate, with its `anchor` at `at`, or as near to that as fits `within`. Returns the plate.
pub fn tag(
    painter: &Painter,
    within: Rect,
    at: Pos2,
    anchor: Align2,
    text: &str,
    colour: Color32,
) -> Rect {
    let (size, padding) =
        if is_compact(within) { (12.0, vec2(6.0, 2.0)) } else { (15.0, vec2(12.0, 6.0)) };
    let galley = one_line(painter, text, size, colour, within.width() - padding.x);
    let wanted = anchor.anchor_size(at, galley.size() + padding);
    let corner = wanted.min.min(within.max - wanted.size()).max(within.min);
    let plate = Rect::from_min_size(corner, wanted.size());
    painter.rect_filled(plate, 4.0, PLATE);
    painter.galley(plate.center() - galley.size() / 2.0, galley, colour);
    plate
}

/// A dark plate of this `height` across the bottom of `pane`, with a line of text. A compact pane
/// has a lower one. Returns the room below the text.
pub fn footer(painter: &Painter, pane: Rect, height: f32, text: &str) -> Rect {
    if !is_compact(pane) {
        let inside = pane.shrink(MARGIN);
        return plate_with_text(painter, inside.with_min_y(inside.bottom() - height), text);
    }
    let plate = pane.with_min_y(pane.bottom() - COMPACT_FOOTER);
    painter.rect_filled(plate, 0.0, ink(CHROME));
    let inside = plate.shrink2(vec2(6.0, 3.0));
    let galley = painter.layout(text.into(), FontId::proportional(12.0), TEXT, inside.width());
    let below = inside.with_min_y((inside.top() + galley.size().y + 2.0).min(inside.bottom()));
    painter.galley(inside.min, galley, TEXT);
    below
}

/// Fills `plate`, and writes a line of text at its top. Returns the room below the text.
pub fn plate_with_text(painter: &Painter, plate: Rect, text: &str) -> Rect {
    painter.rect_filled(plate, 5.0, PLATE);
    let galley = one_line(painter, text, 15.0, TEXT, plate.width() - 12.0);
    painter.galley(plate.min + vec2(8.0, 6.0), galley, TEXT);
    plate.shrink(8.0).with_min_y(plate.top() + 30.0)
}

/// `text` in at most `width`: smaller than `size` if need be, and after that cut short.
fn one_line(painter: &Painter, text: &str, size: f32, colour: Color32, width: f32) -> Arc<Galley> {
    let natural = painter.layout_no_wrap(text.into(), FontId::proportional(size), colour);
    if natural.size().x <= width {
        return natural;
    }
    // Whole sizes only, since each one takes room in the font atlas.
    let size = (size * width / natural.size().x).floor().max(SMALLEST_TEXT);
    let mut job = LayoutJob::simple_singleline(text.into(), FontId::proportional(size), colour);
    job.wrap = TextWrapping::truncate_at_width(width);
    painter.layout_job(job)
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
