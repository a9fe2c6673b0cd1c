//! A term as the search reads it: a tree with named variables, and a sort for each part.

mod body;
mod infer;
mod interpreter;
mod sorts;
mod unify;

pub use body::{Binding, Body, ExprId, Kind, VariableId};
pub use infer::{Expected, read_body};
pub use interpreter::{Datum, DatumId, Interpreter};
pub use sorts::{Form, SortId, Sorts};
