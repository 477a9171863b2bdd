//! Paths on random networks, against two things that share no code with them: the operators' definitions, worked on
//! tables of lengths, and the same relation written as node-based rules.

use std::collections::BTreeSet;
use std::fmt::{self, Write};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use semnet::{Budget, KnowledgeBase, Sources};

const NODES: usize = 5;
/// `r` is never defined. `s` may be defined from `r` and itself, and `t` from all three.
const LABELS: [&str; 3] = ["r", "s", "t"];

#[derive(Clone, Debug)]
enum Path {
    Arc(usize),
    Unary(&'static str, Box<Path>),
    Binary(&'static str, Box<Path>, Box<Path>),
    Domain(Box<Path>, usize, Box<Path>),
    Range(Box<Path>, Box<Path>, usize),
}

impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Arc(label) => f.write_str(LABELS[*label]),
            Self::Unary(operator, p) => write!(f, "({operator} {p})"),
            Self::Binary(operator, p, q) => write!(f, "({operator} {p} {q})"),
            Self::Domain(q, z, p) => write!(f, "(domain-restrict ({q} n{z}) {p})"),
            Self::Range(p, q, z) => write!(f, "(range-restrict {p} ({q} n{z}))"),
        }
    }
}

/// For each pair of nodes, the length of the shortest path between them.
type Lengths = [[Option<u32>; NODES]; NODES];

fn table(cell: impl Fn(usize, usize) -> Option<u32>) -> Lengths {
    std::array::from_fn(|x| std::array::from_fn(|y| cell(x, y)))
}

fn union(p: &Lengths, q: &Lengths) -> Lengths {
    table(|x, y| p[x][y].into_iter().chain(q[x][y]).min())
}

fn compose(p: &Lengths, q: &Lengths) -> Lengths {
    table(|x, y| (0..NODES).filter_map(|z| Some(p[x][z]? + q[z][y]?)).min())
}

/// What each label means, and what it means under an exception or a complement.
#[derive(Clone, Copy)]
struct Meanings {
    plain: [Lengths; 3],
    negated: [Lengths; 3],
    has_length: [bool; 3],
    negated_has_length: [bool; 3],
}

impl Meanings {
    fn under_negation(&self) -> Self {
        Self { plain: self.negated, has_length: self.negated_has_length, ..*self }
    }

    fn has_length(&self, path: &Path) -> bool {
        match path {
            Path::Arc(label) => self.has_length[*label],
            Path::Unary("not", _) => false,
            Path::Binary("exception", ..) => true,
            Path::Binary("relative-complement", p, _)
            | Path::Unary(_, p)
            | Path::Domain(.., p)
            | Path::Range(p, ..) => self.has_length(p),
            Path::Binary("and", p, q) => self.has_length(p) || self.has_length(q),
            Path::Binary(_, p, q) => self.has_length(p) && self.has_length(q),
        }
    }

    /// The path's table, unless an exception has an operand without a length.
    fn of(&self, path: &Path) -> Option<Lengths> {
        let negated = self.under_negation();
        Some(match path {
            Path::Arc(label) => self.plain[*label],
            Path::Unary("not", p) => negated.of(p).map(|p| table(|x, y| p[x][y].is_none().then_some(0)))?,
            Path::Unary(operator, p) => {
                let p = self.of(p)?;
                let plus = (0..NODES).fold(p, |so_far, _| union(&so_far, &compose(&so_far, &p)));
                match *operator {
                    "converse" => table(|x, y| p[y][x]),
                    "kplus" => plus,
                    "kstar" => union(&plus, &table(|x, y| (x == y).then_some(0))),
                    _ => table(|x, y| p[x][y].filter(|_| x != y)),
                }
            }
            Path::Binary("exception", p, q) => {
                let (p, q) =
                    (negated.has_length(p) && negated.has_length(q)).then_some((negated.of(p)?, negated.of(q)?))?;
                table(|x, y| p[x][y].filter(|&own| q[x][y].is_none_or(|rival| own < rival)))
            }
            Path::Binary("relative-complement", p, q) => {
                let (p, q) = (self.of(p)?, negated.of(q)?);
                table(|x, y| p[x][y].filter(|_| q[x][y].is_none()))
            }
            Path::Binary("and", p, q) => {
                let (measured, p, q) = ((self.has_length(p), self.has_length(q)), self.of(p)?, self.of(q)?);
                table(|x, y| match (measured, p[x][y]?, q[x][y]?) {
                    ((true, false), length, _) | ((false, true), _, length) => Some(length),
                    (_, a, b) => Some(a.min(b)),
                })
            }
            Path::Binary("or", p, q) => union(&self.of(p)?, &self.of(q)?),
            Path::Binary(_, p, q) => compose(&self.of(p)?, &self.of(q)?),
            Path::Domain(q, z, p) => self.of(p).zip(self.of(q)).map(|(p, q)| table(|x, y| q[x][*z].and(p[x][y])))?,
            Path::Range(p, q, z) => self.of(p).zip(self.of(q)).map(|(p, q)| table(|x, y| q[y][*z].and(p[x][y])))?,
        })
    }

