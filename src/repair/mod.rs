//! Fastener loads in joints and doubler repairs, after sections 4 and 6 of Battelle's repair report.
//!
//! A [`Strip`] is one line of fasteners, and a [`Repair`] is fastened sheets in plane stress. Both
//! are linear, without friction or clearance, in any consistent units. The main load is along y.

mod bending;
mod cholesky;
mod fasteners;
mod holes;
mod mesh;
mod model;
mod notes;
mod plan;
mod plate;
mod sheet;
mod springs;
mod stack;
mod strip;

pub use bending::secondary_bending;
pub use fasteners::{Flexibility, Layer};
pub use holes::{BENDING, HoleStresses, POISSON, peak_stress};
pub use model::{LoadedHole, RepairLoads};
pub use notes::{Note, Notes};
pub use plan::{Fastener, Repair};
pub use plate::{Cutout, Plate};
pub use strip::{Strip, StripHole, StripLoads};
