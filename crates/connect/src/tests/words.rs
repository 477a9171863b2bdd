use super::Run;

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
