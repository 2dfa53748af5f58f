//! Check elimination: `dyn` and `hybrid` programs with fewer tags and checks.
