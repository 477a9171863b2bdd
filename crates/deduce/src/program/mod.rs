//! A knowledge base's rules, compiled once for all its queries.

mod condition;
mod contexts;
mod lower;
mod plan;
mod quantifiers;
mod query;
mod readings;
mod topic;
mod witnesses;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{Base, Budget, Expertise, Goal, Network, OrderedMap, OrderedSet, Reached, Reason, Sign, Term};
use semnet_paths::PathRules;
use semnet_retrieve::Features;
use semnet_syntax::{Diagnostic, Name, Span, Variable};

pub(crate) use self::contexts::CONTEXT;
use self::lower::Lowering;
pub(crate) use self::plan::order;
pub(crate) use self::readings::{Reading, readings};
pub(crate) use self::topic::{is_in_range, topic, topical_slots};
pub(crate) use self::witnesses::Depth;
use self::witnesses::Witnesses;
use crate::engine::Engine;
use crate::matcher::Specialists;
use crate::{Antecedent, Ask, Clause, ClauseId, Contradictions, Mode, Pattern, Run, Step, Template, Test, Written};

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
    /// For each `or` that an expert may prove by cases, its term for [`Goal::sentence`], and the context that it
    /// names, as a term over its arguments.
    pub(crate) sentences: FxHashMap<Term, (Term, Option<Template>)>,
    /// The auxiliary relations that stand for a part of a condition that a bound left out.
    pub(crate) left_out: FxHashMap<Term, Reached>,
    /// How many anonymous symbols have been made.
    symbols: u32,
    /// The topics whose `closed` has been made into a clause.
    closures: FxHashSet<Goal>,
    /// The topics of which rules may conclude ever larger terms.
    pub(crate) endless: FxHashSet<Goal>,
    pub(crate) features: Rc<Features>,
    /// Whether any run can find two terms equal, if only by supposing it.
    pub(crate) may_equate: bool,
    pub(crate) witnesses: Witnesses,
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
        Self::with_experts(network, paths, Vec::new(), queries, diagnostics)
    }

    /// Like [`Program::with_queries`], with further reasoners for the process graph to call on demand.
    pub fn with_experts(
        network: &mut Network,
        paths: PathRules,
        experts: Vec<Rc<dyn Expertise<Step>>>,
        queries: &[&Written],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Self, Vec<Result<Ask, Diagnostic>>) {
        let mut features = Features::of(network);
        queries.iter().for_each(|query| features.note_query(&query.sentence));
        experts.iter().flat_map(|expert| expert.concludes()).for_each(|topic| features.declare(&topic));
        let supposes = |query: &&Written| query.mode != Mode::Provability || query.sentence.has_forall();
        let mut program = Self {
            may_equate: features.has_equality() || queries.iter().any(supposes),
            features: Rc::new(features),
            witnesses: Witnesses::default(),
            clauses: Vec::new(),
            by_consequent: OrderedMap::default(),
            parts: FxHashMap::default(),
            symbols: 0,
            closures: FxHashSet::default(),
            endless: FxHashSet::default(),
            sentences: FxHashMap::default(),
            left_out: FxHashMap::default(),
            specialists: Specialists::new(paths, experts),
        };
        let mut terms = std::mem::take(&mut network.terms);
        for (statement, sentence) in network.rules() {
            let lowered = Lowering::new(&mut program, network, &mut terms, Some(statement)).rule(sentence);
            diagnostics.extend(lowered.err());
        }
        Lowering::new(&mut program, network, &mut terms, None).close_all();
        let mut lower = |query: &&Written| Lowering::new(&mut program, network, &mut terms, None).query(query);
        let asks: Vec<_> = queries.iter().map(&mut lower).collect();
        network.terms = terms;

        let roots: Vec<&Clause> = asks.iter().flatten().flat_map(Ask::roots).map(|root| &**root).collect();
        contexts::add_bridges(&mut program, roots.iter().copied());
        witnesses::measure(&mut program, network);
        program.endless = plan::endless_topics(&program, network);
        program.introduce_experts(network, &roots);
        (program, asks)
    }

    /// The query for every instance of a goal. Its variables are the goal's open slots.
    pub fn ask_goal(&self, goal: &Goal) -> Ask {
        let pattern = Pattern::of_goal(goal);
        let mut antecedents =
            vec![Antecedent { test: Test::Derive, pattern, needs: Vec::new(), span: Span::default() }];
        contexts::range_over_contexts(&mut antecedents);
        Ask::of(clause_for(antecedents))
    }

    pub fn run<'k>(&'k self, network: &'k Network, ask: &Ask, budget: Budget) -> Run<'k> {
        Engine::new(self, network, budget).run(ask)
    }

    /// What the knowledge base both proves and refutes: outside any context, and then in each.
    pub fn contradictions<'k>(&'k self, network: &'k Network, budget: Budget) -> Option<Contradictions<'k>> {
        let is_possible = !self.features.deniable().is_empty();
        is_possible.then(|| Engine::new(self, network, budget).survey_contradictions())
    }

    /// The contexts that have facts or a place in the lattice.
    pub fn contexts(&self) -> impl Iterator<Item = Term> {
        self.features.contexts()
    }

    /// The stated facts, with no lemmas yet.
    pub(crate) fn base<'n>(&self, network: &'n Network) -> Base<'n> {
        let mut base = Base::new(network);
        self.clauses().for_each(|(_, clause)| base.declare_derivable(&clause.consequent.goal()));
        self.specialists.wanted.iter().for_each(|topic| base.declare_derivable(topic));
        base
    }

    /// Finds what the experts need of the rules, and what the retriever and paths need of the experts.
    fn introduce_experts(&mut self, network: &Network, queries: &[&Clause]) {
        if self.specialists.experts.is_empty() {
            return;
        }
        let is_foreign = |it: &&Rc<Clause>| matches!(it.reason, Reason::Rule(_)) && !self.is_known(it, network);
        let concluded: OrderedSet<Goal> =
            self.clauses.iter().filter(is_foreign).map(|it| topic(&it.consequent.bare().goal())).collect();
        let clauses = self.clauses.iter().map(|it| &**it).chain(queries.iter().copied());
        let asked = clauses.flat_map(|it| &it.antecedents).map(|it| it.pattern.bare()).filter(Pattern::is_path);
        let rules = self.path_rules();
        let defining =
            rules.labels().flat_map(|label| rules.defining(label)).map(|&it| Some(rules.rule(it).defining()));
        let paths: OrderedSet<Option<Term>> = asked.map(|it| it.slots[1].as_term()).chain(defining).collect();
        // Only a path reads arcs that no condition asks for.
        let is_walked = |label: Term| {
            let has_label = |path| network.terms.mentions(path, |it| it == network.terms.value(label));
            label == Term::EQUAL || paths.iter().any(|path| path.is_none_or(has_label))
        };
        let topics: Vec<Goal> = self.specialists.experts.iter().flat_map(|expert| expert.concludes()).collect();
        // An expert may find a subtype by reading a rule in each of several cases, and the members have to follow.
        let has_types = |it: &Goal| (it.sign, it.relation()) == (Sign::Positive, Some(Term::TYPE));
        let inherits = topics.iter().any(has_types) && concluded.iter().any(has_types);
        let is_timed = |label| [Term::TYPE, Term::SUBTYPE].contains(&label) && network.names.uses(Name::TIMED) > 0;
        let is_extra = inherits && !is_walked(Term::SUBTYPE) && !is_timed(Term::SUBTYPE);
        let is_wanted = |label| is_walked(label) || is_timed(label) || (is_extra && label == Term::SUBTYPE);
        self.specialists.are_subtypes_extra = is_extra;
        self.specialists.wanted = topics.into_iter().filter(|it| it.relation().is_some_and(is_wanted)).collect();
        self.specialists.concluded = concluded.into_iter().collect();
    }

    /// Whether an expert knows the statement that the clause came from.
    pub(crate) fn is_known(&self, clause: &Clause, network: &Network) -> bool {
        let experts = &self.specialists.experts;
        clause.statement.is_some_and(|id| experts.iter().any(|expert| expert.knows(network.statement(id))))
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
}

/// A name for a variable that the text does not name.
pub(crate) fn placeholder(at: usize) -> String {
    ["?x", "?y", "?z"].get(at).map_or_else(|| format!("?v{at}"), |name| (*name).to_owned())
}

/// The query for these antecedents, whose variables have no names of their own and are all listed.
pub(crate) fn clause_for(antecedents: Vec<Antecedent>) -> Clause {
    let count = crate::template::variables_of(antecedents.iter().flat_map(|it| &it.pattern.slots)).len();
    let variables = (0..count).map(|at| Variable::new(&placeholder(at))).collect();
    query_clause(antecedents, &Vec::from_iter(0..count), variables, Span::default())
}

/// The clause that a query runs as: its consequent only lists the answer's variables.
fn query_clause(antecedents: Vec<Antecedent>, listed: &[usize], variables: Rc<[Variable]>, span: Span) -> Clause {
    let slots = [Template::Term(Term::of(semnet_syntax::Name::AND))]
        .into_iter()
        .chain(listed.iter().copied().map(Template::Variable));
    let consequent = Pattern { sign: Sign::Auxiliary, slots: slots.collect() };
    Clause { antecedents, consequent, variables, reason: Reason::Part, statement: None, span }
}
