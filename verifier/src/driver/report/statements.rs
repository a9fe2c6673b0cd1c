//! Prints the statements of a certificate, with the names of its source if it has one.

use std::cell::OnceCell;

use subcert_certificate::Identity;
use subcert_notation::Supplement;
use subcert_notation::current::Printer;

use crate::certified::Matching;
use crate::current::Certified;
use crate::naming;

/// Setting up costs as much as the whole certificate. So it waits for the first statement, and the
/// modules that were linked into one certificate share it.
pub struct Statements<'a> {
    certified: &'a Certified,
    matching: Option<Matching<'a>>,
    names: &'a OnceCell<Supplement>,
    printer: Option<Printer<'a>>,
    identities: OnceCell<Vec<Identity>>,
}

impl Statements<'_> {
    pub fn with<T>(
        certified: &Certified,
        matching: Option<Matching>,
        work: impl FnOnce(&mut Statements) -> T,
    ) -> T {
        work(&mut Statements {
            certified,
            matching,
            names: &OnceCell::new(),
            printer: None,
            identities: OnceCell::new(),
        })
    }

    /// Has the abbreviations defined again, for the listing of another file.
    pub(super) fn start_file(&mut self) {
        if let Some(printer) = &mut self.printer {
            printer.forget();
        }
    }

    /// The claim at `position`, and the definitions that it needs and that were not given before.
    pub(super) fn print(&mut self, position: usize) -> (String, Vec<String>) {
        let (certificate, names) = (self.certified.certificate(), self.names);
        let printer = self.printer.get_or_insert_with(|| {
            let translate = |it| names.get_or_init(|| naming::supplement(certificate, it));
            naming::printer(certificate, self.matching.map(translate))
        });
        let statement = printer.claim(position);
        let definitions = printer.definitions().into_iter().map(|it| it.text);
        (statement, definitions.collect())
    }

    pub(super) fn identity(&self, position: usize) -> Option<Identity> {
        let certificate = self.certified.certificate();
        let all = (self.identities).get_or_init(|| certificate.identities().unwrap_or_default());
        all.get(certificate.claims[position].theorem.index())
            .copied()
    }
}
