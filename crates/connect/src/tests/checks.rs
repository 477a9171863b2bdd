//! For each check, a path that only that check refuses.

use super::{Run, paths};
use crate::Check;

/// `path` is the answer without the check, and nothing is with it.
#[track_caller]
fn refuses(check: Check, kb: &str, path: &str) {
    let items: Vec<&str> = path.split(' ').collect();
    let ends = format!("{} {}", items[0], items[items.len() - 1]);
    assert_eq!(paths(kb, &format!("{ends} :without {}", check.name())), [path]);
    let run = Run::new(&format!("{kb} (connect {ends})"));
    assert_eq!(run.paths(), [""; 0]);
    let fallback: Vec<_> = run.found.fallback.iter().map(|it| (run.text(&it.path), it.faults[0].check)).collect();
    match check {
        Check::NotALink | Check::DataValue => assert_eq!(fallback, []),
        _ => assert_eq!(fallback, [(path.to_owned(), check)]),
    }
}

#[test]
fn a_topic_relation_shares_its_domain_with_no_other() {
    let kb = "(relation about (domain T) (range A)) (relation r (domain T) (range B)) (topic-relation about)";
    refuses(Check::TopicRelation, kb, "A range-of about domain T domain-of r range B");
    refuses(Check::TopicRelation, kb, "B range-of r domain T domain-of about range A");
}

#[test]
fn b_information_about_the_ontology_is_no_link() {
    refuses(Check::NotALink, "(inverse r s)", "r inverse s");
    refuses(Check::NotALink, "(disjoint-set (A B C))", "A disjoint-from C");
    refuses(Check::NotALink, "(relation r (restricts s)) (never-follow restricts)", "r restricts s");
}

#[test]
fn c_a_relation_is_not_left_by_the_end_that_it_was_entered_by() {
    refuses(Check::SameEnd, "(relation r (domain (union A B)))", "A domain-of r domain B");
    refuses(Check::SameEnd, "(relation r (range (one-of a b)))", "a range-of r range b");
    refuses(Check::SameEnd, "(relation r (range (someval A B)))", "A needed-value-for r range B");
}

#[test]
fn d_no_path_climbs_to_a_top_class() {
    refuses(Check::TopClass, "(subtype A ££entity) (subtype B ££entity)", "A subclass-of ££entity has-subclass B");
    refuses(Check::TopClass, "(subtype A ££Reified-Relation)", "A subclass-of ££Reified-Relation");
    assert_eq!(paths("(subtype A ££entity)", "££entity A"), ["££entity has-subclass A"]);
}

#[test]
fn e_some_nodes_are_open_to_one_start_only() {
    let kb = "(p ££dialogue ££dialogue-topic) (p a ££dialogue) (p ££dialogue-topic b)";
    refuses(Check::OnlyFrom, kb, "a p ££dialogue p ££dialogue-topic p b");
    assert_eq!(paths(kb, "(a ££dialogue) b"), ["££dialogue p ££dialogue-topic p b"]);
    refuses(Check::OnlyFrom, "(p a gate) (p gate b) (p key gate) (only-from gate key)", "a p gate p b");
}

#[test]
fn f_a_relation_does_not_lead_to_its_own_restriction() {
    let kb =
        "(relation r (domain C) (range A)) (relation m (restricts r)) (relation s (restricts m) (domain C) (range B))
              (never-follow restricts restricted-by)";
    refuses(Check::SameRelation, kb, "A range-of r domain C domain-of s range B");
    let kb = "(relation r (range C) (domain A)) (relation s (restricts r) (range C) (domain B))
              (never-follow restricts restricted-by)";
    refuses(Check::SameRelation, kb, "B domain-of s range C range-of r domain A");
}

#[test]
fn g_no_path_climbs_from_a_class_and_descends_to_a_disjoint_one() {
    let kb = "(subtype A M) (subtype M T) (subtype N T) (subtype B N)";
    let path = "A subclass-of M subclass-of T has-subclass N has-subclass B";
    for disjoint in ["(disjoint-set (M N))", "(disjoint-set two (A B))", "(disjoint-concepts A N T)"] {
        refuses(Check::Disjoint, &format!("{kb} {disjoint}"), path);
    }
    for kb in ["(partition T A B)", "(dsubtype A T) (dsubtype B T)"] {
        refuses(Check::Disjoint, kb, "A subclass-of T has-subclass B");
    }
}

