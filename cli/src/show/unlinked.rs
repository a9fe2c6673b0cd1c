//! Lists a linked certificate without those that it cites, as for one side of a diff.

use std::path::Path;

use subcert::Failure;
use subcert_certificate::ClaimKind;
use subcert_notation::current::Printer;
use subcert_syntax::Auxiliary;
use subcert_verifier::driver::archive::Format;
use subcert_verifier::driver::{console, linked};
use subcert_verifier::printable;

pub fn list(path: &Path) -> Result<(), Failure> {
    let named = |failure: Failure| failure.map(|message| message.within(path.display()));
    let part = linked::read(path).map_err(named)?;
    let explain = |fault| named(linked::explain(fault, Format::Binary, |_| None).1);
    let certificate = part.unlinked().map_err(explain)?;
    let mut printer = Printer::new(&certificate);
    printer.options.share = true;
    console::output(|out| {
        writeln!(
            out,
            "(* Not checked: this is a linked certificate, on its own. *)"
        )?;
        for citation in &part.citations {
            let (module, name) = (printable(&citation.module), printable(&citation.name));
            writeln!(out, "cites {name} of {module}, {:.12}", citation.identity)?;
        }
        let claims = certificate.claims.iter().enumerate();
        // A statement does not show its term, but its identity changes with that.
        for ((position, claim), identity) in claims.skip(part.citations.len()).zip(&part.identities)
        {
            if let ClaimKind::Val(name) = claim.kind
                && Auxiliary::of(&certificate.texts[name.index()]) == Some(Auxiliary::Group)
            {
                continue;
            }
            let statement = printer.claim(position);
            for definition in printer.definitions() {
                writeln!(out, "{}", definition.text)?;
            }
            writeln!(out, "{statement}  (* {identity:.8} *)")?;
        }
        Ok(())
    })
}
