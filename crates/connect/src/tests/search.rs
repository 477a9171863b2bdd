use semnet_network::{Budget, Stop, Trace};

use super::{Run, paths};
use crate::{Length, Loaded, Step};

#[test]
fn inheritance_is_free_and_a_turn_is_not() {
    let run = Run::new("(subtype A B) (subtype B C) (subtype D C) (p A x) (p x D) (connect A D)");
    assert_eq!(run.paths(), ["A subclass-of B subclass-of C has-subclass D"]);
    assert_eq!(run.found.paths[0].length(), Length { cost: 1, arcs: 3 });
    assert_eq!(paths("(subtype A C) (subtype D C) (p A D)", "A D"), ["A p D"]);
}

#[test]
fn roles_and_direct_types_are_arcs() {
    let kb = "(role e actor ann) (dtype e Run) (dsubtype Run Act) (not (p ann Act)) (between ann Act x)";
    assert_eq!(paths(kb, "ann Act"), ["ann actor- e instance Run subclass-of Act"]);
}

#[test]
fn a_loop_is_no_way_around_a_check() {
    let kb = "(partition T A B) (subtype C T) (type one T)";
    assert_eq!(paths(kb, "A B"), [""; 0]);
    let far = format!("{kb} (p A x) (p x y) (p y z) (p z w) (p w T)");
    assert_eq!(paths(&far, "A B"), ["A p x p y p z p w p T has-subclass B"]);
}

#[test]
fn avoid_takes_nodes_and_labels() {
    let kb = "(likes a b) (knows a c) (knows c b) (subtype a T) (subtype b T)";
    assert_eq!(paths(kb, "a b :avoid (likes T)"), ["a knows c knows b"]);
    assert_eq!(paths(kb, "b a :avoid (likes subtype)"), ["b knows- c knows- a"]);
    assert_eq!(paths(kb, "a b :avoid likes-"), ["a likes b"]);
    assert_eq!(paths(kb, "b a :avoid likes-"), ["b subclass-of T has-subclass a"]);
    assert_eq!(paths(kb, "(a c) a :avoid a"), [""; 0]);
}

#[test]
fn an_avoided_label_is_judged_as_the_joined_path_shows_it() {
    let kb = "(subtype a v) (p v b)";
    assert_eq!(paths(kb, "a b :via v :avoid has-subclass"), ["a subclass-of v p b"]);
    assert_eq!(paths(kb, "a b :via v :avoid subclass-of"), [""; 0]);
}

#[test]
fn a_join_repeats_a_node_only_if_all_do() {
    let kb = "(p a m) (p m v) (p m b)";
    assert_eq!(paths(kb, "a b :via v"), ["a p m p v p- m p b"]);
    assert_eq!(paths(&format!("{kb} (p v n) (p n b)"), "a b :via v"), ["a p m p v p n p b"]);
}

#[test]
fn both_halves_leave_the_same_via_node() {
    let kb = "(p a u) (p u x) (p x y) (p y b) (p w b) (p a z) (p z w)";
    assert_eq!(paths(kb, "a b :via (u w)"), ["a p z p w p b"]);
    assert_eq!(paths(kb, "a b :via (z w)"), ["a p z p w p b"]);
    assert_eq!(paths(kb, "a b :via nowhere"), [""; 0]);
}

#[test]
fn a_reversed_half_keeps_the_dual_of_someval() {
    let kb = "(relation r (domain A) (range (someval B)))";
    assert_eq!(paths(kb, "B A :via r"), ["B needed-value-for r domain A"]);
}

fn diamonds(count: usize, disjoint: bool) -> String {
    let diamond = |n: usize| {
        let sides = format!("(subtype t{n} l{n}) (subtype t{n} r{n}) (subtype l{n} t{0}) (subtype r{n} t{0})", n + 1);
        if disjoint { format!("{sides} (subtype x{n} t{}) (disjoint-set (x{n} l{n}))", n + 1) } else { sides }
    };
    (0..count).map(diamond).collect()
}

