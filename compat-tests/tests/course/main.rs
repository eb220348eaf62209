//! The parts of the course that need a compiler or a browser.

mod descent;
mod graphviz;
mod page;
