//! Multiple site damage in a row of holes.

pub mod batch;
pub mod compounding;
pub mod crew;
pub mod criteria;
pub mod exact;
pub mod fast;
pub mod growth;
pub mod initiation;
pub mod intensity;
pub mod margins;
pub mod reflection;
pub mod residual;
pub mod row;
pub mod state;
pub mod steps;
pub mod tips;
