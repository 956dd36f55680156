#include "harness/study/study.hpp"

#include <fmt/format.h>

#include "harness/plan/formula_check.hpp"
#include "harness/study/progress.hpp"
#include "harness/study/recording_check.hpp"
#include "harness/study/tabulate.hpp"
#include "problems/readers/notes.hpp"

namespace splitbench {

std::vector<Study> load_studies(std::vector<Grid> grids, const Host& host, const MemoryLimit& limit) {
  // The quick checks of every grid come before the slow checks of any.
  std::vector<Plan> plans;
  for (Grid& grid : grids) {
    const std::string file = grid.file;
    Plan plan(read_grid(std::move(grid), host));
    for (const Plan& earlier : plans) {
      if (earlier.grid().name != plan.grid().name) continue;
      throw InputError({file}, fmt::format("this grid and {} would both write results/{}; rename one",
                                           earlier.grid().file.string(), plan.grid().name));
    }
    plans.push_back(std::move(plan));
  }
  readers::Readings readings;
  std::vector<Study> studies;
  for (Plan& plan : plans) {
    if (const std::optional<double> memory = limit(plan.grid())) {
      plan.check_instances(*memory);
      check_formulas(plan);
      check_recording_size(plan);
    }
    Report report(plan.grid().document, planned_results(plan));
    Keys keys(plan);
    studies.push_back({std::move(plan), std::move(keys), std::move(report)});
  }
  for (const std::string& line : readings.lines()) say(line);
  return studies;
}

}  // namespace splitbench
