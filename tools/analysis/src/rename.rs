//! Renames something in several texts, then reads them again to see that no meaning has changed.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use subcert_language::lexer::Lexer;
use subcert_language::token::Kind;
use subcert_language::{Span, Symbols, Term};
use subcert_syntax::draft::Draft;

use crate::places::encloses;
use crate::references::{Home, Mention, Target, Words};
use crate::{Cancelled, Files, Input, Position, Range, Reading};

/// Why nothing is renamed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RenameError {
    /// The flag of an input was set.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// With a reason for the user.
    #[error("{0}")]
    Refused(String),
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, RenameError> {
    Err(RenameError::Refused(reason.into()))
}

/// The name at a position, if it is of a kind that can be renamed.
pub fn renamable(input: &Input, position: Position) -> Result<Range, RenameError> {
    let words = Words::new(input)?;
    Ok(words.reading.range(subject(&words, position)?.0))
}

/// The places at which to write `new`, to rename what is named at a position of the first text.
/// It refuses if that would change the meaning of any of the texts, or keep one from being read.
pub fn rename(
    inputs: &[Input],
    position: Position,
    new: &str,
) -> Result<Vec<Mention>, RenameError> {
    let Some(first) = inputs.first().map(Words::new).transpose()? else {
        return refuse("there is no text");
    };
    let (span, target) = subject(&first, position)?;
    let old = first.reading.snippet(span).to_owned();
    require_name(&old, new)?;
    let is_twin = |(_, other): (Span, Option<Target>)| other.as_ref() == Some(&target);
    // Two type variables of one command would become one target, and so hide their clash.
    if new != old && first.namesakes(&[new]).into_iter().any(is_twin) {
        return refuse(format!("`{new}` is already used there"));
    }
    let mut renaming = Renaming {
        old: &old,
        new,
        edits: FxHashMap::default(),
    };
    let (mut mentions, mut before) = (Vec::new(), Vec::new());
    let reach = if matches!(target, Target::Local(..) | Target::Module(_)) {
        1
    } else {
        inputs.len()
    };
    let others = inputs[1..reach].iter().map(Words::new);
    for (index, words) in std::iter::once(Ok(first)).chain(others).enumerate() {
        let words = words?;
        if reads(&words, &target) {
            require_no_operator(&words, &old, &target)?;
            let places = words.places(&old, &target);
            mentions.extend(
                places
                    .iter()
                    .map(|&span| words.mention(index, span, &target)),
            );
            renaming.add(&words, &places)?;
            before.push((words.input, Meanings::new(&words, &[&old, new])));
        }
    }
    if matches!(target, Target::Global(..)) && !mentions.iter().any(|it| it.is_definition) {
        return refuse(format!(
            "`{old}` is defined in a file that cannot be edited"
        ));
    }
    for (input, meanings) in &before {
        renaming.check(input, meanings)?;
    }
    Ok(mentions)
}

fn subject(words: &Words, position: Position) -> Result<(Span, Target), RenameError> {
    let Some((span, target)) = words.at(position) else {
        return refuse("there is no name here whose definition is known");
    };
    let name = words.reading.snippet(span);
    match target {
        Target::Global(Home::Library(file), _) => refuse(format!(
            "`{name}` is defined in {file}, which is part of subcert"
        )),
        Target::Constructor | Target::Field => refuse(format!(
            "`{name}` is a label, which has no definition: any type may have one of that name"
        )),
        _ => Ok((span, target)),
    }
}

/// Requires one word, for the same kind of thing as `old`.
fn require_name(old: &str, new: &str) -> Result<(), RenameError> {
    let mut symbols = Symbols::default();
    let mut lexer = Lexer::new(new, Draft::ROOT, &mut symbols, 1);
    lexer.next_token();
    let whole = (lexer.tokens.first()).filter(|it| (it.start, it.end) == (0, new.len() as u32));
    match (
        whole.map(|token| token.kind),
        old.starts_with(char::is_uppercase),
    ) {
        (Some(Kind::Upper(_)), true) | (Some(Kind::Lower(_)), false) => Ok(()),
        (Some(Kind::Upper(_)), false) => refuse("the name of a value cannot start with a capital"),
        (Some(Kind::Lower(_)), true) => {
            refuse(format!("the new name of `{old}` must start with a capital"))
        }
        _ if Kind::keyword(new).is_some() => refuse(format!("`{new}` is a keyword")),
        _ => refuse(format!("{new:?} is not a name")),
    }
}

/// An operator is a use that no edit can follow.
fn require_no_operator(words: &Words, old: &str, target: &Target) -> Result<(), RenameError> {
    let mut operators = words.operators(&[old]).into_iter();
    let Some((span, _)) = operators.find(|(_, own)| own.as_ref() == Some(target)) else {
        return Ok(());
    };
    let sources = words.reading.program.sources();
    let (place, sign) = (sources.place(span), sources.snippet(span));
    refuse(format!("{place}: `{sign}` needs the name `{old}`"))
}

