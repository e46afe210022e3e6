//! The settings that the user has chosen in the panel. They act on the worlds, but do not rewind with them.

use super::lineup::Lineup;
use crate::sim::Settings;
use std::ops::RangeInclusive;

/// One of the physics sliders.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    Bounce,
    Lifetime,
    Force,
    Gravity,
}

impl Law {
    pub const ALL: [Self; 4] = [Self::Bounce, Self::Lifetime, Self::Force, Self::Gravity];

    /// The slider's key in a link's URL.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Bounce => "bounce",
            Self::Lifetime => "lifetime",
            Self::Force => "force",
            Self::Gravity => "gravity",
        }
    }

    pub fn range(self) -> RangeInclusive<f32> {
        match self {
            Self::Bounce => Settings::BOUNCE,
            Self::Lifetime => Settings::LIFETIME,
            Self::Force => Settings::FORCE,
            Self::Gravity => Settings::GRAVITY,
        }
    }

    pub fn field(self, physics: &mut Settings) -> &mut f32 {
        match self {
            Self::Bounce => &mut physics.bounce,
            Self::Lifetime => &mut physics.lifetime,
            Self::Force => &mut physics.force,
            Self::Gravity => &mut physics.gravity,
        }
    }

    pub fn value(self, mut physics: Settings) -> f32 {
        *self.field(&mut physics)
    }
}

/// A change of one control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Choice {
    Lineup(Lineup),
    Law(Law, f32),
    Autoplay(bool),
}

/// The state of all the controls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choices {
    pub lineup: Lineup,
    pub physics: Settings,
}

impl Choices {
    pub fn with(mut self, choice: Choice) -> Self {
        match choice {
            Choice::Lineup(lineup) => self.lineup = lineup,
            Choice::Law(law, value) => *law.field(&mut self.physics) = value,
            Choice::Autoplay(is_on) => self.physics.autoplay = is_on,
        }
        self
    }

    /// The changes that turn `other` into `self`.
    pub fn changes_from(self, other: Self) -> impl Iterator<Item = Choice> {
        let laws = Law::ALL.map(|law| Choice::Law(law, law.value(self.physics)));
        let rest = [Choice::Autoplay(self.physics.autoplay), Choice::Lineup(self.lineup)];
        laws.into_iter().chain(rest).filter(move |&choice| other.with(choice) != other)
    }
}
