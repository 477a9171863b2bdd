//! Proofs. A run records one small node for each thing it concludes, and a [`Proof`] is cut from those on demand.

use rustc_hash::FxHashMap;

use crate::{Literal, LiteralBuf, Network, OrderedSet, Sign, StatementId, Term, unrolled};

/// A named way of concluding that is built into a reasoner: an axiom, a path operator, an elaboration rule.
#[derive(Debug, PartialEq, Eq)]
pub struct Inference {
    /// As the paper names it: `A.2`.
    pub name: &'static str,
    /// What it says, in one plain sentence.
    pub gloss: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The statement says so. There are no premises.
    Stated(StatementId),
    /// The statement is a rule or a definition, and the premises satisfy it.
    Rule(StatementId),
    BuiltIn(&'static Inference),
    /// The premises satisfy one part of a rule. A [`Proof`] lists them under the rule itself.
    Part,
}

/// A stated fact, or a node of [`Proofs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProofId(pub(crate) u32);

const STATED: u32 = 1 << 31;

impl ProofId {
    /// Fills the place of a proof in [`Rows`](crate::Rows) that have none.
    pub const NONE: Self = Self(u32::MAX);

    pub(crate) fn stated(fact: usize) -> Self {
        Self(fact as u32 | STATED)
    }

    /// The position of the fact among the network's, if this is a stated fact.
    pub fn as_stated(self) -> Option<usize> {
        (self.0 & STATED != 0).then_some((self.0 & !STATED) as usize)
    }
}

/// The proof nodes of one run. A node's premises are older than it, so no proof is circular.
///
/// A run may conclude millions of facts, so a node is packed into words: a header, the terms, and the premises.
#[derive(Clone, Debug, Default)]
pub struct Proofs {
    /// Each page has the number of its first word. None is ever moved, since that would leave as much again unused.
    full: Vec<(usize, Vec<u32>)>,
    page: (usize, Vec<u32>),
    /// How many words of that page are in use.
    used: usize,
    inferences: Vec<&'static Inference>,
}

/// How many words a page grows to.
const PAGE: usize = 1 << 13;

/// The numbers in a node's header: its statement or inference, and how many terms and premises it has.
///
/// One word holds them, above the sign and the kind of reason. Where they do not fit, three more words do.
type Numbers = [u32; 3];
const LONG: u32 = 1 << 4;

#[inline(always)]
fn packed([detail, terms, premises]: Numbers) -> Option<u32> {
    (detail >> 21 | (terms | premises) >> 3 == 0).then_some(detail << 11 | terms << 8 | premises << 5)
}

/// The numbers of the node that starts `words`, and what follows its header.
fn unpacked(words: &[u32]) -> (Numbers, &[u32]) {
    match words[0] & LONG {
        0 => ([words[0] >> 11, words[0] >> 8 & 7, words[0] >> 5 & 7], &words[1..]),
        _ => ([words[1], words[2], words[3]], &words[4..]),
    }
}

impl Proofs {
    #[inline]
    pub fn add(&mut self, reason: Reason, conclusion: Literal<'_>, premises: &[ProofId]) -> ProofId {
        let Literal { sign, terms } = conclusion;
        self.add_with(reason, sign, (terms.len(), |at| terms[at]), (premises.len(), |at| premises[at]))
    }

    /// Like [`Proofs::add`], for terms and premises that are each a count and a function of the position.
    #[inline(always)]
    pub fn add_with(
        &mut self,
        reason: Reason,
        sign: Sign,
        (terms, mut term): (usize, impl FnMut(usize) -> Term),
        (premises, premise): (usize, impl Fn(usize) -> ProofId),
    ) -> ProofId {
        let (kind, detail) = match reason {
            Reason::Stated(statement) => (0, statement.0),
            Reason::Rule(statement) => (1, statement.0),
            Reason::BuiltIn(inference) => (2, self.number_of(inference)),
            Reason::Part => (3, 0),
        };
        let (tag, numbers) = (kind << 2 | sign as u32, [detail, terms as u32, premises as u32]);
        let size = 1 + terms + premises;
        if self.used + 3 + size > self.page.1.len() {
            self.turn_page(3 + size);
        }
        let id = ProofId((self.page.0 + self.used) as u32);
        match packed(numbers) {
            Some(header) => self.page.1[self.used] = header | tag,
            None => self.write_long_header(tag, numbers),
        }
        let (conclusion, rest) = self.page.1[self.used + 1..self.used + size].split_at_mut(terms);
        if let Some((relation, arguments)) = conclusion.split_first_mut() {
            *relation = term(0).0;
            unrolled!(at in arguments.len() => arguments[at] = term(1 + at).0);
        }
        unrolled!(at in rest.len() => rest[at] = premise(at).0);
        self.used += size;
        id
    }

    #[cold]
    #[inline(never)]
    fn write_long_header(&mut self, tag: u32, [detail, terms, premises]: Numbers) {
        self.page.1[self.used..][..4].copy_from_slice(&[LONG | tag, detail, terms, premises]);
        self.used += 3;
    }

    #[cold]
    #[inline(never)]
    fn turn_page(&mut self, at_least: usize) {
        let first = self.page.0 + self.used;
        let page = (first, vec![0; first.clamp(256, PAGE).max(at_least)]);
        self.full.push(std::mem::replace(&mut self.page, page));
        self.used = 0;
    }

