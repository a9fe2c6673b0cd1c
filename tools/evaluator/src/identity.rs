//! Tells a definition by what it says, whatever its name, its file and its types.

use subcert_language::{ClaimId, Program, Symbol, Term, TermId};

/// A digest of a term without its annotations, in which a constant counts as its own identity.
/// Terms with one identity compute alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Identity(pub u128);

/// No native definition has so many nodes, so a larger one is not worth a digest.
const MOST_NODES: usize = 500;

/// A term without the annotations around it.
pub(crate) fn bare(program: &Program, mut term: TermId) -> TermId {
    loop {
        match program.term(term) {
            Term::Ascribe(inner, _) => term = *inner,
            Term::SuchThat(such_that) => term = such_that.body,
            _ => return term,
        }
    }
}

impl Identity {
    /// That of a small term, if `known` gives one for each of its constants.
    pub fn of(
        program: &Program,
        term: TermId,
        known: impl Fn(ClaimId) -> Option<Self>,
    ) -> Option<Self> {
        let mut writer = Writer {
            program,
            bytes: Vec::new(),
            pending: vec![term],
        };
        for _ in 0..MOST_NODES {
            let Some(term) = writer.pending.pop() else {
                let digest = blake3::hash(&writer.bytes);
                return Some(Self(u128::from_be_bytes(*digest.as_bytes().first_chunk()?)));
            };
            writer.node(term, &known)?;
        }
        None
    }
}

/// Writes a term from the top. Each node gives its tag and its own length.
struct Writer<'a> {
    program: &'a Program,
    bytes: Vec<u8>,
    pending: Vec<TermId>,
}

impl Writer<'_> {
    fn node(&mut self, term: TermId, known: impl Fn(ClaimId) -> Option<Identity>) -> Option<()> {
        match *self.program.term(bare(self.program, term)) {
            Term::Var(index) => self.head(b'v', []).number(index as usize),
            Term::Lambda { body, .. } => self.head(b'l', [body]),
            Term::Fix { body, .. } => self.head(b'f', [body]),
            Term::Apply(function, argument) => self.head(b'a', [function, argument]),
            Term::Record(ref fields) => self.head(b'r', []).labelled(fields),
            Term::Project(record, label) => self.head(b'p', [record]).text(label),
            Term::Construct(name, payload) => self.head(b'c', [payload]).text(name),
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } => match default {
                Some(default) => self.head(b'd', [scrutinee, default]).labelled(branches),
                None => self.head(b'm', [scrutinee]).labelled(branches),
            },
            Term::Constant(claim) => {
                let identity = known(self.program.claim(claim).original)?;
                self.head(b'k', []).raw(&identity.0.to_le_bytes())
            }
            Term::Print(text) => self.head(b'o', []).text(text),
            Term::Numeral(_) | Term::Abort | Term::Ascribe(..) | Term::SuchThat(_) => return None,
        };
        Some(())
    }

    fn head<const N: usize>(&mut self, tag: u8, parts: [TermId; N]) -> &mut Self {
        self.pending.extend(parts);
        self.raw(&[tag])
    }

    fn labelled(&mut self, items: &[(Symbol, TermId)]) -> &mut Self {
        self.pending.extend(items.iter().map(|item| item.1));
        (items.iter()).fold(self.number(items.len()), |this, item| this.text(item.0))
    }

    fn text(&mut self, symbol: Symbol) -> &mut Self {
        let text = self.program.text(symbol);
        self.number(text.len()).raw(text.as_bytes())
    }

    fn number(&mut self, number: usize) -> &mut Self {
        self.raw(&(number as u32).to_le_bytes())
    }

    fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend(bytes);
        self
    }
}
