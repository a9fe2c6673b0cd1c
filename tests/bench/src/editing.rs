//! The language server, as an editor drives it.

use std::fs;
use std::io::BufReader;
use std::process::{Child, ChildStdin, ChildStdout, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use wait4::Wait4;

use crate::measure::Spread;
use crate::table::{self, Table};
use crate::targets::EDIT;
use crate::tools::Tools;
use crate::workloads::{DEFINITIONS, PAGE, Workload};
use crate::{Options, Rows};

const URI: &str = "untitled:bench";
const TIMED_EDITS: usize = 50;
const SESSIONS: [usize; 2] = [1_000, 10_000];

pub fn latency(tools: &Tools, options: &Options) -> Result<Table<2>> {
    let mut table = Table::new(["diagnostics after an edit to 2,000 lines", "time"]);
    if options.wants(Rows::Edit) {
        let count = DEFINITIONS[0].size;
        let mut session = Session::open(tools, DEFINITIONS[0])?;
        for (place, definition) in [("top", 0), ("middle", count / 2), ("end", count - 1)] {
            let times = (0..TIMED_EDITS).map(|_| session.edit(definition, false));
            let time = Spread::of(times.collect::<Result<Vec<_>>>()?);
            let what = format!("an edit at the {place}");
            tools.targets.hold(&what, time.median.as_secs_f64(), EDIT);
            table.push([format!("at the {place}"), table::spread(time, table::time)]);
        }
        session.close()?;
    }
    Ok(table)
}

pub fn memory(tools: &Tools, options: &Options) -> Result<Table<4>> {
    let mut table = Table::new([
        "the server's peak memory",
        "1,000 edits",
        "10,000 edits",
        "growth",
    ]);
    if options.wants(Rows::Session) {
        let peak = |edits| {
            let mut session = Session::open(tools, PAGE)?;
            for edit in 0..edits {
                // The edit after a faulty one mends it.
                session.edit(edit / 3 % PAGE.size, edit % 3 == 1)?;
            }
            session.close()
        };
        let (short, long) = (peak(SESSIONS[0])?, peak(SESSIONS[1])?);
        let growth = table::ratio(long as f64 / short as f64);
        table.push([
            format!("{} definitions", PAGE.size),
            table::size(short),
            table::size(long),
            growth,
        ]);
    }
    Ok(table)
}

/// A server with a file of recursive definitions open.
struct Session {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    lines: Vec<String>,
    version: usize,
}

impl Session {
    fn open(tools: &Tools, workload: Workload) -> Result<Self> {
        let text = fs::read_to_string(workload.write(tools.scratch())?)?;
        let mut command = tools.subcert(&["lsp"]).command;
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (input, output) = server
            .stdin
            .take()
            .zip(server.stdout.take())
            .context("no pipes")?;
        let lines = text.lines().map(String::from).collect();
        let mut session = Self {
            server,
            input,
            output: BufReader::new(output),
            lines,
            version: 0,
        };
        session.request("initialize", json!({"capabilities": {}}))?;
        let document = json!({"uri": URI, "languageId": "subml", "version": 0, "text": text});
        session.notify("textDocument/didOpen", json!({"textDocument": document}))?;
        session.await_diagnostics(0)?;
        Ok(session)
    }

    fn receive(&mut self) -> Result<Message> {
        Message::read(&mut self.output)?.context("the server has stopped")
    }

    fn request(&mut self, method: &str, params: Value) -> Result<()> {
        Message::from(Request::new(0.into(), method.into(), params)).write(&mut self.input)?;
        self.receive().map(drop)
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        Ok(Message::from(Notification::new(method.into(), params)).write(&mut self.input)?)
    }

    /// A wrong answer is never a figure.
    fn await_diagnostics(&mut self, count: usize) -> Result<()> {
        let message = self.receive()?;
        let is_right = matches!(&message, Message::Notification(it) if it.params["version"] == self.version
            && it.params["diagnostics"].as_array().map(Vec::len) == Some(count));
        ensure!(
            is_right,
            "expected {count} diagnostics, but got {message:?}"
        );
        Ok(())
    }

    /// Gives a definition a body that it has never had.
    fn edit(&mut self, definition: usize, is_faulty: bool) -> Result<Duration> {
        self.version += 1;
        let (line, version) = (2 + 2 * definition, self.version);
        let text = format!(
            "  let v{version} = m in{}{}\n",
            self.lines[line],
            if is_faulty { " )" } else { "" }
        );
        let range = json!({"start": {"line": line, "character": 0}, "end": {"line": line + 1, "character": 0}});
        let params = json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": [{"range": range, "text": text}]});
        let start = Instant::now();
        self.notify("textDocument/didChange", params)?;
        self.await_diagnostics(is_faulty.into())?;
        Ok(start.elapsed())
    }

    /// Gives the server's peak memory.
    fn close(mut self) -> Result<u64> {
        self.request("shutdown", Value::Null)?;
        self.notify("exit", Value::Null)?;
        let usage = self.server.wait4()?;
        ensure!(
            usage.status.success(),
            "the server ended with {}",
            usage.status
        );
        Ok(usage.rusage.maxrss)
    }
}
