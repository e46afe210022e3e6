//! Parsers for the values of settings, in flags and in links. Each says what it wanted.

use crate::model::LevelModel;
use crate::playback::clock::Clock;
use crate::rotation::Convention;
use crate::sim::MAX_COUNT;
use std::fmt::Display;
use std::str::FromStr;

/// A day.
pub const MAX_SECONDS: f64 = 86_400.0;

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

/// The metres in one of a level's units.
pub fn level_scale(text: &str) -> Result<f32, String> {
    between(text, *LevelModel::SCALES.start(), *LevelModel::SCALES.end(), "a number of metres")
}

pub fn seed(text: &str) -> Result<u64, String> {
    between(text, 0, u64::MAX, "a whole number")
}

pub fn mebibytes(text: &str) -> Result<usize, String> {
    between(text, 0, 65_536, "a whole number of MiB")
}

pub fn choice<T: Copy>(choices: &[(&str, T)], text: &str) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

/// The name that [`choice`] reads as `value`.
pub fn name_of<T: PartialEq>(choices: &[(&str, T)], value: T) -> Option<String> {
    choices.iter().find(|(_, choice)| *choice == value).map(|&(name, _)| name.into())
}

pub fn switch(text: &str) -> Result<bool, String> {
    choice(&[("on", true), ("off", false)], text)
}

pub fn switch_name(is_on: bool) -> String {
    if is_on { "on" } else { "off" }.into()
}

/// The text of a `value`, unless a link can leave it out.
pub fn changed<T: PartialEq + ToString>(value: T, default: T) -> Option<String> {
    (value != default).then(|| value.to_string())
}

pub fn changed_switch(is_on: bool, default: bool) -> Option<String> {
    (is_on != default).then(|| switch_name(is_on))
}

/// `N` values with commas between them, each read by `part`.
pub fn list<const N: usize>(
    text: &str,
    part: impl Fn(&str) -> Result<f32, String>,
) -> Result<[f32; N], String> {
    let count = ["one", "two", "three"].get(N - 1).map_or(N.to_string(), |&word| word.into());
    let wrong_count = || format!("expected {count} numbers with commas between them");
    let parts: Vec<f32> = text.split(',').take(N + 1).map(part).collect::<Result<_, _>>()?;
    parts.try_into().map_err(|_| wrong_count())
}

/// The same, for numbers that are at most `limit` from zero.
pub fn numbers<const N: usize>(text: &str, limit: f32) -> Result<[f32; N], String> {
    list(text, |part| between(part, -limit, limit, "a number"))
}

pub fn with_commas(numbers: &[f32]) -> String {
    numbers.iter().map(f32::to_string).collect::<Vec<_>>().join(",")
}

pub fn engine(text: &str) -> Result<Convention, String> {
    // The error quotes the text, which must not fill the notice.
    if text.len() > 80 {
        return Err("expected an engine's name".into());
    }
    text.parse::<Convention>().map_err(|error| error.to_string())
}
