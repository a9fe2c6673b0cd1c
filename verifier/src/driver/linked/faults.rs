//! The words for a part that cannot be linked.

use std::path::{Path, PathBuf};

use subcert_linker::{Citation, Fault};

use super::{Rejection, certificate_of, is_linked, read};
use crate::driver::archive::Format;
use crate::driver::outcome::Outcome;
use crate::{Failure, Message, printable};

/// How many modules of a cycle are named.
const CYCLE_SHOWN: usize = 20;

/// `outcome_of` tells what has become of another module, if it has failed.
pub fn explain(
    fault: Fault,
    format: Format,
    outcome_of: impl Fn(&Path) -> Option<Outcome>,
) -> Rejection {
    let path = |module: &Path| certificate_of(module, format);
    let cites = |module: &Path, citation: &Citation| {
        let name = printable(&citation.name);
        format!("it cites `{name}` of {}", shown(&path(module)).display())
    };
    let (outcome, message) = match fault {
        Fault::Absent(module, citation) => {
            let (outcome, state) = match outcome_of(&module) {
                Some(Outcome::Stale) => (Outcome::Stale, "is stale"),
                Some(Outcome::Damaged) => (Outcome::Refused, "is damaged"),
                Some(_) => (Outcome::Refused, "is not verified"),
                None if !path(&module).exists() => (Outcome::Refused, "is missing"),
                None if read(&path(&module)).is_err() => (Outcome::Refused, "is damaged"),
                None if !is_linked(&path(&module)) => (Outcome::Stale, "is not linked"),
                None => (
                    Outcome::Stale,
                    "is not that of a module that the source imports",
                ),
            };
            let text = format!("{}, which {state}", cites(&module, &citation));
            (outcome, Message::error(text))
        }
        Fault::Changed(module, citation) => {
            let text = format!("{}, which has changed", cites(&module, &citation));
            let note = format!(
                "no theorem there has the identity {:.12}",
                citation.identity
            );
            (Outcome::Stale, Message::error(text).note(note))
        }
        Fault::Cyclic(modules) => {
            let cycle = modules.iter().chain(modules.first()).take(CYCLE_SHOWN);
            let names = cycle.map(|module| shown(&path(module)).display().to_string());
            let note = format!("the cycle is {}", Vec::from_iter(names).join(" → "));
            (
                Outcome::Refused,
                Message::error("its citations are cyclic").note(note),
            )
        }
        Fault::Damaged(cause) => {
            let text = format!("the certificate is damaged: {cause}");
            (Outcome::Damaged, Message::error(text))
        }
        Fault::TooLarge => {
            let message =
                Message::error("with all that it cites, it passes the limits of one certificate");
            let help = "divide the archive, so that no module imports so much";
            (Outcome::Refused, message.help(help))
        }
    };
    (outcome, Failure::refused(message))
}

/// A real path, from the current folder if it is below that.
pub(super) fn shown(path: &Path) -> PathBuf {
    let current = Path::new(".").canonicalize().unwrap_or_default();
    path.strip_prefix(current).unwrap_or(path).to_owned()
}
