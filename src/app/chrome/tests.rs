//! The whole window with no GPU: taps and pastes go in, and what is painted is read back.

mod converter;
mod phone;
mod playing;
mod quiz;

use super::*;
use crate::app::new_context;
use egui::epaint::{ClippedShape, Shape};
use egui::{Event, Pos2, RawInput};

const DESKTOP: [f32; 2] = [1280.0, 720.0];
/// The smallest phone's screen.
const PHONE: [f32; 2] = [375.0, 553.0];

struct Window {
    player: Player,
    chrome: Chrome,
    context: egui::Context,
    size: Vec2,
    seconds: f64,
    /// What the latest frame painted and copied.
    shapes: Vec<ClippedShape>,
    clipboard: String,
}

impl Window {
    fn open(link: &str, size: [f32; 2]) -> Self {
        let mut window = Self {
            player: Player::from_link(link),
            chrome: Chrome::new(Pace::new(true, None), String::new()),
            context: new_context(),
            size: size.into(),
            seconds: 0.0,
            shapes: Vec::new(),
            clipboard: String::new(),
        };
        window.send(Vec::new());
        window
    }

    /// One frame with these `events`, and enough more for the layout to settle.
    fn send(&mut self, events: Vec<Event>) {
        self.frame(events);
        (0..3).for_each(|_| self.frame(Vec::new()));
    }

    fn frame(&mut self, events: Vec<Event>) {
        self.seconds += 0.25;
        self.player.scene.steer(self.chrome.stick.movement(), 0.25);
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        let input =
            RawInput { screen_rect, time: Some(self.seconds), events, ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| {
            self.chrome.show(ui, &mut self.player, &mut DrawList::default());
        });
        output.textures_delta.clear();
        self.shapes = std::mem::take(&mut output.shapes);
        for command in &output.platform_output.commands {
            if let egui::OutputCommand::CopyText(text) = command {
                self.clipboard = text.clone();
            }
        }
    }

    /// A press and a release in one frame, as a finger's tap arrives.
    fn tap_events(pos: Pos2) -> Vec<Event> {
        let button = |pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        };
        vec![Event::PointerMoved(pos), button(true), button(false), Event::PointerGone]
    }

    fn tap_at(&mut self, pos: Pos2) {
        self.send(Self::tap_events(pos));
    }

    fn tap(&mut self, text: &str) {
        self.tap_at(self.place_of(text).center());
    }

    /// Presses the key that has this `label` in the help.
    #[track_caller]
    fn press(&mut self, label: &str) {
        let control = self.player.controls().into_iter().find(|control| control.label == label);
        self.player.act(control.and_then(|control| control.action).expect("the key is bound"));
        self.send(Vec::new());
    }

    /// Lets the clock run for `real_seconds`.
    fn play(&mut self, real_seconds: f64) {
        for _ in 0..(real_seconds * 50.0).round() as u32 {
            self.player.advance(0.02, None);
            self.player.scene.steer(glam::Vec3::ZERO, 0.02);
        }
        self.send(Vec::new());
    }

    fn paste(&mut self, text: &str) {
        self.send(vec![Event::Paste(text.into())]);
    }

    /// Each text that can be seen, with its place.
    fn texts(&self) -> impl DoubleEndedIterator<Item = (&str, Rect)> {
        self.shapes.iter().filter_map(|clipped| {
            let Shape::Text(text) = &clipped.shape else { return None };
            let place = text.visual_bounding_rect();
            clipped.clip_rect.intersects(place).then_some((text.galley.text(), place))
        })
    }

    /// Of the text that is painted last among those that start so.
    #[track_caller]
    fn place_of(&self, start: &str) -> Rect {
        self.assert_shows(start);
        self.texts().rfind(|(text, _)| text.starts_with(start)).unwrap().1
    }

    fn shows(&self, part: &str) -> bool {
        self.texts().any(|(text, _)| text.contains(part))
    }

    #[track_caller]
    fn assert_shows(&self, part: &str) {
        let all: Vec<&str> = self.texts().map(|(text, _)| text).collect();
        assert!(self.shows(part), "{part:?} is not among {all:#?}");
    }

    /// Each filled rectangle.
    fn boxes(&self) -> impl Iterator<Item = Rect> {
        self.shapes.iter().filter_map(|clipped| match &clipped.shape {
            Shape::Rect(shape) if shape.fill.a() > 0 => Some(shape.rect),
            _ => None,
        })
    }
}
