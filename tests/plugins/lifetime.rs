//! How many processes there are, and that none outlives the run.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::support::Mock;

/// A plugin that starts a child, and neither will go when asked to. `pids` lists them both.
fn stubborn(script: &str) -> Mock {
    Mock::new(&format!("trap '' HUP INT TERM PIPE; sleep 600 & echo $$ $! >> pids\n{script}\nwait"))
}

#[track_caller]
fn eventually(what: &str, holds: impl Fn() -> bool) {
    let since = Instant::now();
    while !holds() {
        assert!(since.elapsed() < Duration::from_secs(60), "never happened: {what}");
        sleep(Duration::from_millis(10));
    }
}

/// A process that is dead and not yet reaped has the state Z.
fn is_running(pid: &str) -> bool {
    let state = match std::fs::read_to_string(format!("/proc/{pid}/stat")) {
        Ok(stat) => stat.rsplit(") ").next().unwrap().to_owned(),
        Err(_) if cfg!(target_os = "linux") => return false,
        Err(_) => {
            String::from_utf8(Command::new("ps").args(["-o", "stat=", "-p", pid]).output().unwrap().stdout).unwrap()
        }
    };
    state.trim().starts_with(|letter| letter != 'Z')
}

#[track_caller]
fn assert_all_gone(mock: &Mock) {
    let pids = mock.read("pids");
    assert!(pids.split_whitespace().count() >= 2);
    eventually("every process ends", || !pids.split_whitespace().any(is_running));
}

#[test]
fn processes_are_long_lived_and_at_most_one_a_worker() {
    for (programs, jobs, most) in [(40, "1", 1), (40, "3", 3), (1, "8", 1)] {
        let mock = Mock::new("echo >> starts; hello; serve accept");
        (0..programs).for_each(|number| mock.write(&format!("{number}.wb"), "1"));
        assert_eq!(mock.run(&["compare", ".", "-j", jobs]).status, 0);
        assert!((1..=most).contains(&mock.read("starts").len()));
    }
}

#[test]
fn workers_do_not_wait_for_each_others_process() {
    let mock = Mock::answering("echo >> asked; until [ $(wc -l < asked) -ge 2 ]; do sleep 0.01; done; accept");
    assert_eq!(mock.run(&["compare", "-e", "1", "-e", "2", "-s", "mock", "-j", "2"]).status, 0);
}

#[test]
fn none_outlives_a_normal_exit() {
    let mock = stubborn("hello; serve accept");
    assert_eq!(mock.run(&["compare", "-e", "1"]).status, 0);
    assert_all_gone(&mock);
}

#[test]
fn none_outlives_its_own_misdeed() {
    let mock = stubborn("hello; echo junk");
    assert!(mock.cells(&["1", "2"], &[]).iter().all(|cell| cell["verdict"] == "error"));
    assert_all_gone(&mock);
}

#[test]
fn none_outlives_a_wrong_call() {
    for (script, system) in [("hello", "no-such-system"), ("echo junk", "gradual")] {
        let mock = stubborn(script);
        assert_eq!(mock.run(&["compare", "-e", "1", "-s", system]).status, 2);
        assert_all_gone(&mock);
    }
}

#[test]
fn none_outlives_a_closed_pipe() {
    let mock = stubborn("hello; serve accept");
    let (reader, closed) = std::io::pipe().unwrap();
    drop(reader);
    assert!(mock.command(&["compare", "-e", "1"]).stdout(closed).output().unwrap().status.success());
    assert_all_gone(&mock);
}

fn none_outlives(signal: Signal, send: fn(Pid, Signal) -> rustix::io::Result<()>) {
    let mock = stubborn("hello; read -r request; echo yes > asked");
    let mut workbench = mock.command(&["compare", "-e", "1"]).process_group(0).spawn().unwrap();
    eventually("the plugin is asked", || !mock.read("asked").is_empty());
    assert!(mock.read("pids").split_whitespace().all(is_running));
    send(Pid::from_child(&workbench), signal).unwrap();
    assert_eq!(workbench.wait().unwrap().signal(), Some(signal.as_raw()));
    assert_all_gone(&mock);
}

/// A terminal signals the whole of its foreground group.
#[test]
fn none_outlives_ctrl_c() {
    // A shell's background job ignores this signal, and so would the workbench. Handling it here undoes that.
    signal_hook::flag::register_conditional_default(Signal::INT.as_raw(), std::sync::Arc::new(true.into())).unwrap();
    none_outlives(Signal::INT, kill_process_group);
}

#[test]
fn none_outlives_sigterm() {
    none_outlives(Signal::TERM, kill_process);
}

#[test]
fn none_outlives_sigkill() {
    none_outlives(Signal::KILL, kill_process);
}
