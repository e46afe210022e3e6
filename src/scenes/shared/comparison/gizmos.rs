//! Spin axes and trails.

use crate::geometry::Colour;
use crate::playback::track::Sample;
use crate::render::View;
use crate::scenes::shared::{Props, labels};
use crate::sim::{Member, Mode, Pose, Shape, World};
use glam::{Quat, Vec3};
use std::collections::VecDeque;

pub const AXIS: Colour = Colour::WHITE;
/// In the arena, a trail covers this many steps.
const TRAIL_STEPS: usize = 48;
const LONG_TRAIL_STEPS: usize = 96;
/// The fan of past axes has a line for this many steps.
const FAN_STEPS: usize = 4;
/// A strobe flashes once in this many steps, for at most this many flashes.
const STROBE_STEPS: u32 = 8;
const STROBE_FLASHES: usize = 45;

/// The point whose trail is drawn: the corner farthest from the `axis`, given in the body frame.
fn marked_point(shape: &Shape, axis: Vec3) -> Vec3 {
    let off_axis = |corner: &Vec3| corner.cross(axis).length_squared();
    shape.corners().max_by(|a, b| off_axis(a).total_cmp(&off_axis(b))).unwrap_or_default()
}

/// The true spin axis of each piece in flight, and the trail of its tip about its centre.
pub fn axes_and_trails(view: &mut View, world: &World, lag: f32) {
    let colour = labels::mode_colour(world.mode());
    for member in world.latest() {
        let (fragment, mut past) = (member.fragment(), member.past(lag).peekable());
        let Some(&now) = past.peek() else { continue };
        let shape = world.shape(fragment.shape);
        let reach = fragment.spin.normalize_or_zero() * 1.7 * shape.outer_radius();
        view.line(now.position - reach, now.position + reach, 1.5, AXIS.with_alpha(0.9));
        let tip = marked_point(shape, shape.inertia().axes()[2]);
        let trail = past.take(TRAIL_STEPS).map(|pose| now.position + pose.orientation * tip);
        view.path(trail, 2.0, |age| colour.with_alpha(1.0 - age as f32 / TRAIL_STEPS as f32));
    }
}

/// One piece's axis, with a fan of where it has been, and the trail of a point far from it. Under a
/// quaternion they are one line and a circle.
pub fn axis_and_trail(view: &mut View, member: Member, mode: Mode, lag: f32) {
    let past: Vec<Quat> = member.past(lag).map(|pose| pose.orientation).collect();
    let (centre, shape) = (member.pose(lag).position, member.shape());
    let reach = 1.5 * shape.outer_radius();
    let axis_at = |age: usize| {
        let turn = past[age] * past[age + 1].inverse();
        (turn.xyz() * turn.w.signum()).normalize_or_zero() * reach
    };
    let fade = |age: usize| 1.0 - age as f32 / LONG_TRAIL_STEPS as f32;
    // The first of `past` is only part of a step before the second.
    let ages = 1..past.len().saturating_sub(1).min(LONG_TRAIL_STEPS);
    // Counted from the launch, so that the fan's lines stand still.
    for age in ages.clone().filter(|age| (past.len() - age).is_multiple_of(FAN_STEPS)) {
        view.line(centre, centre + axis_at(age), 1.2, AXIS.with_alpha(0.45 * fade(age)));
    }
    view.path(ages.map(|age| centre + axis_at(age)), 2.0, |age| AXIS.with_alpha(0.8 * fade(age)));
    let axis = member.fragment().spin.normalize_or_zero() * reach;
    view.line(centre - axis, centre + axis, 2.5, AXIS.with_alpha(1.0));

    let tip = marked_point(shape, past[past.len() - 1].inverse() * member.launch_spin());
    let trail = past.iter().take(LONG_TRAIL_STEPS).map(|orientation| centre + orientation * tip);
    view.path(trail, 3.0, |age| labels::mode_colour(mode).with_alpha(fade(age).sqrt()));
}

/// For a piece shown by itself at the origin, turned by `now`: its spin axis, where that axis has
/// been, and the trail of a point on it, since its last bounce and for at most `steps`.
pub fn close_up<'a>(
    view: &mut View,
    samples: impl IntoIterator<Item = &'a Sample, IntoIter: DoubleEndedIterator> + Copy,
    shape: &Shape,
    now: Quat,
    mode: Mode,
    steps: usize,
) {
    let Some(latest) = samples.into_iter().next_back() else { return };
    let (colour, reach) = (labels::mode_colour(mode), 1.45 * shape.outer_radius());
    // The latest sample is up to a step ahead of what is drawn.
    let past = || {
        samples
            .into_iter()
            .rev()
            .skip(1)
            .take_while(|sample| sample.tick >= latest.since)
            .take(steps)
    };
    let fade = |age: usize| (1.0 - age as f32 / steps as f32).sqrt();

    let tip = marked_point(shape, latest.first_axis_in_body);
    let trail = std::iter::once(now).chain(past().map(|sample| sample.fragment.orientation));
    view.path(trail.map(|orientation| orientation * tip), 2.5, |age| colour.with_alpha(fade(age)));
    Props::dot(view, now * tip, 0.045 * reach, colour);

    let axis = latest.fragment.spin.normalize_or_zero() * reach;
    let axes = std::iter::once(axis)
        .chain(past().map(|sample| sample.fragment.spin.normalize_or_zero() * reach));
    view.path(axes, 1.5, |age| AXIS.with_alpha(0.6 * fade(age)));
    Props::arrow(view, -axis, 2.0 * axis, AXIS);
}

/// Past poses at equal times, newest first, each with its opacity.
pub fn strobe(samples: &VecDeque<Sample>) -> impl Iterator<Item = (Pose, f32)> + '_ {
    let flashes =
        samples.iter().rev().filter(|s| s.tick.is_multiple_of(STROBE_STEPS) && !s.fragment.resting);
    let faded = |(age, sample): (usize, &Sample)| {
        (sample.fragment.pose(), 0.7 - 0.5 * age as f32 / STROBE_FLASHES as f32)
    };
    flashes.take(STROBE_FLASHES).enumerate().map(faded)
}
