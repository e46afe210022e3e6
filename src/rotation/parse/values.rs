//! Finds the numbers, with their labels and units, in text pasted from anywhere.

use super::ParseError;
use crate::rotation::AngleUnit;

#[derive(Debug)]
pub struct Value {
    /// In lower case, without the underscore of a private field.
    pub label: Option<String>,
    pub number: f64,
    pub unit: Option<AngleUnit>,
}

pub fn scan(text: &str) -> Result<Vec<Value>, ParseError> {
    let text = text.replace(['−', '–', '‐', '‑', '－'], "-");
    let text = resolve_decimal_commas(&text)?;
    let mut rest = text.as_str();
    let mut values = Vec::new();
    let mut label = None;
    while let Some(first) = rest.chars().next() {
        if first.is_ascii_digit() || "+-.".contains(first) {
            let (number, unit) = take_number(&mut rest)?;
            values.push(Value { label: label.take(), number, unit });
        } else if first.is_alphabetic() || first == '_' {
            if let Some(name) = take_word(&mut rest)?
                && label.replace(name.clone()).is_some()
            {
                return Err(ParseError::Unreadable(name));
            }
        } else if first.is_whitespace() || "()[]{}<>,;:=|\"'\u{feff}".contains(first) {
            rest = &rest[first.len_utf8()..];
        } else {
            return Err(ParseError::Unreadable(first.to_string()));
        }
    }
    label.map_or(Ok(values), |name| Err(ParseError::Unreadable(name)))
}

/// A lone comma inside a run of digits is a decimal comma. Two or more in one run separate values.
fn resolve_decimal_commas(text: &str) -> Result<String, ParseError> {
    let in_run = |c: char| c.is_ascii_digit() || ",.+-eEfF°".contains(c);
    let mut resolved = String::new();
    for run in text.split_inclusive(|c| !in_run(c)) {
        let core = run.trim_matches(|c: char| !c.is_ascii_digit());
        let is_decimal = core.split_once(',').is_some_and(|(whole, fraction)| {
            whole.bytes().all(|b| b.is_ascii_digit())
                && fraction.starts_with(|c: char| c.is_ascii_digit())
                && !fraction.contains([',', '.'])
        });
        if !is_decimal {
            resolved.push_str(run);
        } else if text.trim_end().trim_end_matches(';').contains(';') {
            resolved.push_str(&run.replacen(core, &core.replace(',', "."), 1));
        } else {
            return Err(ParseError::DecimalComma(core.to_owned()));
        }
    }
    Ok(resolved)
}

fn take_while<'a>(rest: &mut &'a str, keep: impl Fn(char) -> bool) -> &'a str {
    let (taken, left) = rest.split_at(rest.find(|c| !keep(c)).unwrap_or(rest.len()));
    *rest = left;
    taken
}

fn take_number(rest: &mut &str) -> Result<(f64, Option<AngleUnit>), ParseError> {
    let token = take_while(rest, |c| c.is_alphanumeric() || "+-.°".contains(c));
    let lower = token.to_lowercase();
    let digits = lower.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
    let suffix = &lower[digits.len()..];
    reject_non_finite(suffix)?;
    let unreadable = || ParseError::Unreadable(token.to_owned());
    let number: f64 = digits.parse().map_err(|_| unreadable())?;
    if !number.is_finite() {
        return Err(ParseError::NotFinite(token.to_owned()));
    }
    if !matches!(suffix, "" | "f" | "d") {
        return Ok((number, Some(unit_named(suffix).ok_or_else(unreadable)?)));
    }
    let mut ahead = rest.trim_start();
    let unit =
        unit_named(&take_while(&mut ahead, |c| c.is_alphabetic() || c == '°').to_lowercase());
    if unit.is_some() {
        *rest = ahead;
    }
    Ok((number, unit))
}

fn unit_named(name: &str) -> Option<AngleUnit> {
    match name {
        "°" | "º" | "deg" | "degrees" => Some(AngleUnit::Degrees),
        "rad" | "radians" => Some(AngleUnit::Radians),
        _ => None,
    }
}

/// Returns a label, or nothing for the name of a type such as `new THREE.Vector3(`.
fn take_word(rest: &mut &str) -> Result<Option<String>, ParseError> {
    let word = take_while(rest, |c| c.is_alphanumeric() || "_.".contains(c)).to_lowercase();
    reject_non_finite(&word)?;
    let next = rest.trim_start();
    let names_a_type = next.starts_with(['(', '{', '[', '<']) || next.starts_with("::");
    if names_a_type || matches!(word.as_str(), "new" | "eulerangles" | "quat") {
        return Ok(None);
    }
    Ok(Some(word.trim_start_matches('_').to_owned()))
}

fn reject_non_finite(word: &str) -> Result<(), ParseError> {
    match word {
        "nan" | "inf" | "infinity" => Err(ParseError::NotFinite(word.replace("nan", "NaN"))),
        _ => Ok(()),
    }
}
