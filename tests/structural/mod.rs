//! Random programs that docs/prover.md guarantees to be proved. The tests prove them, and the
//! benchmark times them.

mod arguments;
mod helpers;
mod traversals;

use fastrand::Rng;

/// Makes one program.
pub type Generator = fn(&mut Rng) -> String;

pub const TRAVERSALS: Generator = |rng| traversals::program(rng, 2..=8);
pub const ARGUMENTS: Generator = arguments::interpreter;
pub const FOLDS: Generator = helpers::fold_over_children;
pub const HELPERS: Generator = helpers::monomorphic_helper;
pub const STREAMS: Generator = helpers::stream_helper;
pub const MATCHES: Generator = arguments::exhaustive_match;

const IMPORTS: &str = "import \"std/bool.typ\"
import \"std/nat.typ\"
import \"std/list.typ\"
import \"std/option.typ\" as Option
";

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn joined(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// `: ty`, or nothing.
fn signature(is_written: bool, ty: &str) -> String {
    match is_written {
        true => format!(" : {ty}"),
        false => String::new(),
    }
}
