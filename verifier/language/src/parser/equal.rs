//! The function with which a match compares numbers. It is that of `std/nat.typ`.

use super::Parser;
use super::terms::Within;
use crate::lexer::Lexer;
use crate::tree::RawTerm;

const EQUAL: &str = "(fix equal → fun m n → case m of
    | Z _ → (case n of Z _ → Tru | S _ → Fls)
    | S m → (case n of Z _ → Fls | S n → equal m n)
    : (μN.[Z | S of N]) → (μN.[Z | S of N]) → [Tru | Fls])";

impl Parser<'_> {
    /// Replaces each [`RawTerm::Equal`] from `first_term` on. All its parts get its empty span.
    pub(super) fn write_equal_out(&mut self, first_term: usize) {
        for index in first_term..self.tree.terms.len() {
            let (RawTerm::Equal, span) = self.tree.terms[index] else {
                continue;
            };
            let mut lexer = Lexer::new(EQUAL, self.file, self.symbols, EQUAL.len());
            while lexer.next_token().is_some() {}
            lexer.finish();
            let mut tokens = lexer.tokens;
            for token in &mut tokens {
                (token.start, token.end) = (span.start, span.end);
            }
            let mut parser = Parser::new(self.text, self.file, &tokens, self.symbols);
            parser.tree = std::mem::take(&mut self.tree);
            let equal = parser.term(Within::Term).expect("it is well formed");
            self.tree = parser.tree;
            self.tree.terms[index] = self.tree.term(equal).clone();
        }
    }
}
