//! Input to a section with a vector subscript, which no procedure may define. It is read element by element.

use super::walk::{Walk, bounds};
use crate::emit::{Action, Code};
use crate::lower::Lowerer;
use crate::semantics::tree::{Node, NodeKind, Part, Subscript};
use crate::source::{Source, Span};

fn is_vector(subscript: &Subscript) -> bool {
    matches!(subscript, Subscript::Index(index) if index.rank == Some(1))
}

/// The subscripts of a designator among which is a vector.
pub fn vector_part(item: &Node) -> Option<&[Subscript]> {
    let NodeKind::Variable(_, parts) = &item.kind else { return None };
    parts.iter().find_map(|part| match part {
        Part::Subscripts(subscripts) if subscripts.iter().any(is_vector) => Some(&**subscripts),
        _ => None,
    })
}

/// The outermost brackets in `designator` around the byte `inside`.
fn brackets_around(source: &Source, designator: Span, inside: u32) -> Span {
    let (mut depth, mut opening, mut at) = (0, designator.start, designator.start);
    while at < designator.end {
        match source.text[at as usize] {
            b'\'' | b'"' => at = source.string_end(at).unwrap_or(designator.end) - 1,
            b'(' if depth == 0 => (depth, opening) = (1, at),
            b'(' => depth += 1,
            b')' if depth == 1 && at > inside => break,
            b')' => depth -= 1,
            _ => {}
        }
        at += 1;
    }
    Span::new(opening, at + 1)
}

impl<'a> Lowerer<'a> {
    pub(super) fn scattered(
        &mut self,
        walk: &mut Walk,
        item: &'a Node,
        subscripts: &'a [Subscript],
    ) -> Vec<Action> {
        self.name_vectors(walk, item, subscripts, Vec::new())
    }

    /// `named` has an entry for each subscript so far: the name of its value if it is a vector.
    fn name_vectors(
        &mut self,
        walk: &mut Walk,
        item: &'a Node,
        subscripts: &'a [Subscript],
        mut named: Vec<Option<Code>>,
    ) -> Vec<Action> {
        match subscripts.get(named.len()) {
            None => self.elements(walk, item, subscripts, &named),
            Some(subscript @ Subscript::Index(vector)) if is_vector(subscript) => {
                let selector = self.expr(vector);
                self.associated(walk, selector, |this, walk, name| {
                    named.push(Some(name));
                    this.name_vectors(walk, item, subscripts, named)
                })
            }
            Some(_) => {
                named.push(None);
                self.name_vectors(walk, item, subscripts, named)
            }
        }
    }

    fn elements(
        &mut self,
        walk: &mut Walk,
        item: &'a Node,
        subscripts: &'a [Subscript],
        named: &[Option<Code>],
    ) -> Vec<Action> {
        let start = |subscript: &Subscript| {
            if let Subscript::Index(index) = subscript { Some(index.span.start) } else { None }
        };
        let brackets =
            brackets_around(self.source, item.span, subscripts.iter().find_map(start).unwrap_or_default());
        let (array, rest) =
            (Span::new(item.span.start, brackets.start), Span::new(brackets.end, item.span.end));
        let [array, rest] = [array, rest].map(|span| {
            let mut changes = Vec::new();
            item.children(&mut |child| {
                changes.extend(span.contains(child.span).then(|| (child.span, self.expr(child))))
            });
            Code::spliced(span, changes)
        });
        let mut ranges = Vec::new();
        for (dimension, (subscript, vector)) in subscripts.iter().zip(named).enumerate() {
            match (subscript, vector) {
                (_, Some(vector)) => ranges.push(bounds(vector, 0).into()),
                (Subscript::Range(given), _) => {
                    let defaults = bounds(&array, dimension).map(Some).into_iter().chain([None]);
                    ranges.push(
                        given
                            .iter()
                            .zip(defaults)
                            .filter_map(|(given, default)| {
                                given.as_ref().map(|node| self.expr(node)).or(default)
                            })
                            .collect(),
                    );
                }
                (Subscript::Index(_), None) => {}
            }
        }
        self.loops_over(walk, ranges, |this, walk, indices| {
            let mut indices = indices.into_iter();
            let subscript = |(subscript, vector): (&'a Subscript, &Option<Code>)| match (subscript, vector) {
                (_, Some(vector)) => Some(vector.clone().apply(indices.next())),
                (Subscript::Range(_), _) => indices.next(),
                (Subscript::Index(index), None) => Some(this.expr(index)),
            };
            let element = array.apply(subscripts.iter().zip(named).filter_map(subscript));
            this.object(walk, Code::Sequence(vec![element, rest]), item.ty, 0)
        })
    }
}
