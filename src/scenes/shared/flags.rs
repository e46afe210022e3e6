//! What a scene needs to read its flags.

use crate::model::{self, Disk, Model, Progress};
use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::Path;

/// What a scene is told of the command that it was started by.
pub struct Invocation {
    pub output: Output,
    /// Whether this is the scene to show first.
    pub is_shown: bool,
    /// What the scene wants the user told.
    pub notes: Vec<String>,
    pub progress: Progress,
}

/// What a command does with a scene.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// Shows it in the window, which starts livelier than the others do.
    Window,
    /// Draws or prints it going forwards, so that it needs no history.
    Forwards,
    Backwards,
}

/// A mistake on the command line that clap cannot see. It gives exit status 2.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(String);

pub fn usage(message: impl ToString) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Gives `model` the clips of the file that `--clips` names, and finds the one that `--clip` names.
pub fn choose_clips(
    model: &mut Model,
    clips: Option<&Path>,
    clip: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Option<usize>> {
    if let Some(path) = clips {
        let lender = model::load(&Disk, path).context("--clips takes a file with clips")?;
        let (with_clips, note) = model.with_clips_of(&lender)?;
        *model = with_clips;
        notes.push(note);
    }
    clip.map(|name| model.find_clip(name)).transpose().map_err(usage)
}

/// A parser for a flag that takes one of these names, which the help then lists.
pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(name, _)| name))
        .try_map(move |typed| super::values::choice(&choices, &typed))
}
