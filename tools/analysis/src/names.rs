//! What the name at a place means.

use subcert_language::token::Token;
use subcert_language::{Binding, ClaimId, Span, Symbol, Term, TermId};
use subcert_syntax::draft::{Definition, Draft, Namespace, RowVariable, Visible};

use crate::places::{encloses, own_span};
use crate::{Location, Position, Reading};

/// How many namesakes are looked at to find one use of a variable. Each costs a walk.
const MOST_USES: usize = 16;

pub(crate) enum Meaning {
    Global(Definition),
    /// With the claim that it is in.
    Local(ClaimId, Variable),
    /// A constructor or a field, with a type that has it.
    Label(Definition),
}

#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub written: Binding,
    /// The one that stands for it once patterns are flat.
    pub translated: Binding,
}

impl Variable {
    fn plain(binding: Binding) -> Self {
        Self {
            written: binding,
            translated: binding,
        }
    }
}

/// What a word is in a term.
enum Role {
    Variable(Variable),
    Constant(ClaimId),
    Label,
}

impl Reading {
    /// Where the name at a position is defined: for a constructor or a field, the latest type that
    /// has it, and for the name of a file, its start.
    pub fn definition(&self, position: Position) -> Option<Location> {
        let offset = self.offset(position);
        let mut links = self.outline.links.iter();
        if let Some(&(_, file)) = links.find(|link| encloses(link.0, own_span(offset, offset))) {
            return Some(self.location(Span {
                file,
                start: 0,
                end: 0,
            }));
        }
        Some(self.location(match self.meaning(self.name_at(offset)?)? {
            Meaning::Global(definition) | Meaning::Label(definition) => definition.name.span,
            Meaning::Local(_, variable) => variable.written.span,
        }))
    }

    /// The last command that starts at or before an offset.
    pub(crate) fn command_at(&self, offset: u32) -> Option<Span> {
        let commands = &self.outline.commands;
        commands[..commands.partition_point(|command| command.start <= offset)]
            .last()
            .copied()
    }

    pub(crate) fn tokens_from(&self, offset: u32) -> &[Token] {
        let tokens = &self.outline.tokens;
        &tokens[tokens.partition_point(|it| it.start < offset)..]
    }

    pub(crate) fn words_in(&self, span: Span) -> &[Binding] {
        let before = |offset| {
            self.outline
                .words
                .partition_point(|word| word.span.start < offset)
        };
        &self.outline.words[before(span.start)..before(span.end)]
    }

    /// The word that touches an offset. On the `M` of `M.f`, that is `f`.
    pub(crate) fn word_at(&self, offset: u32) -> Option<Binding> {
        let word = *self.words_in(own_span(0, offset + 1)).last()?;
        let next = self
            .words_in(own_span(word.span.end + 1, word.span.end + 2))
            .first();
        let member = next.filter(|next| self.module_before(next.span.start).is_some());
        (offset <= word.span.end).then(|| member.copied().unwrap_or(word))
    }

    /// The operator at an offset, or else the word that touches it.
    pub(crate) fn name_at(&self, offset: u32) -> Option<Binding> {
        self.operator_at(offset).or_else(|| self.word_at(offset))
    }

    /// The word before the dot that ends at an offset.
    pub(crate) fn receiver_before(&self, offset: u32) -> Option<Binding> {
        let word = *self.words_in(own_span(0, offset)).last()?;
        (self.text().get(word.span.end as usize..offset as usize) == Some(".")).then_some(word)
    }

    /// The `M` of an `M.` that ends at an offset.
    pub(crate) fn module_before(&self, offset: u32) -> Option<Symbol> {
        let alias = self.receiver_before(offset)?.name;
        self.scope_at(offset)
            .any(|visible| visible.alias == Some(alias))
            .then_some(alias)
    }

    /// The top-level definitions in scope. One comes before those that it hides.
    pub(crate) fn scope_at(&self, offset: u32) -> impl Iterator<Item = &Visible> {
        let all = &self.outline.visible;
        let so_far = all[..all.partition_point(|visible| visible.from <= offset)]
            .iter()
            .rev();
        let imported = so_far.clone().filter(|visible| visible.is_imported);
        so_far
            .filter(|visible| !visible.is_imported)
            .chain(imported)
    }

    /// The top-level definition that has the name of a word.
    pub(crate) fn look_up(&self, word: Binding) -> Option<Definition> {
        let alias = self.module_before(word.span.start);
        let mut scope = self.scope_at(word.span.start);
        let found = scope.find(|it| (it.alias, it.definition.name.name) == (alias, word.name))?;
        Some(found.definition)
    }

