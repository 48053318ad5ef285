//! Counting and generating stress histories.

pub mod flights;
pub mod rainflow;
