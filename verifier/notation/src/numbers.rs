//! Writes linear ordinals, the inequalities about them, and numerals.
//!
//! `[n - 1]` is a linear node: its value is cut at 0. The brackets are left out of an index, as in
//! `Nat(n - 1)`. Where an ordinal is assumed or tested, a proposition is written `⟨a < b⟩`.

use subcert_certificate::current::{Fact, Facts, Node, NodeId, TextId};

use crate::current::Printer;
use crate::escape;
use crate::output::{COMMA, Level, SPACE, Token};

const AT_MOST: Token = (" ≤ ", " \\le ");
const TIMES: Token = ("·", "\\cdot ");

/// A numeral of more digits in base 2³² is left out, since converting it takes quadratic time. No
/// source can write one.
const LONGEST_NUMERAL: usize = 1_040;

/// A coefficient with its ordinal.
type Term = (i32, NodeId);

impl Printer<'_> {
    /// The inequalities that an `arithmetic` step adds up, with their weights:
    /// `(1 ≤ n) + 2·([n - 1] ≤ n - 1) is absurd`.
    pub fn inequalities(&mut self, facts: &Facts) -> String {
        self.phrase(|printer| {
            printer.separate(
                &facts.0,
                (" + ", " + "),
                |printer, &(weight, fact, ordinal)| {
                    printer.write_factor(weight);
                    printer.out.raw("(");
                    printer.write_fact(fact, ordinal);
                    printer.out.raw(")");
                },
            );
            printer.out.keyword(" is ");
            printer.out.keyword("absurd");
        })
    }

    fn write_fact(&mut self, fact: Fact, ordinal: NodeId) {
        match (fact, self.table.node(ordinal)) {
            (Fact::Positive, _) => {
                self.out.raw("1");
                self.out.token(AT_MOST);
                self.write_multiple(1, ordinal);
            }
            (Fact::Zero, _) => {
                self.write_multiple(1, ordinal);
                self.out.token(AT_MOST);
                self.out.raw("0");
            }
            (
                Fact::AtLeast,
                Some(Node::Linear {
                    constant,
                    terms,
                    divisor,
                }),
            ) => {
                self.write_form(*constant, terms);
                self.out.token(AT_MOST);
                self.write_multiple(*divisor, ordinal);
                if *divisor > 1 {
                    self.out.raw(&format!(" + {}", divisor - 1));
                }
            }
            (
                Fact::AtMost,
                Some(Node::Linear {
                    constant,
                    terms,
                    divisor,
                }),
            ) => {
                self.write_multiple(*divisor, ordinal);
                self.out.token(AT_MOST);
                self.write_form(*constant, terms);
            }
            _ => self.out.elide(),
        }
    }

    /// Writes `3`, `[n - 1]` or `[(n + 1)/2]`.
    pub(crate) fn write_linear(&mut self, constant: i32, terms: &[Term], divisor: u32) {
        let is_number = terms.is_empty() && constant >= 0 && divisor == 1;
        let (open, close) = if is_number { ("", "") } else { ("[", "]") };
        self.out.raw(open);
        self.write_quotient(constant, terms, divisor);
        self.out.raw(close);
    }

    /// Writes the `(n - 1)` of `Nat(n - 1)`.
    pub(crate) fn write_index(&mut self, index: NodeId) {
        self.out.raw("(");
        match self.shape(index) {
            Some(Node::Linear {
                constant,
                terms,
                divisor,
            }) => self.write_quotient(*constant, terms, *divisor),
            _ => self.write(index, Level::Open),
        }
        self.out.raw(")");
    }

    fn write_quotient(&mut self, constant: i32, terms: &[Term], divisor: u32) {
        let is_sum = terms.len() + usize::from(constant != 0) > 1;
        let own = if is_sum && divisor != 1 {
            Level::Open
        } else {
            Level::Atom
        };
        self.enclose(own, Level::Atom, |printer| {
            printer.write_form(constant, terms)
        });
        if divisor != 1 {
            self.out.raw(&format!("/{divisor}"));
        }
    }

    /// Writes `2·a - b + 1`, or `1 - a`, in which nothing is cut at 0.
    fn write_form(&mut self, constant: i32, terms: &[Term]) {
        let is_first = terms.first().is_none_or(|term| term.0 < 0 && constant > 0);
        if is_first {
            self.out.raw(&constant.to_string());
        }
        for (position, &(coefficient, ordinal)) in terms.iter().enumerate() {
            self.out
                .raw(match (position == 0 && !is_first, coefficient < 0) {
                    (true, false) => "",
                    (true, true) => "-",
                    (false, false) => " + ",
                    (false, true) => " - ",
                });
            if !self.out.has_room() {
                return;
            }
            self.write_multiple(coefficient.unsigned_abs(), ordinal);
        }
        if !is_first && constant != 0 {
            let sign = if constant < 0 { '-' } else { '+' };
            self.out
                .raw(&format!(" {sign} {}", constant.unsigned_abs()));
        }
    }

    fn write_factor(&mut self, factor: u32) {
        if factor != 1 {
            self.out.raw(&factor.to_string());
            self.out.token(TIMES);
        }
    }

    /// Writes `n`, `2·n` or `(α+1)`.
    fn write_multiple(&mut self, factor: u32, ordinal: NodeId) {
        self.write_factor(factor);
        let is_successor = matches!(self.shape(ordinal), Some(Node::Successor(_)));
        let own = if is_successor {
            Level::Open
        } else {
            Level::Atom
        };
        self.enclose(own, Level::Atom, |printer| {
            printer.write(ordinal, Level::Atom)
        });
    }

    /// Writes the members of a context.
    pub(crate) fn write_conditions(&mut self, ordinals: &[NodeId]) {
        self.separate(ordinals, COMMA, |printer, &ordinal| {
            printer.write_condition(ordinal, Level::Open)
        });
    }

    /// Writes an ordinal of which it only matters whether it is zero.
    pub(crate) fn write_condition(&mut self, ordinal: NodeId, level: Level) {
        let Some(Node::Linear {
            constant,
            terms,
            divisor: 1,
        }) = self.shape(ordinal)
        else {
            return self.write(ordinal, level);
        };
        let (left, sign, right) = match (constant, &terms[..]) {
            (0, &[(1, large), (-1, small)]) => (Some(small), (" < ", " < "), large),
            (1, &[(1, large), (-1, small)]) => (Some(small), AT_MOST, large),
            (1, &[(-1, denied)]) => (None, ("not ", "\\lnot "), denied),
            _ => return self.write(ordinal, level),
        };
        self.out.token(("⟨", "\\langle "));
        if let Some(left) = left {
            self.write(left, Level::Atom);
        }
        self.out.token(sign);
        self.write(right, Level::Atom);
        self.out.token(("⟩", "\\rangle "));
    }

    /// Writes `12` if its constructors are `Z` and `S`, and otherwise `Next^12 First`.
    pub(crate) fn write_numeral(
        &mut self,
        zero: TextId,
        successor: TextId,
        digits: &[u32],
        level: Level,
    ) {
        if digits.len() > LONGEST_NUMERAL {
            return self.out.elide();
        }
        let (zero, successor) = (self.text(zero), self.text(successor));
        if (zero, successor) == ("Z", "S") {
            let mut numeral = decimal(digits);
            while self.is_taken(&numeral) {
                numeral.insert(0, '0');
            }
            return self.out.raw(&numeral);
        }
        self.enclose(Level::Application, level, |printer| {
            printer.out.label(successor, escape::is_uppercase_name);
            printer.out.token(("^", "{}^{"));
            printer.out.raw(&decimal(digits));
            printer.out.token(("", "}"));
            printer.out.token(SPACE);
            printer.out.label(zero, escape::is_uppercase_name);
        });
    }
}

/// A number in base 2³², least significant digit first, in base ten.
fn decimal(digits: &[u32]) -> String {
    const BILLION: u64 = 1_000_000_000;
    // In base 10⁹, least significant first.
    let mut groups = vec![0];
    for &digit in digits.iter().rev() {
        let mut carry = u64::from(digit);
        for group in &mut groups {
            let value = (*group << 32) + carry;
            (*group, carry) = (value % BILLION, value / BILLION);
        }
        while carry > 0 {
            groups.push(carry % BILLION);
            carry /= BILLION;
        }
    }
    let width = |position| if position == 0 { 1 } else { 9 };
    let groups = groups.iter().rev().enumerate();
    groups
        .map(|(position, group)| format!("{group:0width$}", width = width(position)))
        .collect()
}
