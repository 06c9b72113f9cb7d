//! From the text of a region to its statements.

use super::tree::*;
use crate::plan::graph::{Id, Node};
use crate::plan::reader::Reader;
use crate::table;

/// No plan has more variables or operands of one kind.
const MOST: usize = 1000;

impl Region {
    /// `None` if the text is no region.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (mut reader, mut statements) = (Reader::new(text)?, Vec::new());
        while !reader.is_done() {
            statements.push(statement(&mut reader, 0)?);
        }
        Some(Self { statements })
    }
}

/// The number of a name like `x1`, counted from 0.
fn numbered(name: &str, letter: char) -> Option<usize> {
    name.strip_prefix(letter)?.parse::<usize>().ok()?.checked_sub(1).filter(|&number| number < MOST)
}

fn cell(name: &str) -> Option<Cell> {
    CELLS.iter().find(|(known, _)| *known == name).map(|&(_, cell)| cell)
}

fn bytes(name: &str) -> Option<u8> {
    name.strip_prefix('i')?.parse().ok().filter(|bytes| [1, 2, 4, 8].contains(bytes))
}

fn block(reader: &mut Reader, loops: usize) -> Option<Vec<Statement>> {
    let mut body = Vec::new();
    reader.expect("{")?;
    while !reader.takes("}") {
        body.push(reader.nested(|reader| statement(reader, loops))?);
    }
    Some(body)
}

/// `loops` are open around it.
fn statement(reader: &mut Reader, loops: usize) -> Option<Statement> {
    let count =
        |reader: &mut Reader, limit| usize::try_from(reader.integer()?).ok().filter(|&count| count < limit);
    let simple = match reader.name()? {
        word @ ("do" | "each") => {
            let variable = numbered(reader.name()?, 'k')?;
            let [start, end, step] = list(reader, "=")?.try_into().ok()?;
            let body = block(reader, loops + 1)?;
            return Some(Statement::Do(Do {
                variable,
                start,
                end,
                step,
                is_independent: word == "each",
                body,
            }));
        }
        "loop" => return Some(Statement::Loop(block(reader, loops + 1)?)),
        "if" => {
            let (test, then) = (test(reader)?, block(reader, loops)?);
            let otherwise = if reader.takes("else") { block(reader, loops)? } else { Vec::new() };
            return Some(Statement::If(test, then, otherwise));
        }
        "exit" => Statement::Exit(count(reader, loops)?),
        "cycle" => Statement::Cycle(count(reader, loops)?),
        "require" => Statement::Require(test(reader)?),
        "room" => Statement::Room(count(reader, 1 << 16)?),
        name => assignment(reader, name)?,
    };
    reader.takes(";").then_some(simple)
}

fn assignment(reader: &mut Reader, name: &str) -> Option<Statement> {
    let address = if reader.sees("[") { Some(address(reader)?) } else { None };
    let second = if reader.takes(",") { Some(numbered(reader.name()?, 'x')?) } else { None };
    reader.expect("=")?;
    if second.is_some() || reader.sees("complex") {
        return complex(reader, [numbered(name, 'x')?].into_iter().chain(second).collect());
    }
    Some(match (address, numbered(name, 'x')) {
        (Some(address), _) if let Some(bytes) = bytes(name) => {
            Statement::StoreInteger(bytes, address, int(reader)?)
        }
        (Some(address), _) if name == "r" => Statement::StoreReal(address, real(reader)?),
        (Some(address), _) => {
            let cell = cell(name).filter(|cell| matches!(cell, Cell::Interval8 | Cell::Interval4))?;
            Statement::Store(cell, address, formula(reader)?)
        }
        (None, Some(variable)) => {
            match [("sum", 3), ("dot", 5)].into_iter().find(|(word, _)| reader.takes(word)) {
                Some((_, count)) => Statement::Reduce(
                    variable,
                    list(reader, "(").filter(|list| list.len() == count && reader.takes(")"))?,
                ),
                None => Statement::Set(variable, formula(reader)?),
            }
        }
        (None, None) => Statement::SetInteger(numbered(name, 'k')?, int(reader)?),
    })
}

fn complex(reader: &mut Reader, results: Vec<usize>) -> Option<Statement> {
    reader.expect("complex")?;
    let (entry, mut arguments, mut roots) =
        (table::find_complex(reader.name()?)?, Formula::default(), Vec::new());
    while reader.takes(if roots.is_empty() { "(" } else { "," }) {
        roots.push(expression(reader, &mut arguments)?);
    }
    let is_fit = reader.takes(")")
        && Complex::widths(entry) == Some((roots.len(), results.len()))
        && results.iter().all(|&result| !arguments.inputs.contains(&Input::Variable(result)));
    is_fit.then_some(Statement::Complex(Complex { entry, arguments, roots, results }))
}

fn formula(reader: &mut Reader) -> Option<Formula> {
    let mut formula = Formula::default();
    expression(reader, &mut formula).map(|_| formula)
}

