//! Worlds. Each context has its own facts, lemmas and matcher, and its own processes in the one graph.

use semnet_network::{Base, LiteralBuf, ProofId, Reached, Specialist, Term};
use semnet_retrieve::Retriever;

use super::Engine;
use super::settle::Want;
use crate::Step;
use crate::matcher::Matcher;
use crate::program::Depth;

/// A world's position. The query's own is the first.
pub(super) type WorldId = usize;
pub(super) const HOME: WorldId = 0;

pub(super) struct World<'k> {
    /// While the engine is in this world, the workspace has its base and this is a stand-in.
    base: Base<'k>,
    pub matcher: Matcher,
    /// One for each of the program's experts.
    pub specialists: Vec<Box<dyn Specialist<Step> + 'k>>,
    pub wants: Vec<Want>,
}

/// What all the worlds of a run have in common.
#[derive(Clone, Default)]
pub(super) struct Setting {
    /// The query's own context.
    pub context: Option<Term>,
    pub terms: Vec<Term>,
    pub witness_depth: Depth,
    /// What this run supposes, and the proofs that say so.
    pub supposed: (Vec<LiteralBuf>, Vec<ProofId>),
    /// Whether it is about an individual of which more might be known.
    pub is_arbitrary: bool,
    /// What the runs for `forall`s have proved.
    pub granted: Vec<(LiteralBuf, ProofId)>,
    /// What they left undecided, and what this run's unmade witnesses come to. Only an estimate assumes these.
    pub doubted: Vec<(LiteralBuf, ProofId)>,
    /// The relation of each `forall` that may have more instances, with the bounds that could hide some.
    pub unfinished: Vec<(Term, Reached)>,
    /// Whether the experts are left out, as they are while a text loads.
    pub is_brief: bool,
}

impl<'k> Engine<'k> {
    /// The world of a context, which is made unless there is one.
    pub(super) fn world_of(&mut self, context: Option<Term>) -> WorldId {
        if let Some(known) = self.worlds.get_index_of(&context) {
            return known;
        }
        let (program, setting, workspace) = (self.program, &self.setting, &self.shared.workspace);
        let mut retriever = Retriever::new(program.features.clone(), context, setting.terms.clone());
        let doubted = setting.doubted.iter().filter(|_| self.estimate.is_some());
        let granted = setting.granted.iter().chain(doubted).map(|(fact, proof)| (fact, proof));
        for (fact, &proof) in granted.chain(setting.supposed.0.iter().zip(&setting.supposed.1)) {
            retriever.grant(fact.as_literal(), proof, workspace);
        }
        let mut matcher = Matcher::new(&program.specialists, retriever);
        if setting.is_arbitrary || self.estimate.is_some() {
            matcher.follower.defer();
        }
        let specialists = program.specialists.experts.iter().map(|expert| expert.specialist()).collect();
        let world = World { base: program.base(workspace.base.network), matcher, specialists, wants: Vec::new() };
        self.worlds.insert_full(context, world).0
    }

    pub(super) fn context_of(&self, world: WorldId) -> Option<Term> {
        self.worlds.keys()[world]
    }

    /// Forgets every world, and goes to a new one for the query.
    pub(super) fn go_home(&mut self) {
        self.worlds.clear();
        self.here = self.world_of(self.setting.context);
        std::mem::swap(&mut self.shared.workspace.base, &mut self.worlds[HOME].base);
    }

    /// Gives the workspace this world's base.
    #[inline]
    pub(super) fn enter(&mut self, world: WorldId) {
        if world != self.here {
            std::mem::swap(&mut self.shared.workspace.base, &mut self.worlds[self.here].base);
            std::mem::swap(&mut self.shared.workspace.base, &mut self.worlds[world].base);
            self.here = world;
        }
    }
}
