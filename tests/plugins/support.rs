//! A folder with a mock plugin in it, and the command line run there.

use std::fs;
use std::process::{Command, Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

/// What every mock's script starts with. `serve` reads each request into `$request` and `$id`, then runs its argument.
const PRELUDE: &str = r#"
hello() { echo '{"protocol": 1, "name": "mock"}'; }
reply() { printf '{"id": %s, %s}\n' "$id" "$1"; }
accept() { reply '"verdict": "accepted", "value": "ok"'; }
serve() { while read -r request; do id=${request%%,*}; id=${id#*:}; "$1"; done; }
"#;

pub struct Mock(TempDir);

impl Mock {
    pub fn new(script: &str) -> Self {
        let mock = Self(TempDir::new().unwrap());
        mock.write("mock.sh", &format!("{PRELUDE}{script}\n"));
        mock
    }

    /// A mock that greets, then runs `body` for each request.
    pub fn answering(body: &str) -> Self {
        Self::new(&format!("answer() {{\n{body}\n}}\nhello; serve answer"))
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    /// A file of the folder, which is empty until it is written.
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_default()
    }

    /// `workbench ARGS --plugin MOCK`. Unless `args` has a timeout, it is too long for a busy machine to meet.
    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_workbench"));
        command.current_dir(self.0.path()).args(args).args(["--plugin", "exec sh mock.sh"]);
        if !args.contains(&"--plugin-timeout") {
            command.args(["--plugin-timeout", "120"]);
        }
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, args: &[&str]) -> Ran {
        self.command(args).output().unwrap().into()
    }

    /// `workbench merge SHARDS`, which takes no plugin.
    pub fn merge(&self, shards: &[&str]) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_workbench"));
        command.current_dir(self.0.path()).arg("merge").args(shards).output().unwrap().into()
    }

    /// The mock's cells for these programs, on one worker. Every other cell must be untouched by what it does.
    pub fn cells(&self, programs: &[&str], options: &[&str]) -> Vec<Value> {
        for (number, program) in programs.iter().enumerate() {
            self.write(&format!("{number:03}.wb"), program);
        }
        let ran = self.run(&[&["compare", ".", "-s", "dyn", "--format", "json", "-j", "1"], options].concat());
        let results: Value = serde_json::from_str(&ran.stdout).expect(&ran.stderr);
        let rows = results["programs"].as_array().unwrap();
        assert_eq!(rows.len(), programs.len());
        assert!(rows.iter().all(|row| row["results"]["dyn"]["verdict"] != "error"), "{}", ran.stderr);
        let cells: Vec<Value> = rows.iter().map(|row| row["results"]["mock"].clone()).collect();
        assert_eq!(ran.status, i32::from(cells.iter().any(|cell| cell["verdict"] == "error")));
        cells
    }
}

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Ran {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: status.code().unwrap(), stdout: text(stdout), stderr: text(stderr) }
    }
}

/// The line that a plugin is sent for this program.
pub fn request_line(program: &str) -> String {
    let mock = Mock::new("hello; head -n 1 > request; id=1; accept");
    assert_eq!(mock.cells(&[program], &[])[0]["value"], "ok");
    mock.read("request")
}

pub fn request(program: &str) -> Value {
    serde_json::from_str(&request_line(program)).unwrap()
}

pub const REFERENCE: &str = include_str!("../../docs/protocol.md");
