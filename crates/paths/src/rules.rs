//! A knowledge base's path rules, and what is known of them before any search.

use std::rc::Rc;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Goal, OrderedMap, Sign, StatementId, Term, Terms, Value};

use crate::path::{Operator, Path};
use crate::{Definition, Direction};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleId(pub(crate) usize);

/// `defined path ← defining path`
#[derive(Clone, Debug)]
pub struct PathRule {
    pub statement: StatementId,
    pub defined: Vec<(Term, Direction)>,
    pub(crate) defining: Rc<Path>,
}

impl PathRule {
    pub fn defining(&self) -> Term {
        self.defining.term
    }
}

/// An arc that is looked at to answer some goal.
#[derive(Clone, Copy, Debug)]
pub struct Dependency {
    /// `None` where a variable stands for it.
    pub label: Option<Term>,
    /// Whether its virtual arcs are left out.
    pub base_only: bool,
    /// The operator under which more such arcs can mean fewer answers.
    pub negated_by: Option<&'static str>,
    /// The rule that looks, unless a `path` atom does.
    pub statement: Option<StatementId>,
}

#[derive(Clone, Debug, Default)]
pub struct PathRules {
    /// The paths with quoted variables that `path` atoms hold. A goal whose path is left open is one of these.
    pub open_paths: Vec<Term>,
    rules: Vec<PathRule>,
    /// The rules in force, under each label that they define.
    by_label: OrderedMap<Term, Vec<RuleId>>,
    /// How many exceptions and complements lie one above another under each defined label.
    ranks: FxHashMap<Term, usize>,
    /// The labels of which some virtual arc is made by a bare complement.
    lengthless: FxHashSet<Term>,
    /// Whether some label depends on its own absence, so that no order of ranks can decide it.
    pub(crate) recurs_through_absence: bool,
}

impl PathRules {
    /// The rules for these definitions, each with its statement and the term of its defining path.
    pub fn new(definitions: &[(Definition, StatementId, Term)], terms: &Terms) -> Self {
        let mut all = Self::default();
        for (definition, statement, defining) in definitions {
            let (id, defined) = (RuleId(all.rules.len()), definition.defined.iter());
            let own: Vec<Term> = defined.clone().map(|&(label, _)| label.into()).collect();
            for &label in &own {
                let rules = all.by_label.entry(label).or_default();
                rules.extend((rules.last() != Some(&id)).then_some(id));
            }
            let defined = defined.map(|&(label, direction)| (label.into(), direction)).collect();
            all.rules.push(PathRule {
                statement: *statement,
                defined,
                defining: Path::defining(*defining, id, &own, terms),
            });
        }
        all.survey();
        all
    }

    pub fn rule(&self, id: RuleId) -> &PathRule {
        &self.rules[id.0]
    }

