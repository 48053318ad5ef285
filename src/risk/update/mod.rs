//! What findings on many details say of the parameters that they share.

mod doubt;
mod likelihood;
mod mixture;
mod posterior;
mod predictive;
mod sampler;

pub use doubt::Doubt;
pub use likelihood::Candidate;
pub use posterior::{Build, MOST_PARAMETERS, Models, Parameter, Sampling, Update};
pub use predictive::{Band, Predictive};
