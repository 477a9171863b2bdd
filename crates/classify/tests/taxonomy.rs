use semnet_classify::{Classifier, RelationName, Rule, Switches, Taxonomy, Terminology, load};
use semnet_network::{Budget, Network};

struct Loaded(Network, Terminology);

impl Loaded {
    fn new(text: &str) -> Self {
        let (network, declarations) = load(text).unwrap();
        let terminology = Terminology::new(&network, &declarations, &[]);
        Self(network, terminology)
    }

    fn classifier(&self, switches: Switches) -> Classifier<'_> {
        Classifier::new(&self.1, &self.0.names, switches, Budget::default())
    }

    fn classify(&self) -> Taxonomy {
        self.classifier(Switches::default()).classify()
    }

    fn concept(&self, spelling: &str) -> RelationName {
        RelationName { name: self.0.names.find(spelling).unwrap(), arity: 1 }
    }
}

#[test]
fn a_definition_written_as_the_paper_draws_it_means_the_same() {
    let it = Loaded::new(
        "(defconcept Drawn (?p) :iff-def
           (forsome (?s ?n) (and (= ?s (setof (?c) (son ?p ?c))) (cardinality ?s ?n) (>= ?n 1))))
         (defconcept Plain (?p) :iff-def (forsome (?c) (son ?p ?c)))",
    );
    assert_eq!(it.classify().positions[&it.concept("Drawn")].equivalents, [it.concept("Plain")]);
}

#[test]
fn a_definition_that_exhausts_its_allowance_is_named_and_the_rest_classify() {
    let fillers: String = (0..50).map(|n| format!("(knows ?x friend{n})")).collect();
    let it = Loaded::new(&format!(
        "(defconcept Hard (?x) :def (and (Animal ?x) {fillers} (forall (?a ?b ?c ?d ?e) (meet ?x ?a ?b ?c ?d ?e))))
         (defconcept Pet (?x) :iff-def (and (Animal ?x) (Tame ?x)))
         (defconcept Cat (?x) :def (and (Tame ?x) (Animal ?x)))"
    ));
    let taxonomy = it.classify();
    assert_eq!(taxonomy.unfinished, [it.concept("Hard")]);
    assert_eq!(taxonomy.positions[&it.concept("Hard")].parents, [it.concept("Animal")]);
    assert_eq!(taxonomy.positions[&it.concept("Cat")].parents, [it.concept("Pet")]);
}

#[test]
fn most_pairs_need_no_test() {
    let define =
        |n| format!("(defconcept Only{n} (?x) :iff-def (and (K{n} ?x) (forall (?y) (=> (r ?x ?y) (V{n} ?y)))))");
    let text: String = (0..100).map(define).collect();
    let it = Loaded::new(&(text + "(subtype V0 V1) (subtype K0 K1)"));
    let taxonomy = it.classify();
    assert!(taxonomy.positions[&it.concept("Only0")].parents.contains(&it.concept("Only1")));
    assert!(taxonomy.tests < 110, "{} tests for 300 concepts", taxonomy.tests);
}

#[test]
fn a_deep_hierarchy_needs_no_deep_stack() {
    let text: String = (0..10_000).map(|n| format!("(subtype c{n} c{})", n + 1)).collect();
    let it = Loaded::new(&text);
    assert_eq!(it.classify().positions[&it.concept("c0")].parents, [it.concept("c1")]);
    let proof = it.classifier(Switches::default()).subsumes(it.concept("c10000"), it.concept("c0")).proof.unwrap();
    assert_eq!(proof.len(), 10_001);
}

#[test]
fn each_inequality_rule_proves_what_the_paper_cannot_without_it() {
    let rows = [
        (Rule::LowerBound, "(and (>= ?x ?y) (>= ?y 1))", "(>= ?x 1)"),
        (Rule::StrictLowerBound, "(and (>= ?x ?y) (> ?y 1))", "(> ?x 1)"),
        (Rule::LowerBoundStrictly, "(and (> ?x ?y) (>= ?y 1))", "(> ?x 1)"),
        (Rule::UpperBound, "(and (<= ?x ?y) (<= ?y 1))", "(<= ?x 1)"),
        (Rule::StrictUpperBound, "(and (<= ?x ?y) (< ?y 1))", "(< ?x 1)"),
        (Rule::UpperBoundStrictly, "(and (< ?x ?y) (<= ?y 1))", "(< ?x 1)"),
        (Rule::RoundStrictLowerBound, "(and (Integer ?x) (> ?x 1))", "(>= ?x 2)"),
        (Rule::RoundLowerBound, "(and (Integer ?x) (>= ?x -1.5))", "(>= ?x -1)"),
        (Rule::RoundStrictUpperBound, "(and (Integer ?x) (< ?x 1))", "(<= ?x 0)"),
        (Rule::RoundUpperBound, "(and (Integer ?x) (<= ?x -1.5))", "(<= ?x -2)"),
        (Rule::EquateBounds, "(and (>= ?x ?y) (>= ?y ?x) (Odd ?y))", "(Odd ?x)"),
        (Rule::InverseAtLeast, "(and (>= ?y ?x) (<= ?y 1))", "(<= ?x 1)"),
        (Rule::InverseAtMost, "(and (<= ?y ?x) (>= ?y 1))", "(>= ?x 1)"),
        (Rule::InverseGreater, "(and (> ?y ?x) (<= ?y 1))", "(< ?x 1)"),
        (Rule::InverseLess, "(and (< ?y ?x) (>= ?y 1))", "(> ?x 1)"),
    ];
    let paper = Switches::default().without("beyond-the-paper").unwrap();
    for (rule, specific, general) in rows {
        let it = Loaded::new(&format!(
            "(defconcept B (?x) :def (forsome (?y) {specific})) (defconcept A (?x) :iff-def {general})"
        ));
        let is_proved = |switches| it.classifier(switches).subsumes(it.concept("A"), it.concept("B")).proof.is_some();
        assert_eq!([is_proved(paper), is_proved(paper.toggled(rule))], [true, false], "{rule:?}");
    }
}