    fn of_arcs(arcs: &[Arc]) -> Self {
        let has = |label, x, y| arcs.iter().any(|arc| (arc.0, arc.1, arc.2) == (label, x, y));
        let plain = std::array::from_fn(|label| table(|x, y| has(label, x, y).then_some(1)));
        Self { plain, negated: plain, has_length: [true; 3], negated_has_length: [true; 3] }
    }

    /// Takes the label to the least fixed point of its rules.
    fn define(&mut self, label: usize, rules: &[Path]) -> Option<()> {
        self.has_length[label] = rules.iter().all(|rule| self.has_length(rule));
        loop {
            let before = self.plain[label];
            self.plain[label] = rules.iter().try_fold(before, |all, rule| Some(union(&all, &self.of(rule)?)))?;
            if self.plain[label] == before {
                (self.negated, self.negated_has_length) = (self.plain, self.has_length);
                return Some(());
            }
        }
    }
}

/// A label, two nodes, and whether a node-based rule concludes the arc instead of the text stating it.
type Arc = (usize, usize, usize, bool);

fn arcs() -> impl Strategy<Value = Vec<Arc>> {
    let derives = any::<bool>();
    let all = prop::collection::vec((0..3_usize, 0..NODES, 0..NODES, any::<bool>()), 4..16);
    (all, derives).prop_map(|(all, derives)| all.into_iter().map(|it| (it.0, it.1, it.2, it.3 && derives)).collect())
}

fn network(arcs: &[Arc]) -> String {
    let mut text: String = (0..NODES).map(|node| format!("(node n{node})")).collect();
    for &(label, x, y, is_derived) in arcs {
        let (label, prefix) = (LABELS[label], if is_derived { "pre-" } else { "" });
        writeln!(text, "({prefix}{label} n{x} n{y})").unwrap();
    }
    for label in LABELS.iter().filter(|_| arcs.iter().any(|arc| arc.3)) {
        writeln!(text, "(=> (pre-{label} ?x ?y) ({label} ?x ?y))").unwrap();
    }
    text
}

fn paths(labels: usize, binary: &'static [&'static str]) -> impl Strategy<Value = Path> {
    (0..labels).prop_map(Path::Arc).prop_recursive(4, 12, 2, move |path| {
        let unary = &["converse", "kstar", "kplus", "irreflexive-restrict", "not"][..];
        let path = path.prop_map(Box::new);
        prop_oneof![
            4 => (prop::sample::select(unary), path.clone()).prop_map(|(it, p)| Path::Unary(it, p)),
            7 => (prop::sample::select(binary), path.clone(), path.clone()).prop_map(|(it, p, q)| Path::Binary(it, p, q)),
            1 => (path.clone(), 0..NODES, path.clone()).prop_map(|(q, z, p)| Path::Domain(q, z, p)),
            1 => (path.clone(), path, 0..NODES).prop_map(|(p, q, z)| Path::Range(p, q, z)),
        ]
    })
}

const BINARY: &[&str] = &["compose", "or", "and", "relative-complement", "compose", "exception", "exception"];

/// Random rules for the label, and those shapes for which the search leaves a rule out of itself.
fn rules(label: usize) -> impl Strategy<Value = Vec<Path>> {
    let unary = |operator, p| Path::Unary(operator, Box::new(p));
    let binary = |operator, p, q| Path::Binary(operator, Box::new(p), Box::new(q));
    let (own, closure) = (move || Path::Arc(label), prop::sample::select(&["kstar", "kplus"][..]));
    let shaped = (0..7, closure, paths(label + 1, BINARY)).prop_map(move |(shape, closure, other)| match shape {
        0 => unary(closure, own()),
        1 => binary("compose", own(), own()),
        2 => unary(closure, binary("or", own(), other)),
        3 => unary("irreflexive-restrict", unary(closure, binary("or", own(), unary("converse", own())))),
        4 => binary("compose", unary(closure, other), own()),
        5 => binary("compose", binary("or", own(), Path::Arc(0)), unary(closure, other)),
        _ => unary(closure, unary("converse", own())),
    });
    prop::collection::vec(prop_oneof![paths(label + 1, BINARY), shaped], 0..3)
}

