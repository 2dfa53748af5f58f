//! `optimize`, `equiv` and λ notation. `PROPERTY_SEED` and `PROPERTY_SCALE` vary the random cases.

mod commands;
mod equiv;
mod loops;
mod named;
mod notation;
mod optimize;
mod preservation;

use workbench_kernel::{Program, Source};

fn sexp(text: &str) -> Program {
    Program::parse(&Source::new(text)).unwrap_or_else(|fault| panic!("{fault}: {text}"))
}

fn lambda(text: &str) -> Program {
    Program::parse_lambda(&Source::new(text)).unwrap_or_else(|fault| panic!("{fault}: {text}"))
}

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().unwrap())
}

/// The generator for one case of a property.
fn random(case: u64) -> rand_chacha::ChaCha8Rng {
    rand::SeedableRng::seed_from_u64(setting("PROPERTY_SEED") << 32 | case)
}
