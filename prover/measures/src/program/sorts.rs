//! Sorts: types without sizes or quantifiers, as regular trees. Equal trees have one number.

use std::ops::Index;

use subcert_certificate::current::NodeId;

use crate::support::{Arena, Label, ids, reachable};

ids!(SortId);

/// The outermost layer of a sort, over parts of type `S`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<S> {
    /// A closed type that is never taken apart, such as the witness for a type variable.
    Opaque(NodeId),
    Arrow(S, S),
    Product {
        fields: Vec<(Label, S)>,
        extensible: bool,
    },
    Sum(Vec<(Label, S)>),
}

impl<S: Copy> Form<S> {
    pub const UNIT: Self = Form::Product {
        fields: Vec::new(),
        extensible: false,
    };

    pub fn parts(&self) -> Vec<S> {
        match self {
            Form::Opaque(_) => Vec::new(),
            Form::Arrow(domain, codomain) => vec![*domain, *codomain],
            Form::Product { fields, .. } | Form::Sum(fields) => {
                fields.iter().map(|field| field.1).collect()
            }
        }
    }

    pub fn map<T>(&self, mut map: impl FnMut(S) -> T) -> Form<T> {
        let mut all = |items: &[(Label, S)]| items.iter().map(|it| (it.0, map(it.1))).collect();
        match *self {
            Form::Opaque(node) => Form::Opaque(node),
            Form::Product {
                ref fields,
                extensible,
            } => Form::Product {
                fields: all(fields),
                extensible,
            },
            Form::Sum(ref constructors) => Form::Sum(all(constructors)),
            Form::Arrow(domain, codomain) => Form::Arrow(map(domain), map(codomain)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub form: Form<SortId>,
    /// Whether it was written as a `ν`.
    pub is_coinductive: bool,
}

#[derive(Default)]
pub struct Sorts(pub(super) Arena<SortId, Sort>);

impl Index<SortId> for Sorts {
    type Output = Form<SortId>;

    fn index(&self, id: SortId) -> &Form<SortId> {
        &self.0[id].form
    }
}

impl Sorts {
    /// The sorts of its parts, at any depth.
    pub fn below(&self, sort: SortId) -> Vec<SortId> {
        reachable(sort, |sort| self[sort].parts())
    }

    /// The sorts that are defined together with this one, in order. None if it is not recursive.
    pub fn component(&self, sort: SortId) -> Vec<SortId> {
        let mut members = self.below(sort);
        if !members.contains(&sort) {
            return Vec::new();
        }
        members.retain(|&member| self.below(member).contains(&sort));
        members.sort();
        members
    }

    /// Whether a `ν` binds this very sort.
    pub fn is_nu(&self, sort: SortId) -> bool {
        self.0[sort].is_coinductive
    }

    pub fn is_coinductive(&self, sort: SortId) -> bool {
        (self.component(sort).iter()).any(|&member| self.is_nu(member))
    }

    /// Whether it is an arrow that is not recursive, as that of a stream is.
    pub fn is_function(&self, sort: SortId) -> bool {
        matches!(self[sort], Form::Arrow(..)) && !self.below(sort).contains(&sort)
    }

    /// The parameters and the result of a function, curried as far as it goes.
    pub fn uncurried(&self, mut sort: SortId) -> (Vec<SortId>, SortId) {
        let mut parameters = Vec::new();
        while let Form::Arrow(domain, codomain) = self[sort]
            && (parameters.is_empty() || self.is_function(sort))
        {
            parameters.push(domain);
            sort = codomain;
        }
        (parameters, sort)
    }

    /// The sort of a field, or of a constructor's payload.
    pub fn part(&self, sort: SortId, label: Label) -> Option<SortId> {
        match &self[sort] {
            Form::Product { fields, .. } | Form::Sum(fields) => {
                crate::support::labelled(fields, label).copied()
            }
            _ => None,
        }
    }
}
