//! The smallest phone's screen.

use super::*;
use crate::scenes::SCENES;
use egui::pos2;

#[test]
fn a_tap_on_a_sliders_track_moves_it_and_a_button_still_acts_in_the_frame_of_its_tap() {
    let mut window = Window::open("scene=gimbal", PHONE);
    window.tap("panel");
    window.tap_at(pos2(20.0, window.place_of("timescale").center().y));
    assert!(window.player.clock.speed() < 0.05, "{}", window.player.clock.speed());

    window.frame(Window::tap_events(window.place_of("pause").center()));
    assert!(window.player.clock.is_paused);
}

#[test]
fn next_scene_visits_every_row_of_the_menus_each_time_round() {
    let mut window = Window::open("scene=arena&figure=none", PHONE);
    for _ in 0..2 {
        for scene in &SCENES {
            for topic in 0..scene.symptoms.len().max(1) {
                assert_eq!(
                    (window.player.entry().name, window.player.scene.topic()),
                    (scene.name, topic)
                );
                window.tap("next scene");
            }
        }
    }
}

#[test]
fn the_open_panel_leaves_a_quarter_of_the_screen_for_the_picture() {
    for link in ["lesson=limit", "lesson=numbers", "scene=convert", "fault=long-way&node=1"] {
        let mut window = Window::open(link, PHONE);
        window.tap("panel");
        let areas = &window.chrome.scrolled_areas;
        let bottom = areas.iter().map(|area| area.top()).fold(f32::MAX, f32::min);
        let height = bottom - window.player.caption_strip.bottom();
        assert!(height > PHONE[1] / 4.0, "{link}: {height}");
    }
}

#[test]
fn code_that_is_cut_off_has_a_scroll_bar_before_it_is_touched() {
    let has_bar = |size| {
        let window = Window::open("lesson=limit&engine=unity", size);
        let sheet = *window.chrome.scrolled_areas.last().unwrap();
        let is_bar =
            |bar: Rect| sheet.contains_rect(bar) && bar.width() < 8.0 && bar.height() > 20.0;
        window.boxes().any(is_bar)
    };
    assert!(has_bar(PHONE) && !has_bar([1600.0, 900.0]));
}

#[test]
fn no_bar_covers_the_digits_of_a_quaternion() {
    for (size, opens_panel) in [(PHONE, false), (PHONE, true), ([1280.0, 720.0], false)] {
        let mut window = Window::open("lesson=numbers", size);
        window.player.scene.seek(1.5, None);
        window.send(Vec::new());
        if opens_panel {
            window.tap("panel");
        }
        let is_part =
            |text: &str| text.len() == 7 && ["x ", "y ", "z ", "w "].contains(&&text[..2]);
        let parts: Vec<_> =
            window.texts().filter(|(text, _)| text.is_ascii() && is_part(text)).collect();
        assert_eq!(parts.len(), 8);
        for (text, place) in parts {
            // A glyph's box has a blank pixel round it.
            let digits = place.shrink(1.0);
            let covers = |bar: Rect| bar.height() < 25.0 && bar.intersects(digits);
            assert!(!window.boxes().any(covers), "{text} at {size:?}");
        }
    }
}
