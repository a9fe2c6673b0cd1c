//! Copies nodes and theorems from one certificate into another. The first may be ill formed: a copy
//! that meets a dangling or forward reference gives `None`.

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;
use subcert_certificate::current::{
    Abbreviation, BinderName, Certificate, Claim, ClaimKind, Hints, Node, NodeId, TextId, Theorem,
    TheoremId,
};

use crate::nodes::Nodes;

/// A certificate under construction, with no repeated text or node.
#[derive(Default)]
pub struct Tables {
    texts: IndexSet<String, RandomState>,
    nodes: Nodes,
    pub theorems: Vec<Theorem>,
    pub claims: Vec<Claim>,
    pub hints: Hints,
}

impl Tables {
    pub fn text(&mut self, text: &str) -> TextId {
        let known = self.texts.get_index_of(text);
        TextId(known.unwrap_or_else(|| self.texts.insert_full(text.into()).0) as u32)
    }

    pub fn node(&mut self, node: Node) -> NodeId {
        self.nodes.add(node)
    }

    pub fn node_count(&self) -> usize {
        self.nodes.all.len()
    }

    /// Sorts the texts. Fields stay in order, since every certificate sorts them by their text.
    pub fn finish(mut self) -> Certificate {
        let mut texts = Vec::from_iter(self.texts.into_iter().zip(0_usize..));
        texts.sort_unstable();
        let mut places = vec![TextId(0); texts.len()];
        for ((_, old), new) in texts.iter().zip((0..).map(TextId)) {
            places[*old] = new;
        }
        let place = |text: TextId| places[text.index()];
        let mut nodes = self.nodes.all;
        nodes.iter_mut().for_each(|node| node.edit(|id| id, place));
        let claims = self
            .claims
            .iter_mut()
            .filter_map(|claim| match &mut claim.kind {
                ClaimKind::Val(name) => Some(name),
                ClaimKind::Check | ClaimKind::Eval => None,
            });
        let binders = self.hints.binders.iter_mut().map(|hint| &mut hint.name);
        let abbreviations = self.hints.abbreviations.iter_mut().flat_map(names);
        for name in claims.chain(binders).chain(abbreviations) {
            *name = place(*name);
        }
        Certificate {
            texts: texts.into_iter().map(|(text, _)| text).collect(),
            nodes,
            theorems: self.theorems,
            claims: self.claims,
            hints: self.hints,
        }
    }
}

fn names(hint: &mut Abbreviation) -> impl Iterator<Item = &mut TextId> {
    let parameters = hint.ordinals.iter_mut().chain(&mut hint.types);
    parameters.chain([&mut hint.name])
}

/// Where the items of one certificate have gone in one [`Tables`].
pub struct Copier<'a> {
    from: &'a Certificate,
    texts: HashMap<TextId, TextId>,
    nodes: HashMap<NodeId, NodeId>,
    /// The caller enters each theorem before a constant or a claim names it.
    pub theorems: HashMap<TheoremId, TheoremId>,
}

impl<'a> Copier<'a> {
    pub fn new(from: &'a Certificate) -> Self {
        Self {
            from,
            texts: HashMap::default(),
            nodes: HashMap::default(),
            theorems: HashMap::default(),
        }
    }

    /// From now on, the copy of `original` is `copy`.
    pub fn replace(&mut self, original: NodeId, copy: NodeId) {
        self.nodes.insert(original, copy);
    }

    /// Copies a whole certificate into empty tables.
    pub fn all(&mut self, to: &mut Tables) -> Option<()> {
        let from = self.from;
        for (theorem, id) in from.theorems.iter().zip((0..).map(TheoremId)) {
            let theorem = self.theorem(theorem, to)?;
            to.theorems.push(theorem);
            self.theorems.insert(id, id);
        }
        from.claims.iter().try_for_each(|it| self.claim(it, to))?;
        for hint in &from.hints.abbreviations {
            let hint = self.abbreviation(hint, to)?;
            to.hints.abbreviations.push(hint);
        }
        Some(())
    }

    pub fn theorem(&mut self, theorem: &Theorem, to: &mut Tables) -> Option<Theorem> {
        let (mut theorem, mut is_whole) = (theorem.clone(), true);
        let mut copy = |id| {
            let copy = is_whole.then(|| self.node(id, to)).flatten();
            or_fail(copy, id, &mut is_whole)
        };
        theorem.statement.edit(&mut copy);
        theorem.blocks.iter_mut().for_each(|it| it.edit(&mut copy));
        is_whole.then_some(theorem)
    }

    /// Appends a claim.
    pub fn claim(&mut self, claim: &Claim, to: &mut Tables) -> Option<()> {
        let kind = match claim.kind {
            ClaimKind::Val(name) => ClaimKind::Val(self.text(name, to)?),
            kind @ (ClaimKind::Check | ClaimKind::Eval) => kind,
        };
        to.claims.push(Claim {
            kind,
            optional: claim.optional,
            theorem: *self.theorems.get(&claim.theorem)?,
        });
        Some(())
    }

    pub fn abbreviation(&mut self, hint: &Abbreviation, to: &mut Tables) -> Option<Abbreviation> {
        let mut copy = hint.clone();
        copy.body = self.node(hint.body, to)?;
        for name in names(&mut copy) {
            *name = self.text(*name, to)?;
        }
        Some(copy)
    }

    fn text(&mut self, id: TextId, to: &mut Tables) -> Option<TextId> {
        let text = self.from.texts.get(id.index())?;
        Some(*self.texts.entry(id).or_insert_with(|| to.text(text)))
    }

    /// Copies `root` and all that is below it, each node just after its children.
    fn node(&mut self, root: NodeId, to: &mut Tables) -> Option<NodeId> {
        if let Some(&known) = self.nodes.get(&root) {
            return Some(known);
        }
        let mut pending = vec![(root, false)];
        while let Some((id, has_children)) = pending.pop() {
            let node = self.from.nodes.get(id.index())?;
            if has_children {
                let copy = self.add(id, node.clone(), to)?;
                self.nodes.insert(id, copy);
            } else if !self.nodes.contains_key(&id) {
                node.children().all(|child| child < id).then_some(())?;
                pending.push((id, true));
                pending.extend(node.children().rev().map(|child| (child, false)));
            }
        }
        self.nodes.get(&root).copied()
    }

    /// Adds a node whose children have been copied. A binder keeps the first name that it is given.
    fn add(&mut self, id: NodeId, mut node: Node, to: &mut Tables) -> Option<NodeId> {
        let mut is_whole = true;
        node.edit(
            |child| child,
            |text| or_fail(self.text(text, to), text, &mut is_whole),
        );
        is_whole.then_some(())?;
        node.edit(|child| self.nodes[&child], |text| text);
        if let Node::Constant(theorem) = &mut node {
            *theorem = *self.theorems.get(theorem)?;
        }
        let (is_binder, count) = (node.binds().is_some(), to.node_count());
        let (copy, binders) = (to.node(node), &self.from.hints.binders);
        if is_binder
            && copy.index() == count
            && let Ok(at) = binders.binary_search_by_key(&id, |hint| hint.node)
        {
            let name = self.text(binders[at].name, to)?;
            to.hints.binders.push(BinderName { node: copy, name });
        }
        Some(copy)
    }
}

/// For the closure of an `edit`, which cannot fail.
fn or_fail<T>(copy: Option<T>, original: T, is_whole: &mut bool) -> T {
    *is_whole &= copy.is_some();
    copy.unwrap_or(original)
}
