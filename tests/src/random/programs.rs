//! Generates small recursive definitions from their types. Most are well typed and many terminate;
//! sizes in signatures are guesses, and now and then a fault is made on purpose.

use fastrand::Rng;

use super::{chance, pick};

/// What the generated definitions may use, and the functions that look at a whole value.
pub const PRELUDE: &str = "
type Nat(α) = μα N.[Z | S of N]
type List(α) = μα L.[Nil | Cons of {hd : Nat(∞); tl : L}]
type Tree(α) = μα T.[Leaf | Node of T × T | Lazy of [Tru | Fls] → T]
type Stream(α) = να S.{} → Nat(∞) × S
val twice : ∀X.(X → X) → X → X = fun f x → f (f x)
val rec from : Nat(∞) → Stream(∞) = fun n _ → (n, from (S n))
val rec see_nat : Nat(∞) → {} = fun n → case n of Z → {} | S p → see_nat p
val rec see_list : List(∞) → {} = fun l → case l of [] → {} | n::r → see_nat n; see_list r
val rec see_tree : Tree(∞) → {} = fun t →
  case t of Leaf → {} | Node (l, r) → see_tree l; see_tree r | Lazy f → see_tree (f Tru); see_tree (f Fls)
val rec see_stream : Nat(∞) → Stream(∞) → {} = fun n s →
  case n of Z → {} | S p → let (h, t) = s {} in see_nat h; see_stream p t
";

#[derive(Clone, PartialEq)]
pub enum Type {
    Bool,
    Nat,
    List,
    Tree,
    Stream,
    Option(Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Vec<Type>, Box<Type>),
}

impl Type {
    fn random(rng: &mut Rng) -> Self {
        let part = |rng: &mut Rng| Box::new(Self::random(rng));
        match rng.u8(..20) {
            0..8 => Self::Nat,
            8..11 => Self::List,
            11..13 => Self::Tree,
            13..16 => Self::Stream,
            16 => Self::Bool,
            17 => Self::Option(part(rng)),
            18 => Self::Pair(part(rng), part(rng)),
            _ => Self::Function(vec![Self::random(rng)], part(rng)),
        }
    }

    /// The result is often of an argument's type, so that calls can be nested.
    fn random_function(rng: &mut Rng) -> (Vec<Self>, Self) {
        let parameters = Vec::from_iter((0..rng.usize(1..=3)).map(|_| Self::random(rng)));
        let result = if rng.bool() {
            pick(rng, &parameters).clone()
        } else {
            Self::random(rng)
        };
        (parameters, result)
    }

    fn text(&self, rng: &mut Rng, sizes: &[&str]) -> String {
        let mut sized = |name| format!("{name}({})", pick(rng, sizes));
        match self {
            Self::Bool => "[Tru | Fls]".into(),
            Self::Nat => sized("Nat"),
            Self::List => sized("List"),
            Self::Tree => sized("Tree"),
            Self::Stream => sized("Stream"),
            Self::Option(inner) => format!("[None | Some of {}]", inner.text(rng, sizes)),
            Self::Pair(a, b) => format!("({} × {})", a.text(rng, sizes), b.text(rng, sizes)),
            Self::Function(parameters, result) => {
                let parts = parameters
                    .iter()
                    .chain([&**result])
                    .map(|part| part.text(rng, sizes));
                format!("({})", Vec::from_iter(parts).join(" → "))
            }
        }
    }

    fn signature(&self, rng: &mut Rng) -> String {
        if chance(rng, 60) {
            return self.text(rng, &["∞"]);
        }
        format!(
            "∀α β.{}",
            self.text(rng, &["α", "α", "α", "α", "α+1", "β", "∞"])
        )
    }

