// A finished table, and the forms in which it is written.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/report/data/frame.hpp"
#include "harness/report/text/wording.hpp"

namespace splitbench::report {

struct Entry {
  std::string text;
  std::optional<double> order;  // what a number sorts by; none for a text
  bool bold = false;
};

struct Table {
  std::string title;
  std::vector<std::vector<std::string>> headings;  // for each column, from the outermost group down
  std::size_t key_columns = 0;                     // the first ones, which say what a row is
  std::vector<std::vector<Entry>> rows;
  std::vector<std::string> notes;
};

Entry cell_entry(const Frame& frame, Row row, Column column);

std::string to_markdown(const Table& table);
std::string to_csv(const Table& table);
std::string to_latex(const Table& table, const Wording& wording);
/// The first `most_rows` rows, and a note if there are more.
std::string to_html(const Table& table, std::size_t most_rows);

/// runs.csv: every column of every run, in full precision.
std::string runs_csv(const Results& results);

}  // namespace splitbench::report
