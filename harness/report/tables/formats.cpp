#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "core/text.hpp"
#include "harness/report/tables/table.hpp"
#include "harness/report/text/escape.hpp"
#include "harness/report/text/pattern.hpp"

namespace splitbench::report {
namespace {

constexpr std::size_t rows_on_a_page = 40;  // a longer LaTeX table comes in pieces

std::string flat_heading(const std::vector<std::string>& levels) {
  return fmt::format("{}", fmt::join(levels, ": "));
}

std::vector<bool> numeric_columns(const Table& table) {
  std::vector<bool> numeric(table.headings.size());
  for (const std::vector<Entry>& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) numeric[i] = numeric[i] || row[i].order.has_value();
  }
  return numeric;
}

struct Span {
  std::string text;
  std::size_t first, count;
};

// The lines of the head. Headings sit on the last line, and neighbours share the groups above them.
std::vector<std::vector<Span>> heading_lines(const Table& table) {
  std::size_t depth = 0;
  for (const auto& levels : table.headings) depth = std::max(depth, levels.size());
  std::vector<std::vector<Span>> lines(depth);
  for (std::size_t line = 0; line < depth; ++line) {
    std::vector<std::string> previous;
    for (std::size_t i = 0; i < table.headings.size(); ++i) {
      std::vector<std::string> path = table.headings[i];
      path.insert(path.begin(), depth - path.size(), "");
      path.resize(line + 1);
      if (line + 1 < depth && path == previous) {
        ++lines[line].back().count;
      } else {
        lines[line].push_back({path.back(), i, 1});
      }
      previous = path;
    }
  }
  return lines;
}

std::string latex_entry(const Entry& entry, const Wording& wording) {
  std::string text = entry.order ? escape_latex(entry.text) : wording.to_latex(entry.text);
  if (entry.order) {
    static const std::regex minus = plain_pattern(R"((^|[ }])-(\d))");
    static const std::regex power = plain_pattern(R"(\b1[eE]\+?(-?\d+))");
    static const std::regex exponent = plain_pattern(R"((\d)[eE]\+?(-?\d+))");
    text = std::regex_replace(text, minus, "$1$$-$$$2");
    if (text.find('.') == std::string::npos) text = std::regex_replace(text, power, "$$10^{$1}$$");
    text = std::regex_replace(text, exponent, "$1$${}\\cdot10^{$2}$$");
  }
  return entry.bold ? "\\textbf{\\boldmath " + text + "}" : text;
}

std::string latex_head(const Table& table, const Wording& wording) {
  std::string text = "\\toprule\n";
  const std::vector<std::vector<Span>> lines = heading_lines(table);
  for (const std::vector<Span>& line : lines) {
    std::vector<std::string> cells;
    std::string rules;
    for (const Span& span : line) {
      cells.push_back(wording.to_latex(span.text));
      if (&line == &lines.back()) continue;
      cells.back() = fmt::format("\\multicolumn{{{}}}{{c}}{{{}}}", span.count, cells.back());
      if (!span.text.empty())
        rules += fmt::format("\\cmidrule(lr){{{}-{}}}", span.first + 1, span.first + span.count);
    }
    text += fmt::format("{} \\\\{}\n", fmt::join(cells, " & "), rules);
  }
  return text + "\\midrule\n";
}

// A key that repeats the row above is left out, and a little space sets the outermost groups apart.
std::string latex_body(std::span<const std::vector<Entry>> rows, std::size_t key_columns,
                       const Wording& wording) {
  std::string text;
  const std::vector<Entry>* above = nullptr;
  for (const std::vector<Entry>& row : rows) {
    std::size_t repeated = 0;
    while (above != nullptr && repeated + 1 < key_columns && row[repeated].text == (*above)[repeated].text) {
      ++repeated;
    }
    if (above != nullptr && repeated == 0 && key_columns > 1) text += "\\addlinespace\n";
    std::vector<std::string> cells(repeated);
    for (std::size_t i = repeated; i < row.size(); ++i) cells.push_back(latex_entry(row[i], wording));
    text += fmt::format("\\relax {} \\\\\n", fmt::join(cells, " & "));
    above = &row;
  }
  return text + "\\bottomrule\n";
}

std::string html_entry(const Entry& entry) {
  const std::string text = entry.bold ? "<b>" + escape_html(entry.text) + "</b>" : escape_html(entry.text);
  if (!entry.order) return "<td>" + text + "</td>";
  return fmt::format(R"(<td data-order="{}">{}</td>)",
                     std::isfinite(*entry.order) ? format_number(*entry.order) : "Infinity", text);
}

}  // namespace

