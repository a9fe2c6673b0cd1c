//! Certificates as text. A derivation is written conclusion first, with its premises indented.
//!
//! ```text
//! let x = εt(id, A, B)                         a name for a node
//! macro F = X.[S : X]                          a name for some tokens
//! sequent S = α, β < α; α; κ ⊢ t : A           parameters; positives; carried ⊢ statement
//! theorem t : A                                starts a theorem and its root
//! block S                                      starts a further block
//! steps                                        starts a true theorem, whose root holds idle steps
//!   κ, τ ⊢ t ∈ A ⊂ B  — mu_left(stage)
//!     ⊢ t : A  — call(1; κ, ∞; 0 > 0, 1 ≥ 0)   block; arguments; row > or ≥ column
//!     ⊢ t : A  — arithmetic(2 zero κ, 1 at_most L)
//!     ⊢ t : A  — assume                        a call to a new block that only calls itself
//! ```

use subcert_certificate::current::{
    Block, BlockId, Call, Entry, Fact, GeneralSequent, Judgment, Node, NodeId, Relation, Rule,
    Statement, Step, StepId, Theorem,
};

use super::Builder;
use super::notation::Parser;

type Lines<'a> = std::iter::Peekable<std::str::Lines<'a>>;

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Builder {
    pub fn run(&mut self, script: &str) {
        let mut lines = script.lines().peekable();
        let mut idle = false;
        while let Some(line) = lines.next() {
            let (keyword, rest) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
            let (name, value) = rest.split_once(" = ").unwrap_or_default();
            match keyword {
                "" => {}
                "let" => {
                    let node = self.node(value);
                    self.define(name, node);
                }
                "macro" => {
                    let tokens = self.parser(value).tokens;
                    self.macros.insert(name.into(), tokens);
                }
                "sequent" => {
                    let node = self.parser(value).sequent();
                    self.define(name, node);
                }
                "theorem" | "steps" => {
                    idle = keyword == "steps";
                    let statement = self
                        .parser(if idle { "abort : A" } else { rest })
                        .statement();
                    let blocks = Vec::new();
                    self.certificate
                        .theorems
                        .push(Theorem { statement, blocks });
                    self.start_block(None);
                }
                "block" => {
                    let sequent = self.node(rest);
                    self.start_block(Some(sequent));
                }
                _ => {
                    // The blocks of assumptions come after the one being written.
                    let block = self.current;
                    self.derivation(block, line, &mut lines);
                    if idle && block == 0 {
                        self.derivation(0, "⊢ abort : A  — abort", &mut "".lines().peekable());
                    }
                }
            }
        }
    }

    /// The blocks of the last theorem.
    pub fn blocks(&mut self) -> &mut Vec<Block> {
        &mut self.certificate.theorems.last_mut().unwrap().blocks
    }

    fn start_block(&mut self, sequent: Option<NodeId>) {
        let count = match sequent.map(|id| &self.certificate.nodes[id.index()]) {
            Some(Node::Sequent(general)) => general.bounds.len() as u32,
            _ => 0,
        };
        let parameters = (0..count).map(|index| self.parameter(sequent.unwrap(), index));
        let (parameters, steps) = (parameters.collect(), Vec::new());
        self.current = self.blocks().len();
        self.blocks().push(Block {
            sequent,
            parameters,
            steps,
        });
    }

    fn derivation(&mut self, block: usize, line: &str, lines: &mut Lines) -> StepId {
        let mut premises = Vec::new();
        let is_premise = |next: &&str| next.contains('—') && indentation(next) > indentation(line);
        while let Some(next) = lines.next_if(is_premise) {
            premises.push(self.derivation(block, next, lines));
        }
        let step = self.step(line, premises);
        let steps = &mut self.blocks()[block].steps;
        steps.push(step);
        StepId(steps.len() as u32 - 1)
    }

    pub fn step(&mut self, line: &str, premises: Vec<StepId>) -> Step {
        let mut parser = self.parser(line);
        let members = parser.list(",", "⊢", Parser::expression);
        let judgment = parser.judgment();
        parser.expect("—");
        let rule = parser.rule(judgment);
        parser.end();
        let context = self.intern(Node::Context(members));
        Step {
            context,
            judgment,
            rule,
            premises,
        }
    }

    /// A rule that gives any well-formed `judgment`, and that only the closure refuses.
    pub fn assume(&mut self, judgment: Judgment) -> Rule {
        let (statement, judgment) = match judgment {
            Judgment::Typing { term, ty } => (Statement::Typing { term, ty }, judgment),
            Judgment::Subtyping { left, right, .. } => {
                let (function, domain, codomain) = (self.node("id"), left, right);
                let term = self.intern(Node::TermWitness {
                    function,
                    domain,
                    codomain,
                });
                (
                    Statement::Subtyping { left, right },
                    Judgment::Subtyping { term, left, right },
                )
            }
        };
        let (bounds, positives, carried, parameters, premises) = Default::default();
        let general = GeneralSequent {
            bounds,
            positives,
            carried,
            statement,
        };
        let sequent = Some(self.intern(Node::Sequent(Box::new(general))));
        let block = BlockId(self.blocks().len() as u32);
        let (arguments, matrix) = Default::default();
        let rule = Rule::Call(Box::new(Call {
            block,
            arguments,
            matrix,
        }));
        let context = self.intern(Node::Context(Vec::new()));
        let steps = vec![Step {
            context,
            judgment,
            rule: rule.clone(),
            premises,
        }];
        self.blocks().push(Block {
            sequent,
            parameters,
            steps,
        });
        rule
    }
}

