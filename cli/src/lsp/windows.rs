//! The paths of Windows in `file:` URIs. They are only text here, so any system can test them.

use percent_encoding::{percent_decode_str, utf8_percent_encode};

use super::uris::IN_PATH;

/// `C:` and what follows it.
fn split_drive(path: &str) -> Option<(&str, &str)> {
    let (drive, rest) = path.split_at_checked(2)?;
    let is_drive = matches!(drive.as_bytes(), [letter, b':'] if letter.is_ascii_alphabetic());
    (is_drive && (rest.is_empty() || rest.starts_with('/'))).then_some((drive, rest))
}

/// What the host and the path of a URI name, unless that is on no drive and no share.
pub fn path_of(host: &str, path: &str) -> Option<String> {
    let decode = |text| {
        Some(
            percent_decode_str(text)
                .decode_utf8()
                .ok()?
                .replace('\\', "/"),
        )
    };
    let (host, path) = (decode(host)?, decode(path)?);
    let relative = path.trim_start_matches('/');
    let plain = match (&*host, split_drive(relative)) {
        ("" | "localhost", Some((drive, rest))) => {
            format!("{drive}/{}", rest.trim_start_matches('/'))
        }
        // `file:////server/share`
        ("", None) if path.starts_with("//") => format!("//{relative}"),
        ("", None) => return None,
        // `file://C:/folder`
        _ if split_drive(&host).is_some() => format!("{host}/{relative}"),
        _ => format!("//{host}/{relative}"),
    };
    Some(plain.replace('/', r"\"))
}

/// What follows `file://` in the URI of an absolute path, which may be a verbatim one.
pub fn host_and_path(path: &str) -> String {
    let path = path.replace('\\', "/");
    let mut prefixes = ["//?/UNC/", "//?/", "//"].into_iter();
    let bare = prefixes.find_map(|prefix| path.strip_prefix(prefix));
    let bare = bare.unwrap_or(&path);
    match split_drive(bare) {
        Some((drive, rest)) => format!("/{drive}{}", utf8_percent_encode(rest, IN_PATH)),
        None => utf8_percent_encode(bare, IN_PATH).to_string(),
    }
}

#[cfg(test)]
mod tests {
    use lsp_types::Uri;

    use super::*;

    fn named_by(uri: &str) -> Option<String> {
        let uri: Uri = uri.parse().unwrap();
        path_of(
            uri.authority().map_or("", |host| host.as_str()),
            uri.path().as_str(),
        )
    }

    #[test]
    fn each_spelling_of_a_uri_is_read() {
        for (uri, path) in [
            ("file:///c%3A/a%20b/c.typ", Some(r"c:\a b\c.typ")),
            ("file:///c%3a/a%5Cb.typ", Some(r"c:\a\b.typ")),
            ("file:/C:/a.typ", Some(r"C:\a.typ")),
            ("file://C:/a.typ", Some(r"C:\a.typ")),
            ("file://localhost/C:/a.typ", Some(r"C:\a.typ")),
            ("file:///C:", Some(r"C:\")),
            ("file:////server/share/a.typ", Some(r"\\server\share\a.typ")),
            ("file://localhost/c$/a.typ", Some(r"\\localhost\c$\a.typ")),
            ("file:///home/a.typ", None),
            ("file:///%C3%A9:/a.typ", None),
            ("file:///C:/%FF.typ", None),
        ] {
            assert_eq!(named_by(uri).as_deref(), path, "{uri}");
        }
    }

    #[test]
    fn a_path_comes_back_from_its_uri() {
        for (path, verbatim, uri) in [
            (
                r"C:\mes thèses\#1%.typ",
                r"\\?\C:\mes thèses\#1%.typ",
                "file:///C:/mes%20th%C3%A8ses/%231%25.typ",
            ),
            (
                r"\\server\share\a.typ",
                r"\\?\UNC\server\share\a.typ",
                "file://server/share/a.typ",
            ),
            (
                r"\\wsl$\Debian\a.typ",
                r"\\?\UNC\wsl$\Debian\a.typ",
                "file://wsl%24/Debian/a.typ",
            ),
        ] {
            for spelling in [path, verbatim] {
                assert_eq!(format!("file://{}", host_and_path(spelling)), uri);
            }
            assert_eq!(named_by(uri).as_deref(), Some(path));
        }
    }
}