    /// The words from a node's first to the end of its page.
    fn words(&self, id: ProofId) -> &[u32] {
        let holds_earlier = |(first, _): &(usize, _)| *first <= id.0 as usize;
        let (first, words) = if holds_earlier(&self.page) {
            &self.page
        } else {
            &self.full[self.full.partition_point(holds_earlier) - 1]
        };
        &words[id.0 as usize - first..]
    }

    #[inline]
    fn number_of(&mut self, inference: &'static Inference) -> u32 {
        let known = self.inferences.iter().position(|&it| std::ptr::eq(it, inference));
        known.unwrap_or_else(|| {
            self.inferences.push(inference);
            self.inferences.len() - 1
        }) as u32
    }

    /// One node, as it was recorded.
    pub fn node(&self, id: ProofId, network: &Network) -> ProofNode<ProofId> {
        if let Some(fact) = id.as_stated() {
            let conclusion = network.facts.get(fact).0.to_buf();
            return ProofNode { conclusion, reason: Reason::Stated(network.origins[fact]), premises: Vec::new() };
        }
        let words = self.words(id);
        let ([detail, terms, premises], rest) = unpacked(words);
        let (terms, rest) = rest.split_at(terms as usize);
        let reason = match words[0] >> 2 & 3 {
            0 => Reason::Stated(StatementId(detail)),
            1 => Reason::Rule(StatementId(detail)),
            2 => Reason::BuiltIn(self.inferences[detail as usize]),
            _ => Reason::Part,
        };
        let sign = [Sign::Positive, Sign::Negative, Sign::Auxiliary][words[0] as usize & 3];
        let conclusion = LiteralBuf { sign, terms: terms.iter().map(|&bits| Term(bits)).collect() };
        ProofNode { conclusion, reason, premises: rest[..premises as usize].iter().map(|&it| ProofId(it)).collect() }
    }

    /// `ids`, with each [`Reason::Part`] replaced by its own premises.
    pub fn without_parts(&self, ids: &[ProofId], network: &Network) -> Vec<ProofId> {
        let (mut whole, mut pending) = (OrderedSet::default(), ids.iter().rev().copied().collect::<Vec<_>>());
        while let Some(id) = pending.pop() {
            match self.node(id, network) {
                ProofNode { reason: Reason::Part, premises, .. } => pending.extend(premises.into_iter().rev()),
                _ => drop(whole.insert(id)),
            }
        }
        whole.into_iter().collect()
    }

    /// Everything that `root` rests on. If `root` is a part, such as a query's conjunction, it has several roots.
    pub fn extract(&self, root: ProofId, network: &Network) -> Proof {
        let roots = self.without_parts(&[root], network);
        let (mut nodes, mut placed) = (Vec::new(), FxHashMap::<ProofId, usize>::default());
        let mut pending: Vec<ProofId> = roots.iter().rev().copied().collect();
        while let Some(&id) = pending.last() {
            if placed.contains_key(&id) {
                pending.pop();
                continue;
            }
            let ProofNode { conclusion, reason, premises } = self.node(id, network);
            let premises = self.without_parts(&premises, network);
            let before = pending.len();
            pending.extend(premises.iter().rev().filter(|premise| !placed.contains_key(premise)));
            if pending.len() == before {
                nodes.push(ProofNode { conclusion, reason, premises: premises.iter().map(|it| placed[it]).collect() });
                placed.insert(id, nodes.len() - 1);
            }
        }
        Proof { nodes, roots: roots.iter().map(|root| placed[root]).collect() }
    }

    /// Roughly the memory held.
    pub fn bytes(&self) -> usize {
        4 * (self.page.0 + self.page.1.len())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ProofNode<Premise = usize> {
    pub conclusion: LiteralBuf,
    pub reason: Reason,
    pub premises: Vec<Premise>,
}

/// A proof that stands alone. Premises are positions in `nodes`, and come before what they support.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Proof {
    pub nodes: Vec<ProofNode>,
    pub roots: Vec<usize>,
}

#[cfg(test)]
mod tests {
    use super::{LiteralBuf, Network, ProofId, ProofNode, Proofs, Reason, Sign, StatementId, Term};

    #[test]
    fn a_node_reads_back_whether_or_not_its_numbers_fit_one_word() {
        let (network, mut proofs, mut added) = (Network::from_text(""), Proofs::default(), Vec::new());
        for statement in [0, (1 << 21) - 1, 1 << 21, u32::MAX] {
            for (terms, premises) in [(0, 0), (3, 2), (7, 7), (8, 1), (1, 8), (9000, 3), (2, 300)] {
                let node = ProofNode {
                    conclusion: LiteralBuf { sign: Sign::Negative, terms: (5..5 + terms).map(Term).collect() },
                    reason: Reason::Rule(StatementId(statement)),
                    premises: (0..premises).map(ProofId::stated).collect(),
                };
                added.push((proofs.add(node.reason, node.conclusion.as_literal(), &node.premises), node));
            }
        }
        added.iter().for_each(|(id, node)| assert_eq!(proofs.node(*id, &network), *node));
    }
}
