//! As much HTTP/1.1 as one page needs: one request for each connection, with a known length.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD: usize = 64 << 10;
const MAX_BODY: usize = 1 << 20;
/// The time to send a whole request, and to take each part of the response.
const PATIENCE: Duration = Duration::from_secs(5);

const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
    img-src blob: data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) struct Request {
    pub(super) method: String,
    pub(super) path: String,
    pub(super) host: String,
    pub(super) origin: Option<String>,
    pub(super) body: Vec<u8>,
}

pub(super) struct Response {
    status: u16,
    media_type: &'static str,
    body: String,
}

impl Request {
    pub(super) fn read(mut stream: &TcpStream) -> Result<Self, Response> {
        let (began, mut bytes, mut chunk) = (Instant::now(), Vec::new(), [0; 1 << 14]);
        loop {
            let read = stream
                .set_read_timeout(Some(PATIENCE.saturating_sub(began.elapsed())))
                .and_then(|()| stream.read(&mut chunk));
            match read {
                Ok(length @ 1..) => bytes.extend(&chunk[..length]),
                _ => return Err(Response::refusal(408, "the request did not arrive whole")),
            }
            if let Some(request) = Self::parse(&bytes)? {
                return Ok(request);
            }
        }
    }

    /// `None` while more is to come.
    fn parse(bytes: &[u8]) -> Result<Option<Self>, Response> {
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        let start = match head.parse(bytes) {
            Ok(httparse::Status::Complete(length)) => length,
            Ok(httparse::Status::Partial) if bytes.len() <= MAX_HEAD => return Ok(None),
            _ => return Err(Response::refusal(400, "this is no HTTP request")),
        };
        let header = |name: &str| {
            let found = head.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
            found.map(|header| String::from_utf8_lossy(header.value).into_owned())
        };
        let length = header("content-length").map_or(Some(0), |length| length.parse::<usize>().ok());
        let length = length
            .filter(|&length| length <= MAX_BODY)
            .ok_or_else(|| Response::refusal(413, "a request may have 1 MB"))?;
        Ok(bytes.get(start..start + length).map(|body| Self {
            method: head.method.unwrap_or_default().to_owned(),
            path: head.path.and_then(|path| path.split('?').next()).unwrap_or_default().to_owned(),
            host: header("host").unwrap_or_default(),
            origin: header("origin"),
            body: body.to_vec(),
        }))
    }
}

impl Response {
    pub(super) fn ok(media_type: &'static str, body: &str) -> Self {
        Self { status: 200, media_type, body: body.to_owned() }
    }

    pub(super) fn json(value: &serde_json::Value) -> Self {
        Self { status: 200, media_type: "application/json", body: value.to_string() }
    }

    pub(super) fn refusal(status: u16, reason: &str) -> Self {
        Self { status, ..Self::json(&serde_json::json!({ "error": reason })) }
    }

    /// A client that has gone away needs no answer, so failing is no error.
    pub(super) fn send(&self, mut stream: &TcpStream) {
        let Self { status, media_type, body } = self;
        let message = format!(
            "HTTP/1.1 {status} \r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n\
             Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\n\
             Cache-Control: no-store\r\nConnection: close\r\n\r\n{body}",
            body.len()
        );
        let _ = stream.set_write_timeout(Some(PATIENCE)).and_then(|()| stream.write_all(message.as_bytes()));
        let _ = stream.shutdown(Shutdown::Both);
    }
}
