//! Stratification: nothing may depend on its own failure, and what a `fail` is about is derived before it is decided.

use std::collections::VecDeque;
use std::rc::Rc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, EdgeIndex, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;
use semnet_network::{Budget, Goal, Network, OrderedMap, OrderedSet, Sign, StatementId, Stop, Term};
use semnet_syntax::{Diagnostic, Span};

use super::topic::{could_answer, topic, topical_slots};
use super::{Program, query_clause};
use crate::engine::{Engine, Fail};
use crate::{Antecedent, Ask, Clause, Pattern, Template, Test, Var};

/// The order in which topics can be completed.
#[derive(Debug, Default)]
pub(crate) struct Strata {
    topics: FxHashMap<Goal, usize>,
    /// For each `fail` of a variable relation, the highest rank of the relations that it can be.
    open_fails: FxHashMap<Span, usize>,
}

impl Strata {
    /// Everything that goals like this depend on has a rank no higher, and a lower one if through a `fail`.
    pub(crate) fn rank(&self, goal: &Goal) -> usize {
        // A path that a rule filled in has the rank of all paths with variables.
        let open_path = || self.topics.get(&Goal::positive([Some(Term::PATH), None, None, None]));
        let known = self.topics.get(&topic(goal));
        known.or_else(|| open_path().filter(|_| goal.relation() == Some(Term::PATH))).copied().unwrap_or(usize::MAX)
    }

    /// Whether anything in the program or its queries can rest on absence.
    pub(crate) fn has_any(&self) -> bool {
        !self.topics.is_empty()
    }

