//! The items that have been superseded still do what they did.

#![allow(deprecated)]

use semnet::{Budget, KnowledgeBase, Sources};
use semnet_classify::{Classifier, Knowledge, RelationName, Switches};
use semnet_network::{Goal, Term};
use semnet_syntax::print;

const TEXT: &str = "(defconcept Parent (?p) :iff-def (forsome (?c) (child ?p ?c)))
(defconcept Busy (?p) :iff-def (>= (cardinality (setof (?c) (child ?p ?c))) 2))
(defconcept Calm (?p) :iff-def (and (Person ?p) (<= (cardinality (setof (?c) (child ?p ?c))) 2)))
(unique-names) (Person p) (child p a) (child p b) (subtype Cat Pet)";

#[test]
fn the_classifier_can_still_be_run_as_a_pass() {
    let kb = KnowledgeBase::load(Sources::single("", TEXT), &[]);
    let (network, terminology) = (&kb.network, &kb.terminology);
    let classifier = || Classifier::new(terminology, &network.names, Switches::default(), Budget::default());
    let subtypes = terminology.inferred_subtypes(&classifier().classify_briefly(), network);
    assert_eq!(
        Vec::from_iter(subtypes.iter().map(|it| print::sentence(&it.0, &network.names))),
        ["(subtype Busy Parent)"]
    );

    let mut knowledge = Knowledge::default();
    assert!(knowledge.is_empty());
    network.facts.iter().for_each(|(fact, _)| knowledge.learn(fact, &network.terms, terminology));
    let find = |knowledge: &Knowledge, ending: &str| {
        let (realised, unfinished) = classifier().realise(knowledge, network);
        assert_eq!(unfinished, []);
        realised.into_iter().find(|it| print::sentence(&it.rule.0, &network.names).ends_with(ending))
    };
    assert!(find(&knowledge, "(Busy p))").is_some());
    assert_eq!(find(&knowledge, "(Calm p))"), None);
    knowledge.close(RelationName { name: network.names.find("child").unwrap(), arity: 2 }, false, terminology);
    let calm = find(&knowledge, "(Calm p))").unwrap();
    assert!(knowledge.upholds(&calm) && !Knowledge::default().upholds(&calm));
}

#[test]
fn the_retriever_still_tells_what_a_topic_is_made_from() {
    let network = semnet_network::Network::from_text("(subtype Cat Pet)");
    let members = |class| Goal::arc(Term::TYPE, None, network.names.find(class).map(Term::of));
    assert!(semnet_retrieve::consults(&members("Pet"), &network).contains(&members("Cat")));
}
