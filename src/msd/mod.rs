//! The `msd` part of the core.
