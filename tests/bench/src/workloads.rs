//! Generated SubML programs. The reference can read those that keep to its syntax.

mod alternation;
mod folders;

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use Generator::{Files, Text};

#[derive(Clone, Copy)]
enum Generator {
    Text(fn(&mut dyn Write, usize) -> io::Result<()>),
    Files(fn(&Path, usize) -> io::Result<PathBuf>),
}

/// A family of programs, and a size.
#[derive(Clone, Copy)]
pub struct Workload {
    name: &'static str,
    pub size: usize,
    generate: Generator,
}

pub const DEFINITIONS: [Workload; 2] = tenfold("definitions", 1000, Text(definitions));
pub const LIST: [Workload; 2] = tenfold("list", 1000, Text(list));
pub const LETS: [Workload; 2] = tenfold("lets", 200, Text(lets));
pub const CASE: [Workload; 2] = tenfold("case", 200, Text(case));
pub const CHAIN: [Workload; 2] = tenfold("chain", 1000, Text(chain));
pub const GROUP: [Workload; 2] = tenfold("group", 300, Text(group));
pub const MATCH: [Workload; 2] = tenfold("match", 200, Text(nested_match));
pub const LEMMAS: [Workload; 2] = tenfold("lemmas", 300, Text(lemmas));
pub const FAILURES: [Workload; 2] = tenfold("failures", 3000, Text(failures));
pub const IMPORTS: [Workload; 2] = tenfold("imports", 300, Files(folders::imports));
pub const DIAMOND: [Workload; 2] = tenfold("diamond", 300, Files(folders::diamond));
pub const INCLUDING_ARCHIVE: Workload =
    Workload::new("including", 1000, Files(folders::including_archive));
pub const IMPORTING_ARCHIVE: Workload =
    Workload::new("importing", 1000, Files(folders::importing_archive));
pub const LINKED_DEEP: [Workload; 2] = tenfold("deep", 200, Files(folders::deep_project));
pub const LINKED_WIDE: [Workload; 2] = tenfold("wide", 200, Files(folders::wide_project));
pub const SMALL: Workload = Workload::new("definitions", 1, Text(definitions));
pub const PAGE: Workload = Workload::new("definitions", 50, Text(definitions));
pub const ALTERNATION: Workload = Workload::new("alternation", 4, Text(alternation::alternation));
pub const CLOSURE: Workload = Workload::new("closure", 8, Text(closure));

pub const ALL: [&[Workload]; 14] = [
    &FAILURES,
    &DEFINITIONS,
    &LIST,
    &LETS,
    &CASE,
    &CHAIN,
    &GROUP,
    &MATCH,
    &LEMMAS,
    &IMPORTS,
    &DIAMOND,
    &LINKED_DEEP,
    &LINKED_WIDE,
    &[
        SMALL,
        PAGE,
        ALTERNATION,
        CLOSURE,
        INCLUDING_ARCHIVE,
        IMPORTING_ARCHIVE,
    ],
];

const NAT: &str = "type Nat = μN.[Z | S of N]";

const fn tenfold(name: &'static str, size: usize, generate: Generator) -> [Workload; 2] {
    [
        Workload::new(name, size, generate),
        Workload::new(name, size * 10, generate),
    ]
}

impl Workload {
    const fn new(name: &'static str, size: usize, generate: Generator) -> Self {
        Self {
            name,
            size,
            generate,
        }
    }

    /// Writes the program into a folder. It is never held in memory, since a child process starts
    /// with the peak memory of its parent.
    pub fn write(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(format!("{}_{}", self.name, self.size));
        let write = || match self.generate {
            Text(generate) => {
                let source = path.with_extension("typ");
                fs::create_dir_all(folder)?;
                let mut out = BufWriter::new(File::create(&source)?);
                generate(&mut out, self.size)?;
                out.flush().map(|()| source)
            }
            Files(generate) => fs::create_dir_all(&path).and_then(|()| generate(&path, self.size)),
        };
        write().with_context(|| format!("cannot write {}", path.display()))
    }
}

/// Each function calls the one before it, so that no two are the same claim.
pub fn definitions(out: &mut dyn Write, count: usize) -> io::Result<()> {
    writeln!(out, "{NAT}")?;
    for index in 0..count {
        let base = index
            .checked_sub(1)
            .map_or("m".into(), |before| format!("f{before} m m"));
        writeln!(out, "val rec f{index} : Nat → Nat → Nat = fun n m →")?;
        writeln!(out, "  case n of Z → {base} | S p → S (f{index} p m)")?;
    }
    Ok(())
}

