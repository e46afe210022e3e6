//! Tests of the public library: `rotation`, `sim` and `cut`.

mod aiming;
mod arena;
mod contact;
#[cfg(feature = "cut")]
mod cutting;
mod levels;
mod manual;
mod native;
mod rotation;
mod shapes;
mod slopes;
mod spin;
mod striking;
mod support;
