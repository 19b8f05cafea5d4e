//! The edits that a repair is made of. Each module proposes edits of one kind, and none judges them.
//!
//! | Module | Example | Becomes | The language stays |
//! |---|---|---|---|
//! | [`covered`] | `S → aSb \| aaSbb \| c` | `S → aSb \| c` | by construction, or by a proof |
//! | [`blanks`] | `S → WAW`, `A → WaW`, `W → W␣ \| ε` | `S → WA`, `A → aW` | by construction |
//! | [`grouping`] | `S → SS \| a` | `S → ST \| T`, `T → a` | by construction |
//! | [`commuting`] | `S → aSb \| aSbb \| c` | `S → aSb \| T`, `T → aTbb \| c` | by construction |
//! | [`narrow`] | `E → E+T \| T`, `T → E! \| a` | `T → T! \| a` | by a proof |
//! | [`unfold`] | `S → AA`, `A → a \| ε` | `S → AA \| A \| ε`, `A → a` | by construction |
//! | [`regular`] | `S → AabA`, `A → aA \| bA \| ε` | `S → bS \| aT`, `T → aT \| bA` | by construction, or by a proof |
//! | [`first_return`] | `S → aSbS \| bSaS \| ε` | `S → aBS \| bAS \| ε`, `B → b \| aBB`, `A → a \| bAA` | by a proof |

mod blanks;
mod commuting;
mod covered;
mod edit;
mod first_return;
mod grouping;
mod narrow;
mod regular;
mod skeleton;
mod unfold;

pub(super) use blanks::merge_blanks;
pub(super) use edit::{Edit, EditKind, EditSite, Justification, without_idle_variables};

use crate::base::Result;

/// Every edit that may help at `site`, the smaller kinds first.
pub(super) fn proposals(site: &EditSite) -> Result<Vec<Edit>> {
    let mut edits = Vec::new();
    covered::propose(site, &mut edits);
    blanks::propose(site, &mut edits)?;
    grouping::propose(site, &mut edits)?;
    commuting::propose(site, &mut edits);
    narrow::propose(site, &mut edits);
    unfold::propose(site, &mut edits);
    regular::propose(site, &mut edits)?;
    first_return::propose(site, &mut edits);
    Ok(edits)
}
