//! Where one piece is drawn: clear of the level, and sinking away at the end of its life.

use crate::render::{Frustum, Instance};
use crate::sim::{Member, Pose};

/// A piece sinks this far during its last second, and shrinks away in the last of it.
pub const SINK: f32 = 16.0;
pub const SHRINK_SECONDS: f32 = 0.3;
/// With a radius of fewer pixels than this, an end that dips into the floor is too small to see.
pub const TOO_SMALL_TO_CLEAR: f32 = 17.0;

/// A piece's level of detail and its instance, if it or its shadow can be seen. This is the plain
/// function that `crowd::draw` is tested against, and falls back on.
#[inline(always)]
pub fn instance_of(frustum: &Frustum, member: Member, lag: f32) -> Option<(usize, Instance)> {
    let pose = member.pose(lag);
    let radius = member.shape().outer_radius();
    let depth = frustum.depth(pose.position, radius)?;
    let level = frustum.detail_at(depth, radius);
    if depth < frustum.depth_for(radius, TOO_SMALL_TO_CLEAR) {
        return Some((level, as_drawn(member, pose, lag)));
    }
    Some((level, dying(pose, member.seconds_left(lag))))
}

/// A piece in this `pose`, lifted clear of the level.
#[inline]
pub fn as_drawn(member: Member, pose: Pose, lag: f32) -> Instance {
    dying(member.lifted(pose), member.seconds_left(lag))
}

fn dying(Pose { mut position, orientation }: Pose, seconds_left: f32) -> Instance {
    position.z -= SINK * (1.0 - seconds_left).max(0.0);
    Instance { rotation: orientation, position, scale: (seconds_left / SHRINK_SECONDS).min(1.0) }
}
