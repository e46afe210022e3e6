//! Time: the clock, a timeline that runs both ways, and what is recorded along it.

pub mod blood;
pub mod clock;
pub mod timeline;
pub mod track;