    pub(crate) fn rank_of_fail(&self, fail: &Antecedent) -> usize {
        self.open_fails.get(&fail.span).copied().unwrap_or_else(|| self.rank(&fail.pattern.goal()))
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    /// All that can be found about a topic.
    Asked(Goal),
    /// What rules conclude about a topic.
    Concluded(Goal),
    /// The stated and concluded facts of a topic, without what the matcher adds.
    Base(Goal),
}

#[derive(Clone, Copy, Default)]
struct Dependency {
    /// The operator through which more of the one can mean less of the other.
    negated_by: Option<&'static str>,
    source: Option<(StatementId, Span)>,
    /// Whether it is given up where it would make a cycle through such an operator.
    is_loose: bool,
}

#[derive(Default)]
struct Dependencies {
    nodes: OrderedSet<Node>,
    graph: DiGraph<(), Dependency>,
    open_fails: Vec<(Span, NodeIndex)>,
}

/// Ranks the topics, and withdraws each statement that recurs through a `fail` or the like.
pub(super) fn stratify(
    program: &mut Program,
    network: &Network,
    queries: &[&Rc<Clause>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let is_delicate = |clause: &Rc<Clause>| {
        clause
            .antecedents
            .iter()
            .any(|it| matches!(it.test, Test::Fail { .. }) || it.pattern.relation() == Some(Term::PATH))
    };
    let mut clauses = program.clauses().map(|(_, clause)| clause).chain(queries.iter().copied());
    if !clauses.any(is_delicate) && program.specialists.defined().is_empty() {
        return;
    }
    drop(clauses);
    let mut withdrawn = OrderedSet::default();
    loop {
        let mut dependencies = Dependencies::of(program, network, queries, false);
        let mut ranks = dependencies.ranks();
        let before = withdrawn.len();
        for (statement, fault) in dependencies.cycles(&ranks, network) {
            if withdrawn.insert(statement) {
                program.withdraw(statement);
                diagnostics.push(fault);
            }
        }
        if withdrawn.len() == before {
            if !program.features.is_plain() {
                dependencies = Dependencies::of(program, network, queries, true);
                dependencies.loosen();
                ranks = dependencies.ranks();
            }
            for (span, node) in dependencies.open_fails {
                let rank = program.strata.open_fails.entry(span).or_default();
                *rank = ranks[node.index()].max(*rank);
            }
            let ranked = dependencies.nodes.into_iter().zip(ranks);
            let asked = ranked
                .filter_map(|(node, rank)| if let Node::Asked(topic) = node { Some((topic, rank)) } else { None });
            program.strata.topics = asked.collect();
            return;
        }
    }
}

impl Dependencies {
    fn node(&mut self, node: Node) -> NodeIndex {
        let (at, is_new) = self.nodes.insert_full(node);
        if is_new { self.graph.add_node(()) } else { NodeIndex::new(at) }
    }

    fn add(&mut self, of: Node, on: Node, dependency: Dependency) {
        let (of, on) = (self.node(of), self.node(on));
        self.graph.add_edge(of, on, dependency);
    }

    fn ranks(&self) -> Vec<usize> {
        let mut ranks = vec![0; self.nodes.len()];
        // Components come in reverse topological order: what is depended on first.
        for (rank, component) in kosaraju_scc(&self.graph).iter().enumerate() {
            component.iter().for_each(|node| ranks[node.index()] = rank);
        }
        ranks
    }

    /// The edges through a negating operator that lie on a cycle.
    fn negated_within(&self, ranks: &[usize]) -> impl Iterator<Item = EdgeReference<'_, Dependency>> {
        let within =
            self.graph.edge_references().filter(|edge| ranks[edge.source().index()] == ranks[edge.target().index()]);
        within.filter(|edge| edge.weight().negated_by.is_some())
    }

    /// Gives up the loose edges inside each component that has a negating one.
    fn loosen(&mut self) {
        let ranks = self.ranks();
        let faulty: OrderedSet<usize> = self.negated_within(&ranks).map(|edge| ranks[edge.source().index()]).collect();
        self.graph.retain_edges(|graph, edge| {
            let ends = graph.edge_endpoints(edge).map(|(of, on)| (ranks[of.index()], ranks[on.index()]));
            !(graph[edge].is_loose && ends.is_some_and(|(of, on)| of == on && faulty.contains(&of)))
        });
    }

    /// `is_wide` adds what the retriever only may consult, such as the equalities that bear on every topic.
    fn of(program: &Program, network: &Network, queries: &[&Rc<Clause>], is_wide: bool) -> Self {
        let mut all = Self::default();
        program.clauses().for_each(|(_, clause)| all.add_clause(clause, program, network));
        let asked = queries.iter().flat_map(|query| &query.antecedents).map(|it| topic(&it.pattern.goal()));
        for topic in asked.chain(program.specialists.defined()) {
            all.node(Node::Asked(topic));
        }

        let concluded =
            all.nodes.iter().filter_map(|node| if let Node::Concluded(it) = node { Some(it.clone()) } else { None });
        let (open, exact): (OrderedSet<Goal>, OrderedSet<Goal>) = concluded.partition(is_open);
        let mut at = 0;
        while let Some(node) = all.nodes.get_index(at).cloned() {
            match &node {
                Node::Asked(asked) => {
                    all.add(node.clone(), Node::Base(asked.clone()), Dependency::default());
                    for other in if is_wide { program.features.may_consult(asked, network) } else { Vec::new() } {
                        all.add(
                            node.clone(),
                            Node::Asked(topic(&other)),
                            Dependency { is_loose: true, ..Dependency::default() },
                        );
                    }
                    for consulted in program.specialists.consults(asked, network) {
                        let on = if consulted.base_only { Node::Base } else { Node::Asked }(topic(&consulted.topic));
                        let source =
                            consulted.statement.map(|statement| (statement, network.statement(statement).span));
                        all.add(
                            node.clone(),
                            on,
                            Dependency { negated_by: consulted.negated_by, source, is_loose: false },
                        );
                    }
                }
                Node::Base(asked) => {
                    let nearby: Vec<&Goal> =
                        if is_open(asked) { exact.iter().collect() } else { exact.get(asked).into_iter().collect() };
                    for source in nearby.into_iter().chain(&open).filter(|source| could_answer(source, asked)) {
                        all.add(node.clone(), Node::Concluded(source.clone()), Dependency::default());
                    }
                }
                Node::Concluded(_) => {}
            }
            at += 1;
        }
        all
    }

    fn add_clause(&mut self, clause: &Clause, program: &Program, network: &Network) {
        let is_subtype =
            clause.consequent.sign == Sign::Positive && clause.consequent.relation() == Some(Term::SUBTYPE);
        for choice in choices(clause, is_subtype, program, network) {
            let chosen = |pattern: &Pattern| {
                pattern
                    .substitute(|variable| {
                        choice.get(&variable).map_or(Template::Variable(variable), |&it| Template::Term(it))
                    })
                    .goal()
            };
            let consequent = chosen(&clause.consequent);
            for antecedent in &clause.antecedents {
                let negated_by = matches!(antecedent.test, Test::Fail { .. }).then_some("fail");
                let dependency = Dependency {
                    negated_by,
                    source: clause.statement.map(|it| (it, antecedent.span)),
                    is_loose: false,
                };
                let asked = Node::Asked(topic(&chosen(&antecedent.pattern)));
                if negated_by.is_some() && is_open(&topic(&antecedent.pattern.goal())) {
                    let node = self.node(asked.clone());
                    self.open_fails.push((antecedent.span, node));
                }
                self.add(Node::Concluded(topic(&consequent)), asked, dependency);
            }
            if let (true, &[_, below, above]) = (is_subtype, &consequent.slots[..]) {
                let members = |class| Goal::arc(Term::TYPE, None, class);
                self.add(Node::Concluded(members(above)), Node::Asked(members(below)), Dependency::default());
            }
        }
    }

    /// A message for each statement that makes a cycle through a negating operator.
    fn cycles(&self, ranks: &[usize], network: &Network) -> Vec<(StatementId, Diagnostic)> {
        let fault = |edge: EdgeReference<'_, Dependency>| {
            let operator = edge.weight().negated_by?;
            let mut cycle = vec![edge.id()];
            cycle.extend(self.route(edge.target(), edge.source(), ranks));
            // An operator inside a `path` atom has no statement of its own: blame the rule that leads to it.
            let (statement, span) =
                edge.weight().source.or(cycle.iter().rev().find_map(|&it| self.graph[it].source))?;
            let starts = cycle.iter().filter_map(|&edge| self.graph.edge_endpoints(edge)).map(|(start, _)| start);
            let mut names: Vec<String> = starts.filter_map(|node| name(&self.nodes[node.index()], network)).collect();
            names.dedup();
            if names.len() == 1 || names.first() != names.last() {
                names.extend(names.first().cloned());
            }
            let message =
                format!("recursion through `{operator}` has no meaning, and this is a cycle: {}", names.join(" → "));
            Some((statement, Diagnostic::error(span, message)))
        };
        self.negated_within(ranks).filter_map(fault).collect()
    }

