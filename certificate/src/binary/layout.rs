//! The tags, and the order of parts, that `docs/format.md` gives. They are frozen.

use super::wire::{Fault, Wire, choices, records};
use crate::budget::Meter;
use crate::{
    Abbreviation, Binder, BinderName, Block, BlockId, Call, Claim, ClaimKind, Entry, Fixpoint,
    GeneralSequent, Hints, Judgment, Node, NodeId, Relation, Rule, Statement, Step, StepId, TextId,
    Theorem, TheoremId,
};

records! {
    NodeId { 0 }
    TextId { 0 }
    TheoremId { 0 }
    BlockId { 0 }
    StepId { 0 }

    Theorem { statement, blocks }
    Block { sequent, parameters, steps }
    Step { context, judgment, rule, premises }
    Call { block, arguments, matrix }
    Entry { row, column, relation }
    GeneralSequent { bounds, positives, carried, statement }

    Claim { kind, optional, theorem }
    Hints { binders, abbreviations }
    BinderName { node, name }
    Abbreviation { name, ordinals, types, body, claims_before }
}

choices! {
    Statement { 0 Typing { term, ty }, 1 Subtyping { left, right }, }
    Judgment { 0 Typing { term, ty }, 1 Subtyping { term, left, right }, }
    ClaimKind { 0 Val(name), 1 Check, 2 Eval, }
    Binder { 0 Type, 1 Ordinal, }
    Fixpoint { 0 Mu, 1 Nu, }
    Relation { 0 Less, 1 AtMost, }

    Node {
        0 Var(index),
        1 Lambda(body),
        2 Apply(function, argument),
        3 Record(fields),
        4 Project(record, label),
        5 Construct(label, payload),
        6 Case { scrutinee, branches, default },
        7 Fix(body),
        8 Constant(theorem),
        9 Print(text),
        10 Abort,
        11 TermWitness { function, domain, codomain },
        12 TypeVar(index),
        13 Arrow(domain, codomain),
        14 Product { fields, extensible },
        15 Sum(constructors),
        16 Forall(binder, body),
        17 Exists(binder, body),
        18 Recursive { fixpoint, size, body },
        19 And(ty, ordinal),
        20 Or(ty, ordinal),
        21 TypeWitness { subject, of },
        22 OrdinalVar(index),
        23 Infinity,
        24 Successor(ordinal),
        25 OrdinalWitness { subject, of },
        26 Parameter { sequent, index, bound },
        27 Context(ordinals),
        28 Sequent(sequent),
    }

    Rule {
        0 ArrowIntro { witness },
        1 ArrowElim,
        2 ProductIntro,
        3 ProductElim,
        4 SumIntro,
        5 SumElim,
        6 Witness,
        7 Fix,
        8 Subsume,
        9 Definition,
        10 Print,
        11 Abort,
        12 Reflexivity,
        13 Transitivity,
        14 Monotonicity,
        15 Arrow,
        16 Product,
        17 Sum,
        18 ForallLeft { instance },
        19 ForallRight { witness },
        20 ExistsLeft { witness },
        21 ExistsRight { instance },
        22 MuLeft { stage },
        23 MuRight { stage },
        24 NuLeft { stage },
        25 NuRight { stage },
        26 AndLeft,
        27 AndRight,
        28 OrLeft,
        29 OrRight,
        30 Call(call),
    }
}
