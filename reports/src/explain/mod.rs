//! Derivations, terms and steps, laid out for reading.
