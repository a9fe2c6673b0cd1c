//! Certificates past a limit of decoding, of the kernel or of the comparison with a source.
//!
//! A binary one is written as the numbers that `docs/format.md` gives, so that it is never built.

use std::io::{Result, Write};

use super::{Case, repeat};

/// Just under the limits.
const BINARY_BYTES: u32 = (128 << 20) - 1_000;
const JSON_BYTES: usize = (256 << 20) - 1_000;
const TABLE: u32 = 1 << 24;

/// Nearly as many as a table may have.
const NODES: u32 = TABLE - 1_000;

const DECODED: &str = "past the limit of 1073741824 bytes in memory";
const CLOSURE: &str = "the limit on the work of the size-change closure";

macro_rules! case {
    ($what:literal, $generate:expr, $message:expr) => {
        Case {
            what: $what,
            files: &[("a.subcert", $generate)],
            arguments: &["verify", "a.subcert"],
            status: 1,
            message: $message,
        }
    };
}

pub(super) const CASES: &[Case] = &[
    case!(
        "JSON: bytes",
        |out| repeat(out, [b'{'; 1 << 10], 257 << 10),
        "limit of 268435456 bytes"
    ),
    case!(
        "JSON: short texts",
        |out| json(out, "\"texts\":[", "\"a\","),
        DECODED
    ),
    case!("JSON: short texts in UTF-16", utf16, DECODED),
    case!(
        "JSON: nodes",
        |out| json(out, "\"nodes\":[", "\"abort\","),
        DECODED
    ),
    case!(
        "JSON: blocks of one step",
        |out| json(out, JSON_THEOREM, JSON_BLOCK),
        DECODED
    ),
    case!(
        "binary: too many nodes",
        too_many_nodes,
        "limit of 16777216 nodes"
    ),
    case!("binary: texts and sequents", texts_and_sequents, DECODED),
    case!("binary: theorems", theorems, DECODED),
    case!("binary: blocks of one step with a premise", blocks, DECODED),
    case!("binary: fields and hints", fields_and_hints, DECODED),
    case!(
        "kernel: matrices, after the most contexts",
        contexts,
        CLOSURE
    ),
    case!(
        "kernel: one substitution in the most nodes",
        substitution,
        "the limit on the work of checking steps"
    ),
    case!(
        "kernel: matrices of the most calls",
        |out| loops(out, 0, 0, 7_800_000),
        CLOSURE
    ),
    case!(
        "kernel: matrices, after the most blocks",
        |out| loops(out, 0, 7_500_000, 300_000),
        CLOSURE
    ),
    case!(
        "kernel: matrices, after the most nodes",
        |out| loops(out, NODES, 0, 2_900_000),
        CLOSURE
    ),
    case!("kernel: paths of the closure", paths, CLOSURE),
    Case {
        what: "comparison: one hole at two depths",
        files: &[
            ("a.subcert", hole),
            ("a.typ", |out| {
                writeln!(out, "type P(X) = X → ∀Y.X\nval x : P(?) = abort")
            }),
        ],
        arguments: &["verify", "a.subcert", "--source", "a.typ"],
        status: 1,
        message: "comparing it with the source takes over",
    },
];

const JSON_THEOREM: &str = r#""theorems":[[{"typing":[0,0]},["#;
const JSON_BLOCK: &str = r#"[null,[],[[0,{"typing":[0,0]},"fix",[0]]]],"#;

