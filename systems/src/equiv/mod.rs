//! Definitional equivalence of λ-terms.
