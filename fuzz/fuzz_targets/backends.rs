//! Fuzzes [`gramlab_fuzz::laws::backends::hold`].

#![cfg_attr(fuzzing, no_main)]

gramlab_fuzz::target!(gramlab_fuzz::laws::backends::hold);
