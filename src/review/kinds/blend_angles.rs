//! Euler angles are lerped.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::is_listed;
use crate::paste::vocabulary::ReadBack;
use crate::review::angles::{LARGE_ANGLE, any_read_of, radians_in, read_of};
use crate::review::turns::parts_of;

pub const KIND: Kind = Kind {
    name: "blend-angles",
    explanation: "It sometimes swings the long way round, or dips on its way. Each angle is blended by itself, and knows neither of the others nor that 359° is beside 1°.",
    fix: |dialect| dialect.cure("Slerp the two rotations, and not their angles.", &["damp"]),
    lesson: Lesson::Scene("interpolate"),
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let lerps =
        facts.script.all().filter(|node| is_listed(node.name(), "lerp lerpf LerpUnclamped"));
    lerps.filter(|&lerp| blends_angles(lerp).unwrap_or(false)).collect()
}

/// Whether a `lerp` of Euler angles can go the wrong way round. Easing to a small tilt, or to the script's own angles, cannot.
fn blends_angles(lerp: Expression) -> Option<bool> {
    let [from, to, _] = lerp.blended()?;
    let from = any_read_of(from)?;
    let object = from.source.object();
    let is_own =
        |part: Expression| any_read_of(part).is_some_and(|read| read.source.object() == object);
    if to.mentions(&is_own) {
        return Some(false);
    }
    let has_no_sign = from.is_derived && lerp.script.library.read_back == ReadBack::Positive;
    let wraps = |goal: Expression| {
        any_read_of(goal).is_some()
            || goal.mentions_word("atan")
            || (has_no_sign && goal.is_negative())
    };
    let Some(parts) = parts_of(to) else {
        let is_single = read_of(lerp.blended()?[0]).is_none();
        return Some(wraps(to) || if is_single { has_no_sign } else { from.is_derived });
    };
    let parts: Vec<Expression> = parts.into_iter().flatten().collect();
    let large =
        parts.iter().filter(|part| radians_in(**part, from.angles.unit) > Some(LARGE_ANGLE));
    Some(large.count() >= 2 || parts.iter().copied().any(wraps))
}