    /// A small closed value.
    fn sample(&self, rng: &mut Rng) -> String {
        let choices: &[&str] = match self {
            Self::Bool => &["Tru", "Fls"],
            Self::Nat => &["Z", "(S Z)", "(S (S Z))"],
            Self::List => &["[]", "[S Z]", "[S (S Z), Z]"],
            Self::Tree => &[
                "Leaf",
                "(Node (Node (Leaf, Leaf), Leaf))",
                "(Lazy (fun _ → Leaf))",
            ],
            Self::Stream => &["(from Z)", "(from (S Z))"],
            Self::Option(_) if chance(rng, 30) => &["None"],
            Self::Option(inner) => return format!("(Some {})", inner.sample(rng)),
            Self::Pair(a, b) => return format!("({}, {})", a.sample(rng), b.sample(rng)),
            Self::Function(parameters, result) => {
                return format!(
                    "(fun{} → {})",
                    " _".repeat(parameters.len()),
                    result.sample(rng)
                );
            }
        };
        (*pick(rng, choices)).into()
    }

    /// A term that gets stuck, or runs away, unless `term` behaves as a value of this type.
    pub fn inspect(&self, rng: &mut Rng, term: &str) -> String {
        match self {
            Self::Bool => format!("(if {term} then {{}} else {{}})"),
            Self::Nat => format!("(see_nat {term})"),
            Self::List => format!("(see_list {term})"),
            Self::Tree => format!("(see_tree {term})"),
            Self::Stream => format!("(see_stream (S (S (S Z))) {term})"),
            Self::Option(inner) => {
                format!(
                    "(case {term} of None → {{}} | Some v → {})",
                    inner.inspect(rng, "v")
                )
            }
            Self::Pair(a, b) => {
                format!(
                    "(let v = {term} in {}; {})",
                    a.inspect(rng, "v.1"),
                    b.inspect(rng, "v.2")
                )
            }
            Self::Function(parameters, result) => {
                let arguments = Vec::from_iter(parameters.iter().map(|ty| ty.sample(rng)));
                result.inspect(rng, &format!("({term} {})", arguments.join(" ")))
            }
        }
    }
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    /// A function being defined, with nothing yet matched or produced in its body.
    unguarded: bool,
}

pub struct Generator<'a> {
    rng: &'a mut Rng,
    /// Innermost last.
    scope: Vec<Variable>,
    /// The chance of a fault at each term, in percent.
    faults: u8,
}

/// A `val rec` that may use the earlier ones, and the variable that it defines.
pub fn definition(rng: &mut Rng, earlier: &[Variable]) -> (String, Variable) {
    let faults = *pick(rng, &[0, 0, 0, 2, 6]);
    let mut generator = Generator {
        rng,
        scope: earlier.to_vec(),
        faults,
    };
    let depth = generator.rng.usize(2..=4);
    let signed = chance(generator.rng, 90);
    let (text, defined) = generator.recursive(depth, signed);
    let (name, ty) = (&defined.name, defined.ty.text(rng, &["∞"]));
    // An inferred type may not be the one that was meant, and at which the function is run.
    let meant = if signed {
        String::new()
    } else {
        format!("val {name} : {ty} = {name}\n")
    };
    (format!("val rec {text}\n{meant}"), defined)
}