type Pairs = BTreeSet<(usize, usize)>;

/// Asks for the pairs that satisfy `(HEAD x y)` with neither end given, with each, and with both. Checks every proof.
fn asked_every_way(text: &str, head: &str) -> [Pairs; 4] {
    let ends = || (0..NODES).map(Some).chain([None]);
    let asked: Vec<_> = ends().flat_map(|x| ends().map(move |y| (x, y))).collect();
    let spelled = |end: Option<usize>, variable: &str| end.map_or(variable.to_owned(), |node| format!("n{node}"));
    let queries = asked.iter().map(|&(x, y)| format!("(ask ({head} {} {}))", spelled(x, "?x"), spelled(y, "?y")));
    let kb = KnowledgeBase::load(Sources::single("random.kb", text.to_owned() + &queries.collect::<String>()), &[]);
    assert!(!kb.has_errors(), "{:?}\n{text}", kb.diagnostics);

    let mut ways: [Pairs; 4] = Default::default();
    for (query, (x, y)) in kb.queries.iter().zip(asked) {
        let run = kb.run(query, Budget::default());
        semnet_check::check_run(&kb, query, &run).unwrap_or_else(|fault| panic!("{fault}\n{text}"));
        for row in serde_json::to_value(run.result(query, usize::MAX)).unwrap()["answers"].as_array().unwrap() {
            let mut nodes = row.as_array().unwrap().iter().map(|it| it.as_str().unwrap()[1..].parse().unwrap());
            let pair = (x.or_else(|| nodes.next()).unwrap(), y.or_else(|| nodes.next()).unwrap());
            ways[2 * usize::from(x.is_some()) + usize::from(y.is_some())].insert(pair);
        }
    }
    ways
}

fn every_way(lengths: &Lengths) -> [Pairs; 4] {
    let all = (0..NODES).flat_map(|x| (0..NODES).map(move |y| (x, y)));
    std::array::from_fn(|_| all.clone().filter(|&(x, y)| lengths[x][y].is_some()).collect())
}

/// Writes node-based rules for the path, and gives the relation that they conclude.
fn as_node_rules(path: &Path, text: &mut String) -> String {
    let (p, q) = match path {
        Path::Arc(label) => return LABELS[*label].to_owned(),
        Path::Unary(_, p) => (as_node_rules(p, text), String::new()),
        Path::Binary(_, p, q) | Path::Domain(q, _, p) | Path::Range(p, q, _) => {
            (as_node_rules(p, text), as_node_rules(q, text))
        }
    };
    let name = format!("p{}", text.len());
    let antecedent = match path {
        Path::Unary("converse", _) => format!("({p} ?y ?x)"),
        Path::Unary("kplus", _) => format!("(or ({p} ?x ?y) (and ({name} ?x ?z) ({p} ?z ?y)))"),
        Path::Unary("kstar", _) => format!("(or (same ?x ?y) (and ({name} ?x ?z) ({p} ?z ?y)))"),
        Path::Unary("not", _) => format!("(and (node ?x) (node ?y) (fail ({p} ?x ?y)))"),
        Path::Binary("compose", ..) => format!("(and ({p} ?x ?z) ({q} ?z ?y))"),
        Path::Binary("relative-complement", ..) => format!("(and ({p} ?x ?y) (fail ({q} ?x ?y)))"),
        Path::Binary(connective, ..) => format!("({connective} ({p} ?x ?y) ({q} ?x ?y))"),
        Path::Domain(_, z, _) => format!("(and ({q} ?x n{z}) ({p} ?x ?y))"),
        Path::Range(.., z) => format!("(and ({p} ?x ?y) ({q} ?y n{z}))"),
        _ => format!("(and ({p} ?x ?y) (fail (same ?x ?y)))"),
    };
    writeln!(text, "(=> {antecedent} ({name} ?x ?y))").unwrap();
    name
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1978), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_path_means_what_its_operators_say(arcs in arcs(), path in paths(3, BINARY)) {
        let Some(lengths) = Meanings::of_arcs(&arcs).of(&path) else { return Err(TestCaseError::reject("no length")) };
        prop_assert_eq!(asked_every_way(&network(&arcs), &format!("path {path}")), every_way(&lengths), "{}", path);
    }

    #[test]
    fn path_rules_reach_their_least_fixed_point(arcs in arcs(), s in rules(1), t in rules(2), rival in paths(3, BINARY)) {
        let (mut meanings, mut text) = (Meanings::of_arcs(&arcs), network(&arcs));
        prop_assume!(meanings.define(1, &s).is_some() && meanings.define(2, &t).is_some());
        for (label, rule) in s.iter().map(|rule| ("s", rule)).chain(t.iter().map(|rule| ("t", rule))) {
            writeln!(text, "(define-path {label} {rule})").unwrap();
        }
        prop_assert_eq!(asked_every_way(&text, "t"), every_way(&meanings.plain[2]), "{}", text);

        // An exception shows whether virtual arcs have the right lengths.
        let closure = Path::Unary("kplus", Box::new(Path::Arc(2)));
        let measured = Path::Binary("exception", Box::new(closure), Box::new(rival));
        if let Some(lengths) = meanings.of(&measured) {
            prop_assert_eq!(asked_every_way(&text, &format!("path {measured}")), every_way(&lengths), "{}{}", text, measured);
        }
    }

    #[test]
    fn node_rules_find_the_same(arcs in arcs(), path in paths(3, &BINARY[..4])) {
        let mut text = network(&arcs) + "(=> (node ?x) (same ?x ?x))\n";
        let relation = as_node_rules(&path, &mut text);
        prop_assert_eq!(asked_every_way(&text, &format!("path {path}")), asked_every_way(&text, &relation), "{}", text);
    }
}

