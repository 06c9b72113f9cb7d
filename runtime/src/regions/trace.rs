//! Two iterations of a loop as one graph, which reads all that it needs before it stores anything.
//!
//! What does not wait for the iteration before is computed for both at once. The rest follows in order,
//! so every operation has the operands that it has in the loop as written.

use super::graphs::{Leaf, Work};
use super::integers::split;
use crate::plan::region::{Cell, Do, Formula, Input, Int, Order, Poly, Statement, Test, is_inline};
use crate::plan::{Graph, Id, Node};

/// The most nodes in an iteration, and parts in an INTEGER expression.
const LARGEST: usize = 240;

pub struct Trace {
    /// It follows the loop only while these hold. They read no interval.
    pub guards: Vec<Test>,
    pub clashes: Vec<Clash>,
    pub work: Work,
    /// The value of every statement, in order.
    pub results: Vec<Id>,
    /// A wide value has two addresses. No two stores overlap.
    pub stores: Vec<(Id, Int, Option<Int>)>,
    pub sets: Vec<(usize, Id)>,
    /// Like the addresses, these are in terms of the variables before the first iteration.
    pub integers: Vec<(usize, Int)>,
    /// The variables that nothing reads but the iteration that assigns them.
    pub temporaries: Vec<usize>,
}

/// A store would touch another access if `a - b` lay strictly between `low` and `high`.
pub struct Clash {
    pub a: Int,
    pub b: Int,
    pub difference: Poly,
    pub low: i64,
    pub high: i64,
    /// The difference is the same all through the loop.
    pub is_steady: bool,
}

/// One iteration, in terms of what there is when it begins.
#[derive(Default)]
struct Iteration {
    /// Which arm it follows where an IF has an ELSE, and whether it has met one.
    takes_else: bool,
    has_choice: bool,
    graph: Graph,
    inputs: Vec<Input>,
    guards: Vec<Test>,
    results: Vec<Id>,
    stores: Vec<(Int, Id)>,
    sets: Vec<(usize, Id)>,
    integers: Vec<(usize, Poly)>,
    /// The variables that every path to here assigns, and the reads of such variables.
    assigned: Vec<usize>,
    reads: Vec<usize>,
}

fn find<K: PartialEq, V: Clone>(pairs: &[(K, V)], key: &K) -> Option<V> {
    pairs.iter().find(|(known, _)| known == key).map(|(_, value)| value.clone())
}

fn put<K: PartialEq, V>(pairs: &mut Vec<(K, V)>, key: K, value: V) {
    pairs.retain(|(known, _)| *known != key);
    pairs.push((key, value));
}

fn substituted(value: &Int, integers: &[(usize, Poly)]) -> Poly {
    Poly::of(value, &|part| if let Int::Variable(number) = part { find(integers, number) } else { None })
}

fn leaves_loop(body: &[Statement]) -> bool {
    matches!(body.last(), Some(Statement::Exit(_) | Statement::Cycle(_)))
}

impl Iteration {
    fn run(&mut self, body: &[Statement]) -> Option<()> {
        for statement in body {
            match statement {
                Statement::Set(number, formula) => {
                    let id = self.add(formula)?;
                    put(&mut self.sets, *number, id);
                    self.assigned.push(*number);
                }
                Statement::Complex(operation) => {
                    let (graph, results) = operation.by_parts()?;
                    let ids = self.add_graph(&graph, &operation.arguments.inputs)?;
                    self.results.extend(operation.roots.iter().chain(&results).map(|&id| ids[id]));
                    for (&number, id) in operation.results.iter().zip(results) {
                        put(&mut self.sets, number, ids[id]);
                        self.assigned.push(number);
                    }
                }
                Statement::Store(Cell::Interval8, address, formula) => {
                    let id = self.add(formula)?;
                    put(&mut self.stores, substituted(address, &self.integers).int(), id);
                }
                Statement::SetInteger(number, value) => {
                    let (value, mut size) = (substituted(value, &self.integers), 0);
                    value.int().walk(&mut |_| size += 1);
                    put(&mut self.integers, *number, Some(value).filter(|_| size <= LARGEST / 8)?);
                }
                Statement::If(test, then, otherwise) if test.is_of_points() => {
                    let is_choice = !(otherwise.is_empty() || leaves_loop(then) || leaves_loop(otherwise));
                    self.has_choice |= is_choice;
                    let is_likely = if is_choice {
                        !self.takes_else
                    } else {
                        leaves_loop(otherwise)
                            || !(leaves_loop(then) || matches!(test, Test::Compare(Order::Eq, ..)))
                    };
                    let mut guard = if is_likely { test.clone() } else { Test::Not(test.clone().into()) };
                    guard.change_integers(&|value| *value = substituted(value, &self.integers).int());
                    self.guards.push(guard);
                    let assigned = self.assigned.len();
                    self.run(if is_likely { then } else { otherwise })?;
                    self.assigned.truncate(assigned);
                }
                _ => return None,
            }
        }
        Some(())
    }

