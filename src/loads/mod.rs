//! The `loads` part of the core.
