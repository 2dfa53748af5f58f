//! Keeps a system's panic to its own cell.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use workbench_kernel::Outcome;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Makes any call into a system. If it panics, nothing is printed, and the error says what the panic did.
pub fn guard<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    static SILENCE: Once = Once::new();
    SILENCE.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !GUARDED.get() {
                report(panic);
            }
        }));
    });
    let was_guarded = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(call));
    GUARDED.set(was_guarded);
    result.map_err(|payload| {
        let said = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        format!("the system panicked: {}", said.unwrap_or("it gave no message"))
    })
}

/// Runs or checks a program. A panic gives the verdict `error`.
pub fn guard_outcome(call: impl FnOnce() -> Outcome) -> Outcome {
    guard(call).unwrap_or_else(Outcome::error)
}
