//! Makes the nodes of calls, and arranges their operands.

use fortival_runtime::table;

use crate::semantics::standard::Standard;
use crate::semantics::tree::{Argument, Call, Callee, Node, NodeKind};
use crate::semantics::types::{Rank, Type};
use crate::source::Span;

pub(super) fn call_node(
    span: Span,
    (ty, rank): (Type, Rank),
    callee: Callee,
    object: Option<Node>,
    arguments: Vec<Argument>,
) -> Node {
    Node { span, ty, rank, kind: NodeKind::Call(Call { callee, object, arguments }.into()) }
}

pub(super) fn take(arguments: &mut Vec<Argument>, keyword: &str) -> Option<Node> {
    let position = arguments.iter().position(|argument| argument.keyword.as_deref() == Some(keyword))?;
    Some(arguments.remove(position).value)
}

/// The table's entry of that name.
pub(super) fn entry(name: &str) -> Option<&'static table::Entry> {
    use std::sync::LazyLock;
    static BY_NAME: LazyLock<rustc_hash::FxHashMap<&str, &table::Entry>> =
        LazyLock::new(|| table::ENTRIES.iter().map(|entry| (entry.name, entry)).collect());
    BY_NAME.get(name).copied()
}

pub(super) fn in_order(standard: &Standard, arguments: Vec<Argument>) -> Vec<Node> {
    sorted(standard.keywords(), arguments)
}

/// Joins one or more operands as a balanced tree, since a chain of them could outgrow the stack.
pub(super) fn in_pairs(mut operands: Vec<Node>, join: &mut dyn FnMut(Vec<Node>) -> Node) -> Node {
    if operands.len() == 1 {
        return operands.remove(0);
    }
    let second = operands.split_off(operands.len().div_ceil(2));
    let pair = vec![in_pairs(operands, join), in_pairs(second, join)];
    join(pair)
}

/// The values in the order of the keywords, and then any others.
pub(super) fn sorted(
    keywords: impl Iterator<Item = &'static str>,
    mut arguments: Vec<Argument>,
) -> Vec<Node> {
    let keywords: Vec<_> = keywords.collect();
    arguments.sort_by_key(|argument| {
        keywords
            .iter()
            .position(|&keyword| argument.keyword.as_deref() == Some(keyword))
            .unwrap_or(usize::MAX)
    });
    arguments.into_iter().map(|argument| argument.value).collect()
}
