//! What `--strict` refuses.

use subcert_language::{ClaimId, Expectation, Program};
use subcert_syntax::Diagnostic;

use crate::driver::archive::{Coverage, shown};
use crate::driver::proved::Proved;
use crate::message::count;
use crate::{Failure, Message, Status};

/// How many excluded files a message names.
const FILES_SHOWN: usize = 20;

/// Requires that a valid certificate assumes nothing, and proves all of its source as written.
pub(super) fn require(proved: &Proved, warnings: usize) -> Result<(), Failure> {
    let mut messages = Vec::new();
    if let Err(failure) = proved.require_only(&[]) {
        let explain = |message: Message| message.note("--strict accepts no assumption");
        messages.extend(failure.map(explain).messages);
    }
    if let Some((source, _)) = proved.matching {
        let inferred = proved.inferred();
        messages.extend(
            point_at(
                source,
                inferred,
                "inferred type",
                "the certificate chose this one's type",
            )
            .map(|message| message.help("write the type in the source, with no hole")),
        );
        let open = proved.unproved(Expectation::Either);
        messages.extend(
            point_at(
                source,
                open,
                "open `?` claim",
                "the certificate has no proof of this",
            )
            .map(|message| message.help("prove the claim, or remove it")),
        );
        if warnings > 0 {
            messages.push(Message::error(objection(warnings, "warning")));
        }
    }
    if messages.is_empty() {
        return Ok(());
    }
    Err(Failure::new(Status::Refused, messages))
}

/// The failure for the sources that have no verdict, if there are any.
pub(super) fn excluded(coverage: &Coverage) -> Option<Failure> {
    let number = coverage.excluded.len();
    let mut message = Message::error(objection(number, "excluded file"));
    for (path, exclusion) in coverage.excluded.iter().take(FILES_SHOWN) {
        let (path, reason) = (shown(path), exclusion.reason());
        message = message.note(format!("{path} is not checked: {reason}"));
    }
    (number > 0).then(|| Failure::refused(message))
}

fn objection(number: usize, noun: &str) -> String {
    format!("--strict does not accept {}", count(number, noun))
}

fn point_at(
    source: &Program,
    claims: impl Iterator<Item = ClaimId>,
    noun: &str,
    label: &str,
) -> Option<Message> {
    let mut places: Vec<_> = claims.map(|id| source.claim(id).span).collect();
    let title = objection(places.len(), noun);
    places.sort();
    places.dedup();
    let point = |diagnostic: Diagnostic, &place| diagnostic.label(place, label);
    let diagnostic = places.iter().fold(Diagnostic::new(title), point);
    (!places.is_empty()).then(|| Message::located(&diagnostic, source.sources()))
}
