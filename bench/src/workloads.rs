//! Generated SubML programs, which the reference can read too.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

type Generator = fn(&mut dyn Write, usize) -> io::Result<()>;

/// A family of programs, and a size.
#[derive(Clone, Copy)]
pub struct Workload {
    name: &'static str,
    pub size: usize,
    generate: Generator,
}

pub const DEFINITIONS: [Workload; 2] = tenfold("definitions", 1000, definitions);
pub const LIST: [Workload; 2] = tenfold("list", 1000, list);
pub const LETS: [Workload; 2] = tenfold("lets", 200, lets);
pub const CASE: [Workload; 2] = tenfold("case", 200, case);
pub const SMALL: Workload = Workload::new("definitions", 1, definitions);
pub const PAGE: Workload = Workload::new("definitions", 50, definitions);
pub const ALTERNATION: Workload = Workload::new("alternation", 4, alternation);
pub const CLOSURE: Workload = Workload::new("closure", 8, closure);

pub const ALL: [&[Workload]; 5] = [
    &DEFINITIONS,
    &LIST,
    &LETS,
    &CASE,
    &[SMALL, PAGE, ALTERNATION, CLOSURE],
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
        let path = folder.join(format!("{}_{}.typ", self.name, self.size));
        let write = || {
            fs::create_dir_all(folder)?;
            let mut out = BufWriter::new(File::create(&path)?);
            (self.generate)(&mut out, self.size)?;
            out.flush()
        };
        write().with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }
}

/// Each function calls the one before it, so that no two are the same claim.
fn definitions(out: &mut dyn Write, count: usize) -> io::Result<()> {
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

/// Binders, outermost first, over a variant with a constructor for each variable.
struct Alternation {
    order: Vec<usize>,
    /// The variables bound by ν, a bit each.
    coinductive: u32,
}

impl Alternation {
    /// Whether it holds a path that passes just these variables infinitely often.
    fn allows(&self, recurring: u32) -> bool {
        let outermost = self
            .order
            .iter()
            .find(|&variable| recurring >> variable & 1 == 1);
        outermost.is_some_and(|variable| self.coinductive >> variable & 1 == 1)
    }

    fn is_below(&self, other: &Self) -> bool {
        (1..1 << self.order.len()).all(|set| !self.allows(set) || other.allows(set))
    }
}

/// Every choice of μ and ν in one order, against every choice in every order.
fn alternation(out: &mut dyn Write, depth: usize) -> io::Result<()> {
    let choices = |order: Vec<usize>| {
        (0..1 << depth).map(move |coinductive| Alternation {
            order: order.clone(),
            coinductive,
        })
    };
    let types = Vec::from_iter(orders(depth).into_iter().flat_map(choices));
    for (index, ty) in types.iter().enumerate() {
        write!(out, "type T{index} = ")?;
        for variable in &ty.order {
            let binder = if ty.coinductive >> variable & 1 == 1 {
                'ν'
            } else {
                'μ'
            };
            write!(out, "{binder}X{variable}.")?;
        }
        write!(out, "[Stop")?;
        (0..depth).try_for_each(|variable| write!(out, " | To{variable} of X{variable}"))?;
        writeln!(out, "]")?;
    }
    for (i, left) in types.iter().enumerate().take(1 << depth) {
        for (j, right) in types.iter().enumerate() {
            let flag = if left.is_below(right) { "" } else { "!" };
            writeln!(out, "{flag}check T{i} ⊆ T{j}")?;
        }
    }
    Ok(())
}

/// The permutations of `0..count`.
fn orders(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, new| {
        let insertions = |order: Vec<usize>| {
            (0..=new).map(move |place| [&order[..place], &[new], &order[place..]].concat())
        };
        shorter.into_iter().flat_map(insertions).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outer_mu_is_below_an_outer_nu_and_not_conversely() {
        let with_order = |order: [usize; 2]| Alternation {
            order: order.into(),
            coinductive: 0b10,
        };
        let (mu_nu, nu_mu) = (with_order([0, 1]), with_order([1, 0]));
        assert!(mu_nu.is_below(&nu_mu));
        assert!(!nu_mu.is_below(&mu_nu));
    }

    #[test]
    fn four_binders_give_6144_pairs() {
        let mut text = Vec::new();
        alternation(&mut text, 4).unwrap();
        assert_eq!(
            String::from_utf8(text).unwrap().matches("check").count(),
            6144
        );
    }
}
