//! Names for witnesses, and the definitions of the names that were printed.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use subcert_certificate::current::{Binder, Node, NodeId, Statement, TextId};

use crate::current::Printer;
use crate::facts::Sort;
use crate::matching::Depth;
use crate::output::Level;
use crate::scope::Name;
use crate::sharing::Sharing;
use crate::{Mention, Named, Style, escape};

/// How many leading `∃` of a type are searched for the one that `x.X` opens.
const MAX_PROJECTION_DEPTH: usize = 16;

/// How deep a family is searched for a constructor, and how many abbreviations for its owner.
const MAX_FAMILY_DEPTH: usize = 32;
const MAX_STEMS: usize = 256;

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    pub target: Named,
    /// `x₀ = ε[x ∈ A](t ∉ B)` or `type List(A) = SList(∞, A)`. The later members of a
    /// `type rec` start with `and`.
    pub text: String,
    /// The names in `text`. The first is the one defined.
    pub mentions: Vec<Mention>,
}

#[derive(Default)]
pub(crate) struct Legend {
    names: FxHashMap<NodeId, Rc<str>>,
    /// By stem, the next subscript.
    counts: FxHashMap<String, usize>,
    seen: FxHashSet<NodeId>,
    undefined: VecDeque<NodeId>,
    used: Vec<usize>,
    is_used: FxHashSet<usize>,
    /// By name, the origin of the abbreviation that was defined last.
    defined: FxHashMap<TextId, usize>,
}

impl Legend {
    pub(crate) fn forget_name(&mut self, witness: NodeId) {
        self.names.remove(&witness);
    }
}

/// Where a definition goes: at the origin of an abbreviation, or just before it.
type Rank = (usize, Kind);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Shared(NodeId),
    Abbreviation,
}

impl<'c> Printer<'c> {
    /// Defines the witnesses, fixpoints and families printed by name since the last call, and those that
    /// their definitions name in turn.
    pub fn legend(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        while let Some(id) = self.legend.undefined.pop_front() {
            if self.exhausted() {
                self.legend.undefined.clear();
                break;
            }
            let text = self.phrase(|printer| {
                printer.write_witness_name(id);
                printer.out.raw(" = ");
                printer.write_shape(id, Level::Open);
            });
            definitions.push(self.definition(Named::Node(id), text));
        }
        definitions
    }

    /// Defines the abbreviations and shared types printed since the last call, each after those
    /// that it uses. One that an earlier call defined is left out. Call it before moving with
    /// [`at`](Self::at).
    pub fn definitions(&mut self) -> Vec<Definition> {
        let mut definitions = Vec::new();
        loop {
            if let Some(index) = self.legend.used.pop() {
                self.legend.is_used.remove(&index);
                self.define_abbreviation(index, &mut definitions);
            } else if let Some(shared) = self.sharing.undefined.pop() {
                let text = self.phrase(|printer| printer.write_shared_definition(&shared));
                let rank = (shared.ceiling, Kind::Shared(shared.node));
                definitions.push((rank, self.definition(Named::Node(shared.node), text)));
            } else {
                break;
            }
        }
        definitions.sort_by_key(|&(rank, _)| rank);
        definitions
            .into_iter()
            .map(|(_, definition)| definition)
            .collect()
    }

    /// Whether an abbreviation is what its name was last defined as.
    fn is_defined(&self, index: usize) -> bool {
        let name = self.table.hints.abbreviations[index].name;
        self.legend.defined.get(&name) == Some(&self.abbreviations.origin(index))
    }

    /// Notes that an abbreviation was printed.
    pub(crate) fn use_abbreviation(&mut self, index: usize) {
        if !self.is_defined(index) && self.legend.is_used.insert(index) {
            self.legend.used.push(index);
        }
    }

    /// Defines an abbreviation, with the rest of its group.
    fn define_abbreviation(&mut self, index: usize, definitions: &mut Vec<(Rank, Definition)>) {
        if self.is_defined(index) {
            return;
        }
        let group = (self.options.style == Style::Text && self.options.fold)
            .then(|| self.group_of(index))
            .flatten();
        let members = group
            .as_ref()
            .map_or(index..index + 1, |group| group.members.clone());
        for member in members {
            let origin = self.abbreviations.origin(member);
            let name = self.table.hints.abbreviations[member].name;
            self.legend.defined.insert(name, origin);
            let text = self.phrase(|printer| match &group {
                Some(group) => printer.write_member(group, member),
                None => {
                    printer.out.keyword("type ");
                    printer.write_equation(member, " = ");
                }
            });
            let definition = self.definition(Named::Abbreviation(member), text);
            definitions.push(((origin, Kind::Abbreviation), definition));
        }
    }

