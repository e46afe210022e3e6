//! Tests of the public library: `rotation`, `sim` and `cut`.

mod aiming;
mod arena;
mod contact;
#[cfg(feature = "cut")]
mod cutting;
#[cfg(feature = "cut")]
mod cutting_manual;
mod levels;
mod manual;
mod native;
mod rotation;
mod shapes;
mod slopes;
mod spin;
mod striking;
mod support;
