//! Theorems and their circular derivations.

use serde::{Deserialize, Serialize};

use crate::node::Node;
use crate::{BlockId, Hints, NodeId, Statement, StepId, TextId, TheoremId};

/// A self-contained record of what a source claims, with the proofs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// Labels, names and printed strings, strictly sorted by their bytes.
    pub texts: Vec<String>,
    pub nodes: Vec<Node>,
    pub theorems: Vec<Theorem>,
    /// In source order. Equal claims may share a theorem.
    pub claims: Vec<Claim>,
    pub hints: Hints,
}

/// A `val`, `check` or `eval` of the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub kind: ClaimKind,
    /// Written with `?`: it binds no name, and another certificate may lack it.
    pub optional: bool,
    pub theorem: TheoremId,
}

/// The command that made a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ClaimKind {
    /// With the name that it defines.
    Val(TextId),
    Check,
    Eval,
}

/// A statement with its proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Theorem {
    pub statement: Statement,
    /// The root comes first.
    pub blocks: Vec<Block>,
}

/// A finite derivation whose open leaves are calls to blocks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// The [`Node::Sequent`] that it proves by the rule I or I⁺. The root has none.
    pub sequent: Option<NodeId>,
    /// The sequent's [`Node::Parameter`]s, in order.
    pub parameters: Vec<NodeId>,
    /// Premises first; the last step is the conclusion.
    pub steps: Vec<Step>,
}

/// One instance of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// A [`Node::Context`].
    pub context: NodeId,
    pub judgment: Judgment,
    pub rule: Rule,
    /// Earlier steps of the same block, in the order that [`Rule`] gives.
    pub premises: Vec<StepId>,
}

/// The right-hand side of a sequent. All its parts are closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Judgment {
    /// `term : ty`
    Typing { term: NodeId, ty: NodeId },
    /// `term ∈ left ⊂ right`
    Subtyping {
        term: NodeId,
        left: NodeId,
        right: NodeId,
    },
}

