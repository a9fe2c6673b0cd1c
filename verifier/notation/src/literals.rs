//! Writes constructors as the numerals, characters and strings that they spell.

use subcert_certificate::current::{Node, NodeId};

use crate::current::Printer;
use crate::escape;
use crate::facts::is_unit;

impl Printer<'_> {
    /// Writes a constructor as a literal, if one reads back as that very term.
    pub(crate) fn write_literal(&mut self, id: NodeId) -> bool {
        if let Some(numeral) = self.numeral(id) {
            self.out.raw(&numeral);
        } else if let Some(character) = self.beyond_ascii(id) {
            self.out.label(&format!("'{character}'"), |_| true);
        } else if let Some(text) = self.string(id) {
            self.out.string(&text);
        } else {
            return false;
        }
        true
    }

    /// Whether these digits would be read as a variable or a definition.
    pub(crate) fn is_taken(&self, digits: &str) -> bool {
        self.scope.binds(digits)
            || self.given_names.contains(digits)
            || self.addresses.meaning(digits, usize::MAX).is_some()
    }

    fn numeral(&mut self, id: NodeId) -> Option<String> {
        let numeral = self.count(id)?.to_string();
        // Without an `S`, a `Z` is more likely a letter.
        let has_numbers = self
            .texts
            .get_or_init(|| self.table.texts().collect())
            .contains("S");
        (has_numbers && !self.is_taken(&numeral)).then_some(numeral)
    }

    /// The number of `S` in a chain over `Z`.
    fn count(&mut self, id: NodeId) -> Option<u32> {
        let (base, count) = self.facts.offset(id);
        matches!(*self.table.node(base)?, Node::Construct(label, payload)
            if self.text(label) == "Z" && is_unit(self.table.node(payload)))
        .then_some(count)
    }

    /// The character that `Unicode n` is, if it can be shown as itself.
    fn beyond_ascii(&mut self, id: NodeId) -> Option<char> {
        let code = match *self.shape(id)? {
            Node::Construct(label, code) if self.text(label) == "Unicode" => code,
            _ => return None,
        };
        let code = match *self.table.node(code)? {
            Node::Numeral {
                zero,
                successor,
                ref digits,
            } if digits.len() == 1 => {
                ((self.text(zero), self.text(successor)) == ("Z", "S")).then_some(digits[0])
            }
            _ => self.count(code),
        };
        char::from_u32(code?).filter(|&it| !it.is_ascii() && !escape::is_unsafe(it))
    }

    fn character(&mut self, id: NodeId) -> Option<char> {
        let label = match *self.shape(id)? {
            Node::Construct(label, payload) if is_unit(self.shape(payload)) => self.text(label),
            _ => return self.beyond_ascii(id),
        };
        match label {
            r"'\n'" => Some('\n'),
            r"'\t'" => Some('\t'),
            _ if label.starts_with('\'') && escape::is_constructor(label) => {
                label.chars().nth_back(1)
            }
            _ => None,
        }
    }

    /// A list of one character or more, or more of it than there is room to show.
    fn string(&mut self, mut list: NodeId) -> Option<String> {
        // `Output::string` shows so many characters even when it has no room.
        let (mut text, most) = (String::new(), self.out.room().max(16));
        for _ in 0..=most {
            if self.is_nil(list) {
                break;
            }
            self.out.charge(1);
            let (head, tail) = self.head_and_tail(list)?;
            text.push(self.character(head)?);
            list = tail;
        }
        (!text.is_empty()).then_some(text)
    }
}
