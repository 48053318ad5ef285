//! Fastened sheets in plane stress.

mod cholesky;
pub mod sheet;
pub mod stack;