/// Whether a text is, or reads, the file that defines `target`.
fn reads(words: &Words, target: &Target) -> bool {
    let (Target::Global(home, _) | Target::TypeVariable(home, _)) = target else {
        return true;
    };
    let mut paths = words.reading.files().chain([words.input.path]);
    paths.any(|path| words.home_of(path) == *home)
}

/// What a renaming must keep of a text.
struct Meanings {
    errors: Vec<String>,
    /// Of the words and the operators for the old or the new name, in order, each with its line.
    words: Vec<(usize, Option<Target>)>,
    /// Sorted: what each variable and constant resolves to, as an index or as a file and a line.
    /// The loader alone decides these, so they also tell of a word whose meaning was mistaken.
    uses: Vec<(usize, Option<String>)>,
}

impl Meanings {
    fn new(words: &Words, names: &[&str]) -> Self {
        let Reading {
            program, errors, ..
        } = &words.reading;
        let sources = program.sources();
        let resolved = |term: &Term| match *term {
            Term::Var(index) => Some((index as usize, None)),
            Term::Constant(claim) => {
                let span = program.claim(claim).span;
                let line = words.reading.range(span).start.line as usize;
                Some((line, Some(sources.file(span.file).name().to_owned())))
            }
            _ => None,
        };
        let mut uses = Vec::from_iter(program.terms().filter_map(resolved));
        uses.sort_unstable();
        let line = |span| words.reading.range(span).start.line as usize + 1;
        let namesakes = words.namesakes(names).into_iter();
        Self {
            errors: errors.iter().map(|error| error.message.clone()).collect(),
            words: (namesakes.chain(words.operators(names)))
                .map(|(span, target)| (line(span), target))
                .collect(),
            uses,
        }
    }
}

struct Edit {
    /// Of the old names, in order.
    starts: Vec<u32>,
    text: String,
}

struct Renaming<'a> {
    old: &'a str,
    new: &'a str,
    /// By the identity of the file.
    edits: FxHashMap<PathBuf, Edit>,
}

impl Renaming<'_> {
    fn add(&mut self, words: &Words, places: &[Span]) -> Result<(), RenameError> {
        let (reading, path) = (&words.reading, words.input.path);
        for (span, _) in words.namesakes(&[self.old]) {
            if reading
                .outline
                .abandoned
                .iter()
                .any(|&it| encloses(it, span))
            {
                let (place, old) = (reading.program.sources().place(span), self.old);
                return refuse(format!(
                    "{place}: `{old}` is in a command that has an error"
                ));
            }
        }
        let (mut text, mut done) = (String::new(), 0);
        for place in places {
            text.extend([&reading.text()[done..place.start as usize], self.new]);
            done = place.end as usize;
        }
        text += &reading.text()[done..];
        let starts = places.iter().map(|place| place.start).collect();
        (self.edits).insert(words.input.files.identity(path), Edit { starts, text });
        Ok(())
    }

    /// The same thing, once the edits have moved its definition.
    fn moved(&self, mut target: Target) -> Target {
        if let Target::Global(Home::File(path), start)
        | Target::Local(Home::File(path), start)
        | Target::TypeVariable(Home::File(path), start) = &mut target
            && let Some(edit) = self.edits.get(path)
        {
            let earlier = edit.starts.partition_point(|&other| other < *start);
            *start = (*start as usize + earlier * self.new.len() - earlier * self.old.len()) as u32;
        }
        target
    }

    /// Reads a text as it would be, among the files as they would be.
    fn check(&self, input: &Input, before: &Meanings) -> Result<(), RenameError> {
        let files = Edited(self, input.files);
        let mut edited = input.clone();
        edited.text = files.text(input.path).unwrap_or(input.text);
        edited.files = &files;
        let after = Meanings::new(&Words::new(&edited)?, &[self.old, self.new]);
        let (file, new) = (input.path.display(), self.new);
        if after.errors.len() > before.errors.len() {
            let error = after
                .errors
                .iter()
                .find(|error| !before.errors.contains(error));
            let error = error.unwrap_or(&after.errors[0]);
            return refuse(format!(
                "with the name `{new}`, {file} would have an error: {error}"
            ));
        }
        for ((line, was), (_, is)) in before.words.iter().zip(&after.words) {
            if was.clone().map(|target| self.moved(target)) != *is {
                return refuse(format!(
                    "{file}:{line}: `{new}` would be captured by another `{new}`"
                ));
            }
        }
        if before.words.len() != after.words.len() || before.uses != after.uses {
            return refuse(format!(
                "the name `{new}` would change the meaning of {file}"
            ));
        }
        Ok(())
    }
}

/// Files, as a renaming would leave them.
struct Edited<'a>(&'a Renaming<'a>, &'a dyn Files);

impl Edited<'_> {
    fn text(&self, path: &Path) -> Option<&str> {
        Some(&self.0.edits.get(&self.identity(path))?.text)
    }
}

impl Files for Edited<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.1.is_file(path)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        (self.text(path)).map_or_else(|| self.1.read(path), |text| Ok(text.into()))
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.1.is_folder(path)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        self.1.identity(path)
    }
}
