//! Plugins, as a user meets them. The mock plugins are shell scripts, so these tests need neither Python nor Racket;
//! `.ci/plugins` runs the examples that do.

#![cfg(unix)]

mod covariant;
mod lifetime;
mod misbehaving;
mod protocol;
mod shown;
mod support;
mod tree;
