//! The `reliability` part of the core.
