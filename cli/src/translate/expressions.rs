//! The S-expressions that a problem is written in.

use super::{Place, Refusal};

/// Terms are walked by recursion.
const DEEPEST: usize = 500;

pub struct Expression<'t> {
    pub place: Place,
    pub form: Form<'t>,
}

pub enum Form<'t> {
    /// Without the bars of `|name|`.
    Atom(&'t str),
    List(Vec<Expression<'t>>),
}

impl<'t> Expression<'t> {
    pub fn atom(&self) -> Option<&'t str> {
        match self.form {
            Form::Atom(name) => Some(name),
            Form::List(_) => None,
        }
    }

    /// The name and the arguments of `name` or `(name …)`.
    pub fn application(&self) -> Option<(&'t str, &[Self])> {
        match &self.form {
            Form::Atom(name) => Some((name, &[])),
            Form::List(items) => Some((items.first()?.atom()?, &items[1..])),
        }
    }
}

pub fn parse(text: &str) -> Result<Vec<Expression<'_>>, Refusal> {
    // Each open list's start, with the items before it.
    let (mut open, mut items) = (Vec::new(), Vec::new());
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let length = match first {
            '(' | ')' => 1,
            ';' => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '|' => {
                2 + (rest[1..].find('|'))
                    .ok_or_else(|| refusal(text, start, "a `|` is not closed"))?
            }
            _ if first.is_whitespace() => first.len_utf8(),
            _ => (rest.find(|it: char| it.is_whitespace() || "();|".contains(it)))
                .unwrap_or(rest.len()),
        };
        let end = start + length;
        match first {
            '(' if open.len() == DEEPEST => {
                let cause = format!("a term is nested too deep: the limit is {DEEPEST}");
                return Err(refusal(text, start, &cause));
            }
            '(' => open.push((start, std::mem::take(&mut items))),
            ')' => {
                let (start, before) =
                    (open.pop()).ok_or_else(|| refusal(text, start, "a `)` closes nothing"))?;
                let form = Form::List(std::mem::replace(&mut items, before));
                let place = Place { start, end };
                items.push(Expression { place, form });
            }
            _ if first == ';' || first.is_whitespace() => {}
            _ => items.push(Expression {
                place: Place { start, end },
                form: Form::Atom(rest[..length].trim_matches('|')),
            }),
        }
        start = end;
    }
    match open.first() {
        Some(&(start, _)) => Err(refusal(text, start, "a `(` is not closed")),
        None => Ok(items),
    }
}

/// It quotes the rest of the line.
fn refusal(text: &str, start: usize, cause: &str) -> Refusal {
    let end = text[start..].find('\n').map_or(text.len(), |it| start + it);
    Refusal::at(Place { start, end }, cause)
}
