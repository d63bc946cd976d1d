//! Finds a codec by any of its names, for source files, `encode`, `decode` and `open` alike.

use super::Encoding;
use super::table::{Layout, Table};
use super::tables::names::{ALIASES, CODECS};
use super::tables::single_byte::KOI8_U;

#[derive(Clone, Copy)]
pub enum Entry {
    Plain(Encoding),
    /// Its text starts with a byte order mark.
    Marked(Encoding),
    /// Python has it, and hotloop does not.
    Unsupported,
    /// Python has it, from bytes to bytes or from text to text.
    NotText,
}

/// For a codec, the labels in the WHATWG Encoding Standard that Python lacks, without their hyphens and underscores.
const WEB_LABELS: [(&str, &str); 27] = [
    ("ascii", "xuserdefined"),
    ("big5hkscs", "cnbig5 xxbig5"),
    ("cp874", "dos874 windows874"),
    ("cp932", "windows31j xsjis"),
    ("cp949", "cseuckr csksc56011987 isoir149 ksc56011989 windows949"),
    ("cp1250", "xcp1250"),
    ("cp1251", "xcp1251"),
    ("cp1252", "xcp1252"),
    ("cp1253", "xcp1253"),
    ("cp1254", "xcp1254"),
    ("cp1255", "xcp1255"),
    ("cp1256", "xcp1256"),
    ("cp1257", "xcp1257"),
    ("cp1258", "xcp1258"),
    ("euc_jp", "cseucpkdfmtjapanese xeucjp"),
    ("gb18030", "csgb2312 xgbk"),
    ("iso8859_6", "csiso88596e csiso88596i iso88596e iso88596i"),
    ("iso8859_7", "suneugreek"),
    ("iso8859_8", "csiso88598e csiso88598i iso88598e iso88598i logical visual"),
    ("iso8859_15", "csisolatin9"),
    ("koi8_r", "koi koi8"),
    ("latin_1", "isolatin1"),
    ("mac_cyrillic", "xmaccyrillic xmacukrainian"),
    ("mac_roman", "csmacintosh mac xmacroman"),
    ("utf_8", "unicode11utf8 unicode20utf8 xunicode20utf8"),
    ("utf_16_be", "unicodefffe"),
    ("utf_16_le", "csunicode iso10646ucs2 ucs2 unicode unicodefeff"),
];

/// The Encoding Standard has it, and Python has nothing as close as for the labels above.
static KOI8_RU: Table =
    Table::new("koi8_ru", Layout { base: Some(&KOI8_U), runs: &[(0xAE, "ў"), (0xBE, "Ў")], ..Layout::ASCII });

fn search<T: Copy>(sorted: &[(&str, T)], wanted: &str) -> Option<T> {
    sorted.binary_search_by_key(&wanted, |&(name, _)| name).ok().map(|index| sorted[index].1)
}

/// As Python does: case does not matter, and any punctuation but a dot is as good as an underscore.
pub fn lookup(name: &str) -> Option<Entry> {
    let mut plain = String::with_capacity(name.len());
    let is_punctuation = |character: char| !character.is_ascii_alphanumeric() && character != '.';
    for word in name.split(is_punctuation).filter(|word| !word.is_empty()) {
        plain.extend([if plain.is_empty() { "" } else { "_" }, word]);
    }
    plain.make_ascii_lowercase();
    let alias = search(ALIASES, &plain).or_else(|| search(ALIASES, &plain.replace('.', "_")));
    search(CODECS, alias.unwrap_or(&plain))
}

/// For the name in a coding line. As in Python, UTF-8 and Latin-1 may have a suffix, such as Emacs's `-unix`. A name that
/// Python would refuse may also be a label of the web, or differ in its hyphens.
pub fn lookup_declared(name: &str) -> Option<Entry> {
    let hyphenated = name.to_ascii_lowercase().replace('_', "-") + "-";
    if hyphenated.starts_with("utf-8-") {
        return Some(Entry::Plain(Encoding::Utf8));
    } else if ["latin-1-", "iso-8859-1-", "iso-latin-1-"].iter().any(|start| hyphenated.starts_with(start)) {
        return Some(Entry::Plain(Encoding::Latin1));
    }
    lookup(name).or_else(|| lookup_bare(&hyphenated.replace('-', "")))
}

fn lookup_bare(bare: &str) -> Option<Entry> {
    if bare == "koi8ru" {
        return Some(Entry::Plain(Encoding::SingleByte(&KOI8_RU)));
    }
    let of_python = CODECS.iter().map(|&(codec, _)| (codec, codec)).chain(ALIASES.iter().copied());
    let of_web = WEB_LABELS.iter().flat_map(|&(codec, labels)| labels.split(' ').map(move |label| (label, codec)));
    let (_, codec) =
        of_python.chain(of_web).find(|(name, _)| name.bytes().filter(|&byte| byte != b'_').eq(bare.bytes()))?;
    search(CODECS, codec)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_web_label_is_declarable_and_nothing_more() {
        for label in WEB_LABELS.iter().flat_map(|(_, labels)| labels.split(' ')) {
            assert!(matches!(lookup_declared(label), Some(Entry::Plain(_))), "{label}");
            assert!(lookup(label).is_none(), "{label}");
        }
    }
}
