//! A quaternion's components are used as if they were angles.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::{is_listed, words_of};
use crate::paste::vocabulary::{Construction, Op, Role, Type};

pub const KIND: Kind = Kind {
    name: "angles-as-components",
    explanation: "It turns by the wrong amount or flips, or the test is never true. A quaternion's x, y and z lie between −1 and 1, and are not angles.",
    fix: |dialect| {
        dialect.cure("Make the rotation from an axis and an angle or from Euler angles, and read angles through the engine's own call.", &["half-angle"])
    },
    lesson: Lesson::NUMBERS,
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let is_misused = |node: &Expression| {
        let parts = node
            .meaning()
            .filter(|meaning| matches!(meaning.op(), Op::Construct(Construction::Parts)));
        // A colour or a rectangle is set from four numbers too, so the receiver must look like a quaternion.
        let is_quaternion = |q: Expression| {
            q.meaning().is_some() || q.mentions_word("q quat quaternion rot rotation")
        };
        let is_filled = parts.is_some_and(|meaning| {
            meaning.receiver.is_none_or(is_quaternion)
                && meaning.given(&[Role::X, Role::Y, Role::Z]).into_iter().any(is_angle)
        });
        let is_compared = node.comparisons().any(|(part, limit)| {
            is_part(part) && limit.literal().is_some_and(|limit| limit.abs() > 1.0)
        });
        let is_set = node.assignment().is_some_and(|(part, symbol, value)| {
            let is_of_object = part
                .owner()
                .and_then(Expression::meaning)
                .is_some_and(|meaning| meaning.is_of_object());
            is_part(part) && (is_angle(value) || (is_of_object && matches!(symbol, "+=" | "-=")))
        });
        is_filled || is_compared || is_set
    };
    let mut found: Vec<_> = facts.script.all().filter(is_misused).collect();
    let takes_part = |angle: &Expression| {
        is_part(angle.resolved().operation().map_or(angle.resolved(), |(left, ..)| left))
    };
    let writes = facts.writes.iter().filter(|write| write.parts.iter().flatten().any(takes_part));
    found.extend(writes.map(|write| write.node));
    found
}

fn is_part(expression: Expression) -> bool {
    let Some(whole) = expression.component().map(|(owner, _)| owner.resolved()) else {
        return false;
    };
    // A game's own class can have a `rotation` of three angles, so only a transform's counts as a quaternion.
    let is_transform = |object: Expression| {
        object.has_type("Transform Rigidbody") || object.mentions_word("transform")
    };
    whole
        .meaning()
        .is_some_and(|meaning| meaning.overload.signature.result == Some(Type::Quaternion))
        && (whole.name() != "rotation" || whole.owner().is_some_and(is_transform))
}

/// Whether a value looks like an angle, by its size or its name.
fn is_angle(value: Expression) -> bool {
    let is_named = |factor: &Expression| {
        words_of(factor.name())
            .pop()
            .is_some_and(|word| is_listed(&word, "angle yaw pitch roll degrees heading pi"))
    };
    let is_halved = value.mentions_word("sin cos sqrt half");
    value.literal().is_some_and(|number| number.abs() >= 5.0)
        || (!is_halved
            && (value.factors().iter().any(is_named)
                || crate::review::angles::angle_read_by(value).is_some()))
}
