//! The `repair` part of the core.
