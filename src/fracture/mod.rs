//! Stress intensity, growth laws, and the growth and failure of a single crack.
//!
//! A [`Service`] is a [`Material`] under a [`Load`], and gives the one mean growth rate.
//! [`Resistance`] is the one rule for failure. A [`Case`] grows one crack in a [`Geometry`], and a
//! [`Batch`] many, with parameters that broadcast. All quantities are in one system of units.

mod averaged;
pub mod batch;
mod case;
mod centre;
mod clock;
pub mod crack;
mod critical;
pub mod damage_tolerance;
pub mod failure;
mod family;
pub mod fit;
pub mod geometry;
mod growth;
pub mod hole;
mod inverse;
pub mod laws;
mod leap;
pub mod load;
pub mod lone_hole;
mod march;
mod mean_table;
mod newman_raju;
mod ordered;
pub mod part_through;
pub mod pointwise;
mod recorder;
pub mod residual;
mod results;
pub mod retardation;
mod rows;
pub mod service;
mod spread;
mod stepper;
pub mod through;
mod track;
pub mod warning;

pub use batch::Batch;
pub use case::Case;
pub use crack::{Cause, Crack, End};
pub use damage_tolerance::DamageTolerance;
pub use failure::{Material, Resistance, Stresses};
pub use geometry::{Front, Geometry, ResidualIntensity, Solution};
pub use growth::Curve;
pub use laws::{GrowthLaw, Law};
pub use load::{Load, Row, Spectrum};
pub use recorder::Point;
pub use residual::ResidualStress;
pub use results::Results;
pub use retardation::{Order, Retardation};
pub use service::{PowerLaw, Service, Services};
pub use warning::{Warning, Warnings};
