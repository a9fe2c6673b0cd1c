//! The fields that may follow a dot.

use subcert_language::{ClaimId, Term, TermId};
use subcert_syntax::draft::GAP;

use crate::Analysis;
use crate::places::{encloses, own_span};

impl Analysis {
    /// Those of the record's type or, if that is not known, of any. None unless `before`, which
    /// ends at `offset`, ends with the dot of a projection.
    pub(crate) fn fields_after(&self, before: &str, offset: u32) -> Option<Vec<String>> {
        let record = before.strip_suffix('.')?;
        let dot = offset - 1;
        let typed = match self.term_around(dot) {
            Some((claim, term)) => {
                let projection = self.projection_at(term, dot)?;
                self.reviser.fields_at(&self.program, claim, projection)
            }
            None if self.looks_like_term(record, offset) => None,
            None => return None,
        };
        let mut fields = typed.unwrap_or_else(|| self.all_fields());
        fields.retain(|name| name != GAP);
        Some(fields)
    }

    /// For a command that has no term to go by. The other dots are those of `∀X.` and `λx.`.
    fn looks_like_term(&self, record: &str, offset: u32) -> bool {
        match self
            .receiver_before(offset)
            .map(|word| self.snippet(word.span))
        {
            Some(name) => {
                !name.starts_with(char::is_uppercase)
                    && !record[..record.len() - name.len()].ends_with(['λ', '\\'])
            }
            None => record.ends_with([')', '}']),
        }
    }

    /// The whole term of the claim that has an offset in its term.
    fn term_around(&self, offset: u32) -> Option<(ClaimId, TermId)> {
        self.claims_around(offset).find_map(|claim| {
            let term = self.term_of(claim)?;
            encloses(self.program.span(term), own_span(offset, offset + 1)).then_some((claim, term))
        })
    }

    fn projection_at(&self, term: TermId, dot: u32) -> Option<TermId> {
        let program = &self.program;
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if let Term::Project(record, _) = *program.term(term)
                && (program.span(record).end..program.span(term).end).contains(&dot)
            {
                return Some(term);
            }
            program.visit_subterms(term, &mut |part| pending.push(part));
        }
        None
    }

    /// The latest first, without the positions of tuples.
    fn all_fields(&self) -> Vec<String> {
        let names = self.outline.fields.iter().rev().map(|field| field.name);
        let words = names.filter(|&name| !self.is_numeral(name));
        words
            .map(|name| self.program.text(name).to_owned())
            .collect()
    }
}
