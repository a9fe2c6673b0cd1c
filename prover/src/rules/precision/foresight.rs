//! The form of a term's value, found by running it on forms.
//!
//! This only proposes types, which the rules then derive. So it must foresee no more than they can
//! show: what they give an unknown type has no form here.

use rustc_hash::FxHashMap;
use subcert_certificate::{NodeId, TextId};
use subcert_language::{ClaimId, ClaimKind, Symbol, Term, TermId};

use super::Callee;
use crate::derivation::Outcome;
use crate::forms::{Form, Signature, member_type};
use crate::rules::Rules;
use crate::rules::typing::Meaning;
use crate::source::Definition;
use crate::support::deeper;

/// Results are not followed through more calls than this.
const DEEPEST_CALL: usize = 24;

#[derive(Clone)]
enum Value {
    Data(Form),
    /// A definition, or the variable of its own fixpoint.
    Function(Callee),
}

/// The variables bound since the run began, innermost last.
struct Frame {
    values: Vec<Value>,
    /// Whether the other variables are those of the rules' scope.
    is_in_scope: bool,
}

/// Whether the rules will be given the term's type, or will have to find it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Checked,
    Synthesised,
}

impl Rules<'_> {
    /// The form of an argument, in the current scope.
    pub(in crate::rules) fn form_of(&mut self, argument: TermId) -> Outcome<Form> {
        let mut frame = Frame {
            values: Vec::new(),
            is_in_scope: true,
        };
        self.foresee(argument, &[], Mode::Checked, &mut frame)
    }

    /// The type by which a callee is known, if it has one.
    pub(in crate::rules) fn declared_type(&mut self, callee: Callee) -> Outcome<Option<NodeId>> {
        if matches!(
            self.environment.definition(callee.claim),
            Definition::Unproved
        ) {
            return Ok(None);
        }
        let ty = self.type_of_definition(callee.claim)?;
        Ok(callee
            .member
            .map_or(Some(ty), |label| member_type(self.graph, ty, label)))
    }

    pub(super) fn signature(&mut self, callee: Callee) -> Outcome<Option<Signature>> {
        if let Some(known) = self.knowledge.signatures.get(&callee) {
            return Ok(known.clone());
        }
        let signature = self
            .declared_type(callee)?
            .map(|ty| Signature::new(self.graph, ty));
        self.knowledge.signatures.insert(callee, signature.clone());
        Ok(signature)
    }

    /// The form of the result of a call with all its arguments, as its signature has them.
    pub(in crate::rules) fn result_form(
        &mut self,
        callee: Callee,
        arguments: &[Form],
    ) -> Outcome<Form> {
        let key = (callee, arguments.to_vec());
        if let Some(known) = self.knowledge.results.get(&key) {
            return Ok(known.clone());
        }
        let is_followed = self.depth() > 0 && self.knowledge.calls_in_progress < DEEPEST_CALL;
        let Some(((body, values), signature)) = self
            .body_of(callee)
            .filter(|_| is_followed)
            .zip(self.signature(callee)?)
        else {
            return Ok(Form::Any);
        };
        self.knowledge.results.insert(key.clone(), Form::Any);
        self.knowledge.calls_in_progress += 1;
        let result = self.foresee(
            body,
            arguments,
            Mode::Checked,
            &mut Frame {
                values,
                is_in_scope: false,
            },
        );
        self.knowledge.calls_in_progress -= 1;
        let result = self.followed(&result?, signature.result);
        self.knowledge.results.insert(key, result.clone());
        Ok(result)
    }

    /// One form for each argument of the signature.
    pub(in crate::rules) fn argument_forms(
        &mut self,
        signature: &Signature,
        forms: &[Form],
    ) -> Vec<Form> {
        let forms = forms.iter().chain(std::iter::repeat(&Form::Any));
        signature
            .domains
            .iter()
            .zip(forms)
            .map(|(&domain, form)| self.followed(form, domain))
            .collect()
    }

    /// As much of the form of a value of type `ty` as this attempt follows.
    fn followed(&mut self, form: &Form, ty: NodeId) -> Form {
        let kept = form.within(self.graph, ty, self.depth());
        self.openings.cut_form |=
            kept != *form && kept != form.within(self.graph, ty, self.depth() + 1);
        kept
    }

    /// The callee's term below its fixpoint, and what is in scope there.
    fn body_of(&mut self, callee: Callee) -> Option<(TermId, Vec<Value>)> {
        let program = self.environment.program;
        let ClaimKind::Val { term, .. } = program.claim(callee.claim).kind else {
            return None;
        };
        let Term::Fix { body, .. } = *program.term(term) else {
            return callee.member.is_none().then_some((term, Vec::new()));
        };
        let itself = vec![Value::Function(Callee {
            member: None,
            ..callee
        })];
        let Some(label) = callee.member else {
            return Some((body, itself));
        };
        Some((*self.members_by_label(callee.claim)?.get(&label)?, itself))
    }

    /// The functions of a definition that is a recursive record of them.
    pub(in crate::rules) fn members_by_label(
        &mut self,
        claim: ClaimId,
    ) -> Option<&FxHashMap<TextId, TermId>> {
        if !self.knowledge.members.contains_key(&claim) {
            let members = match self.environment.program.claim(claim).kind {
                ClaimKind::Val { term, .. } => self.members_of(term),
                _ => None,
            };
            let members = members.map(|members| {
                members
                    .iter()
                    .map(|&(name, term)| (self.label(name), term))
                    .collect()
            });
            self.knowledge.members.insert(claim, members);
        }
        self.knowledge.members[&claim].as_ref()
    }

    /// The form of `term` applied to `arguments`.
    fn foresee(
        &mut self,
        term: TermId,
        arguments: &[Form],
        mode: Mode,
        frame: &mut Frame,
    ) -> Outcome<Form> {
        self.spend(4)?;
        let program = self.environment.program;
        let is_checked = mode == Mode::Checked;
        deeper(|| match *program.term(term) {
            Term::Var(_) | Term::Constant(_) | Term::Project(..) => {
                match self.value_of(term, frame)? {
                    Value::Function(callee) => self.foresee_call(callee, arguments),
                    Value::Data(form) => Ok(if arguments.is_empty() {
                        form
                    } else {
                        Form::Any
                    }),
                }
            }
            Term::Apply(function, argument) => {
                let is_let = matches!(program.term(function), Term::Lambda { .. });
                let (outer, inner) = if is_let {
                    (mode, Mode::Synthesised)
                } else {
                    (Mode::Synthesised, Mode::Checked)
                };
                let first = self.foresee(argument, &[], inner, frame)?;
                self.foresee(function, &[&[first], arguments].concat(), outer, frame)
            }
            Term::Lambda {
                annotation, body, ..
            } if is_checked && !arguments.is_empty() => {
                let form = if annotation.is_some() {
                    Form::Any
                } else {
                    arguments[0].clone()
                };
                frame.values.push(Value::Data(form));
                let result = self.foresee(body, &arguments[1..], mode, frame);
                frame.values.pop();
                result
            }
            Term::Record(ref fields) => {
                let mut forms = Vec::new();
                for &(label, field) in fields {
                    forms.push((self.label(label), self.foresee(field, &[], mode, frame)?));
                }
                Ok(Form::record(forms))
            }
            Term::Construct(label, payload) => Ok(Form::variant([(
                self.label(label),
                self.foresee(payload, &[], mode, frame)?,
            )])),
            Term::Numeral(ref numeral) => {
                let successor = self.label(numeral.successor);
                Ok((0..self.depth()).fold(Form::Any, |less, _| Form::variant([(successor, less)])))
            }
            Term::Case {
                scrutinee,
                ref branches,
                default,
            } if is_checked => {
                let value = self.foresee(scrutinee, &[], Mode::Synthesised, frame)?;
                let mut result = Form::Empty;
                for (branch, form) in self.live_branches(&value, branches, default) {
                    result = result.join(&self.foresee(
                        branch,
                        &[&[form], arguments].concat(),
                        mode,
                        frame,
                    )?);
                }
                Ok(result)
            }
            Term::SuchThat(ref binding) if is_checked => {
                self.foresee(binding.body, arguments, mode, frame)
            }
            Term::Abort if is_checked => Ok(Form::Empty),
            _ => Ok(Form::Any),
        })
    }

    /// The branches that a value of this form can take, each with the form that it gets.
    fn live_branches(
        &self,
        value: &Form,
        branches: &[(Symbol, TermId)],
        default: Option<TermId>,
    ) -> Vec<(TermId, Form)> {
        let mut labels: Vec<TextId> = branches.iter().map(|branch| self.label(branch.0)).collect();
        let named = branches.iter().zip(&labels);
        let mut live: Vec<_> = named
            .filter_map(|(branch, &label)| Some((branch.1, value.payload(label)?)))
            .collect();
        labels.sort_unstable();
        let rest = value.without(|label| labels.binary_search(&label).is_ok());
        live.extend(
            default
                .filter(|_| rest != Form::Empty)
                .map(|branch| (branch, rest)),
        );
        live
    }

    fn foresee_call(&mut self, callee: Callee, arguments: &[Form]) -> Outcome<Form> {
        match self.signature(callee)? {
            Some(signature) if signature.domains.len() == arguments.len() => {
                let arguments = self.argument_forms(&signature, arguments);
                self.result_form(callee, &arguments)
            }
            _ => Ok(Form::Any),
        }
    }

    /// What a variable, a constant or a projection stands for.
    fn value_of(&mut self, term: TermId, frame: &mut Frame) -> Outcome<Value> {
        let program = self.environment.program;
        Ok(match *program.term(term) {
            Term::Var(index) => match frame.values.iter().rev().nth(index as usize) {
                Some(value) => value.clone(),
                None if frame.is_in_scope => self.value_in_scope(index - frame.values.len() as u32),
                None => Value::Data(Form::Any),
            },
            Term::Constant(claim) => Value::Function(Callee {
                claim: program.claim(claim).original,
                member: None,
            }),
            Term::Project(record, label) => match deeper(|| self.value_of(record, frame))? {
                Value::Function(callee)
                    if callee.member.is_none() && self.members_by_label(callee.claim).is_some() =>
                {
                    Value::Function(Callee {
                        member: Some(self.label(label)),
                        ..callee
                    })
                }
                Value::Function(callee) => {
                    Value::Data(self.foresee_call(callee, &[])?.field(self.label(label)))
                }
                Value::Data(form) => Value::Data(form.field(self.label(label))),
            },
            _ => Value::Data(self.foresee(term, &[], Mode::Synthesised, frame)?),
        })
    }

    fn value_in_scope(&self, index: u32) -> Value {
        let callee = match self.scope.variable(index).meaning {
            Meaning::Witness(ty) => return Value::Data(Form::of_type(self.graph, &self.draft, ty)),
            Meaning::Recursive(block) => self.callee_of(self.draft.blocks[block].recursion),
            Meaning::Group(group) => self.callee_of_group(group),
            Meaning::Assumed(_) => None,
        };
        callee.map_or(Value::Data(Form::Any), Value::Function)
    }
}
