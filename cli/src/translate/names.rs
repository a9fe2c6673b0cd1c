//! SubML names for the symbols of a system, which may be any text.

use rustc_hash::FxHashSet;

use super::system::System;

const SPELLINGS: [(char, &str); 12] = [
    ('!', "bang"),
    ('*', "times"),
    ('+', "plus"),
    ('-', "minus"),
    ('.', "dot"),
    ('/', "slash"),
    (':', "colon"),
    ('<', "lt"),
    ('=', "eq"),
    ('>', "gt"),
    ('@', "at"),
    ('^', "hat"),
];

/// A distinct name for each symbol. That of a constructor starts with `C`, and that of a function
/// ends with `'`, so none is a keyword, a numeral or a variable.
pub fn of(system: &System) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let names = system.symbols.iter().enumerate().map(|(id, symbol)| {
        let word = spelled(&symbol.name);
        let (stem, ending) = match word.chars().next() {
            _ if !system.functions.contains_key(&id) => (format!("C{word}"), ""),
            Some(first) if first.is_ascii_alphabetic() => {
                (format!("{}{}", first.to_ascii_lowercase(), &word[1..]), "'")
            }
            _ => (format!("f{word}"), "'"),
        };
        let mut name = format!("{stem}{ending}");
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}{number}{ending}");
        }
        name
    });
    names.collect()
}

/// The letters and digits of a name, with words for its operators.
fn spelled(name: &str) -> String {
    let mut word = String::new();
    for sign in name.chars() {
        match SPELLINGS.iter().find(|spelling| spelling.0 == sign) {
            Some((_, spelling)) => word += spelling,
            None => word.extend(sign.is_ascii_alphanumeric().then_some(sign)),
        }
    }
    word
}
