//! A recording as the text of a link: `start,gravity,800,t60,burst,t90,gravity,200,t91,210`.
//!
//! Each action is its tick after a `t`, a name, and any values. A name that repeats is left out. A long
//! text is compressed. If even that is too long, its oldest actions give way to the game's carryover.

mod words;

pub use words::{read_law, read_modes, write_modes};

use crate::playback::timeline::{CHECKPOINT_INTERVAL, Choice, Event, Recording};
use crate::scenes::shared::values;
use crate::sim::RATE;
use base64::Engine;
use base64::alphabet::Alphabet;
use base64::engine::{GeneralPurpose, general_purpose::NO_PAD};
use miniz_oxide::{deflate, inflate};
use std::collections::BTreeMap;

/// A text that is longer than this many bytes is compressed.
const MAX_PLAIN_BYTES: usize = 1000;
/// With the other keys and a site's address, a link is then at most 8 kB.
const MAX_BYTES: usize = 7000;
/// No more events than this are written, however well they compress, and no more text than this is read.
const MAX_EVENTS: usize = 1500;
const MAX_UNPACKED_BYTES: usize = 256 << 10;
const START: &str = "start";
/// What a compressed text begins with. The rest is a raw deflate stream in base 64.
const PACKED: &str = "packed,";
/// Its last two digits are the marks that a link need not escape.
const BASE_64: GeneralPurpose =
    match Alphabet::new("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-.") {
        Ok(alphabet) => GeneralPurpose::new(&alphabet, NO_PAD),
        Err(_) => panic!("the alphabet has 64 different digits"),
    };

pub struct Written {
    pub text: String,
    /// If there was no room for the earliest events, the tick of the first that was kept.
    pub resumes_at: Option<u32>,
}

pub fn write(recording: &Recording) -> Written {
    let Recording { start, events, past, checkpoints } = recording;
    if events.len() <= MAX_EVENTS {
        let text = plain_or_packed(start, events);
        if text.len() <= MAX_BYTES {
            return Written { text, resumes_at: None };
        }
    }
    // The moment that is shown matters most, so any future goes first, and then the oldest of the past.
    let mut kept = MAX_EVENTS - 4 * CHECKPOINT_INTERVAL;
    loop {
        let checkpoint = past.saturating_sub(kept).div_ceil(CHECKPOINT_INTERVAL);
        let (dropped, latest) =
            events[..*past].split_at((checkpoint * CHECKPOINT_INTERVAL).min(*past));
        let resumes_at = latest.first().map(|&(tick, _)| tick).filter(|_| !dropped.is_empty());
        let carryover = checkpoints.get(checkpoint).into_iter().flat_map(|it| it.iter());
        let resumed = carryover.filter_map(|&part| Some((resumes_at?, Event::Resume(part))));
        let events: Vec<_> = resumed.chain(latest.iter().copied()).collect();
        let text = plain_or_packed(&choices_after(start, dropped), &events);
        if text.len() <= MAX_BYTES {
            return Written { text, resumes_at };
        }
        kept = latest.len() * (MAX_BYTES - MAX_BYTES / 50) / text.len();
    }
}

/// The last value of each control that is set at the `start` or by one of the `events`.
fn choices_after(start: &[Choice], events: &[(u32, Event)]) -> Vec<Choice> {
    let later = events.iter().filter_map(|&(_, event)| event.choice());
    let named = start.iter().copied().chain(later).map(|choice| (words::name_of(choice), choice));
    BTreeMap::from_iter(named).into_values().collect()
}

fn plain_or_packed(start: &[Choice], events: &[(u32, Event)]) -> String {
    if events.len() < MAX_PLAIN_BYTES / 3 {
        let plain = text(start, events, |tick, _| format!("t{tick}"));
        if plain.len() <= MAX_PLAIN_BYTES {
            return plain;
        }
    }
    // The time since the last action repeats, and so compresses far better than the tick.
    let text = text(start, events, |tick, last| format!("d{}", tick - last));
    format!("{PACKED}{}", BASE_64.encode(deflate::compress_to_vec(text.as_bytes(), 6)))
}

/// `time` gives the word for an event's tick, from that tick and the tick of the event before.
fn text(start: &[Choice], events: &[(u32, Event)], time: impl Fn(u32, u32) -> String) -> String {
    let start = start.iter().map(|&choice| (START.into(), Event::Choose(choice)));
    let earlier = [0].into_iter().chain(events.iter().map(|&(tick, _)| tick));
    let events = events.iter().zip(earlier).map(|(&(tick, event), last)| (time(tick, last), event));
    let (mut all, mut last_name) = (Vec::new(), "");
    for (time, event) in start.chain(events) {
        let (name, values) = words::write(event);
        all.push(time);
        if std::mem::replace(&mut last_name, name) != name {
            all.push(name.into());
        }
        all.extend(Some(values).filter(|values| !values.is_empty()));
    }
    all.join(",")
}

pub fn read(text: &str) -> Result<Recording, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("it is over the limit of {MAX_BYTES} bytes"));
    }
    let Some(packed) = text.strip_prefix(PACKED) else { return read_plain(text) };
    let unpack = || {
        let bytes = inflate::decompress_to_vec_with_limit(
            &BASE_64.decode(packed).ok()?,
            MAX_UNPACKED_BYTES,
        );
        String::from_utf8(bytes.ok()?).ok()
    };
    read_plain(&unpack().ok_or("it is damaged, or was cut short when the link was copied")?)
}

fn read_plain(text: &str) -> Result<Recording, String> {
    let tick_of = |word: &str, last: u32| match word.split_at_checked(1)? {
        ("t", tick) => tick.parse().ok(),
        ("d", delay) => last.checked_add(delay.parse().ok()?),
        _ => None,
    };
    let all: Vec<&str> = text.split(',').collect();
    let mut recording = Recording::default();
    let mut name = "";
    for action in all.chunk_by(|_, next| *next != START && tick_of(next, 0).is_none()) {
        let mut values = &action[1..];
        if let Some((first, rest)) = values.split_first().filter(|(first, _)| words::is_name(first))
        {
            (name, values) = (first, rest);
        }
        let event = words::read(name, &values.join(",")).map_err(|cause| {
            format!("in action {}, {cause}", 1 + recording.start.len() + recording.events.len())
        })?;
        let earliest = recording.events.last().map_or(0, |&(tick, _)| tick);
        let ticks = earliest..=values::MAX_SECONDS as u32 * RATE;
        match (tick_of(action[0], earliest), event.choice()) {
            (Some(tick), _) if ticks.contains(&tick) => recording.events.push((tick, event)),
            (None, Some(choice)) if action[0] == START => recording.start.push(choice),
            _ => {
                return Err(
                    "each action must start with its tick, such as t120, and be in order".into()
                );
            }
        }
    }
    if recording.events.len() > 2 * MAX_EVENTS {
        return Err(format!("it has more than {} actions", 2 * MAX_EVENTS));
    }
    recording.past = recording.events.len();
    Ok(recording)
}
