//! Exhaustive search, written from the document over lists of strings. It shares nothing with the real one.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use semnet_network::{Budget, Trace};

use crate::{Check, Loaded};

/// Nodes and labels in turn.
type Path = Vec<String>;

#[derive(Debug, Default)]
struct World {
    text: String,
    arcs: BTreeSet<[String; 3]>,
    /// Statements that are no arcs, as a word and two names.
    said: BTreeSet<[String; 3]>,
    off: Vec<&'static str>,
    avoid: Vec<String>,
}

const DUALS: [(&str, &str); 12] = [
    ("subclass-of", "has-subclass"),
    ("instance", "has-instance"),
    ("domain", "domain-of"),
    ("range", "range-of"),
    ("restricts", "restricted-by"),
    ("argument", "arg-of"),
    ("value", "value-of"),
    ("relinstance", "has-relinstance"),
    ("inverse", "inverse"),
    ("disjoint-from", "disjoint-from"),
    ("p", "p-"),
    ("q", "q-"),
];

fn dual(label: &str) -> &'static str {
    DUALS.iter().find_map(|&(a, b)| [(a, b), (b, a)].into_iter().find(|it| it.0 == label)).unwrap().1
}

fn node(n: usize) -> String {
    ["c0", "c1", "c2", "c3", "c4", "c5", "r0", "r1", "r2", "r3", "i0", "i1", "i2", "7"][n % 14].into()
}

fn reversed(path: &[String]) -> Path {
    path.iter().rev().enumerate().map(|(at, item)| if at % 2 == 1 { dual(item).into() } else { item.clone() }).collect()
}

fn length(path: &[String]) -> (usize, usize) {
    let labels: Vec<&str> = path.iter().skip(1).step_by(2).map(String::as_str).collect();
    let is_taxonomic = |label: &str| label.contains("subclass");
    let turns = labels.windows(2).filter(|two| is_taxonomic(two[0]) && two[1] == dual(two[0])).count();
    (labels.iter().filter(|label| !is_taxonomic(label)).count() + turns, labels.len())
}

fn repeats(path: &[String]) -> bool {
    path.iter().step_by(2).collect::<BTreeSet<_>>().len() <= path.len() / 2
}

impl World {
    fn arc(&mut self, from: &str, label: &str, to: &str) {
        self.arcs.extend([[from, label, to], [to, dual(label), from]].map(|arc| arc.map(String::from)));
    }

    /// Adds the statement that three random numbers stand for.
    fn state(&mut self, (kind, x, y): (usize, usize, usize)) {
        let (class, relation, instance) = (|n| node(n % 6), |n| node(6 + n % 4), |n| node(10 + n % 3));
        let (word, a, b) = match kind {
            0..=6 => ("subclass-of", class(x), class(y)),
            7..=9 => ("domain", relation(x), class(y)),
            10..=12 => ("range", relation(x), class(y)),
            13..=15 => ("restricts", relation(x), relation(y)),
            16..=17 => ("instance", instance(x), class(y)),
            18..=19 => ("disjoint-from", class(x), class(x + 1 + y % 5)),
            20 => ("inverse", relation(x), relation(y)),
            21..=22 => ("relinstance", instance(x), node(10 + y % 4)),
            23 => ("p", node(x), node(y)),
            24 => ("q", instance(x), node(13)),
            25 => ("only-from", class(x), class(y)),
            26 => ("too-general", class(x), class(x)),
            27 => ("topic-relation", relation(x), relation(x)),
            _ => ("unrelated-instances", class(x), class(x)),
        };
        let (id, of) = (format!("x{}", self.text.len()), relation(x / 7));
        self.text += &match word {
            "domain" | "range" | "restricts" => format!("(relation {a} ({word} {b}))"),
            "disjoint-from" => format!("(disjoint-set ({a} {b}))"),
            "relinstance" => format!("(relinstance {id} {of} {a} {b})"),
            _ => format!("({word} {a} {b})"),
        };
        match kind {
            21..=22 => {
                [(word, of), ("argument", a), ("value", b)].iter().for_each(|(label, to)| self.arc(&id, label, to))
            }
            ..=24 => self.arc(&a, word, &b),
            _ => drop(self.said.insert([word.into(), a, b])),
        }
    }