#[test]
fn diamonds_take_linear_time_and_are_counted() {
    let run = Run::new(&format!("{} (connect t0 t60 :limit 7)", diamonds(60, false)));
    assert_eq!((run.found.paths.len(), run.found.count, run.found.is_cut_short), (7, Some(1 << 60), true));
    assert!(run.steps < 1000, "{}", run.steps);
    let run = Run::new(&format!("{} (connect t0 t3 :limit 8)", diamonds(3, false)));
    assert_eq!((run.found.paths.len(), run.found.is_cut_short), (8, false));
}

#[test]
fn diamonds_stay_cheap_with_disjointness_with_via_and_with_no_path() {
    for query in ["t0 t60", "t0 t60 :via t30", "t0 l0 :via t60", "t0 apart", "t0 x59"] {
        let run = Run::new(&format!("{} (p apart x) (connect {query})", diamonds(60, true)));
        assert!(run.steps < 200_000, "{query}: {}", run.steps);
    }
}

#[test]
fn a_deep_hierarchy_needs_no_deep_stack() {
    let chain: String = (0..100_000).map(|n| format!("(subtype c{n} c{})", n + 1)).collect();
    let run = Run::new(&format!("{chain} (disjoint-set (c100000 other)) (connect c0 c100000)"));
    assert_eq!(run.found.paths[0].length(), Length { cost: 0, arcs: 100_000 });
    assert_eq!(run.text(&run.found.paths[0].compact()), "c0 subclass-of c100000");
}

#[test]
fn many_paths_through_one_hub_are_one_state() {
    let people: String = (0..2000).map(|n| format!("(type p{n} Person) (lives-in p{n} town)")).collect();
    let run = Run::new(&format!("{people} (near town sea) (connect Person sea)"));
    assert_eq!(run.found.count, Some(2000));
    assert!(run.steps < 10_000, "{}", run.steps);
}

#[test]
fn a_budget_stops_the_search() {
    let loaded = Loaded::from_text(&format!("{} (connect t0 t40 :without dominance)", diamonds(40, false)));
    let run = |budget| loaded.ontology.find_shortest_path(&loaded.requests[0], &mut Trace::new(budget));
    assert_eq!(run(Budget { steps: 500, ..Budget::default() }), Err(Stop::StepLimit));
    assert_eq!(run(Budget { bytes: 1 << 20, ..Budget::default() }), Err(Stop::MemoryLimit));
}

#[test]
fn a_compact_path_has_one_class_for_each_taxonomic_stretch() {
    let compact = |kb: &str| {
        let run = Run::new(&format!("{kb} (connect a z)"));
        run.text(&run.found.paths[0].compact())
    };
    assert_eq!(compact("(p a B) (subtype C B) (subtype D C) (p D z)"), "a p D p z");
    assert_eq!(compact("(p a B) (subtype B C) (subtype C D) (p D z)"), "a p D p z");
    assert_eq!(compact("(p a B) (subtype B C) (subtype D C) (p D z)"), "a p C p z");
    assert_eq!(compact("(subtype a B) (subtype B C) (p C D) (subtype z D)"), "a subclass-of C p z");
    assert_eq!(compact("(p a B) (subtype B C) (subtype D C) (subtype z D)"), "a p C has-subclass z");
}

#[test]
fn a_large_search_begins_again_when_its_best_walk_loops() {
    let crowd: String = (0..300).map(|n| format!("(subtype kind{n} A)")).collect();
    let Loaded { network, ontology, requests, .. } = Loaded::from_text(&format!(
        "{crowd} (partition T A B) (type one T) (p A x) (p x y) (p y z) (p z w) (p w B) (connect A B)"
    ));
    let mut trace = Trace::new(Budget { keep: 1..u64::MAX, ..Budget::default() });
    let found = ontology.find_shortest_path(&requests[0], &mut trace).unwrap();
    assert_eq!(trace.kept().filter(|(_, step)| matches!(step, Step::Detour { .. })).count(), 1);
    assert_eq!(found.paths[0].items(&ontology, &network.printer()).join(" "), "A p x p y p z p w p B");
}
