//! Writes a rotation as source code, by an engine's habits.

use super::engines;
use super::vocabulary::Habits;
use crate::rotation::{AngleUnit, Convention};
use crate::text::decimal;
use glam::DQuat;

/// Source code for `q`. It is the engine's own, whatever the modifiers.
pub fn paste_line(q: DQuat, convention: &Convention) -> String {
    let engine = engines::of(convention);
    if engine.habits.paste.is_empty() {
        return quaternion(q, &engine.habits);
    }
    // A rotator holds integers.
    let decimals = if engine.convention.unit() == AngleUnit::Rotator { 0 } else { 4 };
    let angles = engine.convention.exact_angles(q).map(|angle| literal(angle, decimals));
    fill(engine.habits.paste, "abc", &angles)
}

pub fn number(value: f64, habits: &Habits) -> String {
    literal(value, 7) + habits.float_suffix
}

pub fn quaternion(q: DQuat, habits: &Habits) -> String {
    fill(habits.quaternion, "xyzw", &q.to_array().map(|part| number(part, habits)))
}

/// Replaces each of the `keys`, in braces, by its text. Braces in those texts stay as they are.
pub fn fill(template: &str, keys: &str, texts: &[String]) -> String {
    let mut pieces = template.split('{');
    let mut filled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let slot = piece.split_once('}').filter(|(key, _)| key.len() == 1);
        match slot.and_then(|(key, rest)| Some((keys.find(key)?, rest))) {
            Some((index, rest)) => filled.extend([&texts[index], rest]),
            None => filled.extend(["{", piece]),
        }
    }
    filled
}

/// Puts `operand` for the {} of a `template`, in brackets if the operator beside it needs them.
pub fn apply(template: &str, operand: &str) -> String {
    let is_argument = template.contains("({})") || template.contains("({},");
    let mut depth = 0;
    let is_compound = operand.char_indices().any(|(at, c)| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        let binds_loosely = if template.starts_with("{}.") { "+-*/@%" } else { "+-" };
        depth == 0 && at > 0 && binds_loosely.contains(c) && !operand[at..].starts_with("->")
    });
    if is_compound && !is_argument {
        template.replace("{}", &format!("({operand})"))
    } else {
        template.replace("{}", operand)
    }
}

/// It always has a decimal point if it may, since `1f` is not a literal in C++.
fn literal(value: f64, decimals: usize) -> String {
    match decimal(value, decimals) {
        whole if decimals > 0 && !whole.contains('.') => whole + ".0",
        text => text,
    }
}
