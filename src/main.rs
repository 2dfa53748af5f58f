//! The `workbench` command, with the built-in systems.

/// Small programs spend a fifth of their time in the system's allocator, and far less in this one.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    workbench::main(workbench::registry())
}
