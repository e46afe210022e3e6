//! A call returns a new rotation, and nothing uses it.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::names::is_suspect;
use crate::paste::vocabulary::{Construction, OnVectors, Op, Style, Type};
use crate::review::tree::Shape;
use std::collections::HashSet;

pub const KIND: Kind = Kind {
    name: "discarded-result",
    explanation: "Nothing turns. The call leaves what it is called on as it was, or changes only a copy.",
    fix: |_| "Assign the result to what should turn.".into(),
    lesson: Lesson::SPACE,
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let script = facts.script;
    let own_functions: HashSet<&str> =
        script.outline.functions.iter().map(|own| &*own.name).collect();
    let is_discarded = |call: &Expression| {
        let Some(meaning) = call.meaning() else { return false };
        let is_rotation = matches!(meaning.op(), Op::Construct(_) | Op::Combine(_) | Op::Change(_))
            || matches!(meaning.op(), Op::Vector(OnVectors::TurnVector(_)));
        let receivers = [Type::Vector, Type::Angles, Type::Quaternion, Type::Matrix, Type::Object];
        let has_mutator = receivers
            .iter()
            .flat_map(|&kind| script.members(call.name(), kind))
            .any(|overload| overload.group.style == Style::Mutators);
        // Any class can have a method called `lerp`, so the receiver must be known to be a rotation.
        let is_known = |receiver: Expression| {
            receiver.resolved().meaning().is_some()
                || is_suspect(receiver.name())
                || receiver.mentions_word("q basis transform cframe")
        };
        let is_sure = is_suspect(call.name()) || meaning.receiver.is_none_or(is_known);
        match meaning.overload.group.style {
            Style::Functions | Style::Methods => {
                use Construction::{Compose, Identity, Same};
                let is_copy = matches!(meaning.op(), Op::Construct(Same | Identity | Compose));
                is_rotation
                    && is_sure
                    && !is_copy
                    && !has_mutator
                    && !own_functions.contains(call.name())
            }
            // In C#, `transform.rotation` returns a copy, so a mutating call on it is lost.
            Style::Mutators => {
                script.library.language.copies_properties
                    && !meaning.is_of_object()
                    && meaning.receiver.and_then(Expression::meaning).is_some_and(|of| {
                        of.is_of_object()
                            && of.overload.signature.result.is_some_and(Type::is_rotation)
                    })
            }
            Style::Procedures | Style::Properties => false,
        }
    };
    // A pasted snippet that is only one expression is meant as a value, so its result is not discarded.
    let is_result = |call: &Expression| {
        call.function_index() == 0
            && call.tokens().end + 1 >= script.tokens.list.len()
            && call.tokens().start == 0
    };
    script
        .all()
        .filter(|node| node.shape() == Shape::Call && node.is_statement() && !is_result(node))
        .filter(is_discarded)
        .collect()
}
