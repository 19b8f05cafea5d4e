//! A running program together with all the processes that it starts.
//!
//! On Unix the program leads a process group of its own, and a signal to that group reaches its children too.
//! The group's number is the leader's process id, which the system may give to a stranger once the leader
//! has been reaped. So the leader's end is only ever observed, and it is reaped after the last signal.
//!
//! The terminal's Ctrl-C does not reach such a group. A thread waits for the signals that end gramlab, kills
//! the groups that are running, and then lets the signal take its course.
//!
//! Other systems stop only the program itself, and there Ctrl-C reaches every process of the console.

use std::io;
use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, Command, ExitStatus, Stdio};

#[cfg(not(unix))]
use portable as system;
pub(super) use system::stop_all_on_signal;
#[cfg(unix)]
use unix as system;

/// The processes of one trial. Dropping it kills them.
#[derive(Debug)]
pub(super) struct ProcessGroup {
    leader: Child,
    is_reaped: bool,
}

#[derive(Debug)]
pub(super) struct Pipes {
    pub(super) stdin: ChildStdin,
    pub(super) stdout: ChildStdout,
    pub(super) stderr: ChildStderr,
}

impl ProcessGroup {
    pub(super) fn start(command: &mut Command) -> io::Result<(Self, Pipes)> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut leader = system::spawn(command)?;
        let pipes = Pipes {
            stdin: leader.stdin.take().expect("the stream is piped"),
            stdout: leader.stdout.take().expect("the stream is piped"),
            stderr: leader.stderr.take().expect("the stream is piped"),
        };
        Ok((Self { leader, is_reaped: false }, pipes))
    }

    pub(super) fn has_leader_ended(&mut self) -> io::Result<bool> {
        system::has_ended(&mut self.leader)
    }

    /// Whether another process of the group is known to be running.
    pub(super) fn has_followers(&self) -> bool {
        system::has_followers(&self.leader)
    }

    /// Kills whatever still runs, and returns how the leader has ended.
    pub(super) fn stop(&mut self) -> io::Result<ExitStatus> {
        if !self.is_reaped {
            system::kill(&mut self.leader);
            self.is_reaped = true;
        }
        self.leader.wait()
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // This fails only if there is no process left to wait for.
        let _ = self.stop();
    }
}

#[cfg(unix)]
mod unix {
    use std::io::{self, IsTerminal};
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};
    use std::sync::{Mutex, MutexGuard, PoisonError};
    use std::{fs, thread};

    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process, kill_process_group, waitid};
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    /// The leaders that have been started and not yet killed. None of them has been reaped.
    static LEADERS: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

    fn leaders() -> MutexGuard<'static, Vec<Pid>> {
        LEADERS.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sees to it that no program outlives gramlab when a signal ends that.
    pub(in super::super) fn stop_all_on_signal() -> io::Result<()> {
        let mut signals = Signals::new([SIGINT, SIGTERM, SIGQUIT])?;
        // `nohup` takes the terminal away and ignores the hang-up, which a handler would undo.
        if io::stderr().is_terminal() {
            signals.add_signal(SIGHUP)?;
        }
        thread::Builder::new().spawn(move || {
            let Some(signal) = signals.forever().next() else { return };
            // The lock is held to the end, so no trial can begin, or report the death of its program.
            let leaders = leaders();
            for &leader in leaders.iter() {
                kill_with_group(leader);
            }
            let _ = emulate_default_handler(signal);
        })?;
        Ok(())
    }

    pub(super) fn spawn(command: &mut Command) -> io::Result<Child> {
        // Under the lock, no signal is acted on between the start of a program and its entry in the list.
        let mut leaders = leaders();
        let child = command.process_group(0).spawn()?;
        leaders.push(Pid::from_child(&child));
        Ok(child)
    }

    /// Looks whether the leader has ended, without reaping it.
    pub(super) fn has_ended(leader: &mut Child) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(waitid(WaitId::Pid(Pid::from_child(leader)), options)?.is_some())
    }

    pub(super) fn kill(leader: &mut Child) {
        let leader = Pid::from_child(leader);
        let mut leaders = leaders();
        kill_with_group(leader);
        leaders.retain(|&other| other != leader);
    }

    fn kill_with_group(leader: Pid) {
        // These fail only if nothing is left to kill. The leader may have moved to another group.
        let _ = kill_process_group(leader, Signal::KILL);
        let _ = kill_process(leader, Signal::KILL);
    }

    /// Only Linux says who is in a group. Elsewhere a follower is killed without having been noticed.
    pub(super) fn has_followers(leader: &Child) -> bool {
        let Ok(entries) = fs::read_dir("/proc") else { return false };
        for entry in entries.flatten() {
            let id = entry.file_name().to_str().and_then(|name| name.parse::<u32>().ok());
            // Ids rise until they wrap around, so the many older processes need not be read.
            if id.is_some_and(|id| id > leader.id())
                && let Ok(stat) = fs::read_to_string(entry.path().join("stat"))
                && is_running_in_group(&stat, leader.id())
            {
                return true;
            }
        }
        false
    }

    /// `stat` reads `id (name) state parent group …`, where the name may have any characters.
    fn is_running_in_group(stat: &str, group: u32) -> bool {
        let Some((_, after_name)) = stat.rsplit_once(')') else { return false };
        let fields: Vec<&str> = after_name.split_whitespace().take(3).collect();
        let [state, _, own_group] = fields[..] else { return false };
        let is_dead = matches!(state, "Z" | "X");
        !is_dead && own_group.parse() == Ok(group)
    }
}

#[cfg(not(unix))]
mod portable {
    use std::io;
    use std::process::{Child, Command};

    pub(in super::super) fn stop_all_on_signal() -> io::Result<()> {
        Ok(())
    }

    pub(super) fn spawn(command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    pub(super) fn has_ended(leader: &mut Child) -> io::Result<bool> {
        Ok(leader.try_wait()?.is_some())
    }

    pub(super) fn kill(leader: &mut Child) {
        // This fails only if the program has ended.
        let _ = leader.kill();
    }

    pub(super) fn has_followers(_: &Child) -> bool {
        false
    }
}
