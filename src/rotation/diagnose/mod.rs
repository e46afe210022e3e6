//! Finds the fewest mistakes that turn the rotation someone expected into the one they got.

mod mend;
mod mistake;
mod wording;

#[cfg(test)]
mod tests;

use super::Convention;
use super::quaternion::exact_angle_between;
use super::read::{Reading, Written};
use super::report::list;
use glam::DQuat;
use mistake::{Mistake, State};
use serde::Serialize;
use std::f64::consts::{PI, TAU};

/// In radians: what single precision does to a rotation on its way through an engine.
const FLOAT_NOISE: f64 = 1e-4;
/// A cause is given only if an unrelated rotation would fit any so well less often than this.
const MAX_CHANCE: f64 = 0.004;
/// Rotations that are closer than this, in radians, are one piece of evidence.
const DISTINCT: f64 = 0.1;
/// In degrees. No two are equal or opposite, and none is a multiple of 45.
const TEST_ANGLES: [[f64; 3]; 5] =
    [[17., 41., 73.], [71., 37., 13.], [23., 67., 38.], [34., 19., 113.], [-43., 71., 16.]];
/// A mistake that blurs the rotation by more than this, in radians, cannot be checked.
const MAX_TOLERANCE: f64 = 0.3;

pub struct Pair {
    pub expected: Reading,
    pub got: Reading,
}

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
}

#[derive(Debug, Serialize)]
pub struct Cause {
    pub mistakes: Vec<&'static str>,
    /// What is left unexplained, in degrees.
    pub residual: f64,
    pub explanation: String,
    pub fix: String,
}

/// Mistakes in the order they are made.
#[derive(Clone)]
struct Guess {
    mistakes: Vec<Mistake>,
    /// Whether the second works on angles found anew from the rotation, and not on the first one's.
    is_rederived: bool,
}

impl Guess {
    fn of(mistakes: &[Mistake]) -> Self {
        Self { mistakes: mistakes.into(), is_rederived: false }
    }
}

/// A guess that explains every pair.
struct Fit {
    guess: Guess,
    /// The largest, in radians.
    residual: f64,
    /// How often an unrelated rotation would fit them as well.
    chance: f64,
}

impl Fit {
    fn ids(&self) -> Vec<&'static str> {
        let mut ids: Vec<_> = self.guess.mistakes.iter().map(Mistake::id).collect();
        ids.sort_unstable();
        ids
    }
}

struct Search<'a> {
    pairs: &'a [Pair],
    engine: &'a Convention,
    /// Whether each pair differs from all before it.
    is_new: Vec<bool>,
}

/// There must be at least one pair.
pub fn diagnose(pairs: &[Pair], engine: &Convention) -> Diagnosis {
    let apart = |a: &Reading, b: &Reading| exact_angle_between(a.rotation, b.rotation);
    let is_new = (0..pairs.len()).map(|i| {
        pairs[..i].iter().all(|earlier| apart(&earlier.expected, &pairs[i].expected) > DISTINCT)
    });
    let search = Search { pairs, engine, is_new: is_new.collect() };
    let degrees =
        in_degrees(pairs.iter().map(|pair| apart(&pair.expected, &pair.got)).fold(0.0, f64::max));
    if pairs.iter().all(is_same) {
        let explanation = wording::same(&pairs[0]);
        let cause =
            Cause { mistakes: Vec::new(), residual: degrees, explanation, fix: String::new() };
        return Diagnosis { degrees, causes: vec![cause], suggestion: None, test_angles: None };
    }

    let all = Mistake::all(engine);
    let singles: Vec<Guess> = all.iter().map(|&mistake| Guess::of(&[mistake])).collect();
    let mut is_too_rough = false;
    for is_double in [false, true] {
        let candidates = if is_double { doubles(&all) } else { singles.clone() };
        let before_offset = if is_double { singles.clone() } else { vec![Guess::of(&[])] };
        let count = (candidates.len() + 2 * before_offset.len()) as f64;
        let mut fits: Vec<Fit> =
            candidates.into_iter().filter_map(|guess| search.fit(guess, None)).collect();
        fits.extend(before_offset.iter().flat_map(|guess| search.free_offsets(guess)));
        is_too_rough |= !fits.is_empty();
        fits.retain(|fit| fit.chance * count < MAX_CHANCE);
        if !fits.is_empty() {
            return search.report(degrees, fits);
        }
    }
    let suggestion = match pairs.len() {
        _ if is_too_rough => {
            "With so few digits, a cause could fit by chance. Give more digits, or another pair."
        }
        1 => {
            "Give a second pair, with another rotation, and a fixed extra turn of any size can be found too."
        }
        _ => {
            "Check that the pairs come from the same code, and that no parent's rotation is in them."
        }
    };
    Diagnosis {
        degrees,
        causes: Vec::new(),
        suggestion: Some(suggestion.into()),
        test_angles: None,
    }
}

