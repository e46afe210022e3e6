//! Tests of the public library: `rotation` and `sim`.

mod arena;
mod contact;
mod rotation;
mod spin;
mod support;
