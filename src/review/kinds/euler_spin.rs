//! Two or three angles of one object grow every frame.

use super::{Expression, Facts, Kind, Lesson};

pub const KIND: Kind = Kind {
    name: "euler-spin",
    explanation: "It wobbles as it tumbles. Each angle carries the next one's axis along, so the axis of the spin wanders and its speed changes.",
    fix: |dialect| {
        format!(
            "Keep one axis and one speed, and turn about that axis in each frame with {}.",
            dialect.turn_call
        )
    },
    lesson: Lesson::Scene("spin"),
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    facts.with_angles(2, |write, index| {
        write.step(index).is_some_and(|(amount, _)| is_steady(amount))
    })
}

/// Whether an `amount` gives a steady spin. Steering, easing and shaking also add to angles, but do not spin an object.
fn is_steady(amount: Expression) -> bool {
    let is_easing =
        amount.parts().any(|part| part.operation().is_some_and(|(_, symbol, _)| symbol == "-"));
    amount.is_repeated()
        && !is_easing
        && !amount.is_shaken()
        && !amount.follows_input()
        && !amount.mentions_word("recoil sway target")
}
