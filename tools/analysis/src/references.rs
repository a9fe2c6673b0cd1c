//! The places where several texts mention one thing.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use subcert_language::token::Kind;
use subcert_language::{Binding, Span};

use crate::names::Meaning;
use crate::places::own_span;
use crate::{Cancelled, File, Input, Position, Range, Reading, TokenKind};

/// One place that has a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The position of its text among the inputs.
    pub input: usize,
    /// The name, without any `M.` before it, or an operator that stands for it.
    pub range: Range,
    /// Whether this is where the name is defined.
    pub is_definition: bool,
}

/// A file, the same for every text that reads it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Home {
    File(PathBuf),
    Library(String),
}

/// What a word stands for, the same in every text. An offset is that of the definition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Global(Home, u32),
    Local(Home, u32),
    /// With the start of its command: namesakes in one command are not told apart.
    TypeVariable(Home, u32),
    Module(Home),
    /// Labels have no definition: all that are spelt alike are one.
    Constructor,
    Field,
}

impl Target {
    pub fn is_seen_from_other_files(&self) -> bool {
        matches!(self, Self::Global(..) | Self::Constructor | Self::Field)
    }
}

/// A text with what each of its words is.
pub(crate) struct Words<'a> {
    pub input: &'a Input<'a>,
    pub reading: Reading,
    kinds: Vec<Option<TokenKind>>,
}

impl<'a> Words<'a> {
    pub fn new(input: &'a Input<'a>) -> Result<Self, Cancelled> {
        if input
            .cancel
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Cancelled);
        }
        let reading = Reading::new(input);
        Ok(Self {
            input,
            kinds: reading.token_kinds(),
            reading,
        })
    }

    pub fn home_of(&self, path: &Path) -> Home {
        Home::File(self.input.files.identity(path))
    }

    /// The word that touches a position, if it stands for something.
    pub fn at(&self, position: Position) -> Option<(Span, Target)> {
        let offset = self.reading.offset(position);
        let word = *self.reading.words_in(own_span(0, offset + 1)).last()?;
        let tokens = &self.reading.outline.tokens;
        let index = tokens.partition_point(|token| token.start < word.span.start);
        Some((word.span, self.target(index)?)).filter(|_| offset <= word.span.end)
    }

    /// Each word with one of these spellings, and what it stands for.
    pub fn namesakes(&self, names: &[&str]) -> Vec<(Span, Option<Target>)> {
        let tokens = self.reading.outline.tokens.iter().enumerate();
        let words =
            tokens.filter(|(_, token)| matches!(token.kind, Kind::Lower(_) | Kind::Upper(_)));
        words
            .map(|(index, token)| (index, own_span(token.start, token.end)))
            .filter(|&(_, span)| names.contains(&self.reading.snippet(span)))
            .map(|(index, span)| (span, self.target(index)))
            .collect()
    }

    /// The places of the word `name` where it stands for `target`.
    pub fn places(&self, name: &str, target: &Target) -> Vec<Span> {
        let all = self.namesakes(&[name]).into_iter();
        let found = all.filter(|(_, own)| own.as_ref() == Some(target));
        found.map(|(span, _)| span).collect()
    }

    pub fn mention(&self, input: usize, span: Span, target: &Target) -> Mention {
        let is_definition = match target {
            Target::Global(home, start) | Target::Local(home, start) => {
                *start == span.start && *home == self.home_of(self.input.path)
            }
            _ => false,
        };
        Mention {
            input,
            range: self.reading.range(span),
            is_definition,
        }
    }

    /// The definition whose name is at a place.
    fn global(&self, name: Span) -> Target {
        let home = match self.reading.location(name).file {
            File::This => self.home_of(self.input.path),
            File::Path(path) => self.home_of(&path),
            File::Library(file) => Home::Library(file),
        };
        Target::Global(home, name.start)
    }

    fn target(&self, index: usize) -> Option<Target> {
        let reading = &self.reading;
        let token = reading.outline.tokens[index];
        let (Kind::Lower(name) | Kind::Upper(name)) = token.kind else {
            return None;
        };
        let span = own_span(token.start, token.end);
        let own = || self.home_of(self.input.path);
        Some(match self.kinds[index]? {
            TokenKind::Field => Target::Field,
            TokenKind::Constructor => Target::Constructor,
            TokenKind::Module => Target::Module(own()),
            TokenKind::TypeVariable => {
                Target::TypeVariable(own(), reading.command_at(span.start)?.start)
            }
            TokenKind::Keyword => return None,
            _ => self.named(Binding { name, span })?,
        })
    }

    /// What a word or an operator stands for, if that is a variable or a definition.
    fn named(&self, word: Binding) -> Option<Target> {
        Some(match self.reading.variable_or_definition(word)? {
            Meaning::Local(_, variable) => {
                Target::Local(self.home_of(self.input.path), variable.written.span.start)
            }
            Meaning::Global(definition) | Meaning::Label(definition) => {
                self.global(definition.name.span)
            }
        })
    }

    /// Each operator that stands for one of these names, and what that means.
    pub fn operators(&self, names: &[&str]) -> Vec<(Span, Option<Target>)> {
        let all = self.reading.operators();
        all.filter(|it| names.contains(&self.reading.program.text(it.name)))
            .map(|it| (it.span, self.named(it)))
            .collect()
    }
}

/// Every mention, in these texts, of what is named at a position of the first.
pub fn references(inputs: &[Input], position: Position) -> Result<Vec<Mention>, Cancelled> {
    let Some(first) = inputs.first().map(Words::new).transpose()? else {
        return Ok(Vec::new());
    };
    let Some((span, target)) = first.at(position) else {
        return Ok(Vec::new());
    };
    let name = first.reading.snippet(span);
    let mentions = |index: usize, words: &Words| -> Vec<Mention> {
        let mut places = words.places(name, &target);
        let operators = words.operators(&[name]).into_iter();
        let own = operators.filter(|(_, own)| own.as_ref() == Some(&target));
        places.extend(own.map(|(span, _)| span));
        places.sort_unstable();
        places.dedup();
        let places = places.into_iter();
        places
            .map(|span| words.mention(index, span, &target))
            .collect()
    };
    let mut found = mentions(0, &first);
    for (index, input) in inputs.iter().enumerate().skip(1) {
        if target.is_seen_from_other_files() {
            found.extend(mentions(index, &Words::new(input)?));
        }
    }
    Ok(found)
}
