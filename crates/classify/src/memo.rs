//! What one graph teaches that the graphs after it can use.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Terminology;
use crate::chains::Unfoldings;
use crate::description::{Description, Descriptions};
use crate::pattern::{Pattern, Reach};

#[derive(Default)]
pub(crate) struct Memo {
    pub unfoldings: Unfoldings,
    patterns: FxHashMap<(Description, Reach), Rc<Pattern>>,
    /// How often each description was supposed and failed. The least unlucky case is tried first.
    pub failures: FxHashMap<Description, u32>,
    /// The signatures of nodes that were elaborated to the end without a contradiction, in any graph so far.
    pub satisfiable: FxHashSet<u64>,
    /// What was recognised of a name from its fillers, in its own graph. Another graph need not make them again.
    pub recognised: FxHashMap<Description, Rc<[Description]>>,
}

impl Memo {
    pub fn new(terminology: &Terminology) -> Self {
        Self { unfoldings: terminology.unfoldings.clone(), ..Self::default() }
    }

    pub fn pattern(
        &mut self,
        description: Description,
        reach: Reach,
        terminology: &Terminology,
        table: &mut Descriptions,
    ) -> Rc<Pattern> {
        let reach = if reach == Reach::Asking { Reach::Looking } else { reach };
        let make = || Rc::new(Pattern::new(description, reach, terminology, table));
        self.patterns.entry((description, reach)).or_insert_with(make).clone()
    }
}