    fn add(&mut self, formula: &Formula) -> Option<Id> {
        let id = self.add_graph(&formula.graph, &formula.inputs)?.pop()?;
        self.results.push(id);
        Some(id)
    }

    /// What each node has become.
    fn add_graph(&mut self, graph: &Graph, inputs: &[Input]) -> Option<Vec<Id>> {
        let mut ids = Vec::new();
        for node in &graph.nodes {
            let id = match node {
                Node::Input(number) => self.read(inputs[*number].clone()),
                Node::Apply(apply) if !is_inline(apply) => return None,
                _ => self.graph.push(node.renumbered(|id| ids[id])),
            };
            ids.push(id);
        }
        Some(ids).filter(|_| self.graph.nodes.len() <= LARGEST)
    }

    fn read(&mut self, mut input: Input) -> Id {
        input.change_integers(&|value| *value = substituted(value, &self.integers).int());
        if let Input::Variable(number) = input {
            self.reads.extend(self.assigned.contains(&number).then_some(number));
        }
        let is_same = |node: &Node| matches!(node, Node::Input(number) if self.inputs[*number] == input);
        self.written(&input).or_else(|| self.graph.nodes.iter().position(is_same)).unwrap_or_else(|| {
            self.inputs.push(input);
            self.graph.push(Node::Input(self.inputs.len() - 1))
        })
    }

    /// What the iteration has put there so far.
    fn written(&self, input: &Input) -> Option<Id> {
        match input {
            Input::Variable(number) => find(&self.sets, number),
            Input::Load(Cell::Interval8, address) => find(&self.stores, address),
            Input::Load(..) | Input::Integer(_) => None,
        }
    }
}

/// The graph of both iterations while it is being made.
#[derive(Default)]
struct Both {
    graph: Graph,
    leaves: Vec<Leaf>,
    is_wide: Vec<bool>,
    /// For each node of an iteration: what it has become in the first and in the second.
    first: Vec<Id>,
    second: Vec<Option<Id>>,
}

impl Both {
    fn push(&mut self, node: Node, is_wide: bool) -> Id {
        self.is_wide.push(is_wide);
        self.graph.push(node)
    }

    fn leaf(&mut self, leaf: Leaf) -> Id {
        let is_wide = matches!(leaf, Leaf::Two(..));
        self.leaves.push(leaf);
        self.push(Node::Input(self.leaves.len() - 1), is_wide)
    }

    fn second(&mut self, id: Id) -> Id {
        let second =
            self.second[id].unwrap_or_else(|| self.leaf(Leaf::Half { of: self.first[id], is_upper: true }));
        *self.second[id].insert(second)
    }

    /// `next` gives an input as the second iteration has it.
    fn of(iteration: &Iteration, next: &dyn Fn(&Input) -> Input) -> Self {
        let (mut both, nodes) = (Self::default(), &iteration.graph.nodes);
        for node in nodes {
            // What is the same in both needs no second half.
            let (id, is_same) = match node {
                Node::Input(number) => {
                    let (now, then) = (iteration.inputs[*number].clone(), next(&iteration.inputs[*number]));
                    match iteration.written(&then) {
                        Some(_) => (both.leaf(Leaf::One(now)), false),
                        None => (both.leaf(Leaf::Two(now.clone(), then.clone())), now == then),
                    }
                }
                _ => {
                    let is_wide = node.arguments().iter().all(|&id| both.is_wide[both.first[id]]);
                    let is_same = node.arguments().iter().all(|&id| both.second[id].is_some());
                    (both.push(node.renumbered(|id| both.first[id]), is_wide), is_same)
                }
            };
            both.first.push(id);
            both.second.push(is_same.then_some(id));
        }
        for (id, node) in nodes.iter().enumerate() {
            both.second[id] = match node {
                _ if both.is_wide[both.first[id]] => continue,
                Node::Input(number) => {
                    iteration.written(&next(&iteration.inputs[*number])).map(|id| both.first[id])
                }
                _ => {
                    node.arguments().iter().for_each(|&id| _ = both.second(id));
                    Some(both.push(node.renumbered(|id| both.second[id].unwrap_or(id)), false))
                }
            };
        }
        both
    }
}

impl Trace {
    /// `reads` counts those of a variable in the whole region. `is_steady` tells what the loop leaves as it is.
    /// There is one through the first arms of the loop's IFs, and one through their ELSEs.
    pub fn all(control: &Do, reads: &dyn Fn(usize) -> usize, is_steady: &dyn Fn(&Int) -> bool) -> Vec<Self> {
        let through = |takes_else: bool| {
            let mut iteration = Iteration { takes_else, ..Iteration::default() };
            iteration.run(&control.body).filter(|()| iteration.has_choice || !takes_else)?;
            Self::of(control, &iteration, reads, is_steady)
        };
        [false, true].into_iter().filter_map(through).collect()
    }

