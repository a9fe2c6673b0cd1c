//! An editor, as the server sees one.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::{Sandbox, binary};

/// Only there to turn a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    incoming: Receiver<Value>,
    /// Those that came while another was awaited.
    unread: VecDeque<Value>,
    count: i64,
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output
            .read_line(&mut header)
            .ok()
            .filter(|&length| length > 0)?;
    }
    let mut body = vec![
        0;
        header
            .strip_prefix("Content-Length: ")?
            .trim()
            .parse()
            .ok()?
    ];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn position(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": position(line, start), "end": position(line, end)})
}

impl Editor {
    /// Starts the server, and says nothing to it.
    pub fn silent(files: &[(&str, &str)]) -> Self {
        let sandbox = Sandbox::with(files);
        let mut command = sandbox.command(binary("subcert"));
        command
            .args(["lsp", "--stdio", "--jobs=1"])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        command
            .env("HOME", sandbox.path("home"))
            .env_remove("XDG_CACHE_HOME");
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Self {
            sandbox,
            server,
            incoming,
            unread: VecDeque::new(),
            count: 0,
        }
    }

    pub fn with(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut editor = Self::silent(files);
        editor.request("initialize", json!({"capabilities": capabilities}));
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn new() -> Self {
        Self::with(&[], json!({}))
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    pub fn write_body(&mut self, body: &[u8]) {
        self.write(
            &[
                format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(),
                body,
            ]
            .concat(),
        );
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write_body(
            json!({"jsonrpc": "2.0", "method": method, "params": params})
                .to_string()
                .as_bytes(),
        );
    }

    /// Sends a request, and gives its `id`.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.write_body(
            json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params})
                .to_string()
                .as_bytes(),
        );
        self.count.into()
    }

    /// The first unread message of a kind.
    #[track_caller]
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(at).unwrap();
            }
            let message = self.incoming.recv_timeout(PATIENCE);
            self.unread
                .push_back(message.expect("the server sent nothing more"));
        }
    }

    #[track_caller]
    pub fn response(&mut self, id: &Value) -> Value {
        self.receive(|message| message.get("id") == Some(id) && message.get("method").is_none())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        self.response(&id)
    }

    /// The result of a `textDocument/` request.
    #[track_caller]
    pub fn query(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        let response = self.request(&format!("textDocument/{method}"), params);
        response
            .get("result")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.sandbox.path("").canonicalize().unwrap().join(name);
        let escape = |byte: u8| match byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        format!(
            "file://{}",
            path.to_str()
                .unwrap()
                .bytes()
                .map(escape)
                .collect::<String>()
        )
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({"uri": self.uri(name), "languageId": "subml", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn change(&mut self, name: &str, version: i32, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// The parameters of the next publication for a file.
    #[track_caller]
    pub fn publication(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        self.receive(|it| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        })["params"]
            .take()
    }

    /// The first line of each of its diagnostics.
    #[track_caller]
    pub fn titles(&mut self, name: &str) -> Vec<String> {
        let title = |it: &Value| {
            it["message"]
                .as_str()
                .unwrap()
                .lines()
                .next()
                .unwrap()
                .to_owned()
        };
        self.publication(name)["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(title)
            .collect()
    }

    /// Waits for the server to exit, after closing its input or not.
    pub fn status(mut self, closes_input: bool) -> Option<i32> {
        let _input = self.server.stdin.take().filter(|_| !closes_input);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill().and_then(|()| self.server.wait());
    }
}