    /// The latest type in scope that has a word as a constructor or as a field.
    pub(crate) fn type_with_label(&self, word: Binding) -> Option<Definition> {
        let labels = self.outline.constructors.iter().chain(&self.outline.fields);
        let places: Vec<Span> = labels
            .filter(|label| label.name == word.name)
            .map(|label| label.span)
            .collect();
        let scope = self
            .scope_at(word.span.start)
            .map(|visible| visible.definition);
        let around = self.outline.definitions.iter().copied();
        let mut candidates = around
            .filter(|it| encloses(it.command, word.span))
            .chain(scope);
        candidates.find(|it| {
            it.namespace == Namespace::Type
                && places.iter().any(|&place| encloses(it.command, place))
        })
    }

    /// The definitions that the `rec` or `corec` command at an offset makes.
    pub(crate) fn recursive_members(&self, offset: u32) -> impl Iterator<Item = &Definition> {
        let is_recursive = |&command: &Span| {
            let second = self.snippet(command).split_whitespace().nth(1);
            matches!(second, Some("rec" | "corec"))
        };
        let all = &self.outline.definitions;
        let command = self.command_at(offset).filter(is_recursive);
        let first = command.map_or(all.len(), |it| all.partition_point(|own| own.command < it));
        all[first..]
            .iter()
            .take_while(move |it| Some(it.command) == command)
    }

    fn defined_at(&self, span: Span) -> Option<Meaning> {
        let found = self
            .outline
            .definitions
            .iter()
            .find(|it| it.name.span == span);
        found.copied().map(Meaning::Global)
    }

    /// The definition of a constant that is `M.f`, although `M.(…)` lets it be written `f`.
    fn opened(&self, word: Binding, constant: ClaimId) -> Option<Meaning> {
        let (at, name) = (word.span.start, self.program.claim(constant).span);
        let mut scope = self.scope_at(at);
        let found = scope.find(|it| it.alias.is_some() && it.definition.name.span == name)?;
        (self.module_before(at).is_none()).then_some(Meaning::Global(found.definition))
    }

    /// The variable of a top-level `fix` is its definition.
    fn bound(&self, claim: ClaimId, variable: Variable) -> Meaning {
        (self.defined_at(variable.written.span)).unwrap_or(Meaning::Local(claim, variable))
    }

    pub(crate) fn meaning(&self, word: Binding) -> Option<Meaning> {
        let outline = &self.outline;
        let command = self.command_at(word.span.start)?;
        let mut claims = self.claims_around(word.span.start);
        let label = || self.type_with_label(word).map(Meaning::Label);
        let global = || self.look_up(word).map(Meaning::Global);
        let in_term = || match claims.find_map(|claim| Some((claim, self.role(claim, word)?)))? {
            (claim, Role::Variable(variable)) => Some(Some(self.bound(claim, variable))),
            (_, Role::Constant(claim)) => Some(self.opened(word, claim).or_else(global)),
            (_, Role::Label) => Some(label()),
        };
        if let Some(meaning) = self.defined_at(word.span).map(Some).or_else(in_term) {
            return meaning;
        }
        let is_lower = self.snippet(word.span).starts_with(char::is_lowercase);
        let is_field = is_lower
            && self.receiver_before(word.span.start).is_some()
            && self.module_before(word.span.start).is_none();
        let is_label = is_field
            || self.text()[word.span.end as usize..]
                .trim_start()
                .starts_with(['=', ':']);
        if let Some(meaning) = self.by_scope(word).filter(|_| !is_label) {
            return Some(meaning);
        }
        // In a command that has no terms to go by, a name is taken for the top-level one.
        let is_global = outline.abandoned.contains(&command) && !is_field
            || (outline.type_names.iter())
                .any(|name| (name.file, name.end) == (Draft::ROOT, word.span.end))
            || is_lower && self.text()[word.span.end as usize..].starts_with('.');
        is_global.then(global).flatten().or_else(label)
    }

    /// The meaning of a word that is known to be no label. All the alternatives of a pattern have
    /// the variables of the first.
    pub(crate) fn variable_or_definition(&self, word: Binding) -> Option<Meaning> {
        let claim = self.claims_around(word.span.start).next();
        let row = claim.zip(self.row_variable(word, |it| it.pattern));
        let in_pattern = row.map(|(claim, row)| Meaning::Local(claim, Variable::plain(row.name)));
        let is_no_label = |meaning: &Meaning| !matches!(meaning, Meaning::Label(_));
        in_pattern
            .or_else(|| self.meaning(word).filter(is_no_label))
            .or_else(|| self.by_scope(word))
            .or_else(|| self.look_up(word).map(Meaning::Global))
    }