fn list(out: &mut dyn Write, length: usize) -> io::Result<()> {
    writeln!(
        out,
        "{NAT}\ntype List(A) = μL.[Nil | Cons of {{hd : A; tl : L}}]"
    )?;
    writeln!(out, "val numbers : List(Nat) = [")?;
    for element in ["Z", "S Z", "S (S Z)"].iter().cycle().take(length) {
        writeln!(out, "  {element},")?;
    }
    writeln!(out, "]")
}

/// Each binding uses the one before it and the outermost.
fn lets(out: &mut dyn Write, depth: usize) -> io::Result<()> {
    writeln!(out, "{NAT}\nval step : Nat → Nat → Nat = fun a _ → S a")?;
    writeln!(out, "val chain : Nat → Nat = fun x0 →")?;
    for index in 0..depth {
        writeln!(out, "  let x{} = step x{index} x0 in", index + 1)?;
    }
    writeln!(out, "  x{depth}")
}

fn case(out: &mut dyn Write, width: usize) -> io::Result<()> {
    write!(out, "type Wide = [C0")?;
    (1..width).try_for_each(|index| write!(out, "\n  | C{index}"))?;
    writeln!(out, "]\nval next : Wide → Wide = fun c → case c of")?;
    (0..width).try_for_each(|index| writeln!(out, "  | C{index} → C{}", (index + 1) % width))
}

/// A function whose two calls, a swap and a rotation, generate every permutation of its arguments.
/// Its proof is small, and nearly all the work is in the size-change closure.
fn closure(out: &mut dyn Write, arity: usize) -> io::Result<()> {
    let others = Vec::from_iter((2..arity).map(|index| format!("x{index}"))).join(" ");
    writeln!(out, "{NAT}\nval both : Nat → Nat → Nat = fun a _ → a")?;
    writeln!(
        out,
        "val rec f : {}Nat = fun x0 x1 {others} →",
        "Nat → ".repeat(arity)
    )?;
    writeln!(
        out,
        "  case x0 of Z → Z | S p → both (f x1 p {others}) (f x1 {others} p)"
    )
}

/// Each type holds the one before it.
fn chain(out: &mut dyn Write, links: usize) -> io::Result<()> {
    writeln!(out, "type T0 = [Z]")?;
    for index in 1..=links {
        writeln!(out, "type T{index} = [C of T{}]", index - 1)?;
        writeln!(out, "val v{index} : T{index} → T{index} = fun x → x")?;
    }
    Ok(())
}

/// Each has a message of its own, on a clash or on a missing row. They are all on one line.
fn failures(out: &mut dyn Write, claims: usize) -> io::Result<()> {
    (0..claims).try_for_each(|index| match index % 2 {
        0 => write!(out, "val x{index} : [A{index}] = B "),
        _ => write!(out, "val x{index} = case A C of A B → D{index} "),
    })
}

/// Functions that call one another in a ring.
fn group(out: &mut dyn Write, members: usize) -> io::Result<()> {
    writeln!(out, "{NAT}")?;
    for index in 0..members {
        let (keyword, next) = (
            if index == 0 { "val rec" } else { "and" },
            (index + 1) % members,
        );
        writeln!(
            out,
            "{keyword} f{index} : Nat → Nat = fun n → case n of Z → Z | S p → f{next} p"
        )?;
    }
    Ok(())
}

/// Three rows for each constructor of a wide variant, which look into its payload and a second value.
fn nested_match(out: &mut dyn Write, width: usize) -> io::Result<()> {
    write!(out, "{NAT}\ntype Wide = [C0 of Nat")?;
    (1..width).try_for_each(|index| write!(out, "\n  | C{index} of Nat"))?;
    writeln!(
        out,
        "]\nval next : Wide × Nat → Wide = fun pair → case pair of"
    )?;
    for index in 0..width {
        let next = (index + 1) % width;
        writeln!(out, "  | (C{index} Z, n) → C{next} n")?;
        writeln!(out, "  | (C{index} (S m), Z) → C{index} m")?;
        writeln!(out, "  | (C{index} (S _), S n) → C{next} n")?;
    }
    Ok(())
}

/// Each helper calls the one before it, and a recursion through each needs to know that it makes
/// nothing larger.
fn lemmas(out: &mut dyn Write, helpers: usize) -> io::Result<()> {
    writeln!(
        out,
        "{NAT}\nval h0 : Nat → Nat = fun n → case n of Z → Z | S p → p"
    )?;
    for index in 1..helpers {
        writeln!(out, "val h{index} : Nat → Nat = fun n → h{} n", index - 1)?;
        writeln!(out, "val rec g{index} : Nat → Nat = fun n →")?;
        writeln!(out, "  case n of Z → Z | S p → g{index} (h{index} p)")?;
    }
    Ok(())
}