/// An input that comes again keeps its node.
fn expression(reader: &mut Reader, Formula { graph, inputs }: &mut Formula) -> Option<Id> {
    reader.expression(graph, &mut |reader, name, graph| {
        let input = match cell(name) {
            Some(cell) => Input::Load(cell, address(reader)?),
            None if name == "int" => Input::Integer(list(reader, "(").filter(|_| reader.takes(")"))?.pop()?),
            None => Input::Variable(numbered(name, 'x')?),
        };
        let is_same = |node: &Node| matches!(node, Node::Input(number) if inputs[*number] == input);
        graph.nodes.iter().position(is_same).or_else(|| {
            inputs.push(input);
            Some(graph.push(Node::Input(inputs.len() - 1)))
        })
    })
}

fn test(reader: &mut Reader) -> Option<Test> {
    let chain = |reader: &mut Reader,
                 symbol,
                 read: &dyn Fn(&mut Reader) -> Option<Test>,
                 join: fn(Vec<Test>) -> Test| {
        let mut tests = vec![read(reader)?];
        while reader.takes(symbol) {
            tests.push(read(reader)?);
        }
        if tests.len() == 1 { tests.pop() } else { Some(join(tests)) }
    };
    chain(reader, "|", &|reader| chain(reader, "&", &simple_test, Test::All), Test::Any)
}

fn simple_test(reader: &mut Reader) -> Option<Test> {
    if reader.takes("!") {
        Some(Test::Not(reader.nested(simple_test)?.into()))
    } else if reader.takes("{") {
        reader.nested(test).filter(|_| reader.takes("}"))
    } else if reader.takes("?") {
        formula(reader).map(Test::Holds)
    } else if reader.takes("#") {
        let left = real(reader)?;
        Some(Test::CompareReals(order(reader)?, left, real(reader)?))
    } else {
        let left = int(reader)?;
        Some(Test::Compare(order(reader)?, left, int(reader)?))
    }
}

fn order(reader: &mut Reader) -> Option<Order> {
    ORDERS.into_iter().find(|(symbol, _)| reader.takes(symbol)).map(|(_, order)| order)
}

fn real(reader: &mut Reader) -> Option<Real> {
    let Some(name) = reader.name() else {
        let [Node::Constant(x)] = formula(reader)?.graph.nodes[..] else { return None };
        return Some(Real::Constant(x.hi));
    };
    if let Some(cell @ (Cell::Real8 | Cell::Real4)) = cell(name) {
        return Some(Real::Load(cell, address(reader)?));
    }
    reader.expect("(")?;
    let value = match name {
        "abs" => Real::Abs(reader.nested(real)?.into()),
        _ => Real::Measure(
            table::find(name).filter(|_| MEASURES.contains(&name))?,
            numbered(reader.name()?, 'x')?,
        ),
    };
    reader.takes(")").then_some(value)
}

fn address(reader: &mut Reader) -> Option<Int> {
    reader.expect("[")?;
    int(reader).filter(|_| reader.takes("]"))
}

fn list(reader: &mut Reader, opening: &str) -> Option<Vec<Int>> {
    reader.expect(opening)?;
    let mut list = vec![int(reader)?];
    while reader.takes(",") {
        list.push(int(reader)?);
    }
    Some(list)
}

fn int(reader: &mut Reader) -> Option<Int> {
    let chain =
        |reader: &mut Reader, symbols: [(&str, Arithmetic); 2], read: &dyn Fn(&mut Reader) -> Option<Int>| {
            let mut value = read(reader)?;
            while let Some((_, operation)) = symbols.into_iter().find(|(symbol, _)| reader.takes(symbol)) {
                value = Int::binary(operation, value, read(reader)?);
            }
            Some(value)
        };
    let term = |reader: &mut Reader| {
        chain(reader, [("*", Arithmetic::Mul), ("/", Arithmetic::Div)], &|reader| reader.nested(primary))
    };
    chain(reader, [("+", Arithmetic::Add), ("-", Arithmetic::Sub)], &term)
}

fn primary(reader: &mut Reader) -> Option<Int> {
    if reader.takes("(") {
        return int(reader).filter(|_| reader.takes(")"));
    }
    let Some(name) = reader.name() else { return reader.integer().map(Int::Constant) };
    if let Some(bytes) = bytes(name) {
        return Some(Int::Load(bytes, address(reader)?.into()));
    }
    if !reader.sees("(") {
        return numbered(name, 'k').map(Int::Variable).or_else(|| operand(name).map(Int::Operand));
    }
    let [a, b] = list(reader, "(").filter(|_| reader.takes(")"))?.try_into().ok()?;
    match (name, b) {
        ("wrap", Int::Constant(bytes @ (1 | 2 | 4))) => Some(Int::Wrap(bytes as u8, a.into())),
        (_, b) => Some(Int::binary(FUNCTIONS.iter().find(|(known, _)| *known == name)?.1, a, b)),
    }
}

fn operand(name: &str) -> Option<Operand> {
    let (array, dimension) = name.split_once('_').unzip();
    let of_group = |group: Group| {
        let number = numbered(array.unwrap_or(name), group.letter())?;
        let Some(dimension) = dimension else { return Some(Operand::Address(group, number)) };
        let dimension =
            dimension.parse::<usize>().ok()?.checked_sub(1).filter(|&dimension| dimension < 15)?;
        group.has_descriptor().then_some(Operand::Stride(group, number, dimension))
    };
    (name == "m")
        .then_some(Operand::Room)
        .or(numbered(name, 'n').map(Operand::Given))
        .or_else(|| Group::ALL.into_iter().find_map(of_group))
}