    /// The rule of this statement, if it is a `define-path`.
    pub fn stated_by(&self, statement: StatementId) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.statement == statement).map(RuleId)
    }

    /// The labels that some rule defines.
    pub fn labels(&self) -> impl Iterator<Item = Term> {
        self.by_label.keys().copied()
    }

    /// The rules that make virtual arcs with this label.
    pub fn defining(&self, label: Term) -> &[RuleId] {
        self.by_label.get(&label).map_or(&[], |rules| rules)
    }

    /// Takes the statement's rule out of force, if it has one.
    pub fn withdraw(&mut self, statement: StatementId) {
        let Some(withdrawn) = self.stated_by(statement) else { return };
        self.by_label.retain(|_, rules| {
            rules.retain(|rule| *rule != withdrawn);
            !rules.is_empty()
        });
        self.survey();
    }

    /// The labels of the virtual arcs that could answer the goal.
    pub(crate) fn answering(&self, goal: &Goal) -> Vec<Term> {
        match (goal.sign, &goal.slots[..]) {
            (Sign::Positive, [None, _, _]) => self.labels().collect(),
            (Sign::Positive, &[Some(label), _, _]) if self.by_label.contains_key(&label) => vec![label],
            _ => Vec::new(),
        }
    }

    /// The arcs that are looked at, with no rule in between, to answer goals like this.
    pub fn dependencies(&self, goal: &Goal, terms: &Terms) -> Vec<Dependency> {
        let mut all = Vec::new();
        let mut add = |path: &Path, statement| {
            path.for_each_arc(None, &mut |arc, negated_by| {
                let base_only = arc.operator == Operator::BaseArc;
                // A variable is taken to be no arc that would make a cycle through a negation.
                let label = Some(arc.term).filter(|&it| !matches!(terms.value(it), Value::Quoted(_)));
                all.push(Dependency { label, base_only, negated_by: label.and(negated_by), statement });
            });
        };
        if let (Sign::Positive, &[Some(Term::PATH), path, _, _]) = (goal.sign, &goal.slots[..]) {
            let paths = if path.is_some() { path.as_slice() } else { &self.open_paths };
            paths.iter().for_each(|&path| add(&Path::asked(path, terms), None));
        }
        for &rule in self.answering(goal).into_iter().flat_map(|label| self.defining(label)) {
            add(&self.rule(rule).defining, Some(self.rule(rule).statement));
        }
        all
    }

    /// A label that the path has under an exception, although a rule makes it without a length.
    pub fn unmeasurable(&self, path: Term, terms: &Terms) -> Option<Term> {
        self.unmeasurable_in(&Path::asked(path, terms))
    }

    /// The same, for each rule's defining path.
    pub fn unmeasurable_rules(&self) -> Vec<(StatementId, Term)> {
        self.rules.iter().filter_map(|rule| Some((rule.statement, self.unmeasurable_in(&rule.defining)?))).collect()
    }

    fn unmeasurable_in(&self, path: &Path) -> Option<Term> {
        let mut culprit = None;
        for operand in path.operands.iter().filter(|it| path.operator == Operator::Exception && !self.has_length(it)) {
            operand.for_each_arc(None, &mut |arc, _| culprit = culprit.or((!self.has_length(arc)).then_some(arc.term)));
        }
        culprit.or_else(|| path.operands.iter().find_map(|operand| self.unmeasurable_in(operand)))
    }

    /// Whether every way of making the path crosses arcs, and none jumps by a bare complement.
    pub(crate) fn has_length(&self, path: &Path) -> bool {
        let mut operands = path.operands.iter();
        match path.operator {
            Operator::Arc => self.is_measured(path.term),
            Operator::Not => false,
            Operator::And => operands.any(|operand| self.has_length(operand)),
            Operator::Domain(_) => self.has_length(&path.operands[1]),
            Operator::Range(_) => self.has_length(&path.operands[0]),
            _ => operands.all(|operand| self.has_length(operand)),
        }
    }

    pub(crate) fn is_measured(&self, label: Term) -> bool {
        !self.lengthless.contains(&label)
    }

    /// A complement or an exception has a higher rank than every other on which it depends.
    pub(crate) fn rank(&self, path: &Path) -> usize {
        let own = self.ranks.get(&path.term).copied().filter(|_| path.operator == Operator::Arc);
        let below = path.operands.iter().map(|operand| self.rank(operand)).max();
        own.or(below).unwrap_or(0) + usize::from(path.operator.negation().is_some())
    }

    fn defining_paths(&self, label: Term) -> impl Iterator<Item = &Path> {
        self.defining(label).iter().map(|&rule| &*self.rule(rule).defining)
    }

    /// The defined labels, in groups that define one another. A group comes after all that it depends on.
    fn groups(&self) -> Vec<Vec<Term>> {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = self.labels().map(|label| graph.add_node(label)).collect();
        for (label, &node) in self.labels().zip(&nodes) {
            for path in self.defining_paths(label) {
                path.for_each_arc(None, &mut |arc, _| {
                    if let (Operator::Arc, Some(other)) = (arc.operator, self.by_label.get_index_of(&arc.term)) {
                        graph.add_edge(node, nodes[other], ());
                    }
                });
            }
        }
        kosaraju_scc(&graph).into_iter().map(|group| group.into_iter().map(|node| graph[node]).collect()).collect()
    }

    fn survey(&mut self) {
        self.ranks.clear();
        self.lengthless.clear();
        self.recurs_through_absence = false;
        for group in self.groups() {
            let (members, mut recurs): (FxHashSet<Term>, _) = (group.iter().copied().collect(), false);
            for path in group.iter().flat_map(|&label| self.defining_paths(label)) {
                path.for_each_arc(None, &mut |arc, negated_by| {
                    recurs |= negated_by.is_some() && arc.operator == Operator::Arc && members.contains(&arc.term);
                });
            }
            self.recurs_through_absence |= recurs;
            let paths = group.iter().flat_map(|&label| self.defining_paths(label));
            let rank = paths.map(|path| self.rank(path)).max().unwrap_or(0);
            self.ranks.extend(group.iter().map(|&label| (label, rank)));
            loop {
                let loses_length = |&label: &Term| {
                    self.is_measured(label) && self.defining_paths(label).any(|it| !self.has_length(it))
                };
                let lost: Vec<Term> = group.iter().copied().filter(loses_length).collect();
                if lost.is_empty() {
                    break;
                }
                self.lengthless.extend(lost);
            }
        }
    }
}