/// It is refused before its end, so it has none.
fn json(out: &mut dyn Write, list: &str, item: &str) -> Result<()> {
    write!(out, r#"{{"format":"subcert","version":1,{list}"#)?;
    repeat(out, item, JSON_BYTES / item.len())
}

fn utf16(out: &mut dyn Write) -> Result<()> {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    out.write_all(&wide("\u{FEFF}{\"texts\":["))?;
    repeat(out, wide("\"a\","), JSON_BYTES / 8)
}

/// Items of a list: how many, and the numbers of each.
struct Run(u32, Box<ItemWriter>);

type ItemWriter = dyn Fn(u32, &mut Vec<u32>);

fn each<const N: usize>(count: u32, item: impl Fn(u32) -> [u32; N] + 'static) -> Run {
    Run(
        count,
        Box::new(move |position, out| out.extend(item(position))),
    )
}

fn times(count: u32, item: &[u32]) -> Run {
    let item = item.to_vec();
    Run(count, Box::new(move |_, out| out.extend(&item)))
}

fn once(numbers: &[u32]) -> Run {
    times(1, numbers)
}

/// The runs, after their total length.
fn list(runs: impl IntoIterator<Item = Run>) -> Vec<Run> {
    let mut runs = Vec::from_iter(runs);
    runs.insert(0, once(&[runs.iter().map(|run| run.0).sum()]));
    runs
}

fn encode(runs: &[Run], mut emit: impl FnMut(&[u8]) -> Result<()>) -> Result<()> {
    let (mut numbers, mut bytes) = (Vec::new(), Vec::new());
    for Run(count, item) in runs {
        for position in 0..*count {
            item(position, &mut numbers);
            for number in numbers.drain(..) {
                match number.to_le_bytes() {
                    [byte @ ..251, 0, 0, 0] => bytes.push(byte),
                    [a, b, 0, 0] => bytes.extend([251, a, b]),
                    [a, b, c, d] => bytes.extend([252, a, b, c, d]),
                }
            }
            if bytes.len() >= 1 << 16 {
                emit(&std::mem::take(&mut bytes))?;
            }
        }
    }
    emit(&bytes)
}

struct Binary {
    texts: Vec<Run>,
    nodes: Vec<Run>,
    claims: Vec<Run>,
    hints: Vec<Run>,
    theorem: Vec<Run>,
    /// Further sections, each with its length.
    more: Run,
}

impl Default for Binary {
    fn default() -> Self {
        Self {
            texts: list([]),
            nodes: table([]),
            claims: list([]),
            hints: vec![once(&[0, 0])],
            theorem: theorem(VOID, [once(&root(VOID))]),
            more: times(0, &[]),
        }
    }
}

impl Binary {
    fn write(self, out: &mut dyn Write) -> Result<()> {
        let mut hasher = blake3::Hasher::new();
        let mut emit = |bytes: &[u8]| {
            hasher.update(bytes);
            out.write_all(bytes)
        };
        let sections = [
            self.texts,
            self.nodes,
            self.claims,
            self.hints,
            self.theorem,
        ];
        emit(b"\x89subcert\x01\0\0\0")?;
        encode(&[once(&[sections.len() as u32 + self.more.0])], &mut emit)?;
        for section in sections {
            let mut length = 0;
            encode(&section, |bytes| {
                length += bytes.len() as u32;
                Ok(())
            })?;
            encode(&[once(&[length])], &mut emit)?;
            encode(&section, &mut emit)?;
        }
        encode(&[self.more], &mut emit)?;
        out.write_all(hasher.finalize().as_bytes())
    }
}

/// The tags that are used.
mod tag {
    pub const TYPING: u32 = 0;
    pub const SUBTYPING: u32 = 1;
    pub const VAL: u32 = 0;
    pub const TYPE: u32 = 0;
    pub const ORDINAL: u32 = 1;
    pub const AT_MOST: u32 = 1;

    pub const ABORT: u32 = 10;
    pub const TYPE_VAR: u32 = 12;
    pub const ARROW: u32 = 13;
    pub const SUM: u32 = 15;
    pub const FORALL: u32 = 16;
    pub const INFINITY: u32 = 23;
    pub const SUCCESSOR: u32 = 24;
    pub const CONTEXT: u32 = 27;
    pub const SEQUENT: u32 = 28;

    pub const BY_ABORT: u32 = 11;
    pub const BY_REFLEXIVITY: u32 = 12;
    pub const BY_FORALL_LEFT: u32 = 18;
    pub const BY_CALL: u32 = 30;
}

/// The nodes that every table starts with. The sequents are `abort : []`, and carry `∞`.
const ABORT: u32 = 0;
const EMPTY: u32 = 1;
const VOID: u32 = 2;
const INFINITY: u32 = 3;
const ARITY_1: u32 = 4;
const ARITY_64: u32 = 5;
const FIRST_FREE: u32 = 6;

fn table(more: impl IntoIterator<Item = Run>) -> Vec<Run> {
    let leaves = [
        &[tag::ABORT][..],
        &[tag::CONTEXT, 0],
        &[tag::SUM, 0],
        &[tag::INFINITY],
    ];
    let sequents = [1, 64].map(|arity| once(&sequent(arity)));
    list(leaves.map(once).into_iter().chain(sequents).chain(more))
}

fn sequent(arity: u32) -> Vec<u32> {
    let carried = vec![INFINITY; arity as usize];
    [
        &[tag::SEQUENT, 0, 0, arity],
        &carried[..],
        &[tag::TYPING, ABORT, VOID],
    ]
    .concat()
}

fn successors(count: u32) -> Run {
    each(count, |n| {
        [
            tag::SUCCESSOR,
            if n == 0 { INFINITY } else { FIRST_FREE + n - 1 },
        ]
    })
}

/// `abort : ty`, with one block in each item.
fn theorem(ty: u32, blocks: impl IntoIterator<Item = Run>) -> Vec<Run> {
    let mut runs = list(blocks);
    runs.insert(0, once(&[tag::TYPING, ABORT, ty]));
    runs
}

fn root(ty: u32) -> [u32; 9] {
    [0, 0, 1, EMPTY, tag::TYPING, ABORT, ty, tag::BY_ABORT, 0]
}

/// What comes before the steps of a block other than the root.
fn heading(sequent: u32, steps: u32) -> [u32; 4] {
    [1, sequent, 0, steps]
}

/// A call whose matrix has one entry.
fn call(block: u32, row: u32) -> [u32; 12] {
    [
        EMPTY,
        tag::TYPING,
        ABORT,
        VOID,
        tag::BY_CALL,
        block,
        0,
        1,
        row,
        0,
        tag::AT_MOST,
        0,
    ]
}

fn too_many_nodes(out: &mut dyn Write) -> Result<()> {
    let nodes = table([times(TABLE, &[tag::ABORT])]);
    Binary {
        nodes,
        ..Binary::default()
    }
    .write(out)
}

fn texts_and_sequents(out: &mut dyn Write) -> Result<()> {
    let texts = list([times(TABLE / 4, &[1, b'a'.into()])]);
    let nodes = table([times(TABLE - FIRST_FREE, &sequent(0))]);
    Binary {
        texts,
        nodes,
        ..Binary::default()
    }
    .write(out)
}

fn theorems(out: &mut dyn Write) -> Result<()> {
    let more = times(TABLE - 200, &[7, tag::TYPING, ABORT, VOID, 1, 0, 0, 0]);
    Binary {
        more,
        ..Binary::default()
    }
    .write(out)
}

fn blocks(out: &mut dyn Write) -> Result<()> {
    let block = [
        0,
        0,
        1,
        EMPTY,
        tag::TYPING,
        ABORT,
        VOID,
        tag::BY_ABORT,
        1,
        0,
    ];
    let theorem = theorem(VOID, [times(BINARY_BYTES / 10, &block)]);
    Binary {
        theorem,
        ..Binary::default()
    }
    .write(out)
}

fn fields_and_hints(out: &mut dyn Write) -> Result<()> {
    let nodes = table([times(BINARY_BYTES / 12, &[tag::SUM, 1, 0, VOID])]);
    let mut hints = list([times(BINARY_BYTES / 28, &[0, 1, 0, 1, 0, VOID, 0])]);
    hints.insert(0, once(&[0]));
    Binary {
        nodes,
        hints,
        ..Binary::default()
    }
    .write(out)
}

/// Just too many for the table of them not to double.
fn contexts(out: &mut dyn Write) -> Result<()> {
    let count = 3_700_000;
    let contexts = each(count, |n| {
        [
            tag::CONTEXT,
            2,
            FIRST_FREE + n % 2_000,
            FIRST_FREE + n / 2_000,
        ]
    });
    let nodes = table([successors(2_000_000), contexts]);
    let theorem = looping(0, 300_000);
    Binary {
        nodes,
        theorem,
        ..Binary::default()
    }
    .write(out)
}

/// `∀X.(… → X) → X ⊂ (… → []) → []`, as deep as memory allows.
fn substitution(out: &mut dyn Write) -> Result<()> {
    let (variable, depth) = (FIRST_FREE, NODES / 2);
    let tower = |first, leaf| {
        each(depth, move |n| {
            [tag::ARROW, if n == 0 { leaf } else { first + n - 1 }, leaf]
        })
    };
    let (body, instance) = (variable + depth, variable + 2 * depth);
    let nodes = table([
        once(&[tag::TYPE_VAR, 0]),
        tower(variable + 1, variable),
        tower(body + 1, VOID),
        once(&[tag::FORALL, tag::TYPE, body]),
    ]);
    let below = |left| [EMPTY, tag::SUBTYPING, ABORT, left, instance];
    let block = [
        &[0, 0, 2][..],
        &below(instance),
        &[tag::BY_REFLEXIVITY, 0],
        &below(instance + 1),
        &[tag::BY_FORALL_LEFT, VOID, 1, 0],
    ];
    let theorem = theorem(VOID, [once(&block.concat())]);
    Binary {
        nodes,
        theorem,
        ..Binary::default()
    }
    .write(out)
}

/// A block of 64 ordinals that calls itself, after some idle `blocks`.
fn looping(blocks: u32, calls: u32) -> Vec<Run> {
    let idle = [&heading(ARITY_1, 1), &root(VOID)[3..]].concat();
    let last = once(&heading(ARITY_64, calls));
    let mut theorem = theorem(VOID, [once(&root(VOID)), times(blocks, &idle), last]);
    theorem.push(times(
        calls,
        &[
            EMPTY,
            tag::TYPING,
            ABORT,
            VOID,
            tag::BY_CALL,
            blocks + 1,
            0,
            0,
            0,
        ],
    ));
    theorem
}

fn loops(out: &mut dyn Write, nodes: u32, blocks: u32, calls: u32) -> Result<()> {
    let (nodes, theorem) = (table([successors(nodes)]), looping(blocks, calls));
    Binary {
        nodes,
        theorem,
        ..Binary::default()
    }
    .write(out)
}

/// A long ring, to each block of which 64 paths lead that are all kept.
fn paths(out: &mut dyn Write) -> Result<()> {
    const RING: u32 = 1_000_000;
    let calls = (0..64).flat_map(|row| call(2, row));
    let first = Vec::from_iter(heading(ARITY_64, 64).into_iter().chain(calls));
    let link = |n, out: &mut Vec<u32>| {
        out.extend(heading(ARITY_1, 1));
        out.extend(call(if n + 1 == RING { 1 } else { n + 3 }, 0));
    };
    let theorem = theorem(
        VOID,
        [once(&root(VOID)), once(&first), Run(RING, Box::new(link))],
    );
    Binary {
        theorem,
        ..Binary::default()
    }
    .write(out)
}

/// `val x : T → ∀Y.T`, where each part of `T` lies under many mixtures of quantifiers.
fn hole(out: &mut dyn Write) -> Result<()> {
    const LEVELS: u32 = 30_000;
    let level = |n| {
        let first = FIRST_FREE + n / 3 * 3;
        let below = if n < 3 { VOID } else { first - 1 };
        match n % 3 {
            0 => [tag::FORALL, tag::TYPE, below],
            1 => [tag::FORALL, tag::ORDINAL, below],
            _ => [tag::ARROW, first, first + 1],
        }
    };
    let top = FIRST_FREE + 3 * LEVELS - 1;
    let whole = [[tag::FORALL, tag::TYPE, top], [tag::ARROW, top, top + 1]];
    Binary {
        texts: list([once(&[1, b'x'.into()])]),
        nodes: table([each(3 * LEVELS, level), once(&whole[0]), once(&whole[1])]),
        claims: list([once(&[tag::VAL, 0, 0, 0])]),
        theorem: theorem(top + 2, [once(&root(top + 2))]),
        ..Binary::default()
    }
    .write(out)
}
