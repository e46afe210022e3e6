//! Parsers for the values of flags. Each says what it wanted.

use crate::playback::clock::Clock;
use crate::scenes::MAX_SPIN;
use crate::sim::{MAX_COUNT, Mode};
use std::fmt::Display;
use std::str::FromStr;

/// A day.
const MAX_SECONDS: f64 = 86_400.0;
const MAX_SIDE: u32 = 8192;

fn between<T: FromStr + PartialOrd + Display>(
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

pub fn size(text: &str) -> Result<[u32; 2], String> {
    let (width, height) =
        text.split_once(['x', 'X', '×']).ok_or("expected WIDTHxHEIGHT, such as 1280x720")?;
    Ok([between(width, 1, MAX_SIDE, "a width")?, between(height, 1, MAX_SIDE, "a height")?])
}

pub fn mode() -> impl clap::builder::TypedValueParser<Value = Mode> {
    one_of(Mode::ALL.map(|mode| (mode.name(), mode)))
}

pub fn scene() -> impl clap::builder::TypedValueParser<Value = usize> {
    one_of::<_, { crate::scenes::SCENES.len() }>(std::array::from_fn(|index| {
        (crate::scenes::SCENES[index].name, index)
    }))
}

fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl clap::builder::TypedValueParser<Value = T> {
    use clap::builder::{PossibleValuesParser, TypedValueParser};
    PossibleValuesParser::new(choices.map(|(name, _)| name)).try_map(move |typed| {
        choices
            .into_iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(&typed))
            .map(|(_, value)| value)
            .ok_or("unknown")
    })
}
