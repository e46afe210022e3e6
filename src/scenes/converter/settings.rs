//! What the converter is asked, and the link keys that set that.

use super::field::{engine_of_got, engine_shown_by};
use crate::paste::{Form, MAX_BYTES};
use crate::rotation::Convention;
use crate::scenes::shared::{Key, Orbit, values};
use crate::scenes::{Action, Control, Import, Scene, Settings};
use glam::Vec3;

const FORMS: [(&str, Form); 4] = [
    ("euler", Form::Euler),
    ("quat", Form::Quat),
    ("axis-angle", Form::AxisAngle),
    ("matrix", Form::Matrix),
];

#[derive(Clone)]
pub struct ConverterSettings {
    pub(super) from: Convention,
    pub(super) to: Convention,
    /// What bare numbers are, if the user has said.
    pub(super) form: Option<Form>,
    pub(super) expected: String,
    pub(super) got: String,
    /// The engine of `got`, where its text and the other two engines are not to decide that.
    pub(super) got_from: Option<Convention>,
    /// How many of the code's turns have been made, if the user has stopped at one.
    pub(super) step: Option<usize>,
    pub(super) orbit: Orbit,
}

impl Default for ConverterSettings {
    fn default() -> Self {
        Self {
            from: Convention::UNREAL,
            to: Convention::UNITY,
            form: None,
            expected: "(Pitch=20, Yaw=-40, Roll=30)".into(),
            got: String::new(),
            got_from: None,
            step: None,
            orbit: Orbit::new(Vec3::Z * 0.2, 1.75, 8.0, 118.0, 24.0),
        }
    }
}

impl Settings for ConverterSettings {
    type Flags = ();

    const HAS_CLOCK: bool = false;

    const CONTROLS: &'static [Control] = &[
        Control::gesture("Ctrl+V", "paste a rotation or code").in_legend(),
        Control::key(",", Action::StepBack, "turn before").in_legend(),
        Control::key(".", Action::StepForward, "next turn").in_legend(),
        Control::key("R", Action::Restart, "play the turns"),
        Control::LOOK.in_legend(),
        Control::ZOOM,
    ];

    const KEYS: &'static [Key<Self>] = &[
        Key {
            name: "from",
            read: |settings, text| values::engine(text).map(|engine| settings.from = engine),
            write: |settings| Some(settings.from.to_string()),
        },
        Key {
            name: "to",
            read: |settings, text| values::engine(text).map(|engine| settings.to = engine),
            write: |settings| Some(settings.to.to_string()),
        },
        Key {
            name: "form",
            read: |settings, text| {
                values::choice(&FORMS, text).map(|form| settings.form = Some(form))
            },
            write: |settings| values::name_of(&FORMS, settings.form?),
        },
        Key {
            name: "expected",
            read: |settings, text| rotation(text).map(|text| settings.expected = text),
            write: |settings| Some(settings.expected.clone()),
        },
        Key {
            name: "got",
            read: |settings, text| rotation(text).map(|text| settings.got = text),
            write: |settings| Some(settings.got.clone()).filter(|text| !text.is_empty()),
        },
        Key {
            name: "got-from",
            read: |settings, text| {
                values::engine(text).map(|engine| settings.got_from = Some(engine))
            },
            write: |settings| settings.got_from.map(|engine| engine.to_string()),
        },
        Key {
            name: "step",
            read: |settings, text| {
                values::between(text, 0, 1000, "a whole number")
                    .map(|step| settings.step = Some(step))
            },
            write: |settings| settings.step.map(|step| step.to_string()),
        },
    ];

    /// If a pasted text says which engine it is from, that engine is chosen. "What I got" keeps its own.
    fn take(&mut self, import: &Import) -> bool {
        let Import::Text(text) = import else { return false };
        self.expected = text.trim().into();
        self.step = None;
        let from = engine_shown_by(&self.expected, &self.from);
        if self.got.trim().is_empty() {
            self.form = None;
        } else if from != self.from {
            self.got_from.get_or_insert(engine_of_got(&self.got, &self.from, &self.to));
        }
        self.from = from;
        true
    }

    fn open(self) -> Box<dyn Scene> {
        super::open(self)
    }
}

fn rotation(text: &str) -> Result<String, String> {
    if text.len() > MAX_BYTES {
        return Err(format!("it is over the limit of {} KiB", MAX_BYTES >> 10));
    }
    Ok(text.into())
}
