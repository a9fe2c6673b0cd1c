//! The `roots` or the `exclude` of an archive. A list may name every file, so a pattern with no
//! wildcard is only tried on the path that it spells.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use glob::{MatchOptions, Pattern};

#[derive(Debug, Default)]
pub(super) struct Patterns {
    all: Vec<Pattern>,
    /// The positions of those with no wildcard, by what they spell, and of the others.
    plain: BTreeMap<PathBuf, Vec<usize>>,
    wild: Vec<usize>,
}

impl Patterns {
    pub fn new(all: Vec<Pattern>) -> Self {
        let (mut plain, mut wild) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (position, text) in all.iter().map(Pattern::as_str).enumerate() {
            match text == "." || text.contains(['*', '?', '[']) {
                true => wild.push(position),
                false => plain.entry(text.into()).or_default().push(position),
            }
        }
        Self { all, plain, wild }
    }

    /// Whether one of them names the path or a folder above it.
    pub fn cover(&self, relative: &Path) -> bool {
        self.candidates(relative)
            .any(|position| covers(&self.all[position], relative))
    }

    /// The first that covers none of the paths.
    pub fn first_unused(&self, paths: &[PathBuf]) -> Option<&str> {
        let mut is_used = vec![false; self.all.len()];
        for path in paths {
            for position in self.candidates(path) {
                is_used[position] = is_used[position] || covers(&self.all[position], path);
            }
        }
        Some(self.all[is_used.iter().position(|&is_used| !is_used)?].as_str())
    }

    fn candidates(&self, relative: &Path) -> impl Iterator<Item = usize> {
        let plain = relative.ancestors().filter_map(|path| self.plain.get(path));
        plain.flatten().chain(&self.wild).copied()
    }
}

fn covers(pattern: &Pattern, relative: &Path) -> bool {
    let options = MatchOptions {
        require_literal_separator: true,
        ..MatchOptions::new()
    };
    pattern.as_str() == "."
        || relative
            .ancestors()
            .any(|path| pattern.matches_path_with(path, options))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_covers_what_one_of_its_patterns_does() {
        let texts = [
            "a", "a/b.typ", "a/b.typ", "a//c.typ", "./a", "d*", "?.typ", "[e]", "f]", ".", "",
        ];
        let paths = [
            "a/b.typ", "a/c.typ", "ab.typ", "d/x.typ", "g.typ", "e/x.typ", "f]/x.typ",
        ];
        let patterns = texts.map(|text| Pattern::new(text).unwrap());
        for pair in patterns.windows(2) {
            let list = Patterns::new(pair.into());
            for path in paths.map(Path::new) {
                assert_eq!(
                    list.cover(path),
                    pair.iter().any(|it| covers(it, path)),
                    "{pair:?}"
                );
                let unused = pair.iter().find(|it| !covers(it, path));
                assert_eq!(
                    list.first_unused(&[path.into()]),
                    unused.map(Pattern::as_str)
                );
            }
        }
    }
}
