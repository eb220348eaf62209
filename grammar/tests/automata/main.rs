//! Tests of what is built on the LR automaton without compiling a parser: the stronger tables,
//! recovery, and the explanations of conflicts.

mod conflict_messages;
mod examples;
mod grammars;
mod lr_types;
mod recovery;
