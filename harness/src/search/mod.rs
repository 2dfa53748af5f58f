//! Searches for programs that tell systems apart or break their laws.
