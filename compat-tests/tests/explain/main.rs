//! Tests of `explain`, `trace` and `transform`, and of the classroom notation that they read.

mod actions;
mod ambiguity;
mod answers;
mod commands;
mod manual;
mod notation;
mod properties;
mod scanners;
mod support;
