//! A generated file, with the parts of it that came from a spec.

use std::ops::Range;

use crate::Span;

/// A generated Rust file.
#[derive(Clone, Debug, Default)]
pub struct Generated {
    pub text: String,
    /// In the order of `text`, without overlap.
    pub origins: Vec<Origin>,
}

impl Generated {
    /// The part of a spec that `range` of the text stands for, if any does.
    pub fn in_spec(&self, range: Range<usize>) -> Option<Span> {
        let first = self.origins.partition_point(|origin| origin.generated.end <= range.start);
        let overlapping = self.origins[first..]
            .iter()
            .take_while(|origin| origin.generated.start < range.end.max(range.start + 1));
        let part = |origin: &Origin| {
            let offset = |at: usize| {
                origin.spec.start + at.clamp(origin.generated.start, origin.generated.end)
                    - origin.generated.start
            };
            if origin.verbatim {
                Span::new(offset(range.start), offset(range.end))
            } else {
                origin.spec
            }
        };
        // A range that starts in the generator's own code only happens to contain some of the spec's.
        let starts_inside = self.origins.get(first)?.generated.start <= range.start;
        overlapping.map(part).reduce(Span::to).filter(|_| starts_inside)
    }

    /// Inserts text that stands for nothing in a spec.
    pub fn insert(&mut self, at: usize, text: &str) {
        self.text.insert_str(at, text);
        let mut later = self.origins.partition_point(|origin| origin.generated.start < at);
        if let Some(split) =
            later.checked_sub(1).filter(|&index| self.origins[index].generated.end > at)
        {
            let mut second = self.origins[split].clone();
            if second.verbatim {
                second.spec.start += at - second.generated.start;
                self.origins[split].spec.end = second.spec.start;
            }
            (self.origins[split].generated.end, second.generated.start) = (at, at);
            self.origins.insert(later, second);
            later = split + 1;
        }
        for Origin { generated, .. } in &mut self.origins[later..] {
            *generated = generated.start + text.len()..generated.end + text.len();
        }
    }
}

/// A piece of generated text that stands for a piece of a spec.
#[derive(Clone, Debug)]
pub struct Origin {
    pub generated: Range<usize>,
    pub spec: Span,
    /// Whether the text is a copy, so that positions inside it carry over.
    pub verbatim: bool,
}
