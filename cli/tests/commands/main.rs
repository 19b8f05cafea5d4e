//! The command from outside: its streams, its files, its exit status and its server.

mod encodings;
mod files;
#[cfg(unix)]
mod fuzzing;
mod golden;
mod manual;
mod marking;
mod run;
mod server;
mod shipping;
mod status;
