//! Tests of the kernel on derivations that are built directly, without the prover.

mod blocks;
mod closure;
mod figures;
mod golden;
mod lemmas;
mod liberal;
mod order;
mod refusals;
mod rules;
mod scale;
mod substitution;
mod support;
mod table;
mod traps;
