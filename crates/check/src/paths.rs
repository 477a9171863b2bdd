//! Shapiro's path operators.

use semnet_network::StatementId;

use crate::{Checker, Claim};

/// Whether the claim is a use of the `define-path` at this statement.
pub(crate) fn by_definition(_checker: &Checker<'_>, _statement: StatementId, _claim: Claim<'_>) -> bool {
    false
}

/// Whether the claim is a use of the operator, or `None` if paths have none of that name.
pub(crate) fn by_operator(_checker: &Checker<'_>, _name: &str, _claim: Claim<'_>) -> Option<bool> {
    None
}
