//! The classes of equal terms: Tarjan's union-find, and the links that each class was joined by, to explain it.

use ena::unify::{InPlaceUnificationTable, UnifyKey};
use rustc_hash::{FxHashMap, FxHashSet};
use semnet_network::{OrderedMap, OrderedSet, ProofId, Term};
use smallvec::{SmallVec, smallvec};

use crate::retrieval::Row;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key(u32);

impl UnifyKey for Key {
    type Value = ();

    fn index(&self) -> u32 {
        self.0
    }

    fn from_index(index: u32) -> Self {
        Self(index)
    }

    fn tag() -> &'static str {
        "term"
    }
}

/// Something that is a function of its `arguments`: a compound term, or the filler of an owner's role.
#[derive(Clone)]
pub(crate) struct Application {
    pub arguments: Row,
    pub value: Term,
    /// The `role` fact, for a role.
    pub role: Option<ProofId>,
}

/// An equal term, and the proof that it is equal.
type Link = (Term, ProofId);

#[derive(Default)]
struct Class {
    members: SmallVec<[Term; 2]>,
    /// Its number or string.
    value: Option<Term>,
    /// The applications that have a member as an argument.
    uses: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Classes {
    terms: OrderedSet<Term>,
    roots: InPlaceUnificationTable<Key>,
    /// At the position of each root.
    classes: Vec<Class>,
    /// The equalities that joined two classes. They make a spanning tree of each.
    links: FxHashMap<Term, Vec<Link>>,
    pub applications: Vec<Application>,
    /// The hashing on roles and on compound terms: the first application with each list of argument classes.
    by_arguments: FxHashMap<(bool, SmallVec<[u32; 4]>), usize>,
    /// Applications to look up again, because the class of an argument has changed.
    unfiled: Vec<usize>,
    /// Equalities between classes with different values.
    clashes: OrderedMap<(Term, Term), ProofId>,
    /// Terms that a run made, but that are listed among a class's names like those that are written.
    pub listed: FxHashSet<Term>,
    /// One side of each equality that is stated or concluded.
    pub equated: FxHashSet<Term>,
    /// How many of the workspace's terms have been entered.
    pub entered: usize,
    /// The facts that have been entered.
    pub sources: FxHashSet<ProofId>,
    pub has_equal_types: bool,
    /// The last tree that was walked: its root, and each other member's neighbour on the way there.
    routes: Option<(Term, FxHashMap<Term, Link>)>,
}

impl Classes {
    /// Whether no two terms are equal.
    pub fn is_trivial(&self) -> bool {
        self.links.is_empty()
    }

    fn root(&mut self, term: Term) -> Option<usize> {
        Some(self.roots.find(Key(self.terms.get_index_of(&term)? as u32)).0 as usize)
    }

    fn enter(&mut self, term: Term, is_value: bool) -> usize {
        self.root(term).unwrap_or_else(|| {
            self.terms.insert(term);
            self.classes.push(Class { members: smallvec![term], value: is_value.then_some(term), uses: Vec::new() });
            self.roots.new_key(()).0 as usize
        })
    }

    pub fn are_same(&mut self, a: Term, b: Term) -> bool {
        a == b || !self.is_trivial() && self.root(a).is_some_and(|root| Some(root) == self.root(b))
    }

    /// The term, and then the others that equal it.
    pub fn members(&mut self, term: Term) -> SmallVec<[Term; 2]> {
        let mut members = smallvec![term];
        if !self.is_trivial()
            && let Some(root) = self.root(term)
        {
            members.extend(self.classes[root].members.iter().copied().filter(|&other| other != term));
        }
        members
    }

    pub fn value(&mut self, term: Term) -> Option<Term> {
        self.root(term).and_then(|root| self.classes[root].value)
    }

    /// The members of each class that has several.
    pub fn joined(&self) -> Vec<Vec<Term>> {
        self.classes.iter().filter(|class| class.members.len() > 1).map(|class| class.members.to_vec()).collect()
    }

    pub fn clashes(&self) -> Vec<(Term, Term, ProofId)> {
        self.clashes.iter().map(|(&(a, b), &proof)| (a, b, proof)).collect()
    }

    /// Joins the classes of a and b. Two different values are never joined: that is a contradiction, and it would
    /// spread to every fact about either value.
    pub fn join(&mut self, a: Term, b: Term, proof: ProofId, is_value: impl Fn(Term) -> bool) {
        let (first, second) = (self.enter(a, is_value(a)), self.enter(b, is_value(b)));
        if first == second {
            return;
        } else if self.classes[first].value.and(self.classes[second].value).is_some() {
            self.clashes.entry((a, b)).or_insert(proof);
            return;
        }
        self.links.entry(a).or_default().push((b, proof));
        self.links.entry(b).or_default().push((a, proof));
        self.routes = None;
        self.roots.union(Key(first as u32), Key(second as u32));
        let root = self.roots.find(Key(first as u32)).0 as usize;
        let mut other = std::mem::take(&mut self.classes[first + second - root]);
        let class = &mut self.classes[root];
        self.unfiled.extend(&other.uses);
        class.uses.append(&mut other.uses);
        class.members.append(&mut other.members);
        class.value = class.value.or(other.value);
    }

    pub fn add(&mut self, application: Application, is_value: impl Fn(Term) -> bool) {
        for &argument in &application.arguments {
            let root = self.enter(argument, is_value(argument));
            self.classes[root].uses.push(self.applications.len());
        }
        self.unfiled.push(self.applications.len());
        self.applications.push(application);
    }

    /// The next two applications that have come to have equal arguments, and so must have equal values.
    pub fn next_collision(&mut self) -> Option<(Application, Application)> {
        while let Some(at) = self.unfiled.pop() {
            let Application { arguments, role, .. } = self.applications[at].clone();
            let roots = arguments.iter().filter_map(|&argument| Some(self.root(argument)? as u32)).collect();
            let first = *self.by_arguments.entry((role.is_some(), roots)).or_insert(at);
            if !self.are_same(self.applications[first].value, self.applications[at].value) {
                return Some((self.applications[first.min(at)].clone(), self.applications[first.max(at)].clone()));
            }
        }
        None
    }

    /// The neighbour of `term` on the way to `start`, which equals it, and the proof of the link between them.
    pub fn towards(&mut self, start: Term, term: Term) -> Option<Link> {
        if let Some(&link) = self.links.get(&term)?.first().filter(|link| link.0 == start) {
            return Some(link);
        }
        if self.routes.as_ref().is_none_or(|(root, _)| *root != start) {
            let (mut routes, mut pending) = (FxHashMap::default(), vec![start]);
            while let Some(near) = pending.pop() {
                for &(far, proof) in self.links.get(&near).into_iter().flatten() {
                    if far != start && !routes.contains_key(&far) {
                        routes.insert(far, (near, proof));
                        pending.push(far);
                    }
                }
            }
            self.routes = Some((start, routes));
        }
        self.routes.as_ref()?.1.get(&term).copied()
    }
}
