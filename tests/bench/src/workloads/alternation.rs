//! Pairs of types with alternating μ and ν binders, and whether one is below the other.

use std::io::{self, Write};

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
pub fn alternation(out: &mut dyn Write, depth: usize) -> io::Result<()> {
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
