//! An angle that reads back from 0 to 360 is clamped or compared as if it had a sign.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::lexer::Kind as TokenKind;
use crate::paste::vocabulary::ReadBack;
use crate::review::angles::angle_read_by;

pub const KIND: Kind = Kind {
    name: "clamp-read-back",
    explanation: "It snaps to the far limit as soon as it passes zero, or the test is never true. The angle reads back from 0 to 360, so −1 is 359.",
    fix: |dialect| {
        dialect.cure("Keep the angle in a variable of your own and limit that, or take 360 from what you read above 180.", &["own-angle"])
    },
    lesson: Lesson::LIMIT,
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    if facts.script.library.read_back != ReadBack::Positive {
        return Vec::new();
    }
    let is_taken_as_signed = |node: &Expression| match node.arguments().collect::<Vec<_>>()[..] {
        [angle, low, _] if node.name() == "Clamp" => is_read(angle) && low.is_negative(),
        [angle] if node.name() == "Abs" => {
            angle_read_by(angle).is_some()
                && node.parent().is_some_and(|parent| parent.comparisons().next().is_some())
        }
        _ => node
            .comparisons()
            .any(|(angle, limit)| angle_read_by(angle).is_some() && limit.is_negative()),
    };
    // Find where each function first mentions 180, 360 or a wrapping call. After that, its angles may rightly be negative.
    let tokens = &facts.script.tokens;
    let wraps = facts.script.first_in_functions(|at| match &tokens.list[at].kind {
        TokenKind::Number(number) => number.value == 180.0 || number.value == 360.0,
        _ => ["DeltaAngle", "Wrap", "Normalize", "Signed"]
            .iter()
            .any(|word| tokens.name(at).contains(word)),
    });
    facts.script.all().filter(|node| is_taken_as_signed(node) && !node.follows(&wraps)).collect()
}

/// Whether an angle was read from a rotation, perhaps with something added. A component assigned since does not count.
fn is_read(angle: Expression) -> bool {
    let is_set = angle.earlier_assignments().any(|earlier| earlier.increment().is_none());
    (angle_read_by(angle).is_some() && !(is_set && angle.component().is_some()))
        || matches!(angle.resolved().operation(), Some((left, "+" | "-", _)) if angle_read_by(left).is_some())
}
