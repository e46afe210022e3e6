//! What the quiz lays over its picture: the tally, the verdict, the buttons and the score. Also its keys.

use super::round::{BURSTS, Round};
use super::{Phase, Quiz};
use crate::scenes::shared::{Buttons, Overlay, OverlayInput, labels};
use crate::scenes::{Action, Control};
use crate::sim::Mode;
use egui::{
    Align2, Area, Button, Color32, FontId, Frame, Painter, Pos2, Rect, RichText, Sense, Stroke,
    StrokeKind, Ui, vec2,
};

const RIGHT: Color32 = Color32::from_rgb(0x7d, 0xff, 0x9a);
const WRONG: Color32 = Color32::from_rgb(0xff, 0x8a, 0x80);
/// In points: from one mark of the tally to the next, the width of the score's card, and the height of
/// the row of buttons with its margin.
const MARK_PITCH: f32 = 18.0;
const CARD_WIDTH: f32 = 350.0;
const BUTTON_ROW: f32 = 50.0;
/// Each answer, with its key.
const ANSWERS: [(&str, Mode); 2] = [("1", Mode::Euler), ("2", Mode::Quaternion)];

impl Quiz {
    /// Only the keys that do something in the present phase are in the legend.
    pub(super) fn keys(&self) -> Vec<Control> {
        let proceed = |key, help| Control::key(key, Action::Proceed, help);
        let mut controls = match self.phase {
            Phase::Aiming { .. } => vec![
                Control::gesture("click", "fire").in_legend(),
                proceed("Space", "fire at the nearest figure").in_legend(),
                proceed("Enter", "the same as Space"),
                Control::gesture("drag", "look").in_legend(),
                Control::gesture("W A S D", "walk").in_legend(),
            ],
            Phase::Guessing(_) => {
                let guess = |(key, mode)| {
                    Control::key(key, Action::Guess(mode), labels::mode_title(mode)).in_legend()
                };
                let again = [
                    proceed("Space", "watch again").in_legend(),
                    proceed("Enter", "the same as Space"),
                ];
                ANSWERS.map(guess).into_iter().chain(again).collect()
            }
            Phase::Replaying(_) => {
                vec![proceed("Space", "go on").in_legend(), proceed("Enter", "the same as Space")]
            }
            // Space and Enter do nothing here, so that one press too many does not sweep the score away.
            Phase::Score => vec![
                Control::key("C", Action::Share, "copy a link to these ten").in_legend(),
                Control::key("M", Action::NewRound, "ten more").in_legend(),
            ],
        };
        controls.extend([
            Control::key("P", Action::Pause, "pause"),
            Control::key("N", Action::Mute, "sound on or off"),
            Control::key("R", Action::Restart, "the same ten from the start"),
            Control::key("K", Action::Quiz, "leave the quiz").in_legend(),
        ]);
        controls
    }

    /// The tally while the answer is secret, and after that the verdict.
    pub(super) fn paint_labels(&self, painter: &Painter, area: Rect) {
        match self.phase {
            Phase::Aiming { .. } => self.paint_progress(painter, area),
            Phase::Guessing(moment) => {
                let timeline = &self.arena.comparison.timeline;
                if let Some(outline) = moment.outline(timeline.state().lead(), timeline.lag(), area)
                {
                    paint_brackets(painter, outline);
                }
                self.paint_progress(painter, area);
            }
            Phase::Replaying(_) => self.paint_verdict(painter, area),
            Phase::Score => {
                painter.rect_filled(area, 0.0, Color32::from_black_alpha(120));
            }
        }
    }