/// The inference rules, each with its premises in order.
///
/// `T ∨ γ₀` and `T ∧ γ₀` stand for `T` under any number of [`Node::Or`] or [`Node::And`]; the
/// premises marked ⁺ may assume `γ₀`. A premise need not list every ordinal that it may assume.
/// The position of a variant is its tag.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Rule {
    /// `λx.t ∈ (A → B) ∨ γ₀ ⊂ C`, ⁺`t[x := witness] : B` ⟹ `λx.t : C`
    ArrowIntro { witness: NodeId },
    /// `t : (A → B) ∧ γ₀`, ⁺`u : A` ⟹ `t u : B`
    ArrowElim,
    /// `{lᵢ = tᵢ} ∈ {lᵢ : Aᵢ} ∨ γ₀ ⊂ B`, ⁺`tᵢ : Aᵢ` by label ⟹ `{lᵢ = tᵢ} : B`
    ProductIntro,
    /// `t : {l : A; …}` ⟹ `t.l : A`
    ProductElim,
    /// `C t ∈ [C of A] ∨ γ₀ ⊂ B`, ⁺`t : A` ⟹ `C t : B`
    SumIntro,
    /// `t : [Cᵢ of Aᵢ] ∧ γ₀`, ⁺`tᵢ : Aᵢ → B` by label, then for a default branch
    /// ⁺`d : [the other constructors] → B` ⟹ `case t of Cᵢ → tᵢ | d : B`
    SumElim,
    /// `w ∈ A ⊂ C` ⟹ `w : C`, for a term witness `w` of domain `A`
    Witness,
    /// `t[x := Yx.t] : A` ⟹ `Yx.t : A`
    Fix,
    /// `t : A`, `t ∈ A ⊂ B` ⟹ `t : B`
    Subsume,
    /// ⟹ `c : A`, where `A` is the type in the theorem of the constant `c`
    Definition,
    /// ⟹ `print(s) : {}`
    Print,
    /// ⟹ `abort : A`, an assumption
    Abort,

    /// ⟹ `t ∈ A ⊂ A`
    Reflexivity,
    /// `t ∈ A ⊂ B`, `t ∈ B ⊂ C` ⟹ `t ∈ A ⊂ C`
    Transitivity,
    /// ⟹ `t ∈ μ_κ F ⊂ μ_τ F` and `t ∈ ν_τ F ⊂ ν_κ F`, if `κ ≤ τ` or `∞ ≤ τ`
    Monotonicity,
    /// `w ∈ A₂ ⊂ A₁`, `t w ∈ B₁ ⊂ B₂` ⟹ `t ∈ A₁ → B₁ ⊂ A₂ → B₂`, for `w = ε_{x∈A₂}(t x ∉ B₂)`
    Arrow,
    /// `t.lᵢ ∈ Aᵢ ⊂ Bᵢ` for each field on the right ⟹ `t ∈ {lᵢ : Aᵢ} ⊂ {lᵢ : Bᵢ}`, strict or not
    Product,
    /// `(case t of Cᵢ → λx.x) ∈ Aᵢ ⊂ Bᵢ` for each constructor on the left ⟹
    /// `t ∈ [Cᵢ of Aᵢ] ⊂ [Cᵢ of Bᵢ]`
    Sum,
    /// `t ∈ A[X := instance] ⊂ B` ⟹ `t ∈ ∀X.A ⊂ B`, over types or ordinals
    ForallLeft { instance: NodeId },
    /// `t ∈ A ⊂ B[X := witness]` ⟹ `t ∈ A ⊂ ∀X.B`, over types or ordinals
    ForallRight { witness: NodeId },
    /// `t ∈ A[X := witness] ⊂ B` ⟹ `t ∈ ∃X.A ⊂ B`, over types or ordinals
    ExistsLeft { witness: NodeId },
    /// `t ∈ A ⊂ B[X := instance]` ⟹ `t ∈ A ⊂ ∃X.B`, over types or ordinals
    ExistsRight { instance: NodeId },
    /// `t ∈ F(stage) ⊂ B` assuming `κ` ⟹ `t ∈ μ_κ F ⊂ B`, where `stage` is `μ F` at its witness
    MuLeft { stage: NodeId },
    /// `t ∈ A ⊂ F(stage)` ⟹ `t ∈ A ⊂ μ_κ F`, where `stage` is `μ_τ F` with `τ < κ` or `τ = κ = ∞`
    MuRight { stage: NodeId },
    /// `t ∈ F(stage) ⊂ B` ⟹ `t ∈ ν_κ F ⊂ B`, where `stage` is `ν_τ F` with `τ < κ` or `τ = κ = ∞`
    NuLeft { stage: NodeId },
    /// `t ∈ A ⊂ F(stage)` assuming `κ` ⟹ `t ∈ A ⊂ ν_κ F`, where `stage` is `ν F` at its witness
    NuRight { stage: NodeId },
    /// `t ∈ A ⊂ B` assuming `κ` ⟹ `t ∈ A ∧ κ ⊂ B`
    AndLeft,
    /// `t ∈ A ⊂ B` ⟹ `t ∈ A ⊂ B ∧ κ`, if `κ` is positive
    AndRight,
    /// `t ∈ A ⊂ B` ⟹ `t ∈ A ∨ κ ⊂ B`, if `κ` is positive
    OrLeft,
    /// `t ∈ A ⊂ B` assuming `κ` ⟹ `t ∈ A ⊂ B ∨ κ`
    OrRight,

    /// The rule G or G⁺: an instance of a block's general sequent. It has no premises.
    Call(Box<Call>),

    // Format 2.
    /// `J` assuming `κ`, for each fact [`Zero`](Fact::Zero) of a `κ` ⟹ any `J`, if the weighted
    /// sum of the facts is absurd
    Arithmetic(Box<Facts>),
    /// `t ∈ A' ⊂ B` ⟹ `t ∈ A ⊂ B`, if `A` reduces to `A'`
    ReduceLeft,
    /// `t ∈ A ⊂ B'` ⟹ `t ∈ A ⊂ B`, if `B` reduces to `B'`
    ReduceRight,
    /// `t@κ ∈ A ⊂ B` ⟹ `t ∈ A(κ) ⊂ B(τ)`, if `κ ≤ τ` and `τ ≤ κ`
    At,
    /// `t ∈ [Cᵢ of Aᵢ] ⊂ B` by label ⟹ `t ∈ [C₁ of A₁ | …] ⊂ B`
    Constructors,
    /// `Z {} : A`, `λx.S x : A → A`, `λx.Sᵏ x : A → B` ⟹ `n : B`, for a numeral `n ≥ k`
    Numeral,
}

/// What an [`arithmetic`](Rule::Arithmetic) step adds up: each fact after its weight, and before
/// the closed ordinal that it is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Facts(pub Vec<(u32, Fact, NodeId)>);

/// An inequality about an ordinal `κ`. In the last two, `κ` is the [`Node::Linear`] `e / d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Fact {
    /// `κ - 1 ≥ 0`, if `κ` is positive.
    Positive,
    /// `-κ ≥ 0`. A premise covers the other case.
    Zero,
    /// `d·κ + d - 1 - e ≥ 0`.
    AtLeast,
    /// `e - d·κ ≥ 0`, if `κ` is positive or `e` holds no negative number.
    AtMost,
}

impl Certificate {
    /// The earliest version of the format that has all its nodes and rules. It is written in that.
    pub fn format_version(&self) -> u32 {
        let nodes = self.nodes.iter().map(Node::format_version);
        let blocks = self.theorems.iter().flat_map(|theorem| &theorem.blocks);
        let steps = blocks.flat_map(|block| &block.steps);
        let rules = steps.map(|step| step.rule.format_version());
        nodes.chain(rules).fold(1, u32::max)
    }
}

impl Block {
    /// Replaces each node that it names, in the order of the encoding.
    #[inline]
    pub fn edit(&mut self, mut replace: impl FnMut(NodeId) -> NodeId) {
        for id in self.sequent.iter_mut().chain(&mut self.parameters) {
            *id = replace(*id);
        }
        for step in &mut self.steps {
            step.context = replace(step.context);
            match &mut step.judgment {
                Judgment::Typing { term, ty } => (*term, *ty) = (replace(*term), replace(*ty)),
                Judgment::Subtyping { term, left, right } => {
                    (*term, *left, *right) = (replace(*term), replace(*left), replace(*right));
                }
            }
            step.rule.edit(&mut replace);
        }
    }
}

