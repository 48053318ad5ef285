//! The `eifs` part of the core.
