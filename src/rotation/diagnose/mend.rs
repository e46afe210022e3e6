//! The line of code that undoes a mistake. It goes where the mistake is made: `q` is the wrong
//! rotation, and the angles are the numbers that are passed now.

use super::Guess;
use super::mistake::{Mistake, Scaled};
use super::wording::signed_parts;
use crate::rotation::habits::fill;
use crate::rotation::{Convention, Turns};
use glam::{DMat3, DQuat};

/// One line for each mistake, or one for both if both are in the angles. Where the engine has
/// no sure way to write a mend, it sets the `expected` rotation.
pub fn lines(guess: &Guess, expected: DQuat, engine: &Convention) -> String {
    let mistakes = &guess.mistakes;
    let habits = engine.habits();
    let mends = match angles(mistakes, engine).filter(|_| !guess.is_rederived) {
        Some(both) => Some(vec![both]),
        None => mistakes
            .iter()
            .map(|mistake| angles(&[*mistake], engine).or_else(|| quaternion(mistake, engine)))
            .collect(),
    };
    match mends {
        Some(mends) => mends
            .iter()
            .map(|mend| format!("q = {mend}{}", habits.terminator))
            .collect::<Vec<_>>()
            .join("\n"),
        None => engine.paste_line(expected),
    }
}

fn times(expression: &str, factor: f64, engine: &Convention) -> String {
    format!("{expression} * {}", engine.habits().number(factor))
}

fn product(outer: String, inner: String, engine: &Convention) -> Option<String> {
    let template = Some(engine.habits().product).filter(|template| !template.is_empty())?;
    Some(fill(template, "ab", &[outer, inner]))
}

/// Nothing unless all are mistakes in Euler angles.
fn angles(mistakes: &[Mistake], engine: &Convention) -> Option<String> {
    let mut numbers = engine.angle_names().map(String::from);
    let mut turns = engine.turns();
    for mistake in mistakes.iter().rev() {
        match *mistake {
            Mistake::Unit { given, taken, of: Scaled::EulerAngles } => {
                numbers = numbers
                    .map(|number| times(&number, taken.per_turn() / given.per_turn(), engine))
            }
            Mistake::HalfAngle { factor, of: Scaled::EulerAngles } => {
                numbers = numbers.map(|number| times(&number, factor.recip(), engine))
            }
            Mistake::Sign(place) => numbers[place].insert(0, '-'),
            Mistake::Order { numbers: meant_for, .. } => {
                let passed = numbers.clone();
                meant_for
                    .into_iter()
                    .zip(passed)
                    .for_each(|(place, number)| numbers[place] = number);
            }
            Mistake::ForeignOrder(nesting) if *mistake == mistakes[0] => turns.nesting = nesting,
            _ => return None,
        }
    }
    euler(&numbers, turns, engine)
}

/// The engine's own constructor, or for another order the product of three.
fn euler(numbers: &[String; 3], turns: Turns, engine: &Convention) -> Option<String> {
    let plain = engine.plain().turns();
    let build = |places: &[usize]| {
        let number = |axis| {
            places
                .iter()
                .find(|&&place| turns.axes[place] == axis)
                .map_or(engine.habits().number(0.0), |&place| numbers[place].clone())
        };
        fill(engine.habits().euler, "abc", &plain.axes.map(number))
    };
    if turns.nested_axes() == plain.nested_axes() {
        return Some(build(&[0, 1, 2]));
    }
    let [outer, middle, inner] = turns.nesting.map(|place| build(&[place]));
    product(product(outer, middle, engine)?, inner, engine)
}

fn quaternion(mistake: &Mistake, engine: &Convention) -> Option<String> {
    let habits = engine.habits();
    let [x, y, z, w] = habits.parts;
    let of_parts =
        |parts: [&str; 4]| Some(fill(habits.quaternion, "xyzw", &parts.map(String::from)));
    let of_turn = |map: DMat3| {
        let [x, y, z] = signed_parts(map, [x, y, z]);
        of_parts([&x, &y, &z, w])
    };
    let of_angle = |factor: f64| {
        Some(fill(
            Some(habits.axis_angle).filter(|template| !template.is_empty())?,
            "a",
            &[times("angle", factor, engine)],
        ))
    };
    match *mistake {
        Mistake::WOrder { was_first: true } => of_parts([y, z, w, x]),
        Mistake::WOrder { was_first: false } => of_parts([w, x, y, z]),
        Mistake::Inverse => of_turn(-DMat3::IDENTITY),
        Mistake::Axes(turn) => of_turn(DMat3::from_quat(turn.inverse())),
        Mistake::Offset { turn, is_before: true } => {
            product("q".into(), habits.quaternion_literal(turn.inverse()), engine)
        }
        Mistake::Offset { turn, is_before: false } => {
            product(habits.quaternion_literal(turn.inverse()), "q".into(), engine)
        }
        Mistake::Unit { given, taken, of: Scaled::Angle { .. } } => {
            of_angle(taken.per_turn() / given.per_turn())
        }
        Mistake::HalfAngle { factor, of: Scaled::Angle { .. } } => of_angle(factor.recip()),
        _ => None,
    }
}
