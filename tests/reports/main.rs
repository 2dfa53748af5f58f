//! `explain` and `report`, end to end. `.ci/reports` adds the tests that need Chromium or TeX.

mod corpus;
mod explain;
mod files;
mod findings;
#[allow(dead_code, reason = "the command line's tests use the rest")]
#[path = "../cli/support.rs"]
mod support;
mod third_party;
