//! Names and characters, as both readers compare them.

use crate::rotation::AngleUnit;
use std::mem::replace;

/// An unknown name with a word that starts with one of these could change the rotation.
const SUSPECT: &str = "rot angle euler quat order axis axes inver conj transpos negat flip mirror hand unit \
    yaw pitch roll intrinsic extrinsic orient lookat";

/// A name as the tables are searched for it: in lower case, with no underscores, and with `.` for `::`.
/// Godot's `from_euler` and its C# `FromEuler` are then one.
pub fn key(name: &str) -> String {
    let mut key = String::with_capacity(name.len());
    key.extend(key_characters(name));
    key
}

/// The characters of the [`key`] of `name`.
pub fn key_characters(name: &str) -> impl Iterator<Item = char> {
    let mut follows_colon = false;
    name.chars().filter_map(move |c| {
        let is_second_colon = c == ':' && follows_colon;
        follows_colon = c == ':';
        match c {
            '_' | '$' | ' ' => None,
            ':' => (!is_second_colon).then_some('.'),
            _ => Some(c.to_ascii_lowercase()),
        }
    })
}

/// The words of a name such as `spawnRotation_deg`, as they are written.
pub fn cased_words_of(mut name: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let rest = name.trim_start_matches(|c: char| !c.is_alphabetic());
        let mut is_lower = false;
        let mut is_hump = |c: char| replace(&mut is_lower, c.is_lowercase()) && c.is_uppercase();
        let end = rest.find(|c: char| is_hump(c) || !c.is_alphabetic()).unwrap_or(rest.len());
        name = &rest[end..];
        (end > 0).then_some(&rest[..end])
    })
}

pub fn words_of(name: &str) -> Vec<String> {
    cased_words_of(name).map(str::to_lowercase).collect()
}

/// Whether something of this name could change the rotation.
pub fn is_suspect(name: &str) -> bool {
    let has_start = |word: &str| SUSPECT.split(' ').any(|start| word.starts_with(start));
    words_of(name).iter().any(|word| word != "unity" && word != "handle" && has_start(word))
}

pub fn unit_named(name: &str) -> Option<AngleUnit> {
    match name.to_lowercase().as_str() {
        "°" | "deg" | "degs" | "degree" | "degrees" => Some(AngleUnit::Degrees),
        "rad" | "rads" | "radian" | "radians" => Some(AngleUnit::Radians),
        _ => None,
    }
}

/// Undoes what word processors, forums and other keyboards do to a character.
pub fn plain_character(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' => '-',
        '“' | '”' | '„' => '"',
        '‘' | '’' => '\'',
        '×' | '·' => '*',
        'º' | '˚' => '°',
        '\u{feff}' | '\u{200b}' | '`' | '…' => ' ',
        // Full-width forms.
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    }
}

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '$'
}

/// Whether a `list` of names with spaces between them has this one.
pub fn is_listed(name: &str, list: &str) -> bool {
    list.split_whitespace().any(|own| key_characters(own).eq(key_characters(name)))
}

/// The length in bytes of the start of `text` whose characters are all kept.
pub fn length_while(text: &str, keep: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keep(c)).unwrap_or(text.len())
}

/// The start of the user's text, short enough for a message.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 60;
    let start = &text[..text.floor_char_boundary(LENGTH)];
    if start.len() < text.len() { format!("{start}…") } else { text.into() }
}
