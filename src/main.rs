//! The `workbench` command, with the built-in systems.

fn main() -> std::process::ExitCode {
    workbench::main(workbench::registry())
}
