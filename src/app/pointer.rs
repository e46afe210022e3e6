//! Tells a mouse, which reports how far it has moved, from a pointer that reports where it is.
//!
//! A virtual machine's tablet, a remote desktop and a pen all report positions. On X11 and Windows,
//! winit passes those on as motion, with nothing to mark them. Positions can be told by their values:
//! both coordinates are positive and large, and each report is close to the one before.

use egui::Vec2;

/// A shorter report is taken for motion. Positions reach 32767 or 65535, or the screen's size in pixels.
const FAR: f32 = 200.0;
/// A hand speeds up gradually, so a mouse's report is at most this many times as long as its last.
const MAX_GROWTH: f32 = 4.0;
/// A position differs from the last by less than this share of its length.
const CLOSE: f32 = 0.1;
/// A jump followed by this many close reports shows an absolute pointer.
const CLOSE_REPORTS: u32 = 2;
/// So does a run of reports that add up to this many counts, which would turn the view four times.
const LONGEST_FLICK: f32 = 12_000.0;

#[derive(Default)]
pub struct Pointer {
    last: Vec2,
    /// The total length of the present run of reports that could be positions.
    run_length: f32,
    /// If the reports have stayed close since a jump, how many have come after the jump.
    since_jump: Option<u32>,
    is_absolute: bool,
}

impl Pointer {
    pub fn is_absolute(&self) -> bool {
        self.is_absolute
    }

    /// Takes the next report from winit, and returns it if it is motion.
    pub fn motion(&mut self, report: Vec2) -> Option<Vec2> {
        let last = std::mem::replace(&mut self.last, report);
        if report.min_elem() > 0.0 && report.length() >= FAR {
            self.run_length += report.length();
            self.since_jump = if report.length() > MAX_GROWTH * last.length() {
                Some(0)
            } else if (report - last).length() < CLOSE * report.length() {
                self.since_jump.map(|count| count.saturating_add(1))
            } else {
                None
            };
            self.is_absolute |=
                self.since_jump >= Some(CLOSE_REPORTS) || self.run_length > LONGEST_FLICK;
        } else {
            self.run_length = 0.0;
            self.since_jump = None;
            // No position is negative, so a negative report shows that the user has taken up a mouse.
            self.is_absolute &= report.min_elem() >= 0.0;
        }
        (!self.is_absolute && self.since_jump.is_none()).then_some(report)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::vec2;

    #[test]
    fn positions_never_turn_the_view_and_a_mouse_is_believed_again() {
        for centre in [vec2(640.0, 360.0), vec2(16_384.0, 16_384.0), vec2(65_000.0, 900.0)] {
            let mut pointer = Pointer::default();
            pointer.motion(vec2(3.0, -1.0));
            for step in 0..20 {
                assert_eq!(pointer.motion(centre + vec2(-2.0, 3.0) * step as f32), None);
                assert!(pointer.is_absolute() || step < 2);
            }
            assert_eq!(pointer.motion(vec2(-2.0, 0.0)), Some(vec2(-2.0, 0.0)));
        }
    }

    #[test]
    fn a_pointer_that_sets_out_from_the_corner_is_found_out() {
        let mut pointer = Pointer::default();
        for step in 1..150 {
            pointer.motion(vec2(3.0, 2.0) * step as f32);
        }
        assert!(pointer.is_absolute());
    }

    #[test]
    fn a_fast_flick_of_a_mouse_loses_its_first_report_at_most() {
        // A tenth of a second, peaking at 2 m/s with 1600 counts to the inch, at 125 Hz and 1000 Hz.
        for reports in [12, 100] {
            let mut pointer = Pointer::default();
            let peak = 2.0 / 0.0254 * 1600.0 * 0.1 / reports as f32;
            for step in 1..reports {
                let speed = peak * (std::f32::consts::PI * step as f32 / reports as f32).sin();
                let report = vec2(0.8, 0.6) * speed;
                assert!(pointer.motion(report) == Some(report) || step == 1, "{step} of {reports}");
            }
        }
    }
}