    /// The edges of a shortest way between two nodes of one component.
    fn route(&self, from: NodeIndex, to: NodeIndex, ranks: &[usize]) -> Vec<EdgeIndex> {
        let (mut came_by, mut frontier) = (FxHashMap::default(), VecDeque::from([from]));
        while let Some(node) = frontier.pop_front().filter(|&node| node != to) {
            for edge in self.graph.edges(node).filter(|edge| ranks[edge.target().index()] == ranks[to.index()]) {
                if edge.target() != from && !came_by.contains_key(&edge.target()) {
                    came_by.insert(edge.target(), edge);
                    frontier.push_back(edge.target());
                }
            }
        }
        let back = std::iter::successors(came_by.get(&to), |edge| came_by.get(&edge.source()));
        back.map(|edge| edge.id()).collect::<Vec<_>>().into_iter().rev().collect()
    }
}

/// Whether a topic leaves its relation or its type open.
fn is_open(topic: &Goal) -> bool {
    topical_slots(topic).into_iter().any(|at| topic.slots[at].is_none())
}

fn name(node: &Node, network: &Network) -> Option<String> {
    let (Node::Asked(topic) | Node::Concluded(topic) | Node::Base(topic)) = node;
    let printer = network.printer();
    let name = match (topical_slots(topic).last().and_then(|&at| topic.slots[at]), topic.relation()) {
        (Some(route), Some(Term::PATH)) => format!("{{{}}}", printer.path(route)),
        (Some(subject), _) | (None, Some(subject)) => printer.term(subject),
        (None, None) => "any relation".to_owned(),
    };
    match topic.sign {
        Sign::Positive => Some(name),
        Sign::Negative => Some(format!("not {name}")),
        Sign::Auxiliary => None,
    }
}

/// How many steps to spend on finding what a variable can be, before taking it to be anything.
const SURVEY_STEPS: u64 = 200_000;

/// What the clause's variables over relations and types can be: the answers to the antecedents that bind them, with
/// every `fail` taken to succeed. A variable that is left out of a choice can be anything.
fn choices(clause: &Clause, is_subtype: bool, program: &Program, network: &Network) -> Vec<OrderedMap<Var, Term>> {
    let topical = |pattern: &Pattern| {
        crate::template::variables_of(topical_slots(&pattern.goal()).into_iter().map(|at| &pattern.slots[at]))
    };
    let mut open = if is_subtype { clause.consequent.variables() } else { topical(&clause.consequent) };
    open.extend(clause.antecedents.iter().flat_map(|antecedent| topical(&antecedent.pattern)));

    let (mut reached, mut guards) = (open.clone(), OrderedSet::default());
    loop {
        let before = guards.len();
        for (at, it) in clause.antecedents.iter().enumerate() {
            let is_plain = it.test == Test::Derive && it.needs.is_empty() && it.pattern.relation().is_some();
            if is_plain && !reached.is_disjoint(&it.pattern.variables()) && guards.insert(at) {
                reached.extend(it.pattern.variables());
            }
        }
        if guards.len() == before {
            break;
        }
    }
    let guards: Vec<_> = guards.into_iter().map(|at| clause.antecedents[at].clone()).collect();
    let listed: Vec<Var> =
        open.into_iter().filter(|it| guards.iter().any(|guard| guard.pattern.variables().contains(it))).collect();
    if listed.is_empty() {
        return vec![OrderedMap::default()];
    }
    let ask = Ask::of(query_clause(guards, &listed, clause.variables.clone(), clause.span));
    let run =
        Engine::new(program, network, Budget { steps: SURVEY_STEPS, ..Budget::default() }, Fail::Always).run(&ask);
    if run.stop != Stop::Complete {
        return vec![OrderedMap::default()];
    }
    // Only names mean the same outside the run that found them.
    let named = |row: &[Term]| {
        listed.iter().copied().zip(row.iter().copied()).filter(|(_, term)| term.as_name().is_some()).collect()
    };
    run.answers().map(|(row, _)| named(row)).collect()
}
