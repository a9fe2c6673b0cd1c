//! Lines of input, from a line editor or from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Stdin};
use std::path::{Path, PathBuf};
use std::{env, fs};

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use subcert::{Failure, Message};
use subcert_syntax::limits::SOURCE_BYTES;
use subcert_verifier::driver::console;

const HISTORY_ENTRIES: usize = 1_000;

/// What waiting for input gave.
pub enum Arrival {
    Lines,
    Interrupt,
    End,
}

enum Source {
    Terminal {
        editor: Box<DefaultEditor>,
        history: Option<PathBuf>,
    },
    Pipe(BufReader<Stdin>),
}

pub struct Lines {
    source: Source,
    /// Lines that have arrived and are not used yet. A paste or a pipe brings many at once.
    pub ready: VecDeque<String>,
}

impl Lines {
    pub fn open() -> Result<Self, Failure> {
        let source = if io::stdin().is_terminal() {
            let config = Config::builder()
                .max_history_size(HISTORY_ENTRIES)
                .map_err(unusable)?;
            let mut editor =
                Box::new(DefaultEditor::with_config(config.build()).map_err(unusable)?);
            let history = history_file();
            // A session works as well with no history, so failures to keep one are ignored.
            if let Some(path) = &history {
                let _ = editor.load_history(path);
            }
            console::note(concat!(
                "subcert ",
                env!("CARGO_PKG_VERSION"),
                ". Type :help for help."
            ));
            Source::Terminal { editor, history }
        } else {
            Source::Pipe(BufReader::with_capacity(1 << 20, io::stdin()))
        };
        let ready = VecDeque::new();
        Ok(Self { source, ready })
    }

    /// Makes sure that a line is ready, prompting for one if need be.
    pub fn wait(&mut self, prompt: &str) -> Result<Arrival, Failure> {
        if !self.ready.is_empty() {
            return Ok(Arrival::Lines);
        }
        let text = match &mut self.source {
            Source::Terminal { editor, .. } => match editor.readline(prompt) {
                Ok(text) => text,
                Err(ReadlineError::Interrupted) => return Ok(Arrival::Interrupt),
                Err(ReadlineError::Eof) => return Ok(Arrival::End),
                Err(error) => return Err(unusable(error)),
            },
            Source::Pipe(pipe) => match read_available(pipe) {
                Ok(bytes) if bytes.is_empty() => return Ok(Arrival::End),
                Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
                Err(error) => return Err(Failure::io("read", Path::new("standard input"), &error)),
            },
        };
        let text = text.trim_start_matches('\u{FEFF}');
        self.ready.extend(text.lines().map(String::from));
        if self.ready.is_empty() {
            self.ready.push_back(String::new());
        }
        Ok(Arrival::Lines)
    }

    /// Adds an entry to the history.
    pub fn remember(&mut self, entry: &str) {
        if let Source::Terminal { editor, history } = &mut self.source
            && editor.add_history_entry(entry).is_ok_and(|added| added)
            && let Some(path) = history
        {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = editor.append_history(path);
        }
    }
}

/// Whole lines: at least one, and all that can be had without waiting for another to start.
fn read_available(pipe: &mut BufReader<Stdin>) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    loop {
        let room = (SOURCE_BYTES - bytes.len()) as u64;
        pipe.by_ref().take(room).read_until(b'\n', &mut bytes)?;
        if bytes.len() == SOURCE_BYTES {
            let limit = SOURCE_BYTES >> 20;
            return Err(io::Error::other(format!(
                "a line is too long: the limit is {limit} MiB"
            )));
        }
        if pipe.buffer().is_empty() || bytes.len() > SOURCE_BYTES / 2 {
            return Ok(bytes);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let default = || Some(env::home_dir()?.join(".local/state"));
    Some(
        state
            .filter(|path| path.is_absolute())
            .or_else(default)?
            .join("subcert/history"),
    )
}

fn unusable(error: ReadlineError) -> Failure {
    Failure::invalid(Message::error(format!(
        "cannot read from the terminal: {error}"
    )))
}
