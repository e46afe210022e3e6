//! The middle Euler angle is read, changed and written back, in an engine that derives it from the stored rotation.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::is_listed;
use crate::review::angles::Write;

pub const KIND: Kind = Kind {
    name: "read-back",
    explanation: "It sticks or shudders at 90°. Past there, the engine reads the same rotation back as three other angles.",
    fix: |dialect| {
        dialect.cure(
            "Keep the angle in a variable of your own, and only ever write it.",
            &["own-angle"],
        )
    },
    lesson: Lesson::ANGLES,
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    // An angle that is clamped short of ±90° reads back as it was written.
    let is_limit = |word: String| is_listed(&word, "clamp clampf min max limit");
    let limits = facts.script.first_in_functions(|at| facts.script.words(at..at + 1).any(is_limit));
    let free = facts.writes.iter().filter(|write| limits[write.node.function_index()].is_none());
    free.filter(|write| goes_round(write)).map(|write| write.node.statement()).collect()
}

fn goes_round(write: &Write) -> bool {
    (0..3).any(|index| {
        let Some((amount, Some(read))) = write.step(index) else { return false };
        read.is_derived
            && read.middle() == Some(index)
            && (amount.is_repeated() || amount.follows_input())
            && !amount.is_shaken()
    })
}
