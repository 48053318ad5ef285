//! Durability by equivalent initial flaw sizes (Rudd, Yang, Manning and Yee, AGARD, 1982).
//!
//! Each hole starts with one of the [`Flaws`], and all follow one [`Growth`] curve for their
//! stress. [`Grown`] is the distribution of size later on, and a [`Component`] counts the cracked
//! holes of a structure. [`calibrate`] and [`fit_sizes`] find the flaws from tests. Any consistent
//! units serve. `examples/crack_exceedance.rs` shows the calls.

mod calibration;
mod component;
mod counts;
mod extent;
mod flaws;
mod fractography;
mod fracture;
mod grown;
mod growth;
mod master;
mod notes;
mod pooled;
mod power;
mod quality;
mod shape;
mod sizes;
mod tabulate;
pub mod turnbull;

pub use calibration::{Calibration, Settings, calibrate};
pub use component::{Cases, Component, Criterion, Zone};
pub use extent::{Bounds, Counting, Extent};
pub use flaws::{Exceedance, Flaws, exceedance};
pub use fractography::{DataSet, Specimen};
pub use fracture::FractureGrowth;
pub use grown::Grown;
pub use growth::Growth;
pub use master::MasterCurve;
pub use notes::{Note, Notes};
pub use pooled::Time;
pub use power::{PowerGrowth, Segment, StressLaw, StressSegment};
pub use quality::{InitialQuality, Initiation};
pub use sizes::{Finding, Form, SizeFit, fit_sizes};
