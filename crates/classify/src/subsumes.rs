//! One subsumption test, shown edge by edge, and its proof.

use semnet_network::{Bound, OrderedSet, StatementId, Stop};

use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Citation, Description, Relation, RelationName};
use crate::graph::EdgeId;
use crate::pattern::Reach;
use crate::structural::STRUCTURAL_ALLOWANCE;
use crate::{Rule, Step};

/// One line of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// A sentence of the definition language about the graph's nodes. `(or)` is a contradiction.
    pub sentence: String,
    pub rule: Rule,
    /// Why it holds, as a phrase in the knowledge base's own words.
    pub reason: String,
    /// The definitions and axioms that it uses.
    pub statements: Vec<StatementId>,
    /// Positions of earlier lines.
    pub premises: Vec<usize>,
}

/// A proof. Its last line is what was to be shown, or a contradiction if the specific relation is unsatisfiable.
pub type Derivation = Vec<Line>;

#[derive(Clone, Debug)]
pub struct Verdict {
    /// `None` if no proof was found, which does not mean that there is none.
    pub proof: Option<Derivation>,
    /// Whether the proof shows that nothing at all is in the specific relation.
    pub is_unsatisfiable: bool,
    /// The edge of the general relation's graph that found no partner, if that is where the structural test ended.
    pub unmatched: Option<String>,
    pub stop: Stop,
}

impl Classifier<'_> {
    /// Tests whether everything in `specific` is in `general`: it maps g(general) into e-g(specific).
    pub fn subsumes(&mut self, general: RelationName, specific: RelationName) -> Verdict {
        let name = self.descriptions.as_predicate(general);
        let (mut edge, mut stop, mut unmatched) = (None, Stop::Complete, None);
        let allowance = self.limit(Bound::TestWork).saturating_mul(4);
        match self.within(allowance, |this| this.prove(name, specific, &mut unmatched)) {
            Ok(None) => stop = self.within(allowance, |this| this.look_for_gaps(name, specific)),
            Ok(found) => edge = found,
            Err(Halt::Clash(clash)) => edge = Some(clash),
            Err(Halt::Exhausted) => {
                self.effort.reached.insert(Bound::TestWork);
                stop = self.step(|_| Step::GivesUp { relation: specific }).err().unwrap_or(Stop::StepLimit)
            }
            Err(Halt::Stop(early)) => stop = early,
        }
        let is_unsatisfiable = edge.is_some_and(|edge| self.graph[edge].description == Description::BOTTOM);
        if stop == Stop::Complete {
            let last = match is_unsatisfiable {
                true => Step::FindsUnsatisfiable { relation: specific },
                false => Step::Decides { general, specific, is_proved: edge.is_some() },
            };
            stop = self.step(|_| last).err().unwrap_or(stop);
        }
        Verdict {
            proof: edge.map(|edge| self.derivation(edge)),
            is_unsatisfiable,
            unmatched: unmatched.filter(|_| edge.is_none()),
            stop,
        }
    }

    fn prove(
        &mut self,
        name: Description,
        specific: RelationName,
        unmatched: &mut Option<String>,
    ) -> Run<Option<EdgeId>> {
        self.begin(specific)?;
        self.propagate()?;
        // Here the graph is on show, so its own sets get their nodes whether or not the test will ask for them.
        let roots = self.roots.clone();
        for edge in self.graph.live.clone() {
            let is_own = matches!(self.graph[edge].rule, Rule::Expansion | Rule::PrimitiveExpansion | Rule::Conjunct);
            if is_own
                && self.graph[edge].nodes.iter().all(|node| roots.contains(node))
                && self.is_worth_opening(edge, name)
            {
                self.open(edge)?;
            }
        }
        self.elaborate()?;
        // The graph of a primitive relation is one edge: it subsumes what inherits it.
        let (definitions, primitive) = (&self.terminology.uses(name).definitions[..], [(name, Citation::default())]);
        for &(definition, own) in
            if definitions.is_empty() && name != Description::BOTTOM { &primitive } else { definitions }
        {
            let before = self.checkpoint();
            match self.within(STRUCTURAL_ALLOWANCE, |this| this.test_graph(definition, &roots, Reach::Asking, true)) {
                Ok(Some((partners, expanded))) => {
                    let citation = self.descriptions.cite_both(own, expanded);
                    // Recognition may have found the edge already. The proof to give is the one that was shown.
                    let conclusion = self.edge(name, &roots, by(Rule::Structural, &partners).citing(citation));
                    return Ok(Some(self.graph.record(conclusion)));
                }
                Ok(None) => {
                    *unmatched =
                        self.tests.progress.as_ref().and_then(|it| Some(self.writer().pattern_edge(it, it.unmatched?)))
                }
                Err(Halt::Exhausted) => self.restore(before),
                Err(halt) => return Err(halt),
            }
        }
        match self.holds(name, &roots, Reach::Conjuncts)? {
            Some(edge) => Ok(Some(edge)),
            None => self.refute(name, &roots, |_| {}),
        }
    }

    /// Notes why a test that found no proof may have missed one. The graph on show has set nodes that were made only
    /// to be shown, so the counter-example is sought in another.
    fn look_for_gaps(&mut self, name: Description, specific: RelationName) -> Stop {
        let shown = (std::mem::take(&mut self.graph), std::mem::take(&mut self.branch), self.roots.clone());
        let ending = self.quietly(|this| {
            this.begin(specific)?;
            this.suppose(!name, &this.roots.clone(), Rule::Supposition)?;
            this.search()
        });
        self.note_gaps();
        (self.graph, self.branch, self.roots) = shown;
        match ending {
            Ok(()) => {}
            // Only a rule that is switched off can have kept the test from finding this clash.
            Err(Halt::Clash(_)) => self.effort.reached.insert(Bound::Switches),
            Err(Halt::Exhausted) => self.effort.reached.insert(Bound::TestWork),
            Err(Halt::Stop(stop)) => return stop,
        }
        Stop::Complete
    }

    /// Whether the general relation's graph has a set that could be about the same fillers as this restriction.
    fn is_worth_opening(&mut self, edge: EdgeId, general: Description) -> bool {
        let pattern = self.pattern(general, Reach::Asking);
        let along = self.descriptions.parts(self.graph[edge].description);
        let mut sets = pattern.edges.iter().filter_map(|it| match self.descriptions.as_relation(it.description)? {
            Relation::SetOf(set) => Some(set.body),
            _ => None,
        });
        sets.any(|body| {
            pattern.compares_sets
                || along.first().is_some_and(|role| body == *role || self.descriptions.parts(body).contains(role))
        })
    }

    fn derivation(&self, conclusion: EdgeId) -> Derivation {
        let (edges, writer) = (self.graph.grounds(conclusion), self.writer());
        let (mut lines, mut line_of) = (Derivation::new(), Vec::<usize>::new());
        for &edge in &edges {
            let premises = self.graph[edge].premises.iter().filter_map(|premise| edges.get_index_of(premise));
            let premises: OrderedSet<usize> = premises.map(|at| line_of[at]).collect();
            let sentence = writer.edge(edge);
            // Two descriptions may read the same, and then one line will do.
            if let Some(&same) = premises.first().filter(|&&it| premises.len() == 1 && lines[it].sentence == sentence) {
                line_of.push(same);
                continue;
            }
            let statements = self.descriptions.cited(self.graph[edge].citation).into();
            line_of.push(lines.len());
            lines.push(Line {
                sentence,
                rule: self.graph[edge].rule,
                reason: self.reason(edge, &writer),
                statements,
                premises: premises.into_iter().collect(),
            });
        }
        lines
    }
}
