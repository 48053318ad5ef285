//! Stress intensity, growth laws, and the growth of a single crack.

pub mod laws;
pub mod service;
pub mod tables;
