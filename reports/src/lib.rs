//! Tables, explanations and research reports for the workbench.
