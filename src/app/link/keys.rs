//! The table of a link's keys. docs/browser.md describes each.

use super::Link;
use crate::model::FigureModel;
use crate::playback::timeline::Lineup;
use crate::render::Quality;
use crate::rotation::Convention;
use crate::rotation::read::{Form, MAX_BYTES};
use crate::scenes::SCENES;
use crate::scenes::shared::values;
use crate::sim::Mode;
use glam::Vec3;

const VERSION: &str = "1";

const SWITCH: [(&str, bool); 2] = [("on", true), ("off", false)];
const FIGURES: [(&str, bool); 2] = [("builtin", true), ("none", false)];
const QUALITIES: [(&str, Quality); 2] = [("low", Quality::Low), ("high", Quality::High)];
const FORMS: [(&str, Form); 4] = [
    ("euler", Form::Euler),
    ("quat", Form::Quat),
    ("axis-angle", Form::AxisAngle),
    ("matrix", Form::Matrix),
];

enum Scenes {
    All,
    Only(&'static [&'static str]),
    AllBut(&'static str),
}

const ARENA: Scenes = Scenes::Only(&["arena"]);
const SPIN: Scenes = Scenes::Only(&["spin"]);
const CONVERT: Scenes = Scenes::Only(&["convert"]);
const MOVING: Scenes = Scenes::AllBut("convert");

pub struct Key {
    pub name: &'static str,
    scenes: Scenes,
    /// An error says what was wanted, and leaves the link as it was.
    pub read: fn(&mut Link, &str) -> Result<(), String>,
    /// Nothing if it need not be written.
    pub write: fn(&Link) -> Option<String>,
}

impl Key {
    pub fn is_for(&self, scene: &str) -> bool {
        match self.scenes {
            Scenes::All => true,
            Scenes::Only(names) => names.contains(&scene),
            Scenes::AllBut(name) => name != scene,
        }
    }

    pub fn only_scene(&self) -> Option<&'static str> {
        if let Scenes::Only([name]) = self.scenes { Some(name) } else { None }
    }
}

