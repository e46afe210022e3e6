//! Reads a rotation that someone typed or pasted, and says what went wrong with it.
//!
//! [`code`] runs source code, strictly, as its engine would. [`data`] reads printouts, logs, scene
//! files and bare numbers, leniently. All that either knows of an engine is in its file in [`engines`].

mod code;
mod context;
mod data;
pub mod diagnose;
mod engines;
mod error;
mod euler;
mod matrix;
mod names;
mod number;
mod read;
mod reading;
mod report;
mod span;
mod steps;
mod vocabulary;
mod writing;

#[cfg(test)]
mod tests;

pub use data::Form;
pub use error::{MAX_BYTES, ReadError};
pub use read::{engine_of, read};
pub use reading::Reading;
pub use report::Report;
pub use span::Span;
pub use steps::{Turn, turns};
