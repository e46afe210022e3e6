//! How the spin scene starts, and the flags and link keys that set that.

use super::{Spin, body, floating};
use crate::game::Game;
use crate::playback::timeline::{Choice, Event, Recording};
use crate::scenes::shared::Key;
use crate::scenes::shared::comparison::keys::{self, HasComparison};
use crate::scenes::shared::comparison::{ComparisonFlags, ComparisonSettings};
use crate::scenes::shared::flags::{Invocation, usage};
use crate::scenes::shared::values::{self, between};
use crate::scenes::{Control, Scene, Settings};
use clap::ArgAction;
use glam::Vec3;

/// In rad/s, about each axis. Faster, a step would turn the body by more than a third of a turn.
pub const MAX_SPIN: f32 = 150.0;

#[derive(Clone)]
pub struct SpinSettings {
    pub(super) comparison: ComparisonSettings,
    /// In rad/s.
    pub(super) spin: Option<Vec3>,
    /// The principal moments of a box, in place of the T-handle.
    pub(super) inertia: Option<Vec3>,
}

impl Default for SpinSettings {
    fn default() -> Self {
        let comparison = ComparisonSettings { shows_axes: true, ..ComparisonSettings::default() };
        Self { comparison, spin: None, inertia: None }
    }
}

impl HasComparison for SpinSettings {
    fn comparison(&self) -> &ComparisonSettings {
        &self.comparison
    }

    fn comparison_mut(&mut self) -> &mut ComparisonSettings {
        &mut self.comparison
    }
}

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    comparison: ComparisonFlags,
    /// The body's angular velocity, in rad/s [default: 3 4 5]
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"], action = ArgAction::Set, value_parser = spin)]
    spin: Option<Vec<f32>>,
    /// The body's principal moments of inertia [default: a T-handle's]
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"], action = ArgAction::Set, value_parser = moment)]
    inertia: Option<Vec<f32>>,
}

impl Settings for SpinSettings {
    type Flags = Flags;

    const KEYS: &'static [Key<Self>] = &[
        Key::MODES,
        Key {
            name: "spin",
            read: |settings, text| vector(text, spin).map(|spin| settings.spin = Some(spin)),
            write: |settings| settings.spin.map(with_commas),
        },
        Key {
            name: "inertia",
            read: |settings, text| {
                settings.inertia = Some(check_moments("inertia", vector(text, moment)?)?);
                Ok(())
            },
            write: |settings| settings.inertia.map(with_commas),
        },
        Key::AXES,
        Key::STROBE,
        Key::CONVENTION,
        Key {
            read: |settings, text| {
                let mut read = settings.clone();
                (Key::ACTIONS.read)(&mut read, text)?;
                let Recording { start, events, .. } = &read.comparison.recording;
                let mut all = start
                    .iter()
                    .copied()
                    .map(Event::Choose)
                    .chain(events.iter().map(|&(_, event)| event));
                if !all.all(|event| matches!(event, Event::Choose(Choice::Lineup(_)))) {
                    return Err("in this scene only the modes can change".into());
                }
                *settings = read;
                Ok(())
            },
            ..Key::ACTIONS
        },
    ];

    const CONTROLS: &'static [Control] = &[
        keys::COMPARE.in_legend(),
        keys::NEXT_MODE.in_legend(),
        keys::SPLIT.in_legend(),
        keys::AXES.in_legend(),
        keys::STROBE,
        Control::LOOK.in_legend(),
        Control::ZOOM,
        Control::RESTART,
    ];

    fn from_flags(flags: Flags, invocation: &mut Invocation) -> anyhow::Result<Self> {
        let comparison = flags.comparison.settings(invocation.output, false);
        let inertia =
            flags.inertia.map(|parts| check_moments("--inertia", Vec3::from_slice(&parts)));
        Ok(Self {
            comparison: ComparisonSettings { shows_axes: true, ..comparison },
            spin: flags.spin.as_deref().map(Vec3::from_slice),
            inertia: inertia.transpose().map_err(usage)?,
        })
    }

    fn game(&self) -> Option<Game> {
        let (_, shape) = body(self);
        Some(floating(shape, self.comparison.first_choices().lineup.lead, self.spin))
    }

    fn open(self) -> Box<dyn Scene> {
        Box::new(Spin::new(self))
    }
}

fn spin(text: &str) -> Result<f32, String> {
    between(text, -MAX_SPIN, MAX_SPIN, "rad/s")
}

fn moment(text: &str) -> Result<f32, String> {
    between(text, 1e-6, 1e9, "a moment of inertia")
}

/// `name` is what the user knows the setting by.
fn check_moments(name: &str, moments: Vec3) -> Result<Vec3, String> {
    let (least, most) = (moments.min_element(), moments.max_element());
    // A flat plate is the limiting case, so rounding must not refuse it.
    if most > (moments.element_sum() - most) * 1.0001 {
        return Err(format!(
            "no real body has the {name} {moments}: each moment must be at most the sum of the other two"
        ));
    }
    if most > least * 1e4 {
        return Err(format!(
            "the moments in {name} must be within a factor of 10000 of each other"
        ));
    }
    Ok(moments)
}

fn vector(text: &str, part: fn(&str) -> Result<f32, String>) -> Result<Vec3, String> {
    values::list(text, part).map(Vec3::from)
}

fn with_commas(vector: Vec3) -> String {
    values::with_commas(&vector.to_array())
}