pub const KEYS: [Key; 19] = [
    Key {
        name: "scene",
        scenes: Scenes::All,
        read: |link, text| {
            let names: Vec<_> = SCENES.iter().map(|entry| entry.name).zip(0..).collect();
            choice(&names, text).map(|scene| link.options.scene = scene)
        },
        write: |link| Some(SCENES[link.options.scene].name.into()),
    },
    Key {
        name: "modes",
        scenes: Scenes::Only(&["arena", "spin"]),
        read: |link, text| lineup(text).map(|lineup| link.options.lineup = lineup),
        write: |link| {
            let lineup = link.options.lineup;
            let others = lineup.modes().filter(|&mode| mode != lineup.lead);
            let modes = std::iter::once(lineup.lead).chain(others);
            Some(modes.map(Mode::name).collect::<Vec<_>>().join(","))
        },
    },
    Key {
        name: "seed",
        scenes: ARENA,
        read: |link, text| values::seed(text).map(|seed| link.options.seed = seed),
        write: |link| Some(link.options.seed.to_string()),
    },
    Key {
        name: "time",
        scenes: MOVING,
        read: |link, text| values::seconds(text).map(|time| link.time = time),
        // Down to a microsecond. Rounding up could land in the next step.
        write: |link| Some(((link.time * 1e6 + 1e-3).floor() / 1e6).to_string()),
    },
    Key {
        name: "pause",
        scenes: MOVING,
        read: |link, text| choice(&SWITCH, text).map(|is_on| link.is_paused = is_on),
        write: |link| link.is_paused.then(|| "on".into()),
    },
    Key {
        name: "timescale",
        scenes: MOVING,
        read: |link, text| values::timescale(text).map(|x| link.options.timescale = Some(x)),
        write: |link| {
            let has_director =
                link.options.is_directed && SCENES[link.options.scene].name == "arena";
            link.options.timescale.filter(|&x| x != 1.0 || has_director).map(|x| x.to_string())
        },
    },
    Key {
        name: "count",
        scenes: ARENA,
        read: |link, text| values::count(text).map(|count| link.options.count = Some(count)),
        write: |link| link.options.count.map(|count| count.to_string()),
    },
    Key {
        name: "figure",
        scenes: ARENA,
        read: |link, text| {
            choice(&FIGURES, text).map(|has| link.options.figure = has.then(FigureModel::soldier))
        },
        write: |link| link.options.figure.is_none().then(|| "none".into()),
    },
    Key {
        name: "director",
        scenes: ARENA,
        read: |link, text| choice(&SWITCH, text).map(|is_on| link.options.is_directed = is_on),
        write: |link| (!link.options.is_directed).then(|| "off".into()),
    },
    Key {
        name: "blood",
        scenes: ARENA,
        read: |link, text| choice(&SWITCH, text).map(|is_on| link.options.has_blood = is_on),
        write: |link| (!link.options.has_blood).then(|| "off".into()),
    },
    Key {
        name: "spin",
        scenes: SPIN,
        read: |link, text| vector(text, values::spin).map(|spin| link.options.spin = Some(spin)),
        write: |link| link.options.spin.map(with_commas),
    },
    Key {
        name: "inertia",
        scenes: SPIN,
        read: |link, text| {
            let moments = values::check_moments("inertia", vector(text, values::moment)?)?;
            link.options.inertia = Some(moments);
            Ok(())
        },
        write: |link| link.options.inertia.map(with_commas),
    },
    Key {
        name: "from",
        scenes: CONVERT,
        read: |link, text| engine(text).map(|engine| link.options.conversion.from = engine),
        write: |link| Some(link.options.conversion.from.to_string()),
    },
    Key {
        name: "to",
        scenes: CONVERT,
        read: |link, text| engine(text).map(|engine| link.options.conversion.to = engine),
        write: |link| Some(link.options.conversion.to.to_string()),
    },
    Key {
        name: "form",
        scenes: CONVERT,
        read: |link, text| {
            choice(&FORMS, text).map(|form| link.options.conversion.form = Some(form))
        },
        write: |link| name_of(&FORMS, link.options.conversion.form?),
    },
    Key {
        name: "expected",
        scenes: CONVERT,
        read: |link, text| rotation(text).map(|text| link.options.conversion.expected = text),
        write: |link| Some(link.options.conversion.expected.clone()),
    },
    Key {
        name: "got",
        scenes: CONVERT,
        read: |link, text| rotation(text).map(|text| link.options.conversion.got = text),
        write: |link| Some(link.options.conversion.got.clone()).filter(|text| !text.is_empty()),
    },
    Key {
        name: "quality",
        scenes: Scenes::All,
        read: |link, text| {
            choice(&QUALITIES, text).map(|quality| link.options.quality = Some(quality))
        },
        write: |link| name_of(&QUALITIES, link.options.quality?),
    },
    // Last, so that a link never ends in a comma or a full stop, which a forum would leave out.
    Key {
        name: "v",
        scenes: Scenes::All,
        read: |_, text| match text {
            VERSION => Ok(()),
            _ => Err(format!("this Tumble reads version {VERSION}, and may show something else")),
        },
        write: |_| Some(VERSION.into()),
    },
];

fn choice<T: Copy>(choices: &[(&str, T)], text: &str) -> Result<T, String> {
    let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        format!("expected one of {}", names.join(", "))
    })
}

fn name_of<T: PartialEq>(choices: &[(&str, T)], value: T) -> Option<String> {
    choices.iter().find(|(_, choice)| *choice == value).map(|&(name, _)| name.into())
}

/// The first mode leads.
fn lineup(text: &str) -> Result<Lineup, String> {
    let choices = Mode::ALL.map(|mode| (mode.name(), mode));
    let modes: Vec<Mode> =
        text.split(',').map(|name| choice(&choices, name)).collect::<Result<_, _>>()?;
    Ok(modes.iter().fold(Lineup::single(modes[0]), |lineup, &mode| lineup.with(mode, true)))
}

fn vector(text: &str, part: fn(&str) -> Result<f32, String>) -> Result<Vec3, String> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [x, y, z] => Ok(Vec3::new(part(x)?, part(y)?, part(z)?)),
        _ => Err("expected three numbers with commas between them".into()),
    }
}

fn with_commas(Vec3 { x, y, z }: Vec3) -> String {
    format!("{x},{y},{z}")
}

fn engine(text: &str) -> Result<Convention, String> {
    // The error quotes the text, which must not fill the notice.
    if text.len() > 80 {
        return Err("expected an engine's name".into());
    }
    text.parse::<Convention>().map_err(|error| error.to_string())
}

fn rotation(text: &str) -> Result<String, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("it is over the limit of {} KiB", MAX_BYTES >> 10));
    }
    Ok(text.into())
}
