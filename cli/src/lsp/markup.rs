//! Hovers and hints as text. Nothing that a program holds becomes a link, an image or a tag.

use lsp_types::{MarkupContent, MarkupKind};
use subcert_analysis::{Evaluation, Hover};
use subcert_notation::escape;

/// The most characters of a value, or of an output, at the end of a line.
const HINT_LIMIT: usize = 60;

pub fn hover(hover: &Hover, is_markdown: bool) -> MarkupContent {
    let code = |language, text: &str| {
        if is_markdown {
            fenced(language, text)
        } else {
            text.to_owned()
        }
    };
    let prose = |text: &str| {
        if is_markdown {
            escaped(text)
        } else {
            text.to_owned()
        }
    };
    let mut parts = vec![code("subml", &hover.code)];
    let comment = hover.comment.iter().flat_map(|comment| comment.lines());
    parts.extend(comment.map(prose));
    if let Some(evaluation) = &hover.evaluation {
        if !evaluation.output.is_empty() {
            parts.extend([
                prose("It prints:"),
                code("text", evaluation.output.trim_end_matches('\n')),
            ]);
        }
        parts.extend(
            evaluation
                .value
                .iter()
                .flat_map(|value| [prose("Its value is:"), code("subml", value)]),
        );
        parts.extend(
            evaluation
                .stop
                .iter()
                .map(|stop| prose(&format!("It has no value: {stop}."))),
        );
    }
    // In Markdown, a line that follows a list would join its last item.
    let spaced = |remark: &String| remark.replace('\n', "\n\n").replace("\n\n- ", "\n- ");
    parts.extend(hover.remarks.iter().map(|remark| prose(&spaced(remark))));
    let kind = if is_markdown {
        MarkupKind::Markdown
    } else {
        MarkupKind::PlainText
    };
    MarkupContent {
        kind,
        value: parts.join("\n\n"),
    }
}

fn fenced(language: &str, text: &str) -> String {
    let longest = text
        .split(|letter| letter != '`')
        .map(str::len)
        .max()
        .unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{text}\n{fence}")
}

/// Keeps the backquotes and the lists of a remark, and no other markup.
fn escaped(text: &str) -> String {
    let mut markdown = String::new();
    for (rank, part) in text
        .split('`')
        .enumerate()
        .filter(|(_, part)| !part.is_empty())
    {
        if rank % 2 == 1 {
            markdown.extend(markdown.ends_with('`').then_some(' '));
            markdown += &format!("`{}`", part.replace('\n', " "));
            continue;
        }
        for letter in part.chars() {
            markdown.extend("\\[]<>*_&#~".contains(letter).then_some('\\'));
            markdown.push(letter);
        }
    }
    markdown
}

/// One short line.
pub fn hint(evaluation: &Evaluation) -> String {
    let result = match &evaluation.value {
        Some(value) => format!("= {}", cut(value)),
        None => cut(evaluation.stop.as_deref().unwrap_or("")),
    };
    match evaluation.output.as_str() {
        "" => result,
        output => format!("{result}, printing {:?}", cut(output)),
    }
}

fn cut(text: &str) -> String {
    escape::shorten(text, HINT_LIMIT, "…").into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn program_text_makes_no_markup() {
        assert_eq!(
            fenced("text", "```\n![a](b)"),
            "````text\n```\n![a](b)\n````"
        );
        assert_eq!(escaped("- `f [a]` <b>"), "- `f [a]` \\<b\\>");
        assert_eq!(
            escaped("`print(\"`![a](b)`\")`"),
            "`print(\"`!\\[a\\](b)`\")`"
        );
    }
}
