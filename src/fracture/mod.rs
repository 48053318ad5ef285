//! Stress intensity, growth laws, and the growth of a single crack.

pub mod averaged;
pub mod centre;
pub mod crack;
pub mod laws;
pub mod lone_hole;
pub mod ordered;
pub mod part_through;
pub mod service;
pub mod tables;
pub mod through;
