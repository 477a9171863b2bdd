//! Showing what `semnet-connect` does.

use semnet::KnowledgeBase;
use semnet::connect::Run;

use crate::director::Director;
use crate::moment::{Drawing, Moment, Narration};
use crate::net::Net;
use crate::{Control, Phrase, View};

impl Director for Run<'_> {
    fn views(&self, _kb: &KnowledgeBase) -> (Vec<View>, View) {
        (vec![View::Hierarchy, View::Network], View::Hierarchy)
    }

    fn milestones(&self) -> Vec<u64> {
        Vec::new()
    }

    fn narrate(&self, _kb: &KnowledgeBase, _step: u64) -> Option<Narration> {
        None
    }

    fn ending(&self) -> Phrase {
        Phrase::words("The run is complete.")
    }

    fn draw(moment: &Moment<'_, Self>, view: View) -> Drawing {
        Net::stated(moment.kb, moment.cue).draw(view)
    }

    fn query_controls(_moment: &Moment<'_, Self>) -> Vec<Control> {
        Vec::new()
    }
}
