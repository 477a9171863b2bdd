use semnet_network::{Budget, Trace};

use super::Run;
use crate::{Loaded, Narrator};

fn reading(kb: &str, query: &str) -> String {
    let Run { loaded, found, .. } = Run::new(&format!("{kb} (connect {query})"));
    found.paths[0].reading(&loaded.ontology, &loaded.network.printer())
}

#[test]
fn a_path_is_read_aloud() {
    let kb = "(relation &hasOpening (domain ££Wall) (range ££WallOpening)) (subtype ££Door ££WallOpening)
              (relation rests-on (domain Ball) (range Table)) (relinstance i &hasOpening £w1 £d1)
              (relation owner (domain Table) (range Person)) (part-of leg top) (isa rex dog) (age rex 3) (- p q)";
    assert_eq!(reading(kb, "££Wall ££Door"), "a Wall has an opening, which may be a Door");
    assert_eq!(reading(kb, "££Door ££Wall"), "a Door is a WallOpening, which is an opening of a Wall");
    assert_eq!(reading(kb, "£w1 £d1"), "w1 has the opening d1");
    assert_eq!(reading(kb, "Ball Person"), "a Ball rests on a Table, which has as its owner a Person");
    assert_eq!(reading(kb, "Table Ball"), "a Table is what a Ball rests on");
    assert_eq!(reading(kb, "Table owner"), "a Table is in the domain of the relation owner");
    assert_eq!(reading(kb, "leg top"), "leg is a part of top");
    assert_eq!(reading(kb, "dog 3"), "dog may be rex, which has the age 3");
    assert_eq!(reading(kb, "p q"), "p - q");
}

#[test]
fn each_step_is_a_sentence() {
    let Loaded { network, ontology, requests, .. } =
        Loaded::from_text("(partition Opening Door Window) (faces Opening yard) (connect Door yard)");
    let mut trace = Trace::new(Budget { keep: 1..100, ..Budget::default() });
    ontology.find_shortest_path(&requests[0], &mut trace).unwrap();
    let narrator = Narrator { ontology: &ontology, printer: &network.printer() };
    assert_eq!(
        trace.kept().map(|(_, step)| narrator.step(step)).collect::<Vec<_>>(),
        [
            "Search from Door for yard.",
            "The first round has only the start: Door.",
            "Follow Door subclass-of Opening. Inheritance is free, so the cost stays 0.",
            "Next round: the paths with cost 0 and 1 arc, which end in Opening.",
            "Prune Opening has-subclass Window: Door and Window are disjoint, so nothing is both (check g).",
            "Follow Opening faces yard. That brings the cost to 1.",
            "Next round: the paths with cost 1 and 2 arcs, which end in yard.",
            "Reached yard, with cost 1 and 2 arcs. No path that is still waiting is as short.",
        ]
    );
}
