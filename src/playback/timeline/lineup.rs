//! Which spin modes are on screen.

use crate::sim::Mode;

/// The modes shown side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lineup {
    /// The mode whose state the others start from. It is always shown.
    pub lead: Mode,
    shown: [bool; 3],
}

impl Lineup {
    pub fn single(lead: Mode) -> Self {
        Self { lead, shown: Mode::ALL.map(|mode| mode == lead) }
    }

    /// Two panes: `lead` beside quaternion mode, or beside Euler mode if `lead` is quaternion mode.
    pub fn split(lead: Mode) -> Self {
        Self::single(lead)
            .with(if lead == Mode::Quaternion { Mode::Euler } else { Mode::Quaternion }, true)
    }

    /// Shows or hides a mode. The only mode on screen cannot be hidden.
    pub fn with(self, mode: Mode, shown: bool) -> Self {
        let mut changed = self;
        changed.shown[mode as usize] = shown;
        let lead = Some(self.lead).filter(|&lead| changed.shows(lead)).or(changed.modes().next());
        lead.map_or(self, |lead| Self { lead, ..changed })
    }

    pub fn with_all(self, modes: &[Mode]) -> Self {
        modes.iter().fold(self, |lineup, &mode| lineup.with(mode, true))
    }

    /// The lineup that the Tab key switches to: from a split view to one pane, and then between Euler
    /// and quaternion modes.
    pub fn compared(self) -> Self {
        match (self.lead, self.is_split()) {
            (Mode::Euler, true) | (Mode::Quaternion, false) => Self::single(Mode::Euler),
            _ => Self::single(Mode::Quaternion),
        }
    }

    /// Every pane moves on to the next mode.
    pub fn next(self) -> Self {
        let [euler, quaternion, rigid] = self.shown;
        Self { lead: self.lead.next(), shown: [rigid, euler, quaternion] }
    }

    pub fn shows(self, mode: Mode) -> bool {
        self.shown[mode as usize]
    }

    pub fn is_split(self) -> bool {
        self.modes().count() > 1
    }

    pub fn modes(self) -> impl Iterator<Item = Mode> {
        Mode::ALL.into_iter().filter(move |&mode| self.shows(mode))
    }
}
