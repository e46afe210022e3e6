//! Finds the fewest mistakes that turn the rotation someone expected into the one they got.
//!
//! Where that is code, [`patch`] tries small [`edits`] of it. Otherwise [`search`] tries each
//! [`mistake`] on the numbers, and [`mend`] writes a line that undoes it.

mod edits;
mod lesson;
mod mend;
mod mistake;
mod patch;
mod search;
mod wording;

#[cfg(test)]
mod tests;

pub use lesson::LessonName;
pub use patch::{FULL_SEARCH, QUICK_SEARCH};
pub use search::Pair;

use super::{Span, Written};
use crate::rotation::{Convention, exact_angle_between};
use crate::text::list;
use mistake::{Guess, Kind, Mistake, PERMUTATIONS, Scaled, State, engines_with_axes};
use patch::{Patch, Patcher};
use search::{FLOAT_NOISE, Fit, Search, chance_within, is_telling};
use serde::Serialize;

/// A cause is left out if another fits this many times better.
const FAR_BETTER: f64 = 100.0;

/// The fields are the keys of `tumble diagnose --json`.
#[derive(Debug, Serialize)]
pub struct Diagnosis {
    /// Between the rotations, in the pair where that is most.
    pub degrees: f64,
    /// Simplest first.
    pub causes: Vec<Cause>,
    /// What to try next, if more is to be learnt.
    pub suggestion: Option<String>,
    /// The angles that it suggests, in the engine's order and unit.
    pub test_angles: Option<[f64; 3]>,
    /// Whether no cause was found, and some edits of the code were not tried.
    pub stopped: bool,
}

#[derive(Debug, Default, Serialize)]
pub struct Cause {
    pub mistakes: Vec<Kind>,
    /// What is left unexplained, in degrees.
    pub residual: f64,
    pub explanation: String,
    pub fix: String,
    /// The user's whole text with the edit made, if that was code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// The nearest lesson to its first mistake.
    #[serde(flatten)]
    pub lesson: Option<LessonName>,
    /// What is new in `code`.
    #[serde(skip)]
    pub marks: Vec<Span>,
}

impl Diagnosis {
    /// What to say if there are no causes.
    pub fn verdict(&self) -> &'static str {
        const STOPPED: &str = "The search stopped before it had tried every edit and pair of edits. None so far explains that.";
        if self.stopped { STOPPED } else { "No one or two of the usual mistakes explain that." }
    }
}

impl Cause {
    /// Such as "inverse and offset".
    pub fn name(&self) -> String {
        self.mistakes.iter().map(Kind::to_string).collect::<Vec<_>>().join(" and ")
    }
}

/// There must be at least one pair. The `budget` is for trying edits of code.
pub fn diagnose(pairs: &[Pair], engine: &Convention, budget: usize) -> Diagnosis {
    let apart =
        pairs.iter().map(|pair| exact_angle_between(pair.expected.rotation, pair.got.rotation));
    let degrees = in_degrees(apart.fold(0.0, f64::max));
    let diagnosis = |causes, suggestion: Option<&str>| Diagnosis {
        degrees,
        causes,
        suggestion: suggestion.map(String::from),
        test_angles: None,
        stopped: false,
    };
    if pairs.iter().all(is_same) {
        let explanation = wording::same(&pairs[0].expected, &pairs[0].got);
        return diagnosis(vec![Cause { residual: degrees, explanation, ..Cause::default() }], None);
    }

    let mut search = Search::new(pairs, engine);
    let share = budget / pairs.len();
    let mut patchers: Option<Vec<Patcher>> =
        pairs.iter().map(|pair| Patcher::new(&pair.got_text, engine, share)).collect();
    for is_double in [false, true] {
        let fits = search.fits(is_double);
        let of_numbers = causes_in_numbers(&fits, search.start(&pairs[0]), engine);
        let patches = shared_patches(patchers.as_deref_mut().unwrap_or_default(), pairs, is_double);
        if !patches.is_empty() {
            let suggestion = "Each of these edits gives the expected rotation. To tell them apart, try the code with other numbers.";
            let suggestion = (patches.len() > 1).then_some(suggestion);
            let causes = patches.into_iter().map(|patch| cause_in_code(patch, &of_numbers));
            return diagnosis(causes.collect(), suggestion);
        }
        if !fits.is_empty() {
            let test_angles = search.telling_angles(&fits);
            let suggestion = suggestion_for(of_numbers.len(), test_angles, engine);
            return Diagnosis { test_angles, ..diagnosis(of_numbers, suggestion.as_deref()) };
        }
    }
    let stopped = patchers.iter().flatten().any(|patcher| patcher.has_stopped);
    let suggestion = match pairs.len() {
        _ if stopped => "Paste fewer lines, with the rotation that you expected after those.",
        _ if search.is_too_rough => {
            "With so few digits, a cause could fit by chance. Give more digits, or another pair."
        }
        1 => {
            "Give a second pair, with another rotation, and a fixed extra turn of any size can be found too."
        }
        _ => {
            "Check that the pairs come from the same code, and that no parent's rotation is in them."
        }
    };
    Diagnosis { stopped, ..diagnosis(Vec::new(), Some(suggestion)) }
}

