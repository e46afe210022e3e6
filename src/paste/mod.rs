//! Reads a rotation that someone typed or pasted, and says what went wrong with it.
//!
//! [`code`] runs source code, strictly, as its engine would. [`data`] reads printouts, logs, scene
//! files and bare numbers, leniently. All that either knows of an engine is in its file in [`engines`].

pub mod code;
mod context;
mod data;
pub mod diagnose;
pub mod engines;
mod error;
pub mod euler;
pub mod lexer;
mod matrix;
pub mod names;
pub mod number;
mod read;
mod reading;
mod report;
mod span;
pub mod steps;
pub mod vocabulary;
mod writing;

#[cfg(test)]
mod tests;

use context::{Context, UNIT_TOLERANCE};
pub use data::Form;
pub use error::{MAX_BYTES, ReadError};
use error::{MAX_DEPTH, Result};
use euler::{Angles, Scheme, Sequence, is_order};
use matrix::{Layout, ORTHOGONAL_TOLERANCE, axis_lengths, decompose};
use number::{Number, length_of_number, rounding, starts_number};
pub use read::{engine_of, read};
use reading::direction;
pub use reading::{Reading, Written};
pub use report::Report;
pub use span::Span;
use steps::{Space, Step};
pub use steps::{Turn, turns};
