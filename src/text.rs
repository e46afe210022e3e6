//! Users' text, decoded and made safe to print, and numbers as text.

use std::borrow::Cow;

/// `text` with control characters escaped, so that it cannot steer a terminal or forge a line.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// UTF-8, or the UTF-16 that Windows tools also write. A byte-order mark says which, and is removed.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::UTF_8.decode(bytes).0
}

/// Drops rounding noise, and the sign of a zero.
pub fn tidy<const N: usize>(values: [f64; N]) -> [f64; N] {
    values.map(|value| (value * 1e10).round() / 1e10 + 0.0)
}

pub fn decimal(value: f64, decimals: usize) -> String {
    let scale = 10_f64.powi(decimals as i32);
    let rounded = (value * scale).round() / scale + 0.0;
    if rounded.abs() < 1e15 { rounded.to_string() } else { format!("{value:e}") }
}

/// The `values`, rounded to at most `decimals` places and separated by commas.
pub fn list(values: &[f64], decimals: usize) -> String {
    values.iter().map(|&value| decimal(value, decimals)).collect::<Vec<_>>().join(", ")
}

/// Such as "1 clip" or "2 clips".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