    fn next<'a>(&'a self, from: &'a str, label: &'a str) -> impl Iterator<Item = &'a str> {
        self.arcs.iter().filter(move |arc| arc[0] == from && arc[1] == label).map(|arc| &*arc[2])
    }

    fn above<'a>(&'a self, from: &'a str, label: &'a str) -> BTreeSet<&'a str> {
        (0..6).fold([from].into(), |set: BTreeSet<_>, _| {
            set.iter().flat_map(|it| self.next(it, label).chain([*it])).collect()
        })
    }

    fn are_disjoint(&self, a: &str, b: &str) -> bool {
        let others = self.above(b, "subclass-of");
        self.above(a, "subclass-of").iter().any(|it| self.next(it, "disjoint-from").any(|it| others.contains(it)))
    }

    /// Whether the last arc of the path passes every check.
    fn is_reasonable(&self, path: &[String]) -> bool {
        let back = |n: usize| path.iter().rev().nth(n).map_or("", String::as_str);
        let (new, label, end, last, before) = (back(0), back(1), back(2), back(3), back(4));
        let says = |word: &str, name: &str| self.said.iter().any(|it| it[0] == word && it[1] == name);
        let restricts = |a, b| self.above(a, "restricts").contains(b);
        let descent = (0..).take_while(|n| back(2 * n + 1) == "has-subclass").count();
        let climb = (descent..).take_while(|n| back(2 * n + 1) == "subclass-of").count();
        let goes = |pairs: &[(&str, &str)]| pairs.contains(&(last, label));
        let fails = |check: &str| match check {
            "topic-relation" => goes(&[("domain", "domain-of")]) && (says(check, new) || says(check, before)),
            "not-a-link" => label == "inverse" || label == "disjoint-from",
            "same-end" => goes(&[("domain-of", "domain"), ("range-of", "range")]),
            "only-from" => says(check, new) && !self.said.contains(&[check, new, &path[0]].map(String::from)),
            "same-relation" => {
                goes(&[("domain", "domain-of"), ("range", "range-of")])
                    && (restricts(new, before) || restricts(before, new))
            }
            "disjoint" => descent > 0 && climb > 0 && self.are_disjoint(back(2 * (descent + climb)), new),
            "two-restrictions" => goes(&[("restricts", "restricted-by")]),
            "too-general" => label == "subclass-of" && says(check, new),
            "unrelated-instances" => goes(&[("instance", "has-instance")]) && says(check, end),
            "two-instances" => {
                goes(&[("relinstance", "has-relinstance"), ("argument", "arg-of"), ("value", "value-of")])
                    && self.next(new, "relinstance").eq(self.next(before, "relinstance"))
            }
            "inverse" => {
                goes(&[("range", "domain-of"), ("domain", "range-of")])
                    && self.next(before, "inverse").any(|it| it == new)
            }
            "data-value" => end == "7" && path.len() > 3,
            _ => false,
        };
        !repeats(path) && !Check::all().any(|check| !self.off.contains(&check.name()) && fails(check.name()))
    }

    /// Extends every path, shortest first. Nothing is merged, and no path dominates another.
    fn shortest(&self, from: &[String], to: &[String], is_backwards: bool) -> Vec<Path> {
        let starts = from.iter().filter(|it| !self.avoid.contains(it)).map(|start| vec![start.clone()]);
        let mut waiting = BTreeMap::from([((0, 0), starts.collect::<Vec<Path>>())]);
        let (mut met, mut closed) = (BTreeSet::new(), BTreeSet::new());
        while let Some((_, mut round)) = waiting.pop_first() {
            let end = |path: &Path| path[path.len() - 1].clone();
            let last_arc = |path: &Path| path[path.len().saturating_sub(3)..].to_vec();
            let new: Vec<String> = round.iter().map(end).filter(|it| met.insert(it.clone())).collect();
            let restricts = |a, b: &str| self.above(a, "restricts").contains(b);
            let beats = |a, b| {
                restricts(a, b) && !restricts(b, a) && (to.iter().any(|it| it == a) || !to.iter().any(|it| it == b))
            };
            let beaten: Vec<&String> = new.iter().filter(|general| new.iter().any(|it| beats(it, general))).collect();
            if !self.off.contains(&"prune-rels") {
                closed.extend(round.iter().filter(|path| beaten.contains(&&end(path))).map(last_arc));
            }
            round.retain(|path| !closed.contains(&last_arc(path)));
            if round.iter().any(|path| to.contains(&end(path))) {
                return round.into_iter().filter(|path| to.contains(&end(path))).collect();
            }
            for path in round {
                for [_, label, other] in self.arcs.iter().filter(|arc| arc[0] == end(&path)) {
                    let shown = if is_backwards { dual(label) } else { label };
                    let longer = [&path[..], &[label.clone(), other.clone()]].concat();
                    if !self.avoid.iter().any(|it| it == other || it == shown) && self.is_reasonable(&longer) {
                        waiting.entry(length(&longer)).or_default().push(longer);
                    }
                }
            }
        }
        Vec::new()
    }

    fn connect(&self, from: &[String], to: &[String], via: &[String]) -> BTreeSet<Path> {
        if via.is_empty() {
            return self.shortest(from, to, false).into_iter().collect();
        }
        let mut joins = Vec::new();
        for via in via.chunks(1) {
            let seconds = self.shortest(via, to, false);
            for first in self.shortest(via, from, true) {
                joins.extend(seconds.iter().map(|second| [&reversed(&first), &second[1..]].concat()));
            }
        }
        let best = joins.iter().map(|path| (repeats(path), length(path))).min();
        joins.into_iter().filter(|path| Some((repeats(path), length(path))) == best).collect()
    }
}