fn is_same(Pair { expected, got, .. }: &Pair) -> bool {
    let tolerance = match (expected.written, got.written) {
        // The same angles would have been rounded to the same digits.
        (Written::Angles { turns: a, .. }, Written::Angles { turns: b, .. }) if a == b => {
            expected.tolerance.max(got.tolerance)
        }
        _ => expected.tolerance + got.tolerance,
    };
    exact_angle_between(expected.rotation, got.rotation) <= tolerance + FLOAT_NOISE
}

fn in_degrees(radians: f64) -> f64 {
    (radians.to_degrees() * 1e6).round() / 1e6
}

/// The first or the clearly best of each set of kinds. `describe` gives an item's kinds and residual.
fn best_of_each<T>(
    items: impl IntoIterator<Item = T>,
    describe: impl Fn(&T) -> (Vec<Kind>, f64),
) -> Vec<T> {
    let mut best: Vec<(Vec<Kind>, f64, T)> = Vec::new();
    for item in items {
        let (mut kinds, residual) = describe(&item);
        kinds.sort();
        match best.iter_mut().find(|other| other.0 == kinds) {
            Some(other) if residual + FLOAT_NOISE < 0.25 * other.1 => {
                *other = (kinds, residual, item)
            }
            Some(_) => {}
            None => best.push((kinds, residual, item)),
        }
    }
    let least = best.iter().map(|(_, residual, _)| *residual).fold(f64::INFINITY, f64::min);
    best.retain(|(_, residual, _)| *residual < FAR_BETTER * (least + FLOAT_NOISE));
    best.into_iter().map(|(.., item)| item).collect()
}

fn causes_in_numbers(fits: &[Fit], start: State, engine: &Convention) -> Vec<Cause> {
    let cause = |fit: &Fit| Cause {
        mistakes: fit.guess.kinds(),
        lesson: fit.guess.kinds().first().copied().map(LessonName::of),
        residual: in_degrees(fit.residual),
        explanation: wording::explain(&fit.guess.mistakes, engine),
        fix: mend::lines(&fit.guess, start, engine),
        ..Cause::default()
    };
    best_of_each(fits, |fit| (fit.guess.kinds(), fit.residual)).into_iter().map(cause).collect()
}

/// The smallest patches of the first pair's code, of the kinds that mend every pair's.
fn shared_patches(patchers: &mut [Patcher], pairs: &[Pair], is_double: bool) -> Vec<Patch> {
    let mut of_pairs = patchers.iter_mut().zip(pairs).map(|(patcher, pair)| {
        let tolerance = pair.expected.tolerance + pair.got.tolerance + FLOAT_NOISE;
        let mut patches = patcher.patches(pair.expected.rotation, tolerance, is_double);
        patches.retain(|patch| is_telling(chance_within(patch.residual), patcher.tries));
        patches
    });
    let mut patches = of_pairs.next().unwrap_or_default();
    for others in of_pairs {
        patches.retain(|patch| others.iter().any(|other| other.kinds == patch.kinds));
    }
    patches.sort_by_key(Patch::size);
    best_of_each(patches, |patch| (patch.kinds.clone(), patch.residual))
}

/// Its `fix` is the general line for its kinds of mistake, where the numbers show them too.
fn cause_in_code(patch: Patch, of_numbers: &[Cause]) -> Cause {
    let general = of_numbers.iter().find(|cause| cause.mistakes == patch.kinds);
    Cause {
        fix: general.map_or(&patch.code, |cause| &cause.fix).clone(),
        lesson: patch.kinds.first().copied().map(LessonName::of),
        mistakes: patch.kinds,
        residual: in_degrees(patch.residual),
        explanation: wording::sentence(&patch.faults.join("; and ")),
        code: Some(patch.code),
        marks: patch.marks,
    }
}

fn suggestion_for(causes: usize, angles: Option<[f64; 3]>, engine: &Convention) -> Option<String> {
    let Some(angles) = angles else {
        let alike = "These do the same to every rotation, so any one of the mends will do.";
        return (causes > 1).then(|| alike.into());
    };
    let doubt = if causes > 1 {
        "More than one mistake fits"
    } else {
        "Other variants of this mistake fit too"
    };
    Some(format!(
        "{doubt}. To tell them apart, try the angles {} ({}, {}) and add what you get as another pair.",
        list(&angles, 4),
        engine.angle_names().join(" "),
        engine.unit()
    ))
}