fn doubles(all: &[Mistake]) -> Vec<Guess> {
    let pairs = || {
        all.iter().flat_map(|&a| all.iter().filter(move |b| b.id() != a.id()).map(move |&b| [a, b]))
    };
    let in_angles = pairs().filter(|pair| pair.iter().all(Mistake::changes_angles));
    let rederived = in_angles.map(|pair| Guess { is_rederived: true, ..Guess::of(&pair) });
    pairs().map(|pair| Guess::of(&pair)).chain(rederived).collect()
}

fn is_same(Pair { expected, got }: &Pair) -> bool {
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

impl Search<'_> {
    fn made(&self, guess: &Guess, mut state: State) -> State {
        for mistake in &guess.mistakes {
            state = mistake.apply(state, self.engine);
            if guess.is_rederived {
                state = state.with_rotation(state.rotation);
            }
        }
        state
    }

    fn start(&self, pair: &Pair) -> State {
        let mut state = State::new(&pair.expected, self.engine);
        state.tolerance += 0.02 * FLOAT_NOISE;
        state
    }

    /// If the last mistake was worked out from the first pair, `borrowed` is that pair's tolerance.
    fn fit(&self, guess: Guess, borrowed: Option<f64>) -> Option<Fit> {
        let mut fit = Fit { guess, residual: 0.0, chance: 1.0 };
        for (pair, &is_new) in self.pairs.iter().zip(&self.is_new).skip(borrowed.is_some().into()) {
            let made = self.made(&fit.guess, self.start(pair));
            let residual = exact_angle_between(made.rotation, pair.got.rotation);
            let tolerance =
                made.tolerance + pair.got.tolerance + borrowed.unwrap_or(0.0) + FLOAT_NOISE;
            if residual > tolerance.min(made.max_residual) || made.tolerance > MAX_TOLERANCE {
                return None;
            }
            fit.residual = fit.residual.max(residual);
            if is_new {
                // The share of all rotations that are within this angle of a given one.
                fit.chance *= (residual - residual.sin()) / PI;
            }
        }
        Some(fit)
    }

    /// The `guess`, then whatever turn makes the first pair right, if that suits the others too.
    fn free_offsets(&self, guess: &Guess) -> Vec<Fit> {
        let mistakes = &guess.mistakes[..];
        if !self.is_new[1..].contains(&true)
            || mistakes.iter().any(|mistake| mistake.id() == "offset")
        {
            return Vec::new();
        }
        let first = &self.pairs[0];
        let made = self.made(guess, self.start(first));
        let before =
            Mistake::Offset { turn: made.rotation.inverse() * first.got.rotation, is_before: true };
        let after = Mistake::Offset {
            turn: first.got.rotation * made.rotation.inverse(),
            is_before: false,
        };
        let borrowed = Some(made.tolerance + first.got.tolerance);
        [before, after]
            .into_iter()
            .filter_map(|offset| self.fit(Guess::of(&[mistakes, &[offset]].concat()), borrowed))
            .collect()
    }

    fn report(&self, degrees: f64, fits: Vec<Fit>) -> Diagnosis {
        let mut best: Vec<&Fit> = Vec::new();
        for fit in &fits {
            match best.iter_mut().find(|other| other.ids() == fit.ids()) {
                Some(other) if fit.residual + FLOAT_NOISE < 0.25 * other.residual => *other = fit,
                Some(_) => {}
                None => best.push(fit),
            }
        }
        let cause = |fit: &&Fit| Cause {
            mistakes: fit.guess.mistakes.iter().map(Mistake::id).collect(),
            residual: in_degrees(fit.residual),
            explanation: wording::explain(&fit.guess.mistakes, self.engine),
            fix: mend::lines(&fit.guess, self.pairs[0].expected.rotation, self.engine),
        };
        let test_angles = self.telling_angles(&fits);
        let suggestion = match test_angles {
            Some(angles) => Some(format!(
                "More than one mistake fits. To tell them apart, try the angles {} ({}, {}) and add what you get as another pair.",
                list(&angles, 4),
                self.engine.angle_names().join(" "),
                self.engine.unit()
            )),
            None if best.len() > 1 => {
                Some("These do the same to every rotation, so any one of the mends will do.".into())
            }
            None => None,
        };
        Diagnosis { degrees, causes: best.iter().map(cause).collect(), suggestion, test_angles }
    }

    /// The angles for which the `fits` predict the most different results, unless they all agree.
    fn telling_angles(&self, fits: &[Fit]) -> Option<[f64; 3]> {
        let outcomes = |degrees: &[f64; 3]| {
            let start = State::exact(self.engine.turns().rotation(degrees.map(f64::to_radians)));
            let mut distinct: Vec<DQuat> = Vec::new();
            for fit in fits {
                let made = self.made(&fit.guess, start).rotation;
                if distinct.iter().all(|&other| exact_angle_between(other, made) > DISTINCT) {
                    distinct.push(made);
                }
            }
            distinct.len()
        };
        let best = TEST_ANGLES
            .into_iter()
            .rev()
            .max_by_key(outcomes)
            .filter(|angles| outcomes(angles) > 1)?;
        Some(best.map(|degrees| {
            (degrees.to_radians() / TAU * self.engine.unit().per_turn() * 1e4).round() / 1e4
        }))
    }
}
