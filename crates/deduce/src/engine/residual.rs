//! The residual program of an estimate: every way in which it derived each answer, as ground rules.
//!
//! Propagating truth and falsehood through these settles in one pass what would take an estimate for each move of a
//! game. It does not find unfounded loops. The next estimate does, since it derives nothing from them.

use semnet_network::{OrderedSet, ProofId};

use super::chain::Origin;
use crate::ProcessId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// Always undefined: the body of a rule about which nothing is known.
    Unknown,
    /// An answer, or a leaf. One that no rule concludes is true.
    Proof(ProofId),
    /// A CHAIN, a stage and a position. Those of the first stage are questions, and no rule concludes them.
    Combination(u32, u32, u32),
    /// That the subject at this position has an instance that is not known to be one.
    Subject(usize),
}

/// An atom's position, and whether it is negated.
type Condition = (u32, bool);

#[derive(Default)]
pub(super) struct Residual {
    atoms: OrderedSet<Atom>,
    rules: Vec<(u32, [Option<Condition>; 2])>,
    /// Whether what the matcher is finding now holds whatever is decided.
    pub is_matching_certain: bool,
}

impl Residual {
    fn number(&mut self, atom: Atom) -> u32 {
        self.atoms.insert_full(atom).0 as u32
    }

    pub(super) fn add(&mut self, head: Atom, body: [Option<Atom>; 2]) {
        let rule = (self.number(head), body.map(|atom| Some((self.number(atom?), false))));
        self.rules.push(rule);
    }

    /// `head` follows from a combination of the stage before `stage`, and what met it there.
    pub(super) fn derived(&mut self, head: Atom, chain: ProcessId, stage: usize, origin: Origin) {
        let before = (stage > 1).then(|| Atom::Combination(chain.0 as u32, stage as u32 - 1, origin.combination));
        self.add(head, [before, (origin.premise != ProofId::NONE).then_some(Atom::Proof(origin.premise))]);
    }

    /// `other` proves what `first` does.
    pub(super) fn alike(&mut self, first: ProofId, other: ProofId) {
        if first != other {
            self.add(Atom::Proof(first), [Some(Atom::Proof(other)), None]);
        }
    }

    pub(super) fn matched(&mut self, first: ProofId, found: ProofId) {
        let is_certain = self.is_matching_certain || found.as_stated().is_some();
        self.add(Atom::Proof(first), [(!is_certain).then_some(Atom::Unknown), None]);
    }

    /// The leaf says that the subject has no instance.
    pub(super) fn absent(&mut self, leaf: ProofId, subject: usize) {
        let rule = (self.number(Atom::Proof(leaf)), [Some((self.number(Atom::Subject(subject)), true)), None]);
        self.rules.push(rule);
    }

    /// Which of the first `subjects` have an instance and which have none, each after those that it rests on.
    pub(super) fn solve(mut self, subjects: usize) -> Vec<(usize, bool)> {
        (0..subjects).for_each(|at| _ = self.number(Atom::Subject(at)));
        let mut uses = vec![Vec::new(); self.atoms.len()];
        // For each atom, the rules that may still conclude it. For each rule, the conditions not yet known to hold.
        let (mut hopes, mut needs) = (vec![0_u32; self.atoms.len()], Vec::new());
        let mut known = std::collections::VecDeque::new();
        for (at, &(head, body)) in self.rules.iter().enumerate() {
            body.iter().flatten().for_each(|&(atom, is_negated)| uses[atom as usize].push((at, is_negated)));
            hopes[head as usize] += 1;
            needs.push(Some(body.iter().flatten().count()));
            known.extend((body == [None; 2]).then_some((head as usize, true)));
        }
        let unconcluded = self.atoms.iter().enumerate().filter(|&(at, &atom)| hopes[at] == 0 && atom != Atom::Unknown);
        known.extend(unconcluded.map(|(at, atom)| (at, !matches!(atom, Atom::Subject(_)))));
        let (mut is_done, mut settled) = (vec![false; self.atoms.len()], Vec::new());
        while let Some((atom, truth)) = known.pop_front() {
            if std::mem::replace(&mut is_done[atom], true) {
                continue;
            } else if let Atom::Subject(subject) = self.atoms[atom] {
                settled.push((subject, truth));
            }
            for &(rule, is_negated) in &uses[atom] {
                let (head, Some(left)) = (self.rules[rule].0 as usize, needs[rule]) else { continue };
                if truth == is_negated {
                    (needs[rule], hopes[head]) = (None, hopes[head] - 1);
                    known.extend((hopes[head] == 0).then_some((head, false)));
                } else {
                    needs[rule] = Some(left - 1);
                    known.extend((left == 1).then_some((head, true)));
                }
            }
        }
        settled
    }
}
