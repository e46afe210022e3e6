//! Time: the clock, a timeline that runs both ways, and what is recorded along it.

pub mod blood;
pub mod clock;
pub mod event_log;
pub mod timeline;
pub mod track;

/// Adds an `entry`, in place of the oldest if the list is at its `limit`.
fn push_bounded<T>(list: &mut std::collections::VecDeque<T>, entry: T, limit: usize) {
    // The whole capacity is reserved at once, so that later steps allocate nothing.
    list.reserve(limit - list.len());
    if list.len() == limit {
        list.pop_front();
    }
    list.push_back(entry);
}
