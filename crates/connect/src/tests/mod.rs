mod checks;
mod declarations;
mod oracle;
mod search;
mod words;

use semnet_network::{Budget, Trace};

use crate::{Connection, Loaded, Path};

/// A knowledge base with one query, and its result.
struct Run {
    loaded: Loaded,
    found: Connection,
    steps: u64,
}

impl Run {
    fn new(text: &str) -> Self {
        let loaded = Loaded::from_text(text);
        assert_eq!(loaded.diagnostics, []);
        let mut trace = Trace::new(Budget::default());
        let found = loaded.ontology.find_shortest_path(&loaded.requests[0], &mut trace).unwrap();
        Self { loaded, found, steps: trace.count() }
    }

    fn text(&self, path: &Path) -> String {
        path.items(&self.loaded.ontology, &self.loaded.network.printer()).join(" ")
    }

    fn paths(&self) -> Vec<String> {
        let mut paths: Vec<String> = self.found.paths.iter().map(|path| self.text(path)).collect();
        paths.sort();
        paths
    }
}

fn paths(kb: &str, query: &str) -> Vec<String> {
    Run::new(&format!("{kb} (connect {query})")).paths()
}
