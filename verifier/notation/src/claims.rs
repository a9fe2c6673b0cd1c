//! The names of claims and constants.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use subcert_certificate::current::{Certificate, Claim, ClaimKind, NodeId, Statement, TheoremId};

use crate::current::Printer;
use crate::output::Level;
use crate::{Named, escape};

/// How many of a theorem's claims are searched for a name that still means it.
const ALIASES: usize = 16;

/// Gives each claim a name of its own: `map` is the last `val map`, `map@1` the first, and
/// `check@3` and `eval@2` count likewise.
pub struct Addresses<'c> {
    texts: &'c [String],
    claims: &'c [Claim],
    /// Most statements mention no constant, and listing them needs no index.
    index: OnceCell<Index<'c>>,
}

/// Few names are defined often, even where files are included again and again.
type Positions = SmallVec<[u32; 4]>;

#[derive(Default)]
struct Namesakes {
    all: Positions,
    /// Those that bind the name.
    binding: Positions,
}

/// Positions of claims, in order.
#[derive(Default)]
struct Index<'c> {
    by_name: FxHashMap<Word<'c>, usize>,
    namesakes: Vec<Namesakes>,
    by_theorem: FxHashMap<TheoremId, Positions>,
}

impl<'c> Index<'c> {
    fn of<'a>(&'a self, word: Word<'a>) -> Option<&'a Namesakes> {
        Some(&self.namesakes[*self.by_name.get(&word)?])
    }

    /// Where the namesakes of this word are, or will be.
    fn place(&mut self, word: Word<'c>) -> usize {
        *self.by_name.entry(word).or_insert_with(|| {
            self.namesakes.push(Namesakes::default());
            self.namesakes.len() - 1
        })
    }
}

/// Apart from one another, since a forged `val` may be named `check`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Word<'a> {
    Val(&'a str),
    Check,
    Eval,
}

fn word<'c>(texts: &'c [String], claim: &Claim) -> Word<'c> {
    match claim.kind {
        ClaimKind::Val(name) => Word::Val(texts.get(name.index()).map_or("", String::as_str)),
        ClaimKind::Check => Word::Check,
        ClaimKind::Eval => Word::Eval,
    }
}

fn before(positions: &[u32], position: usize) -> &[u32] {
    &positions[..positions.partition_point(|&earlier| (earlier as usize) < position)]
}

impl<'c> Addresses<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Self::of_claims(&certificate.texts, &certificate.claims)
    }

    pub(crate) fn of_claims(texts: &'c [String], claims: &'c [Claim]) -> Self {
        let index = OnceCell::new();
        Self {
            texts,
            claims,
            index,
        }
    }

    fn index(&self) -> &Index<'c> {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            // A text is hashed once, since it may be long and name any number of claims.
            let mut places = vec![None; self.texts.len()];
            for (position, claim) in self.claims.iter().enumerate() {
                let word = word(self.texts, claim);
                let known = match claim.kind {
                    ClaimKind::Val(name) => places.get_mut(name.index()),
                    _ => None,
                };
                let place = *known
                    .unwrap_or(&mut None)
                    .get_or_insert_with(|| index.place(word));
                let namesakes = &mut index.namesakes[place];
                namesakes.all.push(position as u32);
                if matches!(word, Word::Val(_)) && !claim.optional {
                    namesakes.binding.push(position as u32);
                    (index.by_theorem.entry(claim.theorem).or_default()).push(position as u32);
                }
            }
            index
        })
    }

    /// The shortest address of the claim at `position`, which must exist.
    pub fn of(&self, position: usize) -> String {
        match word(self.texts, &self.claims[position]) {
            Word::Val(name) if escape::is_value_name(name) && self.find(name) == Some(position) => {
                name.to_owned()
            }
            _ => self.numbered(position),
        }
    }

    fn numbered(&self, position: usize) -> String {
        let word = word(self.texts, &self.claims[position]);
        let rank = || {
            self.index()
                .of(word)
                .map_or(0, |it| before(&it.all, position).len())
                + 1
        };
        match word {
            Word::Val(name) if escape::is_value_name(name) => format!("{name}@{}", rank()),
            Word::Val(_) => format!("@{}", position + 1),
            Word::Check => format!("check@{}", rank()),
            Word::Eval => format!("eval@{}", rank()),
        }
    }

    /// The position of the claim with this address. `@12` is the twelfth claim of any kind.
    pub fn find(&self, address: &str) -> Option<usize> {
        let (name, rank) = match address.split_once('@') {
            Some((name, rank)) => (name, Some(rank.parse::<usize>().ok()?.checked_sub(1)?)),
            None => (address, None),
        };
        let word = match name {
            "" => return rank.filter(|&position| position < self.claims.len()),
            "check" => Word::Check,
            "eval" => Word::Eval,
            _ => Word::Val(name),
        };
        let namesakes = self.index().of(word)?;
        let found = match rank {
            Some(rank) => namesakes.all.get(rank),
            None => namesakes.binding.last().or(namesakes.all.last()),
        };
        found.map(|&position| position as usize)
    }

    /// The theorem that `name` means to the claim at `position`.
    pub(crate) fn meaning(&self, name: &str, position: usize) -> Option<TheoremId> {
        Some(self.claims[self.latest(name, position)?].theorem)
    }

    /// The claim that defines `name` for the one at `position`.
    fn latest(&self, name: &str, position: usize) -> Option<usize> {
        let namesakes = self.index().of(Word::Val(name))?;
        Some(*before(&namesakes.binding, position).last()? as usize)
    }

    /// A claim that defines `constant`, with its name if that still means it at `position`.
    fn definer(&self, constant: TheoremId, position: usize) -> Option<(usize, Option<&'c str>)> {
        let all = self.index().by_theorem.get(&constant)?;
        let earlier = before(all, position);
        // An alias is usually there to test the original, whose name is the better known.
        let aliases = earlier.iter().take(ALIASES).chain(earlier.last());
        let visible = aliases.map(|&claim| claim as usize).find_map(|claim| {
            let Word::Val(name) = word(self.texts, &self.claims[claim]) else {
                return None;
            };
            let holds = escape::is_value_name(name) && self.meaning(name, position)? == constant;
            holds.then_some((claim, Some(name)))
        });
        visible.or(Some((*all.first()? as usize, None)))
    }
}

