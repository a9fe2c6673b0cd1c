//! A builder of certificates, which checks nothing, and the verdicts that tests expect.

mod notation;
mod samples;
mod script;

use std::collections::HashMap;

use subcert_certificate::current::{Certificate, Node, NodeId, TextId};
use subcert_kernel::{Reason, Refusal};

pub use samples::{accepts_without_sample, check};
pub use script::rules;

/// Names that every script may use. Nothing is known of `κ` and `ι`; `τ` is bounded by `κ`, and
/// `σ` by `τ`. The terms `t` and `u` are weakly normal, and `p` is not.
const PRELUDE: &str = "
    let A = [A : {}]
    let B = [B : {}]
    let C = [C : {}]
    let D = [D : {}]
    let t = λx.λy.x
    let u = λx.λy.y
    let p = t u
    let id = λx.x
    let κ = εo(t, ∀α.A)
    let ι = εo(u, ∀α.A)
    let τ = εo(t, μκ X.X)
    let σ = εo(t, μτ X.X)
    macro N = X.[S : X | Z : {}]
";

/// Its texts are the ASCII letters, so labels are one letter long.
pub struct Builder {
    pub certificate: Certificate,
    interned: HashMap<Node, NodeId>,
    names: HashMap<String, NodeId>,
    macros: HashMap<String, Vec<String>>,
    /// The block that a script is writing.
    current: usize,
}

impl Builder {
    /// Runs a script, in the notation of [`script`] and [`notation`].
    pub fn new(script: &str) -> Builder {
        let texts = ('A'..='Z').chain('a'..='z').map(String::from).collect();
        let mut builder = Builder {
            certificate: Certificate {
                texts,
                ..Certificate::default()
            },
            interned: HashMap::new(),
            names: HashMap::new(),
            macros: HashMap::new(),
            current: 0,
        };
        builder.run(PRELUDE);
        builder.run(script);
        builder
    }

    pub fn intern(&mut self, node: Node) -> NodeId {
        let nodes = &mut self.certificate.nodes;
        *self.interned.entry(node).or_insert_with_key(|node| {
            nodes.push(node.clone());
            NodeId(nodes.len() as u32 - 1)
        })
    }

    pub fn define(&mut self, name: &str, node: NodeId) {
        self.names.insert(name.into(), node);
    }

    pub fn label(&self, text: &str) -> TextId {
        let position = self.certificate.texts.iter().position(|t| t == text);
        TextId(position.unwrap_or_else(|| panic!("no label {text}")) as u32)
    }

    #[track_caller]
    pub fn refusal(&self) -> Refusal {
        check(&self.certificate).expect_err("the certificate is accepted")
    }

    /// `ok`, or the unmet condition without its node numbers, as in `Premise(0, Left)`.
    pub fn verdict(&self) -> String {
        check(&self.certificate).map_or_else(|refusal| condition(&refusal.reason), |_| "ok".into())
    }

    /// The verdict on the steps alone: an `assume` is a call to a block that calls itself.
    pub fn local_verdict(&self) -> String {
        self.verdict().replace("NotWellFounded", "ok")
    }
}

pub fn condition(reason: &Reason) -> String {
    let text = format!("{reason:?}");
    match reason {
        Reason::Conclusion(_) | Reason::Premise(..) | Reason::ExtraPremise(_) => text,
        _ => text.split('(').next().unwrap_or_default().into(),
    }
}

/// `script` with every `from` replaced. There must be one.
#[track_caller]
pub fn edited(script: &str, from: &str, to: &str) -> String {
    assert!(script.contains(from), "no `{from}` in {script}");
    script.replace(from, to)
}

#[track_caller]
pub fn assert_verdict(script: &str, expected: &str) {
    assert_eq!(Builder::new(script).verdict(), expected, "{script}");
}

/// `script` is accepted, and each edit `(from, to, verdict)` of it gets its verdict.
#[track_caller]
pub fn assert_edits(script: &str, edits: &[(&str, &str, &str)]) {
    assert_verdict(script, "ok");
    for (from, to, expected) in edits {
        assert_verdict(&edited(script, from, to), expected);
    }
}

pub fn with_threads<T: Send>(count: usize, work: impl FnOnce() -> T + Send) -> T {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build();
    pool.unwrap().install(work)
}
