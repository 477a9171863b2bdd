//! Appendix B.1's predicates and retrievals, as facts and rules that `ask` can use.
//!
//! They describe the whole ontology, which is a lot to say. So only those that some statement names are added.

use semnet_network::{Inference, Network, OrderedMap, OrderedSet, Terms};
use semnet_syntax::{Expr, Form, Kind, Name, Names, Number, Parser, Sentence, Sexp, Sources, Span, read};

use crate::build::find_term;
use crate::{Label, NodeId, NodeKind, Ontology};

pub static INSPECTION: Inference =
    Inference { name: "inspection", gloss: "TULE's inspection functions read this from the ontology as declared." };

#[rustfmt::skip]
pub const PREDICATES: &[&str] = &[
    "is-a-structural-item", "dual-arc", "other-arg",
    "is-an-instance", "is-a-class", "is-a-relinstance", "is-a-relation", "is-basic-datatype",
    "is-subclass-of", "one-is-subclass-of", "is-subclass-of-one-of", "is-instance-of", "is-relinstance-of",
    "is-instance-or-subclass-of", "is-restriction-of", "one-is-restriction-of", "is-restriction-of-one-of",
    "ont-siblings", "check-same-node", "are-inverses", "are-disjoint",
    "get-link-val", "get-instance-class", "get-relinstance-rel", "get-rel-inverse", "get-superclasses",
    "mult-get-superclasses", "get-superrels", "find-subclass-path", "find-relation-restriction", "find-ont-relation",
];

const RULES: &str = include_str!("inspect.kb");

/// An atom that names an inspection predicate.
#[derive(Clone, Debug)]
struct Mention {
    predicate: Name,
    arguments: Vec<Expr>,
    span: Span,
}

/// The inspection predicates that a knowledge base and its queries name.
#[derive(Clone, Debug, Default)]
pub struct Inspection(Vec<Mention>);

impl Inspection {
    /// Looks for them anywhere in a statement.
    pub fn note(&mut self, form: &Sexp, parser: &mut Parser<'_>) {
        form.walk(&mut |part| {
            let Some([head, arguments @ ..]) = part.as_list() else { return };
            if head.as_word(parser.names).is_some_and(|word| PREDICATES.contains(&word))
                && let (Some(predicate), Ok(arguments)) = (head.as_name(), parser.terms(arguments))
            {
                self.0.push(Mention { predicate, arguments, span: part.span });
            }
        });
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds what defines them. A name that the knowledge base defines for itself keeps that meaning.
    pub fn imply(&self, network: Network, ontology: &Ontology) -> Network {
        let own = concluded_in(&network);
        let asked = self.0.iter().filter(|mention| !own.contains(&mention.predicate));
        let mut needed = OrderedMap::<Name, Span>::default();
        asked.for_each(|mention| _ = needed.entry(mention.predicate).or_insert(mention.span));
        if needed.is_empty() {
            return network;
        }
        let (mut builder, sources, mut names) = network.reopen();
        let rules = read(&Sources::single("", RULES), &mut names, &mut Vec::new());
        let mut next = 0;
        while let Some((&predicate, &span)) = needed.get_index(next) {
            for rule in rules.iter().filter(|rule| conclusion(rule) == Some(predicate)) {
                let rule = Parser::new(&mut names).sentence(&placed(rule, span)).expect("the rules are well formed");
                rule.for_each_atom(&mut |relation, _| {
                    relation.as_name().into_iter().for_each(|name| _ = needed.entry(name).or_insert(span));
                });
                builder.imply(rule, &INSPECTION);
            }
            let describer = Describer { ontology, terms: &builder.terms, names: &mut names, mentions: &self.0 };
            for arguments in describer.facts(predicate) {
                builder.imply(Sentence::atom(span, predicate, arguments), &INSPECTION);
            }
            next += 1;
        }
        builder.finish(sources, names)
    }
}

/// The relations that the facts and the consequents of a network are about.
fn concluded_in(network: &Network) -> OrderedSet<Name> {
    fn gather(sentence: &Sentence, into: &mut OrderedSet<Name>) {
        match &sentence.form {
            Form::Atom(relation, _) => into.extend(relation.as_name()),
            Form::Implies(_, inner) | Form::Forall(_, inner) | Form::Exists(_, inner) => gather(inner, into),
            Form::And(parts) => parts.iter().for_each(|part| gather(part, into)),
            Form::Not(_) | Form::Fail(_) | Form::Or(_) => {}
        }
    }
    let stated = network.facts.relations().filter_map(|key| key.relation.as_name());
    let mut names = stated.chain(network.types()).collect();
    network.rules().for_each(|(_, rule)| gather(rule, &mut names));
    names
}

fn conclusion(rule: &Sexp) -> Option<Name> {
    rule.as_list()?.last()?.as_list()?.first()?.as_name()
}

/// The expression as if it were written at `span`.
fn placed(sexp: &Sexp, span: Span) -> Sexp {
    let inner = sexp.as_list().map(|items| Kind::List(items.iter().map(|item| placed(item, span)).collect()));
    Sexp { span, kind: inner.unwrap_or_else(|| sexp.kind.clone()) }
}

/// A list reads as a compound term, with its first item at the head.
fn listed(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Apply(first, rest) => [&**first].into_iter().chain(rest).collect(),
        _ => vec![expr],
    }
}

fn is_ground(expr: &Expr) -> bool {
    Terms::default().ground(expr).is_some()
}

fn number(value: usize) -> Expr {
    Expr::Number(Number::from(value as i64))
}

struct Describer<'a> {
    ontology: &'a Ontology,
    terms: &'a Terms,
    names: &'a mut Names,
    mentions: &'a [Mention],
}

