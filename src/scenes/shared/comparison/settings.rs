//! How a comparison starts, and the flags that set that.

use crate::playback::timeline::{Choices, DEFAULT_BUDGET, Lineup, Recording};
use crate::rotation::Convention;
use crate::scenes::shared::flags::{Output, one_of};
use crate::scenes::shared::values;
use crate::sim::{Mode, Settings};
use clap::builder::TypedValueParser;

#[derive(Clone)]
pub struct ComparisonSettings {
    /// What the controls show now.
    pub choices: Choices,
    /// How the user came to that, and what they threw on the way.
    pub recording: Recording,
    /// The memory that rewinding may use, in bytes.
    pub history: usize,
    pub shows_axes: bool,
    pub shows_strobe: bool,
    /// The engine in whose terms the panel gives a piece's rotation.
    pub convention: Convention,
}

impl Default for ComparisonSettings {
    fn default() -> Self {
        Self {
            choices: Choices {
                lineup: Lineup::split(Mode::Quaternion),
                physics: Settings::default(),
            },
            recording: Recording::default(),
            history: DEFAULT_BUDGET,
            shows_axes: false,
            shows_strobe: false,
            convention: Convention::QUAKE,
        }
    }
}

impl ComparisonSettings {
    pub fn first_choices(&self) -> Choices {
        self.recording.first_choices(self.choices)
    }
}

#[derive(clap::Args)]
pub struct ComparisonFlags {
    /// How orientation is integrated [default: quaternion]
    #[arg(long, value_parser = mode(), ignore_case = true)]
    mode: Option<Mode>,
    /// Shows two modes side by side; the window does so unless --mode, --count or --play is given
    #[arg(long)]
    split: bool,
    /// Shows this mode beside --mode; give it twice for all three
    #[arg(long, value_name = "MODE", value_parser = mode(), ignore_case = true)]
    beside: Vec<Mode>,
    /// The memory that rewinding may use [default: 256]
    #[arg(long, value_name = "MIB", value_parser = values::mebibytes)]
    history: Option<usize>,
    /// Draws spin axes and trails, as G does
    #[arg(long)]
    axes: bool,
    /// Draws the featured piece's past poses, as O does
    #[arg(long)]
    strobe: bool,
}

impl ComparisonFlags {
    /// The window is split unless a mode is named, or the scene wants one wide view.
    pub fn settings(&self, output: Output, is_wide: bool) -> ComparisonSettings {
        let lead = self.mode.unwrap_or(Mode::Quaternion);
        let is_split = self.split || (output == Output::Window && !is_wide && self.mode.is_none());
        let lineup = if is_split && self.beside.is_empty() {
            Lineup::split(lead)
        } else {
            Lineup::single(lead).with_all(&self.beside)
        };
        let history =
            self.history.map_or(DEFAULT_BUDGET, |mebibytes| mebibytes.saturating_mul(1 << 20));
        ComparisonSettings {
            choices: Choices { lineup, physics: Settings::default() },
            history: if output == Output::Forwards { 0 } else { history },
            shows_axes: self.axes,
            shows_strobe: self.strobe,
            ..ComparisonSettings::default()
        }
    }
}

fn mode() -> impl TypedValueParser<Value = Mode> {
    one_of(Mode::ALL.map(|mode| (mode.name(), mode)))
}
