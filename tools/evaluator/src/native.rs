//! The definitions of the standard library that run on machine numbers.
//!
//! Each gives what its definition would. That still runs where an operand is not a whole chain of
//! `S` over `Z`, such as one that ends in `abort` or in a fixpoint.

use std::cmp::Ordering;

use num_bigint::BigUint;
use subcert_language::Program;

use crate::Stop;
use crate::heap::{NUMBER_BITS, Pointer};
use crate::identity::Identity;

/// A function of `std/nat.typ`, or one that prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Compare,
    Equal,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Even,
    Min,
    Add,
    Mul,
    Pow,
    Sub,
    Half,
    Div,
    Mod,
    /// `print_nat` of `std/print.typ`.
    Print,
    /// `print_code_point` of `std/char.typ`. It alone differs from its definition, which has no
    /// way to print the character itself.
    PrintCodePoint,
}

/// Released library files never change, so neither do these. A test computes them again.
const IDENTITIES: [(u128, Operation); 17] = [
    (0x1189eb3f73d48ac89ac261a609a0c039, Operation::Compare),
    (0xb044dcdaff880692fb9d68a73f733633, Operation::Equal),
    (0x47752c2d61ab6a31cb714297a611d2f3, Operation::Less),
    (0x84f727574b7d47945840838c95b66497, Operation::LessEqual),
    (0x7a0a8c03faddbd3e398c01bc9df194d2, Operation::Greater),
    (0xe24bf3f37ba47493bdca333a9afa21bb, Operation::GreaterEqual),
    (0x71c8b8524854239bcd281c4012c524bd, Operation::Even),
    (0x8b309c23af44333e2fcb9f10197c0310, Operation::Min),
    (0xebf145be8edadd54445e68e2e387d239, Operation::Add),
    (0xd0bc0be784502736c7943713060141e5, Operation::Mul),
    (0x75b1d77a2643606a2ac96e1355f93121, Operation::Pow),
    (0x0487cea34acd285a3e6877d3457560d0, Operation::Sub),
    (0xf01c86b393f06335e76976403b8bd223, Operation::Half),
    (0x9ccf1facf5fbc7969bd7190bb3adc62e, Operation::Div),
    (0xe23a50e08068b95bef4bc4a647fa24c6, Operation::Mod),
    (0x604a5f5817560c10d25203bb8b5a335b, Operation::Print),
    (
        0xb1dd9f8cc404daee5a08ced39f21d70a,
        Operation::PrintCodePoint,
    ),
];

/// The constructors that comparisons give, as values.
#[derive(Debug)]
pub(crate) struct Answers([Pointer; 5]);

impl Default for Answers {
    fn default() -> Self {
        Self([Pointer::ZERO; 5])
    }
}

impl Answers {
    /// A program that defines a comparison has the symbols of its answers.
    pub fn of(program: &Program) -> Self {
        Self(["Fls", "Tru", "Less", "Equal", "Greater"].map(|name| {
            (program.symbol(name)).map_or(Pointer::ZERO, |it| Pointer::bare(it.index() as u32))
        }))
    }

    #[inline]
    fn truth(&self, holds: bool) -> Pointer {
        self.0[usize::from(holds)]
    }

    #[inline]
    fn order(&self, order: Ordering) -> Pointer {
        self.0[(3 + order as i8) as usize]
    }
}

/// What an operation gives.
pub(crate) enum Outcome {
    Answer(Pointer),
    Natural(BigUint),
    Prints(String),
}

impl Operation {
    pub fn defined_by(identity: Identity) -> Option<Self> {
        let known = IDENTITIES.iter().find(|known| known.0 == identity.0);
        known.map(|known| known.1)
    }

    /// One of arity 1 is given its operand twice.
    pub fn arity(self) -> u32 {
        match self {
            Self::Even | Self::Half | Self::Print | Self::PrintCodePoint => 1,
            _ => 2,
        }
    }

    /// The result for small operands, where that is small and comes at once.
    #[inline(always)]
    pub fn on_small(self, m: u64, n: u64, answers: &Answers) -> Option<Pointer> {
        Pointer::small(match self {
            Self::Min => m.min(n),
            Self::Add => m + n,
            Self::Mul => m * n,
            Self::Sub => m.saturating_sub(n),
            Self::Half => m / 2,
            Self::Div => m.checked_div(n).unwrap_or(0),
            Self::Mod => m.checked_rem(n).unwrap_or(m),
            _ => return self.comparison(m.cmp(&n), answers),
        })
    }

