//! `X?`, `X*`, `X+`, `%rule` and `%inline`.

mod language;
mod messages;
mod values;