    fn paint_progress(&self, painter: &Painter, area: Rect) {
        let corner = area.min + vec2(labels::MARGIN, labels::MARGIN);
        let plate = Rect::from_min_size(corner, vec2(MARK_PITCH * BURSTS as f32 + 12.0, 50.0));
        painter.rect_filled(plate, 5.0, labels::PLATE);
        let text = format!(
            "Burst {} of {BURSTS}, at {:.2}×",
            self.burst + 1,
            Round::timescale(self.burst)
        );
        let font = FontId::proportional(16.0);
        painter.text(corner + vec2(8.0, 5.0), Align2::LEFT_TOP, text, font, labels::TEXT);
        paint_tally(painter, plate.center_bottom() - vec2(0.0, 13.0), &self.round);
    }

    /// Frames the pane that the visitor saw, and says above the buttons whether they were right.
    fn paint_verdict(&self, painter: &Painter, area: Rect) {
        let mode = self.round.mode(self.burst);
        let index = ANSWERS.iter().position(|&(_, answer)| answer == mode).unwrap_or(0);
        let pane = labels::slot(area, index, ANSWERS.len());
        let colour = labels::ink(labels::mode_colour(mode));
        painter.rect_stroke(pane, 0.0, Stroke::new(3.0, colour), StrokeKind::Inside);
        // In a narrow pane the title reaches right across, so this goes below the title.
        let drop = if pane.width() < 360.0 { 44.0 } else { labels::MARGIN };
        let corner = pane.right_top() + vec2(-labels::MARGIN, drop);
        labels::tag(painter, pane, corner, Align2::RIGHT_TOP, "you saw this", colour);

        let is_right = self.round.is_right(self.burst) == Some(true);
        let (verdict, colour) = if is_right { ("Right", RIGHT) } else { ("Wrong", WRONG) };
        let name = if mode == Mode::Euler { "Euler angles" } else { "a quaternion" };
        let text = format!("{verdict}: it was {name}.");
        let size = if labels::is_compact(pane) { 17.0 } else { 24.0 };
        let galley = painter.layout_no_wrap(text, FontId::proportional(size), colour);
        let plate = Align2::CENTER_BOTTOM.anchor_size(
            area.center_bottom() - vec2(0.0, BUTTON_ROW),
            galley.size() + vec2(20.0, 8.0),
        );
        painter.rect_filled(plate, 5.0, labels::PLATE);
        painter.galley(plate.center() - galley.size() / 2.0, galley, colour);
    }

    pub(super) fn show_overlay(&self, ui: &Ui, input: OverlayInput) -> Overlay {
        match self.phase {
            Phase::Aiming { .. } => Overlay::row(ui, "aiming", input.area, |buttons| {
                buttons.prominent(input.label("Space", "fire at the nearest"), Action::Proceed);
                buttons.plain(input.label("K", "leave"), Action::Quiz);
            }),
            Phase::Guessing(_) => Overlay::row(ui, "guessing", input.area, |buttons| {
                for (key, mode) in ANSWERS {
                    let colour = labels::ink(labels::mode_colour(mode));
                    let text = RichText::new(input.label(key, labels::mode_title(mode)));
                    let button = Button::new(text.size(18.0).color(colour))
                        .fill(labels::PLATE)
                        .stroke(Stroke::new(1.5, colour))
                        .min_size(vec2(112.0, 38.0));
                    buttons.add(button, Action::Guess(mode));
                }
                let again = Button::new(input.label("Space", "watch again"));
                buttons.add(again.min_size(vec2(0.0, 38.0)), Action::Proceed);
            }),
            Phase::Replaying(_) => {
                let mut overlay = Overlay::row(ui, "replaying", input.area, |buttons| {
                    let next = if self.round.is_over() { "your score" } else { "next burst" };
                    buttons.prominent(input.label("Space", next), Action::Proceed);
                });
                // A notice keeps off the verdict too.
                overlay.rect.min.y -= BUTTON_ROW + 10.0;
                overlay
            }
            Phase::Score => self.show_score(ui, input),
        }
    }

