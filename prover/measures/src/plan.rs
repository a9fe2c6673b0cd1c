//! An argument for termination: what the search hands to the writer.
//!
//! A plan is a symbolic execution of a term, as a tree of paths. Along a path, the unknown measures
//! are numbered in the order met, and are called *atoms*. Every affine form here is over them.

use std::rc::Rc;

use subcert_certificate::current::TheoremId;
use subcert_linear::Affine;

use crate::program::{Body, ExprId, SortId, VariableId};
use crate::shapes::{Contract, Limit, Relation, Shape};
use crate::support::{Arena, Label, ids};

ids!(
    ValueId,
    PlanId,
    GoalId,
    /// A call of a recursive function.
    SiteId,
    /// A use of a local function.
    UseId,
    /// A recursive function, at the shapes of its arguments.
    InstanceId,
    BlockId,
    LemmaId,
);

/// What a term is still to be applied to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Frame {
    Argument(Shape),
    Field(Label),
}

/// The type of a result.
#[derive(Clone, Debug)]
pub enum Goal {
    Shape(Shape),
    /// Any value that the relation allows for these inputs.
    Related(Rc<Relation>, Vec<Affine>),
}

#[derive(Clone, Debug)]
pub enum Callee {
    /// A function that is a value. If it has a contract, these are its parameters' measures.
    Value(ValueId, Vec<Affine>),
    /// A constant at its declared type, or one field of it.
    Constant(Option<Label>),
    Lemma(LemmaId, Vec<Affine>),
    Site(SiteId),
}

/// How a value is made.
#[derive(Clone, Debug)]
pub enum Operation {
    /// A term that needs no premise: a constant, a witness, `print`, `abort` or a numeral.
    Axiom(ExprId),
    Construct(Label, ValueId),
    Record(Vec<(Label, ValueId)>),
    Project(ValueId, Label),
    /// The same term at the new value's shape. Its new atoms are the measures that the term has.
    Cast(ValueId),
    Call {
        head: ExprId,
        callee: Callee,
        arguments: Vec<ValueId>,
    },
    /// A term with paths of its own, which all end in the goal.
    Nested(ExprId, GoalId, PlanId),
    /// A function. The new atoms of its parameters are only known to its plan.
    Closure {
        code: ExprId,
        frames: Vec<Frame>,
        goal: GoalId,
        plan: PlanId,
    },
    /// A call of a polymorphic constant, with bounded types for some of its type variables.
    Traversal {
        head: ExprId,
        variables: Vec<Option<Bounded>>,
        arguments: Vec<Operand>,
    },
}

/// The values of a sort whose measures are within some bounds, which are the relation's inputs.
#[derive(Clone, Debug)]
pub struct Bounded {
    pub relation: Rc<Relation>,
    pub bounds: Vec<(Limit, Affine)>,
}

/// An argument of a traversal.
#[derive(Clone, Debug)]
pub enum Operand {
    Value(ValueId),
    Visitor(Visitor),
}

/// A function whose plan knows the bounds of the elements that it is given.
#[derive(Clone, Debug)]
pub struct Visitor {
    pub code: ExprId,
    pub parameters: Vec<Shape>,
    pub goal: GoalId,
    pub plan: PlanId,
}

/// How to type a term at `A₁ → … → Aₙ → goal`, where the `Aᵢ` are the pending frames.
#[derive(Clone, Debug)]
pub enum Plan {
    Let(ValueId, Operation, PlanId),
    /// Goes on for each alternative of the relation that can occur, with the value at that type.
    Unpack {
        value: ValueId,
        relation: Rc<Relation>,
        inputs: Vec<Affine>,
        alternatives: Vec<Option<(ValueId, PlanId)>>,
    },
    /// Goes on where a constraint holds, and where it fails.
    Split(Affine, [PlanId; 2]),
    /// The term is this value, which has these measures.
    Return(ValueId, GoalId, Vec<Affine>),
    /// The term is `abort`.
    Abort,
    /// The term is a `λ`, whose variable becomes this value.
    Lambda(VariableId, ValueId, PlanId),
    /// The term is an application to this value.
    Apply(ValueId, PlanId),
    /// The term is a `case` on this value, with a plan for each branch that is live.
    Match(ValueId, Vec<PlanId>),
    Unroll(VariableId, PlanId),
    Project(PlanId),
    /// The term is a record, of which one field is typed.
    Field(PlanId),
    /// The term is a callee. Applied to so many frames, it is this value.
    Tail {
        head: ExprId,
        callee: Callee,
        frames: usize,
        result: ValueId,
        then: PlanId,
    },
    /// The term is a `let` of a local function, whose type has one part for each use.
    Share(VariableId, Vec<UseId>, PlanId),
    /// The term is that function.
    Use(VariableId, UseId),
}

/// The type that a local function has at one use: under `facts`, for all the atoms since its `let`.
#[derive(Clone, Debug)]
pub struct Use {
    pub atoms: usize,
    pub facts: Vec<Affine>,
    pub frames: Vec<Frame>,
    pub goal: GoalId,
    pub plan: PlanId,
}

#[derive(Clone, Debug)]
pub struct Site {
    pub instance: InstanceId,
    pub captured: Vec<ValueId>,
    /// The values of the instance's variables.
    pub arguments: Vec<Affine>,
}

/// The plan of a term, with all that it refers to.
#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// A value has no shape between a call and its unpacking.
    pub values: Arena<ValueId, Option<Shape>>,
    pub plans: Arena<PlanId, Plan>,
    pub goals: Arena<GoalId, Goal>,
    pub sites: Arena<SiteId, Site>,
    pub uses: Arena<UseId, Use>,
    /// The values of the captured variables.
    pub captured: Vec<ValueId>,
    pub start: Option<PlanId>,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub fix: ExprId,
    pub captured: Vec<(VariableId, Shape)>,
    pub contract: Contract,
    pub trace: Rc<Trace>,
}

/// A call from one block to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub target: BlockId,
    /// So many of the first ranks do not grow.
    pub compared: usize,
    /// Whether the last of these falls.
    pub falls: bool,
}

/// An instance under a precondition. The first block is the root.
#[derive(Clone, Debug)]
pub struct Block {
    pub precondition: Vec<Affine>,
    pub ranks: Vec<Affine>,
    /// There is no edge where the precondition rules a call out.
    pub edges: Arena<SiteId, Option<Edge>>,
}

/// The argument for one theorem.
pub struct Argument {
    pub body: Rc<Body>,
    pub root: Rc<Trace>,
    pub instances: Arena<InstanceId, Instance>,
    pub blocks: Arena<BlockId, Block>,
}

/// That a constant has a contract, at one sort.
pub struct Lemma {
    pub constant: TheoremId,
    pub sort: SortId,
    pub contract: Rc<Contract>,
    pub argument: Argument,
}
