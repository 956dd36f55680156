// Grids on the user's own data, run through the program.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "problems/readers/records.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace splitbench::testing {

/// A row of runs.csv.
struct RunRow : std::map<std::string, std::string> {
  double number(const std::string& column) const { return std::stod(at(column)); }
};

inline std::vector<RunRow> runs_in(const Scratch& scratch, const std::string& stem) {
  const readers::Source source{"runs.csv", scratch.read("results/" + stem + "/runs.csv")};
  readers::Records records(source, ',', 1);
  readers::Record header;
  records.next(header);
  std::vector<RunRow> rows;
  for (readers::Record record; records.next(record);) {
    record.cells.resize(header.cells.size());
    RunRow& row = rows.emplace_back();
    for (std::size_t j = 0; j < header.cells.size(); ++j) row[std::string(header.cells[j])] = record.cells[j];
  }
  return rows;
}

class OwnGrid : public Scratch {
 public:
  /// The arguments are the bodies of the tables [[problem]], [[algorithm]] and [stop].
  Outcome attempt(const std::string& problem, const std::string& algorithm = "name = 'admm'",
                  const std::string& stop = "") const {
    write("grid.toml",
          "[[problem]]\n" + problem + "\n[[algorithm]]\n" + algorithm + "\n[stop]\n" + stop + "\n");
    return splitbench("run grid.toml --jobs 1");
  }

  std::vector<RunRow> runs(const std::string& problem, const std::string& algorithm = "name = 'admm'",
                           const std::string& stop = "") const {
    const Outcome outcome = attempt(problem, algorithm, stop);
    INFO(problem << '\n' << outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
    std::vector<RunRow> rows = runs_in(*this, "grid");
    REQUIRE_FALSE(rows.empty());
    return rows;
  }

  void check_refused(const std::string& problem, const std::string& message) const {
    const Outcome outcome = attempt(problem);
    CAPTURE(problem);
    CHECK(outcome.status == 2);
    CHECK_THAT(outcome.err, Mentions(message));
    CHECK_FALSE(has("results/grid/runs.csv"));
  }
};

inline const std::string both_baselines = "name = ['admm', 'restarted-pdhg']";

inline void check_solved(const std::vector<RunRow>& rows, std::optional<double> objective = {}) {
  for (const RunRow& row : rows) {
    CAPTURE(row.at("algorithm"), row.at("message"));
    CHECK(row.at("status") == "converged");
    if (objective) CHECK(row.number("objective") == Approx(*objective).margin(1e-5).epsilon(1e-6));
  }
}

}  // namespace splitbench::testing