    /// The answer of a comparison whose operands are in this order.
    #[inline(always)]
    fn comparison(self, order: Ordering, answers: &Answers) -> Option<Pointer> {
        Some(answers.truth(match self {
            Self::Compare => return Some(answers.order(order)),
            Self::Equal => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::LessEqual => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::GreaterEqual => order.is_ge(),
            _ => return None,
        }))
    }

    /// The steps that it counts for, which grow as its time does. A power may be refused here,
    /// before its time is spent.
    pub fn cost(self, m: &BigUint, n: &BigUint) -> Result<u64, Stop> {
        const WORDS_PER_STEP: u64 = 16;
        let words = |bits: u64| bits.div_ceil(u64::BITS.into());
        let (long, short) = (words(m.bits()), words(n.bits()));
        let work = match self {
            Self::Pow if m.bits() > 1 => {
                let bits = u64::try_from(n)
                    .ok()
                    .and_then(|n| n.checked_mul(m.bits() - 1));
                let bits = bits.filter(|&bits| bits < NUMBER_BITS);
                words(bits.ok_or(Stop::NumberTooLarge)?).pow(2)
            }
            Self::Mul | Self::Div | Self::Mod | Self::Print | Self::PrintCodePoint => long * short,
            _ => 0,
        };
        Ok(1 + (long + short + work) / WORDS_PER_STEP)
    }

    /// The result for any operands whose [cost](Self::cost) has been paid.
    pub fn on_large(self, m: BigUint, n: BigUint, answers: &Answers) -> Outcome {
        Outcome::Natural(match self {
            Self::Min => m.min(n),
            Self::Add => m + n,
            Self::Mul => m * n,
            // Only a power of 0 or 1 has a larger exponent.
            Self::Pow => m.pow(u32::try_from(n).unwrap_or(1)),
            Self::Sub if m < n => BigUint::ZERO,
            Self::Sub => m - n,
            Self::Half => m >> 1,
            Self::Div if n == BigUint::ZERO => n,
            Self::Div => m / n,
            Self::Mod if n == BigUint::ZERO => m,
            Self::Mod => m % n,
            Self::Even => return Outcome::Answer(answers.truth(!m.bit(0))),
            Self::Print => return Outcome::Prints(m.to_string()),
            Self::PrintCodePoint => {
                let character = u32::try_from(&m).ok().and_then(char::from_u32);
                return Outcome::Prints(character.map_or_else(|| format!("&#{m};"), String::from));
            }
            _ => {
                let answer = self.comparison(m.cmp(&n), answers);
                return Outcome::Answer(answer.expect("the others are comparisons"));
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use subcert_syntax::{ClaimId, ClaimKind, Loader, Term};

    use super::IDENTITIES;
    use crate::{Control, Evaluator};

    #[test]
    fn the_identities_are_those_of_the_library() {
        let names = "compare equal less less_equal greater greater_equal even min add
                     mul pow sub half div mod print_nat Char.print_code_point";
        let imports =
            r#"import "std/nat.typ" import "std/print.typ" import "std/char.typ" as Char"#;
        let identity = |name| {
            let program = Loader::new().load_text("a.typ", &format!("{imports} eval {name}"));
            let (program, mut evaluator) = (program.unwrap(), Evaluator::new());
            let claims = (0..program.claims().len() as u32).map(ClaimId);
            for claim in claims {
                let (output, control) = (&mut Vec::new(), &Control::default());
                evaluator.run(&program, claim, output, control).unwrap();
            }
            let Some(ClaimKind::Eval { term }) = program.claims().last().map(|it| it.kind) else {
                panic!("the last claim is the `eval`");
            };
            let &Term::Constant(definition) = program.term(term) else {
                panic!("{name} is a definition");
            };
            let global = evaluator.globals[program.claim(definition).original.index()];
            format!("{:#034x}", global.identity.unwrap().0)
        };
        let found = Vec::from_iter(names.split_whitespace().map(identity));
        assert_eq!(found, IDENTITIES.map(|known| format!("{:#034x}", known.0)));
    }
}
