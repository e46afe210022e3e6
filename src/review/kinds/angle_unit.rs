//! Degrees are given where radians are taken, or the reverse.

use super::{Expression, Facts, Kind, Lesson};
use crate::paste::number::Number;
use crate::paste::vocabulary::{OnNumbers, Op};
use crate::review::angles::angle_read_by;
use crate::review::turns::made_angles;
use crate::rotation::AngleUnit;

pub const KIND: Kind = Kind {
    name: "angle-unit",
    explanation: "It turns 57 times too far, or hardly at all. One radian is 57.3°.",
    fix: |dialect| {
        let library = dialect.library();
        format!(
            "Convert the angle to the unit that is taken: {} gives radians, and {} degrees.",
            library.to_radians, library.to_degrees
        )
        .replace("{}", "angle")
    },
    lesson: Lesson::ANGLES,
    find,
};

fn find<'a>(facts: &Facts<'a>) -> Vec<Expression<'a>> {
    let mut taken: Vec<(Expression, AngleUnit)> =
        facts.script.all().flat_map(made_angles).collect();
    for write in &facts.writes {
        let added = write.added.iter().flatten().map(|&(amount, _)| amount);
        let angles = write.parts.iter().flatten().copied().chain(added);
        taken.extend(angles.map(|angle| (angle, write.angles.unit)));
    }
    for node in facts.script.all() {
        let arguments: Vec<_> = node.arguments().filter(|_| node.is_clamp()).collect();
        let limits = arguments.iter().skip(1).map(|&limit| (arguments[0], limit));
        taken.extend(
            node.comparisons()
                .chain(limits)
                .filter_map(|(angle, limit)| Some((limit, angle_read_by(angle)?.0.angles.unit))),
        );
    }
    taken.retain(|&(angle, unit)| unit_of(angle).is_some_and(|own| own != unit));
    taken.into_iter().map(|(angle, _)| angle).collect()
}

/// The unit of an angle, if the script makes it plain.
fn unit_of(angle: Expression) -> Option<AngleUnit> {
    let mut factors: Vec<Expression> =
        angle.resolved().factors().into_iter().map(Expression::resolved).collect();
    let has_division = angle
        .resolved()
        .parts()
        .any(|part| part.operation().is_some_and(|(_, symbol, _)| symbol == "/"));
    let stated = |factor: &Expression| match factor.meaning()?.op() {
        Op::Number(OnNumbers::Convert(unit)) => Some(unit),
        Op::Number(OnNumbers::Constant(number))
            if number == Number::TO_RADIANS || number == Number::TO_DEGREES =>
        {
            number.implied_unit
        }
        _ => None,
    };
    if let Some(unit) = factors.iter().rev().find_map(stated).filter(|_| !has_division) {
        return Some(unit);
    }
    let count = factors.len();
    factors.retain(|factor| !matches!(factor.name(), "delta" | "dt" | "delta_secs" | "deltaTime"));
    let is_rate = factors.len() < count;
    match factors[..] {
        // A large multiple of 5 is taken for degrees, since as radians it would be several turns.
        [only] if let Some(number) = only.literal() => (number.abs()
            >= if is_rate { 45.0 } else { 15.0 }
            && number % 5.0 == 0.0
            && !has_division)
            .then_some(AngleUnit::Degrees),
        [first] | [first, _]
            if !is_rate
                && factors[1..]
                    .iter()
                    .all(|divisor| divisor.literal().is_some_and(|number| number <= 8.0)) =>
        {
            match first.meaning()?.op() {
                Op::Number(OnNumbers::ToAngle(_, unit)) => Some(unit),
                Op::Number(OnNumbers::Constant(number)) => number.implied_unit,
                _ => None,
            }
        }
        _ => None,
    }
}
