//! One grammar for nodes of every sort, so that ill-sorted ones can be written too.
//!
//! ```text
//! λx.t   fix x.t   t u   ()   {l = t; m = u}   t.l   C[t]   case(t; C = f; _ = d)   #0   print   abort
//! A → B   {}   {l : A; ..}   [C : A | D : B]   ∀X.A   ∃α.A   μκ X.A   ν∞ X.A   A ∧ κ   A ∨ κ
//! ∞   κ+1   εt(λx.t, A, B)   εT(t, ∀X.A)   εo(t, μκ X.A)   S@0 (a parameter of the sequent S)
//! ⟨2·κ - τ + 1 / 2⟩   Λα.A   A!κ   if(κ, A, B)   t^κ   num(Z, S; 5, 1) (least digit first)
//! ```
//!
//! A quantifier binds an ordinal if its variable is Greek. `v0`, `V0` and `o0` are raw indices.

use subcert_certificate::current::{Binder, Field, Fixpoint, Node, NodeId, TheoremId};

use super::Builder;

type Variable = fn(u32) -> Node;

pub struct Parser<'a> {
    pub builder: &'a mut Builder,
    /// Last first.
    pub tokens: Vec<String>,
    /// Innermost last.
    pub bound: Vec<(String, Variable)>,
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() && !"λμνεΛ".contains(character)
}

impl Builder {
    pub fn parser(&mut self, text: &str) -> Parser<'_> {
        let (mut tokens, mut rest) = (Vec::new(), text.trim());
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
            let (token, after) = rest.split_at(word.max(first.len_utf8()));
            match self.macros.get(token) {
                Some(body) => tokens.extend(body.iter().rev().cloned()),
                None => tokens.push(token.to_owned()),
            }
            rest = after.trim_start();
        }
        tokens.reverse();
        Parser {
            builder: self,
            tokens,
            bound: Vec::new(),
        }
    }

    pub fn node(&mut self, text: &str) -> NodeId {
        let mut parser = self.parser(text);
        let node = parser.expression();
        parser.end();
        node
    }

    /// Parameter `index` of `sequent`, with the bound that it should have.
    pub fn parameter(&mut self, sequent: NodeId, index: u32) -> NodeId {
        let Node::Sequent(general) = &self.certificate.nodes[sequent.index()] else {
            panic!("not a sequent");
        };
        let bound = general.bounds[index as usize].map(|bound| self.own_instance(sequent, bound));
        self.intern(Node::Parameter {
            sequent,
            index,
            bound,
        })
    }

    fn own_instance(&mut self, sequent: NodeId, pattern: NodeId) -> NodeId {
        match self.certificate.nodes[pattern.index()] {
            Node::OrdinalVar(index) => self.parameter(sequent, index),
            Node::Successor(inner) => {
                let inner = self.own_instance(sequent, inner);
                self.intern(Node::Successor(inner))
            }
            _ => pattern,
        }
    }
}

