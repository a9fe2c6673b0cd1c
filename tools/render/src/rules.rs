//! What the rules are called.

use subcert_certificate::current::{Judgment, Rule, Step};

/// The paper's name for a rule, or the kernel's where the paper has none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct RuleName {
    pub(crate) text: &'static str,
    pub(crate) latex: &'static str,
    pub(crate) meaning: &'static str,
}

/// The name of a `definition` step that gives a constant another type than its own.
pub(crate) const LEMMA: RuleName = RuleName {
    text: "lemma",
    latex: r"\mathrm{lemma}",
    meaning: "uses another type, proved earlier of the same definition",
};

/// Whether `step`, one of `steps`, is a `sum_elim` that splits the argument of its own subject.
pub(crate) fn is_cases(steps: &[Step], step: &Step) -> bool {
    let subject = |step: &Step| match step.judgment {
        Judgment::Typing { term, .. } | Judgment::Subtyping { term, .. } => term,
    };
    step.rule == Rule::SumElim && subject(&steps[step.premises[0].index()]) == subject(step)
}

#[rustfmt::skip]
pub(crate) fn name(steps: &[Step], step: &Step) -> RuleName {
    let is_typing = matches!(step.judgment, Judgment::Typing { .. });
    let (text, latex, meaning) = match step.rule {
        Rule::ArrowIntro { .. } => ("→i", r"\to_i", "types a function's body on a witness"),
        Rule::ArrowElim => ("→e", r"\to_e", "types an application"),
        Rule::ProductIntro => ("×i", r"\times_i", "types a record field by field"),
        Rule::ProductElim => ("×e", r"\times_e", "types a projection"),
        Rule::SumIntro => ("+i", "+_i", "types a constructor"),
        Rule::SumElim if is_cases(steps, step) =>
            ("cases", r"\mathrm{cases}", "types a function on no value, then on each constructor"),
        Rule::SumElim => ("+e", "+_e", "types a case branch by branch"),
        Rule::Witness => ("ε", r"\varepsilon", "a witness has the type that it was chosen in"),
        Rule::Fix => ("Y", r"\mathsf{Y}", "unrolls a fixpoint"),
        Rule::Subsume => ("sub", r"\mathrm{sub}", "moves a term to a supertype"),
        Rule::Definition => ("def", r"\mathrm{def}", "uses an earlier theorem"),
        Rule::Print => ("print", r"\mathrm{print}", "printing returns {}"),
        Rule::Abort => ("abort", r"\mathrm{abort}", "assumes that abort has this type"),
        Rule::Reflexivity => ("=", "=", "a type is a subtype of itself"),
        Rule::Transitivity => ("trans", r"\mathrm{trans}", "goes through a third type"),
        Rule::Monotonicity => ("mono", r"\mathrm{mono}", "μ grows with its size, and ν shrinks"),
        Rule::Arrow => ("→", r"\to", "compares function types"),
        Rule::Product => ("×", r"\times", "compares records field by field"),
        Rule::Sum => ("+", "+", "compares variants constructor by constructor"),
        Rule::ForallLeft { .. } => ("∀l", r"\forall_l", "instantiates ∀ on the left"),
        Rule::ForallRight { .. } => ("∀r", r"\forall_r", "opens ∀ on the right with a witness"),
        Rule::ExistsLeft { .. } => ("∃l", r"\exists_l", "opens ∃ on the left with a witness"),
        Rule::ExistsRight { .. } => ("∃r", r"\exists_r", "instantiates ∃ on the right"),
        Rule::MuLeft { .. } => ("μl", r"\mu_l", "unfolds μ on the left at a smaller witness"),
        Rule::MuRight { .. } => ("μr", r"\mu_r", "unfolds μ on the right at a smaller size, or ∞"),
        Rule::NuLeft { .. } => ("νl", r"\nu_l", "unfolds ν on the left at a smaller size, or ∞"),
        Rule::NuRight { .. } => ("νr", r"\nu_r", "unfolds ν on the right at a smaller witness"),
        Rule::AndLeft => ("∧l", r"\wedge_l", "learns that an ordinal is positive"),
        Rule::AndRight => ("∧r", r"\wedge_r", "shows that an ordinal is positive"),
        Rule::OrLeft => ("∨l", r"\vee_l", "shows that an ordinal is positive"),
        Rule::OrRight => ("∨r", r"\vee_r", "learns that an ordinal is positive"),
        Rule::Call(_) if is_typing => ("G", r"\mathrm{G}", "an instance of a typing block"),
        Rule::Call(_) => ("G⁺", r"\mathrm{G}^+", "an instance of a subtyping block"),
        Rule::Arithmetic(_) => ("arith", r"\mathrm{arith}", "adds up inequalities to an absurd one"),
        Rule::ReduceLeft => ("βl", r"\beta_l", "applies a family, or decides a test, on the left"),
        Rule::ReduceRight => ("βr", r"\beta_r", "applies a family, or decides a test, on the right"),
        Rule::At => ("at", r"\mathrm{at}", "compares two families at equal indices"),
        Rule::Constructors => ("ctors", r"\mathrm{ctors}", "takes the constructors on the left one by one"),
        Rule::Numeral => ("num", r"\mathrm{num}", "types a numeral by induction on it"),
        _ => (step.rule.name(), "?", "a rule of a later format"),
    };
    RuleName { text, latex, meaning }
}
