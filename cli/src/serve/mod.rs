//! The workbench's server: one short-lived thread for each request, on the loopback interface.
//!
//! It serves the page's embedded files, and answers questions about the text in a request: those of the page, and
//! those of scripts. It opens no file.

mod answers;
mod http;
mod opening;

use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use gramlab::{Budget, Cancel};
use http::{HttpStatus, LineStream, PAGE_ROUTE, Request, Response};
pub(crate) use opening::Opening;
use serde::Serialize;

use crate::options::Options;

/// How many requests are worked on at once.
const MAX_REQUESTS: usize = 16;
/// A script's request may use one of this many parts of the memory limit. Few need much at the same time.
const SCRIPT_MEMORY_SHARES: usize = 8;
/// The page gets a larger part, since it asks for one view at a time, and drops that when it asks for the next.
const PAGE_MEMORY_SHARES: usize = 2;
/// The time for one request, unless `--timeout` says otherwise.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

pub(crate) struct Server {
    port: u16,
    /// The grammar that the page opens on, if not the first example.
    opening: Option<Opening>,
    script_budget: Budget,
    page_budget: Budget,
    seats_taken: AtomicUsize,
}

/// What tells the page where its engine runs, and what to open on.
#[derive(Serialize)]
struct StartJson<'a> {
    engine: &'static str,
    opening: Option<&'a Opening>,
}

impl Server {
    pub(crate) fn new(port: u16, opening: Option<Opening>, options: &Options) -> Self {
        let timeout = options.timeout().unwrap_or(DEFAULT_TIMEOUT);
        let budget = options.budget().timeout(timeout);
        let script_budget = budget.clone().max_memory(options.max_memory() / SCRIPT_MEMORY_SHARES);
        let page_budget = budget.max_memory(options.max_memory() / PAGE_MEMORY_SHARES);
        Self { port, opening, script_budget, page_budget, seats_taken: AtomicUsize::new(0) }
    }

    /// Answers requests until the process ends.
    pub(crate) fn run(&self, listener: &TcpListener) {
        thread::scope(|scope| {
            for connection in listener.incoming() {
                let Ok(stream) = connection else { continue };
                let Some(seat) = Seat::take(&self.seats_taken) else {
                    let reason = "there are too many requests at once";
                    Response::refusal(HttpStatus::ServiceUnavailable, reason).send(&stream);
                    continue;
                };
                // If no thread can be had, the closure is dropped, and with it the connection and its seat.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    self.respond(&stream);
                    drop(seat);
                });
            }
        });
    }

    fn respond(&self, stream: &TcpStream) {
        match Request::read(stream) {
            Err(refusal) => refusal.send(stream),
            Ok(request) if !self.is_from_own_page(&request) => {
                Response::refusal(HttpStatus::Forbidden, "the workbench answers only its own page")
                    .send(stream);
            }
            Ok(request) if request.method == "POST" && request.path == PAGE_ROUTE => {
                self.answer_page(&request.body, stream);
            }
            Ok(request) => self.route(&request, stream).send(stream),
        }
    }

    fn answer_page(&self, question: &[u8], stream: &TcpStream) {
        if let Ok(lines) = LineStream::begin(stream) {
            let budget = self.page_budget.clone().cancel_with(&cancel_on_hangup(stream));
            gramlab_workbench::respond(question, budget, move |line| lines.send(line));
        }
        http::close(stream);
    }

    /// Returns whether the request can be from the workbench's own page.
    ///
    /// Any site that the user visits can make the browser send a request here. The browser then names
    /// that site as the `Origin`, or as the `Host` if the site has pointed its own name at this machine.
    fn is_from_own_page(&self, request: &Request) -> bool {
        let Request { host, origin, .. } = request;
        // A browser leaves out the default port of HTTP.
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        let is_own_host = matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string();
        is_own_host && origin.as_ref().is_none_or(|origin| *origin == format!("http://{host}"))
    }

    fn route(&self, request: &Request, stream: &TcpStream) -> Response {
        let opening = self.opening.as_ref();
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/start.json") => Response::json(&StartJson { engine: "server", opening }),
            ("GET", "/api/examples") => Response::json(&answers::examples(opening.map(Opening::understood))),
            ("GET", path) => match gramlab_workbench::page_file(path) {
                Some(file) => Response::file(file.media_type, file.text),
                None => not_found(),
            },
            ("POST", path) => match path.strip_prefix("/api/") {
                Some(view) => self.answer_script(view, &request.body, stream),
                None => not_found(),
            },
            _ => not_found(),
        }
    }

    fn answer_script(&self, view: &str, body: &[u8], stream: &TcpStream) -> Response {
        let question = match serde_json::from_slice(body) {
            Ok(question) => question,
            Err(error) => return Response::refusal(HttpStatus::BadRequest, &error.to_string()),
        };
        let budget = self.script_budget.clone().cancel_with(&cancel_on_hangup(stream));
        match answers::answer(view, &question, &budget) {
            Some(answer) => Response::json(&answer),
            None => not_found(),
        }
    }
}

fn not_found() -> Response {
    Response::refusal(HttpStatus::NotFound, "there is no such route")
}

/// One of the [`MAX_REQUESTS`] places. It is given back when dropped, so also after a panic.
struct Seat<'a> {
    taken: &'a AtomicUsize,
}

impl<'a> Seat<'a> {
    fn take(taken: &'a AtomicUsize) -> Option<Self> {
        let taken_before = taken.fetch_add(1, Ordering::Relaxed);
        // If there is no room, dropping this seat undoes the addition.
        let seat = Self { taken };
        if taken_before < MAX_REQUESTS { Some(seat) } else { None }
    }
}

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.taken.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Returns a switch that is thrown when the client hangs up, as the page does at the next key press.
fn cancel_on_hangup(stream: &TcpStream) -> Cancel {
    let cancel = Cancel::new();
    // Without a second handle or a thread, the work just runs until its time is up.
    let Ok(stream) = stream.try_clone() else { return cancel };
    let switch = cancel.clone();
    let _ = thread::Builder::new().spawn(move || {
        // The client has sent all it had, so this waits until either side closes the connection.
        let _ = stream.set_read_timeout(None).and_then(|()| stream.peek(&mut [0]));
        switch.cancel();
    });
    cancel
}
