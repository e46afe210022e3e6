//! The name and the values of each action in a link.

use crate::game::weapon::{Trigger, Weapon};
use crate::game::{Carryover, Condition, Flinch, Rocket, Stroke};
use crate::playback::timeline::{Choice, Event, Law, Lineup};
use crate::scenes::shared::values;
use crate::sim::{Command, Gun, Level, Mode, RATE};
use glam::{Vec2, Vec3};

/// The events that have no values.
const PLAIN: [(&str, Event); 3] = [
    ("burst", Event::BurstFigure),
    ("machinegun", Event::Command(Command::Fire(Gun::Machinegun))),
    ("shotgun", Event::Command(Command::Fire(Gun::Shotgun))),
];

const SHOTS: [(&str, Weapon); 4] = [
    ("bullet", Weapon::Machinegun),
    ("buckshot", Weapon::Shotgun),
    ("rocket", Weapon::Rocket),
    ("slash", Weapon::Blade),
];
/// The names that are in neither of those tables, and are not of a slider.
const OTHERS: [&str; 7] = ["modes", "autoplay", "gibs", "slice", "resume", "body", "flying"];

pub fn name_of(choice: Choice) -> &'static str {
    match choice {
        Choice::Lineup(_) => "modes",
        Choice::Law(law, _) => law.name(),
        Choice::Autoplay(_) => "autoplay",
    }
}

/// An event's name, and its values with commas between them.
pub fn write(event: Event) -> (&'static str, String) {
    let joined = |parts: &[&[f32]]| values::with_commas(&parts.concat());
    match event {
        Event::Choose(choice @ Choice::Lineup(lineup)) => (name_of(choice), write_modes(lineup)),
        Event::Choose(choice @ Choice::Law(_, value)) => (name_of(choice), value.to_string()),
        Event::Choose(choice @ Choice::Autoplay(is_on)) => {
            (name_of(choice), values::switch_name(is_on))
        }
        Event::Command(Command::Explode(at)) => ("gibs", joined(&[at.as_ref()])),
        Event::Fire(Trigger { weapon, eye, angles, velocity }) => {
            let velocity: &[f32] = if velocity == Vec3::ZERO { &[] } else { velocity.as_ref() };
            (SHOTS[weapon as usize].0, joined(&[eye.as_ref(), angles.as_ref(), velocity]))
        }
        Event::Slice(Stroke { eye, ends: [start, end] }) => {
            ("slice", joined(&[eye.as_ref(), start.as_ref(), end.as_ref()]))
        }
        Event::Resume(Carryover::Actions(count)) => ("resume", count.to_string()),
        Event::Resume(Carryover::Body(condition)) => ("body", write_condition(&condition)),
        Event::Resume(Carryover::Rocket(Rocket { position, direction, fired })) => {
            ("flying", format!("{fired},{}", joined(&[position.as_ref(), direction.as_ref()])))
        }
        Event::Command(_) | Event::BurstFigure => {
            let plain = PLAIN.iter().find(|(_, plain)| *plain == event);
            (plain.expect("a scene gives no other command").0, String::new())
        }
    }
}

pub fn is_name(word: &str) -> bool {
    OTHERS.contains(&word)
        || Law::ALL.iter().any(|law| law.name() == word)
        || SHOTS.iter().any(|(name, _)| *name == word)
        || PLAIN.iter().any(|(name, _)| *name == word)
}