impl Generator<'_> {
    fn fault(&mut self) -> bool {
        chance(self.rng, self.faults)
    }

    fn bind(&mut self, ty: Type) -> String {
        let name = format!("x{}", self.scope.len());
        self.scope.push(Variable {
            name: name.clone(),
            ty,
            unguarded: false,
        });
        name
    }

    /// Generates with more variables in scope, and passes their names to `generate`.
    fn under(
        &mut self,
        types: &[Type],
        generate: impl FnOnce(&mut Self, &[String]) -> String,
    ) -> String {
        let outer = self.scope.clone();
        let names = Vec::from_iter(types.iter().map(|ty| self.bind(ty.clone())));
        let text = generate(self, &names);
        self.scope = outer;
        text
    }

    /// Allows recursive calls until the current scope ends.
    fn guard(&mut self) {
        self.scope
            .iter_mut()
            .for_each(|variable| variable.unguarded = false);
    }

    /// `name : signature = fun … → …`, which stays in scope.
    fn recursive(&mut self, depth: usize, signed: bool) -> (String, Variable) {
        let (parameters, result) = Type::random_function(self.rng);
        let ty = Type::Function(parameters.clone(), Box::new(result.clone()));
        let signature = signed.then(|| format!(" : {}", ty.signature(self.rng)));
        let (position, name) = (self.scope.len(), self.bind(ty));
        self.scope[position].unguarded = true;
        let function = self.under(&parameters, |this, names| {
            let subject = this.rng.usize(..names.len());
            let body = if result == Type::Stream && this.rng.bool() {
                this.introduce(&result, depth)
            } else {
                this.eliminate(&names[subject], &parameters[subject], &result, depth)
            };
            format!("fun {} →\n  {body}", names.join(" "))
        });
        self.scope[position].unguarded = false;
        (
            format!("{name}{} = {function}", signature.unwrap_or_default()),
            self.scope[position].clone(),
        )
    }

    /// A variable that passes the test; the more recent, the likelier.
    fn variable(&mut self, test: impl Fn(&Type) -> bool) -> Option<Variable> {
        let reckless = self.fault();
        let usable = |variable: &&Variable| test(&variable.ty) && (reckless || !variable.unguarded);
        let candidates = Vec::from_iter(self.scope.iter().rev().filter(usable));
        let found = candidates
            .iter()
            .find(|_| chance(self.rng, 55))
            .or(candidates.first());
        found.map(|&variable| variable.clone())
    }

    /// A term, in parentheses unless it is an atom.
    fn term(&mut self, ty: &Type, depth: usize) -> String {
        if self.fault() {
            let other = Type::random(self.rng);
            return self.term(&other, depth);
        }
        let choice = if depth == 0 {
            self.rng.u8(..22)
        } else {
            self.rng.u8(..100)
        };
        let depth = depth.saturating_sub(1);
        let term = match choice {
            0..20 => self
                .variable(|found| found == ty)
                .map(|variable| variable.name),
            20..35 => None,
            35..72 => self.call(ty, depth),
            72..84 => (self.variable(|found| !matches!(found, Type::Function(..))))
                .map(|subject| self.eliminate(&subject.name, &subject.ty, ty, depth)),
            84..90 => {
                let other = Type::random(self.rng);
                let subject = self.term(&other, depth);
                Some(self.eliminate(&subject, &other, ty, depth))
            }
            90..94 => {
                let bound = if self.rng.bool() {
                    ty.clone()
                } else {
                    Type::random(self.rng)
                };
                let value = self.term(&bound, depth);
                Some(self.let_in(&value, bound, ty, depth))
            }
            94..98 => Some(self.under(&[], |this, _| {
                let signed = this.rng.bool();
                let (local, _) = this.recursive(depth, signed);
                format!("(let rec {local} in\n  {})", this.term(ty, depth + 1))
            })),
            _ => {
                let step = Type::Function(vec![ty.clone()], Box::new(ty.clone()));
                Some(format!(
                    "(twice {} {})",
                    self.term(&step, depth),
                    self.term(ty, 0)
                ))
            }
        };
        term.unwrap_or_else(|| self.introduce(ty, depth))
    }

    fn let_in(&mut self, value: &str, bound: Type, ty: &Type, depth: usize) -> String {
        self.under(&[bound], |this, x| {
            format!("(let {} = {value} in {})", x[0], this.term(ty, depth))
        })
    }

    fn call(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let function =
            self.variable(|f| matches!(f, Type::Function(_, result) if **result == *ty))?;
        let Type::Function(parameters, _) = &function.ty else {
            return None;
        };
        let arguments = Vec::from_iter(parameters.iter().map(|parameter| {
            let depth = if chance(self.rng, 70) { 0 } else { depth };
            self.term(parameter, depth)
        }));
        Some(format!("({} {})", function.name, arguments.join(" ")))
    }

    fn introduce(&mut self, ty: &Type, depth: usize) -> String {
        let simplest = chance(self.rng, if depth == 0 { 60 } else { 15 });
        let lambda = |this: &mut Self, parameters: &[Type], result: &Type| {
            this.under(parameters, |this, names| {
                format!("(fun {} → {})", names.join(" "), this.term(result, depth))
            })
        };
        match ty {
            Type::Bool => ty.sample(self.rng),
            Type::Nat if simplest => "Z".into(),
            Type::Nat => format!("(S {})", self.term(ty, depth)),
            Type::List if simplest => "[]".into(),
            Type::List => format!("({} :: {})", self.term(&Type::Nat, 0), self.term(ty, depth)),
            Type::Tree if simplest => "Leaf".into(),
            Type::Tree if self.rng.bool() => format!("(Lazy {})", lambda(self, &[Type::Bool], ty)),
            Type::Tree => format!(
                "(Node ({}, {}))",
                self.term(ty, depth),
                self.term(ty, depth)
            ),
            Type::Stream if simplest => format!("(from {})", self.term(&Type::Nat, 0)),
            Type::Stream => self.under(&[], |this, _| {
                this.guard();
                format!(
                    "(fun _ → ({}, {}))",
                    this.term(&Type::Nat, depth),
                    this.term(ty, depth)
                )
            }),
            Type::Option(_) if simplest => "None".into(),
            Type::Option(inner) => format!("(Some {})", self.term(inner, depth)),
            Type::Pair(a, b) => format!("({}, {})", self.term(a, depth), self.term(b, depth)),
            Type::Function(parameters, result) => lambda(self, parameters, result),
        }
    }

    /// A term of type `ty` that takes apart `subject`, of type `of`.
    fn eliminate(&mut self, subject: &str, of: &Type, ty: &Type, depth: usize) -> String {
        let lazy = Type::Function(vec![Type::Bool], Box::new(Type::Tree));
        // A `_` in a pattern stands for a variable of the next type.
        let mut patterns = match of {
            Type::Bool => vec![("Tru", vec![]), ("Fls", vec![])],
            Type::Nat => vec![("Z", vec![]), ("S _", vec![Type::Nat])],
            Type::List => vec![("[]", vec![]), ("_::_", vec![Type::Nat, Type::List])],
            Type::Tree => {
                vec![
                    ("Leaf", vec![]),
                    ("Node (_, _)", vec![Type::Tree; 2]),
                    ("Lazy _", vec![lazy]),
                ]
            }
            Type::Option(inner) => vec![("None", vec![]), ("Some _", vec![(**inner).clone()])],
            Type::Pair(a, b) => {
                let (label, part) = if self.rng.bool() { (1, a) } else { (2, b) };
                let label = if self.fault() {
                    self.rng.u8(1..=3)
                } else {
                    label
                };
                return self.let_in(&format!("{subject}.{label}"), (**part).clone(), ty, depth);
            }
            Type::Stream => {
                return self.under(&[Type::Nat, Type::Stream], |this, x| {
                    format!(
                        "(let ({}, {}) = {subject} {{}} in {})",
                        x[0],
                        x[1],
                        this.term(ty, depth)
                    )
                });
            }
            Type::Function(..) => return self.term(ty, depth),
        };
        self.rng.shuffle(&mut patterns);
        if self.fault() {
            patterns.pop();
        } else if chance(self.rng, 15) {
            patterns.pop();
            patterns.push(("_", vec![of.clone()]));
        }
        let inductive = matches!(of, Type::Nat | Type::List | Type::Tree);
        let branches = Vec::from_iter(patterns.iter().map(|(pattern, bound)| {
            self.under(bound, |this, names| {
                if inductive && !names.is_empty() {
                    this.guard();
                }
                let name = |pattern: String, name: &String| pattern.replacen('_', name, 1);
                let pattern = names.iter().fold(pattern.to_string(), name);
                format!("{pattern} → {}", this.term(ty, depth))
            })
        }));
        format!("(case {subject} of {})", branches.join(" | "))
    }
}