impl Rule {
    /// [`Rule::Arithmetic`], on these weighted facts.
    pub fn arithmetic(facts: Vec<(u32, Fact, NodeId)>) -> Rule {
        Rule::Arithmetic(Box::new(Facts(facts)))
    }

    /// The version of the format that brought this rule in.
    #[inline]
    pub fn format_version(&self) -> u32 {
        use Rule::*;
        match self {
            ArrowIntro { .. } | ArrowElim | ProductIntro | ProductElim | SumIntro | SumElim => 1,
            Witness | Fix | Subsume | Definition | Print | Abort | Call(_) => 1,
            Reflexivity | Transitivity | Monotonicity | Arrow | Product | Sum => 1,
            ForallLeft { .. } | ForallRight { .. } | ExistsLeft { .. } | ExistsRight { .. } => 1,
            MuLeft { .. } | MuRight { .. } | NuLeft { .. } | NuRight { .. } => 1,
            AndLeft | AndRight | OrLeft | OrRight => 1,
            Arithmetic(_) | ReduceLeft | ReduceRight | At | Constructors | Numeral => 2,
        }
    }

    /// Replaces each node that the rule itself names, in order.
    #[inline]
    pub fn edit(&mut self, mut replace: impl FnMut(NodeId) -> NodeId) {
        use Rule::*;
        let mut edit = |id: &mut NodeId| *id = replace(*id);
        match self {
            ArrowIntro { witness } | ForallRight { witness } | ExistsLeft { witness } => {
                edit(witness)
            }
            ForallLeft { instance } | ExistsRight { instance } => edit(instance),
            MuLeft { stage } | MuRight { stage } | NuLeft { stage } | NuRight { stage } => {
                edit(stage)
            }
            Call(call) => call.arguments.iter_mut().for_each(edit),
            Arithmetic(facts) => facts.0.iter_mut().map(|fact| &mut fact.2).for_each(edit),
            ArrowElim | ProductIntro | ProductElim | SumIntro | SumElim | Witness | Fix => {}
            Subsume | Definition | Print | Abort | Reflexivity | Transitivity | Monotonicity => {}
            Arrow | Product | Sum | AndLeft | AndRight | OrLeft | OrRight => {}
            ReduceLeft | ReduceRight | At | Constructors | Numeral => {}
        }
    }

    /// The name of the rule in the JSON encoding and in refusals.
    pub fn name(&self) -> &'static str {
        match self {
            Rule::ArrowIntro { .. } => "arrow_intro",
            Rule::ArrowElim => "arrow_elim",
            Rule::ProductIntro => "product_intro",
            Rule::ProductElim => "product_elim",
            Rule::SumIntro => "sum_intro",
            Rule::SumElim => "sum_elim",
            Rule::Witness => "witness",
            Rule::Fix => "fix",
            Rule::Subsume => "subsume",
            Rule::Definition => "definition",
            Rule::Print => "print",
            Rule::Abort => "abort",
            Rule::Reflexivity => "reflexivity",
            Rule::Transitivity => "transitivity",
            Rule::Monotonicity => "monotonicity",
            Rule::Arrow => "arrow",
            Rule::Product => "product",
            Rule::Sum => "sum",
            Rule::ForallLeft { .. } => "forall_left",
            Rule::ForallRight { .. } => "forall_right",
            Rule::ExistsLeft { .. } => "exists_left",
            Rule::ExistsRight { .. } => "exists_right",
            Rule::MuLeft { .. } => "mu_left",
            Rule::MuRight { .. } => "mu_right",
            Rule::NuLeft { .. } => "nu_left",
            Rule::NuRight { .. } => "nu_right",
            Rule::AndLeft => "and_left",
            Rule::AndRight => "and_right",
            Rule::OrLeft => "or_left",
            Rule::OrRight => "or_right",
            Rule::Call(_) => "call",
            Rule::Arithmetic(_) => "arithmetic",
            Rule::ReduceLeft => "reduce_left",
            Rule::ReduceRight => "reduce_right",
            Rule::At => "at",
            Rule::Constructors => "constructors",
            Rule::Numeral => "numeral",
        }
    }
}

/// An edge of the call graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Call {
    pub block: BlockId,
    /// One closed ordinal per parameter of the callee.
    pub arguments: Vec<NodeId>,
    /// The finite entries of the size-change matrix, strictly sorted by row, then column.
    pub matrix: Vec<Entry>,
}

/// Says that the callee's ordinal `column` is below, or at most, the caller's ordinal `row`.
/// Both count a block's parameters, then its carried ordinals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub row: u8,
    pub column: u8,
    pub relation: Relation,
}

/// A finite entry of a size-change matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Relation {
    /// The paper's −1.
    Less,
    /// The paper's 0.
    AtMost,
}
