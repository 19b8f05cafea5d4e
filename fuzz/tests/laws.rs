//! Every law, on cases drawn from fixed seeds.

use gramlab_fuzz::{check_seeded, laws};

#[test]
fn passes_give_their_form_and_keep_the_language() {
    check_seeded(laws::passes::hold, 1000);
}

#[test]
fn what_is_read_as_text_prints_and_reads_back() {
    check_seeded(laws::reader::hold_of_text, 20_000);
}
