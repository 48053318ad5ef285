//! Durability by equivalent initial flaw sizes (Rudd, Yang, Manning and Yee, AGARD, 1982).

pub mod calibration;
pub mod counts;
