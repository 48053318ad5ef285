//! The risk that a fatigue-critical detail fails on a flight, and when to inspect it.
//!
//! A [`Detail`] describes the crack. A [`Forecast`] gives its risk under a plan of inspections, a
//! [`Planner`] makes such plans, and a [`Fleet`] adds up many details. Each takes [`Sums`], which
//! states the tolerance and afterwards says whether it was met. `examples/risk_curve.rs` shows
//! them.

mod chart;
mod cohort;
mod detail;
mod fleet;
mod forecast;
mod given;
mod grown;
mod history;
mod model;
mod overload;
mod path;
mod population;
mod profile;
mod schedule;
mod sum;
pub mod update;

pub use chart::{Chart, Regions};
pub use detail::{Detail, Limits, Table};
pub use fleet::{Fleet, FleetRisk, Group};
pub use forecast::{Exceedance, Forecast};
pub use grown::Grown;
pub use history::{Formulation, Surprise};
pub use schedule::{Classic, Costs, MOST_INSPECTIONS, Planner, Schedule};
pub use sum::{Shortfall, Sums};
