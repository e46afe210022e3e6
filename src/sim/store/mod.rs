//! Where pieces are kept, and the code that steps and poses them.

mod batch;
mod block;
mod free_body;
mod poses;
mod record;
mod resting;
mod step;
mod strike;

#[cfg(test)]
mod tests;

pub use batch::Batch;
pub use poses::Poser;
pub use step::Step;
