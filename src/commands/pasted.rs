//! A rotation given on the command line or on standard input.

use super::usage;
use crate::paste::{MAX_BYTES, ReadError};
use crate::rotation::Convention;
use crate::text::decode;
use anyhow::{Context, Result};
use std::io::Read;

pub fn help() -> String {
    format!(
        "A TEXT is pasted as it is, in quotes: code, a log line, a transform or bare numbers. \
         A lone - reads standard input.\n\
         Engines: {}.\n\
         Modifiers follow a name, with commas: camera, asset, wxyz, xyzw, radians, degrees, transposed, \
         or an order of turns, as in threejs,YXZ.",
        Convention::names()
    )
}

/// The text of an `argument`, or of standard input if the argument is `-`.
pub fn text(argument: &str) -> Result<String> {
    if argument == "-" { standard_input() } else { Ok(argument.into()) }
}

fn standard_input() -> Result<String> {
    // UTF-16 takes two bytes for each of the limit's, and two for its mark.
    let limit = 2 * MAX_BYTES + 2;
    let mut bytes = Vec::new();
    std::io::stdin()
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)
        .context("cannot read standard input")?;
    if bytes.len() > limit {
        return Err(usage(ReadError::TooLong));
    }
    Ok(decode(&bytes).into())
}
