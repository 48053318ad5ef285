//! The `risk` part of the core.