Entry cell_entry(const Frame& frame, Row row, Column column) {
  return {frame.text(row, column), frame.number(row, column)};
}

std::string to_markdown(const Table& table) {
  std::string text = table.title.empty() ? "" : "### " + escape_markdown(table.title) + "\n\n";
  for (const auto& levels : table.headings) text += "| " + escape_markdown(flat_heading(levels)) + ' ';
  text += "|\n";
  for (const bool numeric : numeric_columns(table)) text += numeric ? "|--:" : "|:--";
  text += "|\n";
  for (const std::vector<Entry>& row : table.rows) {
    for (const Entry& entry : row)
      text += fmt::format("| {0}{1}{0} ", entry.bold ? "**" : "", escape_markdown(entry.text));
    text += "|\n";
  }
  if (!table.notes.empty()) text += '\n';
  for (const std::string& note : table.notes) text += "- " + escape_markdown(note) + '\n';
  return text;
}

std::string to_csv(const Table& table) {
  std::string text;
  for (const auto& levels : table.headings) text += escape_csv(flat_heading(levels)) + ',';
  text.back() = '\n';
  for (const std::vector<Entry>& row : table.rows) {
    for (const Entry& entry : row) text += escape_csv(entry.text) + ',';
    text.back() = '\n';
  }
  return text;
}

std::string to_latex(const Table& table, const Wording& wording) {
  std::string alignment;
  for (const bool numeric : numeric_columns(table)) alignment += numeric ? 'r' : 'l';
  std::string text = "% Needs booktabs and graphicx. It shrinks to the line's width if it is wider.\n";
  std::span<const std::vector<Entry>> rest = table.rows;
  do {
    const auto piece = rest.first(std::min(rest.size(), rows_on_a_page));
    rest = rest.subspan(piece.size());
    text += fmt::format(
        "\\noindent\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n"
        "\\begin{{tabular}}{{{}}}\n{}{}\\end{{tabular}}}}{}\n",
        alignment, latex_head(table, wording), latex_body(piece, table.key_columns, wording),
        rest.empty() ? "" : "\\par\\medskip");
  } while (!rest.empty());
  if (table.notes.empty()) return text;
  text += "\\par\\smallskip{\\footnotesize\\raggedright\\noindent\n";
  for (const std::string& note : table.notes) text += wording.to_latex(note) + '\n';
  return text + "\\par}\n";
}

std::string to_html(const Table& table, std::size_t most_rows) {
  std::string text = "<div class=\"scroll\"><table>\n<thead>\n";
  const std::vector<std::vector<Span>> lines = heading_lines(table);
  const std::vector<bool> numeric = numeric_columns(table);
  for (const std::vector<Span>& line : lines) {
    text += "<tr>";
    for (const Span& span : line) {
      text +=
          &line == &lines.back()
              ? fmt::format(R"(<th scope="col"{}><button>{}</button></th>)",
                            numeric[span.first] ? R"( class="number")" : "", escape_html(span.text))
              : fmt::format(R"(<th colspan="{}" class="group">{}</th>)", span.count, escape_html(span.text));
    }
    text += "</tr>\n";
  }
  text += "</thead>\n<tbody>\n";
  for (std::size_t i = 0; i < std::min(most_rows, table.rows.size()); ++i) {
    text += "<tr>";
    for (const Entry& entry : table.rows[i]) text += html_entry(entry);
    text += "</tr>\n";
  }
  text += "</tbody>\n</table></div>\n";
  if (table.rows.size() > most_rows) {
    text += fmt::format("<p class=\"note\">The first {} of {} rows.</p>\n", most_rows, table.rows.size());
  }
  for (const std::string& note : table.notes) text += "<p class=\"note\">" + escape_html(note) + "</p>\n";
  return text;
}

std::string runs_csv(const Results& results) {
  std::string text;
  for (const std::string& column : results.columns()) text += escape_csv(column) + ',';
  text.back() = '\n';
  for (Row row = 0; row < results.size(); ++row) {
    for (Column column = 0; column < results.columns().size(); ++column) {
      const Cell& cell = results.at(row, column);
      if (const auto* count = std::get_if<std::int64_t>(&cell)) text += std::to_string(*count);
      if (const auto* real = std::get_if<double>(&cell)) text += format_number(*real);
      if (const auto* words = std::get_if<std::string_view>(&cell)) text += escape_csv(*words);
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

}  // namespace splitbench::report
