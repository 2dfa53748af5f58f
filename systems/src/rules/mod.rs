//! The typing rules of the extensions that several systems share.

pub(crate) mod existentials;
pub(crate) mod sums;
pub(crate) mod symbols;

use workbench_kernel::check::Wording;

/// The numbers that Harper (2009) gives the rules of chapters 34 to 36.
pub(crate) const HARPER: Wording = Wording::of_equality(&[
    ("Get", "34.1a"),
    ("Put", "34.1b"),
    ("get", "34.2a"),
    ("put", "34.2d"),
    ("get-unbound", "34.3a"),
    ("New", "34.5a"),
    ("Gen", "34.5b"),
    ("gen", "34.6c"),
    ("Ref", "35.1b"),
    ("Deref", "35.1c"),
    ("Assign", "35.1d"),
    ("ref", "35.2c"),
    ("deref", "35.2e"),
    ("assign", "35.2h"),
    ("Classify", "36.1a"),
    ("Ccase", "36.1b"),
    ("ccase-else", "36.2d"),
    ("ccase", "36.2e"),
    ("Class", "36.3a"),
    ("ClassCase", "36.3b"),
]);