    fn show_score(&self, ui: &Ui, input: OverlayInput) -> Overlay {
        let place = Area::new(egui::Id::unique("score")).pivot(Align2::CENTER_CENTER);
        let card = Frame::NONE.fill(labels::PLATE).corner_radius(8.0).inner_margin(14.0);
        let shown = place.fixed_pos(input.area.center()).show(ui.ctx(), |ui| {
            card.show(ui, |ui| {
                ui.set_width(CARD_WIDTH.min(input.area.width() - 56.0));
                ui.vertical_centered_justified(|ui| self.fill_card(ui, input)).inner
            })
        });
        Overlay { action: shown.inner.inner, rect: shown.response.rect }
    }

    fn fill_card(&self, ui: &mut Ui, input: OverlayInput) -> Option<Action> {
        let score = format!("{} of {BURSTS}", self.round.score());
        ui.label(RichText::new(score).size(36.0).color(Color32::WHITE));
        let (tally, _) =
            ui.allocate_exact_size(vec2(ui.available_width(), MARK_PITCH), Sense::hover());
        paint_tally(ui.painter(), tally.center(), &self.round);
        let remark = RichText::new(remark(&self.round)).size(14.0).color(labels::TEXT);
        // The card's own layout would stretch the spaces of a wrapped line.
        ui.vertical_centered(|ui| ui.label(remark));
        ui.add_space(6.0);
        let shared = Buttons::show(ui, |buttons| {
            buttons.prominent(input.label("C", "copy a link to these ten"), Action::Share);
        });
        let onward = [
            ("M", "ten more", Action::NewRound),
            ("R", "the same ten", Action::Restart),
            ("K", "leave", Action::Quiz),
        ];
        ui.columns(onward.len(), |columns| {
            let clicks = columns.iter_mut().zip(onward).map(|(column, (key, text, action))| {
                let add = |buttons: &mut Buttons| buttons.plain(input.label(key, text), action);
                column.vertical_centered_justified(|ui| Buttons::show(ui, add)).inner
            });
            clicks.fold(shared, Option::or)
        })
    }
}

/// Sets the score against luck.
fn remark(round: &Round) -> String {
    let chance = round.chance_by_luck();
    if chance > 0.3 {
        "A coin often does as well. Watch whether the piece keeps turning about one axis.".into()
    } else {
        format!("A coin does as well in only one round of {:.0}.", 1.0 / chance)
    }
}

/// Marks the corners of the square round the piece to watch.
fn paint_brackets(painter: &Painter, square: Rect) {
    for corner in
        [square.left_top(), square.right_top(), square.left_bottom(), square.right_bottom()]
    {
        let inwards = 0.16 * (square.center() - corner);
        let points = vec![corner + vec2(inwards.x, 0.0), corner, corner + vec2(0.0, inwards.y)];
        painter.line(points, Stroke::new(2.0, Color32::from_white_alpha(170)));
    }
}

/// A mark for each burst: a tick, a cross, or a ring if it has no guess yet.
fn paint_tally(painter: &Painter, middle: Pos2, round: &Round) {
    for burst in 0..BURSTS {
        let at = middle + vec2(MARK_PITCH * (burst as f32 - (BURSTS - 1) as f32 / 2.0), 0.0);
        match round.is_right(burst) {
            Some(true) => {
                let tick = [vec2(-5.0, 0.0), vec2(-1.5, 4.0), vec2(5.0, -5.0)];
                painter.line(tick.map(|offset| at + offset).into(), Stroke::new(2.2, RIGHT));
            }
            Some(false) => {
                for arm in [vec2(4.0, 4.0), vec2(4.0, -4.0)] {
                    painter.line_segment([at - arm, at + arm], Stroke::new(2.2, WRONG));
                }
            }
            None => {
                let is_present = burst == round.guesses.len();
                let fill = if is_present { labels::TEXT } else { Color32::TRANSPARENT };
                painter.circle(at, 4.0, fill, Stroke::new(1.0, Color32::from_gray(0x90)));
            }
        }
    }
}