fn steps_and_count(text: &str) -> (u64, usize) {
    let kb = KnowledgeBase::load(Sources::single("large.kb", text), &[]);
    let run = kb.run(&kb.queries[0], Budget { steps: 100_000, ..Budget::default() });
    (run.steps(), run.result(&kb.queries[0], 0).table().count)
}

#[test]
fn a_long_chain_takes_linear_work() {
    let chain = |label: &str| (0..2000).map(|at| format!("({label} n{at} n{})", at + 1)).collect::<String>();
    for (label, rest) in [
        ("r", "(define-path r {r/r}) (ask (r ?x n2000))"),
        ("r", "(define-path r {(r or r-)*^r}) (ask (r n0 ?y))"),
        ("r", "(define-path r {r+}) (ask (path {r+} n0 ?y))"),
        ("subtype", "(ask (path {subtype+} n0 ?y))"),
        ("s", "(=> (s ?x ?y) (r ?x ?y)) (ask (path {r+} n0 ?y))"),
    ] {
        let (steps, count) = steps_and_count(&(chain(label) + rest));
        assert!(count == 2000 && steps < 15 * 2000, "{rest}: {count} answers in {steps} steps");
    }
}

#[test]
fn a_search_starts_from_the_cheaper_end_and_lists_no_complement() {
    // From `a` a binary tree fans out, but only one arc leads to each of its leaves.
    let tree: String = (2..8192).map(|at| format!("(r n{} n{at})", at / 2)).collect();
    for query in ["{r+} a n8191", "{r & ~(r/r)} a ?y", "{r/~r} a n77", "{~r/r} a n77", "{(~r n77)r} a ?y"] {
        let (steps, count) = steps_and_count(&format!("(r a n1) {tree} (ask (path {query}))"));
        assert!(count == 1 && steps < 400, "{query}: {count} answers in {steps} steps");
    }
}

#[test]
fn the_checker_refuses_a_path_with_any_premise_missing() {
    let text = "(r a b) (s c b) (t c z) (define-path u {(r/s-(t z) & ~r) \\ s}) (define-path {v/w} u)
                (ask (path {v/w} a ?y))";
    let kb = KnowledgeBase::load(Sources::single("forged.kb", text), &[]);
    let semnet::Run::Ask(run) = kb.run(&kb.queries[0], Budget::default()) else { panic!("it is an `ask`") };
    let checker = semnet_check::Checker::new(&kb.network, &run.deduction.workspace.terms);
    let proof = run.deduction.proof(run.proof(0).unwrap());
    assert_eq!(checker.proof(&proof), Ok(()));
    for (at, premise) in
        proof.nodes.iter().enumerate().flat_map(|(at, node)| (0..node.premises.len()).map(move |it| (at, it)))
    {
        let mut forged = proof.clone();
        forged.nodes[at].premises.remove(premise);
        assert!(checker.proof(&forged).is_err(), "premise {premise} of {:?}", proof.nodes[at]);
    }
}
