//! The text of plans, and the tape that runs sharpened ones.

use fortival_runtime::Interval;
use fortival_runtime::plan::{Apply, Graph, Node, Script};
use fortival_runtime::sharpen::{Evaluator, Plan};
use fortival_runtime::table::{self, Type};

use crate::support::caller::in_mode;
use crate::support::draw::{Draw, cases};
use crate::support::*;

fn read(text: &str) -> Option<Script> {
    Script::read(text.as_bytes(), |name| name.strip_prefix('v')?.parse::<usize>().ok()?.checked_sub(1))
}

/// With the value of its last node by the plain definitions.
fn random_graph(draw: &mut Draw, inputs: &[Interval], length: usize) -> (Graph, Interval) {
    let mut graph = Graph { nodes: (0..inputs.len()).map(Node::Input).collect() };
    let mut values = inputs.to_vec();
    for _ in 0..length {
        let name = draw.pick(&["add", "add", "sub", "mul", "div", "neg", "pown", "atan", "ch", "scale", ""]);
        let Some(entry) = table::find(name) else {
            let (whole, number) = (f64::from(draw.0.i8(..)), draw.number());
            let choices = [point(whole), point(number), draw.interval()];
            values.push(draw.pick(&choices));
            graph.push(Node::Constant(values[values.len() - 1]));
            continue;
        };
        let count = entry.params.iter().filter(|param| param.ty == Type::Interval).count();
        let mut ids = vec![values.len() - 1, draw.0.usize(..values.len())];
        ids.truncate(count);
        draw.0.shuffle(&mut ids);
        let integer = (count < entry.params.len()).then(|| draw.0.i64(-2..4));
        values.push(plain_with(name, &ids.iter().map(|&id| values[id]).collect::<Vec<_>>(), integer).0);
        graph.push(Node::Apply(Apply::new(entry, &ids, integer).unwrap()));
    }
    (graph, values[values.len() - 1])
}

#[test]
fn a_graph_keeps_its_value_through_its_text_and_fusion() {
    let mut draw = Draw::new(91);
    for mode in cases(1500) {
        let (inputs, length) = ([draw.tame(), draw.tame()], draw.0.usize(..60) >> draw.0.u8(..4));
        let (graph, expected) = random_graph(&mut draw, &inputs, length);
        let text = graph.script(&[(String::new(), graph.nodes.len() - 1)], &|n| format!("v{}", n + 1));
        let script = in_mode(mode, || read(&text)).0.expect(&text);
        assert_eq!(bits(script.evaluate(&inputs).0), bits(expected), "{text}");
        assert_eq!(bits(script.fused().evaluate(&inputs).0), bits(expected), "{text}");
    }
}

#[test]
fn shared_and_deep_parts_get_names() {
    let rewritten = |text: &str| {
        let script = read(text).unwrap();
        script.graph.script(&[(String::new(), script.result())], &|n| format!("v{}", n + 1))
    };
    assert_eq!(rewritten("a = (v1*v2); b = -2; exp(a) + a*b/<0.5>"), "t1 = v1*v2; exp(t1) + t1*-2/<0.5>");
    let deep = rewritten(&format!("a = v1; {}a", "a = sin(a); ".repeat(2000)));
    assert_eq!(read(&deep).unwrap().graph.nodes.len(), 2001);
}

#[test]
fn other_text_is_refused() {
    for text in
        ["", "v1 v2 mul", "v1 neg", "v1 to4", "v1 pown:2", "v1;", "t1", "t = t", "exp(v1, v2)", "mid(v1)"]
    {
        assert!(read(text).is_none(), "{text}");
    }
    for text in
        ["1 2 2; 0,2; pown:0,2 sub:1,0", "plain = v1", "form = v1*v1; plain = v2", "plain = v25; form = 1"]
    {
        assert!(Plan::parse(text.as_bytes()).is_none(), "{text}");
    }
}

#[test]
fn each_step_of_a_sharpened_plan_is_the_plain_operation() {
    let mut texts: Vec<_> = (2..=33).map(|n| format!("v1**{n}")).collect();
    let others = "v1 + v2;v1 - v2;v1*v2;v1*v2 + v3;v1*v2 + v3*v1;v1*<0.1>;3*v1 + v2;-3*v1;v1/v2;-v1;abs(v1);v1*v2*v3 - v1*v3";
    texts.extend(others.split(';').chain(["is(v1, v2)", "sqrt(v1)*v2", "v1*<1,inf>"]).map(String::from));
    texts.extend(["exp", "log", "sin", "cos"].map(|name| format!("{name}(v1)")));
    on_each_backend(|| {
        let mut draw = Draw::new(92);
        for text in &texts {
            let plan = Plan::parse(format!("plain = {text}; form = plain").as_bytes()).unwrap();
            let (script, mut evaluator) = (read(text).unwrap(), Evaluator::new(plan));
            for mode in cases(800) {
                let inputs = [(); 3].map(|()| if draw.0.bool() { draw.tame() } else { draw.stored() });
                let ((result, signals), expected) =
                    (in_mode(mode, || evaluator.evaluate(&inputs)).0, script.evaluate(&inputs));
                assert_eq!((bits(result), signals), (bits(expected.0), expected.1), "{text} of {inputs:?}");
            }
        }
    });
}