    /// The abbreviation `index`, which must exist, as its name and parameters, `sign`, and its body.
    pub fn equation(&mut self, index: usize, sign: &str) -> String {
        self.phrase(|printer| printer.write_equation(index, sign))
    }

    /// Starts again from `x₀`, with nothing defined and no name given.
    pub fn forget(&mut self) {
        self.forget_witnesses();
        self.legend = Legend::default();
        self.sharing = Sharing::default();
    }

    /// Like [`forget`](Self::forget), but the types that were defined stay so.
    pub fn forget_witnesses(&mut self) {
        self.given = FxHashMap::default();
        self.given_names = FxHashSet::default();
        self.renamed = FxHashMap::default();
        self.legend = Legend {
            defined: std::mem::take(&mut self.legend.defined),
            ..Legend::default()
        };
    }

    fn definition(&self, target: Named, text: String) -> Definition {
        Definition {
            target,
            text,
            mentions: self.mentions().to_vec(),
        }
    }

    fn write_equation(&mut self, index: usize, sign: &str) {
        let height = self.scope.height();
        self.write_heading(index);
        self.out.raw(sign);
        let body = self.table.hints.abbreviations[index].body;
        self.write_body(body, self.abbreviations.origin(index));
        self.scope.truncate(height);
    }

    /// Writes `T(α, A)`, brings the parameters into scope, and returns their names.
    pub(crate) fn write_heading(&mut self, index: usize) -> Vec<Name<'c>> {
        let hint = &self.table.hints.abbreviations[index];
        let name = escape::plain(self.text(hint.name));
        self.write_defined(Named::Abbreviation(index), &name);
        // Parameter 0 is the innermost variable.
        let mut names = Vec::new();
        for (sort, parameters) in [(Sort::Type, &hint.types), (Sort::Ordinal, &hint.ordinals)] {
            for &parameter in parameters.iter().rev() {
                names.push(self.bind_apart(sort, self.text(parameter)));
            }
        }
        names.reverse();
        self.write_arguments(&names, hint.ordinals.len(), |printer, name| {
            printer.out.name(name)
        });
        names
    }

    /// Writes a node by its name in the legend, if it belongs there.
    pub(crate) fn write_legend_name(&mut self, id: NodeId) -> bool {
        let is_named = match self.shape(id) {
            Some(
                Node::TermWitness { .. } | Node::OrdinalWitness { .. } | Node::Parameter { .. },
            ) => true,
            Some(Node::TypeWitness { .. }) => self.options.brief || self.projection(id).is_some(),
            Some(Node::Fix(_)) => self.options.brief && self.facts.of(id).is_closed(),
            // A family spells out the equations of its measures, and is in most steps of its proof.
            Some(&Node::Recursive { body, .. })
                if matches!(self.shape(body), Some(Node::Family(_))) =>
            {
                self.options.brief && self.facts.of(id).is_closed()
            }
            _ => false,
        };
        if is_named {
            if self.legend.seen.insert(id) {
                self.legend.undefined.push_back(id);
            }
            self.write_witness_name(id);
        }
        is_named
    }

    fn write_witness_name(&mut self, id: NodeId) {
        let start = self.out.len();
        if let Some((subject, name)) = self.projection(id) {
            let mentions = self.out.mentions.len();
            self.write_shape(subject, Level::Atom);
            self.out.mentions.truncate(mentions);
            self.out.raw(".");
            self.out.name(name);
        } else {
            let name = self.witness_name(id);
            self.out.name(&name);
        }
        self.out.mention(start, Named::Node(id));
    }

    /// No SubML name has a subscript, so these clash with none.
    fn witness_name(&mut self, id: NodeId) -> Rc<str> {
        if let Some(name) = self.legend.names.get(&id) {
            return name.clone();
        }
        let stem = match self.shape(id) {
            Some(&Node::TermWitness { function, .. }) => {
                (self.hint(Sort::Term, id)).unwrap_or(self.hint_or_default(Sort::Term, function))
            }
            Some(&Node::TypeWitness { of, .. }) => self.hint_or_default(Sort::Type, of),
            Some(Node::Fix(_)) => self.hint(Sort::Term, id).unwrap_or("f"),
            Some(&Node::Recursive { body, .. }) => self.family_stem(body).unwrap_or("F"),
            _ => "κ",
        };
        let count = self.legend.counts.entry(stem.to_owned()).or_default();
        let name: Rc<str> = loop {
            let name = format!("{stem}{}", escape::subscript(*count));
            *count += 1;
            if !self.given_names.contains(name.as_str()) {
                break name.into();
            }
        };
        self.legend.names.insert(id, name.clone());
        name
    }

    /// The name of the one variant type that has the first constructor of a family.
    fn family_stem(&self, family: NodeId) -> Option<&'c str> {
        let inner = |&id: &NodeId| match *self.table.node(id)? {
            Node::Family(body) | Node::Exists(_, body) | Node::Recursive { body, .. } => Some(body),
            Node::Conditional(_, yes, no) => match self.table.node(yes)? {
                Node::Forall(..) => Some(no),
                _ => Some(yes),
            },
            _ => None,
        };
        let constructors = |ty: NodeId| {
            let last = std::iter::successors(Some(ty), inner)
                .take(MAX_FAMILY_DEPTH)
                .last();
            match self.table.node(last?)? {
                Node::Sum(constructors) => Some(constructors),
                _ => None,
            }
        };
        let &(first, _) = constructors(family)?.first()?;
        let hints = self.table.hints.abbreviations.iter().take(MAX_STEMS);
        let mut owners = hints.filter(|it| {
            constructors(it.body)
                .is_some_and(|all| all.binary_search_by_key(&first, |it| it.0).is_ok())
        });
        let name = owners.next()?.name;
        let is_sole = owners.all(|other| other.name == name);
        Some(self.text(name)).filter(|name| is_sole && escape::is_uppercase_name(name))
    }

    /// The constant `c` and the name `X`, if `witness` is what `c.X` means.
    fn projection(&mut self, witness: NodeId) -> Option<(NodeId, &'c str)> {
        let &Node::TypeWitness { subject, .. } = self.shape(witness)? else {
            return None;
        };
        let &Node::Constant(constant) = self.shape(subject)? else {
            return None;
        };
        let theorem = self.table.certificate.theorems.get(constant.index())?;
        let Statement::Typing { mut ty, .. } = theorem.statement else {
            return None;
        };
        let mut quantifiers = Vec::new();
        let mut names = Vec::new();
        while let Some(&Node::Exists(Binder::Type, body)) = self.shape(ty)
            && quantifiers.len() < MAX_PROJECTION_DEPTH
        {
            let name = self
                .hint(Sort::Type, ty)
                .filter(|name| !names.contains(name))?;
            quantifiers.push(ty);
            names.push(name);
            if self.opens(witness, subject, &quantifiers, &mut FxHashSet::default()) {
                return Some((subject, name));
            }
            ty = body;
        }
        None
    }

    /// Whether `witness` opens the last of `quantifiers`, once the others are opened at `subject`.
    fn opens(
        &mut self,
        witness: NodeId,
        subject: NodeId,
        quantifiers: &[NodeId],
        checked: &mut FxHashSet<(NodeId, usize)>,
    ) -> bool {
        let (Some(&Node::TypeWitness { subject: own, of }), Some((&last, outer))) =
            (self.shape(witness), quantifiers.split_last())
        else {
            return false;
        };
        // One failure fails the whole test, so a pair that is met again has passed.
        if !checked.insert((witness, outer.len())) {
            return true;
        }
        let arguments =
            self.abbreviations
                .matcher(&mut self.facts)
                .arguments(last, of, Depth::default());
        own == subject
            && arguments.is_some_and(|arguments| {
                arguments.iter().all(|argument| {
                    let end = outer.len().saturating_sub(argument.parameter as usize);
                    self.opens(argument.node, subject, &outer[..end], checked)
                })
            })
    }
}
