//! A knowledge base's rules, compiled once for all its queries.

mod condition;
mod lower;
mod plan;
mod strata;
mod topic;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Budget, Goal, Network, OrderedMap, Reason, Sign, StatementId, Term};
use semnet_paths::PathRules;
use semnet_syntax::{Diagnostic, Span, Variable};

use self::lower::Lowering;
pub(crate) use self::plan::order;
pub(crate) use self::strata::Strata;
pub(crate) use self::topic::topic;
use crate::engine::{Engine, Fail};
use crate::matcher::Specialists;
use crate::{Antecedent, Ask, Clause, ClauseId, Limits, Pattern, Run, Template, Test, Written};

/// A sign, a number of slots, and a relation unless it is a variable.
pub(crate) type Family = (Sign, usize, Option<Term>);

pub(crate) fn family(pattern: &Pattern) -> Family {
    (pattern.sign, pattern.slots.len(), pattern.relation())
}

#[derive(Debug)]
pub struct Program {
    clauses: Vec<Rc<Clause>>,
    /// The clauses in force, by their consequents.
    by_consequent: OrderedMap<Family, Vec<ClauseId>>,
    /// For each auxiliary relation, the sentence that it stands for, as a term over its arguments.
    parts: FxHashMap<Term, Template>,
    /// How many anonymous symbols have been made.
    symbols: u32,
    /// The topics whose `closed` has been made into a clause.
    closures: FxHashSet<Goal>,
    /// The topics of which rules may conclude ever larger terms.
    endless: FxHashSet<Goal>,
    pub(crate) strata: Strata,
    pub(crate) specialists: Specialists,
}

impl Program {
    /// Compiles the network's rules. A faulty one gets a message and is left out.
    pub fn compile(network: &mut Network, paths: PathRules, diagnostics: &mut Vec<Diagnostic>) -> Self {
        Self::with_queries(network, paths, &[], diagnostics).0
    }

    /// Like [`Program::compile`], and compiles queries too. Each gives an [`Ask`] or its own message.
    pub fn with_queries(
        network: &mut Network,
        paths: PathRules,
        queries: &[&Written],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Self, Vec<Result<Ask, Diagnostic>>) {
        let mut program = Self {
            clauses: Vec::new(),
            by_consequent: OrderedMap::default(),
            parts: FxHashMap::default(),
            symbols: 0,
            closures: FxHashSet::default(),
            endless: FxHashSet::default(),
            strata: Strata::default(),
            specialists: Specialists::new(paths),
        };
        let mut terms = std::mem::take(&mut network.terms);
        for (statement, sentence) in network.rules() {
            let lowered = Lowering::new(&mut program, network, &mut terms, Some(statement)).rule(sentence);
            diagnostics.extend(lowered.err());
        }
        let mut lower = |query: &&Written| Lowering::new(&mut program, network, &mut terms, None).query(query);
        let asks: Vec<_> = queries.iter().map(&mut lower).collect();
        network.terms = terms;

        program.endless = plan::endless_topics(&program, network);
        let roots: Vec<_> = asks.iter().flatten().flat_map(|ask| ask.refutation.iter().chain([&ask.proof])).collect();
        strata::stratify(&mut program, network, &roots, diagnostics);
        (program, asks)
    }

    /// The query for every instance of a goal. Its variables are the goal's open slots.
    pub fn ask_goal(&self, goal: &Goal) -> Ask {
        let pattern = Pattern::of_goal(goal);
        let variables: Vec<_> = pattern.variables().iter().map(|&at| Variable::new(&placeholder(at))).collect();
        let listed = (0..variables.len()).collect::<Vec<_>>();
        let antecedents = vec![Antecedent { test: Test::Derive, pattern, needs: Vec::new(), span: Span::default() }];
        let proof = Rc::new(query_clause(antecedents, &listed, variables.clone().into(), Span::default()));
        Ask { variables, limits: Limits::default(), proof, refutation: None }
    }

    pub fn run<'k>(&'k self, network: &'k Network, ask: &Ask, budget: Budget) -> Run<'k> {
        Engine::new(self, network, budget, Fail::WhenUnprovable).run(ask)
    }

    pub fn clause(&self, id: ClauseId) -> &Rc<Clause> {
        &self.clauses[id.0]
    }

    /// The clauses in force.
    pub fn clauses(&self) -> impl Iterator<Item = (ClauseId, &Rc<Clause>)> {
        self.by_consequent.values().flatten().map(|&id| (id, self.clause(id)))
    }

    /// The clauses whose consequent has the relation of this family, or may have.
    pub(crate) fn concluding(&self, (sign, length, relation): Family) -> Vec<ClauseId> {
        let of = |relation| self.by_consequent.get(&(sign, length, relation)).into_iter().flatten().copied();
        match relation {
            Some(built_in) if built_in.is_built_in_relation() => of(relation).collect(),
            Some(_) => of(relation).chain(of(None)).collect(),
            None => {
                let kin = self.by_consequent.iter().filter(|((s, l, _), _)| (*s, *l) == (sign, length));
                let ranged = kin.filter(|((.., relation), _)| relation.is_none_or(topic::is_in_range));
                ranged.flat_map(|(_, clauses)| clauses).copied().collect()
            }
        }
    }

    pub(crate) fn part(&self, relation: Term) -> Option<&Template> {
        self.parts.get(&relation)
    }

    fn add(&mut self, clause: Clause) {
        self.by_consequent.entry(family(&clause.consequent)).or_default().push(ClauseId(self.clauses.len()));
        self.clauses.push(Rc::new(clause));
    }

    fn withdraw(&mut self, statement: StatementId) {
        let clauses = &self.clauses;
        self.by_consequent.values_mut().for_each(|ids| ids.retain(|id| clauses[id.0].statement != Some(statement)));
        self.specialists.withdraw(statement);
    }
}

/// A name for a variable that the text does not name.
pub(crate) fn placeholder(at: usize) -> String {
    ["?x", "?y", "?z"].get(at).map_or_else(|| format!("?v{at}"), |name| (*name).to_owned())
}

/// The clause that a query runs as: its consequent only lists the answer's variables.
fn query_clause(antecedents: Vec<Antecedent>, listed: &[usize], variables: Rc<[Variable]>, span: Span) -> Clause {
    let slots = [Template::Term(Term::of(semnet_syntax::Name::AND))]
        .into_iter()
        .chain(listed.iter().copied().map(Template::Variable));
    let consequent = Pattern { sign: Sign::Auxiliary, slots: slots.collect() };
    Clause { antecedents, consequent, variables, reason: Reason::Part, statement: None, span }
}
