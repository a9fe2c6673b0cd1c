//! Standard output, shared by a program's `print` and the results shown between them.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use subcert_verifier::printable;

use super::Halt;

pub struct Screen {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    in_line: bool,
}

impl Screen {
    pub fn new() -> Self {
        Self {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            in_line: false,
        }
    }

    /// Ends the line that `print` has left open, if any.
    pub fn end_line(&mut self) -> io::Result<()> {
        if self.in_line {
            self.write_all(b"\n")
        } else {
            Ok(())
        }
    }

    /// Writes a line of its own.
    pub fn line(&mut self, text: &str) -> io::Result<()> {
        self.end_line()?;
        writeln!(self, "{text}")
    }

    /// Makes way for a message or a prompt. Only on a terminal may that add to the output.
    pub fn give_way(&mut self) -> io::Result<()> {
        if self.is_terminal {
            self.end_line()?;
        }
        self.flush()
    }

    /// Gives way after some work, whose own failure matters more than one to write.
    pub fn finish(&mut self, work: Result<(), Halt>) -> Result<(), Halt> {
        let written = self.give_way();
        work.and(written.map_err(Halt::from))
    }
}

impl Write for Screen {
    /// Each call is given whole characters.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.in_line = bytes.last().map_or(self.in_line, |&last| last != b'\n');
        if !self.is_terminal {
            return self.out.write_all(bytes).map(|()| bytes.len());
        }
        const LAYOUT: [char; 2] = ['\n', '\t'];
        for piece in String::from_utf8_lossy(bytes).split_inclusive(LAYOUT) {
            let text = piece.trim_end_matches(LAYOUT);
            write!(self.out, "{}{}", printable(text), &piece[text.len()..])?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
