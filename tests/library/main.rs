//! Tests of the public library: `rotation` and `sim`.

mod rotation;
mod support;
