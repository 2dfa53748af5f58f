//! A shell command, and everything that it starts, as one thing to end.

#[cfg(not(unix))]
pub(super) use elsewhere::Group;
#[cfg(unix)]
pub(super) use unix::Group;

#[cfg(unix)]
mod unix {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};

    use rustix::process::{Pid, Signal, kill_process_group};

    /// Waits for the end of a pipe that only the workbench holds, then kills its own process group.
    const KEEPER: &str = "trap '' HUP INT TERM TTIN TTOU; read -r line; kill -s KILL 0";

    /// A process group, which ends when this is dropped.
    ///
    /// Its leader is a keeper that ends it if the workbench dies first, by any signal. Unlike a signal
    /// handler, that covers `SIGKILL` and leaves `nohup` working. It also keeps the group's number from being reused.
    pub struct Group {
        keeper: Child,
    }

    impl Group {
        pub fn new() -> io::Result<Self> {
            let mut keeper = shell(KEEPER);
            keeper.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            Ok(Self { keeper: keeper.spawn()? })
        }

        /// The command that runs `script` inside the group.
        pub fn command(&self, script: &str) -> Command {
            let mut command = shell(script);
            command.process_group(Pid::from_child(&self.keeper).as_raw_pid());
            command
        }

        pub fn kill(&self) {
            kill_process_group(Pid::from_child(&self.keeper), Signal::KILL).ok();
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            self.kill();
            self.keeper.wait().ok();
        }
    }

    fn shell(script: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", script]);
        command
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::io;
    use std::process::Command;

    /// Without process groups, only the shell itself can be killed. The rest see their input end.
    pub struct Group;

    impl Group {
        pub fn new() -> io::Result<Self> {
            Ok(Self)
        }

        pub fn command(&self, script: &str) -> Command {
            let mut command = Command::new("cmd");
            command.args(["/C", script]);
            command
        }

        pub fn kill(&self) {}
    }
}
