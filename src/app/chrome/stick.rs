//! The stick that a thumb walks with.
//!
//! egui follows only the first finger, and takes two for a pinch. So a finger that lands on the stick is
//! kept from egui, which leaves the other thumb free to look and to fire.

use crate::scenes::shared::labels;
use egui::{Area, Color32, Pos2, Rect, Sense, Stroke, Ui, Vec2, vec2};
use glam::Vec3;
use winit::event::TouchPhase;

/// In points: the radii of the ring and of the knob, and from the picture's bottom left corner to
/// their centre, which is above a scene's row of buttons.
const RADIUS: f32 = 46.0;
const KNOB: f32 = 20.0;
const FROM_CORNER: Vec2 = vec2(62.0, -98.0);
/// A thumb this many points from the centre stands still, and one at the ring walks at full speed.
const DEAD_ZONE: f32 = 6.0;

#[derive(Default)]
pub struct Stick {
    /// Nothing while it is not shown.
    centre: Option<Pos2>,
    /// The finger that holds it, and where that is.
    finger: Option<(u64, Pos2)>,
    /// Where a mouse has dragged it.
    pointer: Option<Pos2>,
}

impl Stick {
    /// Takes a finger's event, at a point of the window. Returns whether that finger is the stick's.
    pub fn touch(&mut self, id: u64, phase: TouchPhase, at: Pos2) -> bool {
        let is_own = match (phase, self.finger) {
            (_, Some((own, _))) => own == id,
            (TouchPhase::Started, None) => {
                self.centre.is_some_and(|centre| centre.distance(at) <= RADIUS)
            }
            (TouchPhase::Moved | TouchPhase::Ended | TouchPhase::Cancelled, None) => false,
        };
        if is_own {
            let is_down = matches!(phase, TouchPhase::Started | TouchPhase::Moved);
            self.finger = is_down.then_some((id, at));
        }
        is_own
    }

    /// Forward and left, each up to 1, as the movement keys give.
    pub fn movement(&self) -> Vec3 {
        let offset = self.offset();
        let strength = (offset.length() - DEAD_ZONE).max(0.0) / (RADIUS - DEAD_ZONE);
        Vec3::new(-offset.y, -offset.x, 0.0).normalize_or_zero() * strength
    }

    /// From the centre to the knob.
    fn offset(&self) -> Vec2 {
        let held_at = self.finger.map(|(_, at)| at).or(self.pointer);
        let offset = held_at.zip(self.centre).map_or(Vec2::ZERO, |(at, centre)| at - centre);
        offset * (RADIUS / offset.length()).min(1.0)
    }

    pub fn hide(&mut self) {
        self.centre = None;
        self.pointer = None;
    }

    /// A finger that is lifted in another window is never reported as lifted.
    pub fn release(&mut self) {
        self.finger = None;
    }

    /// In the bottom left corner of the `picture`.
    pub fn show(&mut self, ui: &Ui, picture: Rect) {
        let centre = picture.left_bottom() + FROM_CORNER;
        self.centre = Some(centre);
        let place = Area::new(egui::Id::unique("stick")).fixed_pos(centre - Vec2::splat(RADIUS));
        place.show(ui.ctx(), |ui| {
            let (_, response) = ui.allocate_exact_size(Vec2::splat(2.0 * RADIUS), Sense::DRAG);
            self.pointer = response.interact_pointer_pos().filter(|_| response.dragged());
            let painter = ui.painter().with_clip_rect(picture);
            let outline = Stroke::new(1.5, Color32::from_white_alpha(110));
            painter.circle(centre, RADIUS, Color32::from_black_alpha(90), outline);
            let knob = centre + self.offset();
            painter.circle(knob, KNOB, Color32::from_black_alpha(170), outline);
            let font = egui::FontId::proportional(12.0);
            painter.text(knob, egui::Align2::CENTER_CENTER, "walk", font, labels::TEXT);
        });
    }
}
