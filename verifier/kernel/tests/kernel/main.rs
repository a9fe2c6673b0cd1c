//! Tests of the kernel on derivations that are built directly, without the prover.

mod arithmetic;
mod blocks;
mod closure;
mod figures;
mod golden;
mod indices;
mod lemmas;
mod liberal;
mod numerals;
mod order;
mod refusals;
mod rules;
mod scale;
mod substitution;
mod support;
mod table;
mod traps;
