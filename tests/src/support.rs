//! Runs the binaries in a scratch folder.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;

/// Unary numbers with addition: one claim, `add`.
pub const NAT: &str = "type Nat = μN.[Z | S of N]
val rec add : Nat → Nat → Nat = fun m n →
  case m of
  | Z → n
  | S p → S (add p n)
";

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Cargo builds a package's binaries only for that package's own tests, so ask it for them here.
static BINARIES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let executable = std::env::current_exe().unwrap();
    let profile = executable
        .ancestors()
        .nth(2)
        .and_then(Path::file_name)
        .unwrap();
    let output = Command::new(env!("CARGO"))
        .current_dir(repository())
        .args(["build", "--bin", "subcert", "--bin", "subcert-verify"])
        .args(["--example", "released_client"])
        .args(["--message-format", "json-render-diagnostics", "--profile"])
        .arg(if profile == "debug" {
            "dev".as_ref()
        } else {
            profile
        })
        .output()
        .unwrap();
    let built = Run::from(output).success();
    let artifact = |line| {
        let message: Value = serde_json::from_str(line).ok()?;
        let name = message["target"]["name"].as_str()?.to_owned();
        Some((name, message["executable"].as_str()?.into()))
    };
    built.stdout.lines().filter_map(artifact).collect()
});

/// The freshly built `subcert`, `subcert-verify` or `released_client`.
pub fn binary(name: &str) -> &'static Path {
    &BINARIES[name]
}

/// The `.typ` files below a folder, sorted.
pub fn sources_below(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            found.extend(sources_below(&path));
        } else if path.extension().is_some_and(|extension| extension == "typ") {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// A scratch folder, which is the current folder of the commands run in it.
pub struct Sandbox(TempDir);

impl Sandbox {
    /// A folder that holds these files.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self(TempDir::new().unwrap());
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Also makes the folders above the file.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    #[track_caller]
    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn exists(&self, name: &str) -> bool {
        self.path(name).exists()
    }

    /// Makes a named pipe.
    #[cfg(unix)]
    pub fn pipe(&self, name: &str) -> PathBuf {
        Run::of(self.command("mkfifo").arg(name)).success();
        self.path(name)
    }

    /// Any program, set to run in this folder, with no colour setting inherited.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }

    /// Runs `subcert` with arguments that are split at spaces.
    pub fn subcert(&self, arguments: &str) -> Run {
        self.subcert_with(arguments.split_whitespace())
    }

    /// Runs `subcert` with these very arguments.
    pub fn subcert_with(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Run {
        Run::of(self.command(binary("subcert")).args(arguments))
    }

    /// Runs `subcert` with a short text on its standard input.
    pub fn subcert_reading(&self, arguments: &str, input: &str) -> Run {
        let mut command = self.command(binary("subcert"));
        command.args(arguments.split_whitespace());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap().into()
    }

    /// Runs `subcert-verify` with arguments that are split at spaces.
    pub fn subcert_verify(&self, arguments: &str) -> Run {
        Run::of(
            self.command(binary("subcert-verify"))
                .args(arguments.split_whitespace()),
        )
    }
}

/// What a finished command did. The assertions chain.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    /// None if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn success(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.transcript());
        self
    }

    /// Either stream holds the text.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let all = self.transcript();
        assert!(all.contains(text), "expected {text:?} in:\n{all}");
        self
    }

    /// Neither stream holds the text.
    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        let all = self.transcript();
        assert!(!all.contains(text), "did not expect {text:?} in:\n{all}");
        self
    }

    /// Standard output, which must be one JSON value.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }

    /// Standard error, then standard output.
    pub fn transcript(&self) -> String {
        format!("{}{}", self.stderr, self.stdout)
    }
}
