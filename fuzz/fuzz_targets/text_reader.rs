//! Fuzzes [`gramlab_fuzz::laws::reader::hold_of_text`].

#![cfg_attr(fuzzing, no_main)]

gramlab_fuzz::target!(gramlab_fuzz::laws::reader::hold_of_text);
