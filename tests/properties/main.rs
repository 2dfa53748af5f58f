//! The papers' theorems, and the agreement of the project's own parts, on generated programs.
//!
//! `PROPERTY_SCALE=1000 PROPERTY_SEED=7 cargo test --release --test properties` tries many more.

mod blame;
mod embeddings;
mod programs;
mod soundness;
mod stepper;
mod support;
