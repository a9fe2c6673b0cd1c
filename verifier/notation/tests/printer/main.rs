//! The printer on tables built node by node. That real programs read back is tested end to end.

mod bounds;
mod folding;
mod growth;
mod hostile;
mod indices;
mod table;
mod witnesses;
