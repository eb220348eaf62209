//! GLR parsers: against the Earley parser, against bison, and feature by feature.

mod features;
mod forests;
mod random;
mod traces;
mod twins;
