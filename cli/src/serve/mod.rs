//! The workbench's server: one short-lived thread for each request, on the loopback interface.
//!
//! It serves three embedded files and answers questions about the text in a request. It opens no file.

mod answers;
mod http;

use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

use gramlab::{Budget, Cancel};
use http::{Request, Response};

use crate::options::Options;

/// How many requests are worked on at once. They share the memory limit.
const MAX_REQUESTS: usize = 16;
const TIMEOUT: Duration = Duration::from_secs(5);

pub(crate) struct Server {
    port: u16,
    /// The grammar that the page opens on, if not the first example.
    opening: Option<String>,
    budget: Budget,
    busy: AtomicUsize,
}

impl Server {
    pub(crate) fn new(port: u16, opening: Option<String>, options: &Options) -> Self {
        let budget = options.budget().timeout(options.timeout().unwrap_or(TIMEOUT));
        Self { port, opening, budget: budget.max_memory(options.max_memory() / 8), busy: AtomicUsize::new(0) }
    }

    pub(crate) fn run(&self, listener: &TcpListener) {
        thread::scope(|scope| {
            for stream in listener.incoming().flatten() {
                if self.busy.fetch_add(1, Ordering::Relaxed) >= MAX_REQUESTS {
                    Response::refusal(503, "too many requests at once").send(&stream);
                    self.busy.fetch_sub(1, Ordering::Relaxed);
                    continue;
                }
                let seat = Seat(&self.busy);
                // If no thread can be had, the connection is dropped and its seat is freed.
                let _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let _seat = seat;
                    Request::read(&stream)
                        .map_or_else(|refusal| refusal, |request| self.route(&request, &stream))
                        .send(&stream);
                });
            }
        });
    }

    /// A foreign `Host` is DNS rebinding, and a foreign `Origin` is another site's script.
    fn is_own(&self, request: &Request) -> bool {
        let hosts = ["127.0.0.1", "localhost"].map(|name| format!("{name}:{}", self.port));
        hosts.contains(&request.host)
            && request.origin.as_ref().is_none_or(|origin| *origin == format!("http://{}", request.host))
    }

    fn route(&self, request: &Request, stream: &TcpStream) -> Response {
        if !self.is_own(request) {
            return Response::refusal(403, "the workbench answers only its own page");
        }
        match (&*request.method, &*request.path) {
            ("GET", "/") => Response::ok("text/html", include_str!("../../page/index.html")),
            ("GET", "/page.css") => Response::ok("text/css", include_str!("../../page/page.css")),
            ("GET", "/page.js") => Response::ok("text/javascript", include_str!("../../page/page.js")),
            ("GET", "/api/examples") => Response::json(&answers::examples(self.opening.as_deref())),
            ("POST", path) if path.starts_with("/api/") => match serde_json::from_slice(&request.body) {
                Ok(question) => while_wanted(stream, |cancel| {
                    let answer =
                        answers::answer(&path[5..], &question, &self.budget.clone().cancel_with(cancel));
                    answer.map_or_else(
                        || Response::refusal(404, "no such route"),
                        |answer| Response::json(&answer),
                    )
                }),
                Err(error) => Response::refusal(400, &error.to_string()),
            },
            _ => Response::refusal(404, "no such route"),
        }
    }
}

/// Frees its place among the requests when dropped.
struct Seat<'a>(&'a AtomicUsize);

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Runs `work` with a switch that is thrown if the client hangs up.
fn while_wanted(stream: &TcpStream, work: impl FnOnce(&Cancel) -> Response) -> Response {
    let cancel = Cancel::new();
    if let Ok(watched) = stream.try_clone() {
        let cancel = cancel.clone();
        // It ends at the latest when the response has been sent and the socket is shut down.
        let _ = thread::Builder::new().spawn(move || {
            let _ = watched.set_read_timeout(None).and_then(|()| watched.peek(&mut [0]));
            cancel.cancel();
        });
    }
    work(&cancel)
}
