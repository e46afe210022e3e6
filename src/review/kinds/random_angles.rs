//! Three uniform angles are taken for a uniform rotation.

use super::{Expression, Facts, Kind, Lesson};
use crate::review::tree::Shape;

pub const KIND: Kind = Kind {
    name: "random-angles",
    explanation: "Some ways of lying come up more often than others. Three even angles crowd round the poles, as a globe's lines of longitude do.",
    fix: |dialect| dialect.random.into(),
    lesson: Lesson::Scene("gimbal"),
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    facts.with_angles(3, |write, index| {
        // One value counts as three angles only if it is a vector like `Random.insideUnitSphere * 360`, and not a single number.
        let whole =
            write.whole.filter(|whole| write.parts == [None; 3] && whole.mentions_word("sphere"));
        write.parts[index].or(whole).is_some_and(is_any_angle)
    })
}

/// Whether an angle is random over half a turn or more. A small jitter has little bias, and an arc sine corrects the bias.
fn is_any_angle(angle: Expression) -> bool {
    let is_wide = |part: Expression| {
        matches!(part.shape(), Shape::Number(180.0 | 359.0 | 360.0 | 6.2..6.3))
            || crate::paste::names::is_listed(part.name(), "pi tau two_pi")
    };
    let is_narrowed = angle.resolved().parts().any(|part| {
        matches!(part.shape(), Shape::Number(..0.45)) && part.shape() != Shape::Number(0.0)
            || part.operation().is_some_and(|(_, symbol, _)| symbol == "/")
    });
    angle.mentions_word("random rand randf rng gen")
        && angle.mentions(&is_wide)
        && !is_narrowed
        && !angle.mentions_word("asin acos")
}