impl Parser<'_> {
    fn statement(&mut self) -> Statement {
        let first = self.expression();
        match (self.token().as_str(), self.expression()) {
            (":", ty) => Statement::Typing { term: first, ty },
            ("⊂", right) => Statement::Subtyping { left: first, right },
            other => panic!("no statement {other:?}"),
        }
    }

    fn judgment(&mut self) -> Judgment {
        let term = self.expression();
        if self.eat(":") {
            let ty = self.expression();
            return Judgment::Typing { term, ty };
        }
        self.expect("∈");
        let [left, right] = self.statement().parts();
        Judgment::Subtyping { term, left, right }
    }

    fn sequent(&mut self) -> NodeId {
        // A bound may name a later parameter, so the list is read twice.
        let start = self.tokens.clone();
        let names = self.list(",", ";", |parser| {
            let name = parser.token();
            while ![",", ";"].contains(&parser.peek()) {
                parser.token();
            }
            name
        });
        for name in names.into_iter().rev() {
            self.bound.push((name, Node::OrdinalVar));
        }
        self.tokens = start;
        let general = GeneralSequent {
            bounds: self.list(",", ";", |parser| {
                parser.token();
                parser.eat("<").then(|| parser.expression())
            }),
            positives: self.list(",", ";", Self::expression),
            carried: self.list(",", "⊢", Self::expression),
            statement: self.statement(),
        };
        self.end();
        self.builder.intern(Node::Sequent(Box::new(general)))
    }

    /// Words joined by underscores.
    fn compound(&mut self) -> String {
        let mut name = self.token();
        while self.eat("_") {
            name = format!("{name}_{}", self.token());
        }
        name
    }

    fn fact(&mut self) -> (u32, Fact, NodeId) {
        let weight = self.number();
        let fact = match self.compound().as_str() {
            "positive" => Fact::Positive,
            "zero" => Fact::Zero,
            "at_least" => Fact::AtLeast,
            "at_most" => Fact::AtMost,
            other => panic!("no fact {other}"),
        };
        (weight, fact, self.expression())
    }

    fn rule(&mut self, judgment: Judgment) -> Rule {
        let name = self.compound();
        match name.as_str() {
            "assume" => return self.builder.assume(judgment),
            "call" => return self.call(),
            "arithmetic" if self.eat("(") => {
                return Rule::arithmetic(self.list(",", ")", Self::fact));
            }
            _ => {}
        }
        let operand = self
            .eat("(")
            .then(|| self.list(",", ")", Self::expression)[0]);
        let mut rules = rules(operand.unwrap_or(NodeId(u32::MAX))).into_iter();
        let rule = rules.find(|rule| rule.name() == name);
        rule.unwrap_or_else(|| panic!("no rule {name}"))
    }

    fn call(&mut self) -> Rule {
        self.expect("(");
        let block = BlockId(self.list(",", ";", Self::number)[0]);
        let arguments = self.list(",", ";", Self::expression);
        let matrix = self.list(",", ")", |parser| Entry {
            row: parser.number() as u8,
            relation: match parser.token().as_str() {
                ">" => Relation::Less,
                _ => Relation::AtMost,
            },
            column: parser.number() as u8,
        });
        Rule::Call(Box::new(Call {
            block,
            arguments,
            matrix,
        }))
    }
}

/// Every rule but `call` and `arithmetic`, with `operand` if it takes one.
#[rustfmt::skip]
pub fn rules(operand: NodeId) -> [Rule; 35] {
    use Rule::*;
    let (witness, instance, stage) = (operand, operand, operand);
    [
        ArrowIntro { witness }, ArrowElim, ProductIntro, ProductElim, SumIntro, SumElim,
        Witness, Fix, Subsume, Definition, Print, Abort,
        Reflexivity, Transitivity, Monotonicity, Arrow, Product, Sum,
        ForallLeft { instance }, ForallRight { witness },
        ExistsLeft { witness }, ExistsRight { instance },
        MuLeft { stage }, MuRight { stage }, NuLeft { stage }, NuRight { stage },
        AndLeft, AndRight, OrLeft, OrRight,
        ReduceLeft, ReduceRight, At, Constructors, Numeral,
    ]
}
