//! A header that many sources start with, decided and merged once.

use std::sync::Arc;

use subcert_certificate::Certificate;
use subcert_syntax::Program;

use super::conclude::{add_claims, conclude_after, is_failed, judge_all, new_assembler};
use super::digests::Table;
use super::pass::{Ledger, Pass};
use crate::Outcome;
use crate::fragment::{Assembler, Beginning, Labels};
use crate::source::{Environment, Finding};
use crate::support::Spares;

pub struct Head {
    ledger: Ledger,
    spare_findings: Spares<Vec<Option<Finding>>>,
    pub digests: Table,
    has_numeral_variable: bool,
    beginning: Beginning,
}

impl Head {
    /// None if a claim fails: each source must say so in its own words.
    pub fn new(header: &Program, ledger: Ledger, digests: Table) -> Option<Self> {
        let labels = Labels::new(header);
        let environment = ledger.environment(header, &labels);
        let verdicts = judge_all(&environment, |_| true);
        if verdicts.iter().any(is_failed) {
            return None;
        }
        let mut assembler = new_assembler(&environment);
        add_claims(&environment, &mut assembler, &verdicts, 0..verdicts.len());
        Some(Self {
            beginning: Beginning::new(assembler.suspend()),
            has_numeral_variable: labels.has_numeral_variable(),
            ledger,
            spare_findings: Spares::default(),
            digests,
        })
    }

    pub fn most_nodes(&self) -> usize {
        self.beginning.most_nodes()
    }

    /// A copy of its ledger, to go on from.
    pub fn lend(&self) -> Ledger {
        let spare = self.spare_findings.take();
        Ledger {
            surveys: self.ledger.surveys.clone(),
            shared: self.ledger.shared.clone(),
            findings: spare.unwrap_or_else(|| self.ledger.findings.clone()),
        }
    }

    /// That of a source in which no claim failed, so that none of the header was searched for again.
    pub fn take_back(&self, mut ledger: Ledger) {
        ledger.findings.truncate(self.ledger.findings.len());
        self.spare_findings.keep(ledger.findings);
    }

    /// Whether its searches saw what they would have seen in the program of this pass.
    pub fn serves(&self, pass: &Pass) -> bool {
        pass.labels.has_numeral_variable() == self.has_numeral_variable
            && pass.ledger.shared.add_nothing_to(&self.ledger.shared)
    }

    /// The outcome of a program that it serves.
    pub fn conclude(&self, environment: &Environment) -> Outcome {
        conclude_after(environment, || {
            let parts = self.beginning.lend();
            let assembler = Assembler::resume(environment.labels, environment.shared, parts);
            (assembler, self.ledger.findings.len())
        })
    }
}

/// Where a certificate came from.
#[derive(Default)]
pub struct Receipt(pub(super) Option<Arc<Head>>);

impl Receipt {
    /// Hands that certificate back, unchanged, so that the next source can be built on it.
    pub fn give_back(self, certificate: Certificate) {
        if let Some(head) = self.0 {
            head.beginning.take_back(certificate);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use subcert_syntax::{Headers, Loader};

    use crate::{Control, ProofCache, Prover};

    /// Proves sources that include this library, in turn and each as if alone. Says which of them
    /// were built on its head.
    fn resumed(library: &str, sources: &[&str]) -> Vec<bool> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("user.typ");
        fs::write(folder.path().join("shared.typ"), library).unwrap();
        let (loader, headers) = (Loader::new(), Headers::default());
        let cache = ProofCache::default();
        let prove = |source: &&str| {
            fs::write(&path, format!("include \"shared.typ\"\n{source}")).unwrap();
            let (outcome, receipt) = cache.prove(&headers.load_file(&loader, &path).unwrap());
            let alone = Prover::new().prove(&loader.load_file(&path).unwrap(), &Control::default());
            assert_eq!(outcome.verdicts, alone.verdicts, "{source}");
            assert!(outcome.certificate == alone.certificate, "{source}");
            assert_eq!(outcome.included, alone.included, "{source}");
            let is_resumed = receipt.0.is_some();
            outcome
                .certificate
                .into_iter()
                .zip([receipt])
                .for_each(|(it, to)| to.give_back(it));
            is_resumed
        };
        sources.iter().map(prove).collect()
    }

    fn wide(prefix: &str) -> String {
        let cases = Vec::from_iter((0..300).map(|index| format!("{prefix}{index}")));
        format!("[{}]", cases.join(" | "))
    }

    #[test]
    fn each_source_numbers_the_texts_in_its_own_way() {
        let sources = [
            "val a = length [1; 2]",
            "val aardvark = {aa = Aa; zz = Zz}",
            "val zebra = append [Cons] val rec f = fun x → g x and g = fun x → x",
            "val wrong : [A] = B",
            "val c = C import \"std/bool.typ\" as B val b = B.not Tru",
            "type Aa = [Aa] include \"nat.typ\"",
            "",
        ];
        let all_but_one = Vec::from_iter((0..sources.len()).map(|position| position > 0));
        assert_eq!(resumed("include \"list.typ\"", &sources), all_but_one);
    }

    #[test]
    fn a_source_may_demand_what_its_header_only_tried() {
        let library = "val a = A ?val no : [A] = B !check [A] ⊆ [B]";
        let sources = ["", "", "val no : [A] = B", "check [A] ⊆ [B]", ""];
        assert_eq!(resumed(library, &sources), [false, true, true, true, true]);
    }

    #[test]
    fn a_header_that_fails_has_no_head() {
        assert_eq!(resumed("val no : [A] = B", &["", "", ""]), [false; 3]);
    }

    #[test]
    fn a_source_that_names_the_variable_of_numerals_goes_through_its_header() {
        let sources = ["", "", "type T = μN.[Z | S of N]"];
        assert_eq!(resumed("val many = 1000", &sources), [false, true, false]);
    }

    #[test]
    fn so_does_one_that_shares_a_large_type_of_its_own() {
        let library = format!("type W = {} val id : W → W = fun x → x", wide("C"));
        let written = format!("val own : {} = D1", wide("D"));
        let sources = [
            "",
            "val aa : W = id C1",
            &written,
            "val two = fun x → (id x, Aa)",
        ];
        assert_eq!(resumed(&library, &sources), [false, true, false, false]);
    }
}
