//! In a draft, a faulty `val` leaves a claim with its name and its signature, against which its
//! uses are checked. Nothing that rests on such a stand-in counts as proved.
//!
//! A faulty `val` or `eval` of the text itself also leaves a sketch of its term.

use rustc_hash::FxHashMap;
use subcert_language::error::Error;
use subcert_language::loader::{Builder, File};
use subcert_language::resolve::Site;
use subcert_language::tree::{
    Command, Name, Namespace, RawClaim, RawTerm, RawTermId, RawType, RawTypeId, Tree,
};

use super::FAULTY;
use crate::declarations::Declaration;
use crate::{Expectation, FileId, Span, limits};

#[derive(Default)]
pub(super) struct Placeholders {
    /// A copy of the tree of each file that has a fault, to be changed.
    trees: FxHashMap<FileId, Tree>,
    /// The names of the text that can still be left blank, by their places.
    blanks: Option<FxHashMap<Span, Vec<Blank>>>,
    sketch_work: usize,
}

#[derive(Clone, Copy)]
enum Blank {
    /// It becomes `abort`, which fits anywhere.
    Term(usize),
    /// It becomes a hole.
    Type(usize),
    /// `M.(t)` becomes this `t`.
    Open(usize, RawTermId),
}

impl Placeholders {
    /// Binds a name of a faulty command.
    pub fn declare(
        &mut self,
        builder: &mut Builder,
        file: &File,
        declaration: Declaration,
        site: Site,
    ) {
        let Declaration {
            name,
            ty,
            namespace,
        } = declaration;
        if namespace == Namespace::Value {
            let tree = (self.trees.entry(file.id)).or_insert_with(|| file.tree.clone());
            let abort = tree.add_term(RawTerm::Abort, name.span);
            let term = tree.add_term(RawTerm::Project(abort, builder.intern(FAULTY)), name.span);
            let site = Site {
                span: name.span,
                ..site
            };
            let mut add = |ty| add_value(builder, tree, (name, ty, term), site).is_ok();
            if add(ty) || add(None) {
                return;
            }
        }
        builder.environment.withhold(namespace, name.name);
    }

    /// Resolves a claim again and again, each time with one more faulty name left blank.
    pub fn sketch(&mut self, builder: &mut Builder, file: &File, claim: RawClaim, site: Site) {
        let (mut ty, term) = match claim {
            RawClaim::Val(.., ty, term) => (ty, term),
            RawClaim::Group(_, ty, record) => (Some(ty), record),
            RawClaim::Eval(term) => (None, term),
            RawClaim::Check(..) => return,
        };
        let tree = (self.trees.entry(file.id)).or_insert_with(|| file.tree.clone());
        let blanks = self.blanks.get_or_insert_with(|| names(&file.tree));
        let name = Name {
            name: builder.intern(FAULTY),
            span: site.span,
        };
        while self.sketch_work < limits::SKETCH_WORK {
            let terms = builder.program.terms().len();
            let Err(error) = add_value(builder, tree, (name, ty, term), site) else {
                return;
            };
            let written = (site.span.end - site.span.start) as usize;
            self.sketch_work += written.max(builder.program.terms().len() - terms);
            let faulty = blanks.remove(&error.span).unwrap_or_default();
            if faulty.is_empty() && ty.take().is_none() {
                return;
            }
            for blank in faulty {
                match blank {
                    Blank::Term(term) => tree.terms[term].0 = RawTerm::Abort,
                    Blank::Open(term, body) => {
                        tree.terms[term].0 = RawTerm::Alias(Box::default(), body)
                    }
                    Blank::Type(ty) => tree.types[ty].0 = RawType::Hole,
                }
            }
        }
    }
}

fn add_value(
    builder: &mut Builder,
    tree: &Tree,
    (name, ty, term): (Name, Option<RawTypeId>, RawTermId),
    site: Site,
) -> Result<(), Box<Error>> {
    let claim = RawClaim::Val(name, None, ty, term);
    builder.command(tree, &Command::Claim(Expectation::Holds, claim), site)
}

/// The terms `x`, `M.x` and `M.(…)`, and the types `T(…)`. A repair may supply several at one place.
fn names(tree: &Tree) -> FxHashMap<Span, Vec<Blank>> {
    let terms =
        (tree.terms.iter().enumerate()).filter_map(|(index, &(ref term, span))| match *term {
            RawTerm::Named(_) => Some((span, Blank::Term(index))),
            RawTerm::Project(record, _)
                if matches!(tree.term(record).0, RawTerm::Construct(_, None)) =>
            {
                Some((span, Blank::Term(index)))
            }
            RawTerm::Open(module, body) => Some((module.span, Blank::Open(index, body))),
            _ => None,
        });
    let types = tree
        .types
        .iter()
        .enumerate()
        .filter_map(|(index, (ty, _))| match ty {
            RawType::Named(name, ..) => Some((name.span, Blank::Type(index))),
            _ => None,
        });

    let mut names = FxHashMap::<_, Vec<_>>::default();
    for (span, blank) in terms.chain(types) {
        names.entry(span).or_default().push(blank);
    }
    names
}
