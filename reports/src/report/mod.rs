//! The research report.