impl Printer<'_> {
    /// The claim at `position`, which must exist, as `val f : A`, `check A ⊆ B` or `eval t : A`.
    /// The printer moves there.
    pub fn claim(&mut self, position: usize) -> String {
        let certificate = self.table.certificate;
        let claim = certificate.claims[position];
        let theorem = certificate.theorems.get(claim.theorem.index());
        self.at(position).phrase(|printer| {
            if claim.optional {
                printer.out.raw("?");
            }
            printer.out.keyword(match claim.kind {
                ClaimKind::Val(_) => "val ",
                ClaimKind::Check => "check ",
                ClaimKind::Eval => "eval ",
            });
            match (claim.kind, theorem.map(|theorem| theorem.statement)) {
                (ClaimKind::Val(name), Some(Statement::Typing { ty, .. })) => {
                    (printer.out).label(printer.text(name), escape::is_value_name);
                    printer.out.raw(" : ");
                    printer.write(ty, Level::Open);
                }
                (_, Some(statement)) => printer.write_statement(statement),
                (_, None) => printer.out.elide(),
            }
        })
    }

    /// Writes a constant's name, or its address where the name has come to mean something else.
    /// Of equal definitions, it takes the one that is suggested for `node`.
    pub(crate) fn write_constant(&mut self, node: NodeId, constant: TheoremId) {
        let (addresses, position) = (&self.addresses, self.position);
        let suggested = self.suggestion(node).filter(|name| {
            escape::is_value_name(name) && addresses.meaning(name, position) == Some(constant)
        });
        let suggested =
            suggested.and_then(|name| Some((addresses.latest(name, position)?, Some(name))));
        let Some((claim, name)) = suggested.or_else(|| addresses.definer(constant, position))
        else {
            return self.out.name(&format!("<theorem {}>", constant.0));
        };
        match name {
            // A variable takes no name of a constant that it could hide, but witnesses are
            // leaves to that test, and one that is spelled out may hold any term.
            Some(name) if !self.scope.binds(name) => self.write_defined(Named::Claim(claim), name),
            _ => self.write_defined(Named::Claim(claim), &self.addresses.numbered(claim)),
        }
    }

    pub(crate) fn write_defined(&mut self, target: Named, name: &str) {
        let start = self.out.len();
        match self.tex_names.get(&target) {
            Some(tex) if self.out.is_latex() => self.out.raw(tex),
            _ => self.out.upright(name),
        }
        self.out.mention(start, target);
    }
}
