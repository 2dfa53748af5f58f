//! The fixed limits. Those that a user can set are in [`Budget`](crate::Budget).

/// The largest program, in bytes.
pub const FILE_BYTES: usize = 16 << 20;
/// The deepest nesting of brackets.
pub const NESTING: usize = 10_000;
/// The most constructors in one type, counting a shared part each time it occurs.
pub const TYPE_SIZE: u32 = 1_000_000;
/// Values and types are cut after this many bytes when a result prints them.
pub const PRINTED_BYTES: usize = 1 << 20;
