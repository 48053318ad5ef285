//! Exact probabilities and minimal cut sets of fault trees, by binary decision diagrams.
//!
//! A diagram tests each event at most once on any path, so an event may appear under any number
//! of gates. Every probability is a sum of positive terms and keeps its digits however small.

mod chain;
mod circuit;
mod cut_sets;
mod diagram;
mod model;
mod timing;
mod tree;

pub use model::{Chance, Event, Gate, Input};
pub use timing::RoughOrder;
pub use tree::{CutSet, FaultTree, Importance};
