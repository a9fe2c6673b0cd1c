//! The JSON encoding, written with one node or step per line so that it can be diffed.

use std::borrow::Cow;
use std::io::Write;

use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};

use crate::budget::Budget;
use crate::current::{Block, Certificate, Claim, DecodeError, Hints, Node, Theorem};
use crate::encoding::check_version;
use crate::metered::metered;

const FORMAT_NAME: &str = "subcert";
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

impl Certificate {
    /// The JSON encoding, which `docs/format.md` specifies.
    pub fn to_json(&self) -> String {
        let mut out = Writer(Vec::new());
        out.value("{\"format\":", &FORMAT_NAME);
        out.value(",\"version\":", &self.format_version());
        out.values(",\n\"texts\":", &self.texts);
        out.values(",\n\"nodes\":", &self.nodes);
        out.lines(",\n\"theorems\":", &self.theorems, Writer::theorem);
        out.values(",\n\"claims\":", &self.claims);
        out.values(",\n\"hints\":{\"binders\":", &self.hints.binders);
        out.values(",\n\"abbreviations\":", &self.hints.abbreviations);
        out.raw("}}\n");
        String::from_utf8(out.0).expect("JSON is UTF-8")
    }
}

/// Each method writes the JSON text `before`, then its value.
struct Writer(Vec<u8>);

impl Writer {
    fn raw(&mut self, text: &str) {
        self.0.extend(text.as_bytes());
    }

    fn value(&mut self, before: &str, value: &impl Serialize) {
        self.raw(before);
        serde_json::to_writer(&mut self.0, value).expect("a certificate holds no map");
    }

    fn values(&mut self, before: &str, values: &[impl Serialize]) {
        self.lines(before, values, |out, value| out.value("", value));
    }

    fn lines<T>(&mut self, before: &str, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.raw(before);
        self.raw("[");
        for (position, item) in items.iter().enumerate() {
            self.raw(if position == 0 { "\n" } else { ",\n" });
            write(self, item);
        }
        self.raw("\n]");
    }

    fn theorem(&mut self, theorem: &Theorem) {
        self.value("{\"statement\":", &theorem.statement);
        self.lines(",\"blocks\":", &theorem.blocks, Writer::block);
        self.raw("}");
    }

    fn block(&mut self, block: &Block) {
        self.value("{\"sequent\":", &block.sequent);
        self.value(",\"parameters\":", &block.parameters);
        self.values(",\"steps\":", &block.steps);
        self.raw("}");
    }
}

/// The fields that every version of the format has.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u32>,
}

impl Header {
    fn check(&self, latest: u32) -> Result<(), DecodeError> {
        if self.format.as_deref() != Some(FORMAT_NAME) {
            return Err(DecodeError::NotACertificate);
        }
        self.version
            .map_or(Ok(()), |version| check_version(version, latest))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: String,
    version: u32,
    texts: Vec<String>,
    nodes: Vec<Node>,
    theorems: Vec<Theorem>,
    claims: Vec<Claim>,
    hints: Hints,
}

/// Whether `bytes` start as a JSON object does, in UTF-8 or in UTF-16 with a byte-order mark.
pub(crate) fn is_announced(bytes: &[u8]) -> bool {
    let text = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    text.trim_ascii_start().starts_with(b"{") || utf16_order(bytes).is_some()
}

fn utf16_order(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        [0xFF, 0xFE, ..] => Some(u16::from_le_bytes),
        [0xFE, 0xFF, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn to_utf8(bytes: &[u8]) -> Result<Cow<'_, [u8]>, DecodeError> {
    let Some(unit) = utf16_order(bytes) else {
        return Ok(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes).into());
    };
    let (pairs, odd) = bytes.as_chunks();
    let units = pairs.iter().skip(1).map(|&pair| unit(pair));
    match char::decode_utf16(units).collect::<Result<String, _>>() {
        Ok(text) if odd.is_empty() => Ok(text.into_bytes().into()),
        _ => Err(DecodeError::Malformed("it is not valid UTF-16".into())),
    }
}

/// The version that the file declares, and what it holds.
pub(crate) fn decode(
    bytes: &[u8],
    latest: u32,
    budget: &Budget,
) -> Result<(u32, Certificate), DecodeError> {
    let text = to_utf8(bytes)?;
    let mut reader = serde_json::Deserializer::from_slice(&text);
    let document = metered(budget, text.len()).deserialize(&mut reader);
    budget.check()?;
    let document = document.and_then(|document| reader.end().map(|()| document));

    let document: Document = document.map_err(|error| {
        // Another format or version explains the failure better than the first odd field does.
        let header = serde_json::from_slice::<Header>(&text).ok();
        let foreign = header.and_then(|header| header.check(latest).err());
        foreign.unwrap_or_else(|| malformed(&error))
    })?;
    let header = Header {
        format: Some(document.format),
        version: Some(document.version),
    };
    header.check(latest)?;
    budget.reserve_tables(&document.nodes)?;
    let certificate = Certificate {
        texts: document.texts,
        nodes: document.nodes,
        theorems: document.theorems,
        claims: document.claims,
        hints: document.hints,
    };
    Ok((document.version, certificate))
}

/// Serde quotes the input, which may be long or hold terminal escapes.
fn malformed(error: &serde_json::Error) -> DecodeError {
    const LONGEST: usize = 120;
    let place = format!(" at line {} column {}", error.line(), error.column());
    // The whole of it can be several times as long as the file.
    let mut start = [0; 8 * LONGEST];
    let mut room = &mut start[..];
    let _ = write!(room, "{error}");
    let unused = room.len();
    let message = String::from_utf8_lossy(&start[..start.len() - unused]);
    let mut cause = message.strip_suffix(&place).unwrap_or(&message).chars();
    let mut shown = String::new();
    for character in cause.by_ref().take(LONGEST) {
        match character {
            ' '..='~' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown.extend(cause.next().map(|_| '…'));
    DecodeError::Malformed(shown + &place)
}
