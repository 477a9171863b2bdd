//! Beyond the paper: a tableau with dependency-directed backjumping, for case splits and proof by refutation.
//!
//! The search supposes one case at a time. A clash withdraws the newest supposition that it rests on, and adds its
//! negation. If no case is left open, the graph is *complete*: it describes a model, as far as the rules can tell.

use smallvec::SmallVec;

use crate::classifier::{Classifier, Halt, Run, by};
use crate::description::{Description, Relation, Shape};
use crate::graph::{EdgeId, NodeId, Nodes, Premises};
use crate::support::Support;
use crate::{Rule, Step};

/// The cases of an `or` that are not yet false, and the edges that rule out the others.
type Cases = (SmallVec<[(Description, Nodes); 4]>, Premises);

impl Classifier<'_> {
    /// `None` if one of the cases holds already.
    fn open_cases(&self, or: EdgeId) -> Option<Cases> {
        let Shape::And(denials) = self.descriptions.shape(self.graph[or].description) else { return None };
        let (mut open, mut premises) = (SmallVec::new(), Premises::from_slice(&[or]));
        for denial in denials.iter() {
            let nodes = denial.bind(&self.graph[or].nodes);
            if self.graph.find(!denial.description, &nodes).is_some() {
                return None;
            }
            match self.graph.find(denial.description, &nodes) {
                Some(edge) => premises.push(edge),
                None => open.push((!denial.description, nodes)),
            }
        }
        Some((open, premises))
    }

    pub(crate) fn take_last_case(&mut self, or: EdgeId) -> Run {
        match self.open_cases(or) {
            Some((open, premises)) if open.is_empty() => self.clash(Rule::Contradiction, &premises),
            Some((open, premises)) if open.len() == 1 => {
                self.derive(open[0].0, &open[0].1, by(Rule::LastCase, &premises))
            }
            _ => Ok(()),
        }
    }

    /// How much a case is likely to add. Negations add least.
    fn weight(&self, case: Description) -> u32 {
        let is_abbreviation = self.terminology.uses(case.unsigned()).is_abbreviation;
        match (self.descriptions.shape(case), case.is_negated()) {
            (Shape::Relation(_) | Shape::Apply(..), true) if !is_abbreviation => 0,
            (Shape::Some(..) | Shape::Exists(..) | Shape::AtLeast(..), true) => 1,
            (Shape::Relation(_) | Shape::Apply(..) | Shape::And(_), _) => 2,
            (Shape::Some(..) | Shape::Exists(..), false) => 3,
            (Shape::AtLeast(..), false) => 4,
        }
    }

    /// Supposes one case of the oldest `or` or "at most" that is open. Says whether there was one.
    fn split(&mut self) -> Run<bool> {
        while let Some(&edge) =
            self.branch.agenda.cases.get(self.branch.cursors.cases).filter(|_| self.is_on(Rule::CaseSplit))
        {
            if self.graph.is_current(edge) {
                let before = self.graph.live.len();
                self.take_last_case(edge)?;
                if let Some((open, _)) = self.open_cases(edge) {
                    let cost =
                        |case: &Description| (self.memo.failures.get(case).copied().unwrap_or(0), self.weight(*case));
                    if let Some((case, nodes)) = open.into_iter().min_by_key(|(case, _)| cost(case)) {
                        self.suppose(case, &nodes, Rule::Supposition)?;
                    }
                }
                self.count_fillers(edge, true)?;
                if self.graph.live.len() > before {
                    return Ok(true);
                }
            }
            self.spend(1)?;
            self.branch.cursors.cases += 1;
        }
        Ok(false)
    }

    /// Holds an "at most" against the fillers that it counts. Among too many, two are equal.
    pub(crate) fn count_fillers(&mut self, bound: EdgeId, may_suppose: bool) -> Run {
        let Shape::AtLeast(too_many, role, quality) = *self.descriptions.shape(self.graph[bound].description) else {
            return Ok(());
        };
        let (rule, too_many) = (if too_many == 2 { Rule::FunctionalRole } else { Rule::AtMost }, too_many as usize);
        let fillers: Vec<_> = self.graph.fillers(self.graph[bound].nodes[0], role).collect();
        if fillers.len() < too_many || !self.is_on(rule) {
            return Ok(());
        }
        let mut counted: Vec<(NodeId, Premises)> = Vec::new();
        for (filler, arc) in fillers {
            match self.graph.find(quality, &[filler]) {
                _ if quality == Description::TOP => counted.push((filler, Premises::from_slice(&[arc]))),
                Some(label) => counted.push((filler, Premises::from_slice(&[arc, label]))),
                None if may_suppose && self.graph.find(!quality, &[filler]).is_none() => {
                    return self.suppose(!quality, &[filler], Rule::Supposition).map(drop);
                }
                None => {}
            }
        }
        if counted.len() < too_many || !(may_suppose || too_many == 2) {
            return Ok(());
        }
        let equal = self.descriptions.relation(Relation::Equal);
        if too_many == 2 {
            let premises = [&[bound][..], &counted[0].1, &counted[1].1].concat();
            return self.derive(equal, &[counted[0].0, counted[1].0], by(rule, &premises));
        }
        let (different, mut premises) = self.different(counted.iter().cloned(), too_many)?;
        if different.len() == too_many {
            premises.insert(0, bound);
            return self.clash(rule, &premises);
        }
        // Some filler was left out for being perhaps equal to one of those.
        for (filler, _) in counted.iter().filter(|(filler, _)| !different.contains(filler)) {
            for &other in &different {
                if self.inequality(other, *filler)?.is_none() {
                    return self.suppose(equal, &[other, *filler], Rule::Supposition).map(drop);
                }
            }
        }
        Ok(())
    }

    /// Up to `enough` of the nodes that are known to differ from each other, with the edges that show it.
    pub(crate) fn different(
        &mut self,
        nodes: impl Iterator<Item = (NodeId, Premises)>,
        enough: usize,
    ) -> Run<(Nodes, Premises)> {
        let (mut different, mut premises) = (Nodes::new(), Premises::new());
        for (node, own) in nodes {
            self.spend(different.len())?;
            if different.len() < enough
                && let Some(apart) =
                    different.iter().map(|&it| self.inequality(it, node)).collect::<Run<Option<Premises>>>()?
            {
                different.push(node);
                premises.extend(own.into_iter().chain(apart));
            }
        }
        Ok((different, premises))
    }

    pub(crate) fn suppose(&mut self, description: Description, nodes: &[NodeId], rule: Rule) -> Run<EdgeId> {
        let supposition = EdgeId(self.graph.edges.len() as u32);
        self.branch.suppositions.push((self.checkpoint(), supposition));
        if self.branch.cursors.compares_sets && self.tests.nesting == 0 {
            self.branch.cursors.examined = 0;
        }
        let support = self.branch.supports.with(self.branch.suppositions.len(), Support::default());
        self.add(description, nodes, by(rule, &[]).resting_on(support))
    }

    /// Returns to the state before the supposition at this depth, if there is one.
    pub(crate) fn withdraw(&mut self, depth: usize) {
        if let Some(&(before, _)) = self.branch.suppositions.get(depth - 1) {
            self.restore(before);
        }
    }

    /// Withdraws the supposition at this depth, which led to `clash`, and adds its negation.
    fn reject(&mut self, depth: usize, clash: EdgeId, rule: Rule) -> Run<EdgeId> {
        let supposition = self.branch.suppositions[depth - 1].1;
        self.withdraw(depth);
        let (case, nodes) = (self.graph[supposition].description, self.graph[supposition].nodes.clone());
        *self.memo.failures.entry(case).or_default() += u32::from(rule == Rule::CaseSplit);
        let support = self.branch.supports.below(depth, self.graph[clash].support);
        self.add(!case, &nodes, by(rule, &[supposition, clash]).resting_on(support))
    }

    /// Rejects the newest supposition behind a clash. It fails if the clash rests on none.
    pub(crate) fn backjump(&mut self, mut clash: EdgeId) -> Run {
        loop {
            let depth @ 1.. = self.branch.depth_of(clash, &self.graph) else { return Err(Halt::Clash(clash)) };
            match self.reject(depth, clash, Rule::CaseSplit) {
                Err(Halt::Clash(next)) => clash = next,
                other => return other.map(drop),
            }
        }
    }

    /// Splits cases until none is open. A clash that it reports rests on none of its own suppositions.
    pub(crate) fn search(&mut self) -> Run {
        let outer = self.branch.suppositions.len();
        let mut state = Ok(true);
        loop {
            state = match state {
                Ok(false) => return Ok(()),
                Ok(true) => self.advance(),
                Err(Halt::Clash(clash)) => match self.branch.depth_of(clash, &self.graph) {
                    depth if depth > outer => self.reject(depth, clash, Rule::CaseSplit).map(|_| true),
                    _ => return Err(Halt::Clash(clash)),
                },
                Err(halt) => return Err(halt),
            };
        }
    }

    fn advance(&mut self) -> Run<bool> {
        Ok(self.propagate()? || self.split()? || self.sweep()? || self.generate()? || self.examine_sets()?)
    }

    /// Proves an edge by denying it. If that fails, `look` sees the graph in which it is false.
    pub(crate) fn refute(
        &mut self,
        description: Description,
        nodes: &[NodeId],
        look: impl FnOnce(&mut Self),
    ) -> Run<Option<EdgeId>> {
        if !self.is_on(Rule::Refutation) {
            return Ok(None);
        }
        let depth = self.branch.suppositions.len() + 1;
        match self.suppose(!description, nodes, Rule::Supposition).and_then(|_| self.search()) {
            Ok(()) => {
                look(self);
                self.withdraw(depth);
                if !self.is_quiet {
                    self.step(|_| Step::FindsNoContradiction)?;
                }
                Ok(None)
            }
            Err(Halt::Clash(clash)) if self.branch.depth_of(clash, &self.graph) == depth => {
                self.reject(depth, clash, Rule::Refutation).map(Some)
            }
            Err(halt) => Err(halt),
        }
    }
}
