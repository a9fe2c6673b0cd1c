//! Sources past a limit of reading, of the search, of evaluation or of output.

use std::io::{Result, Write};

use super::{Case, repeat};
use crate::workloads::definitions;

/// Just under the limit.
const TOKENS: usize = 7_999_000;

const TOO_DEEP: &str = "too deep once sugar is removed: the limit is";
const EXPANSION: &str = "abbreviations takes too many steps: the limit is";
const MATCHING: &str = "patterns of this file takes too many steps: the limit is";
const NO_FUEL: &str = "the search ran out of fuel";
const NO_MEMORY: &str = "out of memory: the limit is 512 MiB";

macro_rules! cases {
    ($($what:literal, $generate:expr, $command:literal => $status:literal, $message:expr;)*) => {
        &[$(Case {
            what: $what,
            files: &[("a.typ", $generate)],
            arguments: &[$command, "a.typ"],
            status: $status,
            message: $message,
        }),*]
    };
}

pub(super) const CASES: &[Case] = cases! {
    "source: bytes", |out| repeat(out, [b'\n'; 1 << 10], 65 << 10), "check" => 2, "the limit is 64 MiB";
    "source: tokens", |out| names(out, TOKENS + 2_000), "check" => 2, "too many tokens: the limit is";
    "source: commands", commands, "check" => 2, "too many commands: the limit is";
    "source: nesting", nesting, "check" => 2, "nesting is too deep: the limit is";
    "source: depth, by 8 million names", |out| names(out, TOKENS), "check" => 2, TOO_DEEP;
    "source: depth, by a list pattern", list_pattern, "check" => 2, TOO_DEEP;
    "source: patterns, by 2 million matches", matches, "check" => 2, MATCHING;
    "source: patterns, by numerals", |out| repeat(out, "eval case A of 99999 → A\n", 99), "check" => 2, MATCHING;
    "source: `type rec`", type_groups, "check" => 2, "types takes too many steps: the limit is";
    "source: resolving, by abbreviations", towers, "check" => 2, EXPANSION;
    "source: resolving, by tuple patterns", |out| tuple_patterns(out, TOKENS), "check" => 2, EXPANSION;
    "source: resolving, after the most patterns and tokens", everything, "check" => 2, EXPANSION;
    "search: one claim of 4 million fields", wide_claim, "check" => 1, NO_FUEL;
    "search: four claims at once", long_claims, "check" => 1, NO_FUEL;
    "search: nested binders", binders, "check" => 1, NO_FUEL;
    "evaluation: values", |out| evaluate(out, "power 9"), "run" => 2, NO_MEMORY;
    "evaluation: calls", |out| evaluate(out, "deep 9999 (power 4) (fun _ → End)"), "run" => 2, NO_MEMORY;
    "evaluation: values and calls", |out| evaluate(out, BOTH), "run" => 2, NO_MEMORY;
    "evaluation: calls with wide frames", wide_frames, "run" => 2, NO_MEMORY;
    "output: the certificate of 236,000 lines", |out| definitions(out, 118_000), "prove" => 2, "past the limit of 134217728 bytes";
    "output: the certificate of 400,000 lines", |out| definitions(out, 200_000), "prove" => 2, "past the limit of 12500000 nodes";
    "output: LaTeX", latex, "latex" => 2, "too much output: the limit is";
};

/// One application, to distinct names.
fn names(out: &mut dyn Write, count: usize) -> Result<()> {
    write!(out, "eval f")?;
    (0..count).try_for_each(|n| write!(out, " x{n:06x}"))
}

fn commands(out: &mut dyn Write) -> Result<()> {
    (0..=1_000_000).try_for_each(|n| writeln!(out, "val x{n} = C{n} D{n} E{n}"))
}

fn nesting(out: &mut dyn Write) -> Result<()> {
    write!(out, "eval ")?;
    repeat(out, "{a = ", TOKENS / 3)
}

fn list_pattern(out: &mut dyn Write) -> Result<()> {
    write!(out, "eval case A of [")?;
    repeat(out, "_,", TOKENS / 2)?;
    writeln!(out, "_] → A")
}

