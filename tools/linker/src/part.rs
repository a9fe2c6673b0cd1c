//! A linked certificate, and the bytes that `docs/format.md` gives for it.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use subcert_certificate::current::{
    Certificate, DecodeError, Encoding, Identity, MAX_BINARY_BYTES, MAX_JSON_BYTES, decode,
};

/// Stands where a certificate has its format version, so that a reader of those refuses the file.
pub const VERSION: u32 = 1001;

const MAGIC: &[u8] = b"\x89subcert";
const FORMAT_NAME: &str = "subcert";
const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The most memory that the citations and identities of a binary file may ask for.
const MOST_HEADER_BYTES: usize = 64 << 20;

/// The theorems of one module.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Part {
    pub citations: Vec<Citation>,
    /// That of each claim of the body, by which other parts cite it.
    pub identities: Vec<Identity>,
    /// Its theorems are numbered on from the citations.
    pub body: Certificate,
}

/// A theorem of another module.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Citation {
    /// The path of that module's source from this one's folder, with `/`, and without `.typ`.
    pub module: String,
    /// Only for messages.
    pub name: String,
    #[serde(with = "Digest")]
    pub identity: Identity,
}

/// An identity is 32 bytes, or in JSON 64 hexadecimal digits.
#[derive(Serialize, Deserialize)]
struct Export(#[serde(with = "Digest")] Identity);

struct Digest;

impl Digest {
    fn serialize<S: serde::Serializer>(identity: &Identity, out: S) -> Result<S::Ok, S::Error> {
        match out.is_human_readable() {
            true => out.collect_str(identity),
            false => identity.0.serialize(out),
        }
    }

    fn deserialize<'de, D: serde::Deserializer<'de>>(input: D) -> Result<Identity, D::Error> {
        if !input.is_human_readable() {
            return Deserialize::deserialize(input).map(Identity);
        }
        let hash = blake3::Hash::from_hex(String::deserialize(input)?);
        Ok(Identity(hash.map_err(serde::de::Error::custom)?.into()))
    }
}

#[derive(Deserialize)]
struct Heading {
    format: String,
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document<'a> {
    #[serde(rename = "format")]
    _format: String,
    #[serde(rename = "version")]
    _version: u32,
    citations: Vec<Citation>,
    identities: Vec<Export>,
    #[serde(borrow)]
    body: &'a RawValue,
}

fn binary_heading() -> Vec<u8> {
    [MAGIC, &VERSION.to_le_bytes()].concat()
}

fn without_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix(UTF8_MARK).unwrap_or(text)
}

/// Whether these bytes say that they are a linked certificate.
pub fn is_linked(bytes: &[u8]) -> bool {
    let heading = || serde_json::from_slice::<Heading>(without_mark(bytes));
    bytes.starts_with(&binary_heading())
        || heading().is_ok_and(|it| (&*it.format, it.version) == (FORMAT_NAME, VERSION))
}

impl Part {
    /// A self-contained certificate, which cites nothing. The kernel must have accepted it.
    pub fn whole(body: Certificate) -> Option<Self> {
        let all = body.identities()?;
        let identities = body
            .claims
            .iter()
            .map(|it| all.get(it.theorem.index()).copied());
        Some(Self {
            citations: Vec::new(),
            identities: identities.collect::<Option<_>>()?,
            body,
        })
    }

    fn exports(&self) -> Vec<Export> {
        self.identities.iter().copied().map(Export).collect()
    }

    pub fn to_binary(&self) -> Vec<u8> {
        let mut bytes = binary_heading();
        let header = (&self.citations, self.exports());
        bincode::serde::encode_into_std_write(header, &mut bytes, bincode::config::standard())
            .expect("bincode can write any header to memory");
        bytes.extend(self.body.to_binary());
        let checksum = blake3::hash(&bytes);
        bytes.extend(checksum.as_bytes());
        bytes
    }

    pub fn to_json(&self) -> String {
        fn lines(items: &[impl Serialize]) -> String {
            let line = |item| serde_json::to_string(item).expect("a header holds no map");
            let lines = Vec::from_iter(items.iter().map(|item| format!("\n{}", line(item))));
            format!("[{}\n]", lines.join(","))
        }
        let (citations, identities) = (lines(&self.citations), lines(&self.exports()));
        format!(
            "{{\"format\":\"{FORMAT_NAME}\",\"version\":{VERSION},\n\"citations\":{citations},\n\
             \"identities\":{identities},\n\"body\":{}}}\n",
            self.body.to_json().trim_end()
        )
    }

    /// Reads either encoding. The result is not checked in any way.
    pub fn decode(bytes: &[u8]) -> Result<Self, DecodeError> {
        let (limit, read): (_, fn(_) -> _) = match Encoding::of(bytes) {
            _ if !is_linked(bytes) => return Err(DecodeError::NotACertificate),
            Some(Encoding::Binary) => (MAX_BINARY_BYTES, Self::from_binary),
            _ => (MAX_JSON_BYTES, Self::from_json),
        };
        if bytes.len() > limit {
            return Err(DecodeError::TooLarge {
                limit,
                unit: "bytes",
            });
        }
        let part: Self = read(bytes)?;
        if part.identities.len() != part.body.claims.len() {
            return Err(malformed("it has not one identity for each claim"));
        }
        Ok(part)
    }

    fn from_binary(bytes: &[u8]) -> Result<Self, DecodeError> {
        let (checked, checksum) = bytes.split_last_chunk().ok_or(DecodeError::Checksum)?;
        let rest = checked.strip_prefix(&binary_heading()[..]);
        let rest = rest.filter(|_| blake3::hash(checked) == blake3::Hash::from(*checksum));
        let rest = rest.ok_or(DecodeError::Checksum)?;
        let config = bincode::config::standard().with_limit::<MOST_HEADER_BYTES>();
        let ((citations, exports), used) = bincode::serde::decode_from_slice(rest, config)
            .map_err(|_| malformed("its citations cannot be read"))?;
        Self::new(citations, exports, &rest[used..], Encoding::Binary)
    }

    fn from_json(bytes: &[u8]) -> Result<Self, DecodeError> {
        let document: Document = serde_json::from_slice(without_mark(bytes)).map_err(|error| {
            let (line, column) = (error.line(), error.column());
            malformed(&format!(
                "its citations cannot be read at line {line} column {column}"
            ))
        })?;
        let body = document.body.get().as_bytes();
        Self::new(
            document.citations,
            document.identities,
            body,
            Encoding::Json,
        )
    }

    fn new(
        citations: Vec<Citation>,
        exports: Vec<Export>,
        body: &[u8],
        encoding: Encoding,
    ) -> Result<Self, DecodeError> {
        if Encoding::of(body) != Some(encoding) {
            return Err(malformed("its body is no certificate"));
        }
        Ok(Self {
            citations,
            identities: exports.into_iter().map(|export| export.0).collect(),
            body: decode(body)?,
        })
    }
}

fn malformed(cause: &str) -> DecodeError {
    DecodeError::Malformed(cause.into())
}