    fn of(
        control: &Do,
        iteration: &Iteration,
        reads: &dyn Fn(usize) -> usize,
        is_steady: &dyn Fn(&Int) -> bool,
    ) -> Option<Self> {
        let operations = iteration.graph.nodes.iter().filter(|node| matches!(node, Node::Apply(_))).count();
        let mut after = iteration.integers.clone();
        after.push((control.variable, substituted(&control.step, &[]) + Int::Variable(control.variable)));
        let advance = |value: &mut Int| *value = substituted(value, &after).int();
        let mut both = Both::of(iteration, &|input| {
            let mut next = input.clone();
            next.change_integers(&advance);
            next
        });

        let later: Vec<_> =
            iteration.stores.iter().map(|(address, _)| substituted(address, &after).int()).collect();
        let mut stores = Vec::new();
        for ((address, id), next) in iteration.stores.iter().zip(&later) {
            let (first, is_kept) = (both.first[*id], !later.contains(address));
            if is_kept && both.is_wide[first] {
                stores.push((first, address.clone(), Some(next.clone())));
            } else {
                stores.extend(is_kept.then(|| (first, address.clone(), None)));
                stores.push((both.second(*id), next.clone(), None));
            }
        }
        let is_temporary =
            |&number: &usize| iteration.reads.iter().filter(|&&read| read == number).count() == reads(number);
        let temporaries: Vec<_> =
            iteration.sets.iter().map(|&(number, _)| number).filter(is_temporary).collect();
        let mut sets = Vec::new();
        for &(number, id) in iteration.sets.iter().filter(|(number, _)| !temporaries.contains(number)) {
            let of = both.second(id);
            // Its value may still lie in a variable that another of these assigns.
            let is_variable = matches!(both.graph.nodes[of], Node::Input(leaf) if matches!(both.leaves[leaf], Leaf::One(_)));
            sets.push((number, if is_variable { both.leaf(Leaf::Half { of, is_upper: false }) } else { of }));
        }
        let seconds = iteration.results.iter().filter_map(|&id| both.second[id]);
        let results = iteration.results.iter().map(|&id| both.first[id]).chain(seconds).collect();

        let mut guards = [iteration.guards.clone(), iteration.guards.clone()].concat();
        guards[iteration.guards.len()..].iter_mut().for_each(|guard| guard.change_integers(&advance));
        let integers = iteration
            .integers
            .iter()
            .map(|(number, value)| (*number, substituted(&value.int(), &after).int()));
        let mut clashes = clashes(&stores, &both.leaves, is_steady)?;
        clashes.retain(|_| !control.is_independent);
        let repays =
            operations > 0 && clashes.iter().filter(|clash| !clash.is_steady).count() <= 2 * operations;
        let work = Work { nodes: both.graph.nodes.leak(), leaves: both.leaves, is_wide: both.is_wide };
        repays.then(|| Self {
            guards,
            clashes,
            work,
            results,
            stores,
            sets,
            integers: integers.collect(),
            temporaries,
        })
    }
}

/// `None` if some accesses certainly overlap in a way that the trace does not follow.
fn clashes(
    stores: &[(Id, Int, Option<Int>)],
    leaves: &[Leaf],
    is_steady: &dyn Fn(&Int) -> bool,
) -> Option<Vec<Clash>> {
    let stored: Vec<_> =
        stores.iter().flat_map(|(_, first, second)| [first].into_iter().chain(second)).collect();
    let inputs = leaves.iter().flat_map(|leaf| match leaf {
        Leaf::One(input) => vec![input],
        Leaf::Two(first, second) => vec![first, second],
        Leaf::Half { .. } => Vec::new(),
    });
    let loaded = inputs.filter_map(|input| {
        if let Input::Load(cell, address) = input { Some((address, Some(*cell))) } else { None }
    });
    let mut clashes = Vec::<Clash>::new();
    for (at, store) in stored.iter().enumerate() {
        for (other, cell) in stored[..at].iter().map(|&store| (store, None)).chain(loaded.clone()) {
            let ((a, start), (b, other_start)) = (split(store), split(other));
            let difference = substituted(a, &[]) - substituted(b, &[]);
            let meeting = i64::from(other_start) - i64::from(start);
            let (low, high) = (meeting - 16, meeting + cell.map_or(16, Cell::bytes));
            if let Some(n) = difference.constant() {
                // A load that the trace still has comes before the store.
                let is_harmless = n <= low || n >= high || (n == meeting && cell == Some(Cell::Interval8));
                is_harmless.then_some(())?;
                continue;
            }
            // Before the loop there is time to be exact.
            let is_steady = is_steady(&difference.int());
            let joins = |known: &&mut Clash| {
                known.difference == difference && (!is_steady || (low < known.high && known.low < high))
            };
            match clashes.iter_mut().find(joins) {
                Some(known) => (known.low, known.high) = (known.low.min(low), known.high.max(high)),
                None => clashes.push(Clash { a: a.clone(), b: b.clone(), difference, low, high, is_steady }),
            }
        }
    }
    Some(clashes)
        .filter(|clashes| clashes.iter().all(|clash| clash.low.abs().max(clash.high.abs()) < 1 << 29))
}
