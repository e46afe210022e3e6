//! Parsers for the values of options, in flags and in links. Each says what it wanted.

use crate::playback::clock::Clock;
use crate::scenes::MAX_SPIN;
use crate::sim::MAX_COUNT;
use glam::Vec3;
use std::fmt::Display;
use std::str::FromStr;

/// A day.
const MAX_SECONDS: f64 = 86_400.0;

pub fn between<T: FromStr + PartialOrd + Display>(
    text: &str,
    low: T,
    high: T,
    kind: &str,
) -> Result<T, String> {
    let value =
        text.trim().replace('−', "-").parse().ok().filter(|value| *value >= low && *value <= high);
    value.ok_or_else(|| format!("expected {kind} from {low} to {high}"))
}

pub fn seconds(text: &str) -> Result<f64, String> {
    between(text, 0.0, MAX_SECONDS, "seconds")
}

pub fn timescale(text: &str) -> Result<f32, String> {
    let (slowest, fastest) = (Clock::SLOWEST, Clock::FASTEST);
    let value = between(text, -fastest, fastest, "").ok().filter(|value| value.abs() >= slowest);
    value.ok_or_else(|| {
        format!("expected a number from {slowest} to {fastest}, or its negative to run backwards")
    })
}

pub fn count(text: &str) -> Result<usize, String> {
    between(text, 1, MAX_COUNT, "a whole number")
}

pub fn seed(text: &str) -> Result<u64, String> {
    between(text, 0, u64::MAX, "a whole number")
}

pub fn mebibytes(text: &str) -> Result<usize, String> {
    between(text, 0, 65_536, "a whole number of MiB")
}

pub fn spin(text: &str) -> Result<f32, String> {
    between(text, -MAX_SPIN, MAX_SPIN, "rad/s")
}

pub fn moment(text: &str) -> Result<f32, String> {
    between(text, 1e-6, 1e9, "a moment of inertia")
}

/// `name` is how the user wrote the option.
pub fn check_moments(name: &str, moments: Vec3) -> Result<Vec3, String> {
    let (least, most) = (moments.min_element(), moments.max_element());
    // A flat plate is the limiting case, so rounding must not refuse it.
    if most > (moments.element_sum() - most) * 1.0001 {
        return Err(format!(
            "no real body has the {name} {moments}: each moment must be at most the sum of the other two"
        ));
    }
    if most > least * 1e4 {
        return Err(format!(
            "the moments in {name} must be within a factor of 10000 of each other"
        ));
    }
    Ok(moments)
}