    /// For a word that has left no trace in the term, such as `m` in `case (m, n) of` or in the
    /// type `m.X`: the innermost variable of that name around it, or a member of its `type rec`.
    fn by_scope(&self, word: Binding) -> Option<Meaning> {
        if self.module_before(word.span.start).is_some() {
            return None;
        }
        let program = &self.program;
        let mut around = Vec::new();
        for claim in self.claims_around(word.span.start) {
            let row = self.row_variable(word, |it| it.body);
            around.extend(row.map(|row| (claim, row.name)));
            let mut pending = Vec::from_iter(self.term_of(claim));
            while let Some(term) = pending.pop() {
                if let Term::Lambda { binding, body, .. } | Term::Fix { binding, body, .. } =
                    *program.term(term)
                {
                    let names = program
                        .members(term)
                        .unwrap_or(std::slice::from_ref(&binding));
                    let is_it = |it: &&Binding| {
                        it.name == word.name
                            && self.snippet(it.span) == self.snippet(word.span)
                            && self.row_variable(**it, |row| row.pattern).is_none()
                            && encloses(self.scope_of(term, body), word.span)
                    };
                    around.extend(names.iter().find(is_it).map(|&it| (claim, it)));
                }
                program.visit_subterms(term, &mut |part| pending.push(part));
            }
        }
        let innermost = around.into_iter().max_by_key(|(_, binding)| binding.span);
        let member = || {
            self.recursive_members(word.span.start)
                .find(|it| it.name.name == word.name)
        };
        (innermost.map(|(claim, binding)| self.bound(claim, Variable::plain(binding))))
            .or_else(|| member().copied().map(Meaning::Global))
    }

    /// Where a binder's variable can be written. The `let`s that a pattern stands for each have
    /// the place of the whole, so they are passed over.
    fn scope_of(&self, binder: TermId, mut body: TermId) -> Span {
        let program = &self.program;
        while let Term::Apply(function, _) = *program.term(body)
            && let Term::Lambda { body: inner, .. } = *program.term(function)
            && program.span(body) == program.span(binder)
            && matches!(program.term(binder), Term::Lambda { .. })
        {
            body = inner;
        }
        program.span(body)
    }

    /// The innermost variable of a nested pattern that has the name of a word, and has the word
    /// in the `part` of its row.
    fn row_variable(&self, word: Binding, part: fn(&RowVariable) -> Span) -> Option<RowVariable> {
        let all = self.outline.row_variables.iter().copied();
        let around = all.filter(|it| it.name.name == word.name && encloses(part(it), word.span));
        around.max_by_key(|it| it.name.span)
    }

    fn role(&self, claim: ClaimId, word: Binding) -> Option<Role> {
        let own = self.role_in_term(claim, word);
        let Some(row) = self
            .row_variable(word, |it| it.pattern)
            .filter(|_| own.is_none())
        else {
            return own;
        };
        // The word has left no trace in the term, but its uses have.
        let uses = self
            .words_in(row.body)
            .iter()
            .filter(|it| it.name == word.name);
        let mut roles = uses
            .take(MOST_USES)
            .filter_map(|&it| self.role_in_term(claim, it));
        roles.find(|role| matches!(role, Role::Variable(it) if it.written == row.name))
    }

    fn role_in_term(&self, claim: ClaimId, word: Binding) -> Option<Role> {
        let row = self.row_variable(word, |it| it.body);
        let program = &self.program;
        let term = self.term_of(claim)?;
        // Each term to visit, with how many of the binders are around it.
        let (mut pending, mut binders) = (vec![(term, 0)], Vec::<(TermId, Binding)>::new());
        let mut role = None;
        while let Some((term, depth)) = pending.pop() {
            binders.truncate(depth);
            let binder_of = |term| match *program.term(term) {
                Term::Var(index) => binders.iter().rev().nth(index as usize).copied(),
                _ => None,
            };
            let span = program.span(term);
            match *program.term(term) {
                Term::Lambda { binding, .. } | Term::Fix { binding, .. } if binding == word => {
                    return Some(Role::Variable(Variable::plain(binding)));
                }
                Term::Lambda { binding, .. } | Term::Fix { binding, .. } => {
                    binders.push((term, binding))
                }
                // Sugar puts variables of its own at the places of those that are written.
                Term::Var(_) if span == word.span => {
                    let (_, translated) = binder_of(term)?;
                    if translated.name == word.name
                        && row.is_none_or(|row| encloses(row.body, translated.span))
                    {
                        return Some(Role::Variable(Variable::plain(translated)));
                    }
                    role = role.or(row.map(|row| {
                        Role::Variable(Variable {
                            written: row.name,
                            translated,
                        })
                    }));
                }
                Term::Project(record, label) if (span.end, label) == (word.span.end, word.name) => {
                    let group = binder_of(record).and_then(|binder| program.members(binder.0));
                    match group
                        .into_iter()
                        .flatten()
                        .find(|member| member.name == label)
                    {
                        Some(&member) => return Some(Role::Variable(Variable::plain(member))),
                        None => role = role.or(Some(Role::Label)),
                    }
                }
                Term::Constant(claim) if span.end == word.span.end => {
                    return Some(Role::Constant(claim));
                }
                Term::Construct(name, _) if (span.start, name) == (word.span.start, word.name) => {
                    role = role.or(Some(Role::Label));
                }
                _ => {}
            }
            program.visit_subterms(term, &mut |part| pending.push((part, binders.len())));
        }
        role
    }
}
