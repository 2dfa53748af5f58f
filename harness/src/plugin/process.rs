//! One running plugin. Each of its pipes has a thread, so that nothing it does can block a worker.

use std::io::{self, BufRead, BufReader, PipeReader, PipeWriter, Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::group::Group;
use super::lock;

/// The longest line that a plugin may write.
const LINE_BYTES: usize = 32 << 20;
/// How much of the end of its standard error is kept.
const STDERR_BYTES: usize = 2000;
/// How often a silent plugin is checked for having exited while a child of its own holds its output open.
const POLL: Duration = Duration::from_millis(50);
/// How long the exit status and the last of standard error may take to arrive.
const SETTLE: Duration = Duration::from_millis(500);

pub(super) struct Process {
    child: Child,
    group: Group,
    requests: Option<Sender<Vec<u8>>>,
    lines: Receiver<Vec<u8>>,
    stderr: Arc<Mutex<Vec<u8>>>,
    stderr_reader: JoinHandle<()>,
}

impl Process {
    pub fn spawn(script: &str) -> io::Result<Self> {
        let ((stdin, input), (output, stdout), (errors, stderr)) = (io::pipe()?, io::pipe()?, io::pipe()?);
        let (requests, unwritten) = mpsc::channel();
        // No room in the channel: a plugin that writes unasked is held up, instead of filling the memory.
        let (read, lines) = mpsc::sync_channel(0);
        let tail = Arc::new(Mutex::default());
        let kept = Arc::clone(&tail);
        thread::Builder::new().spawn(move || write_requests(input, unwritten))?;
        thread::Builder::new().spawn(move || read_lines(output, read))?;
        let stderr_reader = thread::Builder::new().spawn(move || keep_tail(errors, &kept))?;

        let group = Group::new()?;
        let child = group.command(script).stdin(stdin).stdout(stdout).stderr(stderr).spawn()?;
        Ok(Self { child, group, requests: Some(requests), lines, stderr: tail, stderr_reader })
    }

    /// Never waits. If the plugin has gone, the lack of a reply shows it.
    pub fn send(&self, request: Vec<u8>) {
        if let Some(requests) = &self.requests {
            requests.send(request).ok();
        }
    }

    /// Waits for the line called `what`, and decodes it. Any fault ends the process, and quotes its standard error.
    pub fn receive<T>(
        mut self,
        what: &str,
        timeout: Duration,
        decode: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Result<(Self, T), String> {
        let line = self.next_line(what, timeout);
        match line.and_then(|line| decode(&line).map_err(|why| format!("the plugin's {what} {why}"))) {
            Ok(decoded) => Ok((self, decoded)),
            Err(why) => Err(match self.last_words().as_str() {
                "" => why,
                words => format!("{why}\nits standard error ends:\n{words}"),
            }),
        }
    }

    fn next_line(&mut self, what: &str, timeout: Duration) -> Result<Vec<u8>, String> {
        let since = Instant::now();
        loop {
            match self.lines.recv_timeout(POLL.min(timeout.saturating_sub(since.elapsed()))) {
                Ok(line) if line.len() > LINE_BYTES => {
                    return Err(format!("the plugin's {what} is longer than {} MiB", LINE_BYTES >> 20));
                }
                Ok(line) if !line.trim_ascii().is_empty() => return Ok(line),
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(match self.exit_within(SETTLE) {
                        Some(status) => format!("the plugin ended without a {what} ({status})"),
                        None => format!("the plugin closed its output without a {what}"),
                    });
                }
                _ if since.elapsed() >= timeout => {
                    return Err(format!("the plugin gave no {what} within {timeout:?} (`--plugin-timeout`)"));
                }
                Err(RecvTimeoutError::Timeout) if self.exit_within(Duration::ZERO).is_some() => self.group.kill(),
                _ => {}
            }
        }
    }

    /// Ends the process, and gives the end of its standard error.
    fn last_words(mut self) -> String {
        self.kill();
        wait_until(SETTLE, || self.stderr_reader.is_finished());
        let tail = lock(&self.stderr);
        let cut = tail.len().saturating_sub(STDERR_BYTES);
        let text = String::from_utf8_lossy(&tail[cut..]).replace("\r\n", "\n");
        let ellipsis = if cut > 0 { "…" } else { "" };
        format!("{ellipsis}{}", text.trim_start_matches(char::REPLACEMENT_CHARACTER).trim())
    }

    /// Tells the plugin that no more requests will come.
    pub fn close_input(&mut self) {
        self.requests = None;
    }

    /// The exit status, if the plugin exits in time.
    pub fn exit_within(&mut self, patience: Duration) -> Option<ExitStatus> {
        wait_until(patience, || !matches!(self.child.try_wait(), Ok(None)));
        self.child.try_wait().ok().flatten()
    }

    fn kill(&mut self) {
        self.group.kill();
        // It may have left the group.
        self.child.kill().ok();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        self.child.wait().ok();
    }
}

fn wait_until(patience: Duration, mut is_done: impl FnMut() -> bool) {
    let since = Instant::now();
    while !is_done() && since.elapsed() < patience {
        thread::sleep(Duration::from_millis(1));
    }
}

fn write_requests(mut input: PipeWriter, requests: Receiver<Vec<u8>>) {
    requests.iter().try_for_each(|request| input.write_all(&request)).ok();
}

/// A line that is too long is passed on as soon as it is known to be.
fn read_lines(output: PipeReader, lines: SyncSender<Vec<u8>>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = output.by_ref().take(LINE_BYTES as u64 + 1).read_until(b'\n', &mut line);
        if !matches!(read, Ok(1..)) || lines.send(line).is_err() {
            return;
        }
    }
}

/// Keeps a byte more than is shown, which tells that there was more.
fn keep_tail(mut errors: PipeReader, tail: &Mutex<Vec<u8>>) {
    let mut chunk = vec![0; 64 << 10];
    while let Ok(length @ 1..) = errors.read(&mut chunk) {
        let mut tail = lock(tail);
        tail.extend(&chunk[..length]);
        let excess = tail.len().saturating_sub(STDERR_BYTES + 1);
        tail.drain(..excess);
    }
}
