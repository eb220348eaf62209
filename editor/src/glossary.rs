//! What each directive, option and classic word means, in a sentence or two.
//!
//! `glossary.txt` has a section for each tool and topic. A line is `name, other spellings :: meaning`,
//! and for a variable may go on with `:: its values`.

use crate::Tool;

#[derive(Clone, Copy, Debug)]
pub enum Topic {
    Directive,
    /// Of `%define`.
    Variable,
    /// A built-in `%rule`.
    Rule,
    Option,
    /// In an action.
    Word,
}

pub struct Entry {
    names: &'static str,
    /// In Markdown.
    pub meaning: &'static str,
    pub values: &'static str,
}

impl Entry {
    pub fn name(&self) -> &'static str {
        self.names.split(", ").next().unwrap_or_default()
    }
}

pub fn entries(tool: Tool, topic: Topic) -> impl Iterator<Item = Entry> {
    let heading = format!("[{tool:?} {topic:?}]").to_lowercase();
    let lines = include_str!("glossary.txt").lines().skip_while(move |line| *line != heading);
    lines.skip(1).map_while(|line| {
        let mut parts = line.split(" :: ");
        Some(Entry {
            names: parts.next()?,
            meaning: parts.next()?,
            values: parts.next().unwrap_or(""),
        })
    })
}

pub fn find(tool: Tool, topic: Topic, name: &str) -> Option<Entry> {
    let name = match topic {
        Topic::Directive | Topic::Option => name.to_ascii_lowercase().replace('_', "-"),
        _ => name.to_owned(),
    };
    entries(tool, topic).find(|entry| entry.names.split(", ").any(|known| known == name))
}