impl Describer<'_> {
    /// The arguments of each fact of the predicate.
    fn facts(mut self, predicate: Name) -> Vec<Vec<Expr>> {
        let ontology = self.ontology;
        let of_kind = |kind| ontology.nodes().filter(move |&node| ontology.kind(node) == kind);
        let mentions = self.mentions.iter().filter(|mention| mention.predicate == predicate);
        match self.names.as_word(predicate).unwrap_or_default() {
            "is-a-structural-item" => Label::structural().map(|(label, _)| vec![self.label(label)]).collect(),
            "dual-arc" => self.label_function(Label::dual, mentions),
            "other-arg" => self.label_function(Label::other_arg, mentions),
            "is-a-class" => of_kind(NodeKind::Class).map(|class| vec![self.node(class)]).collect(),
            "is-named-as-a-relation" => of_kind(NodeKind::Relation).map(|it| vec![self.node(it)]).collect(),
            "get-link-val" => {
                (ontology.nodes().flat_map(|node| ontology.links(node).iter().map(move |link| (node, link))))
                    .map(|(node, link)| vec![self.label(link.label), self.node(node), self.node(link.to)])
                    .collect()
            }
            "is-in-disjoint-set" => (ontology.disjoint_sets.iter().enumerate())
                .flat_map(|(set, (members, _))| members.iter().map(move |&class| (class, set + 1)))
                .map(|(class, set)| vec![self.node(class), number(set)])
                .collect(),
            "is-listed-in" => self.list_members(),
            "follows-level" => self.levels(),
            "find-subclass-path" => mentions.flat_map(|mention| self.subclass_paths(&mention.arguments)).collect(),
            _ => Vec::new(),
        }
    }

    fn node(&self, node: NodeId) -> Expr {
        self.terms.to_expr(self.ontology.term(node), semnet_syntax::MAX_NESTING)
    }

    fn label(&mut self, label: Label) -> Expr {
        match label {
            Label::Forward(relation) => self.terms.to_expr(relation, semnet_syntax::MAX_NESTING),
            _ => {
                let spelling = label.text(&semnet_network::Printer::new(self.names, self.terms));
                Expr::Name(self.names.bare(&spelling))
            }
        }
    }

    /// A function on the structural labels, which gives any other name back as it is.
    fn label_function<'m>(
        &mut self,
        of: fn(Label) -> Label,
        mentions: impl Iterator<Item = &'m Mention>,
    ) -> Vec<Vec<Expr>> {
        let mut facts: Vec<_> = Label::structural().map(|(it, _)| vec![self.label(it), self.label(of(it))]).collect();
        for name in mentions.filter_map(|mention| mention.arguments.first()?.as_name()) {
            let label = self.names.as_word(name).and_then(Label::from_word);
            facts.push(vec![Expr::Name(name), label.map_or(Expr::Name(name), |label| self.label(of(label)))]);
        }
        facts
    }

    /// A node by itself counts as a list of one.
    fn list_members(&self) -> Vec<Vec<Expr>> {
        let lists = self.mentions.iter().flat_map(|mention| &mention.arguments).filter(|list| is_ground(list));
        let members = lists.flat_map(|list| listed(list).into_iter().map(|item| vec![item.clone(), list.clone()]));
        members.chain(self.ontology.nodes().map(|node| vec![self.node(node); 2])).collect()
    }

    /// Each level that is named or lies below one, with the level before it. No hierarchy has more levels than nodes.
    fn levels(&self) -> Vec<Vec<Expr>> {
        let arguments = self.mentions.iter().flat_map(|mention| &mention.arguments);
        let mut levels: Vec<Number> = (arguments
            .filter_map(|it| if let Expr::Number(it) = it { Some(it) } else { None }))
        .filter(|&level| level.is_integer() && *level > Number::from(0))
        .cloned()
        .collect();
        let highest = levels.iter().max().map_or(0, |level| level.to_i64().unwrap_or(i64::MAX));
        levels.extend((0..=highest.min(self.ontology.nodes().len() as i64)).map(Number::from));
        levels.sort();
        levels.dedup();
        levels.windows(2).map(|pair| pair.iter().rev().cloned().map(Expr::Number).collect()).collect()
    }

    /// For each class of the first argument, a shortest climb or descent to the second, as a list.
    fn subclass_paths(&mut self, arguments: &[Expr]) -> Vec<Vec<Expr>> {
        let (ontology, terms) = (self.ontology, self.terms);
        let find = |expr| ontology.find(find_term(expr, terms)?);
        let [classes, goal, _] = arguments else { return Vec::new() };
        let mut facts = Vec::new();
        for start in listed(classes).into_iter().filter_map(find).filter(|_| is_ground(classes)) {
            for label in [Label::SubclassOf, Label::HasSubclass] {
                let Some(steps) = find(goal).and_then(|goal| straight_path(start, goal, label, ontology)) else {
                    continue;
                };
                let rest = steps.into_iter().flat_map(|node| [self.label(label), self.node(node)]).collect();
                facts.push(vec![classes.clone(), goal.clone(), Expr::Apply(Box::new(self.node(start)), rest)]);
            }
        }
        facts
    }
}

/// The nodes after `start` on a shortest path to `goal` whose arcs all have this label.
fn straight_path(start: NodeId, goal: NodeId, label: Label, ontology: &Ontology) -> Option<Vec<NodeId>> {
    let nearest_first = ontology.closure(goal, label.dual());
    let (mut path, mut at) = (Vec::new(), nearest_first.get_index_of(&start)?);
    while at > 0 {
        at = ontology.along(nearest_first[at], label).filter_map(|next| nearest_first.get_index_of(&next)).min()?;
        path.push(nearest_first[at]);
    }
    Some(path)
}
