// A user's text, made to stay text in each language that a report writes.
#pragma once

#include <string>
#include <string_view>

namespace splitbench::report {

/// The characters of a UTF-8 text. A broken byte becomes U+FFFD and a control character a space.
std::u32string characters(std::string_view text);
std::string to_utf8(std::u32string_view text);

std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// One field. A text that a spreadsheet would take for a formula gets a leading apostrophe.
std::string escape_csv(std::string_view text);
std::string escape_markdown(std::string_view text);
/// For elements and quoted attributes. Keeps line breaks.
std::string escape_html(std::string_view text);
/// One segment of a link's path.
std::string escape_url(std::string_view text);
/// Needs no package. Greek letters and common symbols become mathematics, and a character that pdflatex
/// has no glyph for becomes its code point.
std::string escape_latex(std::string_view text);
/// A whole string literal, to be used with `noenhanced`.
std::string gnuplot_string(std::string_view text);

}  // namespace splitbench::report
