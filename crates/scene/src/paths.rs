//! Showing the part that paths play in an `ask`.

use semnet::KnowledgeBase;
use semnet::ask::Run;

use crate::View;
use crate::ask::Asking;
use crate::moment::{Drawing, Narration};
use crate::net::Net;

/// Tells the step with this number, which the run kept and which is a path's.
pub(crate) fn narrate(_kb: &KnowledgeBase, _run: &Run<'_>, _step: u64) -> Narration {
    Narration::default()
}

/// The view to open on, if paths do the run's most telling work.
pub(crate) fn best_view(_kb: &KnowledgeBase, _run: &Run<'_>) -> Option<View> {
    None
}

/// Changes which facts the Hierarchy or Network view will draw.
pub(crate) fn prepare(_moment: &Asking<'_, '_>, _view: View, _net: &mut Net<'_>) {}

/// Adds to the Hierarchy or Network view once it is drawn.
pub(crate) fn decorate(_moment: &Asking<'_, '_>, _view: View, _net: &Net<'_>, _drawing: &mut Drawing) {}