#[test]
fn h_no_path_passes_two_restrictions_of_one_relation() {
    let kb = "(relation mother (restricts parent)) (rel-restr father (restricts parent))";
    refuses(Check::TwoRestrictions, kb, "mother restricts parent restricted-by father");
}

#[test]
fn i_no_path_climbs_to_a_class_that_is_too_general() {
    let kb = "(subtype Open Command) (subtype Close Command) (too-general Command)";
    refuses(Check::TooGeneral, kb, "Open subclass-of Command has-subclass Close");
}

#[test]
fn j_some_classes_do_not_relate_their_instances() {
    refuses(Check::UnrelatedInstances, "(type a F) (type b F) (unrelated-instances F)", "a instance F has-instance b");
}

#[test]
fn no_path_passes_two_instances_of_one_relation() {
    let kb = "(relinstance i r a b) (relinstance j r c d)";
    refuses(Check::TwoInstances, kb, "a arg-of i relinstance r has-relinstance j value d");
    let kb = "(relinstance i r a b) (relinstance j r c b) (never-follow relinstance)";
    refuses(Check::TwoInstances, kb, "a arg-of i value b value-of j argument c");
}

#[test]
fn a_chain_of_instances_of_one_relation_is_a_path() {
    let kb = "(relinstance i r a b) (relinstance j r b c)";
    assert_eq!(paths(kb, "a c"), ["a arg-of i value b arg-of j value c"]);
}

#[test]
fn no_path_takes_a_relation_and_then_its_inverse() {
    let kb = "(relation r (domain A) (range C)) (relation s (domain C) (range B)) (inverse r s)";
    refuses(Check::Inverse, kb, "A domain-of r range C domain-of s range B");
    refuses(Check::Inverse, kb, "B range-of s domain C range-of r domain A");
}

#[test]
fn no_path_goes_on_from_a_value() {
    refuses(Check::DataValue, "(age ann 30) (weight rex 30)", "ann age 30 weight- rex");
    assert_eq!(paths("(relinstance i age ann 30)", "ann 30"), ["ann arg-of i value 30"]);
    assert_eq!(paths("(says ann \"ok\")", "\"ok\" ann"), ["\"ok\" says- ann"]);
}

#[test]
fn prune_rels_prefers_the_restriction() {
    let kb = "(relation open (domain A) (range B)) (relation open-door (restricts open) (domain A))";
    refuses(Check::PruneRels, &format!("{kb} (never-follow restricts)"), "A domain-of open range B");
    assert_eq!(paths(kb, "A B"), ["A domain-of open-door restricts open range B"]);
    assert_eq!(paths(kb, "A open"), ["A domain-of open"]);
    assert_eq!(paths(kb, "A (open open-door)"), ["A domain-of open-door"]);
}

#[test]
fn what_prune_rels_dropped_does_not_come_back_by_a_longer_way() {
    let kb = "(subtype A M) (subtype M A) (subtype M C) (relation r (domain C) (range B)) (relation s (restricts r) (domain C))";
    assert_eq!(paths(kb, "A B"), ["A subclass-of M subclass-of C domain-of s restricts r range B"]);
}

#[test]
fn prune_rels_compares_only_paths_of_equal_cost_and_arcs() {
    let kb = "(subtype A P) (relation open (domain P) (range B)) (relation open-door (restricts open) (domain A))";
    assert_eq!(paths(kb, "A B"), ["A subclass-of P domain-of open range B"]);
}

#[test]
fn dominance_saves_work_and_changes_no_answer() {
    let clique: String = (0..6).flat_map(|a| (0..a).map(move |b| format!("(p n{a} n{b})"))).collect();
    let kb = format!("{clique} (p n5 a) (p a b) (p b c) (p c d)");
    let [with, without] = ["", ":without dominance"].map(|option| Run::new(&format!("{kb} (connect n0 d {option})")));
    assert_eq!(with.paths(), ["n0 p- n5 p a p b p c p d"]);
    assert_eq!(without.paths(), with.paths());
    assert!(without.steps > 5 * with.steps, "{} against {}", without.steps, with.steps);
}