/// Runs random queries on random ontologies. A search with `small` states or more counts as large.
fn agree(small: usize, always_off: &[&'static str]) {
    let some = |sizes| prop::collection::vec(0..1000_usize, sizes);
    let statements = prop::collection::vec((0..29_usize, 0..84_usize, 0..84_usize), 6..24);
    let cases = (statements, [some(1..3), some(1..3), some(0..3), some(0..2), some(0..3)], any::<bool>());
    let config = Config { cases: 600, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let result = runner.run(&cases, |(statements, [from, to, via, avoid, off], has_via)| {
        let mut world = World::default();
        statements.into_iter().for_each(|statement| world.state(statement));
        let nodes: Vec<String> =
            world.arcs.iter().map(|arc| arc[0].clone()).collect::<BTreeSet<_>>().into_iter().collect();
        prop_assume!(!nodes.is_empty());
        let pick = |numbers: &[usize]| numbers.iter().map(|n| nodes[n % nodes.len()].clone()).collect::<Vec<_>>();
        let (from, to, via) = (pick(&from), pick(&to), pick(if has_via { &via } else { &[] }));
        world.avoid = if avoid.iter().any(|n| n % 3 == 0) { vec![DUALS[avoid[0] % 8].0.into()] } else { pick(&avoid) };
        world.off =
            off.iter().filter_map(|n| Check::all().nth(n % 15)).map(Check::name).chain(always_off.to_vec()).collect();
        let lists = [&from, &to, &via, &world.avoid].map(|names| names.join(" "));
        let [starts, goals, through, avoid] = &lists;
        let options = format!(":via ({through}) :avoid ({avoid}) :without ({}) :limit 9999", world.off.join(" "));
        let text = format!("{} (connect ({starts}) ({goals}) {options})", world.text);

        let Loaded { network, ontology, requests, .. } = Loaded::from_text(&text);
        let found = ontology.connect(&requests[0], small, &mut Trace::new(Budget::default())).unwrap();
        let mut paths: Vec<Path> = found.paths.iter().map(|path| path.items(&ontology, &network.printer())).collect();
        paths.sort();
        prop_assert_eq!(found.count, Some(paths.len() as u64));
        prop_assert_eq!(paths, Vec::from_iter(world.connect(&from, &to, &via)), "{}", text);
        prop_assert!(found.fallback.iter().all(|it| !it.faults.is_empty()), "{}", text);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

#[test]
fn a_small_search_agrees_with_exhaustive_search() {
    agree(usize::MAX, &[]);
}

/// In a large search, `prune-rels` may see a relation first on a walk that loops, which the oracle never does.
#[test]
fn a_search_that_remembers_only_critical_nodes_agrees_with_exhaustive_search() {
    agree(0, &["prune-rels"]);
    agree(6, &["prune-rels"]);
}