pub fn read(name: &str, text: &str) -> Result<Event, String> {
    if let Some(law) = Law::ALL.into_iter().find(|law| law.name() == name) {
        return Ok(Event::Choose(Choice::Law(law, read_law(law, text)?)));
    }
    if let Ok(weapon) = values::choice(&SHOTS, name) {
        let standing_still = if text.split(',').count() == 5 { ",0,0,0" } else { "" };
        let numbers: [f32; 8] = coordinates(&format!("{text}{standing_still}"))?;
        return Ok(Event::Fire(Trigger {
            weapon,
            eye: Vec3::from_slice(&numbers),
            angles: Vec2::from_slice(&numbers[3..]),
            velocity: Vec3::from_slice(&numbers[5..]),
        }));
    }
    Ok(match name {
        "modes" => Event::Choose(Choice::Lineup(read_modes(text)?)),
        "autoplay" => Event::Choose(Choice::Autoplay(values::switch(text)?)),
        "gibs" => Event::Command(Command::Explode(Vec3::from(coordinates(text)?))),
        "slice" => {
            let numbers: [f32; 7] = coordinates(text)?;
            let ends = [3, 5].map(|first| Vec2::from_slice(&numbers[first..]));
            Event::Slice(Stroke { eye: Vec3::from_slice(&numbers), ends })
        }
        "resume" => Event::Resume(Carryover::Actions(whole(text, u32::MAX)?)),
        "body" => Event::Resume(Carryover::Body(read_condition(text)?)),
        "flying" => Event::Resume(Carryover::Rocket(read_rocket(text)?)),
        _ => values::choice(&PLAIN, name)
            .ok()
            .filter(|_| text.is_empty())
            .ok_or("expected a name such as burst, gibs, modes or gravity")?,
    })
}

fn coordinates<const N: usize>(text: &str) -> Result<[f32; N], String> {
    values::numbers(text, Level::MAX_COORDINATE)
}

fn whole(text: &str, most: u32) -> Result<u32, String> {
    values::between(text, 0, most, "a whole number")
}

fn tick(text: &str) -> Result<u32, String> {
    whole(text, 2 * values::MAX_SECONDS as u32 * RATE)
}

/// A tick that it lacks is left empty, and so are the last words of `lost` that have no bit set.
fn write_condition(condition: &Condition) -> String {
    let Condition { number, entered, last_hurt, flinch, trunk_hits, lost } = *condition;
    let or_empty = |tick: Option<u32>| tick.map(|tick| tick.to_string()).unwrap_or_default();
    let (hurt, flinched) = (or_empty(last_hurt), or_empty(flinch.map(|flinch| flinch.tick)));
    let heading = flinch.map_or(0, |flinch| flinch.heading);
    let used = lost.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1);
    let lost = lost[..used].iter().map(|word| format!(",{word}"));
    format!(
        "{number},{entered},{hurt},{flinched},{heading},{trunk_hits}{}",
        String::from_iter(lost)
    )
}

fn read_condition(text: &str) -> Result<Condition, String> {
    let words: Vec<&str> = text.split(',').collect();
    let [number, entered, hurt, flinched, heading, trunk_hits, ref given @ ..] = words[..] else {
        return Err("expected at least six values".into());
    };
    let optional_tick = |text: &str| (!text.is_empty()).then(|| tick(text)).transpose();
    let heading = values::between(heading, -180, 180, "a whole number")?;
    let mut lost = [0; Condition::WORDS];
    for (word, text) in lost.iter_mut().zip(given) {
        *word = whole(text, u32::MAX)?;
    }
    Ok(Condition {
        number: tick(number)?,
        entered: tick(entered)?,
        last_hurt: optional_tick(hurt)?,
        flinch: optional_tick(flinched)?.map(|tick| Flinch { tick, heading }),
        trunk_hits: values::between(trunk_hits, 0, u8::MAX, "a whole number")?,
        lost,
    })
}

fn read_rocket(text: &str) -> Result<Rocket, String> {
    let (fired, place) = text.split_once(',').unwrap_or_default();
    let numbers: [f32; 6] = coordinates(place)?;
    let direction = Some(Vec3::from_slice(&numbers[3..])).filter(|it| it.is_normalized());
    Ok(Rocket {
        position: Vec3::from_slice(&numbers),
        direction: direction.ok_or("a rocket's direction must have a length of 1")?,
        fired: tick(fired)?,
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