impl Parser<'_> {
    pub fn peek(&self) -> &str {
        self.tokens.last().map_or("", String::as_str)
    }

    pub fn token(&mut self) -> String {
        self.tokens.pop().expect("the line ends too early")
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| next == token).is_some()
    }

    pub fn expect(&mut self, token: &str) {
        assert!(
            self.eat(token),
            "no `{token}` at the end of {:?}",
            self.tokens
        );
    }

    pub fn end(&self) {
        assert!(self.tokens.is_empty(), "left over: {:?}", self.tokens);
    }

    pub fn number(&mut self) -> u32 {
        self.token().parse().unwrap()
    }

    /// Items up to `close`, with `separator` between them.
    pub fn list<T>(
        &mut self,
        separator: &str,
        close: &str,
        item: impl Fn(&mut Self) -> T,
    ) -> Vec<T> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self));
            self.eat(separator);
        }
        items
    }

    fn intern(&mut self, node: Node) -> NodeId {
        self.builder.intern(node)
    }

    pub fn expression(&mut self) -> NodeId {
        let mut left = self.application();
        loop {
            let node = if self.eat("→") {
                Node::Arrow(left, self.expression())
            } else if self.eat("∧") {
                Node::And(left, self.application())
            } else if self.eat("∨") {
                Node::Or(left, self.application())
            } else {
                return left;
            };
            left = self.intern(node);
        }
    }

    fn application(&mut self) -> NodeId {
        let mut head = self.suffixed();
        while self
            .peek()
            .starts_with(|c| is_word(c) || "({#λε".contains(c))
        {
            let argument = self.suffixed();
            head = self.intern(Node::Apply(head, argument));
        }
        head
    }

    fn suffixed(&mut self) -> NodeId {
        let mut node = self.atom();
        loop {
            if self.eat(".") {
                let label = self.token();
                node = self.intern(Node::Project(node, self.builder.label(&label)));
            } else if self.eat("+") {
                node = (0..self.number()).fold(node, |k, _| self.intern(Node::Successor(k)));
            } else if self.eat("!") {
                let index = self.atom();
                node = self.intern(Node::At(node, index));
            } else if self.eat("^") {
                let index = self.atom();
                node = self.intern(Node::Indexed(node, index));
            } else if self.eat("@") {
                let index = self.number();
                node = self.builder.parameter(node, index);
            } else {
                return node;
            }
        }
    }

    fn atom(&mut self) -> NodeId {
        let token = self.token();
        let node = match token.as_str() {
            "(" if self.eat(")") => Node::Record(Vec::new()),
            "(" => return self.list(",", ")", Self::expression)[0],
            "λ" => Node::Lambda(self.body(Node::Var)),
            "fix" => Node::Fix(self.body(Node::Var)),
            "∀" => self.quantifier(Node::Forall),
            "∃" => self.quantifier(Node::Exists),
            "μ" => self.recursive(Fixpoint::Mu),
            "ν" => self.recursive(Fixpoint::Nu),
            "{" => self.braces(),
            "[" => Node::Sum(self.list("|", "]", Self::field)),
            "⟨" => self.linear(),
            "Λ" => Node::Family(self.body(Node::OrdinalVar)),
            "if" if self.eat("(") => {
                let parts = self.list(",", ")", Self::expression);
                Node::Conditional(parts[0], parts[1], parts[2])
            }
            "num" if self.eat("(") => {
                let labels = self.list(",", ";", Self::token);
                Node::Numeral {
                    zero: self.builder.label(&labels[0]),
                    successor: self.builder.label(&labels[1]),
                    digits: self.list(",", ")", Self::number),
                }
            }
            "case" => self.case(),
            "#" => Node::Constant(TheoremId(self.number())),
            "print" => Node::Print(self.builder.label("s")),
            "abort" => Node::Abort,
            "∞" => Node::Infinity,
            "ε" => self.witness(),
            label if self.eat("[") => {
                let payload = self.list(",", "]", Self::expression)[0];
                Node::Construct(self.builder.label(label), payload)
            }
            name => return self.name(name),
        };
        self.intern(node)
    }

    fn linear(&mut self) -> Node {
        let (mut constant, mut terms, mut divisor) = (0, Vec::new(), 1);
        while !self.eat("⟩") {
            if self.eat("/") {
                divisor = self.number();
                continue;
            }
            self.eat("+");
            let sign = if self.eat("-") { -1 } else { 1 };
            if self.peek().parse::<u32>().is_err() {
                terms.push((sign as i32, self.atom()));
                continue;
            }
            let number = i32::try_from(sign * i64::from(self.number())).unwrap();
            match self.eat("·") {
                true => terms.push((number, self.atom())),
                false => constant = number,
            }
        }
        Node::Linear {
            constant,
            terms,
            divisor,
        }
    }

    fn name(&mut self, name: &str) -> NodeId {
        if let Some(position) = self.bound.iter().rposition(|bound| bound.0 == name) {
            let variable = self.bound[position].1;
            let inner = self.bound[position + 1..].iter();
            let index = inner.filter(|bound| bound.1(0) == variable(0)).count();
            return self.intern(variable(index as u32));
        }
        if let Some(&node) = self.builder.names.get(name) {
            return node;
        }
        let raw: [(_, Variable); 3] = [
            ('v', Node::Var),
            ('V', Node::TypeVar),
            ('o', Node::OrdinalVar),
        ];
        let read =
            |(prefix, make): (char, Variable)| name.strip_prefix(prefix)?.parse().ok().map(make);
        let node = raw.into_iter().find_map(read);
        self.intern(node.unwrap_or_else(|| panic!("unknown name {name}")))
    }

    fn body(&mut self, variable: Variable) -> NodeId {
        let name = self.token();
        self.expect(".");
        self.bound.push((name, variable));
        let body = self.expression();
        self.bound.pop();
        body
    }

    fn quantifier(&mut self, make: fn(Binder, NodeId) -> Node) -> Node {
        if self.peek().is_ascii() {
            make(Binder::Type, self.body(Node::TypeVar))
        } else {
            make(Binder::Ordinal, self.body(Node::OrdinalVar))
        }
    }

    fn recursive(&mut self, fixpoint: Fixpoint) -> Node {
        let (size, body) = (self.suffixed(), self.body(Node::TypeVar));
        Node::Recursive {
            fixpoint,
            size,
            body,
        }
    }

    fn field(&mut self) -> Field {
        let label = self.token();
        assert!(self.eat("=") || self.eat(":"));
        (self.builder.label(&label), self.expression())
    }

    fn braces(&mut self) -> Node {
        if self
            .tokens
            .iter()
            .rev()
            .nth(1)
            .is_some_and(|token| token == "=")
        {
            return Node::Record(self.list(";", "}", Self::field));
        }
        let items = self.list(";", "}", |p| {
            (!(p.eat(".") && p.eat("."))).then(|| p.field())
        });
        let extensible = items.contains(&None);
        let fields = items.into_iter().flatten().collect();
        Node::Product { fields, extensible }
    }

    fn case(&mut self) -> Node {
        self.expect("(");
        let scrutinee = self.expression();
        let (mut branches, mut default) = (Vec::new(), None);
        while self.eat(";") {
            if self.eat("_") && self.eat("=") {
                default = Some(self.expression());
            } else {
                branches.push(self.field());
            }
        }
        self.expect(")");
        Node::Case {
            scrutinee,
            branches,
            default,
        }
    }

    fn witness(&mut self) -> Node {
        let sort = self.token();
        self.expect("(");
        match (sort.as_str(), &*self.list(",", ")", Self::expression)) {
            ("t", &[function, domain, codomain]) => Node::TermWitness {
                function,
                domain,
                codomain,
            },
            ("T", &[subject, of]) => Node::TypeWitness { subject, of },
            ("o", &[subject, of]) => Node::OrdinalWitness { subject, of },
            other => panic!("no witness {other:?}"),
        }
    }
}
