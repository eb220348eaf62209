//! Tests of `explain`, `trace` and `transform`, and of the classroom notation that they read.

mod actions;
mod ambiguity;
mod answers;
mod automata;
mod commands;
mod language;
mod manual;
mod notation;
mod properties;
mod scanners;
mod steps;
mod support;