fn matches(out: &mut dyn Write) -> Result<()> {
    repeat(
        out,
        format!("eval fun {}→ A\n", "(A _) ".repeat(1_000)),
        TOKENS / 4_004,
    )
}

/// Groups whose members all mention each other.
fn type_groups(out: &mut dyn Write) -> Result<()> {
    let cases = Vec::from_iter((0..30).map(|n| format!("C{n} of T{n}"))).join(" | ");
    for group in 0..4 {
        let member = |n| format!("T{n} = [End{group}_{n} | {cases}]");
        writeln!(
            out,
            "type rec {}",
            Vec::from_iter((0..30).map(member)).join(" and ")
        )?;
    }
    Ok(())
}

/// Each step of their expansion makes a new type.
fn towers(out: &mut dyn Write) -> Result<()> {
    for tower in 0..200 {
        writeln!(out, "type T0(X) = [A{tower} of X]")?;
        (0..16).try_for_each(|n| writeln!(out, "type T{}(X) = T{n}(T{n}(X))", n + 1))?;
    }
    Ok(())
}

/// The sugar that makes the most terms of a token.
fn tuple_patterns(out: &mut dyn Write, tokens: usize) -> Result<()> {
    repeat(
        out,
        format!("eval fun ({}_) → A\n", "_,".repeat(1_000)),
        tokens / 2_007,
    )
}

/// Nearly all the steps of translation, then all those of resolving, in nearly all the tokens.
fn everything(out: &mut dyn Write) -> Result<()> {
    towers(out)?;
    repeat(out, "eval case A of 9999 → A\n", 16)?;
    tuple_patterns(out, TOKENS - 60_000)
}

fn wide_claim(out: &mut dyn Write) -> Result<()> {
    write!(out, "eval (")?;
    (1..TOKENS / 2).try_for_each(|n| write!(out, "C{n},"))?;
    writeln!(out, "A)")
}

fn long_claims(out: &mut dyn Write) -> Result<()> {
    for claim in 0..4 {
        write!(out, "eval (")?;
        (0..800).try_for_each(|n| write!(out, "[{}],", format!("C{claim}_{n},").repeat(999)))?;
        writeln!(out, "A)")?;
    }
    Ok(())
}

fn binders(out: &mut dyn Write) -> Result<()> {
    let names = Vec::from_iter((0..6_500).map(|n| format!("x{n}")));
    writeln!(out, "eval fun {} → ({})", names.join(" "), names.join(", "))
}

/// `power n` is 10ⁿ marks, which take memory as a `Nat` does not. `deep m n f` calls `f` under `m`
/// times `n` pending calls.
const NUMBERS: &str = "
type Nat = μN.[Z | S of N]
type Marks = μM.[End | Mark of M]
type Action = {} → Marks
val rec add : Marks → Marks → Marks = fun m n → case m of End → n | Mark p → add p (Mark n)
val rec times : Nat → Marks → Marks → Marks = fun m n sum → case m of Z → sum | S p → times p n (add n sum)
val rec power : Nat → Marks = fun n → case n of Z → Mark End | S p → times 10 (power p) End
val id : Marks → Marks = fun n → n
val rec under : Marks → Action → Marks = fun n f → case n of End → f {} | Mark p → id (under p f)
val rec deep : Nat → Marks → Action → Marks = fun m n f →
  case m of Z → f {} | S p → under n (fun _ → deep p n f)
";

/// The calls stay just within their limit, and then the values pass theirs.
const BOTH: &str = "deep 2600 (power 4) (fun _ → power 9)";

fn evaluate(out: &mut dyn Write, term: &str) -> Result<()> {
    writeln!(out, "{NUMBERS}eval {term}")
}

fn wide_frames(out: &mut dyn Write) -> Result<()> {
    write!(
        out,
        "{NUMBERS}val rec wide : Nat → Nat = fun n → case n of Z → Z | S p → (fun _ → n) ("
    )?;
    repeat(out, "n, ", 200_000)?;
    writeln!(out, "wide p)\neval wide 9999")
}

fn latex(out: &mut dyn Write) -> Result<()> {
    writeln!(out, "val x = [{}]\nlatex {{", "A,".repeat(200))?;
    repeat(out, "##x#\n", 100_000)?;
    writeln!(out, "}}")
}
