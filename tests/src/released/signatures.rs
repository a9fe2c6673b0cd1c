//! The type of each released function, constant, field and variant, and the traits of each released
//! type, as rustdoc lists them. A function is named, not called, where that is possible: a call
//! would let a coercion hide a change of type that other callers would feel.

#![expect(dead_code)]
#![allow(clippy::all)]

/// Takes a value of exactly this type.
fn is<T>(_: impl Same<T>) {}

trait Same<T> {}

impl<T> Same<T> for T {}

mod cli {
    use subcert::prove;
    use subcert_syntax::Program;
    use subcert_verifier::{Certified, Failure};

    const _: fn(&Program) -> Result<Certified, Failure> = prove;
}

mod analysis {
    use serde::Serialize;
    use serde::de::DeserializeOwned;
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::path::{Path, PathBuf};
    use std::sync::atomic::AtomicBool;
    use subcert_analysis::{Analyser, Analysis, Cancelled, Claim, Completion, CompletionKind, Completions, Diagnostic, Encoding, Evaluation, Event, File, Files, Fix, Hover, Input, Label, Location, Position, Range, Run, Severity, Symbol, SymbolKind, Verdict};
    use subcert_syntax::Loader;
    use super::is;

    const _: fn() -> Analyser = Analyser::new;
    const _: for<'s> fn(&'s mut Analyser, &Input<'_>) -> Result<&'s Analysis, Cancelled> = Analyser::analyse;
    const _: fn(&Analyser) -> Option<&Analysis> = Analyser::latest;
    const _: () = { fn has<T: Default + Send + UnwindSafe>() {} _ = has::<Analyser>; };
    const _: fn(&Analysis, Option<&AtomicBool>) -> Result<Option<Vec<u8>>, Cancelled> = Analysis::certificate;
    const _: () = { fn call(x0: &Analysis) -> impl Iterator<Item = &Path> { Analysis::dependencies(x0) } };
    const _: fn(&Analysis) -> Vec<Claim> = Analysis::claims;
    const _: fn(&Analysis) -> Vec<&str> = Analysis::searched;
    const _: fn(&Analysis, Position) -> Completions = Analysis::completions;
    const _: fn(&Analysis) -> &[Diagnostic] = Analysis::diagnostics;
    const _: fn(&Analysis) -> bool = Analysis::has_errors;
    const _: for<'s> fn(&'s Analysis, Option<&AtomicBool>) -> Result<&'s Run, Cancelled> = Analysis::run;
    const _: fn(&Analysis, Option<&AtomicBool>, &mut dyn FnMut(Event<'_>)) -> Result<Run, Cancelled> = Analysis::watch_run;
    const _: () = { fn call(x0: &Analysis, x1: impl Fn(Range) -> bool, x2: Option<&AtomicBool>) -> Result<Vec<Evaluation>, Cancelled> { Analysis::evaluate(x0, x1, x2) } };
    const _: () = { fn call(x0: &Analysis) -> impl Iterator<Item = Range> { Analysis::evals(x0) } };
    const _: fn(&Analysis, Position, Option<&AtomicBool>) -> Result<Option<Hover>, Cancelled> = Analysis::hover;
    const _: fn(&Analysis, Position) -> Option<Location> = Analysis::definition;
    const _: fn(&Analysis) -> Vec<Symbol> = Analysis::symbols;
    const _: () = { fn has<T: Send + UnwindSafe>() {} _ = has::<Analysis>; };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Cancelled>; };
    const _: () = { fn fields(Claim { name, range, verdict, assumes_abort, .. }: Claim) { is::<String>(name); is::<Range>(range); is::<Verdict>(verdict); is::<bool>(assumes_abort); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Claim>; };
    const _: () = { fn variants(it: Verdict) { match it {
        Verdict::Proved => {}
        Verdict::Refused => {}
        Verdict::Open => {}
        Verdict::Failed => {}
        Verdict::Waiting => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Verdict>; };
    const _: () = { fn fields(Completion { label, text, kind, detail, .. }: Completion) { is::<String>(label); is::<String>(text); is::<CompletionKind>(kind); is::<Option<String>>(detail); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Completion>; };
    const _: () = { fn variants(it: CompletionKind) { match it {
        CompletionKind::Value => {}
        CompletionKind::Variable => {}
        CompletionKind::Type => {}
        CompletionKind::Module => {}
        CompletionKind::Constructor => {}
        CompletionKind::Field => {}
        CompletionKind::Keyword => {}
        CompletionKind::Sign => {}
        CompletionKind::File => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<CompletionKind>; };
    const _: () = { fn fields(Completions { range, items, .. }: Completions) { is::<Range>(range); is::<Vec<Completion>>(items); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Completions>; };
    const _: () = { fn fields(Diagnostic { severity, range, message, labels, notes, help, fixes, .. }: Diagnostic) { is::<Severity>(severity); is::<Range>(range); is::<String>(message); is::<Vec<Label>>(labels); is::<Vec<String>>(notes); is::<Vec<String>>(help); is::<Vec<Fix>>(fixes); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Diagnostic>; };
    const _: () = { fn fields(Label { location, text, .. }: Label) { is::<Location>(location); is::<String>(text); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Label>; };
    const _: () = { fn variants(it: Severity) { match it {
        Severity::Error => {}
        Severity::Warning => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Severity>; };
    const _: () = { fn fields(Evaluation { range, output, value, stop, ty, .. }: Evaluation) { is::<Range>(range); is::<String>(output); is::<Option<String>>(value); is::<Option<String>>(stop); is::<String>(ty); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Evaluation>; };
    const _: () = { fn variants<'a>(it: Event<'a>) { match it {
        Event::Printed(x0) => { is::<&'a str>(x0); }
        Event::Evaluated(x0) => { is::<&'a Evaluation>(x0); }
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Event<'static>>; };
    const _: () = { fn fields(Run { evaluations, output, .. }: Run) { is::<Vec<Evaluation>>(evaluations); is::<String>(output); } };
    const _: () = { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Run>; };
    const _: () = { fn fields(Fix { title, range, text, .. }: Fix) { is::<String>(title); is::<Range>(range); is::<String>(text); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Fix>; };
    const _: () = { fn fields(Hover { range, code, remarks, evaluation, .. }: Hover) { is::<Range>(range); is::<String>(code); is::<Vec<String>>(remarks); is::<Option<Evaluation>>(evaluation); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Hover>; };
    const _: () = { fn fields<'a>(Input { text, path, files, loader, encoding, steps, cancel, .. }: Input<'a>) { is::<&'a str>(text); is::<&'a Path>(path); is::<&'a dyn Files>(files); is::<Loader>(loader); is::<Encoding>(encoding); is::<u64>(steps); is::<Option<&'a AtomicBool>>(cancel); } };
    const _: () = { fn name<'a>() { let _: fn(&'a str) -> Input<'a> = Input::new; } };
    const _: () = { fn has<T: Clone>() {} _ = has::<Input<'static>>; };
    const _: () = { fn variants(it: Encoding) { match it {
        Encoding::Utf8 => {}
        Encoding::Utf16 => {}
        Encoding::Utf32 => {}
    } } };
    const _: fn(Encoding, &str, Position) -> usize = Encoding::offset;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Encoding>; };
    const _: () = { fn variants(it: File) { match it {
        File::This => {}
        File::Path(x0) => { is::<PathBuf>(x0); }
        File::Library(x0) => { is::<String>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<File>; };
    const _: () = { fn fields(Location { file, range, .. }: Location) { is::<File>(file); is::<Range>(range); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Location>; };
    const _: () = { fn fields(Position { line, column }: Position) { is::<u32>(line); is::<u32>(column); } };
    const _: fn(u32, u32) -> Position = Position::new;
    const _: () = { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Position>; };
    const _: () = { fn fields(Range { start, end }: Range) { is::<Position>(start); is::<Position>(end); } };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Range>; };
    const _: () = { fn fields(Symbol { name, kind, detail, range, name_range, .. }: Symbol) { is::<String>(name); is::<SymbolKind>(kind); is::<Option<String>>(detail); is::<Range>(range); is::<Range>(name_range); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Symbol>; };
    const _: () = { fn variants(it: SymbolKind) { match it {
        SymbolKind::Value => {}
        SymbolKind::Type => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<SymbolKind>; };
}

mod certificate {
    use serde::Serialize;
    use serde::de::DeserializeOwned;
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use subcert_certificate::{Abbreviation, Binder, BinderName, Block, BlockId, Call, Certificate, Claim, ClaimKind, DecodeError, Encoding, Entry, FORMAT_VERSION, Field, Fixpoint, GeneralSequent, Hints, Identity, Judgment, MAX_BINARY_BYTES, MAX_DECODED_BYTES, MAX_JSON_BYTES, MAX_TABLE_LENGTH, Node, NodeId, Relation, Rule, Statement, Step, StepId, TextId, Theorem, TheoremId, decode};
    use super::is;

    const _: () = { fn variants(it: DecodeError) { match it {
        DecodeError::NotACertificate => {}
        DecodeError::LaterVersion(x0) => { is::<u32>(x0); }
        DecodeError::Checksum => {}
        DecodeError::Malformed(x0) => { is::<String>(x0); }
        DecodeError::TooLarge { limit, unit } => { is::<usize>(limit); is::<&'static str>(unit); }
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<DecodeError>; };
    const _: () = { fn variants(it: Encoding) { match it {
        Encoding::Binary => {}
        Encoding::Json => {}
    } } };
    const _: fn(&[u8]) -> Option<Encoding> = Encoding::of;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Encoding>; };
    const _: u32 = FORMAT_VERSION;
    const _: usize = MAX_BINARY_BYTES;
    const _: usize = MAX_DECODED_BYTES;
    const _: usize = MAX_JSON_BYTES;
    const _: usize = MAX_TABLE_LENGTH;
    const _: fn(&[u8]) -> Result<Certificate, DecodeError> = decode;
    const _: () = { fn fields(Abbreviation { name, ordinals, types, body, claims_before }: Abbreviation) { is::<TextId>(name); is::<Vec<TextId>>(ordinals); is::<Vec<TextId>>(types); is::<NodeId>(body); is::<u32>(claims_before); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Abbreviation>; };
    const _: () = { fn fields(BinderName { node, name }: BinderName) { is::<NodeId>(node); is::<TextId>(name); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<BinderName>; };
    const _: () = { fn fields(Hints { binders, abbreviations }: Hints) { is::<Vec<BinderName>>(binders); is::<Vec<Abbreviation>>(abbreviations); } };
    const _: () = { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Hints>; };
    const _: () = { fn fields(Identity(x0): Identity) { is::<[u8; 32]>(x0); } };
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Display + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Identity>; };
    const _: () = { fn fields(BlockId(x0): BlockId) { is::<u32>(x0); } };
    const _: fn(BlockId) -> usize = BlockId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<BlockId>; };
    const _: () = { fn fields(NodeId(x0): NodeId) { is::<u32>(x0); } };
    const _: fn(NodeId) -> usize = NodeId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<NodeId>; };
    const _: () = { fn fields(StepId(x0): StepId) { is::<u32>(x0); } };
    const _: fn(StepId) -> usize = StepId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<StepId>; };
    const _: () = { fn fields(TextId(x0): TextId) { is::<u32>(x0); } };
    const _: fn(TextId) -> usize = TextId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<TextId>; };
    const _: () = { fn fields(TheoremId(x0): TheoremId) { is::<u32>(x0); } };
    const _: fn(TheoremId) -> usize = TheoremId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<TheoremId>; };
    const _: () = { fn variants(it: Binder) { match it {
        Binder::Type => {}
        Binder::Ordinal => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Binder>; };
    const _: () = { fn variants(it: Fixpoint) { match it {
        Fixpoint::Mu => {}
        Fixpoint::Nu => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Fixpoint>; };
    const _: () = { fn fields(GeneralSequent { bounds, positives, carried, statement }: GeneralSequent) { is::<Vec<Option<NodeId>>>(bounds); is::<Vec<NodeId>>(positives); is::<Vec<NodeId>>(carried); is::<Statement>(statement); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<GeneralSequent>; };
    const _: () = { fn variants(it: Node) { match it {
        Node::Var(x0) => { is::<u32>(x0); }
        Node::Lambda(x0) => { is::<NodeId>(x0); }
        Node::Apply(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Node::Record(x0) => { is::<Vec<Field>>(x0); }
        Node::Project(x0, x1) => { is::<NodeId>(x0); is::<TextId>(x1); }
        Node::Construct(x0, x1) => { is::<TextId>(x0); is::<NodeId>(x1); }
        Node::Case { scrutinee, branches, default } => { is::<NodeId>(scrutinee); is::<Vec<Field>>(branches); is::<Option<NodeId>>(default); }
        Node::Fix(x0) => { is::<NodeId>(x0); }
        Node::Constant(x0) => { is::<TheoremId>(x0); }
        Node::Print(x0) => { is::<TextId>(x0); }
        Node::Abort => {}
        Node::TermWitness { function, domain, codomain } => { is::<NodeId>(function); is::<NodeId>(domain); is::<NodeId>(codomain); }
        Node::TypeVar(x0) => { is::<u32>(x0); }
        Node::Arrow(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Node::Product { fields, extensible } => { is::<Vec<Field>>(fields); is::<bool>(extensible); }
        Node::Sum(x0) => { is::<Vec<Field>>(x0); }
        Node::Forall(x0, x1) => { is::<Binder>(x0); is::<NodeId>(x1); }
        Node::Exists(x0, x1) => { is::<Binder>(x0); is::<NodeId>(x1); }
        Node::Recursive { fixpoint, size, body } => { is::<Fixpoint>(fixpoint); is::<NodeId>(size); is::<NodeId>(body); }
        Node::And(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Node::Or(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Node::TypeWitness { subject, of } => { is::<NodeId>(subject); is::<NodeId>(of); }
        Node::OrdinalVar(x0) => { is::<u32>(x0); }
        Node::Infinity => {}
        Node::Successor(x0) => { is::<NodeId>(x0); }
        Node::OrdinalWitness { subject, of } => { is::<NodeId>(subject); is::<NodeId>(of); }
        Node::Parameter { sequent, index, bound } => { is::<NodeId>(sequent); is::<u32>(index); is::<Option<NodeId>>(bound); }
        Node::Context(x0) => { is::<Vec<NodeId>>(x0); }
        Node::Sequent(x0) => { is::<Box<GeneralSequent>>(x0); }
    } } };
    const _: () = { fn call(x0: &Node) -> impl Iterator<Item = NodeId> + '_ { Node::children(x0) } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Node>; };
    const _: () = { fn variants(it: Statement) { match it {
        Statement::Typing { term, ty } => { is::<NodeId>(term); is::<NodeId>(ty); }
        Statement::Subtyping { left, right } => { is::<NodeId>(left); is::<NodeId>(right); }
    } } };
    const _: fn(Statement) -> [NodeId; 2] = Statement::parts;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Statement>; };
    const _: () = { fn fields(Block { sequent, parameters, steps }: Block) { is::<Option<NodeId>>(sequent); is::<Vec<NodeId>>(parameters); is::<Vec<Step>>(steps); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Block>; };
    const _: () = { fn fields(Call { block, arguments, matrix }: Call) { is::<BlockId>(block); is::<Vec<NodeId>>(arguments); is::<Vec<Entry>>(matrix); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Call>; };
    const _: () = { fn fields(Certificate { texts, nodes, theorems, claims, hints }: Certificate) { is::<Vec<String>>(texts); is::<Vec<Node>>(nodes); is::<Vec<Theorem>>(theorems); is::<Vec<Claim>>(claims); is::<Hints>(hints); } };
    const _: fn(&Certificate) -> Vec<u8> = Certificate::to_binary;
    const _: fn(&Certificate) -> Option<Vec<Identity>> = Certificate::identities;
    const _: fn(&Certificate) -> String = Certificate::to_json;
    const _: () = { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Certificate>; };
    const _: () = { fn fields(Claim { kind, optional, theorem }: Claim) { is::<ClaimKind>(kind); is::<bool>(optional); is::<TheoremId>(theorem); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Claim>; };
    const _: () = { fn variants(it: ClaimKind) { match it {
        ClaimKind::Val(x0) => { is::<TextId>(x0); }
        ClaimKind::Check => {}
        ClaimKind::Eval => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<ClaimKind>; };
    const _: () = { fn fields(Entry { row, column, relation }: Entry) { is::<u8>(row); is::<u8>(column); is::<Relation>(relation); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Entry>; };
    const _: () = { fn variants(it: Judgment) { match it {
        Judgment::Typing { term, ty } => { is::<NodeId>(term); is::<NodeId>(ty); }
        Judgment::Subtyping { term, left, right } => { is::<NodeId>(term); is::<NodeId>(left); is::<NodeId>(right); }
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Judgment>; };
    const _: () = { fn variants(it: Relation) { match it {
        Relation::Less => {}
        Relation::AtMost => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Relation>; };
    const _: () = { fn variants(it: Rule) { match it {
        Rule::ArrowIntro { witness } => { is::<NodeId>(witness); }
        Rule::ArrowElim => {}
        Rule::ProductIntro => {}
        Rule::ProductElim => {}
        Rule::SumIntro => {}
        Rule::SumElim => {}
        Rule::Witness => {}
        Rule::Fix => {}
        Rule::Subsume => {}
        Rule::Definition => {}
        Rule::Print => {}
        Rule::Abort => {}
        Rule::Reflexivity => {}
        Rule::Transitivity => {}
        Rule::Monotonicity => {}
        Rule::Arrow => {}
        Rule::Product => {}
        Rule::Sum => {}
        Rule::ForallLeft { instance } => { is::<NodeId>(instance); }
        Rule::ForallRight { witness } => { is::<NodeId>(witness); }
        Rule::ExistsLeft { witness } => { is::<NodeId>(witness); }
        Rule::ExistsRight { instance } => { is::<NodeId>(instance); }
        Rule::MuLeft { stage } => { is::<NodeId>(stage); }
        Rule::MuRight { stage } => { is::<NodeId>(stage); }
        Rule::NuLeft { stage } => { is::<NodeId>(stage); }
        Rule::NuRight { stage } => { is::<NodeId>(stage); }
        Rule::AndLeft => {}
        Rule::AndRight => {}
        Rule::OrLeft => {}
        Rule::OrRight => {}
        Rule::Call(x0) => { is::<Box<Call>>(x0); }
    } } };
    const _: fn(&Rule) -> &'static str = Rule::name;
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Rule>; };
    const _: () = { fn fields(Step { context, judgment, rule, premises }: Step) { is::<NodeId>(context); is::<Judgment>(judgment); is::<Rule>(rule); is::<Vec<StepId>>(premises); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Step>; };
    const _: () = { fn fields(Theorem { statement, blocks }: Theorem) { is::<Statement>(statement); is::<Vec<Block>>(blocks); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Theorem>; };
}

mod evaluator {
    use std::fmt::{Debug, Display};
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::sync::atomic::AtomicBool;
    use subcert_evaluator::{Control, Evaluator, Stop, Value};
    use subcert_syntax::{ClaimId, Program, Span};
    use super::is;

    const _: () = { fn name<'a>() { let _: fn(&Value<'a>) -> Option<Span> = Value::abort_met; } };
    const _: () = { fn name<'a>() { let _: fn(&Value<'a>) -> Option<Span> = Value::abort_inside; } };
    const _: () = { fn name<'a>() { let _: fn(&Value<'a>, usize) -> String = Value::show; } };
    const _: () = { fn name<'a>() { let _: fn(&Value<'a>, usize) -> String = Value::show_with_numerals; } };
    const _: () = { fn has<T: Clone + Copy + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Value<'static>>; };
    const _: () = { fn fields<'a>(Control { steps, cancel }: Control<'a>) { is::<Option<u64>>(steps); is::<Option<&'a AtomicBool>>(cancel); } };
    const _: () = { fn has<T: Clone + Copy + Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Control<'static>>; };
    const _: () = { fn variants(it: Stop) { match it {
        Stop::Aborted(x0) => { is::<Span>(x0); }
        Stop::Stuck(x0) => { is::<Span>(x0); }
        Stop::Undefined(x0) => { is::<Span>(x0); }
        Stop::OutOfSteps => {}
        Stop::OutOfMemory => {}
        Stop::Cancelled => {}
        Stop::Output(x0) => { is::<std::io::Error>(x0); }
        Stop::TooManyCaptures => {}
        _ => {}
    } } };
    const _: () = { fn has<T: From<std::io::Error> + Send + Sync + std::error::Error + Debug + Display>() {} _ = has::<Stop>; };
    const _: fn() -> Evaluator = Evaluator::new;
    const _: () = { fn name<'a>() { let _: fn(&'a mut Evaluator, &'a Program, ClaimId, &mut dyn std::io::Write, &Control<'_>) -> Result<Value<'a>, Stop> = Evaluator::run; } };
    const _: fn(&mut Evaluator, ClaimId) = Evaluator::forget_from;
    const _: () = { fn has<T: Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Evaluator>; };
}

mod kernel {
    use std::fmt::{Debug, Display};
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use subcert_certificate::{BlockId, Certificate, Entry, NodeId, Relation, StepId, TextId, TheoremId};
    use subcert_kernel::{Checked, Part, Place, Reason, Refusal, Sort};
    use subcert_kernel::closure::{Edge, Failure, MAX_ARITY, Matrix, check, check_within};
    use super::is;

    const _: fn(usize, usize, &[Entry]) -> Option<Matrix> = Matrix::new;
    const _: fn(&Matrix) -> (usize, usize) = Matrix::size;
    const _: fn(&Matrix, usize, usize) -> Option<Relation> = Matrix::get;
    const _: fn(&Matrix, &Matrix) -> Matrix = Matrix::product;
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Matrix>; };
    const _: usize = MAX_ARITY;
    const _: () = { fn fields<'a>(Edge { from, to, entries }: Edge<'a>) { is::<usize>(from); is::<usize>(to); is::<&'a [Entry]>(entries); } };
    const _: () = { fn has<T: Clone + Copy + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Edge<'static>>; };
    const _: () = { fn variants(it: Failure) { match it {
        Failure::Loop { cycle, matrix } => { is::<Vec<usize>>(cycle); is::<Matrix>(matrix); }
        Failure::WorkLimit { block } => { is::<usize>(block); }
        Failure::Malformed { edge } => { is::<usize>(edge); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Failure>; };
    const _: fn(&[usize], &[Edge<'_>]) -> Result<(), Failure> = check;
    const _: fn(&[usize], &[Edge<'_>], u64) -> Result<(), Failure> = check_within;
    const _: () = { fn variants(it: Part) { match it {
        Part::Form => {}
        Part::Subject => {}
        Part::Type => {}
        Part::Left => {}
        Part::Right => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Part>; };
    const _: () = { fn variants(it: Place) { match it {
        Place::Tables => {}
        Place::Node(x0) => { is::<NodeId>(x0); }
        Place::Claim(x0) => { is::<usize>(x0); }
        Place::Hints => {}
        Place::Theorem(x0) => { is::<TheoremId>(x0); }
        Place::Block(x0, x1) => { is::<TheoremId>(x0); is::<BlockId>(x1); }
        Place::Step(x0, x1, x2, x3) => { is::<TheoremId>(x0); is::<BlockId>(x1); is::<StepId>(x2); is::<&'static str>(x3); }
        _ => {}
    } } };
    const _: fn(Place) -> Option<TheoremId> = Place::theorem;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Place>; };
    const _: () = { fn variants(it: Reason) { match it {
        Reason::MissingNode(x0) => { is::<NodeId>(x0); }
        Reason::MissingText(x0) => { is::<TextId>(x0); }
        Reason::Unsorted(x0) => { is::<&'static str>(x0); }
        Reason::DuplicateNode(x0) => { is::<NodeId>(x0); }
        Reason::WrongSort(x0, x1) => { is::<NodeId>(x0); is::<Sort>(x1); }
        Reason::Open(x0) => { is::<NodeId>(x0); }
        Reason::Shape(x0, x1) => { is::<NodeId>(x0); is::<&'static str>(x1); }
        Reason::WrongTheorem(x0) => { is::<TheoremId>(x0); }
        Reason::LaterConstant(x0) => { is::<NodeId>(x0); }
        Reason::WitnessInTerm => {}
        Reason::ForgedParameter => {}
        Reason::Empty => {}
        Reason::MisplacedSequent => {}
        Reason::WrongParameters => {}
        Reason::BlockAssumes(x0) => { is::<NodeId>(x0); }
        Reason::Conclusion(x0) => { is::<Part>(x0); }
        Reason::MissingPremise(x0) => { is::<usize>(x0); }
        Reason::ExtraPremise(x0) => { is::<usize>(x0); }
        Reason::Premise(x0, x1) => { is::<usize>(x0); is::<Part>(x1); }
        Reason::PremiseAssumes(x0, x1) => { is::<usize>(x0); is::<NodeId>(x1); }
        Reason::WrongWitness(x0) => { is::<NodeId>(x0); }
        Reason::WrongStage(x0) => { is::<NodeId>(x0); }
        Reason::Labels => {}
        Reason::NotWeaklyNormal(x0) => { is::<NodeId>(x0); }
        Reason::NotPositive(x0) => { is::<NodeId>(x0); }
        Reason::NotBelow(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Reason::NotAtMost(x0, x1) => { is::<NodeId>(x0); is::<NodeId>(x1); }
        Reason::WrongCallee(x0) => { is::<BlockId>(x0); }
        Reason::ArgumentCount(x0) => { is::<usize>(x0); }
        Reason::WrongEntry(x0) => { is::<Entry>(x0); }
        Reason::NotWellFounded(x0, x1) => { is::<Vec<(BlockId, StepId)>>(x0); is::<Matrix>(x1); }
        Reason::ArityLimit => {}
        Reason::NodeLimit => {}
        Reason::WorkLimit => {}
        Reason::ClosureLimit => {}
        Reason::Untyped(x0) => { is::<NodeId>(x0); }
        _ => {}
    } } };
    const _: fn(&Reason) -> bool = Reason::is_limit;
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Reason>; };
    const _: () = { fn fields(Refusal { place, reason, name, .. }: Refusal) { is::<Place>(place); is::<Reason>(reason); is::<Option<String>>(name); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Refusal>; };
    const _: () = { fn variants(it: Sort) { match it {
        Sort::Term => {}
        Sort::Type => {}
        Sort::Ordinal => {}
        Sort::Context => {}
        Sort::Sequent => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Sort>; };
    const _: fn(&Checked, TheoremId) -> bool = Checked::uses_abort;
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Checked>; };
    const _: fn(&Certificate) -> Result<Checked, Refusal> = subcert_kernel::check;
}

mod library {
    use subcert_library::files;

    const _: () = { fn call() -> impl ExactSizeIterator<Item = (&'static str, &'static str)> { files() } };
}

mod matcher {
    use std::fmt::Debug;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use subcert_certificate::{Certificate, NodeId};
    use subcert_matcher::{Difference, Matched, Mismatch, WORK_LIMIT, match_claims};
    use subcert_syntax::{ClaimId, Program, TermId, TypeId};
    use super::is;

    const _: u64 = WORK_LIMIT;
    const _: () = { fn fields(Matched { claim, inferred, .. }: Matched) { is::<ClaimId>(claim); is::<bool>(inferred); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Matched>; };
    const _: () = { fn variants(it: Difference) { match it {
        Difference::Heading => {}
        Difference::Term(x0, x1) => { is::<TermId>(x0); is::<NodeId>(x1); }
        Difference::Type(x0, x1) => { is::<TypeId>(x0); is::<NodeId>(x1); }
        Difference::Hole => {}
        Difference::UnclaimedTheorem => {}
        Difference::TooMuchWork => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Difference>; };
    const _: () = { fn fields(Mismatch { claim, position, difference, .. }: Mismatch) { is::<Option<ClaimId>>(claim); is::<usize>(position); is::<Difference>(difference); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Mismatch>; };
    const _: fn(&Program, &Certificate) -> Result<Vec<Matched>, Mismatch> = match_claims;
}

mod notation {
    use std::fmt::Debug;
    use std::hash::Hash;
    use std::ops::Range;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use subcert_certificate::{Certificate, Judgment, NodeId, Statement, TextId};
    use subcert_notation::{Addresses, Annotation, Definition, ELLIPSIS, Mention, Named, Options, Printer, Style};
    use subcert_notation::escape::{latex, plain, quoted};
    use super::is;

    const _: fn(&str) -> String = plain;
    const _: fn(&str) -> String = quoted;
    const _: fn(&str) -> String = latex;
    const _: () = { fn variants(it: Annotation) { match it {
        Annotation::Variable(x0) => { is::<NodeId>(x0); }
        Annotation::Ascription { term, ty } => { is::<NodeId>(term); is::<NodeId>(ty); }
        Annotation::Projection { subject, name } => { is::<NodeId>(subject); is::<TextId>(name); }
        Annotation::SuchThat { variables, subject, pattern, body } => { is::<Vec<NodeId>>(variables); is::<Option<NodeId>>(subject); is::<NodeId>(pattern); is::<NodeId>(body); }
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Annotation>; };
    const _: () = { fn name<'c>() { let _: fn(&'c Certificate) -> Addresses<'c> = Addresses::new; } };
    const _: () = { fn name<'c>() { let _: fn(&Addresses<'c>, usize) -> String = Addresses::of; } };
    const _: () = { fn name<'c>() { let _: fn(&Addresses<'c>, &str) -> Option<usize> = Addresses::find; } };
    const _: () = { fn has<T: Send + UnwindSafe>() {} _ = has::<Addresses<'static>>; };
    const _: () = { fn fields(Definition { target, text, mentions, .. }: Definition) { is::<Named>(target); is::<String>(text); is::<Vec<Mention>>(mentions); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Definition>; };
    const _: &str = ELLIPSIS;
    const _: () = { fn variants(it: Style) { match it {
        Style::Text => {}
        Style::Latex => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Style>; };
    const _: () = { fn fields(Options { style, limit, fold, share, lets, breaks, brief, parameter, .. }: Options) { is::<Style>(style); is::<usize>(limit); is::<bool>(fold); is::<bool>(share); is::<bool>(lets); is::<u32>(breaks); is::<bool>(brief); is::<char>(parameter); } };
    const _: () = { fn has<T: Clone + Copy + Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Options>; };
    const _: () = { fn variants(it: Named) { match it {
        Named::Node(x0) => { is::<NodeId>(x0); }
        Named::Abbreviation(x0) => { is::<usize>(x0); }
        Named::Claim(x0) => { is::<usize>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Named>; };
    const _: () = { fn fields(Mention { bytes, target, .. }: Mention) { is::<Range<usize>>(bytes); is::<Named>(target); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Mention>; };
    const _: () = { fn fields<'c>(Printer { options, .. }: Printer<'c>) { is::<Options>(options); } };
    const _: () = { fn name<'a>() { let _: for<'s> fn(&'s mut Printer<'a>, NodeId, Annotation) -> &'s mut Printer<'a> = Printer::annotate; } };
    const _: () = { fn name<'a>() { let _: fn(&mut Printer<'a>, usize) -> String = Printer::claim; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>) -> Vec<Definition> = Printer::legend; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>) -> Vec<Definition> = Printer::definitions; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>, usize, &str) -> String = Printer::equation; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>) = Printer::forget; } };
    const _: () = { fn name<'a>() { let _: fn(&mut Printer<'a>, Statement) -> String = Printer::statement; } };
    const _: () = { fn name<'a>() { let _: fn(&mut Printer<'a>, NodeId, Judgment) -> String = Printer::sequent; } };
    const _: () = { fn name<'c>() { let _: fn(&'c Certificate) -> Printer<'c> = Printer::new; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s mut Printer<'c>, usize) -> &'s mut Printer<'c> = Printer::at; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s mut Printer<'c>, usize) -> &'s mut Printer<'c> = Printer::after_abbreviations; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s mut Printer<'c>, NodeId, &str) -> &'s mut Printer<'c> = Printer::name; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s mut Printer<'c>, Named, &str) -> &'s mut Printer<'c> = Printer::tex_name; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s Printer<'c>) -> &'s Addresses<'c> = Printer::addresses; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>, NodeId) -> String = Printer::node; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Printer<'c>, NodeId) -> String = Printer::unfolded; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s Printer<'c>) -> &'s [Mention] = Printer::mentions; } };
    const _: () = { fn name<'c>() { let _: fn(&Printer<'c>) -> bool = Printer::elided; } };
    const _: () = { fn name<'c>() { let _: fn(&Printer<'c>) -> bool = Printer::exhausted; } };
    const _: () = { fn has<T: UnwindSafe>() {} _ = has::<Printer<'static>>; };
}

mod prover {
    use std::fmt::Debug;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::sync::atomic::AtomicBool;
    use subcert_certificate::Certificate;
    use subcert_prover::{Control, Outcome, Prover, Verdict};
    use subcert_syntax::{ClaimId, Diagnostic, Program};
    use super::is;

    const _: fn() -> Prover = Prover::new;
    const _: fn(&mut Prover, ClaimId) = Prover::forget_from;
    const _: fn(&mut Prover, &Program, &Control<'_>) -> Outcome = Prover::prove;
    const _: () = { fn has<T: Default + Send + Sync + RefUnwindSafe + UnwindSafe>() {} _ = has::<Prover>; };
    const _: () = { fn fields<'c>(Control { cancel, progress }: Control<'c>) { is::<Option<&'c AtomicBool>>(cancel); is::<Option<&'c (dyn Fn(usize, usize) + Sync)>>(progress); } };
    const _: () = { fn has<T: Clone + Copy + Default + Send + Sync>() {} _ = has::<Control<'static>>; };
    const _: () = { fn variants(it: Verdict) { match it {
        Verdict::Proved { position } => { is::<usize>(position); }
        Verdict::Refused => {}
        Verdict::Open => {}
        Verdict::Failed(x0) => { is::<Diagnostic>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Verdict>; };
    const _: () = { fn fields(Outcome { certificate, verdicts, .. }: Outcome) { is::<Option<Certificate>>(certificate); is::<Vec<Verdict>>(verdicts); } };
    const _: () = { fn has<T: Clone + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Outcome>; };
}

mod render {
    use std::fmt::Debug;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use subcert_notation::Printer;
    use subcert_render::{Audit, Figures, Format, why_terminates};
    use subcert_verifier::Certified;

    const _: () = { fn name<'c>() { let _: fn(&'c Certified) -> Figures<'c> = Figures::new; } };
    const _: () = { fn name<'c>() { let _: for<'s> fn(&'s mut Figures<'c>) -> &'s mut Printer<'c> = Figures::printer; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Figures<'c>, usize, &mut dyn std::io::Write) -> std::io::Result<()> = Figures::proof; } };
    const _: () = { fn name<'c>() { let _: fn(&Figures<'c>, usize, &mut dyn std::io::Write) -> std::io::Result<()> = Figures::call_graph; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Figures<'c>, usize, &str) -> Vec<String> = Figures::sequents; } };
    const _: () = { fn name<'c>() { let _: fn(&mut Figures<'c>, &mut dyn std::io::Write) -> std::io::Result<()> = Figures::witnesses; } };
    const _: () = { fn has<T: UnwindSafe>() {} _ = has::<Figures<'static>>; };
    const _: fn(&Certified, usize) -> Option<String> = why_terminates;
    const _: () = { fn variants(it: Format) { match it {
        Format::Text => {}
        Format::Latex => {}
        Format::Dot => {}
        Format::Graphml => {}
        Format::Html => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Format>; };
    const _: () = { fn name<'c>() { let _: fn(&'c Certified, &str) -> Audit<'c> = Audit::new; } };
    const _: () = { fn name<'c>() { let _: fn(&Audit<'c>, Format, &mut dyn std::io::Write) -> std::io::Result<()> = Audit::write_all; } };
    const _: () = { fn name<'c>() { let _: fn(&Audit<'c>, Format, &[usize], &mut dyn std::io::Write) -> std::io::Result<()> = Audit::write; } };
    const _: () = { fn has<T: Send + Sync + RefUnwindSafe + UnwindSafe>() {} _ = has::<Audit<'static>>; };
}

mod syntax {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::path::{Path, PathBuf};
    use subcert_syntax::{Abbreviation, Auxiliary, Binding, Checkpoint, Claim, ClaimId, ClaimKind, Completeness, Diagnostic, Directive, DirectiveKind, Expectation, FileId, Fixpoint, HoleId, Label, Layout, LoadError, Loader, LocalId, Membership, Ordinal, OrdinalBase, Position, Program, Session, Sort, SourceFile, Sources, Span, SuchThat, Symbol, Term, TermId, TexPiece, Type, TypeId, library};
    use subcert_syntax::limits::{COMMANDS, ERRORS, EXPANSION_WORK, INCLUDE_DEPTH, MATCHING_WORK, MATCH_SIZE, NESTING, NUMERAL, ORDINAL_OFFSET, SOURCE_BYTES, TERM_DEPTH, TOKENS, TYPE_GROUP_WORK, TYPE_SIZE, UNROLLINGS};
    use super::is;

    const _: usize = SOURCE_BYTES;
    const _: usize = TOKENS;
    const _: u32 = NESTING;
    const _: u32 = TERM_DEPTH;
    const _: u32 = ORDINAL_OFFSET;
    const _: u32 = UNROLLINGS;
    const _: u32 = NUMERAL;
    const _: usize = MATCHING_WORK;
    const _: u32 = MATCH_SIZE;
    const _: u32 = TYPE_SIZE;
    const _: usize = TYPE_GROUP_WORK;
    const _: usize = COMMANDS;
    const _: usize = INCLUDE_DEPTH;
    const _: usize = EXPANSION_WORK;
    const _: usize = ERRORS;
    const _: () = { fn variants(it: Auxiliary) { match it {
        Auxiliary::Imported => {}
        Auxiliary::Group => {}
        _ => {}
    } } };
    const _: fn(&str) -> Option<Auxiliary> = Auxiliary::of;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Auxiliary>; };
    const _: () = { fn variants(it: Completeness) { match it {
        Completeness::Complete => {}
        Completeness::OpenCase => {}
        Completeness::Unfinished => {}
        Completeness::Invalid => {}
    } } };
    const _: fn(&str) -> Completeness = Completeness::of;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Completeness>; };
    const _: () = { fn fields(Diagnostic { message, labels, notes, help, .. }: Diagnostic) { is::<String>(message); is::<Vec<Label>>(labels); is::<Vec<String>>(notes); is::<Vec<String>>(help); } };
    const _: () = { fn call(x0: impl Into<String>) -> Diagnostic { Diagnostic::new(x0) } };
    const _: () = { fn call(x0: Diagnostic, x1: Span, x2: impl Into<String>) -> Diagnostic { Diagnostic::label(x0, x1, x2) } };
    const _: () = { fn call(x0: Diagnostic, x1: impl Into<String>) -> Diagnostic { Diagnostic::note(x0, x1) } };
    const _: () = { fn call(x0: Diagnostic, x1: impl Into<String>) -> Diagnostic { Diagnostic::help(x0, x1) } };
    const _: () = { fn has<T: Clone + Default + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Diagnostic>; };
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<FileId>; };
    const _: () = { fn fields(Label { span, text }: Label) { is::<Span>(span); is::<String>(text); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Label>; };
    const _: () = { fn fields(Span { file, start, end }: Span) { is::<FileId>(file); is::<u32>(start); is::<u32>(end); } };
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Span>; };
    const _: () = { fn fields(Directive { kind, span, claims_before, abbreviations_before, included, .. }: Directive) { is::<DirectiveKind>(kind); is::<Span>(span); is::<u32>(claims_before); is::<u32>(abbreviations_before); is::<bool>(included); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Directive>; };
    const _: () = { fn variants(it: DirectiveKind) { match it {
        DirectiveKind::Latex(x0) => { is::<Vec<TexPiece>>(x0); }
        DirectiveKind::Graphml(x0) => { is::<ClaimId>(x0); }
        DirectiveKind::TexFile(x0) => { is::<Symbol>(x0); }
        DirectiveKind::GmlFile(x0) => { is::<Symbol>(x0); }
        DirectiveKind::Verbose(x0) => { is::<bool>(x0); }
        DirectiveKind::PrintLet(x0) => { is::<bool>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<DirectiveKind>; };
    const _: () = { fn fields(Layout { breaks, unfold }: Layout) { is::<u32>(breaks); is::<bool>(unfold); } };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Layout>; };
    const _: () = { fn variants(it: TexPiece) { match it {
        TexPiece::Text(x0) => { is::<Span>(x0); }
        TexPiece::Witnesses => {}
        TexPiece::Type(x0, x1) => { is::<Layout>(x0); is::<TypeId>(x1); }
        TexPiece::Term(x0, x1) => { is::<Layout>(x0); is::<TermId>(x1); }
        TexPiece::TypeOf(x0, x1) => { is::<Layout>(x0); is::<ClaimId>(x1); }
        TexPiece::Definition(x0, x1) => { is::<Layout>(x0); is::<Abbreviation>(x1); }
        TexPiece::Proof(x0) => { is::<ClaimId>(x0); }
        TexPiece::CallGraph(x0) => { is::<ClaimId>(x0); }
        TexPiece::Sequent { claim, function, index, ordinal } => { is::<ClaimId>(claim); is::<Symbol>(function); is::<u32>(index); is::<Option<Symbol>>(ordinal); }
        TexPiece::Check { left, right, claim } => { is::<TypeId>(left); is::<TypeId>(right); is::<Option<ClaimId>>(claim); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<TexPiece>; };
    const _: () = { fn call() -> impl ExactSizeIterator<Item = (&'static str, &'static str)> { library() } };
    const _: () = { fn fields(Membership { group, label, is_delayed, .. }: Membership) { is::<ClaimId>(group); is::<Symbol>(label); is::<bool>(is_delayed); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Membership>; };
    const _: () = { fn has<T: Clone + Copy + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Checkpoint>; };
    const _: () = { fn fields(LoadError { diagnostics, sources, warnings, .. }: LoadError) { is::<Vec<Diagnostic>>(diagnostics); is::<Sources>(sources); is::<Vec<Diagnostic>>(warnings); } };
    const _: () = { fn has<T: Clone + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<LoadError>; };
    const _: fn() -> Loader = Loader::new;
    const _: () = { fn call(x0: Loader, x1: impl IntoIterator<Item = impl Into<PathBuf>>) -> Loader { Loader::include_dirs(x0, x1) } };
    const _: fn(Loader, bool) -> Loader = Loader::quoted_checks;
    const _: fn(Loader, bool) -> Loader = Loader::in_archive;
    const _: () = { fn call(x0: &Loader, x1: impl AsRef<Path>) -> Result<Program, LoadError> { Loader::load_file(x0, x1) } };
    const _: fn(&Loader, &str, &str) -> Result<Program, LoadError> = Loader::load_text;
    const _: fn(&Loader) -> Session = Loader::session;
    const _: () = { fn has<T: Clone + Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Loader>; };
    const _: fn(&Session) -> &Program = Session::program;
    const _: () = { fn call(x0: &mut Session, x1: impl AsRef<Path>) -> Result<(), LoadError> { Session::add_file(x0, x1) } };
    const _: fn(&mut Session, &str, &str) -> Result<(), LoadError> = Session::add_text;
    const _: fn(&Session) -> Checkpoint = Session::checkpoint;
    const _: fn(&mut Session, Checkpoint) = Session::roll_back;
    const _: () = { fn has<T: Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Session>; };
    const _: () = { fn fields(Abbreviation { name, ordinals, types, body, claims_before, tex_name, .. }: Abbreviation) { is::<Symbol>(name); is::<Vec<Symbol>>(ordinals); is::<Vec<Symbol>>(types); is::<TypeId>(body); is::<u32>(claims_before); is::<Option<Symbol>>(tex_name); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Abbreviation>; };
    const _: () = { fn fields(Claim { kind, expectation, span, original, tex_name, included, .. }: Claim) { is::<ClaimKind>(kind); is::<Expectation>(expectation); is::<Span>(span); is::<ClaimId>(original); is::<Option<Symbol>>(tex_name); is::<bool>(included); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Claim>; };
    const _: () = { fn fields(ClaimId(x0): ClaimId) { is::<u32>(x0); } };
    const _: fn(ClaimId) -> usize = ClaimId::index;
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<ClaimId>; };
    const _: () = { fn variants(it: ClaimKind) { match it {
        ClaimKind::Val { name, ty, term } => { is::<Symbol>(name); is::<Option<TypeId>>(ty); is::<TermId>(term); }
        ClaimKind::Check { left, right } => { is::<TypeId>(left); is::<TypeId>(right); }
        ClaimKind::Eval { term } => { is::<TermId>(term); }
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<ClaimKind>; };
    const _: () = { fn variants(it: Expectation) { match it {
        Expectation::Holds => {}
        Expectation::Fails => {}
        Expectation::Either => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Expectation>; };
    const _: fn(&Program, &Claim) -> Option<Auxiliary> = Program::auxiliary;
    const _: fn(&Program, TermId) -> Option<&[Binding]> = Program::members;
    const _: fn(&Program, ClaimId) -> Option<&[Binding]> = Program::group;
    const _: fn(&Program, ClaimId) -> Option<Membership> = Program::membership;
    const _: fn(&Program) -> &[Claim] = Program::claims;
    const _: fn(&Program, ClaimId) -> &Claim = Program::claim;
    const _: fn(&Program) -> &[Abbreviation] = Program::abbreviations;
    const _: fn(&Program) -> &[Directive] = Program::directives;
    const _: fn(&Program) -> &[Diagnostic] = Program::warnings;
    const _: fn(&Program) -> &Sources = Program::sources;
    const _: () = { fn call(x0: &Program) -> impl ExactSizeIterator<Item = &str> { Program::symbols(x0) } };
    const _: fn(&Program, Symbol) -> &str = Program::text;
    const _: fn(&Program, TypeId) -> &Type = Program::ty;
    const _: fn(&Program, TermId) -> &Term = Program::term;
    const _: fn(&Program, TermId) -> Span = Program::span;
    const _: () = { fn has<T: Clone + Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Program>; };
    const _: () = { fn fields(Position { line, column }: Position) { is::<usize>(line); is::<usize>(column); } };
    const _: () = { fn has<T: Clone + Copy + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Position>; };
    const _: fn(&SourceFile) -> &str = SourceFile::name;
    const _: fn(&SourceFile) -> Option<&Path> = SourceFile::path;
    const _: fn(&SourceFile) -> &str = SourceFile::text;
    const _: () = { fn has<T: Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<SourceFile>; };
    const _: () = { fn call(x0: &Sources) -> impl ExactSizeIterator<Item = &SourceFile> { Sources::files(x0) } };
    const _: () = { fn call(x0: &Sources) -> impl Iterator<Item = &Path> { Sources::sought(x0) } };
    const _: fn(&Sources, FileId) -> &SourceFile = Sources::file;
    const _: fn(&Sources, Span) -> &str = Sources::snippet;
    const _: fn(&Sources, Span) -> usize = Sources::line;
    const _: fn(&Sources, Span) -> Position = Sources::position;
    const _: fn(&Sources, Span) -> String = Sources::place;
    const _: () = { fn has<T: Clone + Default + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Sources>; };
    const _: fn(Symbol) -> usize = Symbol::index;
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Symbol>; };
    const _: () = { fn fields(Binding { name, span }: Binding) { is::<Symbol>(name); is::<Span>(span); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Binding>; };
    const _: () = { fn fields(SuchThat { ordinals, types, names, subject, pattern, body }: SuchThat) { is::<Vec<LocalId>>(ordinals); is::<Vec<LocalId>>(types); is::<Vec<Symbol>>(names); is::<Option<TermId>>(subject); is::<TypeId>(pattern); is::<TermId>(body); } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<SuchThat>; };
    const _: () = { fn variants(it: Term) { match it {
        Term::Var(x0) => { is::<u32>(x0); }
        Term::Lambda { binding, annotation, body } => { is::<Binding>(binding); is::<Option<TypeId>>(annotation); is::<TermId>(body); }
        Term::Apply(x0, x1) => { is::<TermId>(x0); is::<TermId>(x1); }
        Term::Record(x0) => { is::<Box<[(Symbol, TermId)]>>(x0); }
        Term::Project(x0, x1) => { is::<TermId>(x0); is::<Symbol>(x1); }
        Term::Construct(x0, x1) => { is::<Symbol>(x0); is::<TermId>(x1); }
        Term::Case { scrutinee, branches, default } => { is::<TermId>(scrutinee); is::<Box<[(Symbol, TermId)]>>(branches); is::<Option<TermId>>(default); }
        Term::Fix { binding, limit, body } => { is::<Binding>(binding); is::<Option<u32>>(limit); is::<TermId>(body); }
        Term::Constant(x0) => { is::<ClaimId>(x0); }
        Term::Print(x0) => { is::<Symbol>(x0); }
        Term::Abort => {}
        Term::Ascribe(x0, x1) => { is::<TermId>(x0); is::<TypeId>(x1); }
        Term::SuchThat(x0) => { is::<Box<SuchThat>>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Term>; };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<TermId>; };
    const _: () = { fn variants(it: Fixpoint) { match it {
        Fixpoint::Mu => {}
        Fixpoint::Nu => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Fixpoint>; };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<HoleId>; };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<LocalId>; };
    const _: () = { fn fields(Ordinal { base, offset }: Ordinal) { is::<OrdinalBase>(base); is::<u32>(offset); } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Ordinal>; };
    const _: () = { fn variants(it: OrdinalBase) { match it {
        OrdinalBase::Infinity => {}
        OrdinalBase::Var(x0) => { is::<u32>(x0); }
        OrdinalBase::Local(x0) => { is::<LocalId>(x0); }
        OrdinalBase::Hole(x0) => { is::<HoleId>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<OrdinalBase>; };
    const _: () = { fn variants(it: Sort) { match it {
        Sort::Type => {}
        Sort::Ordinal => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Sort>; };
    const _: () = { fn variants(it: Type) { match it {
        Type::Var(x0) => { is::<u32>(x0); }
        Type::Arrow(x0, x1) => { is::<TypeId>(x0); is::<TypeId>(x1); }
        Type::Product { fields, extensible } => { is::<Box<[(Symbol, TypeId)]>>(fields); is::<bool>(extensible); }
        Type::Sum(x0) => { is::<Box<[(Symbol, TypeId)]>>(x0); }
        Type::Forall(x0, x1, x2) => { is::<Sort>(x0); is::<Symbol>(x1); is::<TypeId>(x2); }
        Type::Exists(x0, x1, x2) => { is::<Sort>(x0); is::<Symbol>(x1); is::<TypeId>(x2); }
        Type::Recursive { fixpoint, size, name, body } => { is::<Fixpoint>(fixpoint); is::<Ordinal>(size); is::<Symbol>(name); is::<TypeId>(body); }
        Type::Witness { subject, of } => { is::<TermId>(subject); is::<TypeId>(of); }
        Type::Projection { subject, name } => { is::<TermId>(subject); is::<Symbol>(name); }
        Type::Local(x0) => { is::<LocalId>(x0); }
        Type::Hole(x0) => { is::<HoleId>(x0); }
    } } };
    const _: () = { fn has<T: Clone + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<Type>; };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Debug + Hash + RefUnwindSafe + UnwindSafe>() {} _ = has::<TypeId>; };
}

mod verifier {
    use serde::Serialize;
    use serde::de::DeserializeOwned;
    use std::borrow::Cow;
    use std::fmt::{Debug, Display};
    use std::panic::{RefUnwindSafe, UnwindSafe};
    use std::path::Path;
    use std::process::ExitCode;
    use subcert_certificate::Certificate;
    use subcert_matcher::Matched;
    use subcert_syntax::{Diagnostic, LoadError, Program, Sources};
    use subcert_verifier::{Assumption, Certified, Failure, Message, Status, printable};
    use super::is;

    const _: () = { fn variants(it: Assumption) { match it {
        Assumption::Abort => {}
        _ => {}
    } } };
    const _: () = { fn has<T: Clone + Copy + Eq + PartialEq + Send + Sync + Serialize + DeserializeOwned + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Assumption>; };
    const _: fn(Certificate) -> Result<Certified, Failure> = Certified::check;
    const _: fn(&[u8]) -> Result<Certified, Failure> = Certified::decode;
    const _: fn(&Path) -> Result<Certified, Failure> = Certified::read;
    const _: fn(&Certified) -> &Certificate = Certified::certificate;
    const _: () = { fn call(x0: &Certified) -> impl Iterator<Item = usize> { Certified::listed(x0) } };
    const _: () = { fn call(x0: &Certified) -> impl Iterator<Item = usize> { Certified::imported(x0) } };
    const _: fn(&Certified, &Program) -> Result<Vec<Matched>, Failure> = Certified::match_source;
    const _: fn(&Certified, usize) -> &'static [Assumption] = Certified::assumptions;
    const _: () = { fn call(x0: &Certified, x1: Assumption) -> impl Iterator<Item = usize> { Certified::assuming(x0, x1) } };
    const _: fn(&Certified, &[Assumption]) -> Result<(), Failure> = Certified::require_only;
    const _: () = { fn has<T: Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Certified>; };
    const _: () = { fn fields(Failure { status, messages, .. }: Failure) { is::<Status>(status); is::<Vec<Message>>(messages); } };
    const _: () = { fn call(x0: Status, x1: impl IntoIterator<Item = Message>) -> Failure { Failure::new(x0, x1) } };
    const _: fn(Message) -> Failure = Failure::refused;
    const _: fn(Message) -> Failure = Failure::invalid;
    const _: fn(Failure, &str) -> Failure = Failure::into_internal;
    const _: () = { fn call(x0: Failure, x1: impl FnMut(Message) -> Message) -> Failure { Failure::map(x0, x1) } };
    const _: fn(&str, &Path, &std::io::Error) -> Failure = Failure::io;
    const _: () = { fn has<T: Clone + From<LoadError> + Send + Sync + std::error::Error + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Failure>; };
    const _: () = { fn call(x0: impl Into<String>) -> Message { Message::error(x0) } };
    const _: fn(&Diagnostic, &Sources) -> Message = Message::located;
    const _: fn(&Program) -> Vec<Message> = Message::warnings;
    const _: () = { fn call(x0: Message, x1: impl Display) -> Message { Message::within(x0, x1) } };
    const _: fn(Message) -> Message = Message::warning;
    const _: () = { fn call(x0: Message, x1: impl Into<String>) -> Message { Message::note(x0, x1) } };
    const _: () = { fn call(x0: Message, x1: impl Into<String>) -> Message { Message::help(x0, x1) } };
    const _: fn(&Message, bool) -> String = Message::render;
    const _: () = { fn has<T: Clone + Send + Sync + Serialize + Debug + Display + RefUnwindSafe + UnwindSafe>() {} _ = has::<Message>; };
    const _: fn(&str) -> Cow<'_, str> = printable;
    const _: () = { fn variants(it: Status) { match it {
        Status::Success => {}
        Status::Refused => {}
        Status::Invalid => {}
        Status::Internal => {}
    } } };
    const _: () = { fn has<T: From<Status>>() {} _ = has::<ExitCode>; };
    const _: () = { fn has<T: Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + Send + Sync + Debug + RefUnwindSafe + UnwindSafe>() {} _ = has::<Status>; };
}
