//! The `fracture` part of the core.
