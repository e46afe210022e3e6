//! The converter's two boxes.

use super::*;
use crate::rotation::Convention;
use egui::vec2;

const DESKTOP: [f32; 2] = [1280.0, 720.0];
const SAME: &str = "They are the same rotation";
const SPINNER: &str = "void Update() {\n    transform.Rotate(0, 2, 0);\n}";

/// Selects all that is in the box with this `title`, and pastes over it.
fn paste_into(window: &mut Window, title: &str, text: &str) {
    let panel = window.chrome.scrolled_areas[0];
    let heading = window.texts().find(|&(own, place)| own == title && panel.contains_rect(place));
    window.tap_at(heading.unwrap().1.center() + vec2(40.0, 50.0));
    window.send(vec![Event::Key {
        key: egui::Key::A,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: egui::Modifiers::COMMAND,
    }]);
    window.paste(text);
}

/// Presses the button beside the converted line.
fn copy_line(window: &mut Window) -> String {
    let button = window.texts().find(|(text, _)| *text == "copy").unwrap().1;
    window.tap_at(button.center());
    window.player.notice = None;
    window.clipboard.clone()
}

#[test]
fn a_port_is_compared_with_the_converted_rotation_and_changes_nothing_above_it() {
    let mut window = Window::open("scene=convert", DESKTOP);
    let line = copy_line(&mut window);
    // Unreal's pitch and roll are Unity's −x and −z, by the table of conventions.
    paste_into(&mut window, "What I got", "transform.rotation = Quaternion.Euler(20, -40, 30);");
    assert!(window.player.link().contains("from=unreal&to=unity") && !window.shows(SAME));
    window.assert_shows("q = new Quaternion(-q.x, q.y, -q.z, q.w);");
    assert_eq!(copy_line(&mut window), line);

    paste_into(&mut window, "What I got", "transform.rotation = Quaternion.Euler(-20, -40, -30);");
    window.assert_shows(SAME);
    Window::open(&window.player.link(), DESKTOP).assert_shows(SAME);
}

#[test]
fn the_line_to_copy_for_either_engine_is_the_same_rotation_between_any_two() {
    let open = |from, to| {
        let link = format!("scene=convert&from={from}&to={to}&expected=0.1%200.3%200.5%200.806226");
        Window::open(&link, DESKTOP)
    };
    let mut faults = Vec::new();
    for from in Convention::ALL {
        let own_line = copy_line(&mut open(from, from));
        for to in Convention::ALL {
            let mut window = open(from, to);
            let port = copy_line(&mut window);
            // Unity and XNA spell a quaternion alike, and such a line is taken for a port.
            let is_alike = own_line.split('(').next() == port.split('(').next();
            for line in [&port, if is_alike { &port } else { &own_line }] {
                paste_into(&mut window, "What I got", line);
                if !window.shows(SAME) {
                    faults.push(format!("{from} to {to}: {line}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn bare_numbers_are_in_the_first_engine_until_another_is_chosen_beside_them() {
    let mut window = Window::open("scene=convert&got=-20%20-40%20-30", DESKTOP);
    assert!(!window.shows(SAME));
    let panel = window.chrome.scrolled_areas[0];
    let menu =
        window.texts().rfind(|&(text, place)| text == "unreal" && panel.contains_rect(place));
    window.tap_at(menu.unwrap().1.center());
    window.tap("unity");
    window.assert_shows(SAME);
    Window::open(&window.player.link(), DESKTOP).assert_shows(SAME);
}

#[test]
fn a_paste_of_another_engine_leaves_what_i_got_as_it_was_read() {
    // Godot's Y is Unity's, with the other hand.
    for got in ["rotate_y(deg_to_rad(-30))", "0%20-30%200"] {
        for is_in_box in [false, true] {
            let link = format!("scene=convert&from=godot&to=bevy&expected=1%202%203&got={got}");
            let mut window = Window::open(&link, DESKTOP);
            if is_in_box {
                paste_into(&mut window, "Rotation", "transform.Rotate(0, 30, 0);");
            } else {
                window.paste("transform.Rotate(0, 30, 0);");
            }
            assert!(window.player.link().contains("from=unity"));
            window.assert_shows(SAME);
        }
    }
}

#[test]
fn an_error_names_its_box() {
    let window = Window::open("scene=convert&expected=1%202&got=0%200%200%200", DESKTOP);
    window.assert_shows("In “Rotation”, expected");
    window.assert_shows("In “What I got”, a zero quaternion");
}

#[test]
fn every_pasted_script_is_reviewed_whether_or_not_it_runs() {
    let held = "void Update() {\n  if (Input.GetKey(KeyCode.D)) transform.Rotate(0, 2, 0);\n}";
    for script in [SPINNER, held] {
        let mut window = Window::open("scene=gimbal", DESKTOP);
        window.paste(script);
        window.assert_shows("“Rotation”, line 2: It turns faster");
        window.tap("Watch the lesson");
        assert!(window.player.title().contains("aim, smooth, turn, Unity"));

        let mut window = Window::open("scene=convert&to=godot", DESKTOP);
        paste_into(&mut window, "What I got", script);
        window.assert_shows("“What I got”, line 2: It turns faster");
    }
    for script in [SPINNER.replace('2', "90 * Time.deltaTime"), SPINNER.replace("Update", "Start")]
    {
        let mut window = Window::open("scene=convert", DESKTOP);
        assert!(!window.shows("The review"));
        window.paste(&script);
        window.assert_shows("found none of the usual unity bugs");
    }
}

#[test]
fn a_links_step_outlasts_the_long_search() {
    let code: String =
        (1..=30).map(|turn| format!("transform.Rotate({turn},{},7);", 50 - turn)).collect();
    let link = format!("scene=convert&from=unity&expected=11.5%2047.25%2083.125&got={code}&step=2");
    let mut player = Player::from_link(&link);
    assert!(player.scene.steer(glam::Vec3::ZERO, 0.1), "the long search is yet to come");
    assert!((0..20).any(|_| !player.scene.steer(glam::Vec3::ZERO, 0.1)));
    assert!(player.link().contains("step=2"), "{}", player.link());
}
