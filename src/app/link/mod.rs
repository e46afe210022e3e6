//! Links: the state of the program, as the keys after the `#` of an address.
//!
//! They are kept on forums for years, so a key never changes its meaning or its default.

mod keys;
#[cfg(test)]
mod tests;

use crate::model::FigureModel;
use crate::playback::timeline::Lineup;
use crate::scenes::{Options, SCENES, index_of};
use crate::sim::Mode;
use crate::text::printable;
use keys::{KEYS, Key};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use std::fmt;

/// Brackets, stars and the like are escaped too, or a forum's markup would end the link at them.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b',');
const MAX_NOTES: usize = 6;
/// A note quotes this many characters at most.
const MAX_QUOTE: usize = 40;

#[derive(Clone)]
pub struct Link {
    pub options: Options,
    /// In simulated seconds.
    pub time: f64,
    pub is_paused: bool,
    /// What was wrong with the address that it was read from.
    pub notes: Vec<String>,
}

impl Default for Link {
    fn default() -> Self {
        let options = Options {
            lineup: Lineup::split(Mode::Quaternion),
            figure: Some(FigureModel::soldier()),
            is_directed: true,
            ..Options::default()
        };
        Self { options, time: 0.0, is_paused: false, notes: Vec::new() }
    }
}

impl Link {
    /// Reads a whole address, or its keys alone. What is wrong in it gets a note and the default.
    pub fn read(address: &str) -> Self {
        let address = address.trim();
        let is_whole = address.split_once("://").is_some_and(|(scheme, _)| !scheme.contains('='));
        let bare = if is_whole { (address, "") } else { ("", address) };
        let (site, pairs) = address.split_once('#').unwrap_or(bare);
        let mut link = Self::default();
        if pairs.is_empty() && site.contains("?scene=") {
            link.note("A link's keys go after a #, not a ?.".into());
        }
        let mut given: Vec<&Key> = Vec::new();
        for pair in pairs.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            match KEYS.iter().find(|key| key.name == name) {
                None => link.note(format!("The link has an unknown key, {}.", quoted(name))),
                Some(_) if given.iter().any(|key| key.name == name) => {
                    link.note(format!("The link gives {name} twice. The first is used."))
                }
                Some(key) => {
                    given.push(key);
                    link.read_value(key, value);
                }
            }
        }
        if given.iter().all(|key| key.name != "scene") {
            let implied = given.iter().find_map(|key| key.only_scene().and_then(index_of));
            link.options.scene = implied.unwrap_or_default();
        }
        link
    }

    fn read_value(&mut self, key: &Key, encoded: &str) {
        let name = key.name;
        // That is how forms and most libraries write a space, but in a rotation it could be a sum.
        if encoded.contains('+') && matches!(name, "expected" | "got") {
            self.note(format!("Each + in the link's {name} was read as a space. A plus is %2B."));
        }
        let spaced = encoded.replace('+', " ");
        let outcome = match percent_decode_str(&spaced).decode_utf8() {
            Ok(text) => (key.read)(self, &text),
            Err(_) => Err("it is not UTF-8".into()),
        };
        if let Err(cause) = outcome {
            let value = quoted(&percent_decode_str(&spaced).decode_utf8_lossy());
            self.note(format!("The link's {name}, {value}, was left at its default: {cause}."));
        }
    }

    fn note(&mut self, text: String) {
        match self.notes.len() {
            ..MAX_NOTES => self.notes.push(text),
            MAX_NOTES => self.notes.push("More is wrong with the link.".into()),
            _ => {}
        }
    }
}

/// Its keys, without the `#`.
impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scene = SCENES[self.options.scene].name;
        let pair = |key: &Key| {
            Some(format!("{}={}", key.name, utf8_percent_encode(&(key.write)(self)?, ESCAPED)))
        };
        let pairs: Vec<_> = KEYS.iter().filter(|key| key.is_for(scene)).filter_map(pair).collect();
        f.write_str(&pairs.join("&"))
    }
}

fn quoted(text: &str) -> String {
    let start: String = text.chars().take(MAX_QUOTE).collect();
    format!("“{}{}”", printable(&start), if start.len() < text.len() { "…" } else { "" })
}
