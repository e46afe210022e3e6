//! A recording as the text of a link: `start,gravity,800,t60,burst,t90,gravity,200,t91,210`.
//!
//! Each action is its tick after a `t`, a name, and any values. A name that repeats is left out.

use crate::game::weapon::{Trigger, Weapon};
use crate::playback::timeline::{Choice, Event, Law, Lineup, Recording};
use crate::scenes::shared::values;
use crate::sim::{Command, Gun, Level, Mode, RATE};
use glam::{Vec2, Vec3};
use std::collections::BTreeMap;

/// The text is cut short after this many bytes, so that a link can still be pasted anywhere.
const MAX_BYTES: usize = 3000;
const START: &str = "start";
/// The events that have no values.
const PLAIN: [(&str, Event); 3] = [
    ("burst", Event::BurstFigure),
    ("machinegun", Event::Command(Command::Fire(Gun::Machinegun))),
    ("shotgun", Event::Command(Command::Fire(Gun::Shotgun))),
];

const SHOTS: [(&str, Weapon); 3] =
    [("bullet", Weapon::Machinegun), ("buckshot", Weapon::Shotgun), ("rocket", Weapon::Rocket)];

#[derive(Default)]
pub struct Written {
    pub text: String,
    /// The tick of the first event that there was no room for.
    pub cut_at: Option<u32>,
    last_name: &'static str,
}

impl Written {
    /// `time` is its tick after a `t`, or [`START`].
    fn add(&mut self, time: &str, event: Event) {
        let (name, values) = words(event);
        let is_repeat = std::mem::replace(&mut self.last_name, name) == name;
        for word in [time, if is_repeat { "" } else { name }, &values] {
            if !word.is_empty() {
                self.text += if self.text.is_empty() { "" } else { "," };
                self.text += word;
            }
        }
    }
}

pub fn write(recording: &Recording) -> Written {
    let mut written = Written::default();
    recording.start.iter().for_each(|&choice| written.add(START, Event::Choose(choice)));
    let mut events = recording.events.iter().peekable();
    while let Some(&(tick, event)) = events.next_if(|_| written.text.len() < MAX_BYTES) {
        written.add(&format!("t{tick}"), event);
    }
    let Some(&&(tick, _)) = events.peek() else { return written };
    written.cut_at = Some(tick);
    // The controls must still end up as they are now.
    let choices = events.map(|&(_, event)| event).filter(Event::is_choice);
    let last_of_each: BTreeMap<&str, Event> =
        choices.map(|event| (words(event).0, event)).collect();
    last_of_each.into_values().for_each(|event| written.add(&format!("t{tick}"), event));
    written
}

/// An event's name, and its values with commas between them.
fn words(event: Event) -> (&'static str, String) {
    match event {
        Event::Choose(Choice::Lineup(lineup)) => ("modes", write_modes(lineup)),
        Event::Choose(Choice::Law(law, value)) => (law.name(), value.to_string()),
        Event::Choose(Choice::Autoplay(is_on)) => ("autoplay", values::switch_name(is_on)),
        Event::Command(Command::Explode(at)) => ("gibs", values::with_commas(&at.to_array())),
        Event::Fire(Trigger { weapon, eye, angles, velocity }) => {
            let numbers = [&eye.to_array()[..], &angles.to_array(), &velocity.to_array()].concat();
            let count = if velocity == Vec3::ZERO { 5 } else { 8 };
            (SHOTS[weapon as usize].0, values::with_commas(&numbers[..count]))
        }
        Event::Command(_) | Event::BurstFigure => {
            let plain = PLAIN.iter().find(|(_, plain)| *plain == event);
            (plain.expect("a scene gives no other command").0, String::new())
        }
    }
}

pub fn read(text: &str) -> Result<Recording, String> {
    if text.len() > 2 * MAX_BYTES {
        return Err(format!("it is over the limit of {} bytes", 2 * MAX_BYTES));
    }
    let tick_of = |word: &str| word.strip_prefix('t')?.parse::<u32>().ok();
    let all: Vec<&str> = text.split(',').collect();
    let mut recording = Recording::default();
    let mut name = "";
    for action in all.chunk_by(|_, next| *next != START && tick_of(next).is_none()) {
        let mut values = &action[1..];
        if let Some((first, rest)) = values.split_first().filter(|(first, _)| is_name(first)) {
            (name, values) = (first, rest);
        }
        let event = read_event(name, &values.join(",")).map_err(|cause| {
            format!("in action {}, {cause}", 1 + recording.start.len() + recording.events.len())
        })?;
        let earliest = recording.events.last().map_or(0, |&(tick, _)| tick);
        let ticks = earliest..=values::MAX_SECONDS as u32 * RATE;
        match (tick_of(action[0]), event) {
            (Some(tick), _) if ticks.contains(&tick) => recording.events.push((tick, event)),
            (None, Event::Choose(choice)) if action[0] == START => recording.start.push(choice),
            _ => {
                return Err(
                    "each action must start with its tick, such as t120, and be in order".into()
                );
            }
        }
    }
    Ok(recording)
}

fn is_name(word: &str) -> bool {
    ["modes", "autoplay", "gibs"].contains(&word)
        || Law::ALL.iter().any(|law| law.name() == word)
        || SHOTS.iter().any(|(name, _)| *name == word)
        || PLAIN.iter().any(|(name, _)| *name == word)
}

fn read_event(name: &str, text: &str) -> Result<Event, String> {
    if let Some(law) = Law::ALL.into_iter().find(|law| law.name() == name) {
        return Ok(Event::Choose(Choice::Law(law, read_law(law, text)?)));
    }
    if let Ok(weapon) = values::choice(&SHOTS, name) {
        let standing_still = if text.split(',').count() == 5 { ",0,0,0" } else { "" };
        let numbers: [f32; 8] =
            values::numbers(&format!("{text}{standing_still}"), Level::MAX_COORDINATE)?;
        let (eye, angles, velocity) = (
            Vec3::from_slice(&numbers),
            Vec2::from_slice(&numbers[3..]),
            Vec3::from_slice(&numbers[5..]),
        );
        return Ok(Event::Fire(Trigger { weapon, eye, angles, velocity }));
    }
    Ok(match name {
        "modes" => Event::Choose(Choice::Lineup(read_modes(text)?)),
        "autoplay" => Event::Choose(Choice::Autoplay(values::switch(text)?)),
        "gibs" => Event::Command(Command::Explode(Vec3::from(values::numbers(
            text,
            Level::MAX_COORDINATE,
        )?))),
        _ => values::choice(&PLAIN, name)
            .ok()
            .filter(|_| text.is_empty())
            .ok_or("expected a name such as burst, gibs, modes or gravity")?,
    })
}

pub fn read_law(law: Law, text: &str) -> Result<f32, String> {
    values::between(text, *law.range().start(), *law.range().end(), "a number")
}

/// The first mode leads.
pub fn read_modes(text: &str) -> Result<Lineup, String> {
    let named = Mode::ALL.map(|mode| (mode.name(), mode));
    let modes = text.split(',').map(|name| values::choice(&named, name));
    let modes: Vec<Mode> = modes.collect::<Result<_, _>>()?;
    Ok(Lineup::single(modes[0]).with_all(&modes))
}

pub fn write_modes(lineup: Lineup) -> String {
    let others = lineup.modes().filter(|&mode| mode != lineup.lead);
    std::iter::once(lineup.lead).chain(others).map(Mode::name).collect::<Vec<_>>().join(",")
}
