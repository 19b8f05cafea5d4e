//! As much HTTP/1.1 as one page needs: one request for each connection, with a known length.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use serde::Serialize;

const MEGABYTE: usize = 1 << 20;
const MAX_HEADERS: usize = 64;
const MAX_HEAD_BYTES: usize = 64 << 10;
/// The route of the page's own questions. These hold all its files, so they may be larger than a script's.
pub(super) const PAGE_ROUTE: &str = "/ask";
const MAX_PAGE_MEGABYTES: usize = 16;
const MAX_SCRIPT_MEGABYTES: usize = 1;
/// The bytes that one read asks for.
const CHUNK_BYTES: usize = 16 << 10;
/// The time that a client has to send its whole request, and to take each part of the response.
const CLIENT_TIMEOUT: Duration = Duration::from_secs(5);

/// Lets the page load only its own files and the pictures that it makes, and lets no site frame it.
const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    connect-src 'self'; img-src blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) struct Request {
    pub(super) method: String,
    /// The path, without the query.
    pub(super) path: String,
    pub(super) host: String,
    pub(super) origin: Option<String>,
    pub(super) body: Vec<u8>,
}

pub(super) struct Response {
    status: HttpStatus,
    media_type: &'static str,
    body: String,
}

#[derive(Clone, Copy)]
pub(super) enum HttpStatus {
    Ok = 200,
    BadRequest = 400,
    Forbidden = 403,
    NotFound = 404,
    RequestTimeout = 408,
    ContentTooLarge = 413,
    ServiceUnavailable = 503,
}

#[derive(Serialize)]
struct RefusalJson<'a> {
    error: &'a str,
}

impl Request {
    /// Reads one request, or returns the response that refuses it.
    pub(super) fn read(mut stream: &TcpStream) -> Result<Self, Response> {
        let began = Instant::now();
        let mut received = Vec::new();
        let mut chunk = [0; CHUNK_BYTES];
        loop {
            // The time is for all reads together, so a slow client cannot keep its thread for ever.
            let time_left = CLIENT_TIMEOUT.saturating_sub(began.elapsed());
            match stream.set_read_timeout(Some(time_left)).and_then(|()| stream.read(&mut chunk)) {
                Ok(0) | Err(_) => {
                    let reason = "the request did not arrive whole";
                    return Err(Response::refusal(HttpStatus::RequestTimeout, reason));
                }
                Ok(length) => received.extend_from_slice(&chunk[..length]),
            }
            if let Some(request) = Self::parse(&received)? {
                return Ok(request);
            }
        }
    }

    /// Parses what has been received, and returns `None` while more is to come.
    fn parse(received: &[u8]) -> Result<Option<Self>, Response> {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        let body_start = match head.parse(received) {
            Ok(httparse::Status::Complete(head_length)) => head_length,
            Ok(httparse::Status::Partial) if received.len() <= MAX_HEAD_BYTES => return Ok(None),
            _ => return Err(Response::refusal(HttpStatus::BadRequest, "this is not an HTTP request")),
        };
        let body_end = body_start + body_length(&head)?;
        let Some(body) = received.get(body_start..body_end) else { return Ok(None) };

        let target = head.path.unwrap_or_default();
        let (path, _query) = target.split_once('?').unwrap_or((target, ""));
        Ok(Some(Self {
            method: head.method.unwrap_or_default().to_owned(),
            path: path.to_owned(),
            host: header(&head, "host").unwrap_or_default(),
            origin: header(&head, "origin"),
            body: body.to_vec(),
        }))
    }
}

fn header(head: &httparse::Request, name: &str) -> Option<String> {
    let header = head.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name))?;
    Some(String::from_utf8_lossy(header.value).into_owned())
}

/// Returns the length that a request announces for its body, or the response that refuses such a body.
fn body_length(head: &httparse::Request) -> Result<usize, Response> {
    if header(head, "transfer-encoding").is_some() {
        return Err(Response::refusal(HttpStatus::BadRequest, "a request must give its Content-Length"));
    }
    let Some(announced) = header(head, "content-length") else { return Ok(0) };
    let megabytes = if head.path == Some(PAGE_ROUTE) { MAX_PAGE_MEGABYTES } else { MAX_SCRIPT_MEGABYTES };
    let Ok(length) = announced.parse::<u64>() else {
        return Err(Response::refusal(
            HttpStatus::BadRequest,
            "the request's Content-Length is not a number",
        ));
    };
    if length > (megabytes * MEGABYTE) as u64 {
        let reason = format!("a request may have at most {megabytes} MB");
        return Err(Response::refusal(HttpStatus::ContentTooLarge, &reason));
    }
    Ok(length as usize)
}

impl Response {
    pub(super) fn file(media_type: &'static str, content: &str) -> Self {
        Self { status: HttpStatus::Ok, media_type, body: content.to_owned() }
    }

    pub(super) fn json(value: &impl Serialize) -> Self {
        let body = serde_json::to_string(value).expect("all keys are strings");
        Self { status: HttpStatus::Ok, media_type: "application/json", body }
    }

    pub(super) fn refusal(status: HttpStatus, reason: &str) -> Self {
        Self { status, ..Self::json(&RefusalJson { error: reason }) }
    }

    /// Sends the response and closes the connection.
    pub(super) fn send(&self, stream: &TcpStream) {
        // A client that has gone away needs no answer, so this failure is no error.
        let _ = self.write_to(stream);
        close(stream);
    }

    fn write_to(&self, mut stream: &TcpStream) -> io::Result<()> {
        let head = head(self.status, self.media_type, Some(self.body.len()));
        stream.set_write_timeout(Some(CLIENT_TIMEOUT))?;
        stream.write_all((head + &self.body).as_bytes())
    }
}

/// A response that is sent line by line, from any thread.
pub(super) struct LineStream {
    stream: Mutex<TcpStream>,
}

impl LineStream {
    pub(super) fn begin(mut stream: &TcpStream) -> io::Result<Self> {
        stream.set_write_timeout(Some(CLIENT_TIMEOUT))?;
        stream.write_all(head(HttpStatus::Ok, "application/x-ndjson", None).as_bytes())?;
        Ok(Self { stream: Mutex::new(stream.try_clone()?) })
    }

    pub(super) fn send(&self, line: &str) {
        if let Ok(mut stream) = self.stream.lock() {
            // A client that has gone away needs no answer.
            let _ = stream.write_all(format!("{line}\n").as_bytes());
        }
    }
}

/// Closes a connection for all that have a handle on it. It may be closed already.
pub(super) fn close(stream: &TcpStream) {
    let _ = stream.shutdown(Shutdown::Both);
}

/// Returns the head of a response. Without a length, the body lasts until the connection is closed.
fn head(status: HttpStatus, media_type: &str, length: Option<usize>) -> String {
    let code = status as u16;
    let length_line = length.map_or(String::new(), |length| format!("Content-Length: {length}\r\n"));
    format!(
        "HTTP/1.1 {code} \r\n\
         Content-Type: {media_type}; charset=utf-8\r\n\
         {length_line}\
         Content-Security-Policy: {CONTENT_SECURITY_POLICY}\r\n\
         X-Content-Type-Options: nosniff\r\n\
         Cache-Control: no-store\r\n\
         Connection: close\r\n\
         \r\n"
    )
}
