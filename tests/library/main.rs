//! Tests of the public library: `rotation` and `sim`.

mod aiming;
mod arena;
mod contact;
mod levels;
mod manual;
mod native;
mod rotation;
mod shapes;
mod slopes;
mod spin;
mod striking;
mod support;
