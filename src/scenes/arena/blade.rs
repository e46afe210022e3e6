//! The line that the visitor draws with the blade, and the streak that a stroke leaves.

use super::Arena;
use super::director::ease;
use crate::game::Stroke;
use crate::game::weapon::{GRIP, Weapon};
use crate::geometry::Colour;
use crate::playback::timeline::Event;
use crate::render::View;
use crate::scenes::Gesture;
use crate::sim::Pose;
use glam::{Quat, Vec2, Vec3};

/// The timescale while a line is drawn, and the real seconds that time takes to pick up again afterwards.
const SLOW_MOTION: f32 = 0.08;
const RECOVERY: f32 = 1.1;
/// In radians. A shorter line is taken for a click, which slashes across the aim.
const SHORTEST_LINE: f32 = 0.03;
/// In simulated seconds: how long the streak of a stroke lasts, and how long the blade takes to come back.
const FOLLOW_THROUGH: f32 = 0.28;
const STREAK: f32 = 0.1;
/// In units: how far from the eye lines are drawn, which is nearer than anything that could hide them.
const NEAR: f32 = 8.0;
const EDGE: Colour = Colour::hex(0x9fe8ff);

/// What the visitor is doing with the blade.
#[derive(Default)]
pub struct Swing {
    /// The directions of the start and the end of the line that is being drawn.
    line: Option<[Vec3; 2]>,
    /// From 1 while a line is drawn to 0 once time has picked up again.
    slowness: f32,
}

impl Swing {
    /// What the timescale is multiplied by, unless that is 1.
    pub fn timescale(&self) -> Option<f32> {
        (self.slowness > 0.0).then(|| SLOW_MOTION.powf(self.slowness))
    }

    pub fn pass_time(&mut self, real_seconds: f32) {
        self.slowness = if self.line.is_some() {
            1.0
        } else {
            (self.slowness - real_seconds / RECOVERY).max(0.0)
        };
    }

    pub fn cancel(&mut self) {
        self.line = None;
    }

    pub fn draw(&self, view: &mut View) {
        if let Some(directions) = self.line {
            draw_arc(view, view.camera.position, directions, |_| (2.5, 1.0));
        }
    }
}

impl Arena {
    /// Returns whether the blade is in the visitor's hands, and has used the `gesture`.
    pub(super) fn swing(&mut self, gesture: Gesture) -> bool {
        let dragged = match gesture {
            Gesture::Line { from, to, .. } => {
                Some([from, to].map(|end| self.ray_in_pane_at(from, end).2))
            }
            _ => None,
        };
        let Some(shooter) = self.shooter.as_mut().filter(|it| it.weapon == Weapon::Blade) else {
            return false;
        };
        let aim = |shooter: &super::Shooter| shooter.walker.camera().orientation * Vec3::X;
        match gesture {
            // With the mouse held, the line runs from where the crosshair was to where it is.
            Gesture::Trigger(true) => shooter.swing.line = Some([aim(shooter); 2]),
            Gesture::Look(by) => {
                shooter.look(by);
                shooter.swing.line = shooter.swing.line.map(|[start, _]| [start, aim(shooter)]);
            }
            Gesture::Line { is_finished: false, .. } => shooter.swing.line = dragged,
            Gesture::Line { is_finished: true, .. } | Gesture::Trigger(false) => {
                shooter.swing.line = dragged.or(shooter.swing.line);
                self.finish_line();
            }
            // A drag draws the line, so it is a tap that turns the view.
            Gesture::Drag(_) => {}
            Gesture::Click(at) => self.face(at),
            Gesture::RightClick(_) | Gesture::RightDrag(_) | Gesture::Scroll(_) => return false,
        }
        true
    }

    fn finish_line(&mut self) {
        let Some(shooter) = &mut self.shooter else { return };
        let Some([start, end]) =
            shooter.swing.line.take().filter(|line| line.iter().all(|it| it.is_normalized()))
        else {
            return;
        };
        if start.angle_between(end) < SHORTEST_LINE {
            return self.fire(Some(end));
        }
        let stroke = Stroke::new(shooter.walker.camera().position, [start, end]);
        self.comparison.event(Event::Slice(stroke));
    }

    /// Turns the view to a point of the screen.
    fn face(&mut self, at: egui::Pos2) {
        let Some((direction, shooter)) = self.ray(at).2.try_normalize().zip(self.shooter.as_mut())
        else {
            return;
        };
        let ahead = shooter.walker.camera().orientation * Vec3::X;
        let yaw = ahead.truncate().angle_to(direction.truncate());
        shooter.walker.turn(Vec2::new(yaw, ahead.z.asin() - direction.z.asin()));
    }
}

/// The blade's grip in the eye's frame, at an `age` in seconds since the last stroke. It has
/// swept down and to the left at once, where it hides nothing, and comes back.
pub fn held_pose(age: f32) -> Pose {
    let swung = 1.0 - ease(0.0..FOLLOW_THROUGH, age);
    Pose {
        position: GRIP + Vec3::new(0.0, 22.0, -17.0) * swung,
        orientation: Quat::from_rotation_x(-0.8 * swung),
    }
}

/// The streak of a stroke that was made from an `eye`, at an `age` in seconds.
pub fn draw_streak(view: &mut View, eye: Vec3, directions: [Vec3; 2], age: f32) {
    let t = age / STREAK;
    if t < 1.0 {
        // It is widest in the middle, and fades from its start to its end.
        draw_arc(view, eye, directions, |along| {
            (
                1.0 + 24.0 * along * (1.0 - along) * (1.0 - t),
                (1.0 + along - 2.0 * t).clamp(0.0, 1.0),
            )
        });
    }
}

/// `style` gives the width and the opacity at each share of the way along.
fn draw_arc(
    view: &mut View,
    eye: Vec3,
    [start, end]: [Vec3; 2],
    style: impl Fn(f32) -> (f32, f32),
) {
    const SEGMENTS: u8 = 16;
    let point = |along: f32| eye + start.slerp(end, along) * NEAR;
    for segment in 0..SEGMENTS {
        let [from, to] = [segment, segment + 1].map(|nth| f32::from(nth) / f32::from(SEGMENTS));
        let (width, opacity) = style(from.midpoint(to));
        view.line(point(from), point(to), 3.0 * width, EDGE.with_alpha(0.25 * opacity));
        view.line(point(from), point(to), width, Colour::WHITE.with_alpha(opacity));
    }
}
