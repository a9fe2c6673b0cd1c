//! Where a citation leads, and the order in which to link.

use std::path::{Component, Path, PathBuf};

use foldhash::HashSet;
use indexmap::IndexSet;

use crate::{Citation, Fault};

/// What a module is known by: the path of its source, which need not exist, in its real folder.
pub fn module_of(source: &Path) -> PathBuf {
    let folder = Path::new(".").join(source.parent().unwrap_or(Path::new("")));
    match (folder.canonicalize(), source.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => source.to_owned(),
    }
}

impl Citation {
    /// The module that it leads to from the module `from`.
    pub fn target(&self, from: &Path) -> PathBuf {
        let mut path = from.parent().unwrap_or(from).to_owned();
        for component in Path::new(&format!("{}.typ", self.module)).components() {
            match component {
                Component::ParentDir => _ = path.pop(),
                Component::Normal(name) => path.push(name),
                Component::CurDir | Component::RootDir | Component::Prefix(_) => {}
            }
        }
        path
    }
}

/// The converse of [`Citation::target`].
pub(crate) fn route(from: &Path, to: &Path) -> String {
    let (folder, to) = (from.parent().unwrap_or(from), to.with_extension(""));
    let (to_folder, name) = (to.parent().unwrap_or(&to), to.file_name());
    let shared = folder
        .iter()
        .zip(to_folder)
        .take_while(|(a, b)| a == b)
        .count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    let down = to_folder
        .iter()
        .skip(shared)
        .chain(name)
        .map(|it| it.to_string_lossy());
    Vec::from_iter(up.chain(down)).join("/")
}

/// The `roots` and all that they cite, each module after those that it cites. A module for which
/// `citations` has nothing is left out. A fault comes with the module that has it.
pub fn in_order(
    roots: impl IntoIterator<Item = PathBuf>,
    mut citations: impl FnMut(&Path) -> Option<Vec<Citation>>,
) -> Result<Vec<PathBuf>, (PathBuf, Fault)> {
    let (mut order, mut seen) = (Vec::new(), HashSet::default());
    // The modules that are being visited, and for each those that it still has to visit.
    let mut path = IndexSet::<PathBuf, foldhash::fast::RandomState>::default();
    let mut pending = vec![Vec::from_iter(roots).into_iter()];
    while let Some(cited) = pending.last_mut() {
        let Some(module) = cited.next() else {
            pending.pop();
            order.extend(path.pop());
            continue;
        };
        if let Some(start) = path.get_index_of(&module) {
            return Err((module, Fault::Cyclic(path.drain(start..).collect())));
        }
        if seen.insert(module.clone())
            && let Some(citations) = citations(&module)
        {
            let targets = citations.iter().map(|citation| citation.target(&module));
            pending.push(Vec::from_iter(targets).into_iter());
            path.insert(module);
        }
    }
    Ok(order)
}

#[cfg(test)]
mod tests {
    use subcert_certificate::Identity;

    use super::*;

    #[test]
    fn a_route_leads_to_its_module() {
        let modules = ["/p/a.typ", "/p/a/a.typ", "/p/a/b/v1.2.typ", "/p/c/d.typ"].map(Path::new);
        for from in modules {
            for to in modules {
                let citation = Citation {
                    module: route(from, to),
                    name: String::new(),
                    identity: Identity([0; 32]),
                };
                assert_eq!(citation.target(from), to);
            }
        }
        assert_eq!(route(modules[2], modules[3]), "../../c/d");
    }
}
