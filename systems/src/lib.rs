//! The typing disciplines of the workbench: one module each, and the registry.
//!
//! Users depend on the `workbench` crate, which exports the part of this one that is kept for good.

pub mod blame;
pub mod classified;
pub mod dynamic;
mod embeddings;
pub mod equiv;
mod erasure;
pub mod fluid;
pub mod gradual;
mod hop;
pub mod hybrid;
mod lambda;
mod ml;
pub mod optimize;
pub mod quasi_static;
mod rules;
pub mod simple;
mod transient;
pub mod typecase;
mod untyped;

use workbench_kernel::Registry;

use blame::{Blaming, Checking};

/// Every built-in system. The first eight are the default columns.
pub fn registry() -> Registry {
    Registry::default()
        .with(simple::system())
        .with(typecase::system())
        .with(quasi_static::system())
        .with(gradual::system())
        .with(fluid::system())
        .with(classified::system())
        .with(dynamic::system())
        .with(embeddings::uni_typed::system())
        .with_optional(quasi_static::declarative::system())
        .with_optional(hybrid::system())
        .with_optional(lambda::system())
        .with_optional(embeddings::lambda_as_mu::system())
        .with_optional(embeddings::dyn_as_typecase::system())
        .with_optional(embeddings::dyn_as_classes::system())
        .with_optional(embeddings::classified_as_exists::system())
        .with_optional(hop::untyped())
        .with_optional(hop::typed())
        .with_optional(blame::system(Checking::Lazy, Blaming::Downcasts))
        .with_optional(blame::system(Checking::Lazy, Blaming::UpAndDowncasts))
        .with_optional(blame::system(Checking::Eager, Blaming::Downcasts))
        .with_optional(blame::system(Checking::Eager, Blaming::UpAndDowncasts))
        .with_optional(transient::system())
        .with_optional(erasure::system())
        .with_optional(ml::system())
}
