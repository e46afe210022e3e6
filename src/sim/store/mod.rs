//! Where pieces are kept, and the SIMD code that steps them.

mod batch;
mod block;
mod flight;
mod packet;
mod record;
mod resting;
mod step;
mod wide;

#[cfg(test)]
mod tests;

pub use batch::Batch;
pub use step::Step;
