//! The `fatigue` part of the core.
